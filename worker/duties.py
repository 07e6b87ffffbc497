"""What each duty of a task comes to: the work, and then the one transaction that ends it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from commutant.core.checks import Check, FailedCheckError, require
from commutant.core.errors import CheckError, LimitError, ShardTooLargeError
from commutant.core.specification import CLASSIFY, Specification
from commutant.core.stored.digests import digest
from commutant.core.values import Pulse
from commutant.store import phases, tasks
from commutant.store.database import Database
from commutant.store.evidence import Stored
from commutant.store.jobs import Duty
from commutant.store.shards import commit_task, store_ahead
from commutant.store.tasks import Lease
from commutant.store.trust import commit_recomputation


@dataclass(frozen=True)
class Ending:
    """What is left of a task whose work is done. `store` returns something true if it queues another task."""

    store: Callable[[], object]
    matrices: int = 0

    def commit(self) -> bool:
        """End the task, and say whether another is waiting because of it. This may be tried again after an outage."""
        return bool(self.store())


def perform(database: Database, lease: Lease, specification: Specification, pulse: Pulse) -> Ending:
    """Do a task's work. A failed check or a limit ends it too; any other error is raised."""
    try:
        return _work(database, lease, specification, pulse)
    except CheckError as error:
        check = error.check if isinstance(error, FailedCheckError) else Check("computation", False, str(error))
        return Ending(partial(tasks.report_failed_check, database, lease, check))
    except LimitError as error:
        return Ending(partial(tasks.report_limit, database, lease, str(error)))
    except ShardTooLargeError:
        if lease.duty is not Duty.COMPUTE:
            raise
        return Ending(partial(tasks.halve, database, lease))


def _work(database: Database, lease: Lease, specification: Specification, pulse: Pulse) -> Ending:
    if lease.duty in (Duty.ADVANCE, Duty.FOLD):
        queued = (phases.advance if lease.duty is Duty.ADVANCE else phases.fold)(database, lease, specification, pulse)
        return Ending(lambda: queued)
    started = time.perf_counter()
    outcome = specification.work(lease.phase, lease.start, lease.stop, Stored(database, lease.job_id), pulse)
    if outcome.sequel:
        if outcome.sheet:
            store_ahead(database, lease, outcome.sheet)
        outcome = outcome.sequel()
    require(outcome.checks)
    matrices = min(outcome.size, 10**200) if lease.phase == CLASSIFY else 0
    if lease.duty is Duty.RECOMPUTE:
        return Ending(partial(commit_recomputation, database, lease, digest(outcome.payload)), matrices)
    return Ending(partial(commit_task, database, lease, outcome, time.perf_counter() - started), matrices)
