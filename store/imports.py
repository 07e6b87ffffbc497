"""Storing a result that was computed elsewhere, and has been checked, as a finished job."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy import insert, select

from commutant.core.checks import Check
from commutant.core.errors import CommutantError
from commutant.core.rows import to_json
from commutant.core.specification import Specification, StoredResult
from commutant.store import models
from commutant.store.database import Database, inserted_id
from commutant.store.jobs import LOADING, JobStatus
from commutant.store.models import jobs
from commutant.store.names import check_name, give_name
from commutant.store.removal import delete_job
from commutant.store.results import record_verdict
from commutant.store.rows import prepare_rows
from commutant.store.submission import job_columns, load_inputs, still_loading

_ROWS_AT_ONCE = 2000
_NOTICE = "Imported: the rows and witnesses were checked here, but the counting was done elsewhere."


@dataclass(frozen=True)
class CheckedBundle:
    """What a bundle says of its job, with the checks that were made of it here."""

    specification: Specification
    stored_result: StoredResult
    digest: str
    name: str | None
    version: str
    visited: int
    dimensions: Mapping[int, int]
    checks: Sequence[Check]
    plan_digest: str | None = None


def find_import(database: Database, digest: str) -> int | None:
    """Return the job that a bundle has become, if it is still sound."""
    with database.read() as connection:
        found = connection.scalar(select(jobs.c.id).filter_by(imported=digest, status=JobStatus.DONE).limit(1))
    return None if found is None else int(found)


def import_job(database: Database, bundle: CheckedBundle) -> tuple[int, list[str]]:
    """Store a job in short transactions, unseen until the last. Return its number, and remarks on its name."""
    check_name(bundle.name)
    job = bundle.specification
    columns = job_columns(job) | dict.fromkeys(("visited", "indices", "extent", "scheduled", "done"), bundle.visited)
    columns |= {"version": bundle.version, "completed": job.total, "notices": to_json([_NOTICE, *job.notices])}
    new = insert(jobs).values(
        **columns, identity=job.identity(bundle.stored_result.blocks()), imported=bundle.digest, status=LOADING
    )
    with database.write() as connection:
        job_id = inserted_id(connection.execute(new))
    try:
        return job_id, _fill(database, job_id, bundle)
    except BaseException:
        with suppress(CommutantError):
            delete_job(database, job_id)
        raise


def _fill(database: Database, job_id: int, bundle: CheckedBundle) -> list[str]:
    load_inputs(database, job_id, bundle.stored_result.blocks(), LOADING)
    for row_set in bundle.stored_result.row_sets(_ROWS_AT_ONCE):
        store_rows = prepare_rows(database, job_id, row_set, merged=bundle.specification.kind == "census")
        with database.write() as connection:
            still_loading(connection, job_id)
            store_rows(connection)
    with database.write() as connection:
        still_loading(connection, job_id, JobStatus.RUNNING)
        counts = [{"dimension": dimension, "count": count} for dimension, count in bundle.dimensions.items() if count]
        connection.execute(insert(models.dimensions).values(job_id=job_id), counts)
        record_verdict(connection, job_id, bundle.checks, among=(JobStatus.RUNNING,))
        return give_name(connection, job_id, bundle.name or "")
