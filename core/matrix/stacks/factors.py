"""The invariant factors of many n×n matrices, as two arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.fields.texts import lines, marks

# The invariant factors of matrices with the same degrees, smallest first: monic polynomials on lanes.
Chain = Sequence[Array]


@dataclass(frozen=True, eq=False)
class StackedFactors:
    """Row i lists the factors of matrix i, smallest first, each constant first and without its leading 1.

    That is n `coefficients`, and `ends` is true at the last one of each factor. Coefficients are integers of any NumPy
    type where they fit one, over Q too, and otherwise the field's own objects.
    """

    coefficients: Array
    ends: Array

    @classmethod
    def of(cls, chain: Chain) -> "StackedFactors":
        """Return the factors that a chain holds."""
        coefficients = np.concatenate([f[:-1] for f in chain]).T
        ends = np.zeros(coefficients.shape, bool)
        ends[:, np.cumsum(degrees_of(chain)) - 1] = True
        return cls(coefficients, ends)

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, which: slice | Array) -> "StackedFactors":
        return StackedFactors(self.coefficients[which], self.ends[which])

    def keys(self) -> Array:
        """Return the keys under which a tally by class counts the matrices.

        >>> StackedFactors(np.array([[1, 2, 3]]), np.array([[True, False, True]])).keys().tolist()
        [b'1,1|2,3,1']
        """
        return np.array(self.lines("", "|", "").split(), dtype="S")

    def lines(self, opening: str, between: str, closing: str, *, quoted: bool = False) -> bytes:
        """Return a line for each matrix, with these texts around its factors."""
        which = self.ends.astype(np.intp)
        which[:, -1] = 2
        after = marks(",", ",1" + between, ",1" + closing).take(which, axis=0)
        return lines(self.coefficients, after, opening=opening, quoted=quoted)

    def chains(self, ring: LaneArithmetic) -> Iterator[tuple[Array, Chain]]:
        """Yield rows that have the same degrees, no more than fit the cache, with their factors on lanes."""
        for group in alike(np.packbits(self.ends, axis=1).T):
            for part in ring.slices(len(group), self.ends.shape[1] ** 2):
                low = ring.lanes(self.coefficients[group[part]])
                yield group[part], [monic(low[start:stop]) for start, stop in spans(self.ends[group[0]])]


def monic(low: Array) -> Array:
    """Return the polynomials with these coefficients below a leading 1."""
    return np.concatenate([low, np.ones_like(low[:1])])


def degrees_of(chain: Chain) -> list[int]:
    """Return the degrees of a chain's factors."""
    return [len(f) - 1 for f in chain]


def spans(ends: Array) -> list[tuple[int, int]]:
    """Return where each block starts and stops, given one row of `ends`."""
    return list(pairwise([0, *(np.flatnonzero(ends) + 1).tolist()]))


def alike(labels: Array) -> list[Array]:
    """Return the lanes, in groups that agree in all their labels. Each group is in rising order."""
    order = np.lexsort(labels)
    ordered = labels.take(order, axis=1)
    return np.split(order, np.flatnonzero((ordered[:, 1:] != ordered[:, :-1]).any(axis=0)) + 1) if len(order) else []
