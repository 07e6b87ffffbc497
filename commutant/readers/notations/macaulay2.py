"""What Macaulay2 prints: rows between bars, with `a2` for a², and below them a type that names the ring.

o5 = | 3  1 |
     | -3 2 |

              ZZ 2      ZZ 2
o5 : Matrix (--)  <-- (--)
               7         7
"""

import re
from collections.abc import Iterator
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import Ring, order_of, ring_named
from commutant.readers.entries.shapes import mapped
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import Generators
from commutant.readers.notations.drawings import band

_DEGREE = r"\{-?[0-9]++(?:, -?[0-9]++)*+\}"
_START = rf"[ \t]*+(?:\{{(?=\|))?(?:{_DEGREE} *+)?\|"
# Below the part of a matrix that fills the screen.
_CUT = re.compile(r" *+-{10,}+ *+\n")
# A row of a Markdown table has a bar after every cell.
OPENING = re.compile(
    rf"[ \t]*+o[0-9]++ ={_START}|{_START} *+-?[\w.][^\s|]*+ ++-?[\w.][^|\n]*+\|(?:,|[ \t]*+\n{_START})"
    rf"|(?:{_START} [^|\n]*+\n){{2,200}}+{_CUT.pattern}"
)
_ROW = re.compile(_START)
_STRIP = re.compile(r"\|([^|,]*+)\|")
_TYPE = re.compile(
    r"(?: *+\n){0,3}+(?: {7}[ 0-9Z]*+\n)? *+oo?[0-9]+[ \xa0]:[ \xa0]"
    r"(?:Matrix[ \xa0]?(?P<ring>\w*).*?(?P<bar>--\).*\n *+(?P<modulus>[0-9]+)[ 0-9]*)?|\w+) *(?:\n|\Z)"
)


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read one matrix or a list of them, and the type if it is there."""
    numbered = cursor.ahead().lstrip().startswith("o")
    matrices = mapped(band(_rejoined(cursor), _STRIP), lambda cell: _expanded(cell, entries.field.degree))
    value = matrices[0] if len(matrices) == 1 else Generators(matrices)
    ring = take_type(cursor, entries)
    return entries.over(value, ring or Ring()) if ring or numbered else value


def take_type(cursor: Cursor, entries: Entries) -> Ring | None:
    """Move past a type, which is printed even where the value is not, and return its ring."""
    kind = cursor.take(_TYPE)
    if not kind:
        return None
    names = entries.symbols.names
    ring = Ring(order_of(kind["modulus"], names)) if kind["modulus"] else ring_named(kind["ring"] or "", names)
    entries.require(ring := ring or Ring())
    return ring


def _rejoined(cursor: Cursor) -> Iterator[str]:
    """Return the lines of a print, each with the parts of it that were wrapped below a line of dashes."""
    lines = list(_lines(cursor))
    while _is_open(lines[0]) and (cut := cursor.take(_CUT)):
        indent = cut[0].index("-")
        pieces = [plain(cursor.take_line()) for _ in lines]
        if any(piece[:indent].strip() or not piece.strip() for piece in pieces):
            raise InputError("a part of this wrapped matrix is missing; set printWidth = 0 and print it again")
        # Macaulay2 cuts between columns, unless an entry is too wide. A shorter entry then leaves a space at the cut.
        within_entry = any(piece[indent] == " " for piece in pieces) and pieces[0][indent] != ","
        width = max(map(len, lines)) if within_entry else 0
        joint = "" if within_entry else " "
        lines = [line.ljust(width) + joint + piece[indent:] for line, piece in zip(lines, pieces, strict=True)]
    return iter(lines)


def _is_open(line: str) -> bool:
    return line.count("|") % 2 == 1 or line.count("{") > line.count("}")


def _lines(cursor: Cursor) -> Iterator[str]:
    while True:
        yield re.sub(_DEGREE, lambda degree: " " * len(degree[0]), plain(cursor.take_line()))
        if not cursor.sees(_ROW):
            return


def _expanded(cell: str, degree: int) -> str:
    if cell == ".":
        return "0"
    return re.sub(rf"(?!z{degree}\b)([a-z])([0-9]+)", r"\1^\2", cell) if degree > 1 and "0x" not in cell else cell
