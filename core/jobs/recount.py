"""A second count of a census, by another plan. It ends with its shards, which are compared with the census's rows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from commutant.core import orbits
from commutant.core.census import merge_phase, plan_phase, prove_phase, shards, tally_slices
from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.families.enumerations import Enumeration, WeightedRange
from commutant.core.families.sources import Cells, Listed
from commutant.core.jobs.census import Census
from commutant.core.measures.tally import Tally
from commutant.core.specification import CLASSIFY, Conclusion, Phase, Specification, StoredJob
from commutant.core.values import CancellationCheck, Mapper


class Recount(Census):
    """Counts by orbits with the planner's second variant, or else walks in another order."""

    kind: ClassVar[str] = "recount"

    @classmethod
    def of(cls, census: Specification) -> "Recount":
        """Return the count that has least in common with a finished census, among those in reach."""
        if not isinstance(census, Census) or not census.exact:
            raise InputError(
                "only an exact census can be counted by another plan; --recompute repeats any job's shards"
            )
        values = vars(census.options)
        if census.whole_family and not (census.by_orbits and census.total <= plan_phase.ALWAYS_WALKED):
            planned = cls.load(values | {"visit": "orbits"})
            if planned.survey.visited < census.total:
                return planned
        return cls.load(values | {"visit": "all"})

    @cached_property
    def problem(self) -> orbits.Problem:
        return replace(super().problem, variant=1)

    @property
    def title(self) -> str:
        return f"a recount of {super().title}"

    def enumeration(self, stored_job: StoredJob) -> Enumeration:
        enumeration = super().enumeration(stored_job)
        return enumeration if self.by_orbits else _Reordered(enumeration)

    def next_phase(self, finished: str, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Phase | None:
        return None if finished == CLASSIFY else super().next_phase(finished, stored_job, check_cancelled)

    def conclude(
        self, stored_job: StoredJob, check_cancelled: CancellationCheck, *, thorough: bool, mapper: Mapper = map
    ) -> Conclusion:
        return Conclusion({}, [], counted=shards.stated_sums(stored_job.shards())[0])

    def compare(self, own: StoredJob, census: StoredJob, check_cancelled: CancellationCheck) -> Check:
        """Check that this count, which is finished, gives exactly the rows of the census."""
        rows = 0

        def parts() -> Iterator[Tally]:
            nonlocal rows
            for tally, _, _ in tally_slices.sums(own.slices, own.entries(), check_cancelled):
                rows += len(tally)
                yield tally

        row_sets = partial(census.row_sets, merge_phase.most_rows(self.n))
        fault = prove_phase.difference(row_sets, parts(), "the recount", firsts=False)
        plan = "in another order"
        if self.by_orbits:
            plan = f"by a plan of its own, in which {self.enumeration(own).size:,} matrices stand for all"
        return Check.of("recount", fault, f"a second count, {plan}, gave the same {rows:,} rows")


class _Reordered(Enumeration):
    """The same matrices, so that each has other neighbours in the kernels' tiles and lanes."""

    def __init__(self, enumeration: Enumeration) -> None:
        super().__init__(enumeration.field, enumeration.size)
        self._enumeration = enumeration

    def ranges(self, start: int, stop: int) -> Iterator[WeightedRange]:
        for part in self._enumeration.ranges(start, stop):
            cells = part.source
            if isinstance(cells, Cells):
                yield replace(part, source=Cells(self.field, cells.points, cells.directions[::-1], cells.values))
            else:
                yield replace(part, source=Listed(self.field, cells.stack(np.arange(part.size)[::-1])))
