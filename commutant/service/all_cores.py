"""A `map` that uses all cores for the work that a command does itself, without workers."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from multiprocessing.process import BaseProcess
from types import FrameType
from typing import Any

from commutant.service.child_processes import end_with_parent
from commutant.worker.resources import available_cpus

# Work that is over within this time is not worth other processes.
ALONE_SECONDS = 0.2
# One process takes in all results, and more than these would only wait for it.
_MOST_PROCESSES = 16
# A child that has no handler for it yet ignores this signal.
_GIVE_UP = signal.SIGURG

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
    others = set(multiprocessing.active_children())
    children: set[BaseProcess] = set()
    try:
        while True:
            for item in islice(items, 2 * processes - len(waiting)):
                future = None
                with suppress(RuntimeError, OSError):
                    future = pool.submit(_call, item)
                waiting.append((item, future))
                # The first item starts them all.
                children = children or set(multiprocessing.active_children()) - others
            if not waiting:
                return
            item, future = waiting.popleft()
            # What failed in a child is done again here. So a child that was killed is never taken for a verdict.
            yield function(item) if future is None or future.exception() else future.result()
    finally:
        for child in children if waiting else ():
            if child.pid and child.is_alive():
                os.kill(child.pid, _GIVE_UP)
        pool.shutdown(cancel_futures=True)


def _begin(function: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(_GIVE_UP, _give_up)
    end_with_parent(signal.SIGKILL)
    # The parent's objects are not this process's to close.
    gc.freeze()
    _inherited[:] = [function]


def _give_up(number: int, frame: FrameType | None) -> None:
    """Fail the item in hand and all later ones. A child that was killed could leave half a result in the pipe."""
    _inherited.clear()
    if any(caller.f_code is _call.__code__ for caller, _ in traceback.walk_stack(frame)):
        raise KeyboardInterrupt


def _call(item: Any) -> Any:
    return _inherited[0](item)
