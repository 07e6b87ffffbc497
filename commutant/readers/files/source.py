"""Files and standard input as bytes, and the one place where bytes become text."""

import codecs
import io
import os
import re
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import IO

from commutant.core.errors import InputError
from commutant.core.matrix.progress import report
from commutant.readers.items import located, note
from commutant.temporary import temporary_file

CHUNK = 2**16

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "this is an .xls or encrypted workbook; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "this is compressed with gzip; unpack it, or pipe it from zcat and give - as the file",
    b"MATLAB 7.3 MAT": "this .mat file is HDF5; save it with -v7, or save the matrix with writematrix",
    b"\x80": "this is a Python pickle, which is never loaded; save the matrix with numpy.save or as JSON",
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Marks of no width, and a terminal's colours.
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\u202a-\u202e\x1a]|\x1b\\[[0-9;]*m")
_TYPOGRAPHY = (
    dict.fromkeys((0x2010, 0x2011, 0x2012, 0x2013, 0x2212, 0xFE63), "-")
    | dict.fromkeys((0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000), " ")
    | dict.fromkeys((0x2044, 0x2215), "/")
    | {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # the full-width forms of ASCII
)


def plain(text: str) -> str:
    """Return text with typographic minus signs, spaces and slashes as ASCII. Names are spared this."""
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def with_carets(text: str) -> str:
    """Return text with x² as x^2."""
    return re.sub("[⁰¹²³⁴-⁹]+", lambda power: "^" + power[0].translate(_SUPERSCRIPTS), text)


def _from_code_page(byte: re.Match[str]) -> str:
    return bytes([ord(byte[0]) % 256]).decode("cp1252", "replace")


@dataclass(frozen=True)
class OpenFile:
    """An open file, of which `head` has been read. Its `size` in bytes is 0 if it is unknown, as for a pipe."""

    head: bytes
    rest: IO[bytes]
    size: int = 0

    @contextmanager
    def rewound(self) -> Iterator[IO[bytes]]:
        """Give all of the bytes as a file that can seek, which for a pipe is a temporary copy."""
        if self.rest.seekable() and self.rest.tell() == len(self.head):
            self.rest.seek(0)
            yield self.rest
            return
        with temporary_file() as copy:
            copy.write(self.head)
            shutil.copyfileobj(self.rest, copy)
            copy.seek(0)
            yield copy

    def text(self) -> Iterator[str]:
        """Yield the text in pieces, with "\\n" for every kind of line end and without invisible characters."""
        encoding = self._encoding()
        errors = "surrogateescape" if encoding == "utf-8" else "strict"
        decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), translate=True)
        data = self.head
        legacy = False
        done = 0
        while True:
            try:
                piece = decoder.decode(data, final=not data)
            except UnicodeDecodeError as error:
                raise InputError(f"this begins as {encoding.upper()} text but is damaged: {error.reason}") from None
            if "\0" in piece:
                raise InputError("this is binary data, and not .npy, .npz or .xlsx; save the matrix as one, or as text")
            if not piece.isascii() or "\x1a" in piece or "\x1b" in piece:
                piece, strays = _STRAY_BYTE.subn(_from_code_page, _INVISIBLE.sub("", piece))
                if strays and not legacy:
                    legacy = True
                    note("the file is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8")
            yield piece
            if not data:
                return
            done += len(data)
            self._report(done)
            data = self.rest.read(CHUNK)

    def _report(self, done: int) -> None:
        """Report progress, except in a short text, which someone may be typing."""
        if done > 2 * CHUNK and self.size:
            report("reading the file", min(done, self.size), self.size)
        elif done > 2 * CHUNK:
            report(f"reading the input, {done / 10**6:.1f} MB so far")

    def _encoding(self) -> str:
        for mark, encoding in _MARKS.items():
            if self.head.startswith(mark):
                return encoding
        for magic, reason in _FOREIGN.items():
            if self.head.startswith(magic):
                raise InputError(reason)
        # Unmarked UTF-16 shows in the zero half of each ASCII character.
        even = self.head[::2].count(0)
        odd = self.head[1::2].count(0)
        if abs(even - odd) > len(self.head) // 4:
            return "utf-16-be" if even > odd else "utf-16-le"
        return "utf-8"


def _size(stream: IO[bytes]) -> int:
    try:
        status = os.fstat(stream.fileno())
    except OSError:  # a stream in memory
        return 0
    return status.st_size if stat.S_ISREG(status.st_mode) else 0


@contextmanager
def opened(path: str) -> Iterator[OpenFile]:
    """Open a file, or standard input for "-". Every error in reading it begins with its name."""
    with located("standard input" if path == "-" else path if path.isprintable() else repr(path)), ExitStack() as stack:
        try:
            stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            yield OpenFile(stream.read(4096), stream, _size(stream))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}") from None
