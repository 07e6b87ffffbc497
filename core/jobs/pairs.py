"""A job over pairs of tuples: for each, the verdict, the dimension of the intertwiners and a conjugator."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from commutant.core.errors import CheckError
from commutant.core.fields import parse_field
from commutant.core.jobs.records import Record, RecordJob
from commutant.core.rows import RowSet, StoredRow
from commutant.core.tuples.intertwiners import checked_space
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.similarity import check_conjugator, similarity
from commutant.core.values import CancellationCheck


@dataclass(frozen=True)
class Pairs(RecordJob):
    """Decide the similarity of each record's two tuples. A row's `n` is the size of the left side."""

    kind: ClassVar[str] = "pairs"

    @property
    def title(self) -> str:
        return f"{self.count:,} pair{'s' if self.count != 1 else ''} of tuples over {self.field}"

    @property
    def largest_shard(self) -> int:
        return 256

    def solve(self, start: int, records: Sequence[bytes], check_cancelled: CancellationCheck) -> RowSet:
        rows = []
        for position, stored in enumerate(records, start):
            check_cancelled()
            try:
                rows.append(self._row(position, Record.decode(stored)))
            except CheckError as error:
                raise CheckError(f"record {position + 1}: {error}") from error
        return RowSet.of(rows)

    def fault(
        self, start: int, records: Sequence[bytes], row_set: RowSet, check_cancelled: CancellationCheck
    ) -> str | None:
        for position, row in enumerate(row_set.stored_rows(), start):
            check_cancelled()
            if (row.position, row.count) != (position, 1) or position - start >= len(records):
                return f"record {position + 1} does not have exactly one row"
            if fault := self._row_fault(Record.decode(records[position - start]), row):
                return f"record {position + 1}: {fault}"
        return None

    def _row(self, position: int, record: Record) -> StoredRow:
        pair = self._pair(record)
        verdict = similarity(pair)
        space, completeness = checked_space(pair)
        return StoredRow(
            position=position,
            n=pair.shape[1],
            dimension=space.dimension,
            name=record.name,
            transformation=None if verdict.conjugator is None else pair.field.rows(verdict.conjugator),
            similar=verdict.similar,
            reason=verdict.reason,
            checks=tuple(dict.fromkeys((*verdict.checks, completeness))),
        )

    def _row_fault(self, record: Record, row: StoredRow) -> str | None:
        pair = self._pair(record)
        if row.name != record.name:
            return "the row has another name"
        if row.n != pair.shape[1]:
            return f"the size is stored as {row.n}, but it is {pair.shape[1]}"
        if row.dimension != (dimension := checked_space(pair)[0].dimension):
            return f"the dimension is stored as {row.dimension}, but it is {dimension}"
        if row.similar != (row.transformation is not None):
            return "a conjugator must be stored exactly when the tuples are similar"
        if row.transformation is None:
            return "the tuples are stored as not similar, but they are similar" if similarity(pair).similar else None
        failed = (check for check in check_conjugator(pair, pair.field.array(row.transformation)) if not check.passed)
        return next((f"the stored conjugator fails the check '{check.name}'" for check in failed), None)

    def _pair(self, record: Record) -> Pair:
        field = parse_field(self.field)
        return Pair(field, *([field.array(rows) for rows in side] for side in (record.left, record.right)))
