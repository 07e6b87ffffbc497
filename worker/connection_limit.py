"""The database as a process of a large worker uses it, so that connections do not grow in number with the cores."""

import random
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from commutant.settings import Settings
from commutant.store.database import Database, UnavailableError
from commutant.worker.shared_state import SharedState

# Long enough for a commit and the next claim to share a connection. In a large or slow cluster it is stretched.
_LINGER_SECONDS = 0.1


class LimitedDatabase(Database):
    """Takes a connection permit for its transactions, and holds no connection while its process computes or waits.

    One permit also covers a second transaction that follows at once. A new connection costs the database more than
    either, so a claim should not lose the connection of the commit before it while it waits for a permit.
    """

    def __init__(self, settings: Settings, shared_state: SharedState) -> None:
        super().__init__(settings.database_url, kept=1)
        self.scale_connect_timeout(lambda: shared_state.slowness)
        self._shared_state = shared_state
        self._patience = settings.lease_seconds
        self._covered_until = 0.0
        self._used = threading.Event()
        threading.Thread(target=self._hang_up_when_idle, daemon=True).start()

    @contextmanager
    def read(self) -> Iterator[Any]:
        covered = time.monotonic() < self._covered_until
        self._covered_until = 0.0
        with nullcontext() if covered else self._shared_state.connection_permit(self._patience):
            try:
                with super().read() as connection:
                    yield connection
            except UnavailableError:
                # Keeping the permit makes the whole worker pause, and not only this process.
                time.sleep(random.uniform(0, 0.5 * self._shared_state.slowness))
                raise
            finally:
                self._used.set()
        if not covered:
            self._covered_until = time.monotonic() + self._linger_seconds

    @property
    def _linger_seconds(self) -> float:
        return _LINGER_SECONDS * self._shared_state.stretch

    def _hang_up_when_idle(self) -> None:
        while self._used.wait():
            self._used.clear()
            if not self._used.wait(self._linger_seconds):
                self.engine.pool.dispose()
