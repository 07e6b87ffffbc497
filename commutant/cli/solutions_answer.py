"""The answer of `analyze` under another measure, such as `--within`, as statements or as a JSON document."""

from collections.abc import Iterator
from typing import Any

from commutant.api.conversion import Convention
from commutant.api.solutions import SolutionSpace
from commutant.core.fields import Array, Field
from commutant.core.options.measures import MeasureChoice
from commutant.writers.statements import Matrices, Matrix, Statement


class SolutionsAnswer:
    """The solutions X of one matrix's equation."""

    def __init__(self, field: Field, matrix: Array, choice: MeasureChoice, *, basis: bool) -> None:
        self._found = SolutionSpace(matrix, choice, Convention(field))
        self._option = str(choice.option)
        self._basis = self._found.basis if basis else None
        self.checks = self._found.checks

    def document(self) -> dict[str, Any]:
        """Return the members of the JSON document."""
        found = self._found
        facts = {key: number for key, _, number in found.solutions.facts}
        answer = {"dimension": found.dimension, self._option: found.solutions.value, "basis": self._basis}
        return {"field": found.field, "matrix": found.matrix, **facts, **answer, "checks": self.checks}

    def statements(self) -> Iterator[Statement]:
        """Yield the statements for the other notations."""
        found = self._found
        yield Statement(None, "size", "{0}×{0}".format(len(found.matrix)))
        yield from (Statement(*fact) for fact in found.solutions.facts)
        yield Statement("centralizer_dimension", found.solutions.label, found.dimension)
        yield Statement("A", "matrix A", Matrix(found.matrix))
        if self._basis is not None:
            yield Statement("basis", "basis element", Matrices(map(Matrix, self._basis)))
