"""Matrices that are drawn in two dimensions: by SymPy, Maple and Maxima, and side by side in Sage's lists.

    ⎡ 2       ⎤           [3    1]        [
    ⎢a  + 1  a⎥      A := [      ]        [3 1]  [1 5]
    ⎢         ⎥           [4    2]        [4 2], [0 1]
    ⎣  0     1⎦                           ]

Each line is cut into strips, the text between a pair of brackets, and only punctuation may lie around them.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import Generators, quoted
from commutant.readers.limits import require_size
from commutant.readers.lines.cells import split_entries

_INSIDE = r"[^\[\]⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠,;\n]*+"
_STRIP = re.compile(rf"[\[⎡⎢⎣⎛⎜⎝]({_INSIDE})[\]⎤⎥⎦⎞⎟⎠]")
_LABEL = r"(?:\w+ *:?=|\(%o[0-9]+\))"
_AROUND = re.compile(rf"\s*+{_LABEL}?[\s,\[\](){{}}⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠]*+")
_STRIPS = rf"[ \t]*+(?:\[{_INSIDE}\][ \t]*+)++\n"
_LIST = r"[ \t]*+(?:[\[(]|Matrix group over .* generators \()[ \t]*+\n"
_CUT = re.compile(rf"[⎡\[]{_INSIDE}(?<= [↪>])\n")  # by SymPy, at the edge of the screen
OPENING = re.compile(
    rf"{_CUT.pattern}|[ \t]*+{_LABEL}? *[⎡⎛]"
    rf"|(?=(?:{_STRIPS}){{1,3}}[ \t]*+{_LABEL}? *[\[(]?\[ {{2,}}+\])"
    rf"|(?P<list>{_LIST})?(?=(?:{_STRIPS}){{1,100}}+[ \t]*+\[?\[{_INSIDE}\], +\[{_INSIDE}\])"
)
_CLOSING = re.compile(r"\s*+[\])][ \t]*+(?:\n|\Z)")
_RULE = re.compile(r"[-─+┼]+")


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read one matrix, or a list of them."""
    opening = cursor.take(OPENING) if (seen := cursor.sees(OPENING)) and seen["list"] else None
    matrices = band(_rejoined(cursor) if cursor.sees(_CUT) else _lines(cursor), _STRIP)
    while opening and not cursor.take(_CLOSING):  # a long list goes on below
        if cursor.take_line().strip() or not cursor.peek():
            raise InputError("the list of matrices is not closed")
        matrices += band(_lines(cursor), _STRIP)
    return matrices[0] if len(matrices) == 1 else Generators(matrices)


def band(lines: Iterator[str], strip: re.Pattern[str]) -> list[Grid]:
    """Return the matrices that are drawn side by side on these lines."""
    found = []
    for line in lines:
        if not _AROUND.fullmatch(strip.sub("", line)):
            raise InputError(f"{quoted(line.strip())} holds more than rows of matrices, and nothing is evaluated")
        found.append([(part.start(), part[1]) for part in strip.finditer(line)])
        require_size(len(found) // 4, "rows")
    # Where a paste has lost an indent, the order of the strips is more to be trusted than their columns.
    level = len({len(strips) for strips in found}) == 1
    boxes: dict[int, list[str]] = {}
    for strips in found:
        for number, (column, text) in enumerate(strips):
            boxes.setdefault(number if level else column, []).append(text)
    return [_rows(boxes[key]) for key in sorted(boxes)]


def _lines(cursor: Cursor) -> Iterator[str]:
    bottom = False
    while _STRIP.search(line := cursor.ahead()) and not (bottom and re.search("[⎡⎛]", line)):
        bottom = re.match(r"\s*[⎣⎝]", line) is not None
        yield plain(cursor.take_line())


def _rejoined(cursor: Cursor) -> Iterator[str]:
    """Yield the lines of a drawing that goes on in further bands, each with arrows where it was cut."""
    lines: list[list[str]] = []
    while cursor.ahead().endswith((" ↪", " >")):
        lines.append([cursor.take_line()])
        require_size(len(lines) // 4, "rows")
    while lines[0][-1].endswith((" ↪", " >")):
        gap = cursor.take_line()
        for pieces in lines:
            if gap.strip() or not (piece := cursor.take_line()).startswith(("↪ ", "> ")):
                raise InputError("a part of this wrapped drawing is missing; print the matrix on one line")
            pieces[-1:] = pieces[-1][:-2], piece[2:]
    return (plain("".join(pieces)) for pieces in lines)


def _rows(strips: list[str]) -> Grid:
    if all(map(str.strip, strips)):
        return [split_entries(strip.replace("|", " ")) for strip in strips if not _RULE.fullmatch(strip)]
    texts = [_flattened(list(group)) for filled, group in groupby(strips, lambda strip: bool(strip.strip())) if filled]
    # Maple leaves one space in `2 a`, and more between columns.
    return [
        re.split(" {2,}", text.strip()) if re.search("[0-9] [a-z]", text) else split_entries(text) for text in texts
    ]


def _flattened(lines: list[str]) -> str:
    """Return on one line a row that has exponents on a line above it, or fractions across three lines."""
    if len(lines) == 1:
        return lines[0]
    width = max(map(len, lines))
    above, base, below = (line.ljust(width) for line in [*lines, ""][:3])
    pieces, at = [], 0
    for found in re.finditer(r"[-─]+|(?<=[^\W\d]) ", base):
        start, end = found.span()
        if found[0] == " " and (power := re.match("[0-9]+", above[start:])):
            end, text = start + power.end(), "^" + power[0]
        elif found[0] != " " and above[start:end].strip() and below[start:end].strip():
            text = f"{above[start:end].strip()}/{below[start:end].strip()}"
        else:
            continue
        if found[0] == " " and base[start:end].strip():
            continue
        pieces.append(base[at:start] + text)
        at, above, below = end, *(line[:start] + " " * (end - start) + line[end:] for line in (above, below))
    if len(lines) > 3 or (above + below).strip():
        raise InputError(f"the row around {quoted(base.strip())} is not read; print the matrix on one line")
    return re.sub(r"(^|  )- ", r"\1-", "".join(pieces) + base[at:])
