"""An estimated share with its confidence interval, as people read them.

The ends are rounded outwards, so the interval that is shown holds the one that was computed. There are enough digits
to give the interval's width to two figures. The share has the same last digit, so it never falls outside the ends.
"""

from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import NamedTuple

# Enough digits to hold the floats of any interval exactly.
_EXACT = Context(prec=200)
_PER_CENT_PLACES = 2
_FRACTION_PLACES = 6
_SMALLEST_WITHOUT_EXPONENT = Decimal("0.001")


class ShareEstimate(NamedTuple):
    """A share and the ends of its interval, as text."""

    share: str
    low: str
    high: str

    @property
    def interval(self) -> str:
        """Both ends."""
        return f"{self.low} to {self.high}"


def in_per_cent(share: float, ends: tuple[float, float]) -> ShareEstimate:
    """Return a share and its interval in per cent.

    >>> in_per_cent(0.804688, (0.8046634, 0.8047126))
    ShareEstimate(share='80.4688%', low='80.4663%', high='80.4713%')
    """
    values = [_EXACT.multiply(Decimal(value), 100) for value in (share, *ends)]
    return ShareEstimate(*(f"{text}%" for text in _rounded(values, _PER_CENT_PLACES)))


def as_fractions(share: float, ends: tuple[float, float]) -> ShareEstimate:
    """Return a share and its interval as fractions of 1.

    >>> as_fractions(0.5, (0.1870869, 0.8129131)).interval
    '0.187086 to 0.812914'
    """
    return ShareEstimate(*_rounded([Decimal(value) for value in (share, *ends)], _FRACTION_PLACES))


def _rounded(values: list[Decimal], least_places: int) -> list[str]:
    """Return the texts of a share, its lower end and its upper end."""
    share, low, high = values
    width = _EXACT.subtract(high, low)
    # The width and the lower end each keep two significant digits, however small they are.
    needed_places = [1 - value.adjusted() for value in (width, low) if value]
    unit = Decimal(1).scaleb(-max([least_places, *needed_places]))
    roundings = ((share, ROUND_HALF_EVEN), (low, ROUND_FLOOR), (high, ROUND_CEILING))
    return [_text(value.quantize(unit, rounding, _EXACT)) for value, rounding in roundings]


def _text(value: Decimal) -> str:
    return f"{value:e}" if 0 < value < _SMALLEST_WITHOUT_EXPONENT else f"{value:f}"
