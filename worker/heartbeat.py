"""A worker's heartbeat.

Every process shows in the shared state that it is awake, and one tells the database for all.

A heartbeat renews a lease for each core. So in a large cluster, or when the database answers slowly, each worker
reports less often and takes longer leases. Otherwise leases would run out, and the repeated work would add to the load.
"""

import logging
import threading
import time
from dataclasses import dataclass

from commutant.settings import Settings, cause
from commutant.store import tasks
from commutant.store.database import Database, UnavailableError
from commutant.store.processes import OtherReleaseError, Role, announce, require_same_release
from commutant.worker.shared_state import ProcessSlot, SharedState

log = logging.getLogger(__name__)

# In heartbeats: how long the reporter may be silent, and how long a process may be before it counts as frozen.
_SILENT = 1.5
_FROZEN = 2.5
# Beyond so many cores, the time between two reports grows with the cluster, up to so many heartbeats.
_CORES_A_HEARTBEAT = 1000
_MOST_STRETCH = 8
# A report that takes longer shows a saturated database, and doubles the slowness. A quick one lowers it by this factor.
_SLOW_REPORT_SECONDS = 0.5
_RECOVERY = 0.7
# In reports: how often a worker looks at the size and the release of its cluster.
_SURVEY = 5


@dataclass(frozen=True)
class WorkerPool:
    """A worker as its processes know it: its name, how many they are, and the path of their shared state.

    An `embedded` one has its own scheduler beside it.
    """

    name: str
    size: int
    shared_state: str
    embedded: bool = False


class Heartbeat:
    """The thread in each process. A check for cancellation then has only its slot to look at."""

    def __init__(self, settings: Settings, pool: WorkerPool, shared_state: SharedState, database: Database) -> None:
        self._settings = settings
        self._pool = pool
        self._shared_state = shared_state
        self._database = database
        self._own: list[ProcessSlot] = []
        self._reporting = False
        self._reports = 0
        self._due_in = 0
        threading.Thread(target=self._run, daemon=True).start()

    def new_slot(self) -> ProcessSlot:
        """Return a slot whose leases are renewed for as long as this process is awake."""
        self._own.append(slot := self._shared_state.new_slot())
        return slot

    def _run(self) -> None:
        reported = None
        while True:
            try:
                self._beat()
                reported = None
            except OtherReleaseError:
                self._shared_state.refuse()
            except UnavailableError:
                # An outage is reported by the thread that it holds up.
                pass
            except Exception as error:
                fault = f"{type(error).__name__}: {cause(error, self._settings.database_url)}"
                if fault != reported:
                    log.error("a heartbeat failed: %s; trying again", reported := fault)
            time.sleep(self._settings.heartbeat_seconds)

    def _beat(self) -> None:
        for slot in self._own:
            slot.awake_at = time.monotonic()
        was_reporting = self._reporting
        shared_state = self._shared_state
        self._reporting = shared_state.is_reporter(_SILENT * self._settings.heartbeat_seconds * shared_state.stretch)
        if self._reporting:
            self._report_if_due()
        elif was_reporting:
            self._database.engine.pool.dispose()

    def _report_if_due(self) -> None:
        self._due_in -= 1
        if self._due_in > 0:
            return
        shared_state = self._shared_state
        started = time.monotonic()
        # The leases that are renewed now must outlast the pause, so it follows the stretch that they were given.
        stretch = shared_state.stretch
        try:
            self._report(self._settings.lease_seconds * stretch)
        finally:
            if not self._database.is_sqlite:
                change = 2 if time.monotonic() - started > _SLOW_REPORT_SECONDS else _RECOVERY
                shared_state.slowness = min(shared_state.slowness * change, _MOST_STRETCH)
        self._due_in = int(stretch)
        self._reports += 1
        if self._reports % _SURVEY == 0:
            shared_state.stretch = min(tasks.count_slots(self._database) / _CORES_A_HEARTBEAT, _MOST_STRETCH)
            if not self._pool.embedded:
                require_same_release(self._database)

    def _report(self, lease_seconds: float) -> None:
        database = self._database
        name = self._pool.name
        beat = self._settings.heartbeat_seconds
        now = time.monotonic()
        slots = self._shared_state.slots()
        awake = [slot for slot in slots if now - slot.awake_at < _FROZEN * beat]
        if held := {f"{token:016x}": slot for slot in awake if (token := slot.token)}:
            kept = tasks.renew_all(database, {token: slot.task for token, slot in held.items()}, lease_seconds)
            for token in held.keys() - kept:
                held[token].lost = int(token, 16)
        rate = sum(slot.rate for slot in awake if slot.token or now - slot.busy_at < beat)
        announce(database, Role.WORKER, name, lease_seconds, slots=self._pool.size, rate=rate)
        for pid in self._shared_state.dead():
            tasks.recover_dead(database, name, pid)
