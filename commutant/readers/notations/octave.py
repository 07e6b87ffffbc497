"""What Octave saves as text. The header is in comments, and says how the numbers below it are laid out."""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import folded, require_shape, scattered, transposed
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import Generators, quoted
from commutant.readers.notations.coordinates import data_lines, require_count, triple

_TYPE = r"(?:global )?(?:(?:u?int[0-9]+|float|sparse|diagonal|permutation|bool|complex) )*(?:matrix|scalar|bool)"
OPENING = re.compile(
    rf"(?:[#%] name: (?P<name>.*)\n(?=[#%] type: (?:.*\n[#%] (?:rows|ndims|nnz|size|elements|base)|{_TYPE}\s*?\n)))"
    rf"|(?=[#%] type: {_TYPE} *\n[#%] (?:rows|ndims|nnz|size):)"
)
_KEY = re.compile(r"[#%] (type|rows|columns|ndims|nnz|size|orient): *(.*?) *\n")
_NEXT = re.compile(r"[#%] name: ")


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read one variable."""
    cursor.take(OPENING)
    header: dict[str, str] = {}
    while key := cursor.take(_KEY):
        if header.setdefault(key[1], key[2]) != key[2]:
            raise InputError(f"Octave's header gives {quoted(key[1])} twice")
    kind = header.pop("type")
    if not re.fullmatch(_TYPE, kind) or "complex" in kind:
        raise InputError(f"Octave's type {quoted(kind)} is not read; save a matrix")
    orient = header.pop("orient", "")
    if not all(re.fullmatch("[0-9]{1,9}", number) for number in header.values()):
        raise InputError("a size in Octave's header is no number")
    sizes = {key: int(number) for key, number in header.items()}
    if "rows" in sizes and "columns" in sizes:
        require_shape((sizes["rows"], sizes["columns"]))
    return _matrix(kind.split(), sizes, orient, list(data_lines(cursor, _NEXT)))


def _matrix(kind: list[str], sizes: dict[str, int], orient: str, lines: list[list[str]]) -> Any:
    cells = [cell for words in lines for cell in words]
    n = sizes.get("rows", sizes.get("size", 1))
    match sorted(sizes):
        case ["columns", "nnz", "rows"] if "sparse" in kind:
            require_count(len(lines), sizes["nnz"])
            return scattered(n, n, map(triple, lines))
        case ["columns", "rows"] if "diagonal" in kind:
            require_count(len(cells), n)
            return scattered(n, n, ((i, i, cell) for i, cell in enumerate(cells, 1)))
        case ["columns", "rows"] if "sparse" not in kind:
            require_count(len(cells), n * n)
            return lines
        case ["size"] if "permutation" in kind and orient in ("c", "r"):
            require_count(len(cells), n)
            rows = scattered(n, n, (triple([str(i), j, "1"]) for i, j in enumerate(cells, 1)))
            return transposed(rows) if orient == "c" else rows
        case ["ndims"] if lines and len(lines[0]) == sizes["ndims"] in (2, 3) and "".join(lines[0]).isdecimal():
            height, width, count = map(int, [*(size[:18] for size in lines[0]), "1"][:3])
            require_shape((height, width))
            cells = cells[len(lines[0]) :]
            require_count(len(cells), height * width * count)
            pages = (cells[at : at + height**2] for at in range(0, len(cells), height**2))
            return (
                Generators(transposed(folded(page, height, width)) for page in pages)
                if count != 1
                else transposed(folded(cells, height, width))
            )
        case [] if kind[-1] != "matrix":
            return folded(cells, 1, 1)
    raise InputError(f"the header of this {' '.join(kind)} is not one that Octave writes")
