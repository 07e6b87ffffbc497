"""The Matrix Market exchange format: dense, by columns, or as coordinates; general, symmetric or skew-symmetric."""

import re
from collections.abc import Iterator

from commutant.core.errors import InputError
from commutant.readers.cursor import Cursor
from commutant.readers.items import Item, quoted
from commutant.readers.limits import require_size
from commutant.readers.source import plain

BANNER = re.compile(r"[ \t]*%%? ?MatrixMarket\b", re.IGNORECASE)
_KIND = re.compile(
    r"matrix (?:(array|coordinate) (?:(?:unsigned-)?integer|real|double|rational)|coordinate (pattern)) "
    r"(general|symmetric|skew-symmetric)"
)

Words = Iterator[tuple[int, list[str]]]


def matrix_market(cursor: Cursor) -> Item:
    """Read from a banner to the next one, or to the end."""
    where, banner = f"line {cursor.line}", " ".join(BANNER.sub("", cursor.take_line()).lower().split())
    if not (kind := _KIND.fullmatch(banner)):
        raise InputError(
            f"{where}: the Matrix Market kind {quoted(banner)} is not read; it should be an integer, real or pattern "
            "matrix that is general, symmetric or skew-symmetric"
        )
    dense, symmetry, lines = kind[1] == "array", kind[3], _words(cursor)
    number, sizes = next(lines, (cursor.line, []))
    if len(sizes) != 3 - dense or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        raise InputError(
            f"line {number}: expected the numbers of rows{' and columns' if dense else ', columns and entries'}"
        )
    height, width, *stated = map(int, sizes)
    require_size(max(height, width), "rows or columns")
    rows = [["0"] * width for _ in range(height)]
    if height != width:
        return Item(where, rows)

    # Of a symmetric matrix only the lower triangle is stored, and of a skew one only what lies below the diagonal.
    skew, general = symmetry == "skew-symmetric", symmetry == "general"
    if dense:
        cells = [cell for _, words in lines for cell in words]
        _require_count(len(cells), height * width if general else height * (height + 1 - 2 * skew) // 2)
        places = ((i, j) for j in range(width) for i in range(0 if general else j + skew, height))
        entries = list(zip(places, cells, strict=True))
    else:
        entries = list(_coordinates(lines, height, symmetry, pattern=bool(kind[2])).items())
        _require_count(len(entries), stated[0])
    for (i, j), cell in entries:
        if not general:
            rows[j][i] = cell if not skew else cell[1:] if cell[0] == "-" else "-" + cell.removeprefix("+")
        rows[i][j] = cell
    return Item(where, rows)


def _words(cursor: Cursor) -> Words:
    while cursor.peek() and not cursor.sees(BANNER):
        number, words = cursor.line, plain(cursor.take_line()).split()
        if words and words[0][0] not in "%#":
            yield number, words


def _require_count(found: int, stated: int) -> None:
    if found != stated:
        raise InputError(f"the Matrix Market header calls for {stated:,} entries, but {found:,} follow it")


def _coordinates(lines: Words, n: int, symmetry: str, *, pattern: bool) -> dict[tuple[int, int], str]:
    entries: dict[tuple[int, int], str] = {}
    for number, words in lines:
        if len(words) != 3 - pattern or not all(
            word.isascii() and word.isdigit() and len(word) < 19 for word in words[:2]
        ):
            raise InputError(
                f"line {number}: expected a row{' and a column' if pattern else ', a column and an entry'}"
            )
        i, j, cell = int(words[0]) - 1, int(words[1]) - 1, "1" if pattern else words[2]
        if not (0 <= i < n and 0 <= j < n):
            fault = f"this lies outside the {n}×{n} matrix, whose rows and columns count from 1"
        elif (i, j) in entries or (symmetry != "general" and (j, i) in entries):
            fault = "this entry is given twice, so it is ambiguous"
        elif symmetry == "skew-symmetric" and i == j and cell.strip("+-0.e"):
            fault = "the diagonal of a skew-symmetric matrix is zero"
        else:
            entries[i, j] = cell
            continue
        raise InputError(f"line {number}: row {i + 1}, column {j + 1}: {fault}")
    return entries
