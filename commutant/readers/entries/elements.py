"""Entries that are written as expressions: `Z(9)^3`, `Mod(2, 5)`, `2*a + 1`, `F.1^5`, `2^70`.

    sum     = product {("+" | "-") product}
    product = power {["*" | "/"] power}
    power   = {"+" | "-"} atom ["^" integer]
    atom    = number | name | name "(" … ")" | name "!" atom | "(" sum ")"

In an expression, an integer is a multiple of 1. What the names stand for is `Symbols`'s to say.
"""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.numerals import TOO_LONG, integer, rational
from commutant.readers.entries.rings import NAME, Ring, order_of, ring_meant, ring_named
from commutant.readers.entries.symbols import Symbols
from commutant.readers.files.source import with_carets
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_DIGITS, MAX_NESTING
from commutant.readers.lines.cells import split_outside_brackets

_TOKEN = re.compile(rf"[0-9]++(?:\.[0-9]++)?|(?:\$|\\?{NAME})(?:\.\w++)?|\S")
_SPELLINGS = {"**": "^", ".^": "^", ".*": "*", "//": "/", "⋅": "*", "·": "*", r"\cdot": "*", "{": "(", "}": ")"}
_SPELLING = re.compile("|".join(map(re.escape, _SPELLINGS)))
_ROOT_METHOD = re.compile(r"(\$|\w+)\.(?:[01]|gen|primitive_element|multiplicative_generator)")
_ROOT_FUNCTIONS = ("gen", "PrimitiveElement", "PrimitiveRoot")
_COERCIONS = re.compile(r"[FKLRSk]|F[pq0-9]+|Integer|ZZ|QQ|big|BigInt")


class _NoExpression(Exception):
    pass


def evaluated(text: str, symbols: Symbols, ring: Ring | None = None) -> Any:
    """Return the FLINT scalar that a text stands for, or None if it is no expression.

    Numbers alone count only with a power or a product, for `2024-01-02` and `1/2/2024` are dates.
    """
    symbols.require_no_floor(text)
    parser = _Parser(text, symbols, ring)
    try:
        value = parser.sum(0)
    except _NoExpression:
        return None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero in {symbols.field}") from None
    arithmetic = re.search(r"[*^(]", text) and (ring or symbols.field.degree == 1)
    return value if parser.tokens == [""] and (parser.named or arithmetic) else None


def require_root(polynomial: str, symbols: Symbols) -> None:
    """Refuse a stated modulus, given as text or as coefficients, unless the field is built on its root."""
    text = polynomial.strip("\"' ").replace("'", "")
    if text.startswith("["):
        text = "+".join(f"({c})*x^{i}" for i, c in enumerate(text.strip("[]").split(",")))
    variables = set(re.findall(rf"\\?(?<![^\W\d]){NAME}(?!\()", text))
    if len(variables) != 1 or evaluated(text, symbols.with_root_as(variables.pop()), Ring()) != 0:
        raise InputError(
            f"the text's field has the modulus {quoted(polynomial)}, but {symbols.field} is given over another; "
            "give the text's with --modulus"
        )


class _Parser:
    def __init__(self, text: str, symbols: Symbols, ring: Ring | None) -> None:
        self.symbols = symbols
        self.ring = ring
        self.named = False
        self.tokens = ["", *reversed(_TOKEN.findall(_SPELLING.sub(lambda old: _SPELLINGS[old[0]], with_carets(text))))]

    def sum(self, depth: int) -> Any:
        total = self._product(depth)
        while self.tokens[-1] in ("+", "-"):
            total = self._bounded(total + self._product(depth))
        return total

    def _product(self, depth: int) -> Any:
        first = self.tokens[-1].strip("+-") or self.tokens[-2:][0]
        product = self._power(depth)
        while (token := self.tokens[-1]) in ("*", "/") or self._is_coefficient(first, token):
            first = self.tokens.pop() if token in ("*", "/") else ""
            factor = self._power(depth)
            product = self._bounded(product * (self._inverse(factor) if token == "/" else factor))
        return product

    def _is_coefficient(self, number: str, following: str) -> bool:
        # `2a` is a product, but `0a` and `1a` are hexadecimal, or slips.
        sound = re.fullmatch("[1-9][0-9]*", number) and 1 < integer(number) < self.symbols.field.characteristic
        return bool(sound) and following.lstrip("\\")[:1].isalpha()

    def _power(self, depth: int) -> Any:
        negative = False
        while self.tokens[-1] in ("+", "-"):
            negative ^= self.tokens.pop() == "-"
        value = self._atom(depth)
        if self.tokens[-1] == "^":
            self.tokens.pop()
            value = self._raised(value, self._exponent())
        return -value if negative else value

    def _exponent(self) -> int:
        text = self._inside() if self.tokens[-1] == "(" else self._next()
        if not re.fullmatch("-?[0-9]+", text := text + self._next() if text == "-" else text.replace(" ", "")):
            raise _NoExpression
        return integer(text)

    def _raised(self, base: Any, exponent: int) -> Any:
        if exponent < 0:
            base, exponent = self._inverse(base), -exponent
        if order := self.symbols.field.order:
            return base ** ((exponent - 1) % (order - 1) + 1) if exponent else self.symbols.scalar(1)
        if max(base.height_bits() - 1, 0.1) * min(exponent, 10**9) > 4 * MAX_DIGITS:
            raise InputError(TOO_LONG)
        return self._bounded(base**exponent)

    def _atom(self, depth: int) -> Any:
        if depth > MAX_NESTING:
            raise InputError(f"brackets are nested more than {MAX_NESTING} deep, which is the limit")
        token, symbols = self._next(), self.symbols
        if token == "(":
            inner = self.sum(depth + 1)
            if self._next() != ")":
                raise _NoExpression
            return inner
        if (number := rational(token, decimals=not symbols.field.order)) is not None:
            if self.tokens[-1].startswith("_"):  # Macaulay2's 3_R
                self._coerce(self._next()[1:])
            return symbols.scalar(number)
        if not re.match(r"[^\W\d]|\\.|\$\.", token):
            raise _NoExpression
        self.named = True
        if self.tokens[-1] == "(":
            return self._call(token, self._inside(), depth + 1)
        if self.tokens[-1] == "!":
            self._coerce(token)
            self.tokens.pop()
            return self._power(depth + 1)
        if method := _ROOT_METHOD.fullmatch(token):
            return symbols.root_of(method[1], self.ring)
        if (value := symbols.value(token, self.ring)) is None:
            raise _NoExpression
        return value

    def _call(self, name: str, inside: str, depth: int) -> Any:
        symbols, arguments = self.symbols, [part.strip() for part in split_outside_brackets(inside, ",")]
        match name, arguments:
            case "Z", [_] | [_, _] if order := order_of(inside, symbols.names):
                return symbols.conway_root(order)
            case "Mod" | "ZmodpZObj" | "ZmodnZObj", [value, modulus]:
                if set(re.findall(NAME, modulus)) - {"p"}:
                    require_root(modulus, symbols)
                else:
                    symbols.require(Ring(order_of(modulus, symbols.names), residues=True))
                return self._part(value, depth)
            case "One" | "Zero" | "one" | "zero", [over]:
                self._coerce(over)
                return symbols.scalar(int(name.lower() == "one"))
            case _, [over] if name in _ROOT_FUNCTIONS or (not over and _ROOT_METHOD.fullmatch(name)):
                return symbols.root_of(over or name.partition(".")[0], self.ring)
            case _, [code] if name.endswith((".from_integer", ".fetch_int")) and code.isascii() and code.isdigit():
                return symbols.decoded(integer(code), self._coerce(name.partition(".")[0]))
            case _ if self.tokens[-1] == "(" and ring_named(f"{name}({inside})", symbols.names):
                self._coerce(f"{name}({inside})")
                return self._part(self._inside(), depth)
            case _, [value] if _COERCIONS.fullmatch(name) or isinstance(symbols.names.get(name), Ring):
                if self._coerce(name).encoded and value.isascii() and value.isdigit():
                    return symbols.decoded(integer(value), symbols.names[name])
                return self._part(value, depth)
            case "QQ", [numerator, denominator]:
                return self._part(f"({numerator})/({denominator})", depth)
        raise _NoExpression

    def _coerce(self, text: str) -> Ring:
        self.named = True
        ring = ring_meant(text, self.symbols.names)
        self.symbols.require(ring)
        return ring

    def _part(self, text: str, depth: int) -> Any:
        parser = _Parser(text, self.symbols, self.ring)
        value = parser.sum(depth)
        if parser.tokens != [""]:
            raise _NoExpression
        return value

    def _next(self) -> str:
        if not self.tokens[-1]:
            raise _NoExpression
        return self.tokens.pop()

    def _inside(self) -> str:
        """Move past the brackets that come next, and return what they hold."""
        tokens, level = [self._next()], 1
        while level:
            tokens.append(self._next())
            level += (tokens[-1] == "(") - (tokens[-1] == ")")
        return re.sub(r"(?<!\w) | (?!\w)", "", " ".join(tokens[1:-1]))

    def _inverse(self, value: Any) -> Any:
        if value == 0:
            raise ZeroDivisionError
        return self.symbols.scalar(1) / value

    def _bounded(self, value: Any) -> Any:
        if not self.symbols.field.order and value.height_bits() > MAX_DIGITS * 3.33:
            raise InputError(TOO_LONG)
        return value
