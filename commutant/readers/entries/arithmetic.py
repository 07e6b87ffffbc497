"""The grammar of arithmetic, which entries and polynomials share. A subclass says what an atom is, and computes.

    sum      = product {("+" | "-") product}
    product  = power {["*" | "/"] power}
    power    = {"+" | "-"} ("(" sum ")" | atom) ["^" exponent]
    exponent = ["-"] digits | "(" ["-"] digits ")"

A sign binds less tightly than a power, so -2^2 is -4.
"""

import re
from abc import ABC, abstractmethod
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.numerals import integer
from commutant.readers.limits import MAX_NESTING

END = ""
_SIGNS = ("+", "-")
_DIGITS = re.compile("[0-9]+")


class UnexpectedToken(Exception):
    """The grammar does not allow this `token` here. It is `END` if the text ends too soon."""

    def __init__(self, token: str) -> None:
        super().__init__(token)
        self.token = token


class ArithmeticParser(ABC):
    """Evaluates tokens while it parses them. A `depth` counts the brackets that are open."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = [END, *reversed(tokens)]

    @abstractmethod
    def atom(self, token: str, depth: int) -> Any:
        """Return the value of the number or name that begins with a token, which has just been taken."""

    @abstractmethod
    def is_implied_product(self, first: str, following: str) -> bool:
        """Say whether a token begins a factor with no `*` before it. `first` began the product, or is `END`."""

    @abstractmethod
    def add(self, left: Any, right: Any) -> Any:
        """Return a sum."""

    @abstractmethod
    def multiply(self, left: Any, right: Any) -> Any:
        """Return a product."""

    @abstractmethod
    def invert(self, value: Any) -> Any:
        """Return a reciprocal."""

    @abstractmethod
    def exponentiate(self, base: Any, exponent: int) -> Any:
        """Return a power whose exponent is not negative."""

    def parse(self, depth: int = 0) -> Any:
        """Return the value of all of the tokens."""
        value = self._sum(depth)
        if self.peek() != END:
            raise UnexpectedToken(self.peek())
        return value

    def peek(self) -> str:
        """Return the next token, and stay."""
        return self._tokens[-1]

    def take(self) -> str:
        """Return the next token, and move past it."""
        if self.peek() == END:
            raise UnexpectedToken(END)
        return self._tokens.pop()

    def power(self, depth: int) -> Any:
        """Return the value of the next factor, with its signs and its exponent."""
        if depth > MAX_NESTING:
            raise InputError(f"brackets are nested more than {MAX_NESTING} deep, which is the limit")
        negative = False
        while self.peek() in _SIGNS:
            negative ^= self.take() == "-"
        if self._accept("("):
            value = self._sum(depth + 1)
            self._expect(")")
        else:
            value = self.atom(self.take(), depth)
        if self._accept("^"):
            exponent = self._exponent()
            value = self.exponentiate(self.invert(value) if exponent < 0 else value, abs(exponent))
        return -value if negative else value

    def _sum(self, depth: int) -> Any:
        total = self._product(depth)
        while self.peek() in _SIGNS:  # the next term takes the sign as its own
            total = self.add(total, self._product(depth))
        return total

    def _product(self, depth: int) -> Any:
        first = self._tokens[-2] if self.peek() in _SIGNS else self.peek()
        product = self.power(depth)
        while True:
            if self._accept("/"):
                factor = self.invert(self.power(depth))
            elif self._accept("*") or self.is_implied_product(first, self.peek()):
                factor = self.power(depth)
            else:
                return product
            product = self.multiply(product, factor)
            first = END

    def _exponent(self) -> int:
        bracketed = self._accept("(")
        negative = self._accept("-")
        digits = self.take()
        if not _DIGITS.fullmatch(digits):
            raise UnexpectedToken(digits)
        if bracketed:
            self._expect(")")
        return -integer(digits) if negative else integer(digits)

    def _accept(self, token: str) -> bool:
        if self.peek() != token:
            return False
        self.take()
        return True

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            raise UnexpectedToken(self.peek())
