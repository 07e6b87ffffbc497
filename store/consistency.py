"""Making sure that what was read of a job, in many short transactions, is one whole result.

Whatever removes rows first hides or reopens their job, and a reopened job ends at a later time. So if a job still has
the time of ending that the reader saw beforehand, none of its rows changed in between.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from sqlalchemy import Connection, select

from commutant.store.database import Database
from commutant.store.jobs import LOADING, Job, JobStatus, NoResultError
from commutant.store.models import jobs

_JOBS_AT_ONCE = 500
_STATES = select(jobs.c.id, jobs.c.status, jobs.c.finished_at, jobs.c.error).where(jobs.c.status != LOADING)

T = TypeVar("T")


class ResultChangedError(NoResultError):
    """A job was deleted, reopened or failed while it was being read."""


@contextmanager
def unchanged(database: Database, *read: Job) -> Iterator[None]:
    """Raise `ResultChangedError` after the body unless the jobs that had ended are as they were.

    That error also replaces one from the body, which may only have stumbled over the missing rows.
    """
    try:
        yield
    except ResultChangedError:
        raise
    except Exception:
        _require_unchanged(database, read)
        raise
    _require_unchanged(database, read)


def whole(database: Database, job: Job, items: Iterable[T]) -> Iterator[T]:
    """Yield a stream that is read from a job. It ends with `ResultChangedError` if it may lack something."""
    with unchanged(database, job):
        yield from items


def lock_unchanged(connection: Connection, job: Job) -> None:
    """Lock a job until the transaction ends, or raise `ResultChangedError` if its rows are not those that were read."""
    now = connection.execute(_STATES.where(jobs.c.id == job.id).with_for_update(key_share=True)).first()
    if now is None:
        raise _deleted(job)
    if now.finished_at != job.finished_at:
        raise _reopened(job)


def _require_unchanged(database: Database, read: Iterable[Job]) -> None:
    ended = [job for job in read if not job.active]
    for start in range(0, len(ended), _JOBS_AT_ONCE):
        some = ended[start : start + _JOBS_AT_ONCE]
        with database.read() as connection:
            found = connection.execute(_STATES.where(jobs.c.id.in_([job.id for job in some])))
            states = {state.id: state for state in found}
        for job in some:
            now = states.get(job.id)
            if now is None:
                raise _deleted(job)
            if now.finished_at != job.finished_at:
                raise _reopened(job)
            if job.verified and now.status != JobStatus.DONE:
                raise ResultChangedError(f"job {job.id} failed while it was being read: {now.error}")


def _deleted(job: Job) -> ResultChangedError:
    return ResultChangedError(f"job {job.id} was deleted while it was being read")


def _reopened(job: Job) -> ResultChangedError:
    return ResultChangedError(f"job {job.id} was queued again while it was being read; ask again once it is done")
