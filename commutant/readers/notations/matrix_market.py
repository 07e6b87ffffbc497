"""The Matrix Market exchange format: dense, by columns, or as coordinates; general, symmetric or skew-symmetric."""

import re
from collections.abc import Iterator

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid, require_shape, scattered
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import quoted
from commutant.readers.lines.comments import check_comment
from commutant.readers.notations.coordinates import Triple, data_lines, require_count, triple

OPENING = re.compile(r"[ \t]*%%? ?MatrixMarket\b", re.IGNORECASE)
_COMMENT = re.compile(r"\s*[%#]+(?! ?%?MatrixMarket)(.*)\n?")
_KIND = re.compile(
    r"matrix (?:(array|coordinate) (?:(?:unsigned-)?integer|real|double|rational)|coordinate (pattern)) "
    r"(general|symmetric|skew-symmetric)"
)


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read from a banner to the next one, or to the end."""
    banner = " ".join(OPENING.sub("", cursor.ahead()).lower().split())
    kind = _KIND.fullmatch(banner)
    if not kind:
        raise InputError(
            f"the Matrix Market kind {quoted(banner)} is not read; it should be an integer, real or pattern matrix "
            "that is general, symmetric or skew-symmetric"
        )
    cursor.take_line()
    while comment := cursor.take(_COMMENT):
        check_comment(comment[1], cursor.where, entries.symbols)
    dense = kind[1] == "array"
    symmetry = kind[3]
    lines = data_lines(cursor, OPENING)
    sizes = next(lines, [])
    if len(sizes) != 3 - dense or not all(re.fullmatch("[0-9]{1,18}", size) for size in sizes):
        raise InputError(f"expected the numbers of rows{' and columns' if dense else ', columns and entries'}")
    n, width, *stated = map(int, sizes)
    require_shape((n, width))
    if dense:
        # Of a symmetric matrix only the lower triangle is stored, and of a skew one only what is below the diagonal.
        skew = symmetry == "skew-symmetric"
        general = symmetry == "general"
        cells = [cell for words in lines for cell in words]
        require_count(len(cells), n * n if general else n * (n + 1 - 2 * skew) // 2)
        places = ((i + 1, j + 1) for j in range(n) for i in range(0 if general else j + skew, n))
        triples = [(i, j, cell) for (i, j), cell in zip(places, cells, strict=True)]
    else:
        triples = [triple([*words, "1"] if kind[2] else words) for words in lines]
        require_count(len(triples), stated[0])
    return scattered(n, n, mirrored(triples, symmetry))


def mirrored(triples: list[Triple], symmetry: str) -> Iterator[Triple]:
    """Yield the entries, and those that the symmetry implies."""
    for i, j, cell in triples:
        yield i, j, cell
        if symmetry == "symmetric" and i != j:
            yield j, i, cell
        elif symmetry == "skew-symmetric" and i != j:
            yield j, i, cell[1:] if cell[0] == "-" else "-" + cell.removeprefix("+")
        elif symmetry == "skew-symmetric" and cell.strip("+-0.e"):
            raise InputError(f"row {i}, column {j}: the diagonal of a skew-symmetric matrix is zero")
