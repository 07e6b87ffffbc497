"""From a caller's options, and any matrices or file of them, to a census. Every front end goes this way."""

import os
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census

if TYPE_CHECKING:
    from commutant.service.job_inputs import Inputs

Matrices = Iterable[Any] | str | os.PathLike[str]


class GraphMatrixError(InputError):
    """A matrix of graphs was named, and no file of graphs."""


def census_job(
    options: Mapping[str, Any], matrices: Matrices | None = None, graph_matrix: str | None = None
) -> AbstractContextManager[tuple[Census, "Inputs | None"]]:
    """Give the census with some `CensusOptions`. If it is of `matrices`, or of a file of them, give its inputs too."""
    is_file = isinstance(matrices, str | os.PathLike)
    if graph_matrix is not None and not is_file:
        raise GraphMatrixError("--graph-matrix belongs to a file of graphs; add --from FILE")
    if matrices is None:
        return nullcontext((Census(**options), None))
    # The readers take a tenth of a second to load, which a census of a family is spared.
    from commutant.api.conversion import stacks_of
    from commutant.readers import read_stacks
    from commutant.service.job_inputs import listed_census

    others = dict(options)
    field = parse_field(others.pop("field"))
    if isinstance(matrices, str | os.PathLike):
        stacks = read_stacks(os.fspath(matrices), field, graph_matrix=graph_matrix)
    else:
        stacks = stacks_of(matrices, field)
    return listed_census(field, stacks, graph_matrix, **others)
