"""Temporary files. When their folder is full, the error names that folder, and blames no input and no database."""

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any, TypeVar

from commutant.core.errors import CommutantError, InputError

_Path = TypeVar("_Path", str, str | None)


class TemporaryFolderError(CommutantError):
    """A temporary file cannot be written. It is no `OSError`, so that no reader mistakes it for its own file's."""

    @classmethod
    def of(cls, error: OSError) -> "TemporaryFolderError":
        """Return the error for a failed write in the temporary folder."""
        folder = tempfile.tempdir or "any temporary folder"
        return cls(f"cannot write a temporary file in {folder}: {error.strerror}; set TMPDIR to a folder with room")


class _RawFile(io.FileIO):
    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            raise TemporaryFolderError.of(error) from None


def temporary_file() -> IO[bytes]:
    """Return an empty file with no name, for writing and reading. Closing it deletes it."""
    try:
        with tempfile.TemporaryFile(buffering=0) as file:
            descriptor = os.dup(file.fileno())
    except OSError as error:
        raise TemporaryFolderError.of(error) from None
    return io.BufferedRandom(_RawFile(descriptor, "r+"))


def read_at(file: IO[bytes], offset: int, length: int) -> bytes:
    """Return some bytes of a file. Its position stays as it is, since forked processes share that."""
    file.flush()
    return os.pread(file.fileno(), length, offset)


def temporary_text_file() -> IO[str]:
    """Return the same for text."""
    return io.TextIOWrapper(temporary_file(), "utf-8")


@contextmanager
def rereadable(path: _Path) -> Iterator[_Path | str]:
    """Give a file's path. Standard input, or any other pipe, is kept in a file so that it can be read again."""
    if path is None or (path != "-" and not Path(path).is_fifo()):
        yield path
        return
    with tempfile.NamedTemporaryFile(buffering=0) as copy:
        try:
            with (
                open(copy.name, "wb") as writer,
                nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as pipe,
            ):
                shutil.copyfileobj(pipe, writer)
        except OSError as error:
            raise TemporaryFolderError.of(error) from None
        try:
            yield copy.name
        except InputError as error:
            raise InputError(str(error).replace(copy.name, "standard input" if path == "-" else path)) from None
