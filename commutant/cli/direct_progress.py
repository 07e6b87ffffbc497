"""Showing what a direct computation or a long read is doing, if it takes more than two seconds."""

import os
import stat
import subprocess
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from commutant.core.matrix.progress import listening, report

_Value = TypeVar("_Value")


class Activity:
    """Passes reports to `progress_process.py`, which it starts at the first of them."""

    def __init__(self) -> None:
        self._ticker: subprocess.Popen[bytes] | None = None
        self._last = ""
        self._stopped = False

    def show(self, stage: str, done: int, total: int) -> None:
        """Show a stage, and the share of it that is done."""
        text = f"{stage}, {100 * done // total}%" if total else stage
        if self._stopped or text == self._last:
            return
        self._last = text
        # The answer matters more than its progress.
        with suppress(OSError):
            if self._ticker is None:
                command = [sys.executable, "-IS", str(Path(__file__).with_name("progress_process.py"))]
                self._ticker = subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
            if self._ticker.stdin:
                self._ticker.stdin.write(f"{text}\n".encode())

    def before_output(self) -> None:
        """Stop, unless the answer goes where the progress cannot get mixed into it."""
        with suppress(OSError):
            out = os.fstat(1)
            err = os.fstat(2)
            if not os.path.samestat(out, err) and (stat.S_ISREG(out.st_mode) or not os.isatty(2)):
                report("writing the answer")
                return
        self.stop()

    def stop(self) -> None:
        """Clear the display, for good."""
        if self._ticker and not self._stopped:
            self._ticker.communicate()
        self._stopped = True


@contextmanager
def showing_activity() -> Iterator[Activity]:
    """Show the reports that are made inside this block."""
    activity = Activity()
    try:
        with listening(activity.show):
            yield activity
    finally:
        activity.stop()


@contextmanager
def entered_with_activity(manager: AbstractContextManager[_Value]) -> Iterator[_Value]:
    """Show the reports that are made while `manager` is entered, and none from the block inside it."""
    with ExitStack() as stack:
        with showing_activity():
            value = stack.enter_context(manager)
        yield value
