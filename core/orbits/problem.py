"""What is to be planned, and the coordinates in which it is."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import left_products, right_products
from commutant.core.fields.row_space import RowSpace
from commutant.core.fields.small_matrices import is_small


@dataclass(frozen=True, eq=False)
class AffineSpace:
    """The matrices origin + Σ tⱼ·directions[j], as rows of n² entries, with each tⱼ in `values` or in the whole field.

    Over the whole field the directions are a reduced echelon basis, and the origin is zero at their pivots.
    """

    field: Field
    origin: Array
    directions: Array
    values: Array | None

    @classmethod
    def spanned(cls, field: Field, origin: Array, rows: Array) -> "AffineSpace":
        """Return origin + the span of the rows."""
        span = RowSpace.spanned(field, rows)
        return cls(field, span.reduced(origin[None])[0], span.basis, None)

    @cached_property
    def pivots(self) -> list[int]:
        """The first non-zero entry of each direction."""
        return list((self.directions != 0).argmax(axis=1).tolist())

    @cached_property
    def terms(self) -> tuple[Array, Array]:
        """The rows and columns of the directions' non-zero entries, row by row."""
        rows, positions = np.nonzero(self.directions != 0)
        return rows, positions

    @cached_property
    def centred(self) -> "AffineSpace":
        """The same matrices with the values shifted to have mean 0, so that t → 1 − t on {0, 1} becomes t → −t."""
        field = self.field
        values = self.values
        if values is None or not (count := len(values) % (field.characteristic or len(values) + 1)):
            return self
        mean = field.matmul(values[None], field.array([[field.reciprocal(field.element(count))]] * len(values)))
        shift = field.matmul(mean.repeat(len(self.directions), axis=1), self.directions)[0]
        return AffineSpace(field, field.add(self.origin, shift), self.directions, field.subtract(values, mean[0]))

    @cached_property
    def span(self) -> RowSpace:
        """The span of the directions."""
        return RowSpace.spanned(self.field, self.directions)


@dataclass(frozen=True, eq=False)
class Problem:
    """A family to be planned. Every move must also keep the span of `within`, which is rows of n² entries.

    Variant 1 is planned along another chain, with other generators and representatives, for a second opinion.
    `matrix_seconds` is the time to classify one matrix, which decides how far splitting pays.
    If it `allows_scaling`, what is counted is the same for A and a·A with a ≠ 0. If it `allows_shifts`, that is the
    same for A and A + Z, where Z commutes with all of `within`, or else is a scalar matrix.
    """

    family: AffineFamily
    within: Array | None = None
    variant: int = 0
    matrix_seconds: float = 1e-8
    allows_scaling: bool = False
    allows_shifts: bool = False

    @cached_property
    def space(self) -> AffineSpace:
        """The family, less any parameters that only repeat its matrices."""
        family = self.family
        origin = family.constant.ravel()
        directions = family.directions(range(family.parameters))
        if family.values is None:
            return AffineSpace.spanned(family.field, origin, directions)
        return AffineSpace(family.field, origin, directions[np.any(directions != 0, axis=1)], family.values)

    @cached_property
    def subspace(self) -> AffineSpace | None:
        """The span of `within`."""
        field = self.family.field
        n = self.family.n
        return None if self.within is None else AffineSpace.spanned(field, field.zeros(n * n), field.array(self.within))

    @cached_property
    def frame(self) -> Array | None:
        """If the family is an algebra with 1, a basis of the column vectors in which its units show their flag."""
        return self.family.algebra_frame

    @property
    def is_scaled(self) -> bool:
        """Whether A → a·A is a move that does something."""
        is_linear = self.family.values is None and not np.any(self.space.origin != 0)
        return self.allows_scaling and is_linear and self.family.radix > 2

    @cached_property
    def shifts(self) -> Array:
        """A basis of the Z for which A → A + Z is a move, as rows of n² entries."""
        field = self.family.field
        n = self.family.n
        if not self.allows_shifts or self.family.values is not None or not is_small(field):
            return field.zeros(0, n * n)
        if self.subspace is None:
            identity = field.identity(n).reshape(1, n * n)
            return identity if self.space.span.contains(identity) else identity[:0]
        rows = self.space.directions
        for matrix in self.subspace.directions.reshape(-1, n, n):
            if not len(rows):
                break
            stack = rows.reshape(-1, n, n)
            commutators = field.subtract(left_products(field, matrix, stack), right_products(field, stack, matrix))
            equations = RowSpace.spanned(field, commutators.reshape(rows.shape).T)
            solutions = equations.solutions(field.identity(len(equations.free)))
            rows = field.matmul(solutions, rows) if len(solutions) else rows[:0]
        return rows

    @property
    def repeats(self) -> int:
        """The number of the family's assignments that each one of `space` stands for."""
        return int(self.family.radix ** (self.family.parameters - len(self.space.directions)))
