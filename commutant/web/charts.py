"""The geometry of the dashboard's charts, whose counts are on a logarithmic scale.

Places are in per cent of a chart, so that it fills any width while its text keeps its size.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, log10

from commutant.service.sweeps import SweepResult

# The axis starts below its first power of ten, so that a single matrix has a bar.
_MARGIN = 0.04
# A count of zero has no logarithm. It is drawn at the bottom, this far below the first power of ten.
_ZERO_MARGIN = 0.14
# The room of a digit in a label, in per cent of a phone's chart.
_DIGIT = 3.2
# The style sheet has so many kinds of mark.
_MOST_SERIES = 16


@dataclass(frozen=True)
class Label:
    """A number below a chart. Unless it is `always` shown, it needs a wide screen."""

    value: int
    x: float
    always: bool


class _Chart:
    def __init__(self, least: int, most: int, places: Mapping[int, float], *, has_zero: bool = False) -> None:
        self.has_zero = has_zero
        self._low = floor(log10(least))
        self._decades = max(ceil(log10(most)) - self._low, 1)
        powers = range(self._low, self._low + self._decades + 1, ceil(self._decades / 7))
        self.lines = [(power, self._y(power)) for power in powers]
        narrow = _spaced(places, _DIGIT, [])
        self.labels = [Label(value, places[value], value in narrow) for value in _spaced(places, _DIGIT / 2, narrow)]

    def _y(self, power: float) -> float:
        margin = _ZERO_MARGIN if self.has_zero else _MARGIN
        return round(100 * (1 - margin) * (1 - (power - self._low) / self._decades), 2)


def _spaced(places: Mapping[int, float], digit: float, taken: Sequence[int]) -> list[int]:
    """Return the values taken, and as many more as can be labelled without touching."""
    chosen = list(taken)
    for value, x in places.items():
        if all(abs(x - places[other]) >= digit * (len(f"{value}{other}") / 2 + 0.6) for other in chosen):
            chosen.append(value)
    return chosen


class BarChart(_Chart):
    """A bar, of dimension, count, x and y, for each dimension that was met."""

    def __init__(self, dimensions: Mapping[int, int]) -> None:
        slot = 100 / len(dimensions)
        self.width = round(min(0.72 * slot, 15), 3)
        places = {dimension: round((i + 0.5) * slot, 3) for i, dimension in enumerate(dimensions)}
        super().__init__(1, max(dimensions.values()), places)
        self.bars = [(d, count, places[d], self._y(log10(count))) for d, count in dimensions.items()]


@dataclass(frozen=True)
class Point:
    """The `count` at one value of n or q."""

    at: int
    count: int
    x: float
    y: float


class Curves(_Chart):
    """Named series of points. The axis of q is logarithmic, so a slope is a degree.

    A series has None where its count is not known. Its `segments` join neighbours whose counts are both positive.
    """

    def __init__(self, title: str, variable: str, series: Mapping[str, Mapping[int, int | None]]) -> None:
        self.title = title
        self.variable = variable
        self.omitted = max(len(series) - _MOST_SERIES, 0)
        kept = dict(list(series.items())[:_MOST_SERIES])
        scaled = {at: log10(at) if variable == "q" else at for points in kept.values() for at in points}
        left = min(scaled.values())
        span = max(scaled.values()) - min(scaled.values())
        places = {at: round(4 + 92 * (scaled[at] - left) / span, 2) if span else 50 for at in sorted(scaled)}
        counts = [count for points in kept.values() for count in points.values()]
        positive = [count for count in counts if count] or [1]
        super().__init__(min(positive), max(positive), places, has_zero=0 in counts)
        self.series: dict[str, list[Point]] = {}
        self.segments: dict[str, list[tuple[Point, Point]]] = {}
        for name, by_value in kept.items():
            points = {
                at: Point(at, count, places[at], self._y(log10(count)) if count else 100)
                for at, count in by_value.items()
                if count is not None
            }
            self.series[name] = list(points.values())
            self.segments[name] = [(points[a], points[b]) for a, b in pairwise(by_value) if by_value[a] and by_value[b]]


def sweep_charts(sweep: SweepResult) -> list[Curves | None]:
    """Return a chart for each of a sweep's tables of counts, or None where it has nothing to draw."""
    if sweep.is_in_q:
        return [None for _ in sweep.quantities()]
    finite = [cell for cell in sweep.cells if cell.q]

    def against_q(n: int, quantity: str) -> Iterable[tuple[int | None, int | None]]:
        return ((cell.q, cell.value(quantity)) for cell in finite if cell.n == n)

    if len({cell.field for cell in sweep.cells}) == 1 and sweep.conditional:
        by_size = {name: [(cell.n, cell.value(name)) for cell in sweep.cells] for name in sweep.quantities()}
        return [_curves(name, "n", {name: points}) for name, points in by_size.items()]
    if sweep.conditional:
        return [
            _curves(name, "q", {f"n = {n}": against_q(n, name) for n in sweep.sizes}) for name in sweep.quantities()
        ]
    return [
        _curves(f"counts at n = {n}", "q", {quantity: against_q(n, quantity) for quantity in sweep.quantities(n)})
        for n in sweep.sizes
    ]


def _curves(title: str, variable: str, series: Mapping[str, Iterable[tuple[int | None, int | None]]]) -> Curves | None:
    drawn = {name: {at: count for at, count in points if at} for name, points in series.items()}
    drawn = {name: points for name, points in drawn.items() if set(points.values()) - {None}}
    return Curves(title, variable, drawn) if drawn else None
