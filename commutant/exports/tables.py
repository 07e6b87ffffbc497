"""Records as CSV, JSON Lines or a LaTeX table, a line at a time. Integers stay exact, and text stays text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from commutant.core.values import polynomial_text
from commutant.writers.json_text import json_pieces

TABLE_FORMATS = ("csv", "jsonl", "latex")

Record = Mapping[str, Any]

_LATEX = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "×": r"$\times$",
    "−": "$-$",
}


def row_columns(kind: str) -> list[str]:
    """Return the columns that matter most to a reader of one kind of job's rows."""
    if kind == "census":
        return ["invariant_factors", "degrees", "dimension", "count"]
    return ["name", "n", "dimension", *(["similar", "reason"] if kind == "pairs" else ["invariant_factors"])]


def cell_text(column: str, value: Any) -> str:
    """Return a value of a row or of a sum as people read it.

    >>> cell_text("invariant_factors", [[1, 1], [2, 3, 1]]), cell_text("count", 12345), cell_text("cyclic", False)
    ('x + 1, x^2 + 3x + 2', '12,345', 'no')
    """
    if value is None:
        return "-"
    if column == "invariant_factors":
        return ", ".join(map(polynomial_text, value))
    if column.endswith("_polynomial"):
        return polynomial_text(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    return f"{value:,}" if column in ("count", "rows") else f"{value:.6g}" if isinstance(value, float) else str(value)


def table_pieces(kind: str, columns: Sequence[str], records: Iterable[Record], caption: str) -> Iterator[str]:
    """Yield the lines of a table in one of `TABLE_FORMATS`."""
    if kind == "jsonl":
        for record in records:
            yield "".join(json_pieces({name: record[name] for name in columns})) + "\n"
    elif kind == "csv":
        columns = [name for name in columns if name != "checks"]
        yield _csv_line(columns)
        for record in records:
            yield _csv_line([_csv_cell(record[name]) for name in columns])
    else:
        yield f"\\begin{{table}}\n\\centering\n\\caption{{{_latex_text(caption)}}}\n"
        yield f"\\begin{{tabular}}{{{'r' * len(columns)}}}\n\\hline\n"
        yield " & ".join(name.replace("_", " ") for name in columns) + " \\\\\n\\hline\n"
        for record in records:
            yield " & ".join(_latex_cell(name, record[name]) for name in columns) + " \\\\\n"
        yield "\\hline\n\\end{tabular}\n\\end{table}\n"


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


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(c, c) if c.isprintable() else " " for c in text)


def _latex_cell(column: str, value: Any) -> str:
    text = cell_text(column, value)
    if value is not None and (column == "invariant_factors" or column.endswith("_polynomial")):
        return "$" + re.sub(r"\^(\d+)", r"^{\1}", text).replace(", ", r",\; ") + "$"
    return _latex_text(text.replace(",", "") if type(value) is int else text)
