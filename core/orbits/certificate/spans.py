"""Spans of matrices, and the values of linear functions at the images of matrices under many maps A → g·A·h."""

from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.orbits.certificate.ledger import shape_digest
from commutant.core.orbits.certificate.products import product

# So many entries are made at a time, which keeps them in the cache.
_ENTRIES_AT_ONCE = 2**16


class Span:
    """The span of some rows, as linear functions of a matrix: X·`equations` is 0 exactly for the X in the span.

    If the rows are independent, X·`coordinates` then gives X's coefficients in them. The equations and the `name`
    depend on the span alone.
    """

    def __init__(self, field: Field, rows: Array) -> None:
        count, self._width = rows.shape
        self._field = field
        # The right half records the row operations.
        reduced, pivots = field.rref(np.hstack([rows, field.identity(count)])) if count else (rows, [])
        self._pivots = [pivot for pivot in pivots if pivot < self._width]
        self._others = np.delete(np.arange(self._width), self._pivots)
        self.dimension = len(self._pivots)
        self._tail = reduced[: self.dimension, self._others]
        self._operations = reduced[: self.dimension, self._width :].copy()
        self.name = shape_digest(reduced[: self.dimension, : self._width])

    @property
    def equations(self) -> Array:
        equations = self._field.identity(self._width)[:, self._others]
        equations[self._pivots] = self._field.negative(self._tail)
        return equations

    @property
    def coordinates(self) -> Array:
        coordinates = self._field.zeros(self._width, self._operations.shape[1])
        coordinates[self._pivots] = self._operations
        return coordinates

    def values(self, rows: Array) -> Array:
        """Return rows·`equations`."""
        field = self._field
        if not rows[:, self._pivots].any() or not self._tail.any():
            return rows[:, self._others]
        rows = field.array(rows)
        return field.subtract(rows[:, self._others], field.matmul(rows[:, self._pivots], self._tail))


@dataclass(frozen=True, eq=False)
class Maps:
    """The maps A → left[k]·A·right[k], with Aᵀ in place of A where they `transpose`."""

    field: Field
    left: Array
    right: Array
    transpose: Array

    def __getitem__(self, which: Array) -> "Maps":
        return Maps(self.field, self.left[which], self.right[which], self.transpose[which])

    def images(self, rows: Array) -> Array:
        """Return the image of row k under map k."""
        matrices = rows.reshape(self.left.shape)
        sources = np.where(self.transpose[:, None, None], matrices.swapaxes(1, 2), matrices)
        images = product(self.field, product(self.field, self.left, sources), self.right)
        return images.astype(np.int64).reshape(rows.shape)

    def vanish(self, rows: Array, functions: Array) -> bool:
        """Say whether some linear functions are 0 at the images of some rows, under every map.

        Often the zeros of the matrices show that every image is 0 at all positions that the functions read.
        """
        n = self.left.shape[-1]
        occupied = rows.any(axis=0).reshape(n, n).astype(np.float32)
        reached = (self.left != 0).astype(np.float32) @ occupied @ (self.right != 0).astype(np.float32)
        is_unsure = reached.reshape(-1, n * n)[:, functions.any(axis=1)].any(axis=1)
        return not self[is_unsure | self.transpose].values(rows, functions).any()

    def values(self, rows: Array, functions: Array) -> Array:
        """Return the values of some linear functions at the image of each row under each map.

        Entry (a, b) of A adds left[i, a]·right[b, j] times itself to entry (i, j) of the image.
        """
        field = self.field
        n = self.left.shape[-1]
        values = np.zeros((len(self.left), len(rows), functions.shape[1]), np.float32)
        (occupied,) = np.nonzero(rows.any(axis=0))
        (read,) = np.nonzero(functions.any(axis=1))
        if not values.size or not len(occupied) or not len(read):
            return values
        i, j = np.divmod(read, n)
        step = _ENTRIES_AT_ONCE // (len(occupied) * len(read)) + 1
        for transposes in (False, True):
            a, b = np.divmod(occupied[:, None], n)[:: -1 if transposes else 1]
            (maps,) = np.nonzero(self.transpose == transposes)
            for some in (maps[at : at + step] for at in range(0, len(maps), step)):
                left = self.left[some].reshape(len(some), -1).take(i * n + a, axis=1)
                right = self.right[some].reshape(len(some), -1).take(b * n + j, axis=1)
                entries = product(field, rows[:, occupied], product(field, left, right, np.multiply))
                found = product(field, entries.reshape(-1, len(read)), functions[read])
                values[some] = found.reshape(len(some), len(rows), -1)
        return values
