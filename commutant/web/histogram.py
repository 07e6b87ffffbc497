"""The geometry of the dashboard's histogram, which has a logarithmic scale."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil, log10

WIDTH, HEIGHT = 640, 360
_LEFT, _TOP, _BOTTOM = 44, 10, 316
# The axis starts below 1, so that a single matrix has a bar.
_FLOOR = -0.35


@dataclass(frozen=True)
class Bar:
    dimension: int
    count: int
    x: float
    y: float
    labelled: bool


class Histogram:
    """A bar for each dimension that was met, and a line for some powers of ten."""

    size, left, bottom = (WIDTH, HEIGHT), _LEFT, _BOTTOM

    def __init__(self, dimensions: Mapping[int, int]) -> None:
        self._decades = max(ceil(log10(max(dimensions.values()))), 1)
        self.slot = min((WIDTH - _LEFT) / len(dimensions), 110)
        every = ceil(30 / self.slot)
        self.bars = [
            Bar(dimension, count, _LEFT + (i + 0.5) * self.slot, self._height(log10(count)), i % every == 0)
            for i, (dimension, count) in enumerate(dimensions.items())
        ]
        self.lines = [(power, self._height(power)) for power in range(0, self._decades + 1, ceil(self._decades / 8))]

    def _height(self, power: float) -> float:
        return round(_BOTTOM - (power - _FLOOR) / (self._decades - _FLOOR) * (_BOTTOM - _TOP), 1)
