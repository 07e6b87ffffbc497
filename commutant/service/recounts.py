"""Counting a census again. The second count is a job that belongs to the census, and is deleted once it is compared.

All who ask meanwhile share that count. The first to compare it stores the outcome, and the others read that.
"""

from contextlib import suppress

from commutant.core.checks import Check
from commutant.core.errors import CommutantError
from commutant.core.jobs.recount import Recount
from commutant.core.rows import decode_checks
from commutant.core.values import never_cancelled
from commutant.store.consistency import ResultChangedError, unchanged
from commutant.store.database import Database
from commutant.store.jobs import Job, UnknownJobError, find_job, read_specification
from commutant.store.recounts import record_recount
from commutant.store.results import require_ended
from commutant.store.stored_job import JobInDatabase
from commutant.store.submission import submit_job


def begin_recount(database: Database, job: Job, most_active: int | None = None) -> Job:
    """Return the second count of a job: the stored one, queued again if it was stopped, or a new one."""
    require_ended(job)
    with unchanged(database, job):
        recount = Recount.of(read_specification(database, job.id))
        inputs = JobInDatabase(database, job.id).blocks if recount.options.listing else None
        while True:
            number = submit_job(
                database, recount, inputs=inputs, priority=job.priority, most_active=most_active, owner=job
            )
            # Another command may have compared and deleted the stored count just now.
            with suppress(UnknownJobError):
                return find_job(database, number)


def end_recount(database: Database, job: Job, second: Job) -> Check | None:
    """Compare a job with its second count, and keep the outcome among its checks. A difference fails the job.

    If the count has gone meanwhile, return `outcome_since` the job was read.
    """
    if not second.verified:
        raise CommutantError(f"the recount of job {job.id} stopped: {second.error or second.status}")
    try:
        with unchanged(database, job, second):
            recount = read_specification(database, second.id)
            assert isinstance(recount, Recount)
            check = recount.compare(
                JobInDatabase(database, second.id), JobInDatabase(database, job.id), never_cancelled
            )
        record_recount(database, job, second, check)
    except ResultChangedError:
        if _is_stored(database, second):
            raise
        return outcome_since(database, job)
    return check


def outcome_since(database: Database, job: Job) -> Check | None:
    """Return the outcome of a recount that has gone since a job was read, or None if it must be made again.

    That is so when the stored outcome is the one that the job had before, as the recount may never have been compared.
    """
    try:
        outcome = find_job(database, job.id).recount_outcome
    except UnknownJobError:
        raise ResultChangedError(f"job {job.id} has been deleted, and its recount with it") from None
    if outcome is None:
        raise ResultChangedError(f"the recount of job {job.id} has been deleted")
    return None if outcome == job.recount_outcome else decode_checks(outcome)[0]


def _is_stored(database: Database, job: Job) -> bool:
    try:
        find_job(database, job.id)
    except UnknownJobError:
        return False
    return True
