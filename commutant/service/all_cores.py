"""A `map` that uses all cores for the work that a command does itself, without workers."""

import gc
import multiprocessing
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

from commutant.service.child_processes import end_with_parent
from commutant.worker.resources import available_cpus

# Work that is over within this time is not worth other processes.
ALONE_SECONDS = 0.2
# One process takes in all results, and more than these would only wait for it.
_MOST_PROCESSES = 16

# In a child, the function that it has inherited.
_inherited: list[Callable[[Any], Any]] = []


@dataclass(frozen=True)
class AllCores:
    """A `Mapper` whose processes are forked, so that the function need not be pickled and no module is loaded again.

    Forking is safe only on Linux and in a process without other threads. Anywhere else this is a plain `map`.
    """

    close_connections: Callable[[], None] = lambda: None

    def __call__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        items = iter(items)
        processes = min(available_cpus(), _MOST_PROCESSES)
        can_fork = sys.platform == "linux" and not multiprocessing.current_process().daemon
        began = time.monotonic()
        for item in items:
            yield function(item)
            if time.monotonic() - began > ALONE_SECONDS and can_fork and threading.active_count() == 1:
                break
        ahead = list(islice(items, processes))
        if len(ahead) < 2:
            yield from map(function, chain(ahead, items))
            return
        self.close_connections()
        yield from _in_children(function, chain(ahead, items), len(ahead))


def _in_children(function: Callable[[Any], Any], items: Iterator[Any], processes: int) -> Iterator[Any]:
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"), _begin, (function,))
    waiting: deque[tuple[Any, Future[Any] | None]] = deque()
    try:
        while True:
            for item in islice(items, 2 * processes - len(waiting)):
                future = None
                with suppress(RuntimeError, OSError):
                    future = pool.submit(_call, item)
                waiting.append((item, future))
            if not waiting:
                return
            item, future = waiting.popleft()
            # What failed in a child is done again here. So a child that was killed is never taken for a verdict.
            yield function(item) if future is None or future.exception() else future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _begin(function: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with_parent(signal.SIGKILL)
    # The parent's objects are not this process's to close.
    gc.freeze()
    _inherited[:] = [function]


def _call(item: Any) -> Any:
    return _inherited[0](item)
