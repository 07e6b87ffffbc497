"""Rows that go on in indented lines, as Singular prints a wide matrix. A comma follows every entry but the last.

    1,2,
      3,
    4,5,
      6,
    7,8,
      9

The lines are joined only if that makes a square.
"""

import re

from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import is_square
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import Item
from commutant.readers.lines.kinds import Line

_ENTRY = r"-?[0-9][0-9/]*+"
_CELLS = rf"(?:{_ENTRY}, *+)++\n"
OPENING = re.compile(rf"{_CELLS}(?:  {_CELLS})++(?:(?:  )?{_CELLS})++  (?:{_ENTRY}, *+)*+{_ENTRY} *+(?:\n|\Z)")


def parts(cursor: Cursor, entries: Entries) -> list[Line | Item]:
    """Move past wrapped rows and return their matrix. If they make no square, return nothing."""
    found = cursor.sees(OPENING)
    assert found
    rows = [row.replace(",", " ").split() for row in found[0].replace("\n  ", " ").splitlines()]
    if not is_square(rows):
        return []
    item = Item(cursor.where, rows)
    cursor.at = found.end()
    return [item]
