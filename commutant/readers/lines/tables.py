"""The plain table: lines into matrices with their titles, for text and for sheets alike.

Rows are gathered until there are as many as a row is wide; until then a blank line is only spacing, as in PARI's
output. Words are a title only where a title can stand, so that a damaged record is reported and never passed over.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from commutant.readers.entries.shapes import is_square
from commutant.readers.entries.truths import is_truth_row, with_truths
from commutant.readers.items import Item, Unreadable, located, note, quoted
from commutant.readers.limits import MAX_SIZE, require_near, require_size
from commutant.readers.lines import sizes
from commutant.readers.lines.cells import MAX_CELLS, meant_as_entries
from commutant.readers.lines.kinds import BRACKETS, Kind, Line
from commutant.readers.lines.labels import Body, body

# Of a long preamble, only so many lines at each end matter.
_PREAMBLE_ENDS = 20
# A header of numbers and two rows show how wide a table is.
_ROWS_FOR_WIDTH = 3


@dataclass
class _Block:
    """A table's `rows`, or a `whole` matrix in some notation, or at the end neither; and the lines `above` it."""

    above: list[Line] = field(default_factory=list)
    rows: list[Line] = field(default_factory=list)
    whole: Item | None = None

    @property
    def words(self) -> list[Line]:
        return [line for line in self.above if line.kind is Kind.WORDS]

    @property
    def prompt(self) -> Line | None:
        return next((line for line in reversed(self.above) if line.kind is Kind.PROMPT), None)


def tables(parts: Iterable[Line | Item], degree: int, largest: int) -> Iterator[Item]:
    """Yield the matrices among these lines, for a field of this degree. An `Item` only needs its title."""
    previous = None
    guesses = set[str | None]([None])
    for block in _without_sizes(_with_count(_blocks(parts, degree, largest))):
        titles = block.words
        if block.whole:
            item = block.whole
        elif block.rows:
            found = _body(block, degree)
            item = Item(block.rows[0].where, found.rows) if is_square(found.rows) else _likeliest_fault(block, found)
            titles = titles[:-1] if found.headed else titles
            if found.guess not in guesses:
                guesses.add(found.guess)
                note(f"{item.where}: {found.guess}, because the table is square without it")
        else:
            yield from _last_words(block, previous)
            return
        yield _named(item, block, titles) if not titles or _may_be_titles(block, titles, previous) else _stray(titles)
        previous = titles or [line for line in block.above if "=" in line.text]  # `n = 2` heads a matrix too


def _blocks(parts: Iterable[Line | Item], degree: int, largest: int) -> Iterator[_Block]:
    block = _Block()
    for part in parts:
        if block.rows and (isinstance(part, Item) or _ends_before(part, block, degree)):
            yield block
            block = _Block()
        if isinstance(part, Item):
            yield _Block(block.above, whole=part)
            block = _Block()
        elif part.kind is Kind.ROW or (part.kind is Kind.WORDS and (block.rows or _under_corner(part, block))):
            if len(block.rows) == 1 and _labels_numbers(block.rows[0], part):
                block.above.append(replace(block.rows.pop(), kind=Kind.WORDS))
            block.rows.append(part)
            if max(len(block.rows), len(part.cells)) >= MAX_CELLS or _is_too_wide(block):
                with located(part.where):
                    require_size(MAX_CELLS, "rows or columns")
            if len(block.rows) == _ROWS_FOR_WIDTH and len(part.cells) > largest:
                with located(part.where):
                    require_near(len(part.cells) - part.cells.count(""), largest)
        elif not block.rows:
            block.above.append(part)
            del block.above[_PREAMBLE_ENDS:-_PREAMBLE_ENDS]
    yield block


def _is_too_wide(block: _Block) -> bool:
    """Say whether the first rows already have more entries than the limit, even if one column may be an index."""
    if len(block.rows) != _ROWS_FOR_WIDTH or len(block.rows[-1].cells) <= MAX_SIZE:
        return False
    upper, lower = ([cell for cell in row.cells if cell != ""] for row in block.rows[-2:])
    if len(lower) != MAX_SIZE + 1:
        return len(lower) > MAX_SIZE
    # An index is words, or counts the rows, or stands under an empty corner.
    corner = (block.words[-1:] or block.rows)[0].cells[0] == ""
    counts = (upper[0], lower[0]) in (("0", "1"), ("1", "2"), ("2", "3"))
    return not corner and not counts and meant_as_entries(lower[:1], 1)[0]


def _with_count(blocks: Iterator[_Block]) -> Iterator[_Block]:
    """Join a number at the top to a table with its size below it, even across a gap: it counts the matrices."""
    first = next(blocks)
    if len(first.rows) == 1 and sizes.number(first.rows[0]) is not None and (second := next(blocks, None)):
        if sizes.head_length(first.rows + second.rows) == 2:
            first = _Block(first.above + second.above, first.rows + second.rows)
        else:
            yield first
            first = second
    yield first
    yield from blocks


def _without_sizes(blocks: Iterator[_Block]) -> Iterator[_Block]:
    stated = sizes.Stated()
    for block in blocks:
        yield replace(block, rows=stated.rows_below(block.rows)) if block.rows else block
    stated.require_count()


def _ends_before(line: Line, block: _Block, degree: int) -> bool:
    """A row begins the next table only if it is a size, or if commas show that the table above has ended."""
    if line.kind is not Kind.ROW:
        return _is_full(block, degree)
    *upper, last = block.rows[-2:]
    if upper and upper[0].cells[-1] == "" != last.cells[-1] and len(block.rows) == len(last.cells):
        return all(row.cells[len(last.cells) :] == [""] for row in block.rows[:-1])  # as Singular prints
    return sizes.size(line) is not None and sizes.head_length(block.rows) > 0


def _labels_numbers(header: Line, row: Line) -> bool:
    """Say whether truth values are only labels, as above a table of counts."""
    return is_truth_row(header.cells) and not is_truth_row(row.cells)


def _is_full(block: _Block, degree: int) -> bool:
    height = len(block.rows)
    last = block.rows[-1].cells
    if height > 1 and height + 1 < len(last) - last.count(""):
        return False
    rows = _body(block, degree).rows
    return len(rows) >= len(rows[-1])


def _under_corner(line: Line, block: _Block) -> bool:
    """Say whether a line is a label and one entry, under a header with an empty corner, or one that is flush right."""
    if not block.words or not meant_as_entries(line.cells[-1:], 1)[0]:
        return False
    header = block.words[-1]
    flush = header.text.startswith("  ") and len(header.text) == len(line.text) and "  " in line.text.strip()
    return header.cells[0] == "" or (flush and (len(header.cells), len(line.cells)) == (1, 2))


def _body(block: _Block, degree: int) -> Body:
    if any(line.delimiter == BRACKETS for line in block.rows):
        return Body([line.cells for line in block.rows])
    header = [line for line in block.words[-1:] if line.delimiter == block.rows[-1].delimiter]
    rows = [replace(line, cells=with_truths(line.cells)) if is_truth_row(line.cells) else line for line in block.rows]
    found = body(rows, header[0] if header else None, degree)
    # With spaces between its cells, a lone line of words is as likely a title as a header.
    return found if block.rows[-1].delimiter or len(block.words) > 1 or found.indexed else replace(found, headed=False)


def _likeliest_fault(block: _Block, found: Body) -> Item:
    """Return the rows whose error will tell most: with the words above them, if those make a square."""
    words = block.words
    for start in reversed(range(len(words) + 1)):
        lines = words[start:] + block.rows
        rows = [line.cells for line in lines]
        if is_square(rows):
            return Item(lines[0].where, rows)
    return Item(block.rows[0].where, found.rows)


def _may_be_titles(block: _Block, titles: list[Line], previous: list[Line] | None) -> bool:
    """Titles stand at the top, below a command, after a gap and right above their matrix, or one above each matrix."""
    kinds = [line.kind for line in block.above]
    gap_before = kinds[0] is not Kind.WORDS
    gap_after = any(k is not Kind.WORDS for k in kinds[kinds.index(Kind.WORDS) :])
    if block.whole and isinstance(block.whole.value, dict) and not gap_after:
        return False
    if previous is None or block.prompt or titles[-1].text.rstrip().endswith("="):
        return True
    return (gap_before and not gap_after) or (bool(previous) and len(titles) == 1)


def _named(item: Item, block: _Block, titles: list[Line]) -> Item:
    if not block.above or isinstance(item.value, Unreadable):
        return item
    comments = [line for line in block.above if line.kind is not Kind.WORDS]
    title = (titles or comments or [Line("")])[-1].text.strip().strip(",;").rstrip(":=").strip().strip('"')
    return replace(item, name=item.name or title or None, echo=block.prompt and block.prompt.echo)


def _last_words(block: _Block, previous: list[Line] | None) -> Iterator[Item]:
    words = block.words
    if not words or (block.prompt and previous is not None):
        return
    if previous is None and is_square(rows := [line.cells for line in words]):
        yield Item(words[0].where, rows, footer=True)  # a lone letter, or else cells for an error to name
    else:
        yield replace(_stray(words), footer=previous is None or block.above[0].kind is not Kind.WORDS)


def _stray(words: list[Line]) -> Item:
    reason = f"{quoted(words[0].text.strip())} is neither a matrix nor the title of one; begin a comment with #"
    return Item(words[0].where, Unreadable(reason))
