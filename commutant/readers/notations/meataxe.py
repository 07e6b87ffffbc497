"""The MeatAxe's text format, in which the ATLAS of group representations is kept.

The header is `matrix field=9 rows=3 cols=3`, `integer matrix rows=3 cols=3`, or four numbers: a mode and those three.
An element is its encoding over the Conway polynomial. Mode 1 packs single digits; modes 3, 4 and 6 have numbers; mode
5 has integers to be reduced; mode 2 gives the column of each row's only 1.
"""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import Ring
from commutant.readers.entries.shapes import folded, require_shape, scattered
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import quoted
from commutant.readers.notations.coordinates import data_lines

_NUMBER = r"[ \t]*+[0-9]++"
_FOUR = rf"(?:{_NUMBER}){{4}}[ \t]*+(?:\n|\Z)"
# Four numbers are as well the first row of a 4×4 table, so what follows them must not be three more such rows.
# Above a row of five, 1 2 3 4 labels the columns of such a table.
_NUMERIC = (
    r"(?![ \t]*+1[ \t]++2[ \t]++3[ \t]++4[ \t]*+\n(?:[ \t]*+\S++){5})"
    r"[ \t]*+(?:[1-6]|12)(?:[ \t]++[0-9]{1,18}+){3}[ \t]*+\n"
    rf"(?:(?={_NUMBER}[ 0-9]*+(?:\n|\Z))(?!{_FOUR})|(?=(?:{_FOUR}){{4}}))"
)
OPENING = re.compile(rf"[ \t]*+(?:(?:integer[- ])?matrix +(?:field|rows|nor)=|permutation +degree=)|{_NUMERIC}")
_NAMED = re.compile(
    r"(?:matrix field=([0-9]{1,18})|integer[- ]matrix) (?:rows|nor)=([0-9]{1,18}) (?:cols|noc)=([0-9]{1,18})"
)
_NO_DIGITS = re.compile(r"[ \t]*+[^-0-9\s#]")


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read a header and as many lines as it calls for."""
    mode, order, height, width = _header(" ".join(cursor.take_to_line_end().split()))
    require_shape((height, width))
    entries.require(ring := Ring(order, encoded=mode != 5))
    words: list[str] = []
    for line in data_lines(cursor, _NO_DIGITS):
        words += "".join(line) if mode == 1 else line
        if len(words) >= (height if mode == 2 else height * width):
            break
    rows = matrix(mode, ring, height, words, entries)
    cursor.take_line()
    return rows


def matrix(mode: int, ring: Ring, n: int, words: list[str], entries: Entries) -> Any:
    """Return the n×n matrix that these entries give in a mode."""
    order = ring.order or entries.field.order or 0
    for word in dict.fromkeys(words):
        sound = re.fullmatch("-?[0-9]+" if mode == 5 else "[0-9]{1,18}", word)
        if not sound or (mode not in (2, 5) and int(word) >= order):
            over = f" over GF({order})" if ring.encoded else ""
            raise InputError(f"{quoted(word)} is no entry of a MeatAxe matrix{over}")
    if mode == 2:
        columns = folded(words, n, 1)
        return scattered(n, n, ((i, int(j), 1) for i, (j,) in enumerate(columns, 1)))
    return entries.over(folded(words, n, n), ring)


def _header(text: str) -> tuple[int, int | None, int, int]:
    if named := _NAMED.fullmatch(text):
        order = int(named[1]) if named[1] else None
        return 5 if order is None else 1 if order < 10 else 6, order, int(named[2]), int(named[3])
    if text.startswith(("permutation", "12 ")):
        raise InputError("this MeatAxe file holds a permutation; give its matrix, as zcf makes it")
    if not text[0].isdigit():
        raise InputError(f"the MeatAxe header {quoted(text)} is not read; write matrix field=7 rows=3 cols=3")
    mode, order, height, width = map(int, text.split())
    return mode, order, height, width
