"""Telling the kinds of file apart, by content alone."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import isqrt
from typing import IO
from zipfile import ZipFile

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.files import arrays
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import OpenFile
from commutant.readers.files.workbooks import sheets
from commutant.readers.items import Item, located, note, quoted
from commutant.readers.lines.comments import check_comment
from commutant.readers.lines.documents import text_parts
from commutant.readers.lines.kinds import Kind, Line
from commutant.readers.lines.tables import tables
from commutant.readers.notations import graphs

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_LINE_OF_BITS = re.compile(r"\s*+([01]{3,}+)\s*+\Z")


def items(source: OpenFile, entries: Entries) -> Iterator[Item]:
    """Yield what a file holds."""
    if source.head.startswith(arrays.MAGIC):
        with source.rewound() as stream:
            yield from arrays.npy_items(stream)
    elif arrays.is_mat(source.head):
        with through_library(source, ".mat") as stream:
            yield from arrays.mat_items(stream)
    elif source.head.startswith(ZIP):
        with through_library(source, ".npz or .xlsx") as stream:
            yield from _archive_items(stream, entries)
    elif graphs.recognises(cursor := Cursor(source.text())):
        yield from graphs.graph_items(cursor)
    else:
        _require_no_tournament(cursor)
        yield from tables(text_parts(cursor, entries), entries.field.degree, entries.largest)


@contextmanager
def through_library(source: OpenFile, kind: str) -> Iterator[IO[bytes]]:
    """Give a file to zipfile, openpyxl or SciPy, which raise errors of every type on damaged ones."""
    with source.rewound() as stream:
        try:
            yield stream
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"this {kind} file is damaged: {quoted(error)}") from None


def _require_no_tournament(cursor: Cursor) -> None:
    """Refuse a lone line of n(n − 1)/2 bits, which is how nauty's gentourng writes a tournament."""
    line = cursor.sees(_LINE_OF_BITS)
    if not line:
        return
    n = isqrt(2 * len(line[1])) + 1
    if n * (n - 1) == 2 * len(line[1]):
        raise InputError(
            f"{quoted(line[1])} is ambiguous: a number, or the upper triangle of a tournament on {n} vertices; "
            "write a number in brackets, as [[5]], and run gentourng with -z for digraph6"
        )


def _archive_items(stream: IO[bytes], entries: Entries) -> Iterator[Item]:
    archive = ZipFile(stream)
    if all(name.endswith(".npy") for name in archive.namelist()):
        yield from arrays.npz_items(archive)
        return
    for title, lines in sheets(stream, entries.field.degree):
        for index, item in enumerate(
            tables(_with_comments_checked(lines, entries), entries.field.degree, entries.largest)
        ):
            if item.footer and index == 0 and not _is_matrix(item, entries):
                note(f"sheet {quoted(title)} holds words but no matrix, and is passed over")
            else:
                yield replace(item, name=item.name or title)


def _with_comments_checked(lines: Iterator[Line], entries: Entries) -> Iterator[Line]:
    for line in lines:
        if line.kind in (Kind.WORDS, Kind.COMMENT):
            with located(line.where):
                check_comment(line.text, line.where, entries.symbols)
        yield line


def _is_matrix(item: Item, entries: Entries) -> bool:
    try:
        return bool(entries.rows(item.value))
    except InputError:
        return False
