"""What every kind of job says about itself, and the values that pass between it and the store.

A job is a sequence of phases. Each is a range of indices, which is cut into tasks of any sizes, done in any order:

1. `first_phase` gives the first range, and `work` does a task of it.
2. When the tasks tile the range, `next_phase` gives the following one, from what they stored.
3. After the last, `conclude` gives the distribution and the checks. The job is done only if every check passes.

Every kind has the phase `CLASSIFY`. Its finished tasks are the *shards*, which can be repeated and withdrawn; those of
the other phases are *steps*. Whatever comes after the shards can be made again from them.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol, Self

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.rows import RowSet
from commutant.core.stored.digests import digest
from commutant.core.stored.identities import job_identity
from commutant.core.values import CancellationCheck, Mapper

CLASSIFY = "classify"
# Beyond every position.
END = 2**63 - 1


@dataclass(frozen=True)
class Phase:
    """A phase about to begin. Its `size` indices go in tasks of `smallest` to `largest`, which get the `parameters`."""

    phase: str
    size: int
    smallest: int
    largest: int
    parameters: str = ""


@dataclass(frozen=True)
class InputBlock:
    """`size` of the records that a job was submitted with, from `position` on."""

    position: int
    size: int
    data: bytes


@dataclass(frozen=True)
class TallySlice:
    """The `entries` of a tally that are filed from `low` up to `high`, so that a reader can take only a part."""

    low: int
    high: int
    entries: int
    data: bytes


@dataclass(frozen=True)
class Outcome:
    """What a task gives.

    A shard's `payload` depends on its range alone, and not on a machine, a library or a random choice. What may differ
    between two right computations is in the `receipt`. `size` is how many of the job's matrices a shard stands for, or
    how many indices a step adds to a later phase. With `after_storing`, the rows are stored first, and the task gives
    what that function then makes of the stored rows.
    """

    payload: bytes = b""
    size: int = 0
    receipt: bytes = b""
    checks: tuple[Check, ...] = ()
    slices: tuple[TallySlice, ...] = ()
    row_set: RowSet | None = None
    after_storing: Callable[[], "Outcome"] | None = None


@dataclass(frozen=True)
class Shard:
    """A finished shard as it was stored."""

    start: int
    stop: int
    payload: bytes
    receipt: bytes
    digest: str

    def __str__(self) -> str:
        return f"shard [{self.start}, {self.stop})"


@dataclass(frozen=True)
class Step:
    """A finished task of another phase, with its outcome's `size` and `receipt`, and its payload's `digest`."""

    start: int
    stop: int
    size: int
    receipt: bytes
    digest: str


class StoredResult(Protocol):
    """What a bundle holds of a job. Each method starts a fresh stream, in order of position."""

    def blocks(self, start: int = 0, stop: int = END) -> Iterator[InputBlock]:
        """Yield the blocks that hold any of these positions."""

    def row_sets(self, rows: int, start: int = 0, stop: int = END) -> Iterator[RowSet]:
        """Yield the rows at these positions, so many at a time."""

    def pages(self, rows: int) -> Sequence[Callable[[], RowSet]]:
        """Return a function for each set of so many rows, which reads that set alone."""


class StoredJob(StoredResult, Protocol):
    """All that the database holds of a job."""

    def shards(self) -> Iterator[Shard]:
        """Yield the shards, by their start."""

    def steps(self, phase: str) -> list[Step]:
        """Return the steps of a phase, by their start."""

    def payload(self, phase: str, start: int) -> bytes:
        """Return what a step gave, or raise `CheckError` if that is missing or damaged."""

    def parameters(self) -> str:
        """Return the parameters of the present phase."""

    def entries(self) -> int:
        """Return how many entries the slices of the shards hold in all."""

    def slices(self, low: int, high: int, *, of_steps: bool = False) -> Iterator[TallySlice]:
        """Yield the slices of the shards, folded or not, or else those of the steps, that reach into a range."""


@dataclass(frozen=True)
class Conclusion:
    """How many matrices a job's rows give each dimension, and the checks that its kind has made.

    A kind that makes no rows has no dimensions, and says how many matrices it has `counted`.
    """

    dimensions: Mapping[int, int]
    checks: list[Check]
    counted: int | None = None

    def check_totals(self, stated: Mapping[int, int] | None, total: int) -> Check:
        """Check that all of a job's matrices were counted, and that a `stated` distribution is that of its rows."""
        if self.counted is None:
            return check_distribution(self.dimensions, self.dimensions if stated is None else stated, total)
        fault = None if self.counted == total else f"the counts add up to {self.counted}, not {total}"
        return Check.of("totals", fault, f"the shards' counts add up to {total:,}")


@dataclass(frozen=True)
class Figure:
    """A number that follows from a distribution, under its key in JSON.

    If it counts pairs of matrices, `places` says where each of the two lies.
    """

    name: str
    value: int
    places: str = ""

    @property
    def counts_pairs(self) -> bool:
        return bool(self.places)

    @property
    def quantity(self) -> str:
        """Its name in a sweep."""
        return self.name.replace("_", " ")

    @property
    def label(self) -> str:
        """What people are told that it counts."""
        return f"{self.quantity} ({self.places})" if self.places else self.quantity


class Specification(ABC):
    """A validated job. Constructors normalise, so two requests for the same work have the same `identity`."""

    kind: ClassVar[str]

    @classmethod
    def load(cls, values: Mapping[str, Any]) -> Self:
        """Return the specification with the values of a `document`, but for its kind."""
        return cls(**values)

    @abstractmethod
    def document(self) -> dict[str, Any]:
        """Return the specification as JSON values."""

    def identity(self, inputs: Iterable[InputBlock]) -> str:
        """Return the digest by which a request finds a stored job. It must stay what earlier releases made it."""
        return job_identity(self.document())

    def accepts(self, document: Mapping[str, Any]) -> bool:
        """Say whether a stored job of the same identity was done in a way that meets this request."""
        return True

    @property
    @abstractmethod
    def total(self) -> int:
        """The number of matrices or records."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The job in words, such as "all 4×4 matrices over GF(3)"."""

    @property
    def exact(self) -> bool:
        """False if the counts only estimate those of a larger set."""
        return True

    @property
    def notices(self) -> tuple[str, ...]:
        """What a reader of the results should know."""
        return ()

    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        """Return the numbers that follow from a verified distribution."""
        return []

    def prepare(self, notify: Callable[[str], None]) -> None:  # noqa: B027 - most kinds need nothing
        """Compile and test what the shards need, saying so if it takes time. Raise `CheckError` on a wrong answer."""

    @abstractmethod
    def first_phase(self) -> Phase:
        """Return the first phase, or raise `InputError` if the job is out of reach."""

    def next_phase(self, finished: str, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Phase | None:
        """Return the phase after one that is finished, or None after the last."""
        return None

    @abstractmethod
    def work(
        self, phase: str, start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck
    ) -> Outcome:
        """Do one task."""

    def fold(
        self, read: Callable[[int, int], Iterable[TallySlice]], entries: int, check_cancelled: CancellationCheck
    ) -> Iterator[TallySlice]:
        """Yield the sum of some shards' slices, which have `entries` in all and are read by range."""
        raise NotImplementedError

    @abstractmethod
    def adopt(self, shard: Shard, stored_job: StoredJob) -> Outcome:
        """Return an intact shard of release 0.1.0 in today's form, or raise `CheckError`."""

    @abstractmethod
    def conclude(
        self, stored_job: StoredJob, check_cancelled: CancellationCheck, *, thorough: bool, mapper: Mapper = map
    ) -> Conclusion:
        """Check a job whose phases are over. With `thorough`, repeat the workers' checks instead of trusting them."""

    @abstractmethod
    def review(
        self, stored_result: StoredResult, check_cancelled: CancellationCheck, mapper: Mapper = map
    ) -> Conclusion:
        """Make every check that needs no shards."""

    def plan_digest(self, stored_job: StoredJob) -> str | None:
        """Return the digest of a job's certified plan, if it has one."""
        return None

    def certify_again(self, plan_digest: str | None, progress: Callable[[float], None]) -> Check:
        """Make the plan anew, and return the check `plan`. Raise `InputError` if there is no certified plan."""
        raise InputError("only a census by orbits has a plan; leave out --plan")

    def export_inputs(self, blocks: Iterable[InputBlock]) -> Iterator[Any]:
        """Yield the inputs as the JSON values of a bundle."""
        return iter(())

    def import_inputs(self, values: Iterable[Any]) -> Iterator[InputBlock]:
        """Undo `export_inputs`."""
        return iter(())


def check_coverage(shards: Iterable[Shard], indices: int) -> Check:
    """Check that the shards are intact, and tile a range."""
    return Check.of(
        "coverage", _coverage_fault(shards, indices), f"the shards are intact and tile all {indices:,} indices"
    )


def check_distribution(of_rows: Mapping[int, int], stated: Mapping[int, int], total: int) -> Check:
    """Check that a stated distribution is that of the rows, and has all of a job's matrices."""
    wrong = (d for d in sorted(of_rows.keys() | stated.keys()) if of_rows.get(d, 0) != stated.get(d, 0))
    fault = None if (counted := sum(of_rows.values())) == total else f"the counts add up to {counted}, not {total}"
    d = next(wrong, None)
    if d is not None:
        fault = f"dimension {d} is stored with the count {stated.get(d, 0)}, but its rows add up to {of_rows.get(d, 0)}"
    return Check.of("totals", fault, f"the rows give the distribution of dimensions, which adds up to {total:,}")


def _coverage_fault(shards: Iterable[Shard], indices: int) -> str | None:
    reached = 0
    for shard in shards:
        if shard.start > reached:
            return f"no shard covers [{reached}, {shard.start})"
        if shard.start < reached:
            return f"{shard} repeats indices below {reached}"
        if digest(shard.payload) != shard.digest:
            return f"the result of {shard} does not match its digest"
        reached = shard.stop
    if reached < indices:
        return f"no shard covers [{reached}, {indices})"
    return None if reached == indices else f"the last shard runs past the end, to {reached}"
