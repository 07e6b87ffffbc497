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
from commutant.readers.entries.shapes import Grid, transposed
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import Generators, quoted
from commutant.readers.limits import require_size
from commutant.readers.lines.cells import split_entries
from commutant.readers.lines.prompts import PROMPT

_INSIDE = r"[^\[\]⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠,;\n]*+"
_STRIP = re.compile(rf"[\[⎡⎢⎣⎛⎜⎝]({_INSIDE})[\]⎤⎥⎦⎞⎟⎠]")
_COLUMN = r" *+Col ([0-9]{1,9}) ="  # Maxima draws a wide matrix a column at a time
_LABEL = r"(?:\w+ *:?=|\(%o[0-9]+\))"
_AROUND = re.compile(rf"\s*+{_LABEL}?[\s,\[\](){{}}⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠]*+")
_STRIPS = rf"[ \t]*+(?:\[{_INSIDE}\][ \t]*+)++\n"
_LABELLED = rf"[ \t]*+{_LABEL} *+\[?\[{_INSIDE}\](?:, \[{_INSIDE}\])*+\]?[ \t]*+\n"
_BY_COLUMNS = re.compile(rf"(?=(?:{_STRIPS})++[ \t]*+{_LABEL}?{_COLUMN})")
_SPACER = rf"[ \t]*+{_LABEL}?(?:{_COLUMN})? *[\[(]?\[ {{2,}}+\]"  # between two rows
_LIST = r"[ \t]*+(?:[\[(]|Matrix group over .* generators \()[ \t]*+\n"
_CUT = re.compile(rf"[⎡\[]{_INSIDE}(?<= [↪>])\n")  # by SymPy, at the edge of the screen
OPENING = re.compile(
    rf"{_CUT.pattern}|[ \t]*+{_LABEL}? *[⎡⎛]"
    rf"|(?=(?:{_STRIPS})(?:{_STRIPS}|{_LABELLED}){{0,2}}{_SPACER})"
    rf"|(?P<list>{_LIST})?(?=(?:{_STRIPS}){{1,100}}+[ \t]*+\[?\[{_INSIDE}\], +\[{_INSIDE}\])"
)
_CLOSING = re.compile(r"\s*+[\])][ \t]*+(?:\n|\Z)")
_RULE = re.compile(r"[-─+┼]+")


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read one matrix, or a list of them."""
    if cursor.sees(_BY_COLUMNS):
        return _from_columns(list(_lines(cursor)))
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
    return [rows for key in sorted(boxes) for rows in _matrices(boxes[key])]


def _from_columns(lines: list[str]) -> Grid:
    """Return the matrix whose columns are drawn one by one, in bands of one height."""
    numbers = [found for line in lines if (found := re.findall(_COLUMN, line))]
    height, rest = divmod(len(lines), len(numbers))
    bare = [re.sub(_COLUMN, lambda label: " " * len(label[0]), line) for line in lines]
    in_order = [int(number) for found in numbers for number in found] == list(range(1, sum(map(len, numbers)) + 1))
    level = all(len({line.count("[") for line in bare[at : at + height]}) == 1 for at in range(0, len(bare), height))
    if rest or not in_order or not level:
        raise InputError("these columns of a wide matrix are not read; print it with grind, or raise linel")
    columns = [column for at in range(0, len(bare), height) for column in band(iter(bare[at : at + height]), _STRIP)]
    return transposed([[" ".join(row) for row in column] for column in columns])


def _lines(cursor: Cursor) -> Iterator[str]:
    bottom = False
    while _STRIP.search(line := cursor.ahead()) and not (bottom and re.search("[⎡⎛]", line)):
        bottom = re.match(r"\s*[⎣⎝]", line) is not None
        yield plain(cursor.take_line())
        if cursor.sees(PROMPT):
            return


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


def _matrices(strips: list[str]) -> list[Grid]:
    """Return the matrix of these strips, or several if one was drawn right below the last row of another."""
    if all(map(str.strip, strips)):
        return [[split_entries(strip.replace("|", " ")) for strip in strips if not _RULE.fullmatch(strip)]]
    matrices: list[Grid] = [[]]
    for lines in (list(group) for filled, group in groupby(strips, lambda strip: bool(strip.strip())) if filled):
        rows = matrices[-1]
        is_last = bool(rows) and len(rows) + 1 == len(rows[0])
        # A row of numbers takes one line, or three if it has the bar of a fraction.
        height = 3 if len(lines) > 2 and re.search("[-─]", lines[1]) else 1
        if is_last and len(lines) > height and not re.search(r"[^\W\d]", "".join(lines)):
            rows.append(_row(lines[:height]))
            matrices.append([_row(lines[height:])])
        else:
            rows.append(_row(lines))
    return matrices


def _row(lines: list[str]) -> list[str]:
    # One space stands within an entry, as in Maple's `2 a` and Maxima's `- 3`, and more stand between columns.
    text = re.sub(r"(^ ?|  )- ", r"\1-", _flattened(lines))
    return re.split(" {2,}", text.strip()) if re.search("[0-9] [a-z]", text) else split_entries(text)


def _flattened(lines: list[str]) -> str:
    """Return on one line a row that has exponents on a line above it, or fractions across three lines."""
    if len(lines) == 1:
        return lines[0]
    width = max(map(len, lines))
    above, base, below = (line.ljust(width) for line in [*lines, ""][:3])
    pieces = []
    at = 0
    for found in re.finditer(r"[-─]+|(?<=[^\W\d]) ", base):
        start, end = found.span()
        if found[0] == " " and (power := re.match("[0-9]+", above[start:])):
            end = start + power.end()
            text = "^" + power[0]
        elif found[0] != " " and above[start:end].strip() and below[start:end].strip():
            text = f"{above[start:end].strip()}/{below[start:end].strip()}"
        else:
            continue
        if found[0] == " " and base[start:end].strip():
            continue
        pieces.append(base[at:start] + text)
        above = above[:start].ljust(end) + above[end:]
        below = below[:start].ljust(end) + below[end:]
        at = end
    if len(lines) > 3 or (above + below).strip():
        raise InputError(f"the row around {quoted(base.strip())} is not read; print the matrix on one line")
    return "".join(pieces) + base[at:]
