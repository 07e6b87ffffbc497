"""The database as a process of a large worker uses it, so that connections do not grow in number with the cores."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from commutant.store.database import Database

# Long enough for a commit and the next claim to share a connection.
_LINGER_SECONDS = 0.1


class LimitedDatabase(Database):
    """Takes a `connection_permit` for each transaction, and holds no connection while its process computes or waits."""

    def __init__(self, url: str, connection_permit: Callable[[], AbstractContextManager[None]]) -> None:
        super().__init__(url, kept=1)
        self._connection_permit = connection_permit
        self._used = threading.Event()
        threading.Thread(target=self._hang_up_when_idle, daemon=True).start()

    @contextmanager
    def read(self) -> Iterator[Any]:
        try:
            with self._connection_permit(), super().read() as connection:
                yield connection
        finally:
            self._used.set()

    def _hang_up_when_idle(self) -> None:
        while self._used.wait():
            self._used.clear()
            if not self._used.wait(_LINGER_SECONDS):
                self.engine.pool.dispose()
