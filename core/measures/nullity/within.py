"""The measure of `--within W`: the dimension of {X ∈ W : AX = XA}."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from commutant.core.checks import Check, require
from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.family import Family
from commutant.core.families.subspaces import SAME, as_subspace, normal_subspace, subspace, subspace_words
from commutant.core.families.template import template_label
from commutant.core.fields import Array, Field
from commutant.core.matrix.progress import report
from commutant.core.matrix.subspaces import Commutation, Subspace
from commutant.core.measures.engines import Engine
from commutant.core.measures.measure import pair_count
from commutant.core.measures.nullity import count_checks
from commutant.core.measures.nullity.measure import NullityMeasure, Solutions
from commutant.core.measures.similarity.measure import SimilarityMeasure
from commutant.core.measures.totals import RowSets, Totals
from commutant.core.options.census import CensusOptions
from commutant.core.rows import RowSet
from commutant.core.specification import Figure
from commutant.core.values import CancellationCheck


class Within(NullityMeasure):
    """If W is the whole space, the engine and the checks of the counts are those of an ordinary census."""

    value: str

    def __init__(self, family: Family, options: CensusOptions) -> None:
        super().__init__(family, options)
        self.value = normal_subspace(
            self.field, self.n, _own_span(family) if options.within == SAME else options.within
        )
        self.space = subspace(self.field, self.n, self.value)
        self.equation = Commutation(self.space)
        self._ordinary = None
        if self.space.is_whole_space and options.engine == "fast":
            self._ordinary = SimilarityMeasure(family, replace(options, tally="dimension"))

    @classmethod
    def solve(cls, field: Field, matrix: Array, value: Any) -> Solutions:
        """The value is a family's name, a template, or a `Subspace`."""
        n = len(matrix)
        if isinstance(value, str) and value.strip() == SAME:
            raise InputError(f"one matrix has no family to be the {SAME} as; name a family, or give a template")
        name = None if isinstance(value, Subspace) else normal_subspace(field, n, value)
        equation = Commutation(value if name is None else subspace(field, n, name))
        report("solving AX = XA in W")
        basis = equation.solutions(matrix)
        report("checking the basis")
        checks = require(equation.check_solutions(matrix, basis))
        label = "dimension of W" if name is None else f"dimension of W, {subspace_words(name)}"
        facts = (("subspace_dimension", label, equation.space.dimension),)
        return Solutions(name, "centralizer dimension in W", basis, checks, facts)

    @property
    def title_ending(self) -> str:
        return f", within {self._words}"

    @property
    def notices(self) -> list[str]:
        meaning = (
            f"Dimensions are those of {{X ∈ W : AX = XA}}, where W is {self._words}, "
            f"of dimension {self.space.dimension}."
        )
        if self._ordinary is None:
            return [meaning, *super().notices]
        return [meaning, *filter(None, [self._ordinary.workload.slow_reason])]

    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        q = self.field.order
        if q is None:
            return []
        pairs = pair_count(q, dimensions)
        second = "X any matrix" if self.value == "all" else f"X in W, {subspace_words(self.value)}"
        figures = [Figure("commuting_pairs", pairs, f"A in {self.family.place}, {second}")]
        if self._is_group:
            figures.append(Figure("conjugacy_classes", pairs // self.total))
        return figures

    @property
    def invariant_subspace(self) -> Array:
        return self.space.basis

    @property
    def nanoseconds(self) -> float:
        return self._ordinary.nanoseconds if self._ordinary else super().nanoseconds

    def engine(self, notify: Callable[[str], None]) -> Engine:
        return self._ordinary.engine(notify) if self._ordinary else super().engine(notify)

    def sum_up(self, family: AffineFamily, row_set: RowSet, check_cancelled: CancellationCheck) -> Totals:
        sum_up = self._ordinary.sum_up if self._ordinary else super().sum_up
        return sum_up(family, row_set, check_cancelled)

    def check_totals(
        self, family: AffineFamily, summed: Totals, row_sets: RowSets, check_cancelled: CancellationCheck
    ) -> list[Check]:
        check_totals = self._ordinary.check_totals if self._ordinary else super().check_totals
        checks = check_totals(family, summed, row_sets, check_cancelled)
        if self._is_group:
            checks.append(count_checks.check_classes(family, self.space, dict(summed.dimensions)))
        return checks

    @property
    def _words(self) -> str:
        if self.value == self.options.template:
            return "the span of its own template"
        if isinstance(self.family, AffineFamily) and self.value == self.family.template:
            return "the family's own span"
        return subspace_words(self.value) if self.value in FAMILIES else f"the span of {template_label(self.value)}"

    @cached_property
    def _is_group(self) -> bool:
        return isinstance(self.family, AffineFamily) and count_checks.is_group(self.family, self.space)


def _own_span(family: Family) -> str:
    if not isinstance(family, AffineFamily):
        raise InputError("a file has no parameters to span a subspace; give --within a family or a template")
    return family.name if family.name in FAMILIES else as_subspace(family.template)
