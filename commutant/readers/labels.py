"""Taking a table's margins, header and index away.

Numbers are taken for labels only if they count 0, 1, 2, … (or from 1, under a corner), and only if the table is no
square matrix with them. So a square of numbers is always read as it stands.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from commutant.readers.cells import is_number

Grid = list[list[Any]]

_INDEX_NAMES = {"", "#", "id", "idx", "index", "row", "unnamed: 0"}


@dataclass(frozen=True)
class Body:
    """What is left of a table. `guess` names labels that were taken away although they could have been entries."""

    rows: Grid
    guess: str | None = None

    @property
    def square(self) -> bool:
        """Whether every row has as many cells as there are rows."""
        return all(len(row) == len(self.rows) for row in self.rows)


def span(rows: Grid) -> slice:
    """Return the columns between the empty margins of rows that are not empty."""
    left = min(next(j for j, cell in enumerate(row) if cell != "") for row in rows)
    right = max(next(j for j in range(len(row), 0, -1) if row[j - 1] != "") for row in rows)
    return slice(left, right)


def body(rows: Grid, header: Sequence[Any], *, delimited: bool) -> Body:
    """Return the entries of a table. `header` is the line of words above it, which may as well be a title."""
    columns = span(rows)
    if (
        Body(rows).square
        and columns.start == 0
        and columns.stop == len(rows) - 1
        and all(map(is_number, rows[0][columns]))
    ):
        return Body(rows)  # whose last column is empty
    header, rows = header[columns], [row[columns] for row in rows]
    height, width, index = len(rows), len(rows[-1]), [row[0] if row else "" for row in rows]
    unindexed = [row[1:] for row in rows]
    corner = header[0] if len(header) == width > 1 and "" not in header[1:] else None
    if corner == "" and (delimited or _counts(index) or _words(index)):
        return Body(unindexed)

    first, n = rows[0], height - 1
    if n and width == n + 1 and _counts(first[-n:], n > 1) and (_counts(index[1:], n > 1) or _words(index[1:])):
        if len(first) == n or (len(first) == width and not is_number(first[0])):
            return Body(unindexed[1:])
    elif n > 1 and delimited and width == n == len(first) and _counts(first):
        return Body(rows[1:], "the first row, 0, 1, 2, …, is taken as pandas's header")
    if width == height + 1:
        if _words(index) and (height > 1 or corner is not None):
            return Body(unindexed)
        if isinstance(corner, str) and _counts(index, corner.lower() in _INDEX_NAMES):
            return Body(unindexed, None if delimited else "the first column is taken as an index")
        if delimited and height > 1 and _counts(index):
            return Body(unindexed, "the first column, 0, 1, 2, …, is taken as pandas's index")
    return Body(rows)


def _counts(cells: Sequence[Any], from_one: bool = False) -> bool:
    return any(all(cell == str(i) for i, cell in enumerate(cells, start)) for start in range(1 + from_one))


def _words(cells: Sequence[Any]) -> bool:
    return not any(cell == "" or is_number(cell) for cell in cells)
