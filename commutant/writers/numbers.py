"""Times, rates, shares and very long integers, as people read them."""

import math
from decimal import Context

from commutant.core.values import digits
from commutant.writers.intervals import in_per_cent


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    >>> duration(4.2), duration(200), duration(1e6)
    ('4.2 s', '3.3 min', '11.6 days')
    """
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.{int(seconds < 10)}f} s"


def rate_text(rate: float) -> str:
    """Return a rate to three digits or so.

    >>> rate_text(0.25), rate_text(12_345_678), rate_text(8.42e19)
    ('0.25/s', '12.3M/s', '8.42e19/s')
    """
    if rate >= 1e15:
        return f"{rate:.2e}/s".replace("+", "")
    prefix, size = next(((p, s) for p, s in (("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3)) if rate >= s), ("", 1))
    return f"{float(f'{rate / size:.3g}'):g}{prefix}/s"


def share_text(count: int, total: int) -> str:
    """Return a share in per cent, with its leading digits however small it is.

    >>> share_text(1, 8), share_text(1, 10**400)
    ('12.50%', '1.0e-398%')
    """
    share = Context(prec=12, Emin=-(10**9), Emax=10**9).divide(100 * count, total)
    if share * 1000 < 1 and count:
        return f"{share:.1e}%"
    return f"{share:.4f}%" if 0 < share * 10 < 1 else f"{share:.2f}%"


def share_cells(count: int, total: int, ends: tuple[float, float] | None) -> list[str]:
    """Return a share for a table, and after it the confidence interval if it is a sample's.

    >>> share_cells(1, 10, None), share_cells(1, 10, (0.002529, 0.445016))
    (['10.00%'], ['10.00%', '0.25% to 44.51%'])
    """
    if ends is None:
        return [share_text(count, total)]
    estimate = in_per_cent(count / total, ends)
    return [estimate.share, estimate.interval]


def integer_text(number: int) -> str:
    """Return an integer in full, with its digits grouped unless they would fill several lines."""
    return f"{number:,}" if number.bit_length() < 400 else digits(number)


def brief_integer(number: int) -> str:
    """Return a count in full if it fits a line, and otherwise its size.

    >>> brief_integer(10**6), brief_integer(2**1000), brief_integer(10**5000 - 1)
    ('1,000,000', 'about 1.072e301', 'about 1.000e5000')
    """
    if number.bit_length() <= 200:
        return integer_text(number)
    exponent, rest = divmod(math.log10(number), 1)
    mantissa, carry = f"{10**rest:.3e}".split("e")
    return f"about {mantissa}e{int(exponent) + int(carry)}"
