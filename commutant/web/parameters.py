"""From a request's parameters to what the service takes. All of this may compute, so it runs in the process pool."""

import json
import re
import time
from base64 import b64decode
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from decimal import Decimal
from functools import partial
from typing import Any

from commutant.api.censuses import GraphMatrixError, census_job
from commutant.core.counting.tuple_counts import TupleKind
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.options import ValueKind, options_of
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import CONDITIONS
from commutant.core.values import Rows
from commutant.readers.subspaces import is_one_matrix, read_basis, read_subspace, spanned_subspace
from commutant.service.job_inputs import Inputs
from commutant.service.members import Members
from commutant.service.searched_jobs import Query
from commutant.service.sweep_grid import Grid
from commutant.service.tuple_grid import TupleGrid
from commutant.web.faults import ParameterError, about, traced
from commutant.web.pool_process import uploaded
from commutant.web.request_models import CENSUS_FIELDS, MAX_ACTIVE_JOBS, QUERY_FIELDS

WALK_SECONDS = 3
_LISTS = ("matrices", "text", "file")


@contextmanager
def census_of(request: Any) -> Iterator[tuple[Census, Inputs | None]]:
    """Give the census that a `CensusRequest` asks for, with its inputs."""
    options = _with_matrices(_size_first(request, CENSUS_FIELDS), request.field)
    sources = [name for name in _LISTS if getattr(request, name) is not None]
    if len(sources) > 1:
        raise ParameterError(f"give the matrices once, and not both as {sources[0]} and as {sources[1]}", sources[1])
    with ExitStack() as stack:
        try:
            if sources:
                with about("field"):
                    parse_field(options["field"])
                with about(sources[0]), uploaded(_upload(request)) as path:
                    given = path if request.matrices is None else request.matrices
                    job = stack.enter_context(census_job(options, given, request.graph_matrix))
            else:
                build = partial(census_job, graph_matrix=request.graph_matrix)
                job = stack.enter_context(traced(build, options, field=2))
        except InputError as error:
            if isinstance(error.__context__ or error, GraphMatrixError):
                raise ParameterError("this belongs to graphs; give them as text or as a file", "graph_matrix") from None
            raise
        yield job


def grid_of(request: Any) -> Grid:
    """Return the cells that a `SweepRequest` asks for."""

    def build(values: dict[str, Any]) -> Grid:
        sizes = values.pop("n")
        fields = values.pop("field")
        conditions = {name: values.pop(name) for name in CONDITIONS if name in values}
        return Grid(sizes, fields, values, _conditions(conditions), most_cells=MAX_ACTIVE_JOBS)

    return traced(build, _with_matrices(_size_first(request, [*CENSUS_FIELDS, *CONDITIONS]), "Q"), field=2)


def tuple_grid_of(request: Any) -> TupleGrid:
    """Return the censuses that a `TuplesRequest` needs."""

    def build(values: dict[str, Any]) -> TupleGrid:
        return TupleGrid(values.pop("n"), values.pop("field", None), TupleKind(**values))

    grid = traced(build, _size_first(request, ["field", "length", "commuting", "nilpotent"]))
    if len(grid.points) > MAX_ACTIVE_JOBS:
        raise InputError(
            f"this needs {len(grid.points):,} censuses, and may have {MAX_ACTIVE_JOBS}; use `commutant tuples`"
        )
    return grid


def query_of(request: Any) -> Query:
    """Return the query of a request, with room for one more item, which shows whether there is another page."""
    conditions = _conditions({name: getattr(request, name) for name in QUERY_FIELDS})
    conditions = _with_matrices(conditions, request.field or "Q")
    return Query.of(**conditions, limit=request.limit + 1, offset=request.offset)


def matrix_of(text: str) -> Any:
    """Return the rows that a parameter spells."""
    try:
        return json.loads(text, parse_float=_float)
    except (ValueError, ArithmeticError, RecursionError):
        raise InputError("the matrix must be JSON, such as [[0, 1], [0, 0]]") from None


def walk(members: Members) -> tuple[list[Rows], bool]:
    """Return the members that a short walk finds, and whether they are all that were asked for."""
    found: list[Rows] = []
    began: list[float] = []

    def progress(fraction: float) -> None:
        # The time counts from the first step, after any compiling.
        began[:] = began or [time.process_time()]
        if fraction < 1 and time.process_time() - began[0] > WALK_SECONDS:
            raise TimeoutError

    with suppress(TimeoutError):
        found.extend(members.matrices(progress))
        return found, True
    return found, False


def _float(text: str) -> float | str:
    """Leave digits that a float would lose to the readers."""
    return float(text) if Decimal(text) == Decimal(repr(float(text))) else text


def _size_first(request: Any, names: Any) -> dict[str, Any]:
    return {"n": request.n} | {name: getattr(request, name) for name in names if name in request.model_fields_set}


def _with_matrices(given: Mapping[str, Any], field: int | str) -> dict[str, Any]:
    """Return options with the matrices of a span, of a subspace or to commute with read over a field."""
    values = dict(given)
    for name, option in options_of(CensusOptions).items():
        value = values.get(name)
        if value is None or option.kind not in (ValueKind.MATRICES, ValueKind.SUBSPACE):
            continue
        # A subspace without brackets is as a rule a name or a template, which the core reads.
        with about(name):
            is_text = option.kind is ValueKind.SUBSPACE and isinstance(value, str)
            if is_text and "[" not in value and not is_one_matrix(value):
                continue
        with about("field"):
            over = parse_field(field)
        with about(name):
            if isinstance(value, str):
                with uploaded(value.encode(errors="replace")) as path:
                    is_subspace = option.kind is ValueKind.SUBSPACE
                    values[name] = read_subspace(path, over) if is_subspace else tuple(read_basis(path, over))
            elif option.kind is ValueKind.SUBSPACE:
                values[name] = spanned_subspace(over, value)
    return values


def _upload(request: Any) -> bytes:
    if request.file is None:
        return str(request.text or "").encode(errors="replace")
    try:
        return b64decode("".join(request.file.split()), validate=True)
    except ValueError:
        raise InputError("this is not base64; give the file's bytes, as the server opens no paths") from None


def _conditions(given: Mapping[str, Any]) -> dict[str, Any]:
    values = dict(given)
    for name, condition in CONDITIONS.items():
        if condition.kind is ValueKind.MATRIX and values.get(name) is not None:
            values[name] = matrix_of(values[name])
        elif condition.kind is ValueKind.RANGE and isinstance(values.get(name), str):
            # A client that has only floats may send 5.0. And -1 is a number here, not the range up to 1.
            number = re.fullmatch(r"(-?[0-9]{1,4000})(?:\.0)?", values[name])
            values[name] = int(number[1]) if number else values[name]
    return values
