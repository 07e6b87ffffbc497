"""Standard output that can be told from every other file when a write to it fails."""

import io
import os
import sys
from typing import Any


class OutputError(Exception):
    """Standard output takes no more. It is no `OSError`, so that nothing on the way out mistakes it for its own."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"cannot write the output: {cause.strerror}")
        self.reader_left = isinstance(cause, BrokenPipeError)


class _Output(io.FileIO):
    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            # What is still buffered goes nowhere, so that Python's last flush has nothing to report.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
            raise OutputError(error) from None


def guard_output() -> None:
    """Make a failed write raise `OutputError`, and a character that the terminal lacks no error at all."""
    plain = sys.stdout
    if isinstance(plain, io.TextIOWrapper) and plain is sys.__stdout__:
        buffer = io.BufferedWriter(_Output(plain.fileno(), "w", closefd=False))
        by_line = plain.line_buffering or plain.write_through
        sys.stdout = io.TextIOWrapper(buffer, plain.encoding, "replace", line_buffering=by_line)
