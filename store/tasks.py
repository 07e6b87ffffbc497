"""The life of a task: cut from a job, claimed under a lease, renewed, and given back if it is not finished.

Transactions that touch both lock a task before its job, so that they do not wait for each other in a circle.
"""

import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Select,
    bindparam,
    delete,
    exists,
    func,
    insert,
    or_,
    select,
    true,
    update,
)

from commutant.core.checks import Check, FailedCheckError
from commutant.core.specification import CLASSIFY
from commutant.store import models
from commutant.store.database import Database, Now
from commutant.store.jobs import ACTIVE, WORKABLE, JobStatus, TaskKind, stop_job
from commutant.store.models import jobs, processes, tasks
from commutant.store.processes import PUBLIC, USABLE_WORKER, WITHDRAWN_NAMES

# An error is likely to come again; the death of a process seldom has to do with its task.
MAX_ERRORS = 3
MAX_DEATHS = 10

# The jobs that a scheduler or a ticket is for. None stands for all of them.
Scope = Collection[int] | None
_Query = Select[*tuple[Any, ...]]


class LeaseLostError(Exception):
    """The task is no longer this holder's: it expired, or its job was stopped."""


@dataclass(frozen=True)
class Lease:
    """A task, and the token that proves the right to finish it."""

    id: int
    job_id: int
    duty: TaskKind
    phase: str
    start: int
    stop: int
    token: str
    worker: str

    @property
    def held(self) -> ColumnElement[bool]:
        return (tasks.c.id == self.id) & (tasks.c.token == self.token)


@dataclass(frozen=True)
class Uncut:
    """An active job whose phase has indices that are in no task yet. `rate` is that of one process, or 0 if unknown."""

    job_id: int
    priority: int
    virtual_time: float
    leading_time: float
    phase: str
    cut: int
    total: int
    smallest_shard: int
    largest_shard: int
    rate: float


@dataclass(frozen=True)
class Cut:
    """A new task, and its job's virtual time before and after it."""

    job_id: int
    phase: str
    priority: int
    virtual_time: float
    next_time: float
    start: int
    stop: int


@dataclass(frozen=True)
class Backlog:
    """The head of the work: the first jobs to cut, and the (priority, virtual time) of the first tasks waiting."""

    uncut: Sequence[Uncut]
    waiting: Sequence[tuple[int, float]]


_UNHELD = {"token": None, "worker": None, "pid": None, "lease_until": None}
_OPEN = WORKABLE & jobs.c.status.in_([*ACTIVE, JobStatus.DONE])
_WANTED = exists().where(jobs.c.id == tasks.c.job_id, _OPEN)
_WAITING = (
    select(tasks.c.priority, tasks.c.virtual_time)
    .where(tasks.c.token.is_(None), _WANTED)
    .order_by(tasks.c.priority.desc(), tasks.c.virtual_time, tasks.c.id)
)
_SLOTS = select(func.sum(processes.c.slots)).where(USABLE_WORKER)
_ME = bindparam("me", type_=tasks.c.worker.type)
_PHASE = select(jobs.c.phase).where(jobs.c.id == tasks.c.job_id).scalar_subquery().label("phase")
_TASK = tasks.c.id, tasks.c.job_id, tasks.c.duty, _PHASE, tasks.c.start, tasks.c.stop
_QUEUED = exists().where(jobs.c.id == tasks.c.job_id, jobs.c.status == JobStatus.QUEUED).label("queued")
_NEXT = (
    _WAITING.with_only_columns(*_TASK, _QUEUED)
    .where(
        or_(tasks.c.avoid.is_distinct_from(_ME), ~exists().where(USABLE_WORKER, PUBLIC, processes.c.name != _ME)),
        _ME.not_in(WITHDRAWN_NAMES),
    )
    .limit(1)
    .with_for_update(skip_locked=True, of=tasks)
)


def _within(scope: Scope, job_id: ColumnElement[int]) -> ColumnElement[bool]:
    return true() if scope is None else job_id.in_(scope)


def _lease_end(seconds: float) -> ColumnElement[float]:
    # A library call that never yields stops the renewals too, so each new attempt gets longer.
    return Now() + (tasks.c.attempts + 1) * seconds


def count_slots(database: Database) -> int:
    """Return how many worker processes can take a task."""
    with database.read() as connection:
        return connection.scalar(_SLOTS) or 0


def read_backlog(database: Database, scope: Scope, limit: int) -> Backlog:
    """Return up to `limit` jobs and tasks, in the order in which they are served."""
    uncut_jobs, waiting_tasks = _backlog_queries(None if scope is None else tuple(scope), limit)
    with database.read() as connection:
        uncut = connection.execute(uncut_jobs).all()
        waiting = connection.execute(waiting_tasks).all()
    return Backlog([Uncut(*row) for row in uncut], [(priority, virtual_time) for priority, virtual_time in waiting])


# The scheduler asks up to 200 times a second, and building a query takes longer than running it.
@lru_cache(maxsize=1)
def _backlog_queries(scope: Scope, limit: int) -> tuple[_Query, _Query]:
    uncut: _Query = select(
        jobs.c.id,
        jobs.c.priority,
        jobs.c.virtual_time,
        func.max(jobs.c.virtual_time).over(partition_by=jobs.c.priority),
        jobs.c.phase,
        jobs.c.scheduled,
        jobs.c.extent,
        jobs.c.smallest_shard,
        jobs.c.largest_shard,
        func.coalesce(jobs.c.recent_count / func.nullif(jobs.c.recent_seconds, 0, type_=jobs.c.virtual_time.type), 0),
    ).where(jobs.c.status.in_(ACTIVE), _OPEN, jobs.c.scheduled < jobs.c.extent, _within(scope, jobs.c.id))
    uncut = uncut.order_by(jobs.c.priority.desc(), jobs.c.virtual_time, jobs.c.id)
    return uncut.limit(limit), _WAITING.where(_within(scope, tasks.c.job_id)).limit(limit)


def add_tasks(database: Database, cuts: Sequence[Cut]) -> None:
    """Store each job's consecutive cuts, unless another scheduler has cut that job since it was read."""
    for job_id in {cut.job_id for cut in cuts}:
        own = [cut for cut in cuts if cut.job_id == job_id]
        advance = update(jobs).where(
            jobs.c.id == job_id, jobs.c.phase == own[0].phase, jobs.c.scheduled == own[0].start
        )
        advance = advance.where(jobs.c.extent >= own[-1].stop)
        rows = [
            {"start": cut.start, "stop": cut.stop, "priority": cut.priority, "virtual_time": cut.virtual_time}
            for cut in own
        ]
        with database.write(asynchronous_commit=True) as connection:
            if connection.execute(advance.values(scheduled=own[-1].stop, virtual_time=own[-1].next_time)).rowcount:
                connection.execute(insert(tasks).values(job_id=job_id, duty=TaskKind.COMPUTE), rows)


def claim(database: Database, scope: Scope, worker: str, pid: int, seconds: float) -> Lease | None:
    """Take a lease on the first waiting task that this worker may do."""
    token = secrets.token_hex(8)
    with database.write() as connection:
        task = connection.execute(_NEXT.where(_within(scope, tasks.c.job_id)), {"me": worker}).first()
        if task is None:
            return None
        holder = {"token": token, "worker": worker, "pid": pid, "lease_until": _lease_end(seconds)}
        connection.execute(update(tasks).where(tasks.c.id == task.id).values(holder))
        if task.queued:
            queued = update(jobs).where(jobs.c.id == task.job_id, jobs.c.status == JobStatus.QUEUED)
            connection.execute(queued.values(status=JobStatus.RUNNING))
    phase = CLASSIFY if task.duty == TaskKind.RECOMPUTE else task.phase
    return Lease(task.id, task.job_id, TaskKind(task.duty), phase, task.start, task.stop, token, worker)


def renew_all(database: Database, leases: Mapping[str, int], seconds: float) -> set[str]:
    """Extend some leases, given as tokens with their tasks, and return the tokens that are still held and wanted."""
    held = tasks.c.id.in_(leases.values()), tasks.c.token.in_(leases), _WANTED
    # A task that is locked is being committed, which must not hold up the others.
    free = select(tasks.c.id).where(*held).with_for_update(key_share=True, skip_locked=True, of=tasks)
    with database.write(asynchronous_commit=True) as connection:
        renewal = update(tasks).where(tasks.c.id.in_(free.correlate(None))).values(lease_until=_lease_end(seconds))
        if connection.execute(renewal).rowcount == len(leases):
            return set(leases)
        return set(connection.scalars(select(tasks.c.token).where(*held)))


def hold(connection: Connection, lease: Lease) -> None:
    """Keep a task locked for the rest of a transaction, which is refused unless the lease is held."""
    # FOR KEY SHARE lets the lease be renewed meanwhile, but not the task be recovered, claimed or deleted.
    holding = select(tasks.c.id).where(lease.held).with_for_update(read=True, key_share=True)
    if connection.execute(holding).first() is None:
        raise LeaseLostError


def finish(connection: Connection, lease: Lease) -> None:
    """Remove a task in the transaction that stores its result, which is refused unless the lease is held."""
    if not connection.execute(delete(tasks).where(lease.held)).rowcount:
        raise LeaseLostError


def release(database: Database, lease: Lease) -> None:
    """Give a task back, through no fault of its own."""
    with database.write() as connection:
        connection.execute(update(tasks).where(lease.held).values(_UNHELD))


def release_all(database: Database, worker: str) -> None:
    """Give back the tasks of a worker that was stopped on purpose, and show its jobs as waiting if they now are."""
    with database.write() as connection:
        connection.execute(update(tasks).where(tasks.c.worker == worker).values(_UNHELD))
        held = exists().where(tasks.c.job_id == jobs.c.id, tasks.c.lease_until > Now())
        idle = update(jobs).where(jobs.c.status == JobStatus.RUNNING, ~held)
        connection.execute(idle.values(status=JobStatus.QUEUED, activity=None))


def report_error(database: Database, lease: Lease, cause: str) -> bool:
    """Give back a task that raised an error, for another worker if there is one. Say whether it was still held."""
    with database.write() as connection:
        return bool(_retry(connection, lease.held, MAX_ERRORS, cause))


def report_failed_check(database: Database, lease: Lease, check: Check) -> None:
    """Fail a job at once: a wrong answer is not retried until it comes out right. The task waits for `resume`."""
    with database.write() as connection:
        if connection.execute(update(tasks).where(lease.held).values(**_UNHELD, avoid=lease.worker)).rowcount:
            detail = (
                f"{_subject(lease.duty, lease.phase, lease.start, lease.stop)} on worker {lease.worker}: {check.detail}"
            )
            fail_check(connection, lease.job_id, Check(check.name, False, detail))


def fail_check(connection: Connection, job_id: int, check: Check) -> None:
    """Fail a job, and add the reason to its checks."""
    if stop_job(connection, job_id, JobStatus.FAILED, str(FailedCheckError(check)), among=(*ACTIVE, JobStatus.DONE)):
        table = models.checks
        position = select(func.count()).where(table.c.job_id == job_id).scalar_subquery()
        connection.execute(insert(table).values(job_id=job_id, position=position, **vars(check)))


def report_limit(database: Database, lease: Lease, error: str) -> None:
    """Fail a job that has outgrown a limit."""
    with database.write() as connection:
        if connection.execute(update(tasks).where(lease.held).values(_UNHELD)).rowcount:
            stop_job(connection, lease.job_id, JobStatus.FAILED, error, among=ACTIVE)


def halve(database: Database, lease: Lease) -> None:
    """Give back a task that was too large as two, and keep its job's later tasks to their size."""
    size = max((lease.stop - lease.start) // 2, 1)
    with database.write() as connection:
        hold(connection, lease)
        inherited = (tasks.c.job_id, tasks.c.duty, tasks.c.priority, tasks.c.virtual_time)
        task = connection.execute(select(*inherited).where(lease.held)).one()
        values = {column.key: value for column, value in zip(inherited, task, strict=True)}
        connection.execute(insert(tasks).values(**values, start=lease.start + size, stop=lease.stop))
        connection.execute(update(tasks).where(lease.held).values(**_UNHELD, stop=lease.start + size))
        for column in (jobs.c.smallest_shard, jobs.c.largest_shard):
            connection.execute(update(jobs).where(jobs.c.id == lease.job_id, column > size).values({column: size}))


def recover_expired(database: Database) -> int:
    """Queue again the tasks whose leases have run out, and return how many there were."""
    with database.write() as connection:
        # A holder that froze while it committed must not stop the scheduler.
        expired = tasks.c.lease_until < Now()
        return _retry(connection, expired, MAX_DEATHS, "the process died or stopped answering", skip_locked=True)


def recover_dead(database: Database, worker: str, pid: int) -> None:
    """Queue again the task of a process that is known to have died, without waiting for its lease."""
    with database.write() as connection:
        _retry(connection, (tasks.c.worker == worker) & (tasks.c.pid == pid), MAX_DEATHS, "the process died")


def _retry(
    connection: Connection, which: ColumnElement[bool], limit: int, cause: str, *, skip_locked: bool = False
) -> int:
    lost = connection.execute(
        select(*_TASK, tasks.c.attempts, tasks.c.worker).where(which).with_for_update(of=tasks, skip_locked=skip_locked)
    ).all()
    for task in lost:
        attempts = task.attempts + 1
        connection.execute(update(tasks).filter_by(id=task.id).values(**_UNHELD, attempts=attempts, avoid=task.worker))
        if attempts >= limit:
            subject = _subject(task.duty, task.phase, task.start, task.stop)
            error = f"{subject} failed {attempts} times, last on worker {task.worker}: {cause}"
            stop_job(connection, task.job_id, JobStatus.FAILED, error, among=(*ACTIVE, JobStatus.DONE))
    return len(lost)


def _subject(duty: str, phase: str, start: int, stop: int) -> str:
    if duty in (TaskKind.ADVANCE, TaskKind.FOLD):
        return "folding the tallies" if duty == TaskKind.FOLD else f"ending the phase '{phase}'"
    return (
        f"shard [{start}, {stop})"
        if duty == TaskKind.RECOMPUTE or phase == CLASSIFY
        else f"step [{start}, {stop}) of '{phase}'"
    )
