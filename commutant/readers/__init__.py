"""Users' files, recognised by content. A reader returns what the file means, or raises `InputError` with the place.

A format (`formats`) gives items, `objects` tells matrices from collections and pairs, and `entries` puts the cells
into the field. A path of "-" is standard input.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Array, Field
from commutant.core.jobs.records import Record
from commutant.core.values import Rows
from commutant.readers.entries import Entries, depth
from commutant.readers.formats import items
from commutant.readers.items import Item, Unreadable, located, quoted
from commutant.readers.labels import Body, span
from commutant.readers.limits import require_name, require_size
from commutant.readers.objects import Pair, records
from commutant.readers.source import opened, plain
from commutant.readers.tables import Line, tables

__all__ = ["read_grid", "read_matrices", "read_matrix", "read_records"]

_NOTHING = "there is no matrix in it; write a row on each line, or [[1, 2], [3, 4]]"


def read_matrix(path: str, field: Field) -> Array:
    """Return the one matrix of a file."""
    with opened(path) as source:
        found = list(islice(records(items(source, field, tables), field), 3))
        found = [item for item in found if not item.footer] or found
        if not found:
            raise InputError(_NOTHING)
        entries = Entries(field)
        first, *others = (_array(entries, item, item.where and f"the matrix at {item.where}") for item in found[:2])
        if others:
            places = " and ".join(dict.fromkeys(quoted(item.name) if item.name else item.where for item in found[:2]))
            raise InputError(f"this is ambiguous: it holds more than one matrix ({places}); keep one, or use batch")
        return first


def read_matrices(path: str, field: Field) -> list[Array]:
    """Return the one or more matrices of a file. Their sizes may differ."""
    with opened(path) as source:
        entries, matrices = Entries(field), list[Array]()
        for number, item in enumerate(records(items(source, field, tables), field), 1):
            if not (item.footer and number == 2):
                matrices.append(_array(entries, item, _place("matrix", number, item)))
        if not matrices:
            raise InputError(_NOTHING)
        return matrices


def read_records(path: str, field: Field) -> Iterator[Record]:
    """Yield the records of a batch, holding one at a time. Either all of them are matrices, or all are pairs."""
    with opened(path) as source:
        entries, stream = Entries(field), records(items(source, field, tables), field)
        number, pairs = 1, None
        while True:
            item = None
            try:
                if (item := next(stream, None)) is None:
                    break
                record = _record(entries, item)
                if pairs not in (None, bool(record.right)):
                    kinds = ("a matrix", "pairs") if pairs else ("a pair", "matrices")
                    raise InputError("this is {}, but the records before it are {}; use two files".format(*kinds))
            except InputError as error:
                raise InputError(f"{_place('record', number, item)}: {error}") from None
            yield record
            number, pairs = number + 1, bool(record.right)
        if pairs is None:
            raise InputError(_NOTHING)


def read_grid(path: str) -> list[list[str]]:
    """Return the cells of a file's one table as text, without a title above a square. The shape is not checked."""
    with opened(path) as source:
        found = list(islice(items(source, None, _grids), 2))
        value: Any = found[0].value if len(found) == 1 else None
        if isinstance(value, dict):
            value = value.get("template", value.get("matrix"))
        if depth(value) != 2 or not all(depth(row) == 1 for row in value):
            raise InputError("it should hold one grid of cells, with a row on each line")
        return [[_text(cell, i, j) for j, cell in enumerate(row, 1)] for i, row in enumerate(value, 1)]


def _place(noun: str, number: int, item: Item | None) -> str:
    details = ", ".join(filter(None, (item.name and quoted(item.name), item.where))) if item else ""
    return f"{noun} {number}" + (f" ({details})" if details else "")


def _array(entries: Entries, item: Item, place: str) -> Array:
    with located(item.where if isinstance(item.value, Unreadable) else place):
        if isinstance(item.value, Pair):
            raise InputError("this is a pair of tuples, where a matrix should be; use batch for pairs")
        return entries.array(item.value)


def _record(entries: Entries, item: Item) -> Record:
    require_name(item.name or "")
    if not isinstance(item.value, Pair):
        return Record(item.name, (entries.rows(item.value),))
    left, right = _side(entries, item.value.left, "left"), _side(entries, item.value.right, "right")
    if len(left) != len(right):
        raise InputError(f"the tuples have different lengths: {len(left)} on the left and {len(right)} on the right")
    return Record(item.name, left, right)


def _side(entries: Entries, value: Any, side: str) -> tuple[Rows, ...]:
    matrices: list[Rows] = []
    for number, matrix in enumerate(value if depth(value) > 2 else [value], 1):
        with located(f"{side} matrix {number}"):
            matrices.append(entries.rows(matrix))
            if (n := len(matrices[-1])) != (first := len(matrices[0])):
                raise InputError(f"it is {n}×{n}, but the first is {first}×{first}; one side must have one size")
    return tuple(matrices)


def _grids(lines: Iterable[Line | Item]) -> Iterator[Item]:
    rows, whole = [], False
    for line in lines:
        if isinstance(line, Item):
            whole = True
            yield line
        elif not line.empty:
            rows.append(line.cells)
            require_size(len(rows), "rows")
    if rows and not whole:
        # A line as wide as the rows below it may be a row too many, so it is never taken for a title.
        for start in range(min(len(rows), 10)):
            columns = span(rows[start:])
            found = Body([row[columns] for row in rows[start:]])
            titles = (row[span([row])] for row in rows[:start])
            if found.square and all(len(title) != len(found.rows) and _is_prose(title) for title in titles):
                rows = found.rows
                break
        yield Item("", rows)


def _is_prose(cells: list[Any]) -> bool:
    return any(re.search(r"[^\W\d_]{4}", str(cell)) for cell in cells)


def _text(cell: Any, i: int, j: int) -> str:
    if isinstance(cell, Unreadable):
        raise InputError(f"row {i}, column {j}: {cell.reason}")
    return "" if cell is None else plain(str(cell)).strip()
