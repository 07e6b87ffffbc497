"""Truth values. They stand for 1 and 0 in a matrix that holds nothing else."""

from collections.abc import Sequence
from typing import Any

_SPELLINGS = {
    **dict.fromkeys(("True", "TRUE", "true", "T", "np.True_"), True),
    **dict.fromkeys(("False", "FALSE", "false", "F", "np.False_"), False),
}


def truth(cell: Any) -> bool | None:
    """Return the truth value that a cell is or spells, or None."""
    if isinstance(cell, str):
        return _SPELLINGS.get(cell)
    return cell if isinstance(cell, bool) else None


def is_truth_row(cells: Sequence[Any]) -> bool:
    """Say whether a table's line holds two or more truth values, and besides them at most a label in front."""
    if len(cells) < 2 or (cells[-1] != "" and truth(cells[-1]) is None):
        return False
    values = [truth(cell) for cell in cells if cell != ""]
    return None not in values[1:] and len(values) - values.count(None) > 1


def with_truths(cells: Sequence[Any]) -> list[Any]:
    """Return cells with every spelling of a truth value as that value, which no table takes for a label."""
    return [cell if truth(cell) is None else truth(cell) for cell in cells]


def as_bits(rows: Any) -> Any:
    """Return a matrix of truth values as ones and zeros, and any other value as it is."""
    if not isinstance(rows, list) or not all(isinstance(row, list) and None not in map(truth, row) for row in rows):
        return rows
    return [[1 if truth(cell) else 0 for cell in row] for row in rows]
