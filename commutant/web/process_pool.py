"""Bounding the work of a request. Whatever may compute is called in a pool of processes, each of which can be ended."""

import inspect
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request

from commutant.core.errors import CommutantError, InputError
from commutant.settings import Settings
from commutant.web.pool_process import Progress, send

POOL_SIZE = 3
# The processor time of a call, and how many times as long it may last on a busy machine.
SECONDS = 10
_PATIENCE = 6
# Enough for the most records that fit in a request, and to sort or sum a million rows, as 0.1.0's clients may.
LONG_SECONDS = 60
MOST_WAITING = 100

# The application is loaded first, so that no call is charged for it.
_PROGRAM = "import commutant.web.app, commutant.web.pool_process as process; process.serve()"

T = TypeVar("T")


class TooLongError(InputError):
    """The request is more work than the server does for anybody."""


class BusyError(CommutantError):
    """Too many requests wait for a pool process."""


class StoppedError(CommutantError):
    """Somebody has cancelled the work that a request was waiting for."""


class PoolProcess:
    """One process, which is started when it is needed."""

    def __init__(self, opening: tuple[Settings, int]) -> None:
        self._opening = opening
        self._process: Any = None

    def start(self) -> Any:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            self._process = subprocess.Popen(
                [sys.executable, "-Pc", _PROGRAM],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env={"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ),
                # Ctrl-C is for the server. A pool process ends when its input does.
                start_new_session=True,
            )
            send(self._process.stdin, self._opening)
        return self._process

    def stop(self) -> None:
        process = self._process
        self._process = None
        if process is not None:
            with suppress(OSError), process:
                process.kill()

    def interrupt(self) -> None:
        """End the call that another thread is waiting for."""
        if process := self._process:
            process.kill()

    def ask(self, call: object, patience: float, watch: Callable[[Progress], None] = lambda progress: None) -> Any:
        """Return a call's value or error. That of one that outgrew a limit is `TimeoutError` or `MemoryError`."""
        process = self.start()
        timer = threading.Timer(patience, process.kill)
        timer.daemon = True
        timer.start()
        try:
            send(process.stdin, call)
            while isinstance(answer := pickle.load(process.stdout), Progress):
                watch(answer)
            return answer
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            if timer.finished.is_set() or -process.returncode == getattr(signal, "SIGPROF", None):
                self.start()
                return TimeoutError()
            return CommutantError(f"the process that worked on this request ended with status {process.returncode}")
        finally:
            timer.cancel()


class ProcessPool:
    """The server's pool processes. One starts at once, and the others when requests overlap."""

    def __init__(self, settings: Settings, most_active: int) -> None:
        self._all = [PoolProcess((settings, most_active)) for _ in range(POOL_SIZE)]
        self._idle: queue.LifoQueue[PoolProcess] = queue.LifoQueue()
        self._places = threading.Semaphore(MOST_WAITING)
        for process in self._all:
            self._idle.put(process)
        self._all[-1].start()

    def close(self) -> None:
        for process in self._all:
            process.stop()

    def run(self, function: Callable[..., T], arguments: dict[str, Any], instead: str, seconds: int = SECONDS) -> T:
        """Return `function(session=…, **arguments)`, or raise `TooLongError` with the command to use `instead`."""
        process = self._take()
        try:
            answer = process.ask((function, arguments, seconds), seconds * _PATIENCE)
        finally:
            self._idle.put(process)
        if isinstance(answer, TimeoutError | MemoryError):
            limit = f"{seconds} s" if isinstance(answer, TimeoutError) else "memory"
            raise TooLongError(f"this needs more than the {limit} that a request may take; use `commutant {instead}`")
        if isinstance(answer, Exception):
            raise answer
        value: T = answer
        return value

    def _take(self) -> PoolProcess:
        if self._places.acquire(blocking=False):
            try:
                with suppress(queue.Empty):
                    return self._idle.get(timeout=SECONDS * _PATIENCE)
            finally:
                self._places.release()
        raise BusyError("the server is busy with other requests; try again shortly")


async def _pool(request: Request) -> ProcessPool:
    pool: ProcessPool = request.app.state.pool
    return pool


InjectedPool = Annotated[ProcessPool, Depends(_pool)]


def bounded(instead: str, seconds: int = SECONDS) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Have a route run in the pool, with a `RequestSession`. The command `instead` may name arguments in braces."""

    def decorate(route: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(route)
        def call(session: ProcessPool, **arguments: Any) -> Any:
            return session.run(call, arguments, instead.format(**arguments), seconds)

        signature = inspect.signature(route)
        given = [
            p.replace(annotation=InjectedPool) if p.name == "session" else p for p in signature.parameters.values()
        ]
        vars(call)["__signature__"] = signature.replace(parameters=given)
        return call

    return decorate
