"""A table with labels that R or pandas wrapped into bands, and R's print of a sparse matrix, which may be wrapped too.

   p  q          Every band repeats the labels of the rows, under the labels of further columns.
p -9  4          Above the columns of a sparse matrix there may be a blank line instead.
q -2 12
r 19 -7
   r
p 17
q 26
r  8
"""

import re

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid, require_shape
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import Item
from commutant.readers.limits import MAX_SIZE
from commutant.readers.lines.kinds import Line

# Labels of rows are flush left, but for R's own `[1,]`. A header never is. pandas ends it with a backslash.
_ROW = re.compile(r"(?: *+(?=\[[0-9]+,\])|(?=\S))[^\n]++(?:\n|\Z)")
_HEADER = re.compile(r"\n?( ++(?!\[)[^\n]++)\n")
_SPARSE_HEADER = re.compile(r"(?:\s*+\[\[ suppressing .*\n)?((?: ++(?!\[)[^\n]*+)?)\n")
_SPARSE = r'(?P<height>[0-9]{1,9}) x (?P<width>[0-9]{1,9}) sparse Matrix of class "\w+"[ \t]*+\n'
OPENING = re.compile(
    rf"{_SPARSE}|(?= ++(?!\[)(?P<first>[^\n]++)\n(?P<rows>(?:{_ROW.pattern}){{2,{MAX_SIZE}}}+)"
    r"\n? ++(?P<second>[^\n]++)\n(?P<next>[^\n]++))"
)
# R's marks for an entry that is not stored, and for truth values.
_MARKS = {".": "0", "|": "1", ":": "0"}


def parts(cursor: Cursor, entries: Entries) -> list[Line | Item]:
    """Move past the bands of one matrix and return it. If the lines are not wrapped, return nothing."""
    opening = cursor.sees(OPENING)
    where = cursor.where
    assert opening
    if opening["height"]:
        require_shape((int(opening["height"]), int(opening["width"])))
        cursor.at = opening.end()
        rows = _joined(cursor, _SPARSE_HEADER, int(opening["height"]))
        return [Item(where, [[_MARKS.get(cell, cell) for cell in row] for row in rows])]
    if not _is_wrapped(opening):
        return []
    return [Item(where, _joined(cursor, _HEADER, opening["rows"].count("\n")))]


def _labels(header: str) -> list[str]:
    return header.rstrip().removesuffix("\\").split()


def _is_wrapped(opening: re.Match[str]) -> bool:
    """Say whether a band is too narrow for a square, and the next has the same first row under other columns."""
    first = _labels(opening["first"])
    second = _labels(opening["second"])
    rows = [line.split() for line in opening["rows"].splitlines()]
    following = opening["next"].split()
    narrow = len(first) < len(rows) and all(len(row) == len(first) + 1 for row in rows)
    return narrow and len(following) == len(second) + 1 and following[0] == rows[0][0] and not set(first) & set(second)


def _joined(cursor: Cursor, header: re.Pattern[str], n: int) -> Grid:
    """Read bands of n rows until there are n columns."""
    rows: Grid = [[] for _ in range(n)]
    labels: dict[int, str] = {}
    while len(rows[0]) < n:
        found = cursor.take(header)
        if not found:
            raise InputError(f"only {len(rows[0])} columns of this wrapped matrix are here, but it has {n} rows")
        width = len(_labels(found[1]))
        for i, row in enumerate(rows):
            label, *cells = plain(cursor.ahead()).split() or [""]
            width = width or len(cells)
            if not cells or len(cells) != width or labels.setdefault(i, label) != label:
                raise InputError(f"row {i + 1} of the matrix should go on here, with its label and {width} entries")
            row += cells
            cursor.take_line()
    return rows
