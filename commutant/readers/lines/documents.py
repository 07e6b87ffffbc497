"""Any text, a line at a time. A line begins a notation, or holds statements, or else belongs to a plain table."""

import re
from collections.abc import Iterator

from commutant.core.errors import InputError
from commutant.readers.code.statements import Statements
from commutant.readers.code.variables import Variables
from commutant.readers.entries.conversion import Entries
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import Item
from commutant.readers.lines import prompts
from commutant.readers.lines.comments import check_comment
from commutant.readers.lines.kinds import BRACKETS, ORNAMENT, Kind, Line, Parts, table_line
from commutant.readers.notations import (
    adjacency,
    bands,
    columns,
    coordinates,
    drawings,
    gap,
    latex,
    macaulay2,
    matrix_market,
    meataxe,
    octave,
    octave_sparse,
    omissions,
    packed,
    r_summary,
    wrapped_rows,
)

# Each has a pattern, `OPENING`, by which it knows its first line, and `read(cursor, entries)`.
_NOTATIONS = (
    omissions,
    r_summary,
    matrix_market,
    octave,
    octave_sparse,
    meataxe,
    coordinates,
    columns,
    gap,
    macaulay2,
    drawings,
)
# These look like a plain table until several lines are seen. Where `OPENING` matches, `parts(cursor, entries)` decides.
_TABLE_LIKE = (packed, adjacency, bands, wrapped_rows)

_BLANKS = r"[^\S\n]*+"
# The commonest lines take a short cut.
_BRACKETED_ROW = re.compile(r"\[((?: *+-?[0-9]++(?![^ \]])){2,1000}+) *+\]\n")
_PLAIN_ROW = re.compile(r"[-+0-9 \t,;./]*+\n")
# R prints this above each matrix of an array with more dimensions.
_R_LAYER = re.compile(r", , ([^\n]++)\n\n(?= )")
_COMMENT = re.compile(
    rf"{_BLANKS}(?:(?:#(?!(?:DIV/0|NUM|REF|VALUE|NULL)!|N/A|NAME\?)#*|%+|//|\\\\|-- (?=[A-Za-z]))([^\n]*)\n?"
    rf"|(?:/\*((?s:.*?))\*/|\(\*((?s:.*?))\*\))(?:{_BLANKS}\n)?)"
)
_ORNAMENT = re.compile(rf"{latex.DECORATIONS}(?:(?<=\S)|(?<=\S )|{ORNAMENT}){_BLANKS}(?:\n|\Z)")


def text_parts(cursor: Cursor, entries: Entries) -> Parts:
    """Yield the lines of a text, and in their places the values that it holds in some notation."""
    statements = Statements(cursor, entries, variables := Variables())
    try:
        with cursor.placing():
            cursor.fill()
            entries.symbols.opening = cursor.text
            while cursor.peek():
                for part in _line(cursor, entries, statements):
                    if not variables:
                        yield part
                        continue
                    variables.hold([part], cursor.offset)
                    yield from variables.released(None if _is_lazy(part) else cursor.offset)
                yield from variables.released(cursor.offset)
    except InputError:
        yield from variables.released(None)  # so that the error has its record's number
        raise
    yield from variables.released(None)


def _is_lazy(part: Line | Item) -> bool:
    value = part.value if isinstance(part, Item) else None
    return any(isinstance(member, Iterator) for member in (value.values() if isinstance(value, dict) else [value]))


def _line(cursor: Cursor, entries: Entries, statements: Statements) -> Parts:
    """Read a line, and any more that belong to what begins on it."""
    if statements.variables:
        macaulay2.take_type(cursor, entries)
    where = cursor.where
    if heading := cursor.take(_R_LAYER):
        yield Line(where, Kind.COMMENT, heading[1])
        return
    for form in _TABLE_LIKE:
        if cursor.sees(form.OPENING) and (parts := form.parts(cursor, entries)):
            yield from parts
            return
    if cursor.sees(_PLAIN_ROW) and not cursor.sees(meataxe.OPENING):
        yield (line := table_line(where, cursor.take_line(), entries.field.degree))
        # Right below a row, four numbers are another row, and no header of the MeatAxe.
        while line.kind is Kind.ROW and cursor.sees(meataxe.OPENING) and cursor.sees(_PLAIN_ROW):
            yield table_line(cursor.where, cursor.take_line(), entries.field.degree)
        return
    if prompted := bool(cursor.take(prompts.PROMPT)):
        yield Line(where, Kind.PROMPT)
    else:
        cursor.take(prompts.RESULT)
    for notation in _NOTATIONS:
        if opening := cursor.sees(notation.OPENING):
            yield Item(where, notation.read(cursor, entries), opening.groupdict().get("name"))
            return
    if row := cursor.take(_BRACKETED_ROW):
        yield Line(where, Kind.ROW, row[1], row[1].split(), BRACKETS)
        return
    if cursor.take(_ORNAMENT):
        return
    if comment := cursor.take(_COMMENT):
        text = comment[comment.lastindex or 0].strip()
        check_comment(text, where, entries.symbols)
        yield Line(where, Kind.COMMENT, text)
    else:
        yield from statements.line(where, prompted)
