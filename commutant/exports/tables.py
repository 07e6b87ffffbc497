"""Records as CSV, JSON Lines or a LaTeX table, a line at a time. Integers stay exact, and text stays text."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, islice
from math import isqrt
from typing import TYPE_CHECKING, Any

from commutant.core.values import Coefficients, digits, polynomial_text
from commutant.exports.latex import latex_table, latex_text
from commutant.writers.intervals import as_fractions
from commutant.writers.json_text import json_pieces

if TYPE_CHECKING:
    from commutant.writers.wording import Wording

TABLE_FORMATS = ("csv", "jsonl", "latex")
_ESTIMATE_COLUMNS = ("share", "share_low", "share_high")

Record = Mapping[str, Any]


def row_columns(kind: str) -> list[str]:
    """Return the columns that matter most to a reader of one kind of job's rows."""
    if kind == "census":
        return ["invariant_factors", "degrees", "dimension", "count"]
    return ["name", "n", "dimension", *(["similar", "reason"] if kind == "pairs" else ["invariant_factors"])]


def cell_text(column: str, value: Any, field: str | None = None) -> str:
    """Return a value of a row or of a sum as people read it. Over GF(p^k), polynomials need their field.

    >>> cell_text("invariant_factors", [[1, 1], [2, 3, 1]]), cell_text("count", 12345), cell_text("cyclic", False)
    ('x + 1, x^2 + 3x + 2', '12,345', 'no')
    >>> cell_text("minimal_polynomial", [0, 2, 1], "GF(4)"), cell_text("witness", [[0, 1], [3, 2]], "GF(4)")
    ('x^2 + αx', '[0, 1; α + 1, α]')
    """
    if value is None:
        return "-"
    if column == "invariant_factors":
        return ", ".join(_polynomial(field, factor) for factor in value)
    if column.endswith("_polynomial"):
        return _polynomial(field, value)
    if column == "witness":
        return "[" + "; ".join(", ".join(map(_wording(field).element, row)) for row in value) + "]"
    if column == "type":
        return ", ".join(_primary_type(degree, partition) for degree, partition in value)
    if column in ("det", "trace"):
        return _wording(field).element(value)
    if column == "within":
        return str(value).replace("\n", "; ")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    return (
        f"{value:,}"
        if column in ("count", "rows", "each")
        else f"{value:.6g}"
        if isinstance(value, float)
        else str(value)
    )


def field_notes(records: Iterable[Record]) -> list[str]:
    """Return what α is in each GF(p^k) of some rows or sums."""
    return [_wording(field).field_name() for field in _extension_fields(records)]


def table_pieces(kind: str, columns: Sequence[str], records: Iterable[Record], caption: str) -> Iterator[str]:
    """Yield the lines of a table in one of `TABLE_FORMATS`."""
    if kind == "jsonl":
        for record in records:
            yield "".join(json_pieces({name: record.get(name) for name in columns})) + "\n"
    elif kind == "csv":
        columns = [name for name in columns if name != "checks"]
        yield _csv_line(columns)
        for record in records:
            yield _csv_line([_csv_cell(record.get(name)) for name in columns])
    else:
        yield from latex_table([name.replace("_", " ") for name in columns], *_latex_body(columns, records, caption))


def _primary_type(degree: int, partition: Sequence[int]) -> str:
    return f"({', '.join(map(str, partition))})" + (f" of degree {degree}" if degree > 1 else "")


def _csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        # A spreadsheet runs a cell that starts with one of these, but not after an apostrophe.
        start = unicodedata.normalize("NFKC", value).lstrip()[:1]
        return "'" + value if start in ("=", "+", "-", "@") or value[:1] in ("\t", "\r") else value
    return "" if value is None else "".join(json_pieces(value))


def _polynomial(field: str | None, coefficients: Coefficients) -> str:
    return _wording(field).polynomial(coefficients) if _is_extension(field) else polynomial_text(coefficients)


@cache
def _is_extension(field: str | None) -> bool:
    """Say whether a field's stored name is that of a GF(p^k). For Q and small fields, that loads no mathematics."""
    if field is None or field == "Q":
        return False
    if small := re.fullmatch(r"GF\((\d{1,9})\)", field):
        order = int(small[1])
        return any(order % divisor == 0 for divisor in range(2, isqrt(order) + 1))
    return _wording(field).field.degree > 1


@cache
def _wording(field: str | None, *, latex: bool = False) -> Wording:
    from commutant.core.fields import parse_field
    from commutant.writers.wording import Wording

    return Wording(parse_field(field or "Q"), latex)


def _latex_body(columns: Sequence[str], records: Iterable[Record], caption: str) -> tuple[Iterator[list[str]], str]:
    """Return a table's cells, and its caption with what α is."""
    caption = latex_text(caption)
    if any(map(_is_polynomial, columns)):
        records = iter(records)
        first = list(islice(records, 1000))
        records = chain(first, records)
        fields = _extension_fields(first)
        caption += "".join(f"; ${_wording(field, latex=True).field_name()}$" for field in fields)
    return ([_latex_cell(name, record) for name in columns] for record in records), caption


def _extension_fields(records: Iterable[Record]) -> list[str]:
    fields = dict.fromkeys(record.get("field") for record in records)
    return [field for field in fields if field and _is_extension(field)]


def _is_polynomial(column: str) -> bool:
    return column == "invariant_factors" or column.endswith("_polynomial")


def _latex_cell(column: str, record: Record) -> str:
    value = record.get(column)
    words = _wording(record.get("field"), latex=True)
    if column in _ESTIMATE_COLUMNS and "share_low" in record:
        estimate = as_fractions(record["share"], (record["share_low"], record["share_high"]))
        return estimate[_ESTIMATE_COLUMNS.index(column)]
    if value is not None and column == "witness":
        return "$[" + r";\; ".join(", ".join(map(words.element, row)) for row in value) + "]$"
    if value is not None and column in ("det", "trace"):
        return f"${words.element(value)}$"
    if value is not None and _is_polynomial(column):
        return "$" + r",\; ".join(map(words.polynomial, value if column == "invariant_factors" else [value])) + "$"
    return latex_text(digits(value) if type(value) is int else cell_text(column, value, record.get("field")))
