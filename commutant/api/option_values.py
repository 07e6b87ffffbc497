"""A Python caller's templates, subspaces and lists of matrices, as the core's options take them."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

import numpy as np

from commutant.api.conversion import stacks_of
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.options import ValueKind, options_of
from commutant.core.values import Rows
from commutant.readers import as_template
from commutant.readers.subspaces import is_one_matrix, span_of_text, spanned_subspace, subspace_text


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
        return tuple(over.rows(stack.matrices[0]) for stack in stacks_of(given, over))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
