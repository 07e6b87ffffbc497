"""Exact numbers from their spellings. `exactness` says which of them were rounded."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint

from commutant.core.errors import InputError
from commutant.readers.entries.exactness import DOUBLE_DIGITS, exact_float, require_exact_decimal
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_DIGITS

DECIMAL = r"([-+]?) ?(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([-+]?[0-9]++))?"
HEXADECIMAL = r"[-+]?0[xX][0-9a-fA-F]+|0b[01]+"
_HEXADECIMAL = re.compile(HEXADECIMAL)
_DECIMAL = re.compile(DECIMAL)
_INTEGER = r"\s*([-+]?[0-9]++)\s*"
_FRACTIONS = [
    re.compile(rf"([-+]?)\s*+{form}")
    for form in (
        rf"{_INTEGER}//?{_INTEGER}",
        rf"\({_INTEGER}/{_INTEGER}\)",
        rf"\\[dt]?frac\s*\{{{_INTEGER}\}}\s*\{{{_INTEGER}\}}",
        r"\\[dt]?frac\s*([0-9])\s*([0-9])",
        rf"(?:Fraction|Rational|fmpq)[(\[]{_INTEGER},{_INTEGER}[)\]]",
    )
]
_WRAPPED = re.compile(r"(?:np|numpy)\.(?:u?int|float)[0-9]+\((.*)\)|\{(.*)\}|\$(.*)\$|(-?[0-9]+)L")
# Python converts so many digits however its limit is set.
SHORT_DIGITS = 600
_DIGITS_PER_HEXADECIMAL = 1.205
TOO_LONG = f"this number has more than {MAX_DIGITS:,} digits, which is the limit"


def integer(digits: str) -> int:
    """Return the value of digits with an optional sign, whatever Python's own limit on their number."""
    if len(digits) < SHORT_DIGITS:
        return int(digits)
    if len(digits.lstrip("+-")) > MAX_DIGITS:
        raise InputError(TOO_LONG)
    return int(flint.fmpz(digits.removeprefix("+")))


def rational(text: str, *, decimals: bool) -> int | Fraction | None:
    """Return the number that `text` spells, or None. Without `decimals`, a decimal must be an integer.

    >>> rational("3.000e+00", decimals=False), rational(r"-\\frac{1}{2}", decimals=False)
    (3, Fraction(-1, 2))
    """
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[wrapped.lastindex or 0]
    if decimal := _DECIMAL.fullmatch(text):
        if _is_printed_double(decimal):
            return from_float(float(text.replace(" ", "")), decimals=decimals)
        return _whole(_decimal(decimal), text, decimals)
    if _HEXADECIMAL.fullmatch(text):
        if len(text) * _DIGITS_PER_HEXADECIMAL > MAX_DIGITS:
            raise InputError(TOO_LONG)
        return int(text, 0)
    for form in _FRACTIONS:
        if found := form.fullmatch(text):
            denominator = integer(found[3])
            if not denominator:
                raise InputError(f"the denominator of {quoted(text)} is zero")
            return Fraction(integer(found[2]), -denominator if found[1] == "-" else denominator)
    return None


def from_float(value: Any, *, decimals: bool) -> int | Fraction:
    """Return the integer or the short decimal that a binary float stands for.

    >>> from_float(0.1, decimals=True)
    Fraction(1, 10)
    """
    return _whole(exact_float(value, decimals=decimals), str(value), decimals)


def _is_printed_double(found: re.Match[str]) -> bool:
    """Say whether a long decimal is just what a double prints as, in its shortest form or to this many digits."""
    _, whole, part, exponent = found.groups("")
    length = len((whole + part).lstrip("0"))
    if not (DOUBLE_DIGITS <= length <= 60 and len(exponent) < 5) or found[0].lstrip("+- ").isdigit():
        return False
    text = found[0].replace(" ", "")
    return Decimal(text) in (Decimal(repr(float(text))), Decimal(f"{float(text):.{length - 1}e}"))


def _decimal(found: re.Match[str]) -> int | Fraction:
    sign, whole, part, exponent = found.groups("")
    shift = integer(exponent or "0") - len(part)
    if len(whole + part) + shift > MAX_DIGITS or -shift > MAX_DIGITS:
        raise InputError(TOO_LONG)
    digits = integer(sign + whole + part)
    number = Fraction(digits, 10**-shift) if shift < 0 else digits * int(10**shift)
    require_exact_decimal(found[0], number, whole + part, shift)
    return number


def _whole(number: int | Fraction, text: str, decimals: bool) -> int | Fraction:
    if number.denominator == 1:
        return number.numerator
    if decimals:
        return number
    raise InputError(f"{quoted(text)} is not an exact integer; over a finite field write integers, or fractions as 1/2")
