"""Nested lists of cells: how deep they are, whether they are square, and building them from other lists."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from commutant.core.errors import InputError
from commutant.readers.items import Unreadable, quoted
from commutant.readers.limits import MAX_NESTING, require_size

_SEQUENCES = (list, tuple, range, np.ndarray)

Grid = list[list[Any]]


class Scattered(Grid):
    """Rows that are zero outside some `places`, each a row and a column from 0, if those are known and few."""

    places: list[tuple[int, int]] | None = None


def depth(value: Any) -> int:
    """Return how deeply the first cell of a value lies: 2 for a matrix, 3 for a list of matrices."""
    levels = 0
    while isinstance(value, list | tuple | range) and levels <= MAX_NESTING:
        levels = levels + 1
        value = value[0] if value else None
    return levels + (value.ndim if isinstance(value, np.ndarray) else 0)


def is_square(rows: Grid) -> bool:
    """Say whether every row has as many cells as there are rows."""
    return all(len(row) == len(rows) for row in rows)


def mapped(value: Any, change: Callable[[Any], Any], level: int = 0) -> Any:
    """Return nested lists with every cell changed."""
    if isinstance(value, list) and level <= MAX_NESTING:
        return type(value)(mapped(element, change, level + 1) for element in value)
    return change(value)


def folded(cells: Sequence[Any], height: int, width: int) -> Grid:
    """Return a list of cells as so many rows."""
    require_size(max(height, width), "rows or columns")
    if len(cells) != height * width:
        raise InputError(
            f"a {height}×{width} matrix is stated, which has {height * width:,} entries, but {len(cells):,} are given"
        )
    return [list(cells[i * width : (i + 1) * width]) for i in range(height)]


def transposed(rows: Any) -> Grid:
    """Return the columns of a square matrix."""
    require_square(rows)
    return list(map(list, zip(*rows, strict=True)))


def scattered(height: int, width: int, entries: Iterable[tuple[int, int, Any]], origin: int = 1) -> Grid:
    """Return the matrix with these entries, each after its row and column, and zeros elsewhere."""
    require_shape((height, width))
    rows = Scattered([0] * width for _ in range(height))
    seen = set()
    for i, j, cell in entries:
        if not (0 <= i - origin < height and 0 <= j - origin < width):
            fault = f"this lies outside the {height}×{width} matrix, whose rows and columns count from {origin}"
        elif (i, j) in seen:
            fault = "this entry is given twice, so it is ambiguous"
        else:
            rows[i - origin][j - origin] = cell
            seen.add((i, j))
            continue
        raise InputError(f"row {i}, column {j}: {fault}")
    if 4 * len(seen) < height * width:
        rows.places = [(i - origin, j - origin) for i, j in seen]
    return rows


def require_shape(shape: tuple[int, ...]) -> None:
    """Refuse a shape that is not that of a square matrix within the limit."""
    if len(shape) != 2:
        raise InputError(f"the array has the shape {shape}, but a matrix has two dimensions")
    height, width = shape
    require_size(max(shape), "rows or columns")
    if height != width:
        i, j = (1, height + 1) if width > height else (width + 1, 1)
        rows = "1 row" if height == 1 else f"{height} rows"
        columns = "1 column" if width == 1 else f"{width} columns"
        raise InputError(f"row {i}, column {j}: the matrix is {height}×{width}, not square: {rows} and {columns}")
    if not height:
        raise InputError("the matrix is empty; it needs at least one row")


def require_square(value: Any) -> None:
    """Refuse a value that is not a square of cells, and say where it fails."""
    if isinstance(value, Unreadable):
        raise InputError(value.reason)
    if not isinstance(value, _SEQUENCES):
        raise InputError(f"{quoted(value)} is not a matrix; give a list of rows, such as [[1, 2], [3, 4]]")
    require_size(len(value), "rows")
    for i, row in enumerate(value, 1):
        if not isinstance(row, _SEQUENCES) or getattr(row, "ndim", 1) == 0:
            raise InputError(f"row {i} is not a list of entries; a matrix is a list of rows, such as [[1, 2], [3, 4]]")
    rows: Any = value
    widths = list(map(len, rows))
    if len(set(widths)) > 1:
        width = len(value) if len(value) in widths else widths[0]
        i, odd = next((i, odd) for i, odd in enumerate(widths, 1) if odd != width)
        raise InputError(
            f"row {i}, column {min(odd, width) + 1}: the matrix is ragged: this row has {odd} "
            f"{'entry' if odd == 1 else 'entries'}, but row {widths.index(width) + 1} has {width}"
        )
    require_shape((len(value), widths[0] if widths else 0))
