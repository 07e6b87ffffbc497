"""A job's recounts in the database: keeping the outcome of one, and finding the jobs of those from release 0.2.0."""

import json
from typing import Any

from sqlalchemy import select, update

from commutant.core.checks import Check
from commutant.core.rows import encode_checks
from commutant.store.consistency import lock_unchanged
from commutant.store.database import Database
from commutant.store.jobs import DELETING, LOADING, RECOUNT, RECOUNT_OF, Job, JobStatus, recount_identity
from commutant.store.models import checks, jobs
from commutant.store.removal import delete_job, hide_jobs
from commutant.store.results import record_verdict


def record_recount(database: Database, job: Job, second: Job, check: Check) -> None:
    """Keep the outcome of a recount among a job's checks, until the next one or a withdrawal, and delete the recount.

    Raise `ResultChangedError` if either count has changed since it was read. The outcome is stored in the transaction
    that hides the recount, so of several callers only the first stores one.
    """
    with database.write() as connection:
        lock_unchanged(connection, job)
        lock_unchanged(connection, second)
        connection.execute(update(jobs).where(jobs.c.id == job.id).values(recount=encode_checks((check,))))
        made = select(checks.c.name, checks.c.passed, checks.c.detail, checks.c.informative).where(
            checks.c.job_id == job.id
        )
        rows = connection.execute(made.order_by(checks.c.position))
        others = [Check(*row) for row in rows if row.name != check.name]
        record_verdict(connection, job.id, [*others, check], among=(JobStatus.DONE,))
        # Two commands that begin at once on a census of a file may each have stored a recount.
        stored = select(jobs.c.id).where(jobs.c.identity == recount_identity(job.id), jobs.c.status != LOADING)
        finished = connection.scalars(stored).all()
        hide_jobs(connection, finished)
    for number in finished:
        delete_job(database, number)


def adopt_recounts(database: Database) -> None:
    """Give each recount of release 0.2.0 to the latest earlier census of the same work, or delete it if none is left.

    That release did not record which job a recount was for.
    """
    documents = select(jobs.c.id, jobs.c.specification).where(jobs.c.status != LOADING)
    with database.read() as connection:
        old = connection.execute(documents.where(jobs.c.kind == RECOUNT, ~jobs.c.identity.startswith(RECOUNT_OF))).all()
    for recount in old:
        work = _work(recount.specification)
        alike = documents.filter_by(kind="census", field=work["field"], n=work["n"]).where(jobs.c.phase != DELETING)
        alike = alike.order_by(jobs.c.finished_at.is_(None), jobs.c.id > recount.id, jobs.c.id.desc())
        with database.write() as connection:
            censuses = connection.execute(alike.with_for_update(key_share=True)).all()
            owner = next((census.id for census in censuses if _work(census.specification) == work), None)
            if owner is not None:
                connection.execute(update(jobs).where(jobs.c.id == recount.id).values(identity=recount_identity(owner)))
        if owner is None:
            delete_job(database, recount.id)


def _work(specification: str) -> dict[str, Any]:
    """Return what a census and its recount have in common."""
    return {key: value for key, value in json.loads(specification).items() if key not in ("kind", "visit")}
