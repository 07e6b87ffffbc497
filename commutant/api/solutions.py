"""`commutant.analyze` under another measure: the solutions X of one matrix's equation, such as AX = XA in W."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from commutant.api.checks import Checks, shown
from commutant.api.conversion import Convention, as_tuple, require_field
from commutant.api.display import Table
from commutant.api.formulas import Formulas, Typeset
from commutant.core.errors import InputError
from commutant.core.families.subspaces import require_size
from commutant.core.fields import Array
from commutant.core.matrix.subspaces import Subspace
from commutant.core.measures import measure_class
from commutant.core.measures.nullity.measure import NullityMeasure
from commutant.core.options.measures import MeasureChoice
from commutant.readers.subspaces import is_one_matrix, span_of_text


class SolutionSpace(Typeset):
    """The `dimension` of the solutions, and a proved `basis`. With a subspace W, `subspace_dimension` is that of W.

    >>> convention = Convention.of([], "Q")
    >>> found = SolutionSpace(convention.read([[1, 2], [2, 1]]), MeasureChoice("within", "symmetric"), convention)
    >>> found.dimension, found.subspace_dimension, found.basis
    (2, 3, [[[0, 1], [1, 0]], [[1, 0], [0, 1]]])
    """

    def __init__(self, matrix: Array, choice: MeasureChoice, convention: Convention) -> None:
        value: Any = choice.value
        if choice.option == "within" and not isinstance(value, str):
            value = _span(value, len(matrix), convention)
        elif choice.option == "within" and is_one_matrix(value):
            value = span_of_text(convention.field, value)
        measure = measure_class(choice)
        assert issubclass(measure, NullityMeasure)
        self.solutions = measure.solve(convention.field, matrix, value)
        self._convention = convention
        self._matrix = matrix
        self.checks = Checks(shown(self.solutions.checks))
        self.field = convention.field.name
        self.matrix = convention.matrix(matrix)
        self.dimension = len(self.solutions.basis)
        vars(self).update({key: number for key, _, number in self.solutions.facts})

    def __repr__(self) -> str:
        return f"<over {self.field}, {self.solutions.label}: {self.dimension:,}>"

    def _blocks(self) -> Iterator[str | Table]:
        formulas = Formulas(self._convention.field)
        yield formulas.over("a {0}×{0} matrix A".format(len(self._matrix)))
        yield from (formulas.number(label, number) for _, label, number in self.solutions.facts)
        yield formulas.number(self.solutions.label, self.dimension)
        yield from formulas.matrix("A", self._matrix)

    @cached_property
    def basis(self) -> list[Any]:
        """A basis of the solutions."""
        return self._convention.matrices(self.solutions.basis)


def _span(matrices: Any, n: int, convention: Convention) -> Subspace:
    field = convention.field
    require_field(matrices, field)
    spanning = convention.read_all(as_tuple(matrices), "the subspace's")
    for size in {len(matrix) for matrix in spanning} - {n}:
        raise InputError(f"the subspace has a {size}×{size} matrix, but the matrix is {n}×{n}; give ones of its size")
    require_size(len(spanning), n)
    return Subspace(field, n, np.vstack([field.zeros(0, n * n), *(matrix.ravel() for matrix in spanning)]))
