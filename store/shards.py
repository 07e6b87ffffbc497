"""Finished tasks: storing a shard or a step, adopting the shards of release 0.1.0, and summing up their checks."""

from collections import Counter

from sqlalchemy import Connection, func, insert, select, update

from commutant import __version__
from commutant.core.checks import Check, FailedCheckError
from commutant.core.errors import CheckError
from commutant.core.rows import RowSet, decode_checks, encode_checks
from commutant.core.specification import CLASSIFY, Outcome, Shard, Specification
from commutant.core.stored.digests import digest
from commutant.core.values import CancellationCheck
from commutant.store import counters, models, stored_tallies
from commutant.store.database import Database
from commutant.store.jobs import TaskKind, queue_first
from commutant.store.models import jobs, shards, steps
from commutant.store.rows import delete_between, prepare_rows
from commutant.store.stored_job import SEAL, JobInDatabase
from commutant.store.tasks import Lease, finish, hold


def commit_task(database: Database, lease: Lease, outcome: Outcome, seconds: float) -> bool:
    """Store what a task of a phase gave, and end the task, all or nothing. Say whether that queued another task."""
    job_id = lease.job_id
    size = lease.stop - lease.start
    is_shard = lease.phase == CLASSIFY
    store_rows = prepare_rows(database, job_id, outcome.row_set, merged=False) if outcome.row_set else None
    record = {"job_id": job_id, "start": lease.start, "stop": lease.stop, "worker": lease.worker}
    record |= {"payload": outcome.payload, "digest": digest(outcome.payload)}
    # If this is lost, the task is back. Whatever is made from it begins with a claim, which waits for the disk.
    with database.write(asynchronous_commit=True) as connection:
        finish(connection, lease)
        merge_group = None
        if is_shard:
            merge_group = (
                stored_tallies.add_tally(connection, job_id, lease.worker, outcome.slices) if outcome.slices else None
            )
            record |= {"version": __version__, "seconds": seconds, "checks": encode_checks(outcome.checks)}
            connection.execute(
                insert(shards),
                record | {"matrices": outcome.size, "receipt": outcome.receipt, "merge_group": merge_group},
            )
        else:
            stored_tallies.add_slices(connection, job_id, stored_tallies.OF_STEPS, outcome.slices)
            closing = select(jobs.c.indices > 0).where(jobs.c.id == job_id).scalar_subquery()
            connection.execute(
                insert(steps).values(
                    **record, phase=lease.phase, size=outcome.size, receipt=outcome.receipt, closing=closing
                )
            )
        if store_rows:
            store_rows(connection)
        # Last, so that the job's row is locked only briefly. As a rule that is one statement and the commit.
        finished = counters.Finished(size, outcome.size if is_shard else None, seconds)
        may_fold = merge_group is not None and _may_fold(connection, job_id, merge_group)
        if not may_fold and counters.count_quickly(connection, job_id, finished):
            return False
        if not counters.lock_or_note(connection, job_id, finished):
            # A fold that is due is left to the group's next shard.
            return False
        if counters.count(connection, job_id, [finished]):
            return True
        if merge_group is not None and (target := stored_tallies.open_fold(connection, job_id, merge_group)):
            queue_first(connection, job_id, TaskKind.FOLD, target)
            return True
    return False


def store_ahead(database: Database, lease: Lease, row_set: RowSet) -> None:
    """Store the rows that a task is going to read back, in place of those that an earlier attempt has left."""
    store_rows = prepare_rows(database, lease.job_id, row_set, merged=True)
    low = min(row_set.position)
    high = max(row_set.position)
    with database.write() as connection:
        hold(connection, lease)
        delete_between(connection, lease.job_id, low, high)
        store_rows(connection)


def _may_fold(connection: Connection, job_id: int, merge_group: str) -> bool:
    """Say, without a lock, whether a merge group has enough free tallies for `open_fold` to consider it."""
    own = models.tallies.c
    query = select(func.count(own.bytes), func.sum(own.bytes)).filter_by(
        job_id=job_id, merge_group=merge_group, target=None
    )
    count, size = connection.execute(query).one()
    return bool(count >= stored_tallies.FOLD_COUNT or size > stored_tallies.FOLD_BYTES)


def adopt_shards(
    database: Database, job_id: int, specification: Specification, check_cancelled: CancellationCheck
) -> None:
    """Put the shards that release 0.1.0 stored into today's form, each in a transaction, or raise `CheckError`."""
    old = (shards.c.job_id == job_id) & shards.c.receipt.is_(None)
    for row in database.stream(select(shards).where(old), shards.c.start, shards.c.id, page=4):
        check_cancelled()
        shard = Shard(row.start, row.stop, row.payload, b"", row.digest)
        try:
            if digest(row.payload) != row.digest:
                raise CheckError(f"the result of {shard} does not match its digest")
            outcome = specification.adopt(shard, JobInDatabase(database, job_id))
        except CheckError as error:
            raise FailedCheckError(Check("coverage", False, str(error))) from error
        seal = digest(outcome.payload)
        values = {"payload": outcome.payload, "seal": seal, "matrices": outcome.size, "receipt": outcome.receipt}
        values |= {"recomputed_digest": seal} if row.recomputed_digest == row.digest else {}
        with database.write() as connection:
            if connection.execute(update(shards).where(old, shards.c.id == row.id).values(values)).rowcount:
                merge_group = (
                    stored_tallies.add_tally(connection, job_id, row.worker, outcome.slices) if outcome.slices else None
                )
                connection.execute(update(shards).where(shards.c.id == row.id).values(merge_group=merge_group))


def sum_up_shard_checks(database: Database, job_id: int) -> list[Check]:
    """Return one check for each name among those that the workers made, and one for the shards computed twice."""
    summary: dict[str, Check] = {}
    made: Counter[str] = Counter()
    elsewhere = 0
    columns = (
        shards.c[name] for name in ("id", "start", "stop", "worker", "checks", "recomputed_by", "recomputed_digest")
    )
    query = select(*columns, SEAL.label("digest")).where(shards.c.job_id == job_id)
    for row in database.stream(query, shards.c.start, shards.c.id):
        checks = decode_checks(row.checks)
        if row.recomputed_by is not None:
            elsewhere += row.recomputed_by != row.worker
            checks += (recomputation(row.worker, row.digest, row.recomputed_by, row.recomputed_digest),)
        for check in checks:
            made[check.name] += 1
            if summary.setdefault(check.name, check).passed and not check.passed:
                summary[check.name] = check
            if summary[check.name] is check and not check.passed:
                summary[check.name] = Check(check.name, False, f"shard [{row.start}, {row.stop}): {check.detail}")
    for name, check in summary.items():
        if check.passed:
            where = "on 1 shard" if made[name] == 1 else f"on each of {made[name]:,} shards"
            others = f" ({elsewhere:,} on another worker)" if name == "recomputation" else ""
            summary[name] = Check(name, True, f"{where}{others}: {check.detail}")
    return list(summary.values())


def recomputation(worker: str, first: str, other_worker: str, second: str) -> Check:
    """Return the check that two computations of a shard have the same digest."""
    fault = f"worker {worker} and worker {other_worker} got different results; `commutant withdraw` the bad one"
    return Check.of("recomputation", None if first == second else fault, "computing it again gave the same result")
