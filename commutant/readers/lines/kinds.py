"""The lines that no notation claims. Each is told apart once, here, by itself."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from commutant.readers.entries.truths import is_truth_row
from commutant.readers.items import Item
from commutant.readers.lines.cells import DOTS, meant_as_entries, split_line

# The delimiter of a row that stood in brackets of its own, as Sage and PARI print it.
BRACKETS = "[]"
# Rulers, code fences, Excel's note of its delimiter, and what pandas prints below a table.
ORNAMENT = r"(?=[-=_+|:\[\] ]*?[-=_]{3})[-=_+|:\[\] ]*+|\[[-+]+\]|```\w*|sep=.|\[\d+ rows x \d+ columns\]"
_TITLE = re.compile(r"1?[^\W\d]+|\([^\W\d]\)")
_NUMBERS = re.compile(r"-?[0-9][-0-9/, ]*")


class Kind(Enum):
    BLANK = auto()
    COMMENT = auto()
    PROMPT = auto()  # a command, so that what follows is its output
    WORDS = auto()
    ROW = auto()


@dataclass(frozen=True)
class Line:
    """`delimiter` is "" where spaces part the cells. `echo` is the value that a command may be about to print."""

    where: str
    kind: Kind = Kind.BLANK
    text: str = ""
    cells: list[Any] = field(default_factory=list)
    delimiter: str = ""
    echo: Any = None


Parts = Iterator[Line | Item]


def table_line(where: str, text: str, degree: int) -> Line:
    """Return a line of a plain table, cut at whatever parts its cells."""
    return line_of(where, text, *split_line(text), degree)


def line_of(where: str, text: str, cells: list[Any], delimiter: str, degree: int) -> Line:
    """Return a line of cells: a row if more of them are entries than words. A letter by itself is a title."""
    filled = [cell for cell in cells[:100] if cell != ""] or [cell for cell in cells if cell != ""]
    if not filled:
        return Line(where)
    if delimiter == ";" and len(filled) > 1 and all(_NUMBERS.fullmatch(str(cell)) for cell in filled):
        return Line(where, Kind.ROW, text, cells, delimiter)  # a whole matrix, as in `1 2; 3 4`
    title = len(filled) == 1 and delimiter != BRACKETS and _TITLE.fullmatch(str(filled[0]))
    from_sage = delimiter == BRACKETS and degree > 2 and re.search(r"\bz[0-9]", text)  # perhaps of a subfield
    if is_truth_row(cells):
        return Line(where, Kind.ROW, text, cells, delimiter)
    if title or (2 * sum(meant_as_entries(filled, degree)) <= len(filled) and not from_sage):
        return Line(where, Kind.WORDS, text, cells, delimiter)
    # Between commas, a point is a value that is missing.
    if delimiter in ("", BRACKETS) and any(dot in text for dot in DOTS):
        cells = ["0" if cell in DOTS else cell for cell in cells]
    return Line(where, Kind.ROW, text, cells, delimiter)
