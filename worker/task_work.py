"""What each duty of a task comes to: the work, and then the one transaction that ends it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from commutant.core.checks import Check, FailedCheckError, require
from commutant.core.errors import CheckError, LimitError, ShardTooLargeError
from commutant.core.specification import CLASSIFY, Specification
from commutant.core.stored.digests import digest
from commutant.core.values import CancellationCheck
from commutant.store import phases, tasks
from commutant.store.database import Database
from commutant.store.jobs import TaskKind
from commutant.store.shards import commit_task, store_ahead
from commutant.store.stored_job import JobInDatabase
from commutant.store.tasks import Lease
from commutant.store.trust import commit_recomputation


@dataclass(frozen=True)
class PendingCommit:
    """What is left of a task whose work is done. `store` returns something true if it queues another task."""

    store: Callable[[], object]
    matrices: int = 0

    def commit(self) -> bool:
        """End the task, and say whether another is waiting because of it. This may be tried again after an outage."""
        return bool(self.store())


def perform(
    database: Database, lease: Lease, specification: Specification, check_cancelled: CancellationCheck
) -> PendingCommit:
    """Do a task's work. A failed check or a limit ends it too; any other error is raised."""
    try:
        return _work(database, lease, specification, check_cancelled)
    except CheckError as error:
        check = error.check if isinstance(error, FailedCheckError) else Check("computation", False, str(error))
        return PendingCommit(partial(tasks.report_failed_check, database, lease, check))
    except LimitError as error:
        return PendingCommit(partial(tasks.report_limit, database, lease, str(error)))
    except ShardTooLargeError:
        if lease.duty is not TaskKind.COMPUTE:
            raise
        return PendingCommit(partial(tasks.halve, database, lease))


def _work(
    database: Database, lease: Lease, specification: Specification, check_cancelled: CancellationCheck
) -> PendingCommit:
    if lease.duty in (TaskKind.ADVANCE, TaskKind.FOLD):
        queued = (phases.advance if lease.duty is TaskKind.ADVANCE else phases.fold)(
            database, lease, specification, check_cancelled
        )
        return PendingCommit(lambda: queued)
    started = time.perf_counter()
    outcome = specification.work(
        lease.phase, lease.start, lease.stop, JobInDatabase(database, lease.job_id), check_cancelled
    )
    if outcome.after_storing:
        if outcome.row_set:
            store_ahead(database, lease, outcome.row_set)
        outcome = outcome.after_storing()
    require(outcome.checks)
    matrices = min(outcome.size, 10**200) if lease.phase == CLASSIFY else 0
    if lease.duty is TaskKind.RECOMPUTE:
        return PendingCommit(partial(commit_recomputation, database, lease, digest(outcome.payload)), matrices)
    return PendingCommit(partial(commit_task, database, lease, outcome, time.perf_counter() - started), matrices)
