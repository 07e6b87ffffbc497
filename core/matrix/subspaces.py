"""A linear space W of matrices, and the solutions X in W of AX = t·XA, by plain elimination.

They are the kernel of X → AX − t·XA on W, which in general does not follow from A's invariant factors.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from commutant.core.checks import Check
from commutant.core.fields import Array, Element, Field
from commutant.core.fields.linear import left_products, right_products
from commutant.core.fields.row_space import RowSpace


class Subspace:
    """The span of some rows of n² entries. Its `basis` is such rows too, in reduced echelon form."""

    def __init__(self, field: Field, n: int, rows: Array) -> None:
        self.field = field
        self.n = n
        self.span = RowSpace.spanned(field, rows)
        self.basis = self.span.basis
        self.dimension = self.span.dimension

    @property
    def is_whole_space(self) -> bool:
        return self.dimension == self.n**2

    def contains(self, matrices: Array) -> bool:
        """Say whether all of some matrices lie in W."""
        return self.span.contains(matrices.reshape(-1, self.n**2))

    def combinations(self, coordinates: Array) -> Array:
        """Return the matrices with these rows of coordinates, as rows of n² entries."""
        if not coordinates.size:
            return self.field.zeros(len(coordinates), self.n**2)
        return self.field.matmul(coordinates, self.basis)

    @cached_property
    def is_nilpotent_algebra(self) -> bool:
        """Whether W is closed under products and every product of n of its matrices is 0, so that 1 + W is a group."""
        field = self.field
        stack = self.basis.reshape(-1, self.n, self.n)
        # After k steps, these rows span the rows of all products of k matrices.
        rows = field.identity(self.n)
        for _ in range(self.n):
            if len(rows) and len(stack):
                rows = field.rref(left_products(field, rows, stack).reshape(-1, self.n))[0]
        vanish = not len(rows) or not len(stack)
        return vanish and all(self.contains(left_products(field, x, stack)) for x in stack)


@dataclass(frozen=True)
class Commutation:
    """The equation AX = t·XA for X in a `space`, where t is the `factor`. For t = 1 it gives the centralizer there.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> upper = Subspace(field, 2, field.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]]))
    >>> Commutation(upper).solutions(field.array([[0, 0], [1, 0]])).tolist()
    [[[1, 0], [0, 1]]]
    """

    space: Subspace
    factor: Element = 1

    def images(self, matrix: Array, rows: Array | None = None) -> Array:
        """Return AX − t·XA for each X of some rows of n² entries, or else of the space's basis."""
        field = self.space.field
        rows = self.space.basis if rows is None else rows
        if not len(rows):
            return rows
        stack = rows.reshape(-1, *matrix.shape)
        scaled = matrix if self.factor == 1 else field.multiply(matrix, field.array([self.factor]))
        differences = field.subtract(left_products(field, matrix, stack), right_products(field, stack, scaled))
        return differences.reshape(rows.shape)

    def nullity(self, matrix: Array) -> int:
        """Return the dimension of the solutions, from a rank alone."""
        return self.space.dimension - self._rank(self.images(matrix))

    def solutions(self, matrix: Array) -> Array:
        """Return a basis of the solutions, as a stack."""
        space = self.space
        equations = RowSpace.spanned(space.field, self.images(matrix).T)
        coordinates = equations.solutions(space.field.identity(len(equations.free)))
        return space.combinations(coordinates).reshape(-1, space.n, space.n)

    def check_solutions(self, matrix: Array, basis: Array) -> list[Check]:
        """Prove that a stack is a basis of the solutions."""
        rows = basis.reshape(-1, self.space.n**2)
        solve = not np.count_nonzero(self.images(matrix, rows) != 0)
        right = "X·A" if self.factor == 1 else f"{self.factor}·X·A"
        is_complete = self.nullity(matrix) == len(rows)
        return [
            Check("subspace", self.space.contains(rows), "every basis matrix lies in W", not self.space.is_whole_space),
            Check("commutation", solve, f"A·X = {right} for every basis matrix X"),
            Check("independence", self._rank(rows) == len(rows), "the basis matrices are linearly independent"),
            Check("nullity", is_complete, f"the basis is as large as the nullity of X → A·X − {right} on W"),
        ]

    def _rank(self, rows: Array) -> int:
        return self.space.field.rank(rows) if len(rows) else 0
