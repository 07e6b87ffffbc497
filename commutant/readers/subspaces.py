"""The value of `--within`, and of `within=` in Python."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from commutant.core.errors import InputError
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.spans import normal_matrices, span_template
from commutant.core.families.subspaces import SAME, as_subspace, require_size
from commutant.core.fields import Field
from commutant.core.values import Rows
from commutant.readers import as_template, read_grid, read_matrices
from commutant.readers.limits import MAX_SIZE
from commutant.temporary import rereadable


def read_subspace(value: str, field: Field) -> str:
    """Return `same` or a family's name as it is. For a file of a template or of matrices, return a template's text."""
    if value == SAME or value in FAMILIES:
        return value
    if value != "-" and not Path(value).exists():
        raise InputError(f"the subspace {value!r} is not {SAME}, a file or one of the families {', '.join(FAMILIES)}")
    with rereadable(value) as path:
        grid_error = None
        try:
            grid = read_grid(path)
        except InputError as error:
            grid, grid_error = [], error
        if parameters := _parameter_count(grid):
            require_size(parameters, len(grid))
            return as_subspace(as_template(grid, largest=MAX_SIZE))
        try:
            matrices = read_matrices(path, field)
        except InputError as error:
            if grid_error is None or str(grid_error) == str(error):
                raise
            raise InputError(f"{grid_error}. It is no list of matrices either: {error}") from None
    return spanned_subspace(field, list(map(field.rows, matrices)))


def spanned_subspace(field: Field, matrices: Sequence[Rows]) -> str:
    """Return the template of the span of some matrices."""
    return as_subspace(span_template(field, normal_matrices(field, matrices, "--within")))


def subspace_text(given: Any) -> Any:
    """Return a Python caller's subspace, which may be the rows of a template, as text."""
    text = as_template(given, largest=MAX_SIZE)
    return text if text is given else as_subspace(text)


def _parameter_count(grid: list[list[str]]) -> int:
    """Count the stars and the names without parsing a cell, so that a vast subspace is refused at once."""
    names = re.findall(r"[^\W\d]\w*", " ".join(set().union(*grid)))
    return sum(row.count("*") for row in grid) + len(set(names))
