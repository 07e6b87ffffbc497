"""The measure of an ordinary census."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import cast

from commutant.core.checks import Check
from commutant.core.counting.closed_forms import class_count
from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.family import Family
from commutant.core.fields import Array
from commutant.core.limits import MAX_CLASSES, MAX_VISITED
from commutant.core.measures.engines import Engine, OneByOne, general_route
from commutant.core.measures.measure import Measure, Membership, pair_count
from commutant.core.measures.rows import census_rows
from commutant.core.measures.similarity import count_checks, witness_checks
from commutant.core.measures.similarity.workload import Workload
from commutant.core.measures.tally import Tally, TallyKind, key_of
from commutant.core.measures.totals import RowSets, Totals
from commutant.core.options.census import AUTO, TALLIES, CensusOptions
from commutant.core.paper.smith import invariant_factors
from commutant.core.rows import RowSet
from commutant.core.specification import Figure
from commutant.core.values import CancellationCheck

# Unless told, a census is tallied by class while at most this many are possible.
FEW_CLASSES = 10**6


class SimilarityMeasure(Measure):
    """A matrix's invariant factors, or what the tally keeps of them."""

    has_formula = True

    def __init__(self, family: Family, options: CensusOptions) -> None:
        super().__init__(family, options)
        if options.tally == AUTO:
            self.tally_kind = "class" if self._possible_classes <= FEW_CLASSES else "degrees"
        elif options.tally in TALLIES:
            self.tally_kind = cast("TallyKind", options.tally)
        else:
            raise InputError(f"{options.tally!r} is not a tally; count by class, degrees or dimension")
        self.workload = Workload(self.field, self.n, self.tally_kind, self.total, bound=family.bound)
        self._by_smith_form = options.engine == "smith"

    @property
    def notices(self) -> list[str]:
        notices = []
        if self.tally_kind != "class":
            by = "the degrees of the invariant factors" if self.tally_kind == "degrees" else "dimension alone"
            notice = f"The tally is by {by}, which is coarser than by class"
            if self.tally_kind == "degrees" and self._possible_classes > FEW_CLASSES:
                notice += ", since more than a million classes are possible"
            notices.append(f"{notice}.")
        if not self._by_smith_form and self.workload.slow_reason:
            notices.append(self.workload.slow_reason)
        return notices

    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        q = self.field.order
        if q is None:
            return []
        places = f"A in {self.family.place}, X any matrix"
        return [Figure("commuting_pairs", pair_count(q, dimensions), places)]

    @property
    def possible_rows(self) -> int:
        partitions = class_count(self.n, 1)
        return min(self.total, self._possible_classes if self.tally_kind == "class" else partitions)

    def require_few_rows(self) -> None:
        family = self.family
        q = self.field.order
        if q is None or self.tally_kind != "class" or self.options.sample:
            return
        if not isinstance(family, AffineFamily) or family.values is not None:
            return
        # No class has more than q^(n² − n) matrices.
        at_least = q ** max(family.rank - (self.n**2 - self.n), 0)
        classes = class_count(self.n, q) if family.is_whole_space else at_least
        if classes > MAX_CLASSES:
            raise InputError(
                f"a tally by class would have at least {min(classes, MAX_VISITED):,} rows, above the limit of "
                f"{MAX_CLASSES:,}; count with --tally degrees or --tally dimension"
            )

    @property
    def nanoseconds(self) -> float:
        return self.audit_nanoseconds if self._by_smith_form else self.workload.nanoseconds

    @property
    def representative_seconds(self) -> float:
        return self.workload.representative_seconds

    @property
    def audit_nanoseconds(self) -> float:
        return self.workload.one_by_one_nanoseconds

    def engine(self, notify: Callable[[str], None]) -> Engine:
        if self._by_smith_form:
            return OneByOne.by_route(invariant_factors)
        from commutant.core.measures.similarity.engine_choice import fast_engine

        return fast_engine(self.workload, notify)

    def audit(self, matrix: Array) -> str:
        route = general_route if self._by_smith_form else invariant_factors
        return key_of(self.tally_kind, route(self.field, matrix))

    def row_set(self, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck) -> RowSet:
        return census_rows(self.field, self.tally_kind, tally, witnesses, check_cancelled)

    def check_witnesses(self, row_set: RowSet, members: Membership, check_cancelled: CancellationCheck) -> list[Check]:
        return witness_checks.check_witnesses(self.field, self.n, self.tally_kind, row_set, members, check_cancelled)

    def sum_up(self, family: AffineFamily, row_set: RowSet, check_cancelled: CancellationCheck) -> Totals:
        return count_checks.sum_up(family, self.tally_kind, row_set, check_cancelled)

    def check_totals(
        self, family: AffineFamily, summed: Totals, row_sets: RowSets, check_cancelled: CancellationCheck
    ) -> list[Check]:
        return count_checks.check_totals(family, self.tally_kind, summed, row_sets, check_cancelled)

    @cached_property
    def _possible_classes(self) -> int:
        """A bound on the classes that the family meets, or any number above `FEW_CLASSES`."""
        q = self.field.order
        if q is None:
            return self.family.size
        return min(self.family.size, class_count(self.n, min(q, FEW_CLASSES + 1)))
