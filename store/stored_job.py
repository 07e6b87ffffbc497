"""All that is stored of a job, as its kind reads it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from sqlalchemy import func, select

from commutant.core.errors import CheckError
from commutant.core.rows import RowSet
from commutant.core.specification import END, InputBlock, Shard, Step, TallySlice
from commutant.core.stored.digests import digest
from commutant.store import stored_tallies
from commutant.store.database import Database
from commutant.store.models import inputs, jobs, shards, steps
from commutant.store.rows import read_row_sets, row_pages

# The digest that a shard's present payload must have.
SEAL = func.coalesce(shards.c.seal, shards.c.digest)


@dataclass(frozen=True)
class JobInDatabase:
    """The `StoredJob` of one job. No method holds a transaction while its caller works."""

    database: Database
    job_id: int

    def blocks(self, start: int = 0, stop: int = END) -> Iterator[InputBlock]:
        own = inputs.c.job_id == self.job_id
        with self.database.read() as connection:
            first = connection.scalar(select(func.max(inputs.c.position)).where(own, inputs.c.position <= start))
        query = select(inputs.c.position, inputs.c.size, inputs.c.record).where(own, inputs.c.position < stop)
        rows = self.database.stream(query, inputs.c.position, first=first or 0, page=16)
        return (InputBlock(*row) for row in rows if row.position + row.size > start)

    def row_sets(self, rows: int, start: int = 0, stop: int = END) -> Iterator[RowSet]:
        return read_row_sets(self.database, self.job_id, rows, start, stop)

    def pages(self, rows: int) -> list[Callable[[], RowSet]]:
        return row_pages(self.database, self.job_id, rows)

    def shards(self) -> Iterator[Shard]:
        columns = shards.c.start, shards.c.stop, shards.c.payload, shards.c.receipt, SEAL, shards.c.id
        query = select(*columns).where(shards.c.job_id == self.job_id)
        return (Shard(*row[:-1]) for row in self.database.stream(query, shards.c.start, shards.c.id, page=200))

    def steps(self, phase: str) -> list[Step]:
        query = select(steps.c.start, steps.c.stop, steps.c.size, steps.c.receipt, steps.c.digest).filter_by(
            job_id=self.job_id, phase=phase
        )
        with self.database.read() as connection:
            return [
                Step(row.start, row.stop, row.size, row.receipt or b"", row.digest)
                for row in connection.execute(query.order_by(steps.c.start))
            ]

    def payload(self, phase: str, start: int) -> bytes:
        query = select(steps.c.payload, steps.c.digest).filter_by(job_id=self.job_id, phase=phase, start=start)
        with self.database.read() as connection:
            step = connection.execute(query).first()
        if step is None or digest(step.payload) != step.digest:
            raise CheckError(f"the step of '{phase}' from {start} on is missing or does not match its digest")
        return bytes(step.payload)

    def parameters(self) -> str:
        with self.database.read() as connection:
            return str(connection.execute(select(jobs.c.parameters).where(jobs.c.id == self.job_id)).scalar_one())

    def entries(self) -> int:
        return stored_tallies.count_entries(self.database, self.job_id)

    def slices(self, low: int, high: int, *, of_steps: bool = False) -> Iterator[TallySlice]:
        return stored_tallies.read_slices(
            self.database, self.job_id, low, high, stored_tallies.OF_STEPS if of_steps else None
        )
