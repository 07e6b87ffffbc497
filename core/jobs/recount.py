"""A second count of a census, by another plan. It ends with its shards, which are compared with the census's rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from commutant.core.census import merging, planning, proving, shards, slices
from commutant.core.census.itineraries import Itinerary, Stretch
from commutant.core.census.request import Request
from commutant.core.census.tally import Tally
from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.families import orbits
from commutant.core.families.sources import Cells, Listed
from commutant.core.jobs.census import Census
from commutant.core.specification import CLASSIFY, Conclusion, Evidence, Specification, Stage
from commutant.core.values import Pulse


@dataclass(frozen=True, kw_only=True)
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
        values = {name: getattr(census, name) for name in Request.__dataclass_fields__}
        if not census.listing and not (census.by_orbits and census.total <= planning.ALWAYS_WALKED):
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

    def itinerary(self, evidence: Evidence) -> Itinerary:
        itinerary = super().itinerary(evidence)
        return itinerary if self.by_orbits else _Reordered(itinerary)

    def next_stage(self, finished: str, evidence: Evidence, pulse: Pulse) -> Stage | None:
        return None if finished == CLASSIFY else super().next_stage(finished, evidence, pulse)

    def conclude(self, evidence: Evidence, pulse: Pulse, *, thorough: bool) -> Conclusion:
        return Conclusion({}, [], counted=shards.vouched(evidence.shards())[0])

    def compare(self, own: Evidence, census: Evidence, pulse: Pulse) -> Check:
        """Check that this count, which is finished, gives exactly the rows of the census."""
        rows = 0

        def parts() -> Iterator[Tally]:
            nonlocal rows
            for tally, _, _ in slices.sums(own.slices, own.entries(), pulse):
                rows += len(tally)
                yield tally

        sheets = partial(census.sheets, merging.most_rows(self.order))
        fault = proving.difference(self.measure, sheets, parts(), "the recount", firsts=False)
        plan = f"by another plan, of {self.itinerary(own).size:,} matrices" if self.by_orbits else "in another order"
        return Check.of("recount", fault, f"a second count, {plan}, gave the same {rows:,} rows")


class _Reordered(Itinerary):
    """The same matrices, so that each has other neighbours in the kernels' tiles and lanes."""

    def __init__(self, itinerary: Itinerary) -> None:
        super().__init__(itinerary.field, itinerary.size)
        self._itinerary = itinerary

    def stretches(self, start: int, stop: int) -> Iterator[Stretch]:
        for stretch in self._itinerary.stretches(start, stop):
            if isinstance(cells := stretch.source, Cells):
                yield replace(stretch, source=Cells(self.field, cells.points, cells.directions[::-1], cells.values))
            else:
                yield replace(stretch, source=Listed(self.field, cells.stack(np.arange(stretch.size)[::-1])))
