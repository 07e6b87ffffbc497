"""Child processes that are started again when they die, and that do not outlive their parent."""

import ctypes
import logging
import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from commutant.core.errors import CommutantError

log = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_MAX_CRASHES = 3
_STEADY_SECONDS = 30


@dataclass
class _Child:
    run: Callable[[], object]
    pid: int = 0
    started_at: float = 0.0
    crashes: int = 0


class ChildProcesses:
    """Forked children, each leading a process group. The parent must have no threads and no open database."""

    def __init__(self) -> None:
        self._children: dict[str, _Child] = {}
        # Orphaned grandchildren come here instead of to init, so that `stop` can wait for them too.
        _prctl(_PR_SET_CHILD_SUBREAPER, 1)

    def start(self, name: str, run: Callable[[], object]) -> None:
        """Run a function in a child, in place of any child of the same name."""
        if name in self._children:
            _kill(self._children[name].pid)
        self._children[name] = child = _Child(run)
        _fork(child)

    def revive(self) -> None:
        """Start again the children that have ended. Raise `CommutantError` if one keeps crashing."""
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            for name, child in self._children.items():
                if child.pid == ended[0]:
                    _kill(child.pid)
                    code = os.waitstatus_to_exitcode(ended[1])
                    crashed = code not in (0, -signal.SIGKILL, -signal.SIGTERM)
                    early = time.monotonic() - child.started_at < _STEADY_SECONDS
                    child.crashes = child.crashes + 1 if crashed and early else 0
                    how = f"by signal {-code}" if code < 0 else f"with status {code}"
                    if child.crashes >= _MAX_CRASHES:
                        raise CommutantError(f"the {name} ended {how}, {child.crashes} times in a row")
                    log.warning("the %s ended %s; starting it again", name, how)
                    _fork(child)

    def stop(self) -> None:
        """Kill every child and its descendants, and wait until they are gone."""
        # In reverse, so that nothing lives to complain of the broker's absence.
        for child in reversed(self._children.values()):
            _kill(child.pid)
        with suppress(ChildProcessError):
            while True:
                os.wait()


def end_with_parent(number: int) -> None:
    """Have Linux send this process a signal when its parent dies. A change of user undoes that."""
    _prctl(_PR_SET_PDEATHSIG, number)


def _fork(child: _Child) -> None:
    parent = os.getpid()
    # A signal between the fork and the bookkeeping would leave a child that nobody knows of.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGTERM})
    child.pid = os.fork()
    child.started_at = time.monotonic()
    if child.pid:
        with suppress(OSError):
            os.setpgid(child.pid, child.pid)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return
    try:
        os.setpgid(0, 0)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        end_with_parent(signal.SIGKILL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        if os.getppid() == parent:
            child.run()
        os._exit(0)
    except CommutantError as error:
        log.error("%s", error)
    except Exception:
        log.exception("a part of the service crashed")
    finally:
        os._exit(1)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)


def _prctl(option: int, value: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, int(value), 0, 0, 0)
