"""The value of `--within`, and of `within=` in Python."""

import re
from pathlib import Path
from typing import Any

from commutant.core.errors import InputError
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.subspaces import SAME, as_subspace, require_size
from commutant.readers import as_template, read_grid
from commutant.readers.limits import MAX_SIZE


def read_subspace(value: str) -> str:
    """Return `same` or a family's name as it is, and for a file the text of its template."""
    if value == SAME or value in FAMILIES:
        return value
    if value != "-" and not Path(value).exists():
        raise InputError(f"the subspace {value!r} is not {SAME}, a file or one of the families {', '.join(FAMILIES)}")
    grid = read_grid(value)
    require_size(_parameter_count(grid), len(grid))
    return as_subspace(as_template(grid, largest=MAX_SIZE))


def subspace_text(given: Any) -> Any:
    """Return a Python caller's subspace, which may be the rows of a template, as text."""
    text = as_template(given, largest=MAX_SIZE)
    return text if text is given else as_subspace(text)


def _parameter_count(grid: list[list[str]]) -> int:
    """Count the stars and the names without parsing a cell, so that a vast subspace is refused at once."""
    names = re.findall(r"[^\W\d]\w*", " ".join(set().union(*grid)))
    return sum(row.count("*") for row in grid) + len(set(names))
