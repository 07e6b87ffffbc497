"""From a caller's options, and any matrices or file of them, to a census. Every front end goes this way."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np

from commutant.api.conversion import Convention, require_field
from commutant.core.errors import InputError
from commutant.core.fields import Field, parse_field
from commutant.core.jobs.census import Census
from commutant.core.options import ValueKind, options_of
from commutant.core.values import Rows
from commutant.readers import Stack, as_template, read_stacks
from commutant.readers.subspaces import is_one_matrix, span_of_text, spanned_subspace, subspace_text
from commutant.service.job_inputs import Inputs, listed_census

Matrices = Iterable[Any] | str | os.PathLike[str]


class GraphMatrixError(InputError):
    """A matrix of graphs was named, and no file of graphs."""


def python_values(values: Mapping[str, Any], table: type, field: Any = None) -> dict[str, Any]:
    """Return keywords with those of a table as the core takes them: templates as text, and lists as tuples."""
    converted = dict(values)
    for name, option in options_of(table).items():
        value = values.get(name)
        if value is None:
            continue
        match option.kind:
            case ValueKind.TEMPLATE:
                converted[name] = as_template(value, field)
            case ValueKind.MATRICES:
                converted[name] = _matrices(value if _is_list_of_matrices(value) else [value], field, name)
            case ValueKind.SUBSPACE:
                converted[name] = _subspace(value, field, name)
            case ValueKind.ELEMENTS:
                converted[name] = tuple(value)
    return converted


def census_job(
    options: Mapping[str, Any], matrices: Matrices | None = None, graph_matrix: str | None = None
) -> AbstractContextManager[tuple[Census, Inputs | None]]:
    """Give the census with some `CensusOptions`. If it is of `matrices`, or of a file of them, give its inputs too."""
    is_file = isinstance(matrices, str | os.PathLike)
    if graph_matrix is not None and not is_file:
        raise GraphMatrixError("--graph-matrix belongs to a file of graphs; add --from FILE")
    if matrices is None:
        return nullcontext((Census(**options), None))
    others = dict(options)
    field = parse_field(others.pop("field"))
    if isinstance(matrices, str | os.PathLike):
        stacks = read_stacks(os.fspath(matrices), field, graph_matrix=graph_matrix)
    else:
        stacks = _stacks(matrices, field)
    return listed_census(field, stacks, graph_matrix, **others)


def _subspace(value: Any, field: Any, name: str) -> Any:
    if not _is_list_of_matrices(value):
        text = subspace_text(value)
        if not is_one_matrix(text):
            return text
        if isinstance(value, str):
            return span_of_text(parse_field(field or "Q"), text)
        value = [value]
    return spanned_subspace(parse_field(field or "Q"), _matrices(value, field, name))


def _is_list_of_matrices(value: Any) -> bool:
    first = next(iter(value), None) if isinstance(value, Collection) and not isinstance(value, str) else None
    is_nested = isinstance(first, list | tuple) and any(isinstance(row, list | tuple | np.ndarray) for row in first)
    return is_nested or len(getattr(first, "shape", ())) == 2 or hasattr(first, "nrows")


def _matrices(given: Iterable[Any], field: Any, name: str) -> tuple[Rows, ...]:
    """Without a field, as in a sweep, the entries are read as rationals."""
    over = parse_field(field or "Q")
    try:
        return tuple(over.rows(stack.matrices[0]) for stack in _stacks(given, over))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _stacks(matrices: Iterable[Any], field: Field) -> Iterator[Stack]:
    require_field(matrices, field)
    for number, matrix in enumerate(matrices, 1):
        try:
            convention = Convention.of([matrix], field.name)
            if convention.field is not field:
                raise InputError(f"its galois field is not {field} over the Conway polynomial")
            stack = Stack(convention.read(matrix)[None])
        except InputError as error:
            raise InputError(f"record {number}: {error}") from None
        yield stack
