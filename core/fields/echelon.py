"""The reduced row echelon form by halving, so that nearly all the work is in matrix products."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from commutant.core.fields.base import Array, Field

# Non-zero rows, each with a leading 1 that is alone in its column, in any order; and those columns.
Reduced = tuple[Array, list[int]]


@dataclass(frozen=True)
class Halving:
    """An elimination that leaves strips of at most `height` rows to `reduce_strip`, and joins them by c − a·b."""

    height: int
    reduce_strip: Callable[[Array], Reduced]
    subtract_product: Callable[[Array, Array, Array], Array]

    def rref(self, a: Array) -> Reduced:
        """Return the non-zero rows of the reduced row echelon form, and their pivot columns."""
        rows, pivots = self.reduce_strip(a) if len(a) <= self.height else self._reduce(a)
        ordered = sorted(pivots)
        return rows if ordered == pivots else rows[np.argsort(pivots)], ordered

    def rank(self, a: Array) -> int:
        """Return the rank, for which the upper half need not be cleared by the lower."""
        if len(a) <= self.height:
            return len(self.reduce_strip(a)[1])
        upper, pivots = self._reduce(a[: len(a) // 2])
        lower = a[len(a) // 2 :]
        free = np.delete(np.arange(a.shape[1]), pivots)
        return len(pivots) + self.rank(self.subtract_product(lower[:, free], lower[:, pivots], upper[:, free]))

    def _reduce(self, a: Array) -> Reduced:
        # Columns that are finished, or that no row has reached yet, are zero. Leaving them out halves an inversion.
        (used,) = np.asarray(a.any(axis=0)).nonzero()
        if not len(used):
            return a[:0], []
        start = int(used[0])
        stop = int(used[-1]) + 1
        window = a[:, start:stop]
        parts, pivots = self._reduce_window(window)
        rows = np.zeros((len(pivots), a.shape[1]), dtype=a.dtype)
        np.concatenate(parts, out=rows[:, start:stop])
        return rows, [start + pivot for pivot in pivots]

    def _reduce_window(self, a: Array) -> tuple[list[Array], list[int]]:
        if len(a) <= self.height:
            rows, pivots = self.reduce_strip(a)
            return [rows], pivots
        upper, above = self._reduce(a[: len(a) // 2])
        if len(above) == a.shape[1]:
            return [upper], above
        lower, below = self._reduce(self._clear(a[len(a) // 2 :], upper, above))
        return [self._clear(upper, lower, below), lower], above + below

    def _clear(self, a: Array, rows: Array, pivots: list[int]) -> Array:
        return self.subtract_product(a, a[:, pivots], rows) if pivots else a


def gauss_jordan(field: Field, strip: Array) -> Reduced:
    """Reduce a few rows by the field's entrywise arithmetic."""
    kept = []
    pivots = []
    for i in range(len(strip)):
        (nonzero,) = strip[i].nonzero()
        if len(nonzero):
            pivot = int(nonzero[0])
            row = field.multiply(strip[i], field.array(field.reciprocal(strip[i, pivot])))
            strip = field.add(strip, field.multiply(field.negative(strip[:, pivot, None]), row))
            strip[i] = row
            kept.append(i)
            pivots.append(pivot)
    return strip[kept], pivots
