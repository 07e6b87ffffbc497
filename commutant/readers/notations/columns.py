"""Matrices that R, Octave and MATLAB print under column numbers, in several bands if the screen is narrow."""

import re

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.limits import require_size
from commutant.readers.lines.cells import MAX_CELLS, split_entries

# knitr and reprex put marks in front of R's output.
_MARGIN = r"[ \t]*+(?:#[#>])?[ \t]*+"
_R_HEADER = rf"{_MARGIN}(?P<numbers>(?:\[,[0-9]{{1,9}}\][ \t]*+)++)\n"
_RANGE = r"[ \t]*+Columns? (?P<first>[0-9]{1,9})(?: (?:through|and) (?P<last>[0-9]{1,9}))?:?[ \t]*+\n\s*?(?=.*\S)"
# What heads a member of a list, or a layer of an array.
_R_MEMBER = re.compile(rf"{_MARGIN}(?:(?:\[\[[0-9]+\]\])++|, , [0-9]++\n)[ \t]*+\n(?={_MARGIN}\[,1\])")
OPENING = re.compile(rf"{_R_MEMBER.pattern}|{_R_HEADER}|{_RANGE}|{_MARGIN}(?=\[1,\][ \t]++[^\[\s<=])")
_HEADER = re.compile(rf"\s*?(?:{_R_HEADER}|{_RANGE})")
_R_ROW = re.compile(rf"{_MARGIN}(?:\[([0-9]{{1,9}}),\]|[^\W\d][\w.]*+(?=[ \t]++(?:[-0-9.]|TRUE|FALSE)))")
_PLAIN_ROW = re.compile(r"[ \t]*+(?=[-−0-9])")


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read bands for as long as their columns go on."""
    rows: Grid = []
    cursor.take(_R_MEMBER)
    header = cursor.take(_HEADER)
    while True:
        band = _band(cursor, _PLAIN_ROW if header and header["first"] else _R_ROW)
        width = len(rows[0]) if rows else 0
        if header and not (
            band and all(_columns(header) == list(range(width + 1, width + len(row) + 1)) for row in band)
        ):
            raise InputError("the rows above do not have the columns that their header numbers")
        if rows and len(band) != len(rows):
            raise InputError(f"these columns have {len(band)} rows, but those before them have {len(rows)}")
        rows = [left + right for left, right in zip(rows, band, strict=True)] if rows else band
        require_size(len(rows[0]), "columns")
        header = cursor.sees(_HEADER)
        if not header or _columns(header)[:1] == [1]:
            return rows
        cursor.at = header.end()


def _columns(header: re.Match[str]) -> list[int]:
    if header["numbers"]:
        return list(map(int, re.findall("[0-9]+", header["numbers"])))
    return list(range(int(header["first"]), int(header["last"] or header["first"]) + 1)[:MAX_CELLS])


def _band(cursor: Cursor, opening: re.Pattern[str]) -> Grid:
    rows: Grid = []
    while label := cursor.take(opening):
        if label.lastindex and int(label[1]) != len(rows) + 1:
            raise InputError(f"row {len(rows) + 1} is numbered {label[1]}")
        rows.append(["0" if cell == "." else cell for cell in split_entries(plain(cursor.take_line()))])
        require_size(len(rows), "rows")
    return rows
