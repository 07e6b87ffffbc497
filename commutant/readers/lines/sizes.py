"""A line of sizes above a table's rows, `4` or `4 4`, and above the first of those the number of matrices.

Such lines are taken away only if exactly the rows that they call for follow. With them, the table is never a square.
"""

import re
from collections.abc import Sequence

from commutant.core.errors import InputError
from commutant.readers.items import note
from commutant.readers.lines.kinds import BRACKETS, Line

_NUMBER = re.compile(r"[0-9]{1,9}")
_SIZE = re.compile(r"([2-9]|[1-9][0-9]{1,3})(?: (?:[x×] )?\1)?")


def number(line: Line) -> int | None:
    """Return the number that stands alone on a line."""
    return int(found[0]) if (found := _NUMBER.fullmatch(_text(line))) else None


def size(line: Line) -> int | None:
    """Return the size of a square matrix that a line may state. A line `1` is too easily something else."""
    return int(found[1]) if (found := _SIZE.fullmatch(_text(line))) else None


def head_length(lines: Sequence[Line]) -> int:
    """Return how many lines stand above the rows: 1 for a size, 2 for a count and a size, and otherwise 0."""
    for length in (1, 2):
        n = len(lines) - length
        if n < 2 or size(lines[length - 1]) != n or (length == 2 and number(lines[0]) is None):
            continue
        if all(len(row.cells) - row.cells.count("") == n for row in lines[length:]):
            return length
    return 0


class Stated:
    """What the lines of sizes in one text have stated so far."""

    def __init__(self) -> None:
        self._count: Line | None = None
        self._sized = 0

    def rows_below(self, lines: list[Line]) -> list[Line]:
        """Return a table's lines without those that state its size."""
        length = head_length(lines)
        if not length:
            if self._sized and (n := size(lines[0])):
                raise InputError(f"{lines[0].where}: this states a size, but {n} rows of {n} entries do not follow it")
            return lines
        if length == 2:
            self.require_count()
            self._count = lines[0]
            self._sized = 0
        elif not self._sized and len(lines[0].cells) == len(lines[1].cells) == 2:
            note(f"{lines[0].where}: 2 2 is taken as the size, because the table is square without it")
        self._sized += 1
        return lines[length:]

    def require_count(self) -> None:
        """Refuse a number at the top that does not count the matrices, for it may be a modulus or a factor."""
        if self._count and (stated := number(self._count)) != self._sized:
            raise InputError(
                f"{self._count.where}: {stated} above a line of sizes should count the matrices, "
                f"but there {'is' if self._sized == 1 else 'are'} {self._sized}"
            )


def _text(line: Line) -> str:
    cells = line.cells
    if line.delimiter == BRACKETS or len(cells) - cells.count("") > 3:
        return ""
    return " ".join(str(cell) for cell in cells if cell != "")
