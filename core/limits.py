"""The limits of a census, and the normal forms of the numbers in a request."""

import math
import numbers

from commutant.core.errors import InputError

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


def size_text(radix: int, parameters: int) -> str:
    """Return radix^parameters for people, without computing it if it is vast.

    >>> size_text(2, 64), size_text(3, 400)
    ('2^64 = 18,446,744,073,709,551,616', '3^400 ≈ 7.1×10^190')
    """
    digits = parameters * math.log10(radix)
    if digits < 30:
        return f"{radix}^{parameters} = {radix**parameters:,}"
    return f"{radix}^{parameters} ≈ " + (f"{10 ** (digits % 1):.1f}×" if digits < 1e9 else "") + f"10^{int(digits)}"
