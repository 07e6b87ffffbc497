"""The intertwiners over a finite field, cut out of the space that `spinning` gives.

The conditions U·Lᵢ = Rᵢ·U are never written out. Matrices of the space are tested, and each failure brings in a
batch of equations Σᵢ a·(U·Lᵢ − Rᵢ·U)·bᵢ = 0, for rows a and columns bᵢ. Every intertwiner satisfies them, so none is
lost. One of them is the entry that failed, so the dimension falls each time. The rest are random, so it falls fast.
"""

import random
from collections.abc import Iterator
from functools import reduce
from itertools import accumulate, pairwise

import numpy as np

from commutant.core.errors import CheckError, CommutantError
from commutant.core.fields import Array
from commutant.core.fields.linear import right_products
from commutant.core.fields.row_space import RowSpace
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.spinning import spin
from commutant.core.tuples.stacks import WORKING_ENTRIES, MatrixSpace, batches, sandwich, weight

# The most entries that the solved equations may take. Working on them takes about five times as much again.
EQUATION_LIMIT = 2**27


class Enclosure:
    """A space that holds all intertwiners, and shrinks whenever one of its matrices turns out not to be one."""

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        self.field = pair.field
        self._source = random.Random(0)
        branches = spin(pair, self._source)
        basis = np.vstack([branch.vectors for branch in branches]).T
        coordinates = self.field.inverse(basis) if basis.shape[0] == basis.shape[1] else None
        if coordinates is None:
            raise CheckError("the check 'generation' failed: the seeds do not generate the left side")
        self._coordinates = coordinates
        self._images = [branch.images(pair) for branch in branches]
        self._columns = list(pairwise(accumulate((len(branch.vectors) for branch in branches), initial=0)))
        self._unknowns = sum(map(len, self._images))
        self._equations = RowSpace(self.field, self._unknowns)
        self._cuts = 0

    @property
    def dimension(self) -> int:
        """An upper bound on the dimension of the intertwiners."""
        return len(self._equations.free)

    def sample(self, count: int) -> Array:
        """Return a stack of random intertwiners."""
        while True:
            stack = self._matrices(self.field.random(self._source, count, self.dimension))
            violation = self.pair.violation(stack)
            if violation is None:
                return stack
            self._cut(*violation)

    def space(self) -> MatrixSpace:
        """Shrink until every element of a basis intertwines, and return what is left: the intertwiners."""
        while True:
            if self.dimension > 16:
                self.sample(16)  # This finds most failures for less than a pass over the basis.
            violation = next(filter(None, map(self.pair.violation, self._stacks())), None)
            if violation is None:
                return MatrixSpace(self.dimension, self._stacks)
            self._cut(*violation)

    def _stacks(self) -> Iterator[Array]:
        for run in batches(self.field, self.dimension, self.pair.entries):
            values = self.field.zeros(run.stop - run.start, self.dimension)
            np.fill_diagonal(values[:, run], 1)
            yield self._matrices(values)

    def _pieces(self, wanted: Array) -> Iterator[tuple[Array, slice, Array]]:
        """Yield some of the wanted unknowns at a time, with the columns that they affect and their stack."""
        first = 0
        for images, columns in zip(self._images, self._columns, strict=True):
            own = np.flatnonzero(wanted[first : first + len(images)])
            for run in batches(self.field, len(own), images.shape[1] * images.shape[2]):
                yield first + own[run], slice(*columns), self.field.array(images[own[run]])
            first += len(images)

    def _matrices(self, values: Array) -> Array:
        """Return the stack of the matrices whose free unknowns have these values."""
        field = self.field
        unknowns = self._equations.solutions(values)
        spun = field.zeros(len(values), *self.pair.shape)
        for indices, columns, stack in self._pieces(np.asarray(unknowns.any(axis=0))):
            part = field.matmul(unknowns[:, indices], stack.reshape(len(stack), -1))
            spun[:, :, columns] = field.add(spun[:, :, columns], part.reshape(len(values), *stack.shape[1:]))
        return right_products(field, spun, self._coordinates)

    def _cut(self, index: int, row: int, column: int) -> None:
        field = self.field
        before = self.dimension
        height, width = self._batch_shape()
        a = field.random(self._source, height, self.pair.shape[0])
        b = field.random(self._source, len(self.pair.left), self.pair.shape[1], width)
        a[0], b[:, :, 0] = 0, 0
        a[0, row] = b[index, column, 0] = 1
        terms = [(field.matmul(a, r), bi) for r, bi in zip(self.pair.right, b, strict=True)]
        terms.append((field.negative(a), field.matmul(np.hstack(self.pair.left), np.vstack(list(b)))))
        terms = [(outer, field.matmul(self._coordinates, inner)) for outer, inner in terms]
        equations = field.zeros(self._unknowns, height * width)
        for indices, columns, stack in self._pieces(np.ones(self._unknowns, dtype=bool)):
            total = reduce(field.add, (sandwich(field, outer, stack, inner[columns]) for outer, inner in terms))
            equations[indices] = total.reshape(len(stack), -1)
        self._equations.add(equations.T)
        self._cuts += 1
        if self.dimension == before:
            raise CheckError("the check 'progress' failed: an equation that a matrix breaks did not exclude it")
        if self._equations.tail.size * weight(field) > EQUATION_LIMIT:
            raise CommutantError(
                f"these tuples leave {self._unknowns:,} unknowns, too many to solve for in memory; "
                "if they are direct sums, give the summands separately"
            )

    def _batch_shape(self) -> tuple[int, int]:
        """Return how many rows a and columns b to take. Failures may fill few of either, so the shapes alternate."""
        n, m = self.pair.shape
        room = 4 * WORKING_ENTRIES // (self._unknowns * weight(self.field))
        count = min(max(n, m) << self._cuts, 2 * self.dimension, room)
        return (n, count // n + 2) if self._cuts % 2 == 0 else (count // m + 2, m)
