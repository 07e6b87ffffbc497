"""Gathering lines into matrices with their titles, for text and for sheets alike.

A blank line or a comment ends a matrix once it is square; before that it is only spacing, as in PARI's output. Words
are a title only where a title can stand, so that a damaged record is reported and never passed over.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from commutant.readers.cells import MAX_CELLS, is_number, split_entries
from commutant.readers.items import Item, Unreadable, located, note, quoted
from commutant.readers.labels import Body, Grid, body, span
from commutant.readers.limits import require_size
from commutant.readers.source import plain


@dataclass(frozen=True)
class Line:
    """A row of cells or, with none, a blank line or a comment. `delimiter` is "" where spaces part the cells."""

    where: str
    text: str = ""
    cells: list[Any] = field(default_factory=list)
    delimiter: str = ""

    @property
    def empty(self) -> bool:
        """Whether no cell holds anything."""
        return not any(cell != "" for cell in self.cells)

    @property
    def wordy(self) -> bool:
        """Whether the line has at least as many words as numbers."""
        filled = [cell for cell in self.cells[:100] if cell != ""]
        return 2 * sum(map(is_number, filled)) <= len(filled)


def tables(lines: Iterable[Line | Item]) -> Iterator[Item]:
    """Yield the matrices among these lines. An `Item` is one that is already whole, and may only need its title."""
    gathering = _Gathering()
    for line in lines:
        yield from gathering.add(line)
    yield from gathering.finish()


class _Gathering:
    def __init__(self) -> None:
        self.previous_titled: bool | None = None  # None before the first matrix
        self.noted: set[str] = set()
        self._begin()

    def _begin(self) -> None:
        self.rows: list[Line] = []
        self.first_gap = 0  # the number of rows above the first blank line among them
        self.words: list[Line] = []
        self.comment: str | None = None
        self.blank_before_words = self.blank_after_words = False

    def add(self, line: Line | Item) -> Iterator[Item]:
        if isinstance(line, Item):
            if self.rows:
                yield self._table(self._body())
            yield self._titled(line, self.words)
            return
        empty = line.empty
        if self.rows and (empty or (self._nearly_whole() and line.wordy)):
            if self._nearly_whole() and ((found := self._body()).square or len(self.rows) >= len(found.rows[-1])):
                yield self._table(found)
            elif empty:
                self.first_gap = self.first_gap or len(self.rows)
                return
        if empty:
            self.comment = line.text or None
            self.blank_after_words = bool(self.words)
            self.blank_before_words |= not self.words
        elif self.rows or not line.wordy or (self._header()[:1] == [""] and is_number(line.cells[-1])):
            self.rows.append(line)
            if max(len(self.rows), len(line.cells)) >= MAX_CELLS:
                with located(line.where):
                    require_size(MAX_CELLS, "rows or columns")
        else:
            self.words = [*self.words[-9:], line]

    def finish(self) -> Iterator[Item]:
        if self.rows:
            yield self._table(self._body())
        if not self.words:
            return
        if self.previous_titled is None and Body(rows := [line.cells for line in self.words]).square:
            yield Item(self.words[0].where, rows, footer=True)  # so that the error names the cell
        else:
            yield replace(self._stray(), footer=self.blank_before_words or self.previous_titled is None)

    def _nearly_whole(self) -> bool:
        cells = self.rows[-1].cells
        return len(self.rows) + 1 >= len(cells) - cells.count("") or self._on_one_line() is not None

    def _on_one_line(self) -> Grid | None:
        """Return the rows of a matrix written as `1 2; 3 4`."""
        if len(self.rows) > 1 or self.rows[0].delimiter != ";":
            return None
        rows = [split_entries(part) for part in plain(self.rows[0].text).split(";") if part.strip()]
        return rows if len(rows[0]) > 1 else None

    def _header(self) -> list[Any]:
        """Return the cells of the last line of words, with the empty corner that an indent stands for."""
        if not self.words:
            return []
        line = self.words[-1]
        return ["", *line.cells] if not line.delimiter and line.text.startswith("  ") else line.cells

    def _body(self) -> Body:
        if rows := self._on_one_line():
            return Body(rows)
        delimiter = self.rows[-1].delimiter
        header = self._header() if self.words and self.words[-1].delimiter == delimiter else []
        return body([line.cells for line in self.rows], header, delimited=bool(delimiter))

    def _table(self, found: Body) -> Item:
        where, rows, words = self.rows[0].where, found.rows, self.words
        if not found.square:
            where, rows = self._likeliest_fault(found)
        elif found.guess and found.guess not in self.noted:
            self.noted.add(found.guess)
            note(f"{where}: {found.guess}, because the table is square without it")
        if words and len(words[-1].cells[span([words[-1].cells])]) >= len(rows) > 1:
            headed = words[-1].delimiter == self.rows[0].delimiter and (words[-1].delimiter or len(words) > 1)
            words = words[:-1] if headed else words
        if not self.rows[0].delimiter:
            rows = _from_gap_display(rows, self.words)
        return self._titled(Item(where, rows), words)

    def _likeliest_fault(self, found: Body) -> tuple[str, Grid]:
        """Return the place and the rows whose error will tell most about a table that is not square."""
        lines = self.rows[: self.first_gap] if self.first_gap else self.rows
        for above in range(len(self.words) + 1):
            rows = [line.cells for line in (*self.words[len(self.words) - above :], *lines)]
            if Body(rows).square and (above or found.rows[0] == rows[0][span(rows)]):
                return (self.words[-above] if above else lines[0]).where, rows
        return lines[0].where, found.rows[: self.first_gap] if self.first_gap > 1 else found.rows

    def _titled(self, item: Item, titles: list[Line]) -> Item:
        if titles:
            set_apart = self.blank_before_words and not self.blank_after_words
            expected = self.previous_titled is None or set_apart or (self.previous_titled and len(titles) == 1)
            if not expected or (isinstance(item.value, dict) and not self.blank_after_words):
                item = self._stray()
        title = titles[-1].text if titles else self.comment or ""
        self.previous_titled = bool(titles)
        self._begin()
        name = item.name or title.strip().strip(",;").rstrip(":=").strip().strip('"')
        return Item(item.where, item.value, name) if name and not isinstance(item.value, Unreadable) else item

    def _stray(self) -> Item:
        line = self.words[0]
        reason = f"{quoted(line.text.strip())} is neither a matrix nor the title of one; begin a comment with #"
        return Item(line.where, Unreadable(reason))


def _from_gap_display(rows: Grid, titles: list[Line]) -> Grid:
    """Read what GAP's `Display` prints: a point for zero and, under the line `z = Z(9)`, powers of z."""
    named = re.fullmatch(r"z = (Z\([0-9^]+\))", titles[-1].text.strip()) if titles else None
    if not named and not any("." in row for row in rows):
        return rows
    generator = named[1] if named else "z"
    return [["0" if cell == "." else str(cell).replace("z^", generator + "^") for cell in row] for row in rows]
