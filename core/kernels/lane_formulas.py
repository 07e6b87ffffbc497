"""Emits formulas in the entries of a small matrix in each vector lane. None has a pivot or a branch.

Write A with its leading block as M, its last column as (c, d) and its last row as (r, d). The last unit vector is
cyclic exactly when c, M·c, …, Mⁿ⁻²·c are independent, which is one determinant. Berkowitz's recurrence gives χ from
the same products, and LLVM computes those only once. χ is affine in the last row.

If those vectors span a hyperplane, its normal u has u·M = λ·u. The first n − 1 rows of x − A are then independent
except at x = λ, where their kernel is a plane. Their cofactors vanish there. The derivative z of those lies in the
plane, and the last row takes it to χ′(λ). So does (y, 0), if M·y = λ·y, and the last row takes it to −r·y. Hence A is
cyclic unless χ′(λ) = r·y = 0. If λ is a simple eigenvalue of M, the two vectors span the plane, and where both values
are 0, the invariant factors are χ/(x − λ) and x − λ.

A late sum holds a reduced element and at most n products, which `Shape.bound` allows for.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations
from typing import NamedTuple, TypeAlias

from commutant.core.kernels.builder.arithmetic import FieldEmitter, Number
from commutant.core.kernels.builder.ir import Routine, Type, Value
from commutant.core.kernels.shape import Shape

Matrix: TypeAlias = Sequence[Sequence[Number]]


class Eigenpair(NamedTuple):
    """λ and y, in the lanes where the normal is `found` not to be zero. Unless λ is `simple`, y may be zero."""

    found: Value
    simple: Value
    value: Number
    vector: list[Number]


class LaneFormulas(FieldEmitter):
    """The formulas for vectors of one type."""

    def __init__(self, code: Routine, shape: Shape, kind: Type) -> None:
        super().__init__(code, shape)
        self.kind = kind
        self.zero = self.constant(kind, 0)
        self.one = self.constant(kind, 1)

    def dot(self, row: Iterable[Number], column: Iterable[Number], start: Number | None = None) -> Number:
        """Return `start` + Σ row[i]·column[i], as far as both reach."""
        late = start or self.zero
        for c, b in zip(row, column, strict=False):
            late = self.add_product(late, self.multiplier(c), b)
        return self.reduced(late)

    def last_is_cyclic(self, a: Matrix) -> Value:
        """Return the flag that the last unit vector is cyclic."""
        return ~self.is_zero(self.dot(self._normal(a), self._krylov(a, len(a) - 1)[-1]))

    def characteristic(self, a: Matrix) -> list[Number]:
        """Return χ without its leading 1, constant first, growing it along the leading blocks of A."""
        falling: list[Number] = []
        for k in range(len(a)):
            # Each border multiplies χ by x − d − r·c/x − r·M·c/x² − …
            series = [a[k][k], *(self.dot(a[k], column) for column in self._krylov(a, k))]
            falling = self._less_product([*falling, self.zero], series, falling)
        return falling[::-1]

    def affine_terms(self, a: Matrix) -> list[list[Number]]:
        """Return for each coefficient of χ its slope along each entry of the last row, and then its value at A."""
        k = len(a) - 1
        falling = self.characteristic(a[:k])[::-1]
        columns = self._krylov(a, k)
        series = [[self.zero, *(column[j] for column in columns)] for j in range(k)] + [[self.one] + [self.zero] * k]
        slopes = [self._less_product([self.zero] * (k + 1), each, falling) for each in series]
        terms = zip(*slopes, [*falling, self.zero], strict=True)
        return [[*along, self.dot(along, a[k], at_zero)] for *along, at_zero in terms][::-1]

    def eigenpair(self, a: Matrix) -> Eigenpair:
        """Return λ, and y = m(M)·e, where m·(x − λ) is M's polynomial and e is a unit vector with u·e ≠ 0."""
        u = self._normal(a)
        m = a[:-1]
        found = self.code.value(self.kind.widened(1), 0)
        unit = []
        for entry in u:
            unit.append(~found & ~self.is_zero(entry))
            found |= unit[-1]

        def picked(row: Sequence[Number]) -> Number:
            return reduce(lambda old, j: self.choose(unit[j], row[j], old), range(1, len(unit)), row[0])

        y = [self.choose(flag, self.one, self.zero) for flag in unit]
        image = list(map(picked, m))
        value = self.multiply(self.reciprocal(picked(u)), self.dot(u, image))
        # Horner's rule gives each coefficient of m in turn, and with it m(λ) and y.
        term = at_value = self.one
        for step, coefficient in enumerate(self.characteristic(m)[:0:-1]):
            term = self.dot([value], [term], coefficient)
            at_value = self.dot([value], [at_value], term)
            own = [self.choose(flag, term, self.zero) for flag in unit]
            y = [self.dot(y, m[i], x) if step else self.add(image[i], x) for i, x in enumerate(own)]
        return Eigenpair(found, ~self.is_zero(at_value), value, y)

    def derivatives(self, x: Number, n: int) -> list[Number]:
        """Return the derivatives of x, x², …, xⁿ."""
        powers = [x]
        while len(powers) < n - 1:
            powers.append(self.multiply(x, powers[-1]))
        return [self.one, *(self.multiply(self.constant(self.kind, i % self.p), y) for i, y in enumerate(powers, 2))]

    def _normal(self, a: Matrix) -> list[Number]:
        """Return the cofactors of Mⁿ⁻²·c, up to a common sign, by Laplace's expansion with every minor taken once."""
        size = len(a) - 1
        columns = self._krylov(a, size)[:-1]
        minors: dict[tuple[int, ...], Number] = (
            {(i,): x for i, x in enumerate(columns[0])} if columns else {(): self.one}
        )
        for order, column in enumerate(columns[1:], 2):
            signed = column, list(map(self.negative, column))
            minors = {
                rows: self.dot(
                    (signed[at % 2][i] for at, i in enumerate(rows)),
                    (minors[rows[:at] + rows[at + 1 :]] for at in range(order)),
                )
                for rows in combinations(range(size), order)
            }
        return [self.negative(minor) if i % 2 else minor for i, minor in enumerate(reversed(minors.values()))]

    def _less_product(self, start: Sequence[Number], series: Sequence[Number], low: Sequence[Number]) -> list[Number]:
        """Return `start` minus the leading terms of a series times a monic polynomial, given by its `low` terms."""
        series = list(map(self.negative, series))
        return [self.dot(series[:d][::-1], low, self.add(x, series[d])) for d, x in enumerate(start)]

    def _krylov(self, a: Matrix, k: int) -> list[list[Number]]:
        """Return c, M·c, …, Mᵏ⁻¹·c, for the leading k×k block M and the column c beside it."""
        columns = [[row[k] for row in a[:k]]]
        while len(columns) < k:
            columns.append([self.dot(columns[-1], row) for row in a[:k]])
        return columns[:k]
