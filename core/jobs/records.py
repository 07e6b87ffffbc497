"""Jobs over a user's own records: each index is one stored record, and gives one row of the result."""

import json
import re
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

from commutant.core.checks import Check
from commutant.core.errors import CheckError, InputError
from commutant.core.fields import parse_field
from commutant.core.findings import Sheet, decode_checks, to_json
from commutant.core.specification import (
    CLASSIFY,
    Block,
    Conclusion,
    Evidence,
    Outcome,
    Published,
    Shard,
    Specification,
    Stage,
)
from commutant.core.stored.digests import records_digest
from commutant.core.stored.identities import job_identity, records_work
from commutant.core.stored.seals import seal_of_0_1, seals
from commutant.core.values import Pulse, Rows

_BLOCK_RECORDS, _BLOCK_BYTES = 1000, 1 << 18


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


def record_blocks(records: Iterable[bytes]) -> Iterator[Block]:
    """Yield encoded records in blocks, with a line for each."""
    position, lines, size = 0, [], 0
    for record in records:
        lines.append(record)
        if (size := size + len(record)) >= _BLOCK_BYTES or len(lines) == _BLOCK_RECORDS:
            yield Block(position, len(lines), b"\n".join(lines))
            position, lines, size = position + len(lines), [], 0
    if lines:
        yield Block(position, len(lines), b"\n".join(lines))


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
    def of(cls, field: str, inputs: Iterable[Block]) -> Self:
        """Return the job for these records."""
        return cls(field, *_fingerprint(inputs))

    def document(self) -> dict[str, Any]:
        return records_work(self.kind, self.field, self.count, self.digest)

    def identity(self, inputs: Iterable[Block]) -> str:
        return job_identity(self.document(), (block.data for block in inputs))

    @property
    def total(self) -> int:
        return self.count

    @property
    @abstractmethod
    def largest_shard(self) -> int:
        """The most records in a shard."""

    @abstractmethod
    def solve(self, start: int, records: Sequence[bytes], pulse: Pulse) -> Sheet:
        """Return the rows of the records from `start` on, with their names and checks, or raise `CheckError`."""

    @abstractmethod
    def fault(self, start: int, records: Sequence[bytes], sheet: Sheet, pulse: Pulse) -> str | None:
        """Prove as many stored rows again, and return what is wrong with the first that fails, if any does."""

    def first_stage(self) -> Stage:
        return Stage(CLASSIFY, self.count, 1, self.largest_shard)

    def work(self, phase: str, start: int, stop: int, evidence: Evidence, pulse: Pulse) -> Outcome:
        records = list(_records(evidence, start, stop))
        if len(records) != stop - start:
            raise CheckError(f"records {start + 1} to {stop} were asked for, but {len(records)} of them are stored")
        sheet = self.solve(start, records, pulse)
        payload, receipt = seals(sheet)
        return Outcome(payload, stop - start, receipt, (_passed(sheet),), sheet=sheet)

    def adopt(self, shard: Shard, evidence: Evidence) -> Outcome:
        sheet = _rows_of(shard, evidence)
        if seal_of_0_1(sheet.findings()) != shard.payload:
            raise CheckError(f"the rows of {shard} are not those that its worker computed")
        payload, receipt = seals(sheet)
        return Outcome(payload, shard.stop - shard.start, receipt)

    def conclude(self, evidence: Evidence, pulse: Pulse, *, thorough: bool) -> Conclusion:
        dimensions: Counter[int] = Counter()
        faults = []
        for shard in evidence.shards():
            pulse()
            dimensions.update((sheet := _rows_of(shard, evidence)).dimension)
            if seals(sheet) != (shard.payload, shard.receipt):
                faults.append(f"the rows of {shard} are not those that its worker computed")
            elif not (passed := _passed(sheet)).passed:
                faults.append(passed.detail)
        if any(evidence.sheets(1, self.count)) or any(evidence.sheets(1, -(2**63), 0)):
            faults.append("there are more rows than the shards computed")
        rows = Check.of("rows", next(iter(faults), None), "every row is stored as its worker computed and checked it")
        inputs, *proofs = self.review(evidence, pulse).checks if thorough else [self._check_inputs(evidence)]
        return Conclusion(dimensions, [inputs, rows, *proofs])

    def review(self, published: Published, pulse: Pulse) -> Conclusion:
        inputs = self._check_inputs(published)
        dimensions: Counter[int] = Counter()
        records, fault = _records(published, 0, self.count), None
        for sheet in published.sheets(min(self.largest_shard, 5000)):
            start = dimensions.total()
            dimensions.update(sheet.dimension)
            if inputs.passed and not fault:
                fault = self.fault(start, list(islice(records, len(sheet))), sheet, pulse)
        if dimensions.total() < self.count:
            fault = fault or f"record {dimensions.total() + 1} does not have exactly one row"
        proofs = Check.of("proofs", fault, "every row is proved again from its record")
        return Conclusion(dimensions, [inputs, proofs] if inputs.passed else [inputs])

    def export_inputs(self, blocks: Iterable[Block]) -> Iterator[Any]:
        return (json.loads(record) for block in blocks for record in block.data.split(b"\n"))

    def import_inputs(self, values: Iterable[Any]) -> Iterator[Block]:
        return record_blocks(Record(*value).encode() for value in values)

    def _check_inputs(self, published: Published) -> Check:
        intact = _fingerprint(published.blocks()) == (self.count, self.digest)
        fault = None if intact else "the stored records do not match the job's digest"
        return Check.of("inputs", fault, "the stored records are those that were submitted")


def _fingerprint(blocks: Iterable[Block]) -> tuple[int, str]:
    """Return how many records there are, and the digest of their lines."""
    return records_digest((block.size, block.data) for block in blocks)


def _records(published: Published, start: int, stop: int) -> Iterator[bytes]:
    for block in published.blocks(start, stop):
        yield from block.data.split(b"\n")[max(start - block.position, 0) : stop - block.position]


def _rows_of(shard: Shard, evidence: Evidence) -> Sheet:
    return next(evidence.sheets(shard.stop - shard.start, shard.start, shard.stop), Sheet.of([]))


def _passed(sheet: Sheet) -> Check:
    def proved(text: str) -> bool:
        return bool(checks := decode_checks(text)) and all(check.passed for check in checks)

    unproved = min((sheet.checks.index(text) for text in set(sheet.checks) if not proved(text)), default=None)
    fault = None if unproved is None else f"record {sheet.position[unproved] + 1} did not pass its checks"
    return Check.of("certificates", fault, "every record passed its checks")
