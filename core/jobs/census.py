"""The census: every matrix of a family, or a sample of them, classified and counted.

Its phases are `planning`'s, if it goes by orbits; the `shards`; `merging`'s; and that of `proving`.
"""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from commutant.core.census import merging, planning, proving, shards, slices, wording
from commutant.core.census.bounds import MAX_VISITED
from commutant.core.census.itineraries import Direct, Filed, Itinerary
from commutant.core.census.measures import Measure, Similarity
from commutant.core.census.proofs import Members
from commutant.core.census.request import Request
from commutant.core.census.within import Within
from commutant.core.checks import Check, require
from commutant.core.families import orbits
from commutant.core.families.sources import Cells, Sample
from commutant.core.specification import (
    CLASSIFY,
    END,
    Block,
    Conclusion,
    Evidence,
    Outcome,
    Published,
    Shard,
    Slice,
    Specification,
    Stage,
)
from commutant.core.stored.identities import census_work, job_identity
from commutant.core.values import Pulse


@dataclass(frozen=True, kw_only=True)
class Census(Request, Specification):
    """A request as a job. It is the same work however it is visited.

    >>> census = Census(n=9, field=2, family="symmetric")
    >>> census.title, census.visit, census.by_orbits
    ('symmetric 9×9 matrices over GF(2)', 'auto', True)
    """

    kind: ClassVar[str] = "census"

    @classmethod
    def load(cls, values: Mapping[str, Any]) -> Self:
        return cls(**{"visit": "all", **values})

    def document(self) -> dict[str, Any]:
        return self._work() | ({"visit": "orbits"} if self.by_orbits else {})

    def identity(self, inputs: Iterable[Block]) -> str:
        return job_identity(self._work())

    def accepts(self, document: Mapping[str, Any]) -> bool:
        return self.visit in ("auto", document.get("visit", "all"))

    @cached_property
    def measure(self) -> Measure:
        """What is found out about each matrix."""
        return Within(self, self.subspace) if self.subspace else Similarity(self)

    @cached_property
    def problem(self) -> orbits.Problem:
        """What a plan by orbits is made for."""
        return orbits.Problem(self.affine, self.subspace.basis if self.subspace else None)

    @cached_property
    def survey(self) -> orbits.Survey:
        """The moves of the family, and what a plan would leave to classify."""
        return orbits.survey(self.problem)

    @cached_property
    def by_orbits(self) -> bool:
        """Whether representatives are classified, rather than every matrix."""
        if self.visit != "auto" or not self._whole_family or self.total <= planning.ALWAYS_WALKED:
            return self.visit == "orbits"
        return planning.pays(self.survey, self.total, self.measure.nanoseconds)

    @property
    def title(self) -> str:
        return wording.title(self)

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(self.measure.notices)

    def figures(self, dimensions: Mapping[int, int]) -> dict[str, int]:
        return self.measure.figures(dimensions) if self.exact else {}

    def prepare(self, notify: Callable[[str], None]) -> None:
        self.measure.engine(notify)

    def first_stage(self) -> Stage:
        self.require_few_classes()
        if not self.by_orbits:
            return shards.classifying(self.measure, self.total, self.possible_rows)
        if (visited := self.survey.visited) > MAX_VISITED:
            left = f", of which orbits leave about 2^{visited.bit_length() - 1} to classify"
            if visited == self.total:
                left = " and no orbits that the planner can use"
            raise self.beyond_reach(self.affine.radix, self.affine.parameters, left)
        return Stage(planning.PLAN, 1, 1, 1)

    def next_stage(self, finished: str, evidence: Evidence, pulse: Pulse) -> Stage | None:
        if finished == planning.PLAN:
            return planning.refining(self.survey, evidence)
        if finished == planning.REFINE:
            visited = planning.require_reach(self.itinerary(evidence).size)
            require(planning.check_plan(self.problem, evidence, pulse))
            return shards.classifying(self.measure, visited, self.possible_rows)
        if finished == CLASSIFY:
            return merging.merging(self.order, evidence, pulse)
        return merging.by_page(proving.PROVE, self.order, evidence) if finished == merging.MERGE else None

    def work(self, phase: str, start: int, stop: int, evidence: Evidence, pulse: Pulse) -> Outcome:
        match phase:
            case planning.PLAN:
                return planning.plan(self.problem, pulse)
            case planning.REFINE:
                return planning.refine(self.problem, start, stop, evidence, pulse)
            case merging.MERGE:
                return merging.merge(start, stop, evidence, pulse)
            case proving.PROVE:
                sheet = merging.describe(self.measure, self.itinerary(evidence), start, stop, evidence, pulse)
                prove = partial(self._prove, evidence, pulse, *merging.positions(start, stop, evidence))
                return Outcome(sheet=sheet, sequel=lambda: Outcome(prove().encode()))
        return shards.compute_shard(self.measure, self.itinerary(evidence), start, stop, pulse)

    def fold(self, read: slices.Reader, entries: int, pulse: Pulse) -> Iterator[Slice]:
        return slices.folded(read, entries, pulse)

    def adopt(self, shard: Shard, evidence: Evidence) -> Outcome:
        return shards.adopt(shard)

    def conclude(self, evidence: Evidence, pulse: Pulse, *, thorough: bool) -> Conclusion:
        checks = planning.check_plan(self.problem, evidence, pulse) if self.by_orbits else []
        if thorough:
            proof = self._prove(evidence, pulse)
            checks.append(shards.check_audits(self.measure, self.itinerary(evidence), evidence.shards(), pulse))
        else:
            proof = proving.stored_proof(evidence)
        sheets = self._sheets(evidence)
        checks.append(proving.check_merge(self.measure, proof, sheets, evidence, pulse, thorough=thorough))
        return Conclusion(proof.dimensions, checks + self._check_rows(proof, evidence, pulse))

    def review(self, published: Published, pulse: Pulse) -> Conclusion:
        proof = self._prove(published, pulse)
        return Conclusion(proof.dimensions, self._check_rows(proof, published, pulse))

    def export_inputs(self, blocks: Iterable[Block]) -> Iterator[Any]:
        return ([block.position, block.size, b64encode(block.data).decode()] for block in blocks)

    def import_inputs(self, values: Iterable[Any]) -> Iterator[Block]:
        return (Block(position, size, b64decode(data)) for position, size, data in values)

    def itinerary(self, evidence: Evidence) -> Itinerary:
        """Return the matrices that are classified, by index."""
        return planning.Planned(self.problem, evidence) if self.by_orbits else self.walk(evidence)

    def walk(self, published: Published) -> Itinerary:
        """Return every matrix that is counted, in order, whatever the plan."""
        if self.listing is not None:
            return Filed(self.over, self.order, self.total, published)
        return Direct(Cells.walk(self.affine) if self.seed is None else Sample(self.affine, self.seed), self.total)

    @property
    def _whole_family(self) -> bool:
        return self.exact and self.listing is None

    def _work(self) -> dict[str, Any]:
        return census_work(self.kind, asdict(self))

    def _members(self, published: Published) -> Members:
        """A bundle has no plan, so a witness by orbits is tested against the template itself."""
        if self.by_orbits:
            return lambda positions, stack: orbits.contains(self.affine, stack)
        return self.walk(published).members

    def _sheets(self, published: Published, start: int = -END, stop: int = END) -> proving.Sheets:
        return partial(published.sheets, merging.most_rows(self.order), start, stop)

    def _prove(self, published: Published, pulse: Pulse, start: int = -END, stop: int = END) -> proving.Proof:
        members, sheets = self._members(published), self._sheets(published, start, stop)
        return proving.Proof.sum(
            proving.Proof.of(self.measure, sheet, members, pulse, whole_family=self._whole_family) for sheet in sheets()
        )

    def _check_rows(self, proof: proving.Proof, published: Published, pulse: Pulse) -> list[Check]:
        checks = [self.listing.check(published.blocks())] if self.listing else []
        sheets = self._sheets(published)
        checks += proving.check_rows(self.measure, proof, sheets, pulse, whole_family=self._whole_family)
        return checks + (
            [planning.check_drawn(self.measure, self.affine, proof.hashes, pulse)] if self.by_orbits else []
        )
