"""A job's distribution and checks: reading them, and making them from what is stored."""

from collections.abc import Mapping, Sequence

from sqlalchemy import Connection, delete, insert, select

from commutant.core.checks import Check, FailedCheckError
from commutant.core.errors import CommutantError
from commutant.core.rows import decode_checks
from commutant.core.specification import Specification, check_coverage
from commutant.core.values import CancellationCheck, Mapper, never_cancelled
from commutant.store.consistency import lock_unchanged, unchanged
from commutant.store.database import Database, UnavailableError
from commutant.store.jobs import Job, JobStatus, read_specification, stop_job
from commutant.store.models import checks, dimensions, jobs
from commutant.store.rows import check_columns
from commutant.store.shards import adopt_shards, sum_up_shard_checks
from commutant.store.stored_job import JobInDatabase
from commutant.store.tasks import LeaseLostError


def read_dimensions(database: Database, job_id: int) -> dict[int, int]:
    """Return how many matrices have each dimension, by rising dimension."""
    query = select(dimensions.c.dimension, dimensions.c["count"]).where(dimensions.c.job_id == job_id)
    with database.read() as connection:
        return dict(connection.execute(query.order_by(dimensions.c.dimension)).all())


def read_checks(database: Database, job_id: int) -> list[Check]:
    """Return the checks as they last came out."""
    query = select(checks.c.name, checks.c.passed, checks.c.detail, checks.c.informative).where(
        checks.c.job_id == job_id
    )
    with database.read() as connection:
        return [Check(*row) for row in connection.execute(query.order_by(checks.c.position))]


def require_ended(job: Job) -> None:
    """Raise `CommutantError` unless a job has a result that can be checked again, right or wrong."""
    if not job.verified and not (job.status is JobStatus.FAILED and job.classified):
        reason = f"failed: {job.error}" if job.error else f"is {job.status}, so there is no result to verify yet"
        raise CommutantError(f"job {job.id} {reason}")


def verify_job(database: Database, job: Job, repeated: Sequence[Check] = (), mapper: Mapper = map) -> list[Check]:
    """Make every check again from what is stored, and let the outcome decide whether the job is done or failed.

    A check that has been `repeated` in full takes the place of one that has passed here.
    """
    require_ended(job)
    with unchanged(database, job):
        specification = read_specification(database, job.id)
        stated = read_dimensions(database, job.id)
        _, made = check_job(database, job.id, specification, never_cancelled, stated=stated, mapper=mapper)
    fuller = {check.name: check for check in repeated}
    made = [fuller.get(check.name, check) if check.passed else check for check in made]
    with database.write() as connection:
        # Rows that were removed meanwhile fail the checks, but say nothing about the job.
        lock_unchanged(connection, job)
        made = _with_latest_recount(connection, job.id, made)
        # A job that failed meanwhile did so for a reason that these checks have not seen.
        record_verdict(connection, job.id, made, among=(job.status,))
    return made


def check_job(
    database: Database,
    job_id: int,
    specification: Specification,
    check_cancelled: CancellationCheck,
    *,
    stated: Mapping[int, int] | None,
    mapper: Mapper = map,
) -> tuple[Mapping[int, int], list[Check]]:
    """Return the distribution of a job's rows, and its checks. Against a `stated` one, they are all made anew."""
    stored_job = JobInDatabase(database, job_id)
    thorough = stated is not None
    with database.read() as connection:
        query = select(jobs.c.indices, jobs.c.recount, jobs.c.imported).where(jobs.c.id == job_id)
        indices, recount, imported = connection.execute(query).one()
    made: list[Check] = []
    try:
        if imported:
            found = specification.review(stored_job, check_cancelled, mapper)
        else:
            adopt_shards(database, job_id, specification, check_cancelled)
            made += [*sum_up_shard_checks(database, job_id), check_coverage(stored_job.shards(), indices)]
            found = specification.conclude(stored_job, check_cancelled, thorough=thorough, mapper=mapper)
        totals = found.check_totals(stated, specification.total)
        made_anew = {check.name for check in found.checks}
        made = [check for check in made if not (check.passed and check.name in made_anew)]
        made += [*found.checks, totals, *decode_checks(recount or "[]")]
        return found.dimensions, [*made, check_columns(database, job_id, mapper)] if thorough else made
    except (UnavailableError, LeaseLostError, MemoryError):
        raise
    except Exception as error:
        return {}, [*made, error.check if isinstance(error, FailedCheckError) else Check.unreadable(error)]


def record_verdict(connection: Connection, job_id: int, made: Sequence[Check], *, among: tuple[JobStatus, ...]) -> bool:
    """Make a job done or failed by its checks, if its present status is `among` these, and say whether it was."""
    error = next((str(FailedCheckError(check)) for check in made if not check.passed), None)
    if not stop_job(connection, job_id, JobStatus.FAILED if error else JobStatus.DONE, error, among=among):
        return False
    connection.execute(delete(checks).where(checks.c.job_id == job_id))
    connection.execute(
        insert(checks), [vars(check) | {"job_id": job_id, "position": i} for i, check in enumerate(made)]
    )
    return True


def _with_latest_recount(connection: Connection, job_id: int, made: Sequence[Check]) -> list[Check]:
    """Return a job's checks with the outcome of its recount as it is now. One may have ended while they were made."""
    latest = decode_checks(connection.scalar(select(jobs.c.recount).where(jobs.c.id == job_id)) or "[]")
    replaced = {check.name for check in latest}
    others = [check for check in made if check.name not in replaced]
    place = next((i for i, check in enumerate(others) if check.name == "columns"), len(others))
    return [*others[:place], *latest, *others[place:]]
