"""The tasks between the ranges of a job: going on to its next phase, concluding it, and folding its tallies."""

from functools import partial
from itertools import islice

from sqlalchemy import Connection, delete, insert, update

from commutant.core.specification import CLASSIFY, Phase, Specification
from commutant.core.values import CancellationCheck
from commutant.store import stored_tallies
from commutant.store.database import Database
from commutant.store.jobs import ACTIVE, TaskKind, phase_columns, queue_first
from commutant.store.models import dimensions, jobs, steps, tasks
from commutant.store.results import check_job, record_verdict
from commutant.store.rows import delete_some_merged
from commutant.store.shards import adopt_shards
from commutant.store.stored_job import JobInDatabase
from commutant.store.tasks import Lease, finish, hold

_SLICES_AT_ONCE = 32


def advance(database: Database, lease: Lease, specification: Specification, check_cancelled: CancellationCheck) -> bool:
    """Begin the phase after the one that is finished, or conclude the job. Say whether that queued a task."""
    job_id = lease.job_id
    if lease.phase == CLASSIFY:
        _clear_closing(database, lease)
        adopt_shards(database, job_id, specification, check_cancelled)
    phase = specification.next_phase(lease.phase, JobInDatabase(database, job_id), check_cancelled)
    if phase is not None:
        with database.write() as connection:
            finish(connection, lease)
            return _begin(connection, job_id, phase)
    counts, checks = check_job(database, job_id, specification, check_cancelled, stated=None)
    with database.write() as connection:
        finish(connection, lease)
        if record_verdict(connection, job_id, checks, among=ACTIVE):
            _drop_scratch(connection, job_id)
            for dimension, count in counts.items():
                connection.execute(insert(dimensions).values(job_id=job_id, dimension=dimension, count=count))
        else:
            # It was cancelled meanwhile, and is concluded when it is resumed.
            queue_first(connection, job_id, TaskKind.ADVANCE)
    return False


def fold(database: Database, lease: Lease, specification: Specification, check_cancelled: CancellationCheck) -> None:
    """Sum the stored tallies that were set aside for the task.

    The transactions are short, and only the last one counts.
    """
    job_id = lease.job_id
    target = lease.start
    entries = 0
    size = 0
    with database.write() as connection:
        hold(connection, lease)
        stored_tallies.clear_tally(connection, job_id, target)
    read = partial(stored_tallies.read_slices, database, job_id, target=target)
    folded = specification.fold(read, stored_tallies.count_entries(database, job_id, target), check_cancelled)
    while parts := list(islice(folded, _SLICES_AT_ONCE)):
        entries = entries + sum(part.entries for part in parts)
        size = size + sum(len(part.data) for part in parts)
        with database.write() as connection:
            hold(connection, lease)
            stored_tallies.add_slices(connection, job_id, target, parts)
    with database.write() as connection:
        finish(connection, lease)
        stored_tallies.close_fold(connection, job_id, target, entries, size)


def _begin(connection: Connection, job_id: int, phase: Phase) -> bool:
    """A phase of one task is queued here, which spares a small job the wait for the scheduler."""
    alone = phase.size <= phase.smallest
    values = phase_columns(phase) | ({"scheduled": phase.size} if alone else {})
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(values))
    if alone:
        queue_first(connection, job_id, TaskKind.COMPUTE if phase.size else TaskKind.ADVANCE, 0, phase.size)
    return alone


def _clear_closing(database: Database, lease: Lease) -> None:
    """Stop the folds, and delete all that an earlier closing of the job has left."""
    job_id = lease.job_id
    more = True
    with database.write() as connection:
        hold(connection, lease)
        connection.execute(delete(tasks).where(tasks.c.job_id == job_id, tasks.c.duty == TaskKind.FOLD))
        stored_tallies.abandon_folds(connection, job_id)
        _drop_scratch(connection, job_id)
    while more:
        with database.write() as connection:
            hold(connection, lease)
            more = delete_some_merged(connection, job_id)


def _drop_scratch(connection: Connection, job_id: int) -> None:
    stored_tallies.clear_tally(connection, job_id, stored_tallies.OF_STEPS)
    connection.execute(delete(steps).where(steps.c.job_id == job_id, steps.c.closing))
