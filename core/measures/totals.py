"""The sums that each worker passes on for the rows that it proved, from which the checks of the counts are made."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from commutant.core.rows import RowSet

# Starts a fresh stream of all of a job's rows.
RowSets = Callable[[], Iterable[RowSet]]
# A row's position, and what is wrong with its count.
Fault = tuple[int, str]


@dataclass(frozen=True)
class Totals:
    """What the checks need to know of some rows.

    `asymmetry` is the fingerprint of the classes' images under all moves, less that of the classes once for each move.
    Moves permute the counts, so these cancel over all rows only if every move keeps every count.
    `exercised` names the checks that these rows could fail while the total of all counts stays right.
    """

    fault: Fault | None = None
    traces: int = 0
    asymmetry: int = 0
    dimensions: tuple[tuple[int, int], ...] = ()
    exercised: frozenset[str] = frozenset()

    @classmethod
    def zero(cls) -> "Totals":
        """Return the totals of no rows."""
        return cls()

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(
            min(filter(None, (self.fault, other.fault)), default=None),
            self.traces + other.traces,
            self.asymmetry + other.asymmetry,
            tuple(sorted(summed_counts(self.dimensions + other.dimensions).items())),
            self.exercised | other.exercised,
        )

    def encode(self) -> Any:
        """Return a JSON value. Its long integers are hexadecimal texts, which no reader rounds or refuses."""
        dimensions = [[dimension, hex(count)] for dimension, count in self.dimensions]
        return [
            self.fault and list(self.fault),
            hex(self.traces),
            hex(self.asymmetry),
            dimensions,
            sorted(self.exercised),
        ]

    @classmethod
    def decode(cls, value: Any) -> "Totals":
        """Undo `encode`."""
        fault, traces, asymmetry, dimensions, *more = value
        # Release 0.2.0 did not tell, so its rows are taken to exercise every check.
        exercised = more[0] if more else ("class-bounds", "symmetry")
        counts = tuple((dimension, int(count, 16)) for dimension, count in dimensions)
        return cls(fault and tuple(fault), int(traces, 16), int(asymmetry, 16), counts, frozenset(exercised))


def summed_counts(pairs: Iterable[tuple[Any, int]]) -> Counter[Any]:
    """Return the sum of the counts of each value."""
    sums: Counter[Any] = Counter()
    for value, count in pairs:
        sums[value] += count
    return sums
