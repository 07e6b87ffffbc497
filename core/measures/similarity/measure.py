"""What a census finds out about each matrix, and how that is audited, written in rows and proved."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from commutant.core.census import wording
from commutant.core.census.request import Request
from commutant.core.checks import Check
from commutant.core.fields import Array
from commutant.core.measures.engines import Engine, OneByOne, general_route
from commutant.core.measures.similarity import rows, totals, witness_checks
from commutant.core.measures.similarity.workload import Workload
from commutant.core.measures.tally import Tally, TallyKind, key_of
from commutant.core.paper.smith import invariant_factors
from commutant.core.rows import RowSet
from commutant.core.values import CancellationCheck


class Measure(Protocol):
    """A function from matrices to keys. Its times only size tasks, samples and estimates; no result depends on them."""

    @property
    def tally_kind(self) -> TallyKind:
        """What the keys tell apart."""

    @property
    def nanoseconds(self) -> float:
        """A rough time for the engine to classify a matrix."""

    @property
    def audit_nanoseconds(self) -> float:
        """A rough time for `audit`."""

    @property
    def notices(self) -> list[str]:
        """What a reader of the results should know."""

    def engine(self, notify: Callable[[str], None]) -> Engine:
        """Return what classifies the matrices, compiled and tested."""

    def audit(self, matrix: Array) -> str:
        """Return one matrix's key, by a route that the engine does not use."""

    def row_set(self, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck) -> RowSet:
        """Return a row for each entry of a tally, given the matrices at its first indices."""

    def keys(self, row_set: RowSet) -> Array:
        """Return the keys that some rows stand for."""

    def check_witnesses(
        self, row_set: RowSet, members: witness_checks.Members, check_cancelled: CancellationCheck
    ) -> list[Check]:
        """Return one check for each thing that is proved of every witness."""

    def sum_up(self, row_set: RowSet, check_cancelled: CancellationCheck) -> totals.Totals:
        """Return what `check_totals` needs to know of some proved rows of a whole family."""

    def check_totals(
        self, summed: totals.Totals, row_sets: Callable[[], Iterable[RowSet]], check_cancelled: CancellationCheck
    ) -> list[Check]:
        """Return the checks of what is known of a whole family's counts in advance."""

    def figures(self, dimensions: Mapping[int, int]) -> dict[str, int]:
        """Return, by name, the numbers that follow from an exact distribution."""


@dataclass(frozen=True)
class Similarity:
    """The measure of an ordinary census: a matrix's invariant factors, or what its tally keeps of them."""

    request: Request

    @cached_property
    def _workload(self) -> Workload:
        request = self.request
        bound = (request.listing or request.affine).bound
        return Workload(request.over, request.order, request.tally_kind, request.total, bound=bound)

    @property
    def tally_kind(self) -> TallyKind:
        return self.request.tally_kind

    @property
    def nanoseconds(self) -> float:
        return self.audit_nanoseconds if self.request.engine == "smith" else self._workload.nanoseconds

    @property
    def audit_nanoseconds(self) -> float:
        return 20_000 + 600 * self.request.order**3

    @property
    def notices(self) -> list[str]:
        slow = self._workload.slow_reason if self.request.engine == "fast" else None
        return [*wording.coarseness(self.request), *wording.repetition(self.request), *filter(None, [slow])]

    def engine(self, notify: Callable[[str], None]) -> Engine:
        if self.request.engine == "smith":
            return OneByOne(invariant_factors)
        from commutant.core.measures.similarity.engine_choice import fast_engine

        return fast_engine(self._workload, notify)

    def audit(self, matrix: Array) -> str:
        route = general_route if self.request.engine == "smith" else invariant_factors
        return key_of(self.request.tally_kind, route(self.request.over, matrix))

    def row_set(self, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck) -> RowSet:
        return rows.census_rows(self.request.over, self.request.tally_kind, tally, witnesses, check_cancelled)

    def keys(self, row_set: RowSet) -> Array:
        return rows.row_keys(row_set)

    def check_witnesses(
        self, row_set: RowSet, members: witness_checks.Members, check_cancelled: CancellationCheck
    ) -> list[Check]:
        return witness_checks.check_witnesses(
            self.request.over, self.request.order, self.request.tally_kind, row_set, members, check_cancelled
        )

    def sum_up(self, row_set: RowSet, check_cancelled: CancellationCheck) -> totals.Totals:
        return totals.sum_up(self.request.affine, self.request.tally_kind, row_set, check_cancelled)

    def check_totals(
        self, summed: totals.Totals, row_sets: Callable[[], Iterable[RowSet]], check_cancelled: CancellationCheck
    ) -> list[Check]:
        return totals.check_totals(self.request.affine, self.request.tally_kind, summed, row_sets, check_cancelled)

    def figures(self, dimensions: Mapping[int, int]) -> dict[str, int]:
        q = self.request.over.order
        return {"commuting_pairs": sum(count * q**dimension for dimension, count in dimensions.items())} if q else {}
