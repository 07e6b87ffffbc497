"""Entries that are written as expressions: `Z(9)^3`, `Mod(2, 5)`, `2*a + 1`, `F.1^5`, `2^70`.

The grammar is that of `arithmetic`, with

    atom = number | name | name "(" … ")" | name "!" power

In an expression, an integer is a multiple of 1. What the names stand for is `Symbols`'s to say.
"""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.arithmetic import ArithmeticParser, UnexpectedToken
from commutant.readers.entries.numerals import TOO_LONG, integer, rational
from commutant.readers.entries.rings import NAME, Ring, order_of, ring_meant, ring_named
from commutant.readers.entries.symbols import Symbols
from commutant.readers.files.source import with_carets
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_DIGITS
from commutant.readers.lines.cells import split_outside_brackets

_TOKEN = re.compile(rf"[0-9]++(?:\.[0-9]++)?|(?:\$|\\?{NAME})(?:\.\w++)?|\S")
_SPELLINGS = {"**": "^", ".^": "^", ".*": "*", "//": "/", "⋅": "*", "·": "*", r"\cdot": "*", "{": "(", "}": ")"}
_SPELLING = re.compile("|".join(map(re.escape, _SPELLINGS)))
_ROOT_METHOD = re.compile(r"(\$|\w+)\.(?:[01]|gen|primitive_element|multiplicative_generator)")
_ROOT_FUNCTIONS = ("gen", "PrimitiveElement", "PrimitiveRoot")
_COERCIONS = re.compile(r"[FKLRSk]|F[pq0-9]+|Integer|ZZ|QQ|big|BigInt")
_BITS_PER_DIGIT = 3.33
_MAX_BITS = MAX_DIGITS * _BITS_PER_DIGIT


def evaluated(text: str, symbols: Symbols, ring: Ring | None = None) -> Any:
    """Return the FLINT scalar that a text stands for, or None if it is no expression.

    Numbers alone count only with a power or a product, for `2024-01-02` and `1/2/2024` are dates.
    """
    symbols.require_no_floor(text)
    parser = _ElementParser(text, symbols, ring)
    try:
        value = parser.parse()
    except UnexpectedToken:
        return None
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero in {symbols.field}") from None
    arithmetic = re.search(r"[*^(]", text) and (ring or symbols.field.degree == 1)
    return value if parser.named or arithmetic else None


def require_root(polynomial: str, symbols: Symbols) -> None:
    """Refuse a stated modulus, given as text or as coefficients, unless the field is built on its root."""
    text = polynomial.strip("\"' ").replace("'", "")
    if text.startswith("["):
        text = "+".join(f"({c})*x^{i}" for i, c in enumerate(text.strip("[]").split(",")))
    variables = set(re.findall(rf"\\?(?<![^\W\d]){NAME}(?!\()", text))
    if len(variables) != 1 or evaluated(text, symbols.with_root_as(variables.pop()), Ring()) != 0:
        raise InputError(
            f"the text's field has the modulus {quoted(polynomial)}, but {symbols.field} is given over another; "
            "give the text's with --modulus, or for a job convert the matrix to the Conway polynomial first"
        )


class _ElementParser(ArithmeticParser):
    """`named` says whether a name has been met."""

    def __init__(self, text: str, symbols: Symbols, ring: Ring | None) -> None:
        super().__init__(_TOKEN.findall(_SPELLING.sub(lambda old: _SPELLINGS[old[0]], with_carets(text))))
        self.symbols = symbols
        self.ring = ring
        self.named = False

    def is_implied_product(self, first: str, following: str) -> bool:
        # `2a` is a product, but `0a` and `1a` are hexadecimal, or slips.
        if not (following.lstrip("\\")[:1].isalpha() and re.fullmatch("[1-9][0-9]*", first)):
            return False
        return 1 < integer(first) < self.symbols.field.characteristic

    def add(self, left: Any, right: Any) -> Any:
        return self._bounded(left + right)

    def multiply(self, left: Any, right: Any) -> Any:
        return self._bounded(left * right)

    def invert(self, value: Any) -> Any:
        if value == 0:
            raise ZeroDivisionError
        return self.symbols.scalar(1) / value

    def exponentiate(self, base: Any, exponent: int) -> Any:
        if order := self.symbols.field.order:
            return base ** ((exponent - 1) % (order - 1) + 1) if exponent else self.symbols.scalar(1)
        # Each factor adds at least this, except to the powers of 0 and ±1, whose exponent is bounded all the same.
        tenths_of_bits = max(10 * (base.height_bits() - 1), 1)
        if tenths_of_bits * exponent > 10 * _MAX_BITS:
            raise InputError(TOO_LONG)
        return self._bounded(base**exponent)

    def atom(self, token: str, depth: int) -> Any:
        symbols = self.symbols
        number = rational(token, decimals=not symbols.field.order)
        if number is not None:
            if self.peek().startswith("_"):  # Macaulay2's 3_R
                self._coerce(self.take()[1:])
            return symbols.scalar(number)
        if not re.match(r"[^\W\d]|\\.|\$\.", token):
            raise UnexpectedToken(token)
        self.named = True
        if self.peek() == "(":
            return self._call(token, self._inside(), depth + 1)
        if self.peek() == "!":
            self._coerce(token)
            self.take()
            return self.power(depth + 1)
        if method := _ROOT_METHOD.fullmatch(token):
            return symbols.root_of(method[1], self.ring)
        value = symbols.value(token, self.ring)
        if value is None:
            raise UnexpectedToken(token)
        return value

    def _call(self, name: str, inside: str, depth: int) -> Any:
        symbols = self.symbols
        arguments = [part.strip() for part in split_outside_brackets(inside, ",")]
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
            case _ if self.peek() == "(" and ring_named(f"{name}({inside})", symbols.names):
                self._coerce(f"{name}({inside})")
                return self._part(self._inside(), depth)
            case _, [value] if _COERCIONS.fullmatch(name) or isinstance(symbols.names.get(name), Ring):
                if self._coerce(name).encoded and value.isascii() and value.isdigit():
                    return symbols.decoded(integer(value), symbols.names[name])
                return self._part(value, depth)
            case "QQ", [numerator, denominator]:
                return self._part(f"({numerator})/({denominator})", depth)
        raise UnexpectedToken(name)

    def _coerce(self, text: str) -> Ring:
        self.named = True
        ring = ring_meant(text, self.symbols.names)
        self.symbols.require(ring)
        return ring

    def _part(self, text: str, depth: int) -> Any:
        return _ElementParser(text, self.symbols, self.ring).parse(depth)

    def _inside(self) -> str:
        """Move past the brackets that come next, and return what they hold."""
        tokens = [self.take()]
        level = 1
        while level:
            tokens.append(self.take())
            level += (tokens[-1] == "(") - (tokens[-1] == ")")
        return re.sub(r"(?<!\w) | (?!\w)", "", " ".join(tokens[1:-1]))

    def _bounded(self, value: Any) -> Any:
        if not self.symbols.field.order and value.height_bits() > _MAX_BITS:
            raise InputError(TOO_LONG)
        return value
