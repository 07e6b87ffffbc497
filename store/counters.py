"""Counting finished tasks in their job's row, without ever waiting for that row.

A commit that finds the row free counts its task there. One that finds it locked leaves a note in the table `uncounted`,
and the scheduler adds the notes up. Whoever brings a job's count to the end of its phase queues the task that advances
it, so a phase never ends while it has a note.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, Select, Update, delete, insert, select, update

from commutant.store.database import Database
from commutant.store.jobs import DELETING, TaskKind, queue_first
from commutant.store.models import jobs, uncounted

_DECAY = 0.75
_NOTED = select(uncounted.c.job_id).distinct()


@dataclass(frozen=True)
class Finished:
    """A task of so many indices. `matrices` are those that a shard stands for, and None for any other task."""

    size: int
    matrices: int | None
    seconds: float


def count_quickly(connection: Connection, job_id: int, task: Finished) -> bool:
    """Count a task in one statement, unless the row is locked or the task ends its phase. Say whether it was."""
    is_free = jobs.c.id.in_(_lock_if_free(job_id).correlate(None))
    counting = _counting(connection, job_id, [task]).where(is_free, jobs.c.done + task.size < jobs.c.extent)
    return bool(connection.execute(counting).rowcount)


def lock_or_note(connection: Connection, job_id: int, task: Finished) -> bool:
    """Lock a job's row and return True, or leave a note of the task if another has the lock."""
    if connection.scalar(_lock_if_free(job_id)) is not None:
        return True
    connection.execute(insert(uncounted).values(job_id=job_id, **vars(task)))
    return False


def count(connection: Connection, job_id: int, finished: Sequence[Finished]) -> bool:
    """Count tasks in a row that is locked. If they end the phase, queue the task that advances it, and say so."""
    connection.execute(_counting(connection, job_id, finished))
    ended = bool(connection.scalar(select(jobs.c.done >= jobs.c.extent).where(jobs.c.id == job_id)))
    if ended:
        queue_first(connection, job_id, TaskKind.ADVANCE)
    return ended


def count_notes(connection: Connection, job_id: int) -> None:
    """Count the notes of a job whose row is locked."""
    query = select(uncounted.c.id, uncounted.c.size, uncounted.c.matrices, uncounted.c.seconds)
    if notes := connection.execute(query.where(uncounted.c.job_id == job_id).order_by(uncounted.c.id)).all():
        connection.execute(delete(uncounted).where(uncounted.c.id.in_([note.id for note in notes])))
        count(connection, job_id, [Finished(note.size, note.matrices, note.seconds) for note in notes])


def count_all_notes(database: Database) -> None:
    """Count the notes of every job whose row is free."""
    with database.read() as connection:
        noted = connection.scalars(_NOTED).all()
    for job_id in noted:
        with database.write(asynchronous_commit=True) as connection:
            if connection.scalar(_lock_if_free(job_id).where(jobs.c.phase != DELETING)) is not None:
                count_notes(connection, job_id)


def _lock_if_free(job_id: int) -> Select[int]:
    """Return a query that locks a job's row and gives its number, or gives nothing if another has the lock."""
    return select(jobs.c.id).where(jobs.c.id == job_id).with_for_update(key_share=True, skip_locked=True)


def _counting(connection: Connection, job_id: int, finished: Sequence[Finished]) -> Update:
    this = jobs.c.id == job_id
    counting = update(jobs).where(this)
    if shards := [task for task in finished if task.matrices is not None]:
        # SQLite cannot add long numbers, but there nobody else is writing.
        on_sqlite = connection.dialect.name == "sqlite"
        before = connection.scalar(select(jobs.c.completed).where(this)) if on_sqlite else jobs.c.completed
        counting = counting.values(
            completed=before + sum(task.matrices or 0 for task in shards),
            visited=jobs.c.visited + sum(task.size for task in shards),
        )
    recent_count = recent_seconds = 0.0
    for task in finished:
        recent_count = recent_count * _DECAY + task.size
        recent_seconds = recent_seconds * _DECAY + task.seconds
    decay = _DECAY ** len(finished)
    return counting.values(
        done=jobs.c.done + sum(task.size for task in finished),
        recent_count=jobs.c.recent_count * decay + recent_count,
        recent_seconds=jobs.c.recent_seconds * decay + recent_seconds,
        work_seconds=jobs.c.work_seconds + sum(task.seconds for task in finished),
    )
