"""Doubting what is stored: having shards computed a second time, and withdrawing a bad worker's."""

import math
import random
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, delete, func, insert, select, true, update

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.values import never_cancelled
from commutant.store.counters import count_notes
from commutant.store.database import Database
from commutant.store.jobs import DELETING, JobStatus, TaskKind, phase_columns, read_specification, reopen, rewind
from commutant.store.models import jobs, processes, shards, steps, tallies, tasks
from commutant.store.processes import named
from commutant.store.rows import delete_between
from commutant.store.shards import adopt_shards, recomputation
from commutant.store.stored_job import SEAL
from commutant.store.stored_tallies import drop_tallies
from commutant.store.tasks import Lease, fail_check, finish, release_all

_CHUNK = 20
_SHARD = (
    shards.c.start,
    shards.c.stop,
    shards.c.worker,
    shards.c.seconds,
    shards.c.matrices,
    shards.c.merge_group,
    shards.c.id,
)


def queue_recomputation(database: Database, job_id: int, fraction: float) -> int:
    """Queue a random fraction of a job's shards, at least one, for other workers to repeat. Return how many."""
    adopt_shards(database, job_id, read_specification(database, job_id), never_cancelled)
    stored = list(database.stream(select(*_SHARD).where(shards.c.job_id == job_id), shards.c.start, shards.c.id))
    chosen = random.sample(stored, math.ceil(fraction * len(stored)))
    drop_recomputation(database, job_id)
    with database.write() as connection:
        _queue_again(connection, job_id, TaskKind.RECOMPUTE, chosen)
    return len(chosen)


def count_recomputation(database: Database, job_id: int) -> int:
    """Return how many shards are still to be repeated."""
    with database.read() as connection:
        query = select(func.count()).where(tasks.c.job_id == job_id, tasks.c.duty == TaskKind.RECOMPUTE)
        return connection.execute(query).scalar_one()


def drop_recomputation(database: Database, job_id: int) -> None:
    """Call off the repetitions that have not been made."""
    with database.write() as connection:
        connection.execute(delete(tasks).where(tasks.c.job_id == job_id, tasks.c.duty == TaskKind.RECOMPUTE))


def commit_recomputation(database: Database, lease: Lease, digest: str) -> None:
    """Store a second opinion on a shard. If it differs, the job fails until one of the two workers is withdrawn."""
    this = (shards.c.job_id == lease.job_id) & (shards.c.start == lease.start) & (shards.c.stop == lease.stop)
    with database.write() as connection:
        finish(connection, lease)
        connection.execute(update(shards).where(this).values(recomputed_by=lease.worker, recomputed_digest=digest))
        for worker, seal in connection.execute(select(shards.c.worker, SEAL).where(this)).all():
            check = recomputation(worker, seal, lease.worker, digest)
            if not check.passed:
                detail = f"shard [{lease.start}, {lease.stop}): {check.detail}"
                fail_check(connection, lease.job_id, Check(check.name, False, detail))


def withdraw_worker(database: Database, name_or_host: str) -> dict[int, int]:
    """Bar a worker, or all on a host, and queue its shards again. Return how many that is for each job it touched.

    The shards that were folded with its own go too, and all those of a job whose plan it helped to make.
    """
    with database.write() as connection:
        connection.execute(update(processes).where(named(processes.c.name, name_or_host)).values(withdrawn=True))
        barred = set(connection.scalars(select(processes.c.name).where(named(processes.c.name, name_or_host))))
    # From here on the worker commits nothing, so no shard of its can slip in behind the search.
    for name in barred:
        release_all(database, name)
    computed, repeated = (named(column, name_or_host) for column in (shards.c.worker, shards.c.recomputed_by))
    with database.read() as connection:
        stepped = connection.execute(select(steps.c.job_id, steps.c.closing).where(named(steps.c.worker, name_or_host)))
        planned = {job_id: not closing for job_id, closing in sorted(set(stepped), reverse=True)}
        touched = {*planned, *connection.scalars(select(shards.c.job_id).where(computed | repeated).distinct())}
        touched -= set(connection.scalars(select(jobs.c.id).where(jobs.c.phase == DELETING)))
    if not barred and not touched:
        raise InputError(f"no worker or host is called {name_or_host!r}; `commutant workers` lists those alive")
    withdrawn = dict.fromkeys(sorted(touched), 0)
    for job_id in withdrawn:
        if planned.get(job_id):
            withdrawn[job_id] = _start_again(database, job_id)
            continue
        with database.write() as connection:
            own = shards.c.job_id == job_id
            connection.execute(update(shards).where(own, repeated).values(recomputed_by=None, recomputed_digest=None))
        while count := _withdraw_some(database, job_id, computed):
            withdrawn[job_id] += count
    return withdrawn


def _lock_and_reopen(connection: Connection, job_id: int) -> Row[*tuple[Any, ...]]:
    query = select(jobs.c.status, jobs.c.completed, jobs.c.visited).where(jobs.c.id == job_id)
    # A commit passes by any weaker lock. This one waits for those under way and holds up others, at their foreign keys.
    connection.execute(query.with_for_update())
    count_notes(connection, job_id)
    job = connection.execute(query).one()
    if job.status in (JobStatus.DONE, JobStatus.FAILED):
        reopen(connection, job_id)
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(recount=None))
    return job


def _withdraw_some(database: Database, job_id: int, which: ColumnElement[bool]) -> int:
    """Withdraw a few shards with their whole merge groups, have the job closed anew, and return how many went."""
    own = shards.c.job_id == job_id
    with database.write() as connection:
        job = _lock_and_reopen(connection, job_id)
        some = connection.execute(select(shards.c.id, shards.c.merge_group).where(own, which).limit(_CHUNK)).all()
        merge_groups = {row.merge_group for row in some} - {None}
        going = own & (shards.c.id.in_([row.id for row in some]) | shards.c.merge_group.in_(merge_groups))
        gone = connection.execute(select(*_SHARD).where(going)).all()
        connection.execute(delete(shards).where(going))
        drop_tallies(connection, job_id, tallies.c.merge_group.in_(merge_groups))
        for shard in gone:
            if shard.merge_group is None:
                delete_between(connection, job_id, shard.start, shard.stop - 1)
        completed = job.completed - sum(shard.matrices or shard.stop - shard.start for shard in gone)
        visited = job.visited - sum(shard.stop - shard.start for shard in gone)
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(completed=completed, visited=visited))
        rewind(connection, job_id)
        _queue_again(connection, job_id, TaskKind.COMPUTE, gone)
    return len(gone)


def _start_again(database: Database, job_id: int) -> int:
    """Forget a job's plan and all that rests on it, and return how many shards that is."""
    first = phase_columns(read_specification(database, job_id).first_phase())
    with database.write() as connection:
        connection.execute(delete(tasks).where(tasks.c.job_id == job_id))
        _lock_and_reopen(connection, job_id)
        for table in (tasks, steps):
            connection.execute(delete(table).where(table.c.job_id == job_id))
        drop_tallies(connection, job_id, true())
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(**first, completed=0, visited=0, indices=0))
        return connection.execute(delete(shards).where(shards.c.job_id == job_id)).rowcount


def _queue_again(connection: Connection, job_id: int, duty: TaskKind, done: Sequence[Row[*tuple[Any, ...]]]) -> None:
    """Queue stored shards as tasks, spaced in virtual time so that they share the workers with the other jobs."""
    priority, virtual_time = connection.execute(
        select(jobs.c.priority, jobs.c.virtual_time).where(jobs.c.id == job_id)
    ).one()
    present = select(func.min(tasks.c.virtual_time)).where(tasks.c.priority == priority, tasks.c.virtual_time > 0)
    virtual_time = max(virtual_time, connection.scalar(present) or 0.0)
    rows = []
    for shard in done:
        rows.append({"start": shard.start, "stop": shard.stop, "avoid": shard.worker, "virtual_time": virtual_time})
        virtual_time += shard.seconds
    if rows:
        connection.execute(insert(tasks).values(job_id=job_id, duty=duty, priority=priority), rows)
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(virtual_time=virtual_time))
