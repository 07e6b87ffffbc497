"""Taking a table's margins, header and index away. This is the only place where the readers guess.

A square that begins with an entry is read as it stands. Otherwise labels are taken away if a square is left. Labels
are words, none of them an element of the field, or they count 0, 1, 2, … (or from 1, under a header).
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.shapes import Grid, is_square
from commutant.readers.files.source import plain
from commutant.readers.lines.cells import meant_as_entries, split_entries
from commutant.readers.lines.kinds import Line

_CORNERS = {"", "#", "id", "idx", "index", "row", "unnamed: 0"}


@dataclass(frozen=True)
class Body:
    """What is left of a table. `headed` says that the words above it were its header, and `indexed` that it had an
    index too. `guess` names labels that were taken away although they could have been entries."""

    rows: Grid
    headed: bool = False
    indexed: bool = False
    guess: str | None = None


def span(rows: Grid) -> slice:
    """Return the columns between the empty margins of rows that are not empty."""
    left = min(next(j for j, cell in enumerate(row) if cell != "") for row in rows)
    right = max(next(j for j in range(len(row), 0, -1) if row[j - 1] != "") for row in rows)
    return slice(left, right)


def body(lines: Sequence[Line], words: Line | None, degree: int) -> Body:
    """Return the entries of a table. `words` is the line above it: its header, or only a title."""
    rows = [line.cells for line in lines]
    delimited = bool(lines[-1].delimiter)
    if not words and is_square(rows) and meant_as_entries(rows[0][:1], degree)[0]:
        return Body(rows)
    if len(lines) == 1 and lines[0].delimiter == ";":
        parts = [split_entries(part) for part in plain(lines[0].text).split(";") if part.strip()]
        if len(parts[0]) > 1:
            return Body(parts)  # written as `1 2; 3 4`
    columns = span(rows)
    full = is_square(rows) and rows[0][0] != ""
    rows = [row[columns] for row in rows]
    header = words.cells[columns] if words else []
    if words and len(rows) == len(header) == 1 and len(words.text) == len(lines[0].text) and words.text[0] == " ":
        header = ["", *header]  # it is flush right, above an index
    if full and not is_square(rows):
        return Body([line.cells for line in lines])  # whose last column is empty
    if delimited and len(rows) > 1 and is_square(rows) and _heads_index(header, rows, degree):
        raise InputError(f"{lines[0].where}: beside its index the table is {len(rows)}×{len(rows) - 1}, not square")
    return (
        _under_words(header, rows, delimited, degree)
        or _under_numbers(rows, delimited, degree)
        or _beside_index(header, rows, delimited, degree)
        or Body(rows, headed=len(header) >= len(rows) > 1)
    )


def _under_words(header: list[Any], rows: Grid, delimited: bool, degree: int) -> Body | None:
    """A header of words, perhaps after a corner, and an index."""
    n = len(rows)
    index, rest = _first_column(rows)
    if n == len(rest[0]) == 1 and len(header) == 2 and str(header[0]).lower() in _CORNERS:
        return Body(rest, True, True)  # beside a corner, anything is a label
    if not (is_square(rest) and len(header) in (n, n + 1) and _are_words(header[-n:], degree)):
        return None
    corner = str(header[0]).lower() if len(header) > n else None
    if corner in _CORNERS:
        sure = _counts(index, 0, 1) or _are_words(index, degree) or (corner == "" and delimited)
        return Body(rest, True, True) if sure else None
    if n > 1 and _are_words(index, degree):
        return Body(rest, True, True)
    # Under x, y, z or c0, c1, c2, the first column is a column like the others.
    siblings = len({re.sub(r"[0-9]+|^.$", "", str(label)) for label in header}) == 1
    if (corner is None and not delimited and _counts(index, 0, 1)) or (n > 1 and _counts(index, 0) and not siblings):
        return Body(rest, True, True, None if corner is None else "the first column is taken as an index")
    return Body(rest, True, True) if corner and _are_words([*header, *index], degree) else None


def _under_numbers(rows: Grid, delimited: bool, degree: int) -> Body | None:
    """A header that counts, with or without an index, as pandas writes it."""
    (header, *below) = rows
    n = len(rows) - 1
    index, rest = _first_column(below)
    if n > 1 and delimited and is_square(below) and len(header) == n and _counts(header, 0):
        return Body(below, guess="the first row, 0, 1, 2, …, is taken as pandas's header")
    starts = (0, 1) if n > 1 else (0,)
    if not (n and is_square(rest) and len(header) in (n, n + 1) and _counts(header[-n:], *starts)):
        return None
    corner = str(header[0]).lower() if len(header) > n else ""
    worded = _are_words(index, degree)
    counted = _counts(index, *starts)
    if corner in _CORNERS and (worded or counted):
        return Body(rest)
    if (worded and _are_words([header[0], *index], degree)) or (counted and re.fullmatch("[a-z_ ]{4,}", corner)):
        return Body(rest, guess="the first row and column are taken as labels")
    return None


def _beside_index(header: list[Any], rows: Grid, delimited: bool, degree: int) -> Body | None:
    """An index, and no header that would make it a column like the others."""
    index, rest = _first_column(rows)
    if len(rows) < 2 or not is_square(rest) or (len(header) == len(rows[0]) and _are_words(header, degree)):
        return None
    if delimited and _counts(index, 0):
        return Body(rest, guess="the first column, 0, 1, 2, …, is taken as pandas's index")
    return Body(rest) if _are_words(index, degree) else None


def _heads_index(header: list[Any], rows: Grid, degree: int) -> bool:
    """Say whether a header is pandas's: an empty corner above 0, 1, 2, …, and a word above every other column."""
    wide = len(header) == len(rows[0]) and header[0] == ""
    return wide and _are_words(header[1:], degree) and _counts(_first_column(rows)[0], 0)


def _first_column(rows: Grid) -> tuple[list[Any], Grid]:
    return [row[0] if row else "" for row in rows], [row[1:] for row in rows]


def _counts(cells: Sequence[Any], *starts: int) -> bool:
    return any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in starts)


def _are_words(cells: Sequence[Any], degree: int) -> bool:
    return "" not in cells and not any(meant_as_entries(cells, degree))
