"""A Python caller's matrices, or a file of them, as the family of a census."""

import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from typing import Any

from commutant.api.conversion import Convention
from commutant.core.errors import InputError
from commutant.core.fields import Field, parse_field
from commutant.core.jobs.census import Census
from commutant.readers import Stack, read_stacks
from commutant.service.job_inputs import Inputs, listed_census


def listed_job(
    matrices: Iterable[Any] | str | os.PathLike[str],
    field: int | str,
    graph_matrix: str | None,
    options: dict[str, Any],
) -> AbstractContextManager[tuple[Census, Inputs]]:
    """Give the census of some matrices, and its inputs."""
    over = parse_field(field)
    if isinstance(matrices, str | os.PathLike):
        stacks = read_stacks(os.fspath(matrices), over, graph_matrix=graph_matrix)
        return listed_census(over, stacks, graph_matrix, **options)
    if graph_matrix is not None:
        raise InputError("graph_matrix belongs to a file of graphs; give its path as matrices")
    return listed_census(over, _stacks(matrices, over), None, **options)


def _stacks(matrices: Iterable[Any], field: Field) -> Iterator[Stack]:
    for number, matrix in enumerate(matrices, 1):
        try:
            convention = Convention.of([matrix], field.name)
            if convention.field is not field:
                raise InputError(f"its galois field is not {field} over the Conway polynomial")
            stack = Stack(convention.read(matrix)[None])
        except InputError as error:
            raise InputError(f"record {number}: {error}") from None
        yield stack
