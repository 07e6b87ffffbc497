"""Jobs over a user's own records: each index is one stored record, and gives one row of the result."""

import json
import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

from commutant.core.checks import Check
from commutant.core.errors import CheckError, InputError
from commutant.core.fields import parse_field
from commutant.core.rows import RowSet, decode_checks, to_json
from commutant.core.specification import (
    CLASSIFY,
    Conclusion,
    InputBlock,
    Outcome,
    Phase,
    Shard,
    Specification,
    StoredJob,
    StoredResult,
)
from commutant.core.stored.digests import records_digest
from commutant.core.stored.identities import job_identity, records_work
from commutant.core.stored.seals import seal_of_0_1, seals
from commutant.core.values import CancellationCheck, Mapper, Rows

_BLOCK_RECORDS = 1000
_BLOCK_BYTES = 1 << 18


@dataclass(frozen=True)
class Record:
    """One matrix, as `left[0]` with no `right`, or a pair of tuples. The entries are reduced."""

    name: str | None
    left: tuple[Rows, ...]
    right: tuple[Rows, ...] = ()

    def encode(self) -> bytes:
        """Return the stored form, one line of ASCII: the JSON array [name, left, right]."""
        return to_json((self.name, self.left, self.right)).encode()

    @classmethod
    def decode(cls, stored: bytes) -> Self:
        """Invert `encode`."""
        name, *sides = json.loads(stored)
        return cls(name, *(tuple(tuple(map(tuple, matrix)) for matrix in side) for side in sides))


def record_blocks(records: Iterable[bytes]) -> Iterator[InputBlock]:
    """Yield encoded records in blocks, with a line for each."""
    position = 0
    lines = []
    size = 0
    for record in records:
        lines.append(record)
        size = size + len(record)
        if size >= _BLOCK_BYTES or len(lines) == _BLOCK_RECORDS:
            yield InputBlock(position, len(lines), b"\n".join(lines))
            position = position + len(lines)
            lines = []
            size = 0
    if lines:
        yield InputBlock(position, len(lines), b"\n".join(lines))


@dataclass(frozen=True)
class RecordJob(Specification):
    """`count` records over `field`. The `digest` of their stored form makes the same records the same job."""

    field: str
    count: int
    digest: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "field", parse_field(self.field).name)
        if type(self.count) is not int or not 1 <= self.count <= 2**62:
            raise InputError(f"a job needs at least one record, and {self.count!r} is no such count")
        if not isinstance(self.digest, str) or not re.fullmatch("[0-9a-f]{64}", self.digest):
            raise InputError(f"{self.digest!r} is no SHA-256 digest")

    @classmethod
    def of(cls, field: str, inputs: Iterable[InputBlock]) -> Self:
        """Return the job for these records."""
        return cls(field, *_fingerprint(inputs))

    def document(self) -> dict[str, Any]:
        return records_work(self.kind, self.field, self.count, self.digest)

    def identity(self, inputs: Iterable[InputBlock]) -> str:
        return job_identity(self.document(), (block.data for block in inputs))

    @property
    def total(self) -> int:
        return self.count

    @property
    @abstractmethod
    def largest_shard(self) -> int:
        """The most records in a shard."""

    @abstractmethod
    def solve(self, start: int, records: Sequence[bytes], check_cancelled: CancellationCheck) -> RowSet:
        """Return the rows of the records from `start` on, with their names and checks, or raise `CheckError`."""

    @abstractmethod
    def fault(
        self, start: int, records: Sequence[bytes], row_set: RowSet, check_cancelled: CancellationCheck
    ) -> str | None:
        """Prove as many stored rows again, and return what is wrong with the first that fails, if any does."""

    def first_phase(self) -> Phase:
        return Phase(CLASSIFY, self.count, 1, self.largest_shard)

    def work(
        self, phase: str, start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck
    ) -> Outcome:
        records = list(_records(stored_job, start, stop))
        if len(records) != stop - start:
            raise CheckError(f"records {start + 1} to {stop} were asked for, but {len(records)} of them are stored")
        row_set = self.solve(start, records, check_cancelled)
        payload, receipt = seals(row_set)
        return Outcome(payload, stop - start, receipt, (_passed(row_set),), row_set=row_set)

    def adopt(self, shard: Shard, stored_job: StoredJob) -> Outcome:
        row_set = _rows_of(shard, stored_job)
        if seal_of_0_1(row_set.stored_rows()) != shard.payload:
            raise CheckError(f"the rows of {shard} are not those that its worker computed")
        payload, receipt = seals(row_set)
        return Outcome(payload, shard.stop - shard.start, receipt)

    def conclude(
        self, stored_job: StoredJob, check_cancelled: CancellationCheck, *, thorough: bool, mapper: Mapper = map
    ) -> Conclusion:
        dimensions: Counter[int] = Counter()
        faults = []
        for shard in stored_job.shards():
            check_cancelled()
            dimensions.update((row_set := _rows_of(shard, stored_job)).dimension)
            if seals(row_set) != (shard.payload, shard.receipt):
                faults.append(f"the rows of {shard} are not those that its worker computed")
            elif not (passed := _passed(row_set)).passed:
                faults.append(passed.detail)
        if any(stored_job.row_sets(1, self.count)) or any(stored_job.row_sets(1, -(2**63), 0)):
            faults.append("there are more rows than the shards computed")
        rows = Check.of("rows", next(iter(faults), None), "every row is stored as its worker computed and checked it")
        inputs, *proofs = (
            self.review(stored_job, check_cancelled, mapper).checks if thorough else [self._check_inputs(stored_job)]
        )
        return Conclusion(dimensions, [inputs, rows, *proofs])

    def review(
        self, stored_result: StoredResult, check_cancelled: CancellationCheck, mapper: Mapper = map
    ) -> Conclusion:
        inputs = self._check_inputs(stored_result)
        rows = min(self.largest_shard, 5000)
        pages = stored_result.pages(rows)

        def prove(number: int) -> tuple[Counter[int], str | None]:
            row_set = pages[number]()
            start = number * rows
            records = list(_records(stored_result, start, start + len(row_set)))
            found = self.fault(start, records, row_set, check_cancelled) if inputs.passed else None
            return Counter(row_set.dimension), found

        dimensions: Counter[int] = Counter()
        fault = None
        for counted, found in mapper(prove, range(len(pages))):
            dimensions.update(counted)
            fault = fault or found
        if dimensions.total() < self.count:
            fault = fault or f"record {dimensions.total() + 1} does not have exactly one row"
        proofs = Check.of("proofs", fault, "every row is proved again from its record")
        return Conclusion(dimensions, [inputs, proofs] if inputs.passed else [inputs])

    def export_inputs(self, blocks: Iterable[InputBlock]) -> Iterator[Any]:
        return (json.loads(record) for block in blocks for record in block.data.split(b"\n"))

    def import_inputs(self, values: Iterable[Any]) -> Iterator[InputBlock]:
        return record_blocks(Record(*value).encode() for value in values)

    def _check_inputs(self, stored_result: StoredResult) -> Check:
        intact = _fingerprint(stored_result.blocks()) == (self.count, self.digest)
        fault = None if intact else "the stored records do not match the job's digest"
        return Check.of("inputs", fault, "the stored records are those that were submitted")


def _fingerprint(blocks: Iterable[InputBlock]) -> tuple[int, str]:
    """Return how many records there are, and the digest of their lines."""
    return records_digest((block.size, block.data) for block in blocks)


def _records(stored_result: StoredResult, start: int, stop: int) -> Iterator[bytes]:
    for block in stored_result.blocks(start, stop):
        yield from block.data.split(b"\n")[max(start - block.position, 0) : stop - block.position]


def _rows_of(shard: Shard, stored_job: StoredJob) -> RowSet:
    return next(stored_job.row_sets(shard.stop - shard.start, shard.start, shard.stop), RowSet.of([]))


def _passed(row_set: RowSet) -> Check:
    def proved(text: str) -> bool:
        checks = decode_checks(text)
        return bool(checks) and all(check.passed for check in checks)

    unproved = min((row_set.checks.index(text) for text in set(row_set.checks) if not proved(text)), default=None)
    fault = None if unproved is None else f"record {row_set.position[unproved] + 1} did not pass its checks"
    return Check.of("certificates", fault, "every record passed its checks")
