"""Excel's .xlsx files, sheet by sheet. A formula counts for the value that was saved with it, and is never run."""

import re
import warnings
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import IO, Any
from zipfile import ZipFile

from commutant.core.errors import InputError
from commutant.core.matrix.progress import report
from commutant.readers.files.source import plain
from commutant.readers.items import Unreadable, note, quoted
from commutant.readers.limits import require_bytes
from commutant.readers.lines.cells import in_any_locale
from commutant.readers.lines.kinds import Kind, Line, line_of

_EXCEL_DIGITS = 15
_ROWS_PER_REPORT = 200
_HIDDEN_LINE = re.compile(rb'<(?:\w+:)?(?:row|col) [^<>]*?\bhidden="(?:1|true)"')


def sheets(stream: IO[bytes], degree: int) -> Iterator[tuple[str, Iterator[Line]]]:
    """Yield the name and the lines of each sheet that is not hidden."""
    import openpyxl

    archive = ZipFile(stream)
    if not any(name.startswith("xl/") for name in archive.namelist()):
        raise InputError("this zip archive is neither .npz nor .xlsx; unpack it, or save the sheet as .xlsx or CSV")
    require_bytes(sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
    # A program that cannot compute saves 0 or nothing with a formula, and asks for a computation on opening.
    settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    uncomputed = re.search(rb'fullCalcOnLoad="(?:1|true)"|calcCompleted="(?:0|false)"', settings) is not None

    @cache
    def workbook(values: bool) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)

    def rows(title: str, values: bool) -> Iterator[tuple[Any, ...]]:
        sheet = workbook(values)[title]
        sheet.reset_dimensions()  # the stated ones are often wrong
        yield from sheet.iter_rows(values_only=True)

    def lines(title: str) -> Iterator[Line]:
        # A formula without a saved value looks like an empty cell, so the values are read beside the formulas.
        saved = rows(title, True)
        reached = 0
        blank = False
        for number, row in enumerate(rows(title, False), 1):
            if number % _ROWS_PER_REPORT == 0:
                report(f"reading sheet {quoted(title)}, row {number:,}")
            if any(map(_is_formula, row)):
                values = next(islice(saved, number - reached - 1, None))
                reached = number
                pairs = zip(row, values, strict=True)
                row = tuple(
                    _UNSAVED if _is_formula(f) and (v is None or (uncomputed and not v)) else v for f, v in pairs
                )
            cells = list(map(_cell, row))
            while cells and cells[-1] == "":
                cells.pop()
            if cells or not blank:
                text = " ".join(str(value) for value in row if value is not None).strip()
                where = f"sheet {quoted(title)} at row {number}"
                comment = text.startswith("#") and not text[1:2].isupper()
                padded = cells + [""] * min(len(row) - len(cells), len(cells))
                yield (
                    Line(where, Kind.COMMENT, text.lstrip("# "))
                    if comment
                    else line_of(where, text, padded, ",", degree)
                )
            blank = not cells

    if _hides_lines(archive):
        note("the workbook has hidden rows or columns, which are read like the others")
    worksheets = workbook(False).worksheets
    if hidden := [quoted(sheet.title) for sheet in worksheets if sheet.sheet_state != "visible"]:
        note(f"hidden sheets are passed over: {', '.join(hidden)}; unhide a sheet to have it read")
    for done, sheet in enumerate(worksheets):
        if done:
            report("reading the sheets", done, len(worksheets))
        if sheet.sheet_state == "visible":
            yield sheet.title, lines(sheet.title)


def _hides_lines(archive: ZipFile) -> bool:
    """Say whether any sheet hides a row or a column. openpyxl does not tell when it streams a workbook."""
    names = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
    return any(b" hidden=" in content and _HIDDEN_LINE.search(content) for content in map(archive.read, names))


_UNSAVED = Unreadable("the formula was never computed, or saved without its value; open the workbook and save it again")


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else type(value).__name__.endswith("Formula")


def _cell(value: Any) -> Any:
    if value is None or isinstance(value, str | bool):
        text = "" if value is None else plain(str(value)).strip()
        cell = in_any_locale(text, points=False)
        if "." in text and isinstance(in_any_locale(text, points=True), Unreadable):
            note(f"in the text cell {quoted(text)}, the point is read as a decimal point")
        return cell
    if isinstance(value, int | float):
        if not abs(value) < 10**_EXCEL_DIGITS:
            return Unreadable(f"Excel keeps only {_EXCEL_DIGITS} digits of {quoted(value)}; store long numbers as text")
        return str(int(value)) if value == int(value) else value
    if isinstance(value, Unreadable):
        return value
    return Unreadable(f"the cell holds the date or time {value}, as Excel reads 1/2; store fractions as text")
