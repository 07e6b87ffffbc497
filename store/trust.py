"""Doubting stored shards: having some computed a second time, and withdrawing those of a bad worker."""

import math
import random
from itertools import islice

from sqlalchemy import Connection, case, delete, func, insert, select, update

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.store.database import Database
from commutant.store.jobs import Action, Status, reopen_job
from commutant.store.models import findings, jobs, processes, shards, tasks
from commutant.store.processes import named
from commutant.store.shards import recomputation
from commutant.store.tasks import Lease, fail_check, finish, release_all

_CHUNK = 20


def queue_recomputation(database: Database, job_id: int, fraction: float) -> int:
    """Queue a random fraction of a job's shards, at least one, for other workers to repeat. Return how many."""
    query = select(shards.c.id, shards.c.start, shards.c.stop, shards.c.worker, shards.c.seconds)
    stored = list(database.stream(query.where(shards.c.job_id == job_id), shards.c.start, shards.c.id))
    chosen = random.sample(stored, math.ceil(fraction * len(stored)))
    drop_recomputation(database, job_id)
    with database.write() as connection:
        _queue_again(connection, job_id, Action.RECOMPUTE, [tuple(row[1:]) for row in chosen])
    return len(chosen)


def count_recomputation(database: Database, job_id: int) -> int:
    """Return how many shards are still to be repeated."""
    with database.read() as connection:
        query = select(func.count()).where(tasks.c.job_id == job_id, tasks.c.action == Action.RECOMPUTE)
        return connection.execute(query).scalar_one()


def drop_recomputation(database: Database, job_id: int) -> None:
    """Call off the repetitions that have not been made."""
    with database.write() as connection:
        connection.execute(delete(tasks).where(tasks.c.job_id == job_id, tasks.c.action == Action.RECOMPUTE))


def commit_recomputation(database: Database, lease: Lease, digest: str) -> None:
    """Store a second opinion on a shard. If it differs, the job fails until one of the two workers is withdrawn."""
    opinion = (
        update(shards)
        .where(shards.c.job_id == lease.job_id, shards.c.start == lease.start, shards.c.stop == lease.stop)
        .values(recomputed_by=lease.worker, recomputed_digest=digest)
    )
    with database.write() as connection:
        finish(connection, lease)
        for shard in connection.execute(opinion.returning(shards.c.worker, shards.c.digest)).all():
            if not (check := recomputation(shard.worker, shard.digest, lease.worker, digest)).passed:
                detail = f"shard [{lease.start}, {lease.stop}): {check.detail}"
                fail_check(connection, lease.job_id, Check(check.name, False, detail))


def withdraw_worker(database: Database, name_or_host: str) -> dict[int, int]:
    """Bar a worker, or all on a host, and queue its shards again. Return how many that is for each job it touched."""
    with database.write() as connection:
        barring = update(processes).where(named(processes.c.name, name_or_host)).values(withdrawn=True)
        barred = set(connection.scalars(barring.returning(processes.c.name)))
    # From here on the worker commits nothing, so no shard of its can slip in behind the search.
    for name in barred:
        release_all(database, name)
    computed, repeated = (named(column, name_or_host) for column in (shards.c.worker, shards.c.recomputed_by))
    with database.read() as connection:
        touched = connection.scalars(select(shards.c.job_id).where(computed | repeated).distinct()).all()
    if not barred and not touched:
        raise InputError(f"no worker or host is called {name_or_host!r}; `commutant workers` lists those alive")
    withdrawn = dict.fromkeys(sorted(touched), 0)
    for job_id in withdrawn:
        own = shards.c.job_id == job_id
        stored = database.stream(select(shards.c.start, shards.c.id).where(own, computed), shards.c.start, shards.c.id)
        while ids := [row.id for row in islice(stored, _CHUNK)]:
            with database.write() as connection:
                withdrawn[job_id] += _withdraw_shards(connection, job_id, ids)
        with database.write() as connection:
            connection.execute(update(shards).where(own, repeated).values(recomputed_by=None, recomputed_digest=None))
            _withdraw_shards(connection, job_id, [])
    return withdrawn


def _withdraw_shards(connection: Connection, job_id: int, ids: list[int]) -> int:
    removal = delete(shards).where(shards.c.id.in_(ids))
    gone = connection.execute(removal.returning(shards.c.start, shards.c.stop, shards.c.worker, shards.c.seconds)).all()
    for start, stop, _, _ in gone:
        inside = findings.c.position.between(start, stop - 1)
        connection.execute(delete(findings).where(findings.c.job_id == job_id, inside))
    status = case((jobs.c.status.in_((Status.DONE, Status.FAILED)), Status.QUEUED), else_=jobs.c.status)
    completed = jobs.c.completed - sum(shard.stop - shard.start for shard in gone)
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(status=status, completed=completed))
    reopen_job(connection, job_id)
    _queue_again(connection, job_id, Action.COMPUTE, [tuple(shard) for shard in gone])
    return len(gone)


def _queue_again(connection: Connection, job_id: int, action: Action, done: list[tuple[int, int, str, float]]) -> None:
    """Queue stored shards as tasks, spaced in turn so that they share the workers with the other jobs."""
    priority, turn = connection.execute(select(jobs.c.priority, jobs.c.turn).where(jobs.c.id == job_id)).one()
    present = select(func.min(tasks.c.turn)).where(tasks.c.priority == priority, tasks.c.action != Action.CLOSE)
    turn = max(turn, connection.scalar(present) or 0.0)
    rows = []
    for start, stop, worker, seconds in done:
        rows.append({"start": start, "stop": stop, "avoid": worker, "turn": turn})
        turn += seconds
    if rows:
        connection.execute(insert(tasks).values(job_id=job_id, action=action, priority=priority), rows)
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(turn=turn))
