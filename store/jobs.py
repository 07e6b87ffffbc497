"""Jobs as users see them, and the changes that users ask for."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import Any

from sqlalchemy import Connection, Double, Row, Select, Text, cast, delete, func, insert, or_, select, true, update

from commutant import __version__
from commutant.core.errors import CommutantError, InputError
from commutant.core.jobs import load_specification
from commutant.core.options.measures import MeasureChoice
from commutant.core.specification import CLASSIFY, Phase, Specification
from commutant.store import models
from commutant.store.database import Database, Now
from commutant.store.models import jobs, tasks
from commutant.store.stored_tallies import abandon_folds


class JobStatus(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class TaskKind(StrEnum):
    """What a task asks of a worker: a range of its job's phase, the change of phase, a fold, or a shard again."""

    COMPUTE = "compute"
    ADVANCE = "advance"
    FOLD = "fold"
    RECOMPUTE = "recompute"


ACTIVE = (JobStatus.QUEUED, JobStatus.RUNNING)
# The status of a job whose inputs are still being stored, or that is being deleted. Nobody sees such a job.
LOADING = "loading"
# The phase of a job from the moment that its deletion begins. If that is broken off, the job shows again, as failed.
DELETING = "deleting"
# Releases that agree up to their second dot write the same shards. Each goes on with the jobs of those before it.
SERIES = ".".join(__version__.split(".")[:2]) + "."
WORKABLE = or_(*(jobs.c.version.startswith(series) for series in (SERIES, "0.2.", "0.1.")))
# A recount is a job of this kind. It belongs to the job whose number follows `RECOUNT_OF` in its identity, and shows in
# that job's status instead of in a list.
RECOUNT = "recount"
RECOUNT_OF = "recount of "
_LISTED = jobs.c.kind != RECOUNT


class UnknownJobError(InputError):
    """No stored job has this number or name. A second argument goes on to say where it was looked for."""

    def __str__(self) -> str:
        return " ".join(self.args)


class NoResultError(CommutantError):
    """The job is unfinished or has failed."""


@dataclass(frozen=True)
class Job:
    """A job at one moment.

    Its shards stand for `completed` of its `total` matrices, and have classified `visited` of the `indices` that need
    it. Its present `phase` has `done` of its `extent`, at `pace` a second over the processes that are at work on it.
    `recount` is a second count that has not been compared yet, and `recount_outcome` the stored check of the last one.
    """

    id: int
    name: str | None
    kind: str
    title: str
    field: str
    n: int | None
    family: str | None
    imported: str | None
    specification: str
    exact: bool
    notices: tuple[str, ...]
    version: str
    priority: int
    status: JobStatus
    error: str | None
    activity: str | None
    total: int
    completed: int
    visited: int
    indices: int
    phase: str
    extent: int
    done: int
    pace: float
    work_seconds: float
    submitted_at: float
    finished_at: float | None
    recount: "Job | None"
    recount_outcome: str | None

    @property
    def active(self) -> bool:
        """Whether the job is waiting or running."""
        return self.status in ACTIVE

    @property
    def verified(self) -> bool:
        """Whether the job is complete and has passed every check."""
        return self.status is JobStatus.DONE

    @cached_property
    def request(self) -> dict[str, Any]:
        """The specification, as JSON values."""
        return dict(json.loads(self.specification))

    @property
    def definition(self) -> dict[str, Any]:
        """The template and the matrices by which a user gave the family, under the names of their options."""
        return {name: self.request[name] for name in ("template", "span", "commuting_with") if self.request.get(name)}

    @property
    def tally(self) -> str:
        """What the rows tell apart: "class", "degrees" or "dimension"."""
        return str(self.request.get("tally", "class"))

    @cached_property
    def measure(self) -> MeasureChoice:
        """What the rows' dimensions are those of."""
        return MeasureChoice.of(self.request)

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns of its rows that conditions can be put on."""
        return ("n", "dimension") if self.kind == "pairs" else self.measure.kind.columns[self.tally]

    def require_result(self) -> None:
        """Raise `CommutantError`, with the reason, unless the job is verified."""
        if self.kind == RECOUNT:
            raise NoResultError(f"job {self.id} is a recount, with no result of its own; `verify --recount` its census")
        if self.status is JobStatus.FAILED:
            raise NoResultError(f"job {self.id} failed: {self.error}")
        if not self.verified:
            raise NoResultError(
                f"job {self.id} is {self.status}, with {self.completed:,} of {self.total:,} done; "
                f"`commutant resume {self.id}` sees it through"
            )

    @property
    def classified(self) -> bool:
        """Whether all of its shards are in."""
        return 0 < self.indices <= self.visited

    @property
    def rate(self) -> float:
        """The matrices that are completed in a second."""
        return self.pace * min(self.total // self.indices, 10**200) if self.pace and self.phase == CLASSIFY else 0.0

    @property
    def seconds_left(self) -> float | None:
        """The time that the rest of the phase needs at the present pace, if there is one."""
        return (self.extent - self.done) / self.pace if self.pace else None


_AT_WORK = select(func.count()).where(tasks.c.job_id == jobs.c.id, tasks.c.lease_until > Now()).scalar_subquery()
_OTHER = jobs.alias("other")
_RECOUNT_ID = (
    select(func.max(_OTHER.c.id))
    .where(_OTHER.c.identity == cast(RECOUNT_OF, Text) + cast(jobs.c.id, Text), _OTHER.c.status != LOADING)
    .scalar_subquery()
)
_SHOWN = [name for name in Job.__dataclass_fields__ if name not in ("pace", "recount", "recount_outcome")]
_ALL_JOBS = select(
    *(jobs.c[name] for name in _SHOWN),
    jobs.c.recent_count,
    jobs.c.recent_seconds,
    jobs.c.recount.label("recount_outcome"),
    _AT_WORK.label("at_work"),
    _RECOUNT_ID.label("recount_id"),
)
_JOBS = _ALL_JOBS.where(jobs.c.status != LOADING)
# Release 0.2.0 did not set the phase, but no job that is still being stored has finished.
_DELETABLE = _ALL_JOBS.where((jobs.c.status != LOADING) | (jobs.c.phase == DELETING) | jobs.c.finished_at.is_not(None))


def _job(database: Database, row: Row[*tuple[Any, ...]]) -> Job:
    values: dict[str, Any] = dict(zip(_SHOWN, row, strict=False))
    values["status"] = JobStatus.FAILED if row.status == LOADING else JobStatus(row.status)
    values["notices"] = tuple(json.loads(row.notices))
    measured = row.recent_seconds and row.status in ACTIVE
    pace = row.at_work * row.recent_count / row.recent_seconds if measured else 0.0
    recount = None if row.recount_id is None else _first(database, _by_number(row.recount_id))
    return Job(**values, pace=pace, recount=recount, recount_outcome=row.recount_outcome)


# Whoever waits for a job asks for it many times a second, and building this query takes longer than running it.
@lru_cache(maxsize=16)
def _by_number(job_id: int, to_delete: bool = False) -> Select[*tuple[Any, ...]]:
    return (_DELETABLE if to_delete else _JOBS).where(jobs.c.id == job_id)


def _first(database: Database, query: Select[*tuple[Any, ...]]) -> Job | None:
    with database.read() as connection:
        row = connection.execute(query).first()
    return None if row is None else _job(database, row)


def find_job(database: Database, reference: int | str, *, to_delete: bool = False) -> Job:
    """Return the job with this number, or else the latest with this name. One `to_delete` may be partly deleted."""
    text = str(reference)
    queries = [_by_number(int(text), to_delete)] if text.isascii() and text.isdigit() and len(text) < 10 else []
    if isinstance(reference, str) and "\0" not in text:
        named = (_DELETABLE if to_delete else _JOBS).where(jobs.c.name == text.encode(errors="replace").decode())
        queries.append(named.order_by(jobs.c.id.desc()).limit(1))
    for query in queries:
        if job := _first(database, query):
            return job
    raise UnknownJobError(f"there is no job {reference!r}", f"in {database.address}; `commutant jobs` lists them")


def recount_identity(job_id: int) -> str:
    """Return the identity of a job's recounts."""
    return f"{RECOUNT_OF}{job_id}"


def recounts_of(connection: Connection, job_id: int) -> Sequence[int]:
    """Return the numbers of a job's recounts, hidden ones too."""
    return connection.scalars(select(jobs.c.id).where(jobs.c.identity == recount_identity(job_id))).all()


def partly_deleted(job_id: int) -> str:
    """Return what a user is told of a job whose deletion was broken off."""
    return f"job {job_id} is partly deleted; `commutant delete {job_id}` deletes the rest"


def list_jobs(database: Database) -> Iterator[Job]:
    """Yield every job, oldest first."""
    return (_job(database, row) for row in database.stream(_JOBS.where(_LISTED), jobs.c.id))


def page_jobs(database: Database, limit: int, offset: int) -> list[Job]:
    """Return some of the jobs, newest first."""
    page = _JOBS.where(_LISTED).order_by(jobs.c.id.desc()).limit(limit).offset(offset)
    with database.read() as connection:
        rows = connection.execute(page).all()
    return [_job(database, row) for row in rows]


def sum_up_jobs(database: Database) -> dict[JobStatus, tuple[int, float]]:
    """Return, for each status, how many jobs have it and how many matrices they have completed."""
    query = select(jobs.c.status, func.count(), func.sum(cast(jobs.c.completed, Double))).group_by(jobs.c.status)
    query = query.where(_LISTED)
    with database.read() as connection:
        found = {status: (count, completed) for status, count, completed in connection.execute(query)}
    return {status: found.get(status, (0, 0.0)) for status in JobStatus}


def read_specification(database: Database, job_id: int) -> Specification:
    """Return what a job computes. This loads the mathematics."""
    with database.read() as connection:
        text = connection.execute(select(jobs.c.specification).where(jobs.c.id == job_id)).scalar_one()
    return load_specification(json.loads(text))


def set_activity(database: Database, job_id: int, activity: str | None) -> None:
    """Say, to whoever waits for a job, what a worker is busy with."""
    with database.write() as connection:
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(activity=activity))


def cancel_job(database: Database, job_id: int) -> None:
    """Stop a job that is waiting or running, and any recount of it, and keep their finished shards."""
    with database.write() as connection:
        for number in (job_id, *recounts_of(connection, job_id)):
            stop_job(connection, number, JobStatus.CANCELLED, among=ACTIVE)


def resume_job(database: Database, job_id: int) -> None:
    """Queue a cancelled or failed job again, with fresh attempts. One that failed after its shards is closed anew."""
    with database.write() as connection:
        stopped = select(jobs.c.status, jobs.c.phase, jobs.c.indices, jobs.c.visited).where(jobs.c.id == job_id)
        stopped = stopped.where(jobs.c.status.in_((JobStatus.CANCELLED, JobStatus.FAILED)), jobs.c.imported.is_(None))
        stopped = stopped.where(jobs.c.phase != DELETING)
        if connection.execute(stopped).first():
            connection.execute(update(tasks).where(tasks.c.job_id == job_id).values(attempts=0))
            if job := connection.execute(stopped.with_for_update(key_share=True)).first():
                idle = not connection.scalar(select(func.count()).where(tasks.c.job_id == job_id))
                if 0 < job.indices <= job.visited and (
                    job.status == JobStatus.FAILED or (idle and job.phase == CLASSIFY)
                ):
                    rewind(connection, job_id)
                reopen(connection, job_id)


def stop_job(
    connection: Connection, job_id: int, status: JobStatus, error: str | None = None, *, among: tuple[JobStatus, ...]
) -> bool:
    """Give a job a final status if its present one is `among` these, and say whether it was."""
    ending = update(jobs).where(jobs.c.id == job_id, jobs.c.status.in_(among))
    finished_at = func.coalesce(jobs.c.finished_at, Now())
    return bool(
        connection.execute(ending.values(status=status, error=error, activity=None, finished_at=finished_at)).rowcount
    )


def reopen(connection: Connection, job_id: int) -> None:
    """Forget how a job ended, and queue it. The caller has locked the job's row."""
    connection.execute(
        update(jobs).where(jobs.c.id == job_id).values(status=JobStatus.QUEUED, error=None, finished_at=None)
    )
    for table in (models.checks, models.dimensions, models.properties):
        connection.execute(delete(table).where(table.c.job_id == job_id))


def rewind(connection: Connection, job_id: int) -> None:
    """Take a job whose row is locked back to its shards, so that all that follows them is made anew."""
    job = connection.execute(select(jobs.c.phase, jobs.c.visited, jobs.c.indices).where(jobs.c.id == job_id)).one()
    obsolete = tasks.c.duty != TaskKind.COMPUTE if job.phase == CLASSIFY else true()
    connection.execute(delete(tasks).where(tasks.c.job_id == job_id, obsolete))
    notes = models.uncounted
    connection.execute(delete(notes).where(notes.c.job_id == job_id, notes.c.matrices.is_(None)))
    abandon_folds(connection, job_id)
    back = {"done": job.visited}
    if job.phase != CLASSIFY:
        back |= {
            "phase": CLASSIFY,
            "extent": job.indices,
            "scheduled": job.indices,
            "recent_count": 0,
            "recent_seconds": 0,
        }
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(back))
    if job.visited >= job.indices:
        queue_first(connection, job_id, TaskKind.ADVANCE)


def queue_first(connection: Connection, job_id: int, duty: TaskKind, start: int = 0, stop: int = 0) -> None:
    """Queue a task that a job is waiting for. The virtual time 0 puts it first among its priority."""
    priority = select(jobs.c.priority).where(jobs.c.id == job_id).scalar_subquery()
    connection.execute(
        insert(tasks).values(job_id=job_id, duty=duty, start=start, stop=stop, priority=priority, virtual_time=0)
    )


def phase_columns(phase: Phase) -> dict[str, Any]:
    """Return the columns of a job that begins a phase."""
    sizes = {"smallest_shard": min(phase.smallest, phase.size), "largest_shard": min(phase.largest, phase.size)}
    fresh = dict.fromkeys(("scheduled", "done", "recent_count", "recent_seconds"), 0)
    values = {"phase": phase.phase, "extent": phase.size, "parameters": phase.parameters} | sizes | fresh
    return values | ({"indices": phase.size} if phase.phase == CLASSIFY else {})
