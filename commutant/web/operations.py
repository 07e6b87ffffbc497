"""Operations: imports and verifications, which may take longer than a request and go on after it.

Each kind has one process, so its operations run in turn. They are kept in the server's memory, and end with it.
"""

import secrets
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import Depends, Request

from commutant.settings import Settings
from commutant.web.faults import faults_of
from commutant.web.pool_process import Progress
from commutant.web.process_pool import BusyError, PoolProcess, StoppedError, TooLongError

KINDS = ("import", "verify")
MOST_ACTIVE = 8
KEPT_SECONDS = 600


@dataclass
class Operation:
    """Its `status` has the values of a job's. Its `outcome` is a document, or an error."""

    kind: str
    title: str
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    status: str = "queued"
    progress: Progress = field(default_factory=lambda: Progress("waiting for its turn"))
    outcome: Future[dict[str, Any]] = field(default_factory=Future)
    ended_at: float | None = None

    @property
    def active(self) -> bool:
        return self.ended_at is None

    @property
    def faults(self) -> list[dict[str, Any]] | None:
        """Why it has no result, if it has ended without one."""
        error = None if self.active else self.outcome.exception()
        return faults_of(error) if isinstance(error, Exception) else None

    def document(self) -> dict[str, Any]:
        """Return what the HTTP API says of it."""
        status = self.status
        return {
            "operation": self.id,
            "title": self.title,
            "status": status,
            **vars(self.progress),
            "result": self.outcome.result() if status == "done" else None,
            "detail": self.faults,
        }

    def end(self, answer: Any) -> None:
        """Keep a document or an error."""
        if isinstance(answer, Exception):
            self.outcome.set_exception(answer)
            status = "cancelled" if isinstance(answer, StoppedError) else "failed"
        else:
            self.outcome.set_result(answer)
            status = "done"
        self.ended_at = time.monotonic()
        self.status = status


class Operations:
    """The operations of one server."""

    def __init__(self, settings: Settings, most_active_jobs: int) -> None:
        self._processes = {kind: PoolProcess((settings, most_active_jobs)) for kind in KINDS}
        self._threads = {kind: ThreadPoolExecutor(1) for kind in KINDS}
        self._all: list[Operation] = []
        self._lock = threading.RLock()

    def close(self) -> None:
        for operation in reversed(self.recent()):
            self.cancel(operation)
        for process in self._processes.values():
            process.interrupt()

    def recent(self) -> list[Operation]:
        """Return those that are active or have lately ended, oldest first."""
        with self._lock:
            earliest = time.monotonic() - KEPT_SECONDS
            self._all = [each for each in self._all if each.ended_at is None or each.ended_at > earliest]
            return list(self._all)

    def require_room(self) -> None:
        """Raise `BusyError` if no more may wait."""
        if sum(each.active for each in self.recent()) >= MOST_ACTIVE:
            raise BusyError(f"{MOST_ACTIVE} imports and verifications are under way; try again when one has ended")

    def start(
        self, kind: str, title: str, function: Callable[..., Any], *, shared: bool = False, **given: Any
    ) -> Operation:
        """Queue `function(session=…, **given)`.

        If it is `shared`, an active operation with its title serves instead.
        """
        with self._lock:
            for other in self._all if shared else ():
                if other.active and other.title == title:
                    return other
            self.require_room()
            operation = Operation(kind, title)
            self._all.append(operation)
        self._threads[kind].submit(self._run, operation, function, given)
        return operation

    def cancel(self, operation: Operation) -> None:
        """End an operation, unless it has ended."""
        with self._lock:
            if operation.status == "running":
                self._processes[operation.kind].interrupt()
            if operation.active:
                operation.end(StoppedError("this was cancelled"))

    def _run(self, operation: Operation, function: Callable[..., Any], given: dict[str, Any]) -> None:
        def watch(progress: Progress) -> None:
            operation.progress = progress

        process = self._processes[operation.kind]
        try:
            with self._lock:
                if not operation.active:
                    return
                process.start()
                operation.status = "running"
                operation.progress = Progress("starting")
            answer = process.ask((function, given, 0), threading.TIMEOUT_MAX, watch)
        except OSError as error:
            answer = error
        if isinstance(answer, MemoryError):
            answer = TooLongError(f"this needs more memory than the server allows; use `commutant {operation.kind}`")
        with self._lock:
            if operation.active:
                operation.end(answer)


async def _operations(request: Request) -> Operations:
    operations: Operations = request.app.state.operations
    return operations


InjectedOperations = Annotated[Operations, Depends(_operations)]
