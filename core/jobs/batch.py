"""A job over a user's matrices: for each, its invariant factors, a transformation and the centralizer's dimension."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from commutant.core.fields import parse_field
from commutant.core.jobs.batch_rows import records_fault, solve_records
from commutant.core.jobs.records import RecordJob
from commutant.core.rows import RowSet
from commutant.core.values import CancellationCheck


@dataclass(frozen=True)
class Batch(RecordJob):
    """Find the proved rational form of each record's matrix, which is its row's witness."""

    kind: ClassVar[str] = "batch"

    @property
    def title(self) -> str:
        return f"a batch of {self.count:,} {'matrix' if self.count == 1 else 'matrices'} over {self.field}"

    @property
    def largest_shard(self) -> int:
        return 20_000

    def solve(self, start: int, records: Sequence[bytes], check_cancelled: CancellationCheck) -> RowSet:
        return solve_records(parse_field(self.field), start, records, check_cancelled)

    def fault(
        self, start: int, records: Sequence[bytes], row_set: RowSet, check_cancelled: CancellationCheck
    ) -> str | None:
        return records_fault(parse_field(self.field), start, records, row_set, check_cancelled)
