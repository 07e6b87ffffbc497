"""Storing a new job with its inputs, or finding the stored job that does the same work."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from sqlalchemy import Connection, func, insert, or_, select, update

from commutant import __version__
from commutant.core.errors import CommutantError, InputError
from commutant.core.options.measures import MeasureChoice
from commutant.core.rows import to_json
from commutant.core.specification import InputBlock, Specification
from commutant.store import models
from commutant.store.consistency import lock_unchanged
from commutant.store.database import Database, Now, inserted_id
from commutant.store.jobs import (
    ACTIVE,
    DELETING,
    LOADING,
    WORKABLE,
    Job,
    JobStatus,
    phase_columns,
    recount_identity,
    resume_job,
)
from commutant.store.models import jobs, tasks
from commutant.store.names import check_name, give_name
from commutant.store.removal import delete_job

# Starts a fresh stream of the blocks that a job is submitted with.
Inputs = Callable[[], Iterable[InputBlock]]

MAX_PRIORITY = 10**9
_CHUNK_BYTES = 4 << 20
_ABANDONED_SECONDS = 600


class QueueFullError(CommutantError):
    """Too many jobs are active to take another."""


def submit_job(
    database: Database,
    specification: Specification,
    *,
    inputs: Inputs | None = None,
    fresh: bool = False,
    priority: int = 0,
    name: str | None = None,
    most_active: int | None = None,
    notify: Callable[[str], None] = lambda message: None,
    owner: Job | None = None,
) -> int:
    """Return the number of the job that does this work, queued unless it is done. With `fresh` it is a new job.

    A name or a priority, if given, replaces a stored one, and `notify` hears of any surprise in the name. Work that
    would raise the number of active jobs above `most_active` is refused. A recount has the job that it counts again as
    its `owner`.
    """
    _check_labels(priority, name)
    identity = recount_identity(owner.id) if owner else specification.identity(inputs() if inputs else ())
    columns = job_columns(specification)
    _drop_abandoned(database)
    with database.write(alone=True) as connection:
        if owner:
            lock_unchanged(connection, owner)
        stored = None if fresh else _stored(connection, identity, specification)
        if most_active is not None:
            _require_room(connection, stored, most_active)
        new = insert(jobs).values(**columns, identity=identity, status=LOADING if inputs else JobStatus.QUEUED)
        job_id = stored or inserted_id(connection.execute(new))
        _prioritise(connection, job_id, priority)
        remarks = give_name(connection, job_id, name) if name else []
    for remark in remarks:
        notify(remark)
    if stored:
        resume_job(database, stored)
    elif inputs:
        load_inputs(database, job_id, inputs(), JobStatus.QUEUED)
    return job_id


def stored_job(database: Database, specification: Specification, inputs: Inputs | None = None) -> int | None:
    """Return the number of the job that a submission would find, and change nothing."""
    with database.read() as connection:
        return _stored(connection, specification.identity(inputs() if inputs else ()), specification)


def _check_labels(priority: int, name: str | None) -> None:
    if abs(priority) > MAX_PRIORITY:
        raise InputError(f"the priority {priority} is out of range; it must lie within ±{MAX_PRIORITY:,}")
    check_name(name)


def _stored(connection: Connection, identity: str, specification: Specification) -> int | None:
    usable = or_(jobs.c.status == JobStatus.DONE, WORKABLE & (jobs.c.status != LOADING))
    query = select(jobs.c.id, jobs.c.specification).where(jobs.c.identity == identity, usable)
    query = query.where(jobs.c.phase != DELETING)
    # A bundle proves its witnesses but not every count, so a request is never answered from one.
    query = query.where(jobs.c.imported.is_(None))
    same_work = connection.execute(query.order_by((jobs.c.status == JobStatus.DONE).desc(), jobs.c.id.desc())).all()
    return next((int(job_id) for job_id, document in same_work if specification.accepts(json.loads(document))), None)


def _require_room(connection: Connection, stored: int | None, most_active: int) -> None:
    if connection.scalar(select(jobs.c.status).where(jobs.c.id == stored)) in (*ACTIVE, JobStatus.DONE):
        return
    if connection.execute(select(func.count()).where(jobs.c.status.in_(ACTIVE))).scalar_one() >= most_active:
        raise QueueFullError(f"{most_active} jobs are queued or running, which is the limit; wait, or cancel one")


def job_columns(specification: Specification) -> dict[str, Any]:
    """Return the columns of a new job that its specification decides."""
    document = specification.document()
    return phase_columns(specification.first_phase()) | {
        "specification": to_json(document),
        "kind": specification.kind,
        "title": specification.title,
        "field": document["field"],
        "n": document.get("n"),
        "family": document.get("family"),
        "subspace": MeasureChoice.of(document).sql_mark,
        "exact": specification.exact,
        "notices": to_json(specification.notices),
        "total": specification.total,
        "version": __version__,
        "priority": 0,
        "submitted_at": Now(),
    }


def _prioritise(connection: Connection, job_id: int, priority: int) -> None:
    if priority:
        connection.execute(update(tasks).where(tasks.c.job_id == job_id).values(priority=priority))
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(priority=priority))


def load_inputs(database: Database, job_id: int, blocks: Iterable[InputBlock], then: str) -> None:
    """Store the inputs in short transactions, so that running jobs go on, and give the job a status with the last."""

    def store(chunk: list[InputBlock], status: str) -> None:
        with database.write() as connection:
            still_loading(connection, job_id, status)
            rows = [{"position": block.position, "size": block.size, "record": block.data} for block in chunk]
            if rows:
                connection.execute(insert(models.inputs).values(job_id=job_id), rows)

    chunk: list[InputBlock] = []
    for block in blocks:
        if sum(len(held.data) for held in chunk) > _CHUNK_BYTES:
            store(chunk, LOADING)
            chunk = []
        chunk.append(block)
    store(chunk, then)


def still_loading(connection: Connection, job_id: int, status: str = LOADING) -> None:
    """Show that a job which is being stored has not been abandoned."""
    loading = update(jobs).where(jobs.c.id == job_id, jobs.c.phase != DELETING)
    if not connection.execute(loading.values(submitted_at=Now(), status=status)).rowcount:
        raise CommutantError("storing the job stalled for so long that it was given up; submit it again")


def _drop_abandoned(database: Database) -> None:
    """Finish off the jobs whose loading or deleting was broken off."""
    stalled = select(jobs.c.id).where(jobs.c.status == LOADING, jobs.c.submitted_at < Now() - _ABANDONED_SECONDS)
    with database.read() as connection:
        found = connection.scalars(stalled).all()
    for job_id in found:
        delete_job(database, job_id)
