"""The scheduler. It remembers nothing that matters, so it may be killed at any moment, and any number may run."""

import logging
import math
import time
from typing import Any, NoReturn

from commutant.broker import QUEUE, TICKET, celery_app, unreachable
from commutant.core.errors import CommutantError
from commutant.outage import Outage
from commutant.scheduler.plan import plan, window
from commutant.settings import Settings
from commutant.store import tasks
from commutant.store.counters import count_all_notes
from commutant.store.database import Database, UnavailableError
from commutant.store.processes import Role, announce

log = logging.getLogger(__name__)

_SHORTEST_PAUSE = 0.005
_LONGEST_PAUSE = 0.25
# Tickets a second that are sent in case others were lost. Each costs the database a claim.
_SPARE_RATE = 50


class Scheduler:
    """Cuts jobs into tasks, recovers the tasks of the dead, and keeps a ticket queued for each task that waits."""

    def __init__(self, settings: Settings, database: Database, name: str, scope: tasks.Scope = None) -> None:
        self._settings = settings
        self._database = database
        self._name = name
        self._scope = None if scope is None else sorted(scope)
        self._app = celery_app(settings.broker_url)
        self._connection: Any = None
        self._announced_at = self._cut_off_at = self._topped_up_at = -math.inf
        self._cut_at = time.monotonic()
        self._shortest_shard = 0.0

    def run(self) -> NoReturn:
        """Schedule for ever, waiting out any absence of the database or the broker."""
        outage = Outage(log.warning)
        while True:
            try:
                self._tick()
                outage.end()
                time.sleep(self._pause())
            except CommutantError as error:
                if isinstance(error, UnavailableError):
                    self._cut_off_at = time.monotonic()
                outage.wait(error)

    def _tick(self) -> None:
        database = self._database
        settings = self._settings
        if time.monotonic() - self._announced_at >= settings.heartbeat_seconds:
            announce(database, Role.SCHEDULER, self._name, settings.lease_seconds)
            # When the database was away nobody could renew a lease, so the workers get the time to.
            settled = time.monotonic() - self._cut_off_at > settings.lease_seconds / 2
            if settled and (expired := tasks.recover_expired(database)):
                log.info("queued %d task(s) again whose lease had run out", expired)
            self._announced_at = time.monotonic()
        count_all_notes(database)
        slots = tasks.count_slots(database)
        backlog = tasks.read_backlog(database, self._scope, window(slots))
        if cuts := plan(backlog, slots, settings.shard_seconds):
            tasks.add_tasks(database, cuts)
            self._cut_at = time.monotonic()
            self._shortest_shard = min(cut.next_time - cut.virtual_time for cut in cuts)
        waiting = min(len(backlog.waiting) + len(cuts), window(slots))
        if waiting and time.monotonic() - self._topped_up_at > waiting / _SPARE_RATE:
            self._top_up(waiting, waiting)
            self._topped_up_at = time.monotonic()
        elif cuts:
            self._top_up(waiting, len(cuts))

    def _top_up(self, wanted: int, most: int) -> None:
        try:
            self._connection = self._connection or self._app.connection_for_write()
            queued = self._connection.default_channel.queue_declare(QUEUE).message_count
            for _ in range(min(wanted - queued, most)):
                self._app.send_task(TICKET, (self._scope,), connection=self._connection, ignore_result=True)
        except Exception as error:
            broken = self._connection
            self._connection = None
            if broken is not None:
                broken.collect()
            raise unreachable(str(self._settings.broker_url), error) from None

    def _pause(self) -> float:
        """Return a time in which the window cannot drain, and a longer one the longer nothing has happened."""
        quiet = time.monotonic() - self._cut_at
        return min(max(self._shortest_shard / 4, quiet / 50, _SHORTEST_PAUSE), _LONGEST_PAUSE)
