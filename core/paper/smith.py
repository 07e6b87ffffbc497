"""The Smith form xI − A = γ₁·D·γ₂ (the paper's Proposition 4.2), by Euclid's algorithm on rows and columns."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf

from commutant.core.fields import Array, Element, Field, Polynomial
from commutant.core.values import Coefficients

PolynomialMatrix = list[list[Polynomial]]


@dataclass(frozen=True)
class SmithForm:
    """xI − A = left · diag(diagonal) · right, where `left` is the paper's γ₁ and `right` its γ₂.

    Both transforms have constant non-zero determinant. The diagonal is monic, and each entry divides the next.
    """

    left: PolynomialMatrix
    diagonal: list[Polynomial]
    right: PolynomialMatrix


def characteristic_matrix(field: Field, matrix: Array) -> PolynomialMatrix:
    """Return xI − A."""
    return [
        [_shared_polynomial(field, entry, int(i == j)) for j, entry in enumerate(row)]
        for i, row in enumerate(field.negative(matrix).tolist())
    ]


def smith_form(field: Field, matrix: Array) -> SmithForm:
    """Return the Smith form of xI − A with both transforms."""
    elimination = _Elimination(field, characteristic_matrix(field, matrix), left=True, right=True)
    left = [list(row) for row in zip(*elimination.left_columns, strict=True)]
    return SmithForm(left, elimination.diagonal, elimination.right_rows)


def generators(field: Field, matrix: Array) -> list[tuple[Polynomial, list[Polynomial]]]:
    """Return each invariant factor fᵢ with its column yᵢ of γ₁, without the cost of γ₂."""
    return presented_generators(field, characteristic_matrix(field, matrix))


def presented_generators(field: Field, relations: PolynomialMatrix) -> list[tuple[Polynomial, list[Polynomial]]]:
    """Return the same for any square matrix of full rank in the place of xI − A. The matrix is used up."""
    elimination = _Elimination(field, relations, left=True, right=False)
    return [(f, y) for f, y in zip(elimination.diagonal, elimination.left_columns, strict=True) if f.degree() > 0]


def invariant_factors(field: Field, matrix: Array) -> tuple[Coefficients, ...]:
    """Return the entries of positive degree in the Smith form of xI − A, without the cost of the transforms.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> invariant_factors(field, field.array([[0, 1, 3], [3, 2, 4], [0, 0, 4]]))
    ((1, 1), (2, 3, 1))
    """
    diagonal = _Elimination(field, characteristic_matrix(field, matrix), left=False, right=False).diagonal
    return tuple(field.coefficients(f) for f in diagonal if f.degree() > 0)


@lru_cache(maxsize=4096)
def _shared_polynomial(field: Field, constant: Element, linear: int) -> Polynomial:
    return field.polynomial((constant, linear))


def _plus_multiple(row: list[Polynomial], factor: Polynomial, other: list[Polynomial]) -> list[Polynomial]:
    return [a + factor * b if b else a for a, b in zip(row, other, strict=True)]


def _minus_multiple(row: list[Polynomial], factor: Polynomial, other: list[Polynomial]) -> list[Polynomial]:
    return [a - factor * b if b else a for a, b in zip(row, other, strict=True)]


class _Elimination:
    """Diagonalises M, which starts as xI − A, and keeps xI − A = γ₁·M·γ₂ true at every step.

    So a row operation on M is undone on the columns of γ₁, and a column operation on the rows of γ₂. A transform that
    is not asked for is not kept. `m` holds only the rows and columns from the t-th on, so the pivot is m[0][0].
    """

    def __init__(self, field: Field, matrix: PolynomialMatrix, *, left: bool, right: bool) -> None:
        n = len(matrix)
        self.m = matrix
        self.zero = _shared_polynomial(field, 0, 0)
        self.one = _shared_polynomial(field, 1, 0)
        self.left_columns = self._identity(n) if left else []
        self.right_rows = self._identity(n) if right else []
        self.diagonal = [self._settle(t) for t in range(n)]

    def _identity(self, n: int) -> PolynomialMatrix:
        return [[self.zero] * i + [self.one] + [self.zero] * (n - 1 - i) for i in range(n)]

    def _settle(self, t: int) -> Polynomial:
        """Make the pivot monic, alone in its row and column, and a divisor of all that remains. Then remove it."""
        while True:
            self._move_least_entry_to_pivot(t)
            if not (self._clear_column(t) and self._clear_row(t)):
                continue
            offender = self._row_not_divisible()
            if offender is None:
                break
            self.m[0] = _minus_multiple(self.m[0], self.one, self.m[offender])
            self._undo_on_left(t, self.one, t + offender)
            self._clear_row(t)
        pivot = self.m[0][0]
        self.m = [row[1:] for row in self.m[1:]]
        unit = pivot.leading_coefficient()
        if unit == 1:
            return pivot
        if self.left_columns:
            self.left_columns[t] = [entry * unit if entry else entry for entry in self.left_columns[t]]
        return pivot * (1 / unit)

    def _least_entry(self) -> tuple[int, int]:
        least = inf
        place = (0, 0)
        for i, row in enumerate(self.m):
            for j, entry in enumerate(row):
                length = len(entry)
                if 0 < length < least:
                    if length == 1:
                        return i, j
                    least = length
                    place = (i, j)
        return place

    def _move_least_entry_to_pivot(self, t: int) -> None:
        i, j = self._least_entry()
        m = self.m
        left = self.left_columns
        right = self.right_rows
        m[0], m[i] = m[i], m[0]
        for row in m:
            row[0], row[j] = row[j], row[0]
        if left:
            left[t], left[t + i] = left[t + i], left[t]
        if right:
            right[t], right[t + j] = right[t + j], right[t]

    def _undo_on_left(self, i: int, factor: Polynomial, j: int) -> None:
        """Make up for having taken `factor` times row j from row i."""
        if left := self.left_columns:
            left[j] = _plus_multiple(left[j], factor, left[i])

    def _clear_column(self, t: int) -> bool:
        """Reduce the entries below the pivot, and say whether none is left."""
        pivot, *rest = self.m[0]
        cleared = True
        for i, row in enumerate(self.m):
            if i and row[0]:
                quotient, row[0] = divmod(row[0], pivot)
                row[1:] = _minus_multiple(row[1:], quotient, rest)
                self._undo_on_left(t + i, quotient, t)
                cleared = cleared and not row[0]
        return cleared

    def _clear_row(self, t: int) -> bool:
        """Reduce the entries right of the pivot, which is alone in its column, and say whether none is left."""
        row = self.m[0]
        right = self.right_rows
        if row[0].degree() == 0 and not right:
            return True  # A unit divides them all, and the row is about to be removed.
        for j in range(1, len(row)):
            if row[j]:
                quotient, row[j] = divmod(row[j], row[0])
                if right:
                    right[t] = _plus_multiple(right[t], quotient, right[t + j])
        return not any(row[1:])

    def _row_not_divisible(self) -> int | None:
        pivot = self.m[0][0]
        if pivot.degree() == 0:
            return None
        return next((i for i, row in enumerate(self.m) if i and any(entry % pivot for entry in row if entry)), None)
