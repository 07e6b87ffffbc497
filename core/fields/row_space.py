"""A linear space of rows, kept in reduced echelon form. It can grow."""

import numpy as np

from commutant.core.fields import Array, Field


class RowSpace:
    """Row k has a 1 in column `pivots[k]`, zeros in the other pivot columns, and `tail[k]` in the `free` columns."""

    def __init__(self, field: Field, width: int) -> None:
        self.field = field
        self.pivots = np.arange(0)
        self.free = np.arange(width)
        self.tail = field.zeros(0, width)

    @classmethod
    def spanned(cls, field: Field, rows: Array) -> "RowSpace":
        """Return the span of some rows.

        >>> from commutant.core.fields import parse_field
        >>> space = RowSpace.spanned(parse_field(5), np.array([[2, 4, 0], [1, 2, 1]]))
        >>> space.basis.tolist(), space.contains(np.array([[3, 1, 4]]))
        ([[1, 2, 0], [0, 0, 1]], True)
        """
        space = cls(field, rows.shape[1])
        space._absorb(rows)
        return space

    @property
    def dimension(self) -> int:
        return len(self.pivots)

    @property
    def basis(self) -> Array:
        """The rows in full, in the order of their pivots."""
        rows = self.field.zeros(self.dimension, self.dimension + len(self.free))
        rows[:, self.pivots] = self.field.identity(self.dimension)
        rows[:, self.free] = self.tail
        return rows[np.argsort(self.pivots)]

    def contains(self, rows: Array) -> bool:
        """Say whether all of some rows lie in the space."""
        return not np.count_nonzero(self._residue(rows) != 0)

    def reduced(self, rows: Array) -> Array:
        """Return the rows that equal these modulo the space, and are zero at its pivots."""
        result = self.field.zeros(*rows.shape)
        result[:, self.free] = self._residue(rows)
        return result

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
        if self.tail.size and len(values):
            vectors[:, self.pivots] = self.field.negative(self.field.matmul(self.tail, values.T)).T
        return vectors

    def _residue(self, rows: Array) -> Array:
        if not self.tail.size or not len(rows):
            return rows[:, self.free]
        return self.field.subtract(rows[:, self.free], self.field.matmul(rows[:, self.pivots], self.tail))

    def _absorb(self, residue: Array) -> None:
        if not residue.any():
            return
        reduced, pivots = self.field.rref(residue)
        fresh = np.delete(reduced, pivots, axis=1)
        cleared = np.delete(self.tail, pivots, axis=1)
        if cleared.size:
            cleared = self.field.subtract(cleared, self.field.matmul(self.tail[:, pivots], fresh))
        self.tail = np.vstack([cleared, fresh])
        self.pivots = np.concatenate([self.pivots, self.free[pivots]])
        self.free = np.delete(self.free, pivots)
