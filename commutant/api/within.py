"""`commutant.analyze(..., within=...)`: one matrix's centralizer inside a subspace W."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from commutant.api.checks import Checks, shown
from commutant.api.conversion import Convention, as_tuple
from commutant.api.display import Table
from commutant.api.formulas import Formulas, Typeset
from commutant.core.checks import require
from commutant.core.errors import InputError
from commutant.core.families.subspaces import SAME, normal_subspace, require_size, subspace
from commutant.core.fields import Array
from commutant.core.matrix.progress import report
from commutant.core.matrix.subspaces import Subspace


class AnalysisWithin(Typeset):
    """{X ∈ W : AX = XA}, with its `dimension` and a proved `basis`. W has the dimension `subspace_dimension`.

    >>> convention = Convention.of([], "Q")
    >>> found = AnalysisWithin(convention.read([[1, 2], [2, 1]]), "symmetric", convention)
    >>> found.dimension, found.subspace_dimension, found.basis
    (2, 3, [[[0, 1], [1, 0]], [[1, 0], [0, 1]]])
    """

    def __init__(self, matrix: Array, within: Any, convention: Convention) -> None:
        space = _subspace(within, len(matrix), convention)
        report("solving AX = XA in W")
        self._convention = convention
        self._matrix = matrix
        self._basis = space.centralizer(matrix)
        report("checking the basis")
        self.checks = Checks(shown(require(space.check_centralizer(matrix, self._basis))))
        self.field = convention.field.name
        self.matrix = convention.matrix(matrix)
        self.dimension = len(self._basis)
        self.subspace_dimension = space.dimension

    def __repr__(self) -> str:
        return (
            f"<centralizer over {self.field} within a subspace of dimension {self.subspace_dimension:,}: "
            f"dimension {self.dimension:,}>"
        )

    def _blocks(self) -> Iterator[str | Table]:
        formulas = Formulas(self._convention.field)
        yield formulas.over("a {0}×{0} matrix A".format(len(self._matrix)))
        yield formulas.number("dimension of W", self.subspace_dimension)
        yield formulas.number("centralizer dimension in W", self.dimension)
        yield from formulas.matrix("A", self._matrix)

    @cached_property
    def basis(self) -> list[Any]:
        """A basis of the centralizer in W."""
        return list(map(self._convention.matrix, self._basis))


def _subspace(within: Any, n: int, convention: Convention) -> Subspace:
    """Return the span of a family's or a template's parameters, or of some matrices."""
    field = convention.field
    if isinstance(within, str):
        if within.strip() == SAME:
            raise InputError(f"one matrix has no family to be the {SAME} as; name a family, or give a template")
        return subspace(field, n, normal_subspace(field, n, within))
    spanning = convention.read_all(as_tuple(within), "the subspace's")
    for size in {len(matrix) for matrix in spanning} - {n}:
        raise InputError(f"the subspace has a {size}×{size} matrix, but the matrix is {n}×{n}; give ones of its size")
    require_size(len(spanning), n)
    return Subspace.spanned(field, n, np.vstack([field.zeros(0, n * n), *(matrix.ravel() for matrix in spanning)]))
