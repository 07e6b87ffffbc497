"""A space of rows that grows, kept in reduced echelon form."""

import numpy as np

from commutant.core.fields import Array, Field


class RowSpace:
    """Row k has a 1 in column `pivots[k]`, zeros in the other pivot columns, and `tail[k]` in the `free` columns."""

    def __init__(self, field: Field, width: int) -> None:
        self.field = field
        self.pivots = np.arange(0)
        self.free = np.arange(width)
        self.tail = field.zeros(0, width)

    def add(self, rows: Array) -> None:
        """Grow by these rows."""
        self._absorb(self._residue(rows))

    def select(self, rows: Array) -> list[int]:
        """Grow by these rows, and return the indices of those that are independent of all before them."""
        residue = self._residue(rows)
        chosen = self.field.rref(residue.T)[1] if residue.any() else []
        self._absorb(residue[chosen])
        return chosen

    def solutions(self, values: Array) -> Array:
        """Return the vectors, orthogonal to every row, that have these values in the free columns."""
        vectors = self.field.zeros(len(values), len(self.pivots) + len(self.free))
        vectors[:, self.free] = values
        vectors[:, self.pivots] = self.field.negative(self.field.matmul(self.tail, values.T)).T
        return vectors

    def _residue(self, rows: Array) -> Array:
        return self.field.subtract(rows[:, self.free], self.field.matmul(rows[:, self.pivots], self.tail))

    def _absorb(self, residue: Array) -> None:
        if not residue.any():
            return
        reduced, pivots = self.field.rref(residue)
        fresh = np.delete(reduced, pivots, axis=1)
        cleared = self.field.subtract(
            np.delete(self.tail, pivots, axis=1), self.field.matmul(self.tail[:, pivots], fresh)
        )
        self.tail = np.vstack([cleared, fresh])
        self.pivots = np.concatenate([self.pivots, self.free[pivots]])
        self.free = np.delete(self.free, pivots)
