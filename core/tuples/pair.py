"""Two tuples of matrices, and what it means to intertwine them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import left_products, right_products
from commutant.core.matrix.analysis import checked_form
from commutant.core.paper.forms import RationalForm

_Proved = tuple[RationalForm, tuple[Check, ...]]


@dataclass(frozen=True, eq=False)
class Pair:
    """Square matrices L₁ … Lₜ of one size and R₁ … Rₜ of one size. An intertwiner is a U with U·Lᵢ = Rᵢ·U."""

    field: Field
    left: Sequence[Array]
    right: Sequence[Array]

    def __post_init__(self) -> None:
        for name, side in (("left", self.left), ("right", self.right)):
            if not side:
                raise InputError(f"the {name} tuple is empty; give one matrix or a list of matrices")
            for number, matrix in enumerate(side, 1):
                size = len(matrix)
                first = len(side[0])
                if size != first:
                    raise InputError(
                        f"the {name} tuple mixes sizes: matrix 1 is {first}×{first} and matrix {number} is "
                        f"{size}×{size}; the matrices of one side must have the same size"
                    )
        if len(self.left) != len(self.right):
            raise InputError(
                f"the left tuple has length {len(self.left)} and the right tuple has length {len(self.right)}; "
                "give the same number of matrices on both sides"
            )

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of an intertwiner."""
        return len(self.right[0]), len(self.left[0])

    @property
    def entries(self) -> int:
        """The number of entries of an intertwiner."""
        return len(self.right[0]) * len(self.left[0])

    @property
    def couples(self) -> list[tuple[Array, Array]]:
        """Each (Lᵢ, Rᵢ)."""
        return list(zip(self.left, self.right, strict=True))

    def swapped(self) -> "Pair":
        """Return the pair whose intertwiners go from right to left."""
        return Pair(self.field, self.right, self.left)

    def transposed(self) -> "Pair":
        """Return the pair whose intertwiners are the transposes of these."""
        return Pair(self.field, [r.T for r in self.right], [m.T for m in self.left])

    def doubled(self) -> "Pair":
        """Return the pair whose intertwiners are the joint centralizer of the left side."""
        return Pair(self.field, self.left, self.left)

    @cached_property
    def essential(self) -> "Pair":
        """The same conditions, without each (Lᵢ, Rᵢ) that is a combination of (I, I) and those before it."""
        if len(self.left) == 1:
            return self
        identities = (self.field.identity(self.shape[1]), self.field.identity(self.shape[0]))
        flat = np.array([np.concatenate([a.ravel(), b.ravel()]) for a, b in (identities, *self.couples)])
        # The pivot columns keep every dependency between the rows, and are few.
        kept = [i - 1 for i in self.field.rref(flat[:, self.field.rref(flat)[1]].T)[1][1:]] or [0]
        if len(kept) == len(self.left):
            return self
        return Pair(self.field, [self.left[i] for i in kept], [self.right[i] for i in kept])

    def forms(self, index: int) -> tuple[RationalForm, RationalForm]:
        """Return the checked rational forms of one Lᵢ and of its Rᵢ."""
        if index not in self._forms:
            a = self.left[index]
            b = self.right[index]
            first = checked_form(self.field, a)
            self._forms[index] = first, first if np.array_equal(a, b) else checked_form(self.field, b)
        (left, _), (right, _) = self._forms[index]
        return left, right

    def form_checks(self, index: int) -> tuple[Check, ...]:
        """Return the checks that proved the two forms, once `forms` has given them."""
        (_, left), (_, right) = self._forms[index]
        return left + right

    @cached_property
    def _forms(self) -> dict[int, tuple[_Proved, _Proved]]:
        return {}

    def violation(self, stack: Array) -> tuple[int, int, int] | None:
        """Return (i, row, column) where U·Lᵢ and Rᵢ·U differ for some U of a stack, or None if all intertwine."""
        for i, (a, b) in enumerate(self.couples):
            wrong = (right_products(self.field, stack, a) != left_products(self.field, b, stack)).any(axis=0)
            if wrong.any():
                return i, *divmod(int(wrong.argmax()), self.shape[1])
        return None

    def nullity(self) -> int:
        """Return the dimension of the intertwiners from their definition, one unknown for each entry."""
        n, m = self.shape
        after, before = (self.field.zeros(len(self.left), n, m, n, m) for _ in range(2))
        for row in range(n):
            after[:, row, :, row, :] = [a.T for a in self.left]
        for column in range(m):
            before[:, :, column, :, column] = self.right
        return n * m - self.field.rank(self.field.subtract(after, before).reshape(-1, n * m))
