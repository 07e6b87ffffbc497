"""The tasks between the ranges of a job: going on to its next phase, concluding it, and folding its tallies."""

from functools import partial
from itertools import islice

from sqlalchemy import Connection, delete, insert, update

from commutant.core.specification import CLASSIFY, Specification, Stage
from commutant.core.values import Pulse
from commutant.store import heaps
from commutant.store.database import Database
from commutant.store.evidence import Stored
from commutant.store.findings import delete_some_merged
from commutant.store.jobs import ACTIVE, Duty, queue_first, stage_values
from commutant.store.models import dimensions, jobs, steps, tasks
from commutant.store.results import check_job, record_verdict
from commutant.store.shards import adopt_shards
from commutant.store.tasks import Lease, finish, hold

_SLICES_AT_ONCE = 32


def advance(database: Database, lease: Lease, specification: Specification, pulse: Pulse) -> bool:
    """Begin the phase after the one that is finished, or conclude the job. Say whether that queued a task."""
    job_id = lease.job_id
    if lease.phase == CLASSIFY:
        _clear_closing(database, lease)
        adopt_shards(database, job_id, specification, pulse)
    if (stage := specification.next_stage(lease.phase, Stored(database, job_id), pulse)) is not None:
        with database.write() as connection:
            finish(connection, lease)
            return _begin(connection, job_id, stage)
    counts, checks = check_job(database, job_id, specification, pulse, stated=None)
    with database.write() as connection:
        finish(connection, lease)
        if record_verdict(connection, job_id, checks, among=ACTIVE):
            _drop_scratch(connection, job_id)
            for dimension, count in counts.items():
                connection.execute(insert(dimensions).values(job_id=job_id, dimension=dimension, count=count))
        else:
            # It was cancelled meanwhile, and is concluded when it is resumed.
            queue_first(connection, job_id, Duty.ADVANCE)
    return False


def fold(database: Database, lease: Lease, specification: Specification, pulse: Pulse) -> None:
    """Sum the heaps that were set aside for the task. The transactions are short, and only the last one counts."""
    job_id, target, entries, size = lease.job_id, lease.start, 0, 0
    with database.write() as connection:
        hold(connection, lease)
        heaps.clear_heap(connection, job_id, target)
    read = partial(heaps.read_slices, database, job_id, target=target)
    folded = specification.fold(read, heaps.count_entries(database, job_id, target), pulse)
    while parts := list(islice(folded, _SLICES_AT_ONCE)):
        entries, size = entries + sum(part.entries for part in parts), size + sum(len(part.data) for part in parts)
        with database.write() as connection:
            hold(connection, lease)
            heaps.add_slices(connection, job_id, target, parts)
    with database.write() as connection:
        finish(connection, lease)
        heaps.close_fold(connection, job_id, target, entries, size)


def _begin(connection: Connection, job_id: int, stage: Stage) -> bool:
    """A phase of one task is queued here, which spares a small job the wait for the scheduler."""
    alone = stage.size <= stage.smallest
    values = stage_values(stage) | ({"dealt": stage.size} if alone else {})
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(values))
    if alone:
        queue_first(connection, job_id, Duty.COMPUTE if stage.size else Duty.ADVANCE, 0, stage.size)
    return alone


def _clear_closing(database: Database, lease: Lease) -> None:
    """Stop the folds, and delete all that an earlier closing of the job has left."""
    job_id, more = lease.job_id, True
    with database.write() as connection:
        hold(connection, lease)
        connection.execute(delete(tasks).where(tasks.c.job_id == job_id, tasks.c.duty == Duty.FOLD))
        heaps.abandon_folds(connection, job_id)
        _drop_scratch(connection, job_id)
    while more:
        with database.write() as connection:
            hold(connection, lease)
            more = delete_some_merged(connection, job_id)


def _drop_scratch(connection: Connection, job_id: int) -> None:
    heaps.clear_heap(connection, job_id, heaps.OF_STEPS)
    connection.execute(delete(steps).where(steps.c.job_id == job_id, steps.c.closing))
