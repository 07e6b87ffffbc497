"""The centralizer of a matrix inside a linear space W: {X ∈ W : AX = XA}, by plain elimination.

It is the kernel of X → AX − XA on W, and does not follow from A's invariant factors.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from commutant.core.checks import Check
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import equal, left_products, right_products


@dataclass(frozen=True, eq=False)
class Subspace:
    """A linear space of n×n matrices. Its `basis` is rows of n² entries, in reduced echelon form.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> upper = Subspace.spanned(field, 2, field.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]]))
    >>> upper.centralizer(field.array([[0, 0], [1, 0]])).tolist()
    [[[1, 0], [0, 1]]]
    """

    field: Field
    n: int
    basis: Array
    pivots: list[int]

    @classmethod
    def spanned(cls, field: Field, n: int, rows: Array) -> "Subspace":
        """Return the span of some rows of n² entries."""
        return cls(field, n, *(field.rref(rows) if len(rows) else (rows, [])))

    @property
    def dimension(self) -> int:
        """dim W."""
        return len(self.basis)

    def contains(self, matrices: Array) -> bool:
        """Say whether all of some matrices lie in W."""
        rows = matrices.reshape(-1, self.n**2)
        return equal(rows, self._combinations(rows[:, self.pivots]))

    def commutators(self, matrix: Array) -> Array:
        """Return AX − XA for each X of the basis, as rows."""
        return _commutators(self.field, matrix, self.basis)

    def nullity(self, matrix: Array) -> int:
        """Return the dimension of a matrix's centralizer in W."""
        return self.dimension - _rank(self.field, self.commutators(matrix))

    def centralizer(self, matrix: Array) -> Array:
        """Return a basis of a matrix's centralizer in W, as a stack."""
        field = self.field
        equations = self.commutators(matrix).T
        reduced, bound = field.rref(equations) if self.dimension else (equations[:0], [])
        free = np.delete(np.arange(self.dimension), bound)
        coordinates = field.identity(self.dimension)[free]
        coordinates[:, bound] = field.negative(reduced[:, free].T)
        return self._combinations(coordinates).reshape(-1, self.n, self.n)

    def check_centralizer(self, matrix: Array, basis: Array) -> list[Check]:
        """Prove that a stack is a basis of a matrix's centralizer in W."""
        rows = basis.reshape(-1, self.n**2)
        commute = not np.count_nonzero(_commutators(self.field, matrix, rows) != 0)
        return [
            Check("subspace", self.contains(rows), "every basis matrix lies in W"),
            Check("commutation", commute, "A·X = X·A for every basis matrix X"),
            Check("independence", _rank(self.field, rows) == len(rows), "the basis matrices are linearly independent"),
            Check("nullity", self.nullity(matrix) == len(rows), "the basis is as large as the nullity of AX − XA on W"),
        ]

    @cached_property
    def is_nilpotent_algebra(self) -> bool:
        """Whether W is closed under products and every product of n of its matrices is 0, so that 1 + W is a group."""
        field = self.field
        n = self.n
        stack = self.basis.reshape(-1, self.n, self.n)
        # After k steps, these rows span the rows of all products of k matrices.
        rows = field.identity(n)
        for _ in range(n):
            if len(rows) and len(stack):
                rows = field.rref(left_products(field, rows, stack).reshape(-1, n))[0]
        vanish = not len(rows) or not len(stack)
        return vanish and all(self.contains(left_products(field, x, stack)) for x in stack)

    def _combinations(self, coordinates: Array) -> Array:
        if not coordinates.size:
            return self.field.zeros(len(coordinates), self.n**2)
        return self.field.matmul(coordinates, self.basis)


def _commutators(field: Field, matrix: Array, rows: Array) -> Array:
    if not len(rows):
        return rows
    stack = rows.reshape(-1, *matrix.shape)
    return field.subtract(left_products(field, matrix, stack), right_products(field, stack, matrix)).reshape(rows.shape)


def _rank(field: Field, rows: Array) -> int:
    return field.rank(rows) if len(rows) else 0
