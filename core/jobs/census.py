"""The census: a family, a measure and an enumeration.

The enumeration is a walk through every matrix, a sample, or the weighted cells of a plan by orbits. The phases are
those of `plan_phase`, if it goes by orbits; then the `shards`; then `merge_phase` and `prove_phase`.
"""

from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict
from functools import cached_property, partial
from typing import Any, ClassVar, Self

from commutant.core import orbits
from commutant.core.census import frequencies, merge_phase, plan_phase, prove_phase, shards, tally_slices
from commutant.core.census.prove_phase import Proof
from commutant.core.census.request import Request, beyond_reach
from commutant.core.checks import Check, require
from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.enumerations import Enumeration, WholeSource
from commutant.core.families.family import entries_text
from commutant.core.families.samples import Sample
from commutant.core.limits import MAX_VISITED
from commutant.core.measures.measure import Membership
from commutant.core.measures.totals import RowSets
from commutant.core.options.census import AUTO, CensusOptions
from commutant.core.specification import (
    CLASSIFY,
    END,
    Conclusion,
    Figure,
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
from commutant.core.values import CancellationCheck, Mapper

# The time of the check `frequencies`: at the end of a census, as a share of its work, and when it is asked for.
_LEAST_SAMPLING_SECONDS = 0.03
_SAMPLING_SHARE = 0.05
_MOST_SAMPLING_SECONDS = 10
_REVIEW_SECONDS = 2.0
# Rows are proved again in pages that are small enough to be shared among cores.
_ROWS_IN_PAGE = 2**14


class Census(Specification):
    """The keywords are the `CensusOptions`. It is the same work however the family is visited.

    >>> census = Census(n=9, field=2, family="symmetric")
    >>> census.title, census.options.visit, census.by_orbits
    ('symmetric 9×9 matrices over GF(2)', 'auto', True)
    """

    kind: ClassVar[str] = "census"

    def __init__(self, **options: Any) -> None:
        request = Request.of(CensusOptions(**options))
        self.options = request.options
        self.family = request.family
        self.measure = request.measure
        self.field = request.family.field
        self.n = request.family.n
        if self.options.visit == "all":
            self._require_reach(self.total)

    def changed(self, **options: Any) -> Self:
        """Return the census with other values for some options."""
        return type(self)(**vars(self.options) | options)

    @classmethod
    def load(cls, values: Mapping[str, Any]) -> Self:
        return cls(**{"visit": "all", **values})

    def document(self) -> dict[str, Any]:
        return self._work() | ({"visit": "orbits"} if self.by_orbits else {})

    def identity(self, inputs: Iterable[InputBlock]) -> str:
        return job_identity(self._work())

    def accepts(self, document: Mapping[str, Any]) -> bool:
        return self.options.visit in (AUTO, document.get("visit", "all"))

    @property
    def total(self) -> int:
        return self.measure.total

    @property
    def exact(self) -> bool:
        return self.options.sample is None

    @property
    def affine(self) -> AffineFamily:
        """The family, for a census that samples it or goes by orbits. The options allow those for no other."""
        assert isinstance(self.family, AffineFamily)
        return self.family

    @property
    def whole_family(self) -> AffineFamily | None:
        """The family, if it has parameters and every assignment of them is counted."""
        return self.family if self.exact and isinstance(self.family, AffineFamily) else None

    @cached_property
    def problem(self) -> orbits.Problem:
        """What a plan by orbits is made for."""
        measure = self.measure
        return orbits.Problem(
            self.affine,
            measure.invariant_subspace,
            matrix_seconds=measure.representative_seconds,
            allows_scaling=measure.allows_scaling,
            allows_shifts=measure.allows_shifts,
        )

    @cached_property
    def survey(self) -> orbits.Survey:
        """The moves of the family, and what a plan would leave to classify."""
        return orbits.survey(self.problem)

    @cached_property
    def by_orbits(self) -> bool:
        """Whether representatives are classified, rather than every matrix."""
        if self.options.visit != AUTO or self.whole_family is None or self.total <= plan_phase.ALWAYS_WALKED:
            return self.options.visit == "orbits"
        return plan_phase.pays(self.survey, self.total, self.measure.nanoseconds)

    @property
    def title(self) -> str:
        entries = f" with entries in {entries_text(self.options.entries)}" if self.options.entries else ""
        return self.words(f"{self.n}×{self.n}", f"{entries} over {self.field}")

    def words(self, shape: str, values: str = "") -> str:
        """Return a title with this shape, and with these words for the values that the entries have."""
        opening = "" if self.exact else f"a sample of {self.total:,} from "
        return opening + self.family.words(shape) + values + self.measure.title_ending

    @property
    def notices(self) -> tuple[str, ...]:
        return (*self.measure.notices, *self.family.notices)

    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        return self.measure.figures(dimensions) if self.exact else []

    def prepare(self, notify: Callable[[str], None]) -> None:
        self.measure.engine(notify)

    def first_phase(self) -> Phase:
        self.measure.require_few_rows()
        if not self.by_orbits:
            return shards.classifying(self.measure, self.total)
        visited = self.survey.visited
        if visited == self.total:
            self._require_reach(visited, " and no orbits that the planner can use")
        self._require_reach(visited, f", of which orbits leave about 2^{visited.bit_length() - 1} to classify")
        return Phase(plan_phase.PLAN, 1, 1, 1)

    def next_phase(self, finished: str, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Phase | None:
        match finished:
            case plan_phase.PLAN:
                return plan_phase.refining(self.problem, stored_job.payload(plan_phase.PLAN, 0))
            case plan_phase.REFINE:
                visited = plan_phase.require_reach(self.enumeration(stored_job).size)
                require(plan_phase.check_plan(self.problem, stored_job, check_cancelled))
                return shards.classifying(self.measure, visited)
            case merge_phase.MERGE:
                return merge_phase.by_page(prove_phase.PROVE, self.n, stored_job)
        return merge_phase.merging(self.n, stored_job, check_cancelled) if finished == CLASSIFY else None

    def work(
        self, phase: str, start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck
    ) -> Outcome:
        match phase:
            case plan_phase.PLAN:
                return plan_phase.plan(self.problem, check_cancelled)
            case plan_phase.REFINE:
                trunk = stored_job.payload(plan_phase.PLAN, 0)
                return plan_phase.refine(self.problem, trunk, start, stop, check_cancelled)
            case merge_phase.MERGE:
                return merge_phase.merge(start, stop, stored_job, check_cancelled)
        enumeration = self.enumeration(stored_job)
        if phase == CLASSIFY:
            return shards.compute_shard(self.measure, enumeration, start, stop, check_cancelled)
        row_set = merge_phase.describe(self.measure, enumeration, start, stop, stored_job, check_cancelled)
        prove = partial(self._prove, stored_job, check_cancelled, *merge_phase.positions(start, stop, stored_job))
        return Outcome(row_set=row_set, after_storing=lambda: Outcome(prove().encode()))

    def fold(self, read: tally_slices.Reader, entries: int, check_cancelled: CancellationCheck) -> Iterator[TallySlice]:
        return tally_slices.folded(read, entries, check_cancelled)

    def adopt(self, shard: Shard, stored_job: StoredJob) -> Outcome:
        return shards.adopt(shard)

    def conclude(
        self, stored_job: StoredJob, check_cancelled: CancellationCheck, *, thorough: bool, mapper: Mapper = map
    ) -> Conclusion:
        checks = plan_phase.check_plan(self.problem, stored_job, check_cancelled) if self.by_orbits else []
        if thorough:
            proof = self._prove_all(stored_job, check_cancelled, mapper)
            enumeration = self.enumeration(stored_job)
            checks.append(shards.check_audits(self.measure, enumeration, stored_job.shards(), check_cancelled))
        else:
            proof = prove_phase.stored_proof(stored_job)
        row_sets = self._row_sets(stored_job)
        checks.append(prove_phase.check_merge(proof, row_sets, stored_job, check_cancelled, thorough=thorough))
        checks += self._check_rows(proof, stored_job, check_cancelled)
        if self._is_comparable(proof):
            if thorough:
                seconds = _REVIEW_SECONDS
            else:
                # The check `merge` ties the rows to the tallies, which are quicker to read.
                proof = prove_phase.with_counts(proof, stored_job, check_cancelled)
                work = self.enumeration(stored_job).size * self.measure.nanoseconds / 1e9
                seconds = min(_LEAST_SAMPLING_SECONDS + work * _SAMPLING_SHARE, _MOST_SAMPLING_SECONDS)
            checks.append(self._check_frequencies(proof, stored_job, seconds, check_cancelled))
        return Conclusion(proof.dimensions, checks)

    def review(
        self, stored_result: StoredResult, check_cancelled: CancellationCheck, mapper: Mapper = map
    ) -> Conclusion:
        proof = self._prove_all(stored_result, check_cancelled, mapper)
        checks = self._check_rows(proof, stored_result, check_cancelled)
        if self._is_comparable(proof):
            checks.append(self._check_frequencies(proof, stored_result, _REVIEW_SECONDS, check_cancelled))
        return Conclusion(proof.dimensions, checks)

    def plan_digest(self, stored_job: StoredJob) -> str | None:
        return plan_phase.plan_digest(stored_job)

    def certify_again(self, plan_digest: str | None, progress: Callable[[float], None]) -> Check:
        if not self.by_orbits:
            return super().certify_again(plan_digest, progress)
        if plan_digest is None:
            raise InputError(
                "this plan has no certificate here, as it was imported or made by release 0.2.0; "
                "`commutant verify JOB --recount` counts it again by a certified plan"
            )
        return plan_phase.certify_again(self.problem, plan_digest, progress)

    def export_inputs(self, blocks: Iterable[InputBlock]) -> Iterator[Any]:
        return ([block.position, block.size, b64encode(block.data).decode()] for block in blocks)

    def import_inputs(self, values: Iterable[Any]) -> Iterator[InputBlock]:
        return (InputBlock(position, size, b64decode(data)) for position, size, data in values)

    def enumeration(self, stored_job: StoredJob) -> Enumeration:
        """Return the matrices that are classified, by index."""
        return plan_phase.Planned(self.problem, stored_job) if self.by_orbits else self.walk(stored_job)

    def walk(self, stored_result: StoredResult) -> Enumeration:
        """Return every matrix that is counted, in order, whatever the plan."""
        if self.options.seed is None:
            return self.family.walk(stored_result)
        return WholeSource(Sample(self.affine, self.options.seed), self.total)

    def _require_reach(self, visited: int, remark: str = "") -> None:
        if visited > MAX_VISITED:
            raise beyond_reach(self.options, self.affine.radix, self.affine.parameters, remark)

    def _work(self) -> dict[str, Any]:
        return census_work(self.kind, asdict(self.options))

    def _members(self, stored_result: StoredResult) -> Membership:
        """A bundle has no plan, so a witness by orbits is tested against the template itself."""
        if self.by_orbits:
            return lambda positions, stack: orbits.contains(self.affine, stack)
        return self.walk(stored_result).members

    def _row_sets(self, stored_result: StoredResult, start: int = -END, stop: int = END) -> RowSets:
        return partial(stored_result.row_sets, merge_phase.most_rows(self.n), start, stop)

    def _prove(self, stored_result: StoredResult, check_cancelled: CancellationCheck, start: int, stop: int) -> Proof:
        members = self._members(stored_result)
        row_sets = self._row_sets(stored_result, start, stop)
        return Proof.sum(
            Proof.of(self.measure, rows, members, check_cancelled, self.whole_family) for rows in row_sets()
        )

    def _prove_all(self, stored_result: StoredResult, check_cancelled: CancellationCheck, mapper: Mapper) -> Proof:
        members = self._members(stored_result)
        pages = stored_result.pages(min(merge_phase.most_rows(self.n), _ROWS_IN_PAGE))

        def prove(number: int) -> Proof:
            return Proof.of(self.measure, pages[number](), members, check_cancelled, self.whole_family)

        return Proof.sum(mapper(prove, range(len(pages))))

    def _check_rows(self, proof: Proof, stored_result: StoredResult, check_cancelled: CancellationCheck) -> list[Check]:
        checks = self.family.check_inputs(stored_result)
        row_sets = self._row_sets(stored_result)
        checks += prove_phase.check_rows(self.measure, proof, row_sets, check_cancelled, self.whole_family)
        if self.by_orbits:
            checks = plan_phase.without_credit_for_moves(self.problem, checks)
            checks.append(plan_phase.check_drawn(self.measure, self.affine, proof.hashes, check_cancelled))
        return checks

    def _is_comparable(self, proof: Proof) -> bool:
        """Say whether the rows are a distribution of a whole family, which a sample can be compared with."""
        is_proved = all(check.passed for check in proof.checks)
        return self.whole_family is not None and is_proved and proof.dimensions.total() == self.total

    def _check_frequencies(
        self, proof: Proof, stored_result: StoredResult, seconds: float, check_cancelled: CancellationCheck
    ) -> Check:
        if self.affine.is_whole_space and self.measure.has_formula:
            seconds = _LEAST_SAMPLING_SECONDS
        return frequencies.check_frequencies(
            self.measure,
            self.affine,
            proof.hashes,
            proof.counts,
            partial(prove_phase.key_with_hash, self._row_sets(stored_result)),
            seed=int(self.identity(())[:16], 16),
            seconds=seconds,
            check_cancelled=check_cancelled,
        )
