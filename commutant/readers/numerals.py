"""Exact numbers from their spellings. A number that was rounded before it came here is refused."""

import re
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_DIGITS

DECIMAL = r"([-+]?) ?(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eE]([-+]?[0-9]++))?"
_DECIMAL = re.compile(DECIMAL)
_INTEGER = r"\s*([-+]?[0-9]++)\s*"
_FRACTIONS = [
    re.compile(rf"([-+]?)\s*+{form}")
    for form in (
        rf"{_INTEGER}/{_INTEGER}",
        rf"\({_INTEGER}/{_INTEGER}\)",
        rf"\\[dt]?frac\s*\{{{_INTEGER}\}}\s*\{{{_INTEGER}\}}",
        r"\\[dt]?frac\s*([0-9])\s*([0-9])",
        rf"(?:Fraction|Rational)[(\[]{_INTEGER},{_INTEGER}[)\]]",
    )
]
_WRAPPED = re.compile(r"(?:np|numpy)\.(?:u?int|float)[0-9]+\((.*)\)|\{(.*)\}|\$(.*)\$")
# numpy.savetxt and scipy.io.mmwrite print a double in full.
_PRINTED_DOUBLE = re.compile(r"-?[0-9]\.([0-9]{16,18})e[-+][0-9]{2,3}")
TOO_LONG = f"this number has more than {MAX_DIGITS:,} digits, which is the limit"


def integer(digits: str) -> int:
    """Return the value of digits with an optional sign, whatever Python's own limit on their number."""
    if len(digits) < 600:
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
    if (printed := _PRINTED_DOUBLE.fullmatch(text)) and f"{float(text):.{len(printed[1])}e}" == text:
        return from_float(float(text), decimals=decimals)
    if decimal := _DECIMAL.fullmatch(text):
        return _whole(_decimal(decimal), text, decimals)
    for form in _FRACTIONS:
        if found := form.fullmatch(text):
            if not (denominator := integer(found[3])):
                raise InputError(f"the denominator of {quoted(text)} is zero")
            return Fraction(integer(found[2]), -denominator if found[1] == "-" else denominator)
    return None


def from_float(value: Any, *, decimals: bool) -> int | Fraction:
    """Return the integer or the short decimal that a binary float stands for.

    >>> from_float(0.1, decimals=True)
    Fraction(1, 10)
    """
    text, precision = str(value), np.finfo(type(value))
    if not np.isfinite(value):
        raise InputError(f"{text} is not a number")
    exact = Fraction(*value.as_integer_ratio())
    if abs(exact) >= 2 ** (precision.nmant + 1):
        raise InputError(f"the float {text} is too large to be exact, and may have been rounded; give it as an integer")
    # A rounded float fills its mantissa, so one that leaves much of it empty, in base 2 or 10, is meant as it stands.
    if exact.denominator == 1 or not decimals or exact.numerator.bit_length() <= precision.nmant * 3 // 5:
        return _whole(exact, text, decimals)
    if len(re.sub(r"e.*|\D", "", text).strip("0")) > precision.precision * 4 // 5:
        raise InputError(f"the float {text} has been rounded; write it as a fraction, such as 1/3")
    return Fraction(text)


def _decimal(found: re.Match[str]) -> int | Fraction:
    sign, whole, part, exponent = found.groups("")
    shift = integer(exponent or "0") - len(part)
    if len(whole + part) + shift > MAX_DIGITS or -shift > MAX_DIGITS:
        raise InputError(TOO_LONG)
    # 1e6 is a million, but 1.23457E+11 is what a spreadsheet leaves of a longer number.
    if shift > 0 and len((whole + part).strip("0")) > 3:
        raise InputError(f"{quoted(found[0])} lacks its last digits, and may have been rounded; write them all")
    digits = integer(sign + whole + part)
    return digits * int(10**shift) if shift >= 0 else Fraction(digits, 10**-shift)


def _whole(number: int | Fraction, text: str, decimals: bool) -> int | Fraction:
    if number.denominator == 1:
        return number.numerator
    if decimals:
        return number
    raise InputError(f"{quoted(text)} is not an exact integer; over a finite field write integers, or fractions as 1/2")
