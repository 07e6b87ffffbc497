"""A template's file, as a grid of texts. It has its own grammar, for `*` is a cell here and a letter is no element.

    grid = "[" row {[","] row} "]" | "[" rows "]" | rows
    rows = row {(line end | ";") row}
    row  = "[" cells "]" | cells

Any brackets will do. A grid may also be a sheet, a LaTeX matrix, or the "template" of a JSON object.
"""

import json
import re
from collections.abc import Sized
from itertools import islice
from typing import Any

import numpy as np

from commutant.core.errors import InputError
from commutant.core.families.template import template_text
from commutant.core.fields import parse_field
from commutant.core.limits import MAX_N
from commutant.readers.entries.numerals import rational
from commutant.readers.entries.shapes import Grid, depth, is_square
from commutant.readers.files import arrays
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.formats import ZIP, through_library
from commutant.readers.files.source import OpenFile, opened, plain
from commutant.readers.files.workbooks import sheets
from commutant.readers.items import Unreadable, located, note, quoted
from commutant.readers.limits import MAX_SIZE
from commutant.readers.lines.cells import split_line, split_outside_brackets, unquoted
from commutant.readers.lines.kinds import ORNAMENT
from commutant.readers.lines.labels import span
from commutant.readers.notations import latex

_MAX_CHARACTERS = 10**7
_MAX_TITLES = 10
_COMMENT = re.compile(r"(?:^|(?<=\s))(?:#(?![A-Z/0]{3})|%|//).*|^[ \t]*+(?:" + ORNAMENT + r")[ \t]*$", re.MULTILINE)
# A line that opens a grid: a prompt, a name or a constructor, and then brackets.
_OPENING = re.compile(
    r"^[ \t]*+(?:(?:sage:|\w*>+) *)?(?:\w+ *(?::?=|:) *)?"
    r"(?:(?P<call>(?:\w+\.)?(?:[mM]atrix|array)\()(?:\s*(?P<ring>\w+(?:\([^()]*\))?),)?\s*)?(?=[\[{(])",
    re.MULTILINE,
)
# Around a grid that is closed in itself there may be words, but no other grid and no arithmetic on it.
_TITLES = re.compile(r"(?:(?![^\n]*(?:\\begin|[\[{(] *[\[{(]|^ *\[|=.*[-+*/] *$))[^\n]*\n)*+", re.MULTILINE)
_FOOTER = re.compile(r"[ \t;,.]*+(?:\n\s*+(?:(?=[^\W\d_]{3})[^\[\]{}*\\]*+)?)?")
_OPERATOR = re.compile(r"(?<=\S)\s+([-+/])\s+(?=\S)")
_PRODUCT = re.compile(r"(?<=[2-9)]) \* (?=[^\W\d]|\()|(?<=[0-9]{2}) \* (?=[^\W\d]|\()")
# An integer as a spreadsheet writes it. `2e+1` is twice the parameter e, plus 1.
_FLOAT = re.compile(r"-?(?:[0-9]{1,99}(?:\.0*|(?:\.[0-9]*[eE][-+]?|[eE][-+]?0)[0-9]{1,2})|[01][eE][-+]?[0-9]{1,2})")
_SUBSCRIPT = re.compile(r"_\{(\w+(?:, ?\w+)*)\}(?!\w)")
_BRACKET = re.compile(r"[\[\](){}]")
_SIMPLE_ROW = re.compile(r"[*\w ]*+")
_SIMPLE_CSV_ROW = re.compile(r"[*\w,]++")
_BETWEEN_ROWS = ",; \t\n"
_ONE_GRID = "it should hold one grid of cells, with a row on each line"


def read_template(path: str, field: int | str | None = None) -> str:
    """Return the text of a file's template for a census, in its one spelling."""
    return str(as_template(read_grid(path, largest=MAX_N), field))


def as_template(given: Any, field: int | str | None = None, *, largest: int = MAX_N) -> Any:
    """Return the text of a template that is given as rows, or in brackets. Other text stays as it is, and so does None.

    Rows that are far more than `largest` are refused before their cells are read.

    >>> as_template([["*", 0], ["a + 1", -1]]), as_template("[*, 0; 0, *]")
    ('* 0\\na+1 -1', '* 0\\n0 *')
    """
    if given is None:
        return None
    if isinstance(given, str) and not re.match(r"\s*[\[{]", given):
        text = given
    else:
        rows = _written(plain(given), largest) if isinstance(given, str) else given
        rows = rows.tolist() if hasattr(rows, "tolist") else rows
        if depth(rows) != 2 or any(depth(row) != 1 for row in rows):
            raise InputError("a template is a text or a list of rows, such as [['*', 0], [1, 'a']]")
        _require_few(rows, largest)
        text = _spelled(_texts(rows))
    for name in [] if field is None else _generator_names(text, field):
        note(f"{name} is a parameter in a template, and not the field's generator; write an element as its encoding")
    return text


def read_grid(path: str, *, largest: int = MAX_SIZE) -> list[list[str]]:
    """Return the cells of a file's one grid as text, without a title above a square. The shape is not checked."""
    with opened(path) as source:
        rows = [row for row in _rows(source, largest) if any(cell != "" for cell in row)]
        _require_few(rows, largest)
        return _texts(_untitled(rows))


def _require_few(rows: Sized, largest: int) -> None:
    """Refuse rows that are too many even if some are titles. Whoever uses the template checks its exact size."""
    if len(rows) > largest + _MAX_TITLES:
        raise InputError(f"the template's size must be at most {largest:,}, but it has {len(rows):,} rows")


def _spelled(rows: list[list[str]]) -> str:
    """Return `template_text`, which is slow, and has nothing to do unless a cell is empty or holds a space."""
    if all(cell.split() == [cell] for cell in set().union(*rows)):
        return "\n".join(map(" ".join, rows))
    return template_text(rows)


def _generator_names(template: str, name: int | str) -> list[str]:
    degree = parse_field(name).degree
    return sorted(set(re.findall(rf"(?<![^\W\d])(?:z{degree}|α)\b", template))) if degree > 1 else []


def _rows(source: OpenFile, largest: int) -> Grid:
    if source.head.startswith(arrays.MAGIC):
        with source.rewound() as stream:
            grids = [np.asarray(item.value).tolist() for item in arrays.npy_items(stream)]
    elif source.head.startswith(ZIP):
        with through_library(source, ".xlsx") as stream:
            grids = [rows for _, lines in sheets(stream, 1) if (rows := [line.cells for line in lines if line.cells])]
    else:
        text = ""
        for piece in source.text():
            text = text + piece
            if len(text) > _MAX_CHARACTERS:
                raise InputError(f"a template may have at most {_MAX_CHARACTERS:,} characters")
        grids = [_written(plain(text), largest)]
    if len(grids) != 1 or depth(grids[0]) != 2 or not all(depth(row) == 1 for row in grids[0]):
        raise InputError(_ONE_GRID)
    return list(grids[0])


def _written(text: str, largest: int) -> Any:
    try:
        value = json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        value = None
    if isinstance(value, dict):
        value = value.get("template", value.get("matrix", []))
        return _grid(value, largest) if isinstance(value, str) else value
    if depth(value) == 2:
        return value
    lines = (_COMMENT.sub("", line) if _may_hold_comment(line) else line for line in text.split("\n"))
    return _grid("\n".join(lines).strip("\n"), largest)


def _may_hold_comment(line: str) -> bool:
    """Spare a long row the search, which is slow."""
    return any(mark in line for mark in ("#", "%", "//")) or re.match(rf"[ \t]*+(?:{ORNAMENT})", line) is not None


def _grid(text: str, largest: int) -> Grid:
    if "\\" in text and (found := re.search(latex.OPENING, text)):
        _require_few(text[found.start() :].partition(r"\end")[0].split(r"\\")[1:], largest)
        return _latex_grid(text, found.start())
    openings = _OPENING.finditer(text) if any(bracket in text for bracket in "[{(") else []
    for opening in islice(openings, _MAX_TITLES):
        grid = _bracketed(text, opening, largest)
        if grid is not None:
            return grid
    lines = [line for line in text.split("\n") if line.strip()]
    _require_few(lines, largest)
    if len(lines) == 1:
        _require_few(lines[0].split(";"), largest)
    if len(lines) == 1 and is_square(rows := [_cells(row) for row in lines[0].rstrip("; ").split(";")]):
        return rows
    rows = list(map(_cells, lines))
    if is_square(rows):
        return rows
    # A star between a number and a name multiplies them, if no square is left otherwise.
    products = [_cells(_PRODUCT.sub("*", line)) for line in lines]
    return products if is_square(products) else rows


def _latex_grid(text: str, start: int) -> Grid:
    cursor = Cursor(iter([text[start:]]))
    rows = latex.latex_rows(cursor) or []
    above, _, label = re.sub(latex.DECORATION, "", text[:start]).rpartition("\n")
    below = re.sub(latex.DECORATION, "", cursor.text[cursor.at :])
    if not (_TITLES.fullmatch(above + "\n") and re.fullmatch(r"(?:.*[=:])?\s*", label) and _FOOTER.fullmatch(below)):
        raise InputError(_ONE_GRID)
    return [["*" if cell in (r"\ast", r"\star") else _SUBSCRIPT.sub(_index, cell) for cell in row] for row in rows]


def _index(subscript: re.Match[str]) -> str:
    return "_" + re.sub(", ?", "_", subscript[1])


def _bracketed(text: str, opening: re.Match[str], largest: int) -> Grid | None:
    """Return the rows within one pair of brackets, if nothing but words stands outside them."""
    start = opening.end()
    end = _closing(text, start)
    if end is None or (inside := _inside(text[start:end])) is None:
        return None
    below = text[end:].lstrip().removeprefix(")") if opening["call"] else text[end:]
    if not (_TITLES.fullmatch(text, 0, opening.start()) and _FOOTER.fullmatch(below)):
        return None
    if opening["ring"]:
        note(f"{quoted(opening['ring'])} in the template is passed over: the census gives the field")
    if inside.lstrip(_BETWEEN_ROWS).startswith(("[", "{", "(")):
        groups = [part for part in split_outside_brackets(inside, _BETWEEN_ROWS) if part]
        if all(_inside(group) is not None for group in groups):
            _require_few(groups, largest)
            return [_cells(group.replace("\n", " ")) for group in groups]
    lines = split_outside_brackets(re.sub(r",\s*\n", ",", inside), ";\n")
    _require_few([line for line in lines if line.strip()], largest)
    # Below other lines, a single row in brackets is only the last row.
    return list(map(_cells, lines)) if len(lines) > 1 or not text[: opening.start()].strip() else None


def _closing(text: str, start: int) -> int | None:
    """Return where the bracket at this place ends."""
    level = 0
    for bracket in _BRACKET.finditer(text, start):
        level = level + (1 if bracket[0] in "[({" else -1)
        if not level:
            return bracket.end()
    return None


def _inside(text: str) -> str | None:
    """Return what one pair of brackets around all of a text holds. Round ones count only around a list."""
    if text[:1] + text[-1:] not in ("[]", "{}", "()") or _closing(text, 0) != len(text):
        return None
    inside = text[1:-1]
    return inside if text[0] != "(" or len(split_outside_brackets(inside, ",;")) > 1 else None


def _cells(row: str) -> list[Any]:
    if _SIMPLE_ROW.fullmatch(row):
        return row.split()
    if _SIMPLE_CSV_ROW.fullmatch(row):
        return row.split(",")
    inside = _inside(row.strip().rstrip(",;"))
    row = row if inside is None else inside.strip().removesuffix(",")
    cells, delimiter = split_line(row)
    if not delimiter:
        cells = [
            cell for cell in split_outside_brackets(_OPERATOR.sub(r"\1", row.strip().removesuffix(";")), " \t") if cell
        ]
    return [unquoted(cell) if isinstance(cell, str) else cell for cell in cells]


def _untitled(rows: Grid) -> Grid:
    if not rows:
        raise InputError(_ONE_GRID)
    for start in range(min(len(rows), _MAX_TITLES)):
        columns = span(rows[start:])
        below = [row[columns] for row in rows[start:]]
        titles = [row[span([row])] for row in rows[:start]]
        if is_square(below) and all(_is_title(title, below) for title in titles):
            return below
    return rows


def _is_title(cells: list[Any], below: Grid) -> bool:
    """A line as wide as the rows below it may be a row too many, and a lone word below may be a footer."""
    if str(cells[-1]).endswith((":", "=")):
        return True
    if (
        len(cells) == len(below)
        or "*" in cells
        or (len(below) == 1 and re.fullmatch(r"[^\W\d]{3,}\W?", str(below[0][0])))
    ):
        return False
    return any(re.search(r"[^\W\d_]{4}", str(cell)) for cell in cells)


def _texts(rows: Grid) -> list[list[str]]:
    unchanged = set[str]()  # most cells recur
    texts = []
    for i, row in enumerate(rows, 1):
        if {*map(type, row)} == {str} and unchanged.issuperset(row):
            texts.append(list(row))
            continue
        texts.append([_text(cell, i, j) for j, cell in enumerate(row, 1)])
        unchanged.update(text for text, cell in zip(texts[-1], row, strict=True) if text == cell)
    return texts


def _text(cell: Any, i: int, j: int) -> str:
    with located(f"row {i}, column {j}"):
        if isinstance(cell, Unreadable | bool | dict | list | tuple):
            raise InputError(cell.reason if isinstance(cell, Unreadable) else "this is no cell of a template")
        text = "" if cell is None else plain(str(cell)).strip()
        if text.lower() in ("nan", "inf", "-inf", "infinity"):
            raise InputError(f"{text} is no number, and too likely a spreadsheet's to name a parameter")
        return str(rational(text, decimals=False)) if _FLOAT.fullmatch(text) else text
