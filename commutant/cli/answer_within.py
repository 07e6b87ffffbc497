"""The answer of `analyze --within`, as statements or as a JSON document."""

from collections.abc import Iterator
from typing import Any

from commutant.api.conversion import Convention
from commutant.api.within import AnalysisWithin
from commutant.core.families.subspaces import subspace_words
from commutant.core.fields import Array, Field
from commutant.writers.statements import Matrices, Matrix, Statement


class AnswerWithin:
    """A matrix's centralizer in the subspace that a family's name or a template gives."""

    def __init__(self, field: Field, matrix: Array, within: str, *, basis: bool) -> None:
        self._found = AnalysisWithin(matrix, within, Convention(field))
        self._within = within
        self._basis = self._found.basis if basis else None
        self.checks = self._found.checks

    def document(self) -> dict[str, Any]:
        """Return the members of the JSON document."""
        found = {key: getattr(self._found, key) for key in ("field", "matrix", "subspace_dimension", "dimension")}
        return found | {"within": self._within, "basis": self._basis, "checks": self.checks}

    def statements(self) -> Iterator[Statement]:
        """Yield the statements for the other notations."""
        found = self._found
        yield Statement(None, "size", "{0}×{0}".format(len(found.matrix)))
        yield Statement(
            "subspace_dimension", f"dimension of W, {subspace_words(self._within)}", found.subspace_dimension
        )
        yield Statement("centralizer_dimension", "centralizer dimension in W", found.dimension)
        yield Statement("A", "matrix A", Matrix(found.matrix))
        if self._basis is not None:
            yield Statement("basis", "basis element", Matrices(map(Matrix, self._basis)))
