"""What one process of a worker does with a ticket."""

import logging
import os
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from typing import TypeVar

from commutant.core.errors import CommutantError
from commutant.core.specification import CLASSIFY, Specification
from commutant.outage import Outage
from commutant.settings import Settings, without_secrets
from commutant.store import tasks
from commutant.store.database import Database, StatementCancelledError, UnavailableError
from commutant.store.jobs import TaskKind, read_specification, set_activity
from commutant.store.tasks import Lease, LeaseLostError
from commutant.worker.connection_limit import LimitedDatabase
from commutant.worker.heartbeat import Heartbeat, WorkerPool
from commutant.worker.shared_state import CONNECTION_PERMITS, ProcessSlot, SharedState
from commutant.worker.task_work import perform

log = logging.getLogger(__name__)

Result = TypeVar("Result")

# A statement that PostgreSQL has cancelled so often needs more time than it allows.
_MOST_CANCELLATIONS = 3


class Runner:
    """Does tasks, in any number of threads."""

    def __init__(self, settings: Settings, pool: WorkerPool) -> None:
        self._settings = settings
        self._name = pool.name
        self._pid = os.getpid()
        self._shared_state = shared_state = SharedState(pool.shared_state)
        self._database = beating = Database(settings.database_url, kept=1)
        if not beating.is_sqlite:
            beating.scale_connect_timeout(lambda: shared_state.slowness)
            if pool.size > CONNECTION_PERMITS:
                self._database = LimitedDatabase(settings, shared_state)
        self._specification = lru_cache(maxsize=16)(partial(read_specification, self._database))
        self._outage = Outage(log.warning)
        self._heartbeat = Heartbeat(settings, pool, shared_state, beating)
        self._free: list[ProcessSlot] = []

    def work(self, scope: tasks.Scope) -> None:
        """Do the next task, if there is one. A task that queues another is followed at once, without a ticket."""
        try:
            slot = self._free.pop()
        except IndexError:
            slot = self._heartbeat.new_slot()
        try:
            while (lease := self._claim(scope)) is not None and self._hold(lease, slot):
                pass
        finally:
            self._free.append(slot)

    def _hold(self, lease: Lease, slot: ProcessSlot) -> bool:
        slot.task = lease.id
        slot.stalled = False
        slot.token = int(lease.token, 16)
        try:
            return self._do(lease, slot)
        except LeaseLostError:
            log.info("gave up a task of job %d, which was stopped or has passed to another worker", lease.job_id)
            with suppress(UnavailableError):
                tasks.release(self._database, lease)
            return False
        finally:
            slot.busy_at = time.monotonic()
            slot.token = 0

    def _claim(self, scope: tasks.Scope) -> Lease | None:
        lease_seconds = self._settings.lease_seconds * self._shared_state.stretch
        try:
            lease = tasks.claim(self._database, scope, self._name, self._pid, lease_seconds)
        except UnavailableError as error:
            self._outage.wait(error)
            return None
        self._outage.end()
        return lease

    def _do(self, lease: Lease, slot: ProcessSlot) -> bool:
        try:
            return self._persist(slot, lambda: self._attempt(lease, slot))
        except LeaseLostError:
            raise
        except Exception as error:
            cause = str(error)
            trace = ""
            if not isinstance(error, CommutantError):
                urls = self._settings.database_url, self._settings.broker_url
                cause = without_secrets(f"{type(error).__name__}: {error}", *urls)
                trace = "\n" + "".join(traceback.format_tb(error.__traceback__)).rstrip()
            report = partial(tasks.report_error, self._database, lease, " ".join(cause.split())[:1000])
            # A task that is gone, as with a deleted job, may well have missed its inputs.
            if self._persist(slot, report):
                log.info("a task of job %d failed: %s%s", lease.job_id, cause, trace)
            return False

    def _attempt(self, lease: Lease, slot: ProcessSlot) -> bool:
        specification = self._specification(lease.job_id)
        if lease.phase == CLASSIFY and lease.duty in (TaskKind.COMPUTE, TaskKind.RECOMPUTE):
            self._prepare(lease.job_id, specification)
        slot.stalled = False
        started = time.perf_counter()
        ending = perform(self._database, lease, specification, partial(_check_cancelled, slot))
        slot.rate = ending.matrices / (time.perf_counter() - started)
        # From here on only the commit is repeated, so that an outage costs no work.
        return self._persist(slot, ending.commit)

    def _prepare(self, job_id: int, specification: Specification) -> None:
        """Compile and test the kernels. A wrong answer here is this worker's fault, so others may still try."""
        notices: list[str] = []

        def notify(notice: str) -> None:
            notices.append(notice)
            set_activity(self._database, job_id, notice)

        try:
            specification.prepare(notify)
        finally:
            if notices:
                set_activity(self._database, job_id, None)

    def _persist(self, slot: ProcessSlot, step: Callable[[], Result]) -> Result:
        """Take a step, again and again while the database is away and the lease is not known to be lost."""
        cancellations = 0
        while True:
            try:
                result = step()
            except UnavailableError as error:
                if isinstance(error, StatementCancelledError):
                    cancellations += 1
                if cancellations == _MOST_CANCELLATIONS:
                    raise CommutantError(f"{error}; raise PostgreSQL's statement_timeout, and resume the job") from None
                slot.stalled = True
                self._outage.wait(error)
                _check_cancelled(slot)
            else:
                slot.stalled = False
                self._outage.end()
                return result


def _check_cancelled(slot: ProcessSlot) -> None:
    if slot.lost == slot.token:
        raise LeaseLostError
