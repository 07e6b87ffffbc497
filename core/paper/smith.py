"""The Smith form xI − A = γ₁·D·γ₂ (the paper's Proposition 4.2), by Euclid's algorithm on rows and columns."""

from dataclasses import dataclass

from commutant.core.fields import Array, Field, Polynomial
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
        [field.polynomial((entry, 1) if i == j else (entry,)) for j, entry in enumerate(row)]
        for i, row in enumerate(field.negative(matrix).tolist())
    ]


def smith_form(field: Field, matrix: Array) -> SmithForm:
    """Return the Smith form of xI − A with both transforms."""
    elimination = _Elimination(field, matrix, transforms=True)
    left = [list(row) for row in zip(*elimination.left_columns, strict=True)]
    return SmithForm(left, elimination.diagonal, elimination.right_rows)


def invariant_factors(field: Field, matrix: Array) -> tuple[Coefficients, ...]:
    """Return the entries of positive degree in the Smith form of xI − A, without the cost of the transforms.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> invariant_factors(field, field.array([[0, 1, 3], [3, 2, 4], [0, 0, 4]]))
    ((1, 1), (2, 3, 1))
    """
    diagonal = _Elimination(field, matrix, transforms=False).diagonal
    return tuple(field.coefficients(f) for f in diagonal if f.degree() > 0)


def _plus_multiple(row: list[Polynomial], factor: Polynomial, other: list[Polynomial]) -> list[Polynomial]:
    return [a + factor * b if b else a for a, b in zip(row, other, strict=True)]


class _Elimination:
    """Diagonalises M, which starts as xI − A, and keeps xI − A = γ₁·M·γ₂ true at every step.

    So a row operation on M is undone on the columns of γ₁, and a column operation on the rows of γ₂. Without
    `transforms` those columns and rows are empty, and the same steps cost nothing.
    """

    def __init__(self, field: Field, matrix: Array, *, transforms: bool) -> None:
        self.n = n = len(matrix)
        self.m = characteristic_matrix(field, matrix)
        zero, self.one = field.polynomial(()), field.polynomial((1,))
        width = n if transforms else 0
        self.left_columns = [[self.one if i == j else zero for i in range(width)] for j in range(n)]
        self.right_rows = [list(column) for column in self.left_columns]
        self.diagonal = [self._settle(t) for t in range(n)]

    def _settle(self, t: int) -> Polynomial:
        """Leave at (t, t) a monic entry that is alone in its row and column and divides all that remains."""
        while True:
            self._move_least_entry_to(t)
            if not (self._clear_column(t) and self._clear_row(t)):
                continue
            offender = self._row_not_divisible(t)
            if offender is None:
                break
            self._add_row(t, self.one, offender)
            self._clear_row(t)
        unit = self.m[t][t].leading_coefficient()
        self.left_columns[t] = [entry * unit for entry in self.left_columns[t]]
        return self.m[t][t] * (1 / unit)

    def _move_least_entry_to(self, t: int) -> None:
        m, rest = self.m, range(t, self.n)
        constants = ((0, i, j) for i in rest for j in rest if m[i][j].degree() == 0)
        _, i, j = next(constants, None) or min((m[i][j].degree(), i, j) for i in rest for j in rest if m[i][j])
        m[t], m[i] = m[i], m[t]
        self.left_columns[t], self.left_columns[i] = self.left_columns[i], self.left_columns[t]
        for row in m:
            row[t], row[j] = row[j], row[t]
        self.right_rows[t], self.right_rows[j] = self.right_rows[j], self.right_rows[t]

    def _add_row(self, i: int, factor: Polynomial, j: int) -> None:
        self.m[i] = _plus_multiple(self.m[i], factor, self.m[j])
        self.left_columns[j] = _plus_multiple(self.left_columns[j], -factor, self.left_columns[i])

    def _clear_column(self, t: int) -> bool:
        """Reduce the entries below the pivot, and say whether none is left."""
        below = range(t + 1, self.n)
        for i in below:
            if self.m[i][t]:
                self._add_row(i, -(self.m[i][t] // self.m[t][t]), t)
        return not any(self.m[i][t] for i in below)

    def _clear_row(self, t: int) -> bool:
        """Reduce the entries right of the pivot, which is alone in its column, and say whether none is left."""
        row = self.m[t]
        for j in range(t + 1, self.n):
            if row[j]:
                quotient, row[j] = divmod(row[j], row[t])
                self.right_rows[t] = _plus_multiple(self.right_rows[t], quotient, self.right_rows[j])
        return not any(row[t + 1 :])

    def _row_not_divisible(self, t: int) -> int | None:
        pivot, rest = self.m[t][t], range(t + 1, self.n)
        if pivot.degree() == 0:
            return None
        return next((i for i in rest if any(self.m[i][j] % pivot for j in rest)), None)
