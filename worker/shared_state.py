"""What the processes of one worker share: a small file that all of them map, and locks on its bytes.

Each process has a *slot* there, where it shows that it is awake and which lease it holds, so that one of them can
report to the database for all. A slot belongs to whoever has locked its byte, and the system unlocks it when they die.
"""

import ctypes
import fcntl
import mmap
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from commutant.core.errors import CommutantError
from commutant.temporary import TemporaryFolderError

# So many of a worker's processes may be in a transaction at once.
CONNECTION_PERMITS = 4
_SLOTS = 4096


class ProcessSlot(ctypes.Structure):
    """Its owner writes all but `lost`, the latest token that turned out to be void. Times are monotonic.

    It is `stalled` while its task waits for the database to return.
    """

    _fields_ = (
        *((name, ctypes.c_uint64) for name in ("pid", "task", "token", "lost", "stalled")),
        *((name, ctypes.c_double) for name in ("awake_at", "busy_at", "rate")),
    )


class _Layout(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_uint64) for name in ("reporter", "refused")),
        *((name, ctypes.c_double) for name in ("reported_at", "permitted_at", "slowness", "stretch")),
        ("slots", ProcessSlot * _SLOTS),
    )


def reserve(path: str) -> None:
    """Give the file its space. Touching a mapped page that a full disk cannot hold would kill the process."""
    try:
        with open(path, "wb") as file:
            file.write(bytes(ctypes.sizeof(_Layout)))
    except OSError as error:
        raise TemporaryFolderError.of(error) from None


class SharedState:
    """One process's view of the file. Its threads may share it."""

    def __init__(self, path: str) -> None:
        self._file = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
        os.ftruncate(self._file, ctypes.sizeof(_Layout))
        self._shared = _Layout.from_buffer(mmap.mmap(self._file, 0))
        self._slots: list[ProcessSlot] = list(self._shared.slots)
        # A lock keeps out other processes only.
        self._locked: set[int] = set()
        self._thread_lock = threading.Lock()

    def new_slot(self) -> ProcessSlot:
        """Take a slot for as long as this process lives."""
        for number, slot in enumerate(self._slots):
            if not slot.pid and self._lock(number):
                slot.pid = os.getpid()
                slot.awake_at = time.monotonic()
                return slot
        raise CommutantError(f"a worker may have {_SLOTS:,} processes")

    def slots(self) -> list[ProcessSlot]:
        """Return the slots that are taken."""
        return [slot for slot in self._slots if slot.pid]

    def dead(self) -> Iterator[int]:
        """Yield the processes that have died, and clear the slot of each when the next is asked for."""
        for number, slot in enumerate(self._slots):
            if slot.pid and self._lock(number):
                try:
                    yield slot.pid
                    slot.token = slot.rate = slot.pid = 0
                finally:
                    self._unlock(number)

    @property
    def is_refused(self) -> bool:
        """Whether one of the processes has found that the cluster runs another release."""
        return bool(self._shared.refused)

    def refuse(self) -> None:
        """Tell the main process that the cluster runs another release."""
        self._shared.refused = True

    @property
    def slowness(self) -> float:
        """By what factor the worker holds back, because the database is slow."""
        return max(float(self._shared.slowness), 1.0)

    @slowness.setter
    def slowness(self, factor: float) -> None:
        self._shared.slowness = factor

    @property
    def stretch(self) -> float:
        """By what factor heartbeats and leases are lengthened, because the cluster is large or the database slow."""
        return max(float(self._shared.stretch), self.slowness)

    @stretch.setter
    def stretch(self, factor: float) -> None:
        self._shared.stretch = factor

    def is_reporter(self, patience: float) -> bool:
        """Say whether this process is to report now: it did so last, or the one that did has been silent too long."""
        shared = self._shared
        now = time.monotonic()
        if reporting := bool(
            shared.reporter == os.getpid() or not shared.reporter or now - shared.reported_at > patience
        ):
            shared.reporter = os.getpid()
            shared.reported_at = now
        return reporting

    @contextmanager
    def connection_permit(self, patience: float) -> Iterator[None]:
        """Wait for one of the permits, which are fewer while the database is slow.

        Each time that none has changed hands for so long, as many more are given out: their holders may be frozen.
        """
        started = time.monotonic()
        while True:
            now = time.monotonic()
            regular = max(int(CONNECTION_PERMITS / self.slowness), 1)
            rounds = 1 + int((now - self._shared.permitted_at) / (patience * self.slowness))
            permit = next(filter(self._lock, range(_SLOTS, _SLOTS + regular * rounds)), None)
            if permit is not None:
                break
            time.sleep(min(0.002 + (now - started) / 4, 0.5 * self.slowness))
        if permit < _SLOTS + regular:
            self._shared.permitted_at = time.monotonic()
        try:
            yield
        finally:
            self._unlock(permit)

    def _lock(self, byte: int) -> bool:
        with self._thread_lock:
            if byte in self._locked:
                return False
            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
            except (BlockingIOError, PermissionError):
                return False
            self._locked.add(byte)
            return True

    def _unlock(self, byte: int) -> None:
        with self._thread_lock:
            fcntl.lockf(self._file, fcntl.LOCK_UN, 1, byte)
            self._locked.remove(byte)
