"""Rows with one character for each entry: strings of bits, or the signs of a Hadamard or conference matrix.

    0110      -+++      0 + +
    1001      +-++      - 0 +

It takes two such lines of one width to tell them from a number or a ruler. Rows that are packed in other digits are
refused, since nothing says how many entries a digit holds, or from which end they count.
"""

import re

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import Item
from commutant.readers.limits import require_size
from commutant.readers.lines.cells import MAX_CELLS
from commutant.readers.lines.kinds import Kind, Line

_END = r"[ \t]*+(?:\n|\Z)"
_SIGN = "[-+0−–]"
_BITS = re.compile(rf"[ \t]*+([01]{{2,}}+){_END}")
_PACKED_SIGNS = re.compile(rf"[ \t]*+({_SIGN}{{2,}}+){_END}")
_SPACED_SIGNS = re.compile(rf"[ \t]*+({_SIGN}(?:[ \t,;]++{_SIGN})++){_END}")
_PREFIXED = re.compile(rf"[ \t]*+(0[xX][0-9a-fA-F]++|0b[01]++),?{_END}")
_DIGITS = re.compile(rf"[ \t]*+([0-9a-fA-F]++){_END}")
OPENING = re.compile("|".join(row.pattern for row in (_DIGITS, _PACKED_SIGNS, _SPACED_SIGNS, _PREFIXED)))

_VALUES = {"0": "0", "1": "1", "+": "1", "-": "-1", "−": "-1", "–": "-1"}
# So many lines tell what a column of digits is.
_LOOKED_AT = 16


def parts(cursor: Cursor, entries: Entries) -> list[Line | Item]:
    """Move past packed rows and return them as a table's lines. If none come next, return nothing."""
    if len(_of_one_width(cursor, _BITS, 2)) == 2:
        return _lines(cursor, _BITS)
    for row in (_PACKED_SIGNS, _SPACED_SIGNS):
        if _begins_signs(cursor, row):
            return _lines(cursor, row)
    if reason := _ambiguity(cursor):
        raise InputError(f"{reason}; write each row as a string of bits, or put spaces between its entries")
    return []


def _cells(text: str) -> list[str]:
    return [_VALUES[character] for character in text if character in _VALUES]


def _of_one_width(cursor: Cursor, row: re.Pattern[str], most: int) -> list[str]:
    """Return the next rows of this kind, as far as they are as wide as the first, and stay."""
    texts: list[str] = []
    at = cursor.at
    first_width = 0
    while len(texts) < most and (found := row.match(cursor.text, at)):
        width = len(re.sub("[ \t,;]", "", found[1]))
        if texts and width != first_width:
            break
        texts.append(found[1])
        at = found.end()
        first_width = width
    return texts


def _begins_signs(cursor: Cursor, row: re.Pattern[str]) -> bool:
    """Equal lines are rulers unless they make a square, and zeros alone are a plain table's."""
    first = cursor.sees(row)
    if not first:
        return False
    width = len(_cells(first[1]))
    texts = _of_one_width(cursor, row, width)
    signed = any(text.strip("0 \t,;") for text in texts)
    return signed and (len(set(texts)) > 1 or len(texts) == width)


def _lines(cursor: Cursor, row: re.Pattern[str]) -> list[Line | Item]:
    """Take rows until they make a square, so that a damaged one is named, and then those of the same width."""
    lines: list[Line | Item] = []
    width = 0
    while len(lines) < MAX_CELLS and (found := cursor.sees(row)):
        cells = _cells(found[1])
        require_size(len(cells), "columns")
        width = width or len(cells)
        if len(lines) >= width and len(cells) != width:
            break
        lines.append(Line(cursor.where, Kind.ROW, found[0].rstrip(), cells))
        cursor.at = found.end()
    return lines


def _ambiguity(cursor: Cursor) -> str | None:
    """Say why the lines that come next are not read, if they are rows that were packed into numbers."""
    bit_order = "are ambiguous, for the first column may be the highest bit or the lowest"
    hexadecimal = f"rows in hexadecimal {bit_order}"
    first = cursor.sees(_PREFIXED)
    if first and _PREFIXED.match(cursor.text, first.end()):
        return f"rows as binary numbers {bit_order}" if first[1][1] == "b" else hexadecimal
    texts = _of_one_width(cursor, _DIGITS, _LOOKED_AT)
    titled_numbers = all(map(str.isdigit, texts[1::2])) and not any(map(str.isdigit, texts[::2]))
    if len(texts) > 2 and not titled_numbers and not all(map(str.isdigit, texts)):
        return hexadecimal
    if len(texts) > 1 and len(texts) == min(len(texts[0]), _LOOKED_AT) and all(map(str.isdigit, texts)):
        return "rows of digits without spaces are ambiguous, for a line may as well be one number"
    return None
