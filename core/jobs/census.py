"""The census: every matrix of a family, or a sample of them, classified and counted.

Its phases are `planning`'s, if it goes by orbits; the `shards`; `merging`'s; and that of `proving`.
"""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from commutant.core import orbits
from commutant.core.census import merge_phase, plan_phase, prove_phase, shards, tally_slices, wording
from commutant.core.census.limits import MAX_VISITED
from commutant.core.census.request import Request
from commutant.core.checks import Check, require
from commutant.core.families.enumerations import Enumeration, StoredMatrices, WholeSource
from commutant.core.families.sources import Cells, Sample
from commutant.core.measures.nullity.measure import Within
from commutant.core.measures.similarity.measure import Measure, Similarity
from commutant.core.measures.similarity.witness_checks import Members
from commutant.core.specification import (
    CLASSIFY,
    END,
    Conclusion,
    InputBlock,
    Outcome,
    Phase,
    Shard,
    Specification,
    StoredJob,
    StoredResult,
    TallySlice,
)
from commutant.core.stored.identities import census_work, job_identity
from commutant.core.values import CancellationCheck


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

    def identity(self, inputs: Iterable[InputBlock]) -> str:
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
        if self.visit != "auto" or not self._whole_family or self.total <= plan_phase.ALWAYS_WALKED:
            return self.visit == "orbits"
        return plan_phase.pays(self.survey, self.total, self.measure.nanoseconds)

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

    def first_phase(self) -> Phase:
        self.require_few_classes()
        if not self.by_orbits:
            return shards.classifying(self.measure, self.total, self.possible_rows)
        visited = self.survey.visited
        if visited > MAX_VISITED:
            left = f", of which orbits leave about 2^{visited.bit_length() - 1} to classify"
            if visited == self.total:
                left = " and no orbits that the planner can use"
            raise self.beyond_reach(self.affine.radix, self.affine.parameters, left)
        return Phase(plan_phase.PLAN, 1, 1, 1)

    def next_phase(self, finished: str, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Phase | None:
        if finished == plan_phase.PLAN:
            return plan_phase.refining(self.survey, stored_job)
        if finished == plan_phase.REFINE:
            visited = plan_phase.require_reach(self.enumeration(stored_job).size)
            require(plan_phase.check_plan(self.problem, stored_job, check_cancelled))
            return shards.classifying(self.measure, visited, self.possible_rows)
        if finished == CLASSIFY:
            return merge_phase.merging(self.order, stored_job, check_cancelled)
        return merge_phase.by_page(prove_phase.PROVE, self.order, stored_job) if finished == merge_phase.MERGE else None

    def work(
        self, phase: str, start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck
    ) -> Outcome:
        match phase:
            case plan_phase.PLAN:
                return plan_phase.plan(self.problem, check_cancelled)
            case plan_phase.REFINE:
                return plan_phase.refine(self.problem, start, stop, stored_job, check_cancelled)
            case merge_phase.MERGE:
                return merge_phase.merge(start, stop, stored_job, check_cancelled)
            case prove_phase.PROVE:
                row_set = merge_phase.describe(
                    self.measure, self.enumeration(stored_job), start, stop, stored_job, check_cancelled
                )
                prove = partial(
                    self._prove, stored_job, check_cancelled, *merge_phase.positions(start, stop, stored_job)
                )
                return Outcome(row_set=row_set, after_storing=lambda: Outcome(prove().encode()))
        return shards.compute_shard(self.measure, self.enumeration(stored_job), start, stop, check_cancelled)

    def fold(self, read: tally_slices.Reader, entries: int, check_cancelled: CancellationCheck) -> Iterator[TallySlice]:
        return tally_slices.folded(read, entries, check_cancelled)

    def adopt(self, shard: Shard, stored_job: StoredJob) -> Outcome:
        return shards.adopt(shard)

    def conclude(self, stored_job: StoredJob, check_cancelled: CancellationCheck, *, thorough: bool) -> Conclusion:
        checks = plan_phase.check_plan(self.problem, stored_job, check_cancelled) if self.by_orbits else []
        if thorough:
            proof = self._prove(stored_job, check_cancelled)
            checks.append(
                shards.check_audits(self.measure, self.enumeration(stored_job), stored_job.shards(), check_cancelled)
            )
        else:
            proof = prove_phase.stored_proof(stored_job)
        row_sets = self._row_sets(stored_job)
        checks.append(
            prove_phase.check_merge(self.measure, proof, row_sets, stored_job, check_cancelled, thorough=thorough)
        )
        return Conclusion(proof.dimensions, checks + self._check_rows(proof, stored_job, check_cancelled))

    def review(self, stored_result: StoredResult, check_cancelled: CancellationCheck) -> Conclusion:
        proof = self._prove(stored_result, check_cancelled)
        return Conclusion(proof.dimensions, self._check_rows(proof, stored_result, check_cancelled))

    def export_inputs(self, blocks: Iterable[InputBlock]) -> Iterator[Any]:
        return ([block.position, block.size, b64encode(block.data).decode()] for block in blocks)

    def import_inputs(self, values: Iterable[Any]) -> Iterator[InputBlock]:
        return (InputBlock(position, size, b64decode(data)) for position, size, data in values)

    def enumeration(self, stored_job: StoredJob) -> Enumeration:
        """Return the matrices that are classified, by index."""
        return plan_phase.Planned(self.problem, stored_job) if self.by_orbits else self.walk(stored_job)

    def walk(self, stored_result: StoredResult) -> Enumeration:
        """Return every matrix that is counted, in order, whatever the plan."""
        if self.listing is not None:
            return StoredMatrices(self.over, self.order, self.total, stored_result)
        return WholeSource(Cells.walk(self.affine) if self.seed is None else Sample(self.affine, self.seed), self.total)

    @property
    def _whole_family(self) -> bool:
        return self.exact and self.listing is None

    def _work(self) -> dict[str, Any]:
        return census_work(self.kind, asdict(self))

    def _members(self, stored_result: StoredResult) -> Members:
        """A bundle has no plan, so a witness by orbits is tested against the template itself."""
        if self.by_orbits:
            return lambda positions, stack: orbits.contains(self.affine, stack)
        return self.walk(stored_result).members

    def _row_sets(self, stored_result: StoredResult, start: int = -END, stop: int = END) -> prove_phase.RowSets:
        return partial(stored_result.row_sets, merge_phase.most_rows(self.order), start, stop)

    def _prove(
        self, stored_result: StoredResult, check_cancelled: CancellationCheck, start: int = -END, stop: int = END
    ) -> prove_phase.Proof:
        members = self._members(stored_result)
        row_sets = self._row_sets(stored_result, start, stop)
        return prove_phase.Proof.sum(
            prove_phase.Proof.of(self.measure, row_set, members, check_cancelled, whole_family=self._whole_family)
            for row_set in row_sets()
        )

    def _check_rows(
        self, proof: prove_phase.Proof, stored_result: StoredResult, check_cancelled: CancellationCheck
    ) -> list[Check]:
        checks = [self.listing.check(stored_result.blocks())] if self.listing else []
        row_sets = self._row_sets(stored_result)
        checks += prove_phase.check_rows(
            self.measure, proof, row_sets, check_cancelled, whole_family=self._whole_family
        )
        return checks + (
            [plan_phase.check_drawn(self.measure, self.affine, proof.hashes, check_cancelled)] if self.by_orbits else []
        )
