"""How a worker leaves: on SIGTERM, when it has been idle, or when its cluster has changed to another release.

All of this happens in the main process. The tasks in hand are given back at once, since a batch system allows only
seconds between SIGTERM and SIGKILL.
"""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

from billiard.process import active_children

from commutant.broker import check_broker
from commutant.core.errors import CommutantError
from commutant.settings import Settings
from commutant.store.database import Database
from commutant.store.processes import require_same_release, sign_off
from commutant.store.tasks import release_all
from commutant.worker.heartbeat import WorkerPool
from commutant.worker.shared_state import SharedState

log = logging.getLogger(__name__)

_WATCH_SECONDS = 0.2


class Departure:
    """Ends the main process of a pool. `clean_up` removes its files."""

    def __init__(
        self, settings: Settings, pool: WorkerPool, idle_seconds: float | None, clean_up: Callable[[], None]
    ) -> None:
        self._settings = settings
        self._pool = pool
        self._idle_seconds = idle_seconds
        self._clean_up = clean_up
        self._pid = os.getpid()
        self._armed = False
        self._was_idle = False
        self._was_refused = False

    def arm(self, pid_file: Any) -> None:
        """Take SIGTERM over from Celery, which would wait for the tasks in hand, and begin to watch the pool."""
        if not self._armed:
            self._armed = True
            self._pid_file = pid_file
            signal.signal(signal.SIGTERM, self._leave)
            threading.Thread(target=self._watch, args=(SharedState(self._pool.shared_state),), daemon=True).start()

    def _watch(self, shared_state: SharedState) -> None:
        """The pool forks while this thread runs, so it takes no lock and leaves the rest to the main thread."""
        worked_at = time.monotonic()
        while not (self._was_idle or self._was_refused):
            time.sleep(_WATCH_SECONDS)
            now = time.monotonic()
            for slot in shared_state.slots():
                worked_at = now if slot.token and not slot.stalled else max(worked_at, slot.busy_at)
            self._was_idle = self._idle_seconds is not None and now - worked_at > self._idle_seconds
            self._was_refused = shared_state.is_refused
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)

    def _leave(self, *details: object) -> NoReturn:
        status = 1
        try:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            # A process that has just been forked still has this handler.
            if os.getpid() == self._pid:
                status = self._give_back()
        finally:
            os._exit(status)

    def _give_back(self) -> int:
        for process in active_children():
            with suppress(ProcessLookupError):
                os.kill(process.pid, signal.SIGKILL)
        self._clean_up()
        if self._pid_file is not None:
            self._pid_file.release()
        try:
            with Database(self._settings.database_url) as database:
                release_all(database, self._pool.name)
                sign_off(database, self._pool.name)
                if self._was_refused:
                    require_same_release(database)
            if self._was_idle:
                check_broker(str(self._settings.broker_url))
        except CommutantError as error:
            if self._was_idle or self._was_refused:
                log.error("error: giving up: %s", error)
                return 1
            log.warning("stopped; any tasks in hand go to others when their leases end: %s", error)
            return 0
        if self._was_idle:
            log.info("leaving after %g s without work", self._idle_seconds)
        else:
            log.info("stopped, and gave back any tasks in hand")
        return 0
