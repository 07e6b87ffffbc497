"""The dashboard's pages about one job: its progress or its result, a filter's totals, a row, and a class's members."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse
from pydantic import ValidationError

from commutant.api.analysis import analyze
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.exports import FORMATS
from commutant.service.job_reports import figures, intervals
from commutant.service.members import find_members
from commutant.service.queries import count_distinct, find_rows, sum_rows
from commutant.service.rows import Row
from commutant.store.consistency import unchanged
from commutant.store.jobs import Job, UnknownJobError
from commutant.store.results import read_checks, read_dimensions
from commutant.store.search import find_row
from commutant.web.charts import BarChart
from commutant.web.faults import all_faults, traced
from commutant.web.parameters import query_of, walk
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import InjectedPool, TooLongError, bounded
from commutant.web.rendering import Given, Offset, neighbours, page
from commutant.web.request_models import MAX_PAGE, Opened, QueryRequest
from commutant.writers.wording import Wording

_ROWS = 50
_MATRICES = 24
# Larger matrices are better exported than drawn.
_LARGEST_DRAWN = 64

router = APIRouter(include_in_schema=False)


@router.get("/jobs/{number}")
def job(number: int, given: Given, session: Opened, pool: InjectedPool) -> HTMLResponse:
    found = session.job(number)
    if not found.verified:
        absence = found.active and session.absence(found)
        return page("job.html", job=found, checks=read_checks(session.database, found.id), absence=absence)
    arguments = {"number": number, "given": given}
    try:
        return pool.run(_result, arguments, f"query --job {number}")
    except TooLongError as error:
        return pool.run(_result, arguments | {"faults": {"": str(error)}}, f"results {number}")


@router.get("/jobs/{number}/totals")
@bounded("query --job {number} --group-by job")
def totals(number: int, given: Given, session: RequestSession) -> HTMLResponse:
    """These may read every row, so a page fetches them once it is shown."""
    found = session.job(number)
    request = _filter(found, given | {"offset": "0", "sort": ""})
    query = query_of(request)
    groups = sum_rows(session.database, query, "job", session.notify) or [{"rows": 0, "count": 0}]
    distinct = request.distinct and count_distinct(session.database, query, request.distinct, session.notify)
    return page("totals.html", job=found, sums=groups[0], key=request.distinct, distinct=distinct)


@router.get("/jobs/{number}/rows/{position}")
@bounded("analyze FILE")
def row(number: int, position: int, session: RequestSession, offset: Offset = 0) -> HTMLResponse:
    found, shown = _row(session, number, position)
    drawn = shown.n <= _LARGEST_DRAWN
    analysis = analyze(shown.witness, found.field) if shown.witness and drawn else None
    return page(
        "row.html",
        job=found,
        row=shown,
        words=Wording(parse_field(found.field)),
        drawn=drawn,
        analysis=analysis,
        basis=analysis and list(analysis.basis[offset : offset + _MATRICES]),
        first=offset + 1,
        **neighbours({}, offset, _MATRICES, more=analysis is not None and offset + _MATRICES < analysis.dimension),
    )


@router.get("/jobs/{number}/rows/{position}/members")
@bounded("members {number} --matrix FILE")
def members(
    number: int, position: int, session: RequestSession, limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = _MATRICES
) -> HTMLResponse:
    found, shown = _row(session, number, position)
    if not shown.witness or shown.n > _LARGEST_DRAWN:
        raise InputError(f"this row has no matrix to draw; use `commutant members {number} --matrix FILE`")
    search = find_members(session.database, found, shown.witness, limit, session.notify)
    matrices, complete = walk(search)
    more = len(matrices) == limit != search.count
    return page(
        "members.html",
        job=found,
        row=shown,
        words=Wording(parse_field(found.field)),
        matrices=matrices,
        count=search.count,
        cut=not complete or (more and limit == MAX_PAGE),
        further=more and limit < MAX_PAGE and min(4 * limit, MAX_PAGE),
    )


def _result(
    number: int, given: dict[str, str], session: RequestSession, faults: dict[str, str] | None = None
) -> HTMLResponse:
    found = session.job(number)
    found.require_result()
    with unchanged(session.database, found):
        dimensions = read_dimensions(session.database, found.id)
        checks = read_checks(session.database, found.id)
        derived = figures(session.database, found, dimensions)

    def search(values: dict[str, str]) -> Any:
        request = _filter(found, values)
        query = query_of(request)
        if request.distinct is not None:
            # Nothing has this dimension, so this tries the key and reads no row.
            count_distinct(
                session.database, query_of(_filter(found, {"dimension": str(2**60)})), request.distinct, session.notify
            )
        return find_rows(session.database, query, session.notify), query.offset

    rows: list[Row] = []
    offset = 0
    try:
        if not faults:
            stream, offset = traced(search, given)
            rows = list(stream)
    except (InputError, ValidationError) as error:
        faults = all_faults(search, given, error)
    return page(
        "job.html",
        job=found,
        checks=checks,
        words=Wording(parse_field(found.field)),
        dimensions=dimensions,
        histogram=BarChart(dimensions),
        intervals=None if found.exact else intervals(dimensions),
        figures={figure.label: figure.value for figure in derived},
        formats=FORMATS,
        rows=rows[:_ROWS],
        given=given,
        faults=faults or {},
        notices=session.notices,
        **neighbours(given, offset, _ROWS, more=len(rows) > _ROWS),
    )


def _filter(found: Job, given: dict[str, str]) -> Any:
    return QueryRequest(**given | {"job": str(found.id), "limit": _ROWS}).model_copy(update={"job": found.id})


def _row(session: RequestSession, number: int, position: int) -> tuple[Job, Row]:
    found = session.job(number)
    found.require_result()
    with unchanged(session.database, found):
        stored_row = find_row(session.database, found.id, position) if 0 <= position < 2**63 else None
    if stored_row is None:
        raise UnknownJobError(f"job {found.id} has no row at position {position}")
    return found, Row.of(found, stored_row)
