"""What the processes of one worker share: a small file that all of them map, and locks on its bytes.

Each process has a *desk* there, where it shows that it is awake and which lease it holds, so that one of them can speak
to the database for all. A desk belongs to whoever has locked its byte, and the system unlocks it when they die.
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
SEATS = 4
_DESKS = 4096


class Desk(ctypes.Structure):
    """Its owner writes all but `lost`, the latest token that turned out to be void. Times are monotonic."""

    _fields_ = (
        *((name, ctypes.c_uint64) for name in ("pid", "task", "token", "lost")),
        *((name, ctypes.c_double) for name in ("awake_at", "busy_at", "rate")),
    )


class _Layout(ctypes.Structure):
    _fields_ = (
        ("speaker", ctypes.c_uint64),
        *((name, ctypes.c_double) for name in ("spoken_at", "seated_at")),
        ("desks", Desk * _DESKS),
    )


def reserve(path: str) -> None:
    """Give the file its space. Touching a mapped page that a full disk cannot hold would kill the process."""
    try:
        with open(path, "wb") as file:
            file.write(bytes(ctypes.sizeof(_Layout)))
    except OSError as error:
        raise TemporaryFolderError.of(error) from None


class Board:
    """One process's view of the file. Its threads may share it."""

    def __init__(self, path: str) -> None:
        self._file = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
        os.ftruncate(self._file, ctypes.sizeof(_Layout))
        self._shared = _Layout.from_buffer(mmap.mmap(self._file, 0))
        self._desks: list[Desk] = list(self._shared.desks)
        # A lock keeps out other processes only.
        self._locked: set[int] = set()
        self._turn = threading.Lock()

    def new_desk(self) -> Desk:
        """Take a desk for as long as this process lives."""
        for number, desk in enumerate(self._desks):
            if not desk.pid and self._lock(number):
                desk.pid, desk.awake_at = os.getpid(), time.monotonic()
                return desk
        raise CommutantError(f"a worker may have {_DESKS:,} processes")

    def desks(self) -> list[Desk]:
        """Return the desks that are taken."""
        return [desk for desk in self._desks if desk.pid]

    def dead(self) -> Iterator[int]:
        """Yield the processes that have died, and clear the desk of each when the next is asked for."""
        for number, desk in enumerate(self._desks):
            if desk.pid and self._lock(number):
                try:
                    yield desk.pid
                    desk.token = desk.rate = desk.pid = 0
                finally:
                    self._unlock(number)

    def is_speaker(self, patience: float) -> bool:
        """Say whether this process is to speak now: it did so last, or the one that did has been silent too long."""
        shared, now = self._shared, time.monotonic()
        if speaking := bool(shared.speaker == os.getpid() or not shared.speaker or now - shared.spoken_at > patience):
            shared.speaker, shared.spoken_at = os.getpid(), now
        return speaking

    @contextmanager
    def seat(self, patience: float) -> Iterator[None]:
        """Wait for one of the seats. Go without if none changes hands for so long: their holders may be frozen."""
        started = time.monotonic()
        while (seat := next(filter(self._lock, range(_DESKS, _DESKS + SEATS)), None)) is None:
            if (now := time.monotonic()) - self._shared.seated_at > patience:
                break
            time.sleep(min(0.002 + (now - started) / 4, 0.5))
        else:
            self._shared.seated_at = time.monotonic()
        try:
            yield
        finally:
            if seat is not None:
                self._unlock(seat)

    def _lock(self, byte: int) -> bool:
        with self._turn:
            if byte in self._locked:
                return False
            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
            except (BlockingIOError, PermissionError):
                return False
            self._locked.add(byte)
            return True

    def _unlock(self, byte: int) -> None:
        with self._turn:
            fcntl.lockf(self._file, fcntl.LOCK_UN, 1, byte)
            self._locked.remove(byte)
