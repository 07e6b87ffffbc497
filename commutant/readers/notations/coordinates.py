"""Lines of numbers below a header, as the sparse formats have them; and SMS, the simplest of those formats."""

import re
from collections.abc import Iterator

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid, require_shape, scattered
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import quoted

OPENING = re.compile(r"[ \t]*([0-9]{1,18})[ \t]+([0-9]{1,18})[ \t]+[MRI][ \t]*\n")
_GAP = re.compile(r"(?:[^\S\n]*\n)+")

Triple = tuple[int, int, str]


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read SMS, the format of LinBox and SpaSM: the size, then a row, a column and an entry a line, then `0 0 0`."""
    height, width = map(int, cursor.take_line().split()[:2])
    require_shape((height, width))
    triples: list[Triple] = []
    for words in data_lines(cursor, OPENING):
        if words == ["0", "0", "0"]:
            cursor.take_line()
            return scattered(height, width, triples)
        triples.append(triple(words))
    raise InputError("the SMS matrix does not end with the line 0 0 0, so it may have been cut short")


def data_lines(cursor: Cursor, end: re.Pattern[str]) -> Iterator[list[str]]:
    """Yield the words of each line that is no comment, up to `end`. The cursor stays on a line while it is used."""
    while True:
        cursor.take(_GAP)
        if not cursor.peek() or cursor.sees(end):
            return
        words = plain(cursor.take_to_line_end()).split()
        if words and words[0][0] not in "%#":
            yield words


def triple(words: list[str]) -> Triple:
    """Return a row, a column and an entry."""
    if len(words) != 3 or not all(word.isascii() and word.isdigit() and len(word) < 19 for word in words[:2]):
        raise InputError(f"expected a row, a column and an entry, but found {quoted(' '.join(words))}")
    return int(words[0]), int(words[1]), words[2]


def require_count(found: int, stated: int) -> None:
    """Refuse another number of entries than a header states."""
    if found != stated:
        raise InputError(f"the header calls for {stated:,} entries, but {found:,} follow it")
