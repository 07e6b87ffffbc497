"""A matrix's invariant factors, packed into a few 64-bit words. An array of records has one in each column.

The factors stand largest first, each constant first and without its leading 1, which makes n coefficients. Bit i of
the first word is set where coefficient i is the last of its factor. The coefficients follow in fields of one width,
none of which straddles two words. With the width 0, a record holds only the degrees.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from commutant.core.fields import Array
from commutant.core.matrix.stacks.factors import StackedFactors


@dataclass(frozen=True)
class RecordLayout:
    """Records for n×n matrices, with `width` bits for a coefficient."""

    n: int
    width: int

    @cached_property
    def places(self) -> list[tuple[int, int]]:
        """The word and the shift of each coefficient that is held."""
        places = []
        word = 0
        shift = self.n
        for _ in range(self.n if self.width else 0):
            if shift + self.width > 64:
                word = word + 1
                shift = 0
            places.append((word, shift))
            shift += self.width
        return places

    @property
    def words(self) -> int:
        """The length of a record."""
        return self.places[-1][0] + 1 if self.width else 1

    @property
    def cyclic(self) -> int:
        """The `ends` of a matrix with one invariant factor."""
        return 1 << self.n - 1

    def ends(self, records: Array) -> Array:
        """Return the bits that mark the factors' ends."""
        return np.asarray(records[0] & np.uint64(2**self.n - 1))

    def coefficients(self, records: Array) -> Array:
        """Return a row for each of the n coefficients."""
        rows = np.zeros((self.n, records.shape[1]), np.uint64)
        for row, (word, shift) in zip(rows, self.places, strict=False):
            np.right_shift(records[word], np.uint64(shift), out=row)
        rows &= np.uint64(2**self.width - 1)
        return rows.view(np.int64)

    def pack(self, ends: Array | int, coefficients: Array) -> Array:
        """Undo `ends` and `coefficients`."""
        records = np.zeros((self.words, coefficients.shape[1]), np.uint64)
        records[0] = ends
        for row, (word, shift) in zip(coefficients, self.places, strict=False):
            records[word] |= row.astype(np.uint64) << np.uint64(shift)
        return records


def degrees_of(ends: int) -> list[int]:
    """Return the degrees that the bits of a record mark, largest first.

    >>> degrees_of(0b110100)
    [3, 2, 1]
    """
    return [len(zeros) + 1 for zeros in f"{ends:b}"[::-1].split("1")[:-1]]


def stacked(ends: Array, coefficients: Array) -> StackedFactors:
    """Return the factors that unpacked records hold, now smallest first."""
    patterns, which = np.unique(ends, return_inverse=True)
    n = len(coefficients)
    marks = (patterns[:, None] >> np.arange(n, dtype=np.uint64) & np.uint64(1)).astype(bool)
    # Sort by the number of ends at or after each coefficient.
    orders = np.argsort(marks[:, ::-1].cumsum(axis=1)[:, ::-1], axis=1, kind="stable")
    marks = np.take_along_axis(marks, orders, axis=1)
    return StackedFactors(np.take_along_axis(coefficients.T, orders[which], axis=1), marks[which])
