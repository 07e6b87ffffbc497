"""Polynomials in x as people type them: `x^2+1`, `2x**3 - x`, `x(x+1)^2`, or the coefficients `[1, 0, 1]`.

Over GF(p^k) a coefficient is an encoding, or is written in the generator: `x^2 + (α + 1)x + α`.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import count, takewhile
from typing import Any, NoReturn

from commutant.core.errors import InputError
from commutant.core.fields import Field, Polynomial
from commutant.core.values import Coefficients, Entry
from commutant.readers.entries.arithmetic import ArithmeticParser, UnexpectedToken
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.numerals import integer
from commutant.readers.files.source import plain, with_carets
from commutant.readers.items import located, quoted
from commutant.readers.limits import MAX_SIZE

_TOKEN = re.compile(r"[0-9]+(?:/[0-9]+)?|alpha|z[0-9]+|\S")
_GENERATORS = {"α", "alpha", "a", "w", "ω"}
_MAX_LENGTH = 100_000
# Over Q, a power lengthens the coefficients as it does the polynomial.
_MAX_BITS = 10**8


def read_polynomial(given: str | Sequence[Entry], field: Field) -> Coefficients:
    """Return the coefficients, constant first.

    >>> from commutant.core.fields import parse_field
    >>> read_polynomial("x(x - 1)²", parse_field(3))
    (0, 1, 1, 1)
    >>> read_polynomial("x^2 + (α + 1)x + α", parse_field(4))
    (2, 3, 1)
    """
    with located(f"the polynomial {quoted(given)}"):
        if isinstance(given, str):
            if len(given) > _MAX_LENGTH:
                raise InputError(f"it may have at most {_MAX_LENGTH:,} characters")
            text = with_carets(plain(given)).strip()
            if not (text.startswith("[") and text.endswith("]")):
                return field.coefficients(_parsed(text, field))
            given = [cell.strip('" ') for cell in text[1:-1].split(",")]
        return field.coefficients(field.polynomial(map(Entries(field).entry, given)))


def read_modulus(given: Any, prime_field: Field) -> tuple[int, ...]:
    """Return a monic polynomial over GF(p): text in any one letter, coefficients, a galois one, or its integer code.

    >>> from commutant.core.fields import parse_field
    >>> read_modulus("t^2 + t + 1", parse_field(2)), read_modulus("0xb", parse_field(2))
    ((1, 1, 1), (1, 1, 0, 1))
    """
    p = prime_field.characteristic
    if hasattr(given, "coeffs"):
        given = [int(c) for c in given.coefficients(order="asc")] if hasattr(given, "field") else str(given)
    if isinstance(given, int | str) and re.fullmatch(
        "0x[0-9a-f]{1,3500}|[1-9][0-9]{0,4000}", text := str(given).lower()
    ):
        code = int(text, 0)
        given = [code // p**i % p for i in takewhile(lambda i: p**i <= code, count())]
    elif isinstance(given, str):
        names = set(re.findall(r"[^\W\d]\w*", with_carets(given)))
        if len(names) == 1:
            given = given.replace(names.pop(), "x")
    elif not isinstance(given, Iterable):
        raise InputError(f"the modulus {quoted(given)} is no polynomial; write one such as x^2+x+1")
    coefficients = list(map(int, read_polynomial(given, prime_field)))
    return tuple(c * pow(coefficients[-1], -1, p) % p for c in coefficients)


def _parsed(text: str, field: Field) -> Polynomial:
    try:
        polynomial: Polynomial = _PolynomialParser(text, field).parse()
    except UnexpectedToken as error:
        found = f"{quoted(error.token)} is not allowed there" if error.token else "it ends too soon"
        raise InputError(f"{found}; write a polynomial in x, such as x^2+1") from None
    return polynomial


class _PolynomialParser(ArithmeticParser):
    """An atom is x, the field's generator, or a fraction. Nothing else is divided."""

    def __init__(self, text: str, field: Field) -> None:
        tokens = _TOKEN.findall(text.lower().replace("·", "*").replace("**", "^").replace("\\alpha", "α"))
        super().__init__(tokens)
        self.field = field
        self.letters = {*tokens} & {*_GENERATORS, f"z{field.degree}"} if field.degree > 1 else set()
        if len(self.letters) > 1 or (self.letters and "x" not in tokens):
            raise InputError("write a polynomial in x, with one letter for the generator, such as x^2 + αx + 1")

    def is_implied_product(self, first: str, following: str) -> bool:
        return following in ("x", "(", *self.letters)

    def add(self, left: Polynomial, right: Polynomial) -> Polynomial:
        return left + right

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._require_small(left.degree() + right.degree(), self._bits(left) + self._bits(right))
        return left * right

    def invert(self, value: Polynomial) -> NoReturn:
        raise InputError("a division or a negative power is not allowed there; write a fraction in front, as in 1/2*x")

    def exponentiate(self, base: Polynomial, exponent: int) -> Polynomial:
        self._require_small(max(base.degree(), 1) * exponent, self._bits(base) * exponent)
        return base**exponent

    def atom(self, token: str, depth: int) -> Polynomial:
        if token == "x":
            return self.field.polynomial([0, 1])
        if token in self.letters:
            return self.field.polynomial([self.field.characteristic])
        if not re.match("[0-9]", token):
            raise UnexpectedToken(token)
        above, _, below = token.partition("/")
        numerator = integer(above)
        denominator = integer(below or "1")
        if not denominator:
            raise InputError("it divides by zero")
        if self.letters and max(numerator, denominator) >= self.field.characteristic:
            raise InputError(f"{quoted(token)} is ambiguous beside a letter: an encoding, or a multiple of 1")
        return self.field.polynomial([self.field.element(Fraction(numerator, denominator))])

    def _bits(self, f: Polynomial) -> int:
        return 0 if self.field.order else int(f.numer().height_bits() + f.denom().bit_length())

    def _require_small(self, degree: int, bits: int) -> None:
        if degree > MAX_SIZE or degree * bits > _MAX_BITS:
            raise InputError(f"it is too large; the degree may be at most {MAX_SIZE:,}")
