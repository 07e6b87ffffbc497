"""What GAP's `Display` prints over GF(p^k): the line `z = Z(9)`, and rows of powers of z with a point for zero."""

import re

from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid
from commutant.readers.files.cursor import Cursor
from commutant.readers.limits import require_size
from commutant.readers.lines.prompts import unwrapped_line

_ROW = re.compile(r"[ \t]*+[.0-9z][ \t.0-9z^+]*+(?:\\?\n|\Z)")
# Over large fields the header goes on to say that z2 is z^2.
OPENING = re.compile(rf"[ \t]*z = (Z\([0-9^, ]+\))(?:; z2 = z\^2, etc\.)?[ \t]*\n(?=\s*?{_ROW.pattern})")
_GAP = re.compile(r"(?:[ \t]*\n)*")


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read the header and the rows below it."""
    header = cursor.take(OPENING)
    rows = list[list[str]]()
    assert header
    while (rows and len(rows) >= len(rows[0])) or cursor.take(_GAP):
        if not cursor.sees(_ROW):
            break
        text = re.sub(
            r"z\^?([0-9]+)|z", lambda power: f"{header[1].replace(' ', '')}^{power[1] or 1}", unwrapped_line(cursor)
        )
        rows.append(["0" if cell == "." else re.sub("(?<=[0-9])Z", "*Z", cell) for cell in text.split()])
        require_size(len(rows), "rows")
    return rows
