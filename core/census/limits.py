"""The limits of a census, and the normal forms of the numbers in a request."""

import math
import numbers
import re
from collections.abc import Iterable
from fractions import Fraction

from commutant.core.errors import InputError
from commutant.core.fields import Element, Field, parse_field
from commutant.core.values import Entry

# The most matrices that a census classifies, and the most classes that it meets.
MAX_VISITED = 2**62
MAX_CLASSES = 2**24
MAX_N = 64
MAX_ENTRIES = 4096


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return a value that must be an integer within bounds."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < least or (most is not None and number > most):
        bounds = f"at least {least}" if number < least else f"at most {most:,}"
        raise InputError(f"{name} must be {bounds}, not {number if number.bit_length() < 200 else 'that'}")
    return number


def finite_order(name: int | str) -> int:
    """Return the order of a field that must be finite."""
    order = parse_field(name).order
    if order is None:
        raise InputError("Q is infinite; give a finite field such as 5, 9 or 3^2")
    return order


def normal_entries(field: Field, entries: Iterable[Entry]) -> tuple[Entry, ...] | None:
    """Return a set of values in rising order, or None if it is the whole field.

    >>> from commutant.core.fields import parse_field
    >>> normal_entries(parse_field(7), ["-1", 0, 1]), normal_entries(parse_field(3), [-1, 0, 1])
    ((0, 1, 6), None)
    """
    given = list(entries)
    if not 1 <= len(given) <= MAX_ENTRIES:
        raise InputError(f"the entries must be 1 to {MAX_ENTRIES:,} numbers, such as -1,0,1; {len(given):,} were given")
    names: dict[Element, str] = {}
    for entry in given:
        text = str(entry).strip().replace("−", "-")
        if not re.fullmatch(r"[-+]?[0-9]{1,4000}(/0*[1-9][0-9]{0,3999})?", text):
            raise InputError(f"the entry {text[:40]!r} is not an integer or a fraction")
        element = field.element(Fraction(text))
        if element in names:
            raise InputError(f"the entries {names[element]} and {text} are the same element of {field}; give it once")
        names[element] = text
    return None if len(names) == field.order else field.rows(field.array([sorted(names)]))[0]


def size_text(radix: int, parameters: int) -> str:
    """Return radix^parameters for people, without computing it if it is vast.

    >>> size_text(2, 64), size_text(3, 400)
    ('2^64 = 18,446,744,073,709,551,616', '3^400 ≈ 7.1×10^190')
    """
    digits = parameters * math.log10(radix)
    if digits < 30:
        return f"{radix}^{parameters} = {radix**parameters:,}"
    return f"{radix}^{parameters} ≈ " + (f"{10 ** (digits % 1):.1f}×" if digits < 1e9 else "") + f"10^{int(digits)}"
