"""The dashboard's pages about one job: its progress or its result, and a filter's totals and rows."""

import tempfile
from contextlib import ExitStack
from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, Response
from pydantic import ValidationError

from commutant import exports
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.options.conditions import condition_words
from commutant.service.job_reports import figures, intervals
from commutant.service.queries import count_distinct, find_rows, sum_rows
from commutant.service.rows import Row
from commutant.service.searched_jobs import Query
from commutant.store.consistency import unchanged
from commutant.store.jobs import Job
from commutant.store.results import read_checks, read_dimensions
from commutant.temporary import TemporaryFolderError
from commutant.web.charts import BarChart
from commutant.web.downloads import download, read_and_close
from commutant.web.faults import all_faults, traced
from commutant.web.paging import Pager, offset_in_pages_of
from commutant.web.parameters import query_of
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import LONG_SECONDS, InjectedPool, TooLongError, bounded
from commutant.web.rendering import Given, page
from commutant.web.request_models import Opened, QueryRequest
from commutant.writers.wording import Wording

_ROWS = 50
_Offset = Annotated[int, offset_in_pages_of(_ROWS)]

router = APIRouter(include_in_schema=False)


@router.get("/jobs/{number}")
def job(number: int, given: Given, offset: _Offset, session: Opened, pool: InjectedPool) -> HTMLResponse:
    found = session.job(number)
    if not found.verified:
        absence = found.active and session.absence(found)
        return page("job.html", job=found, checks=read_checks(session.database, found.id), absence=absence)
    arguments = {"number": number, "given": given, "offset": offset}
    try:
        return pool.run(_result, arguments, f"query --job {number}")
    except TooLongError as error:
        return pool.run(_result, arguments | {"faults": {"": str(error)}}, f"results {number}")


@router.get("/jobs/{number}/totals")
@bounded("query --job {number} --group-by job")
def totals(number: int, given: Given, offset: _Offset, session: RequestSession) -> HTMLResponse:
    """These may read every row, so a page fetches them once it is shown. They tell its pager where the list ends."""
    found = session.job(number)
    request = _filter(found, given | {"sort": ""})
    query = query_of(request)
    groups = sum_rows(session.database, query, "job", session.notify) or [{"rows": 0, "count": 0}]
    distinct = request.distinct and count_distinct(session.database, query, request.distinct, session.notify)
    return page(
        "totals.html",
        job=found,
        conditions=_filter_words(query),
        sums=groups[0],
        key=request.distinct,
        distinct=distinct,
        pager=Pager.of_total(given, offset, _ROWS, groups[0]["rows"]),
    )


@router.get("/jobs/{number}/rows.csv")
def rows_file(number: int, given: Given, request: Request, session: Opened, pool: InjectedPool) -> Response:
    """All pages of a filter's rows. A filter may compute, so a pool process writes its rows to a file first."""
    if given:
        with ExitStack() as stack:
            spool = stack.enter_context(tempfile.NamedTemporaryFile())
            arguments = {"number": number, "given": given, "path": spool.name}
            pool.run(_write_rows, arguments, f"query --job {number} --format csv", LONG_SECONDS)
            stack.pop_all()
        pieces = read_and_close(spool)
    else:
        pieces = exports.export(session.database, session.job(number), "csv")
    return download(pieces, f"commutant-{number}-rows.csv", "text/csv", request.scope["http_version"])


def _write_rows(number: int, given: dict[str, str], path: str, session: RequestSession) -> None:
    found = session.job(number)
    rows = find_rows(session.database, replace(query_of(_filter(found, given)), limit=None), session.notify)
    try:
        with open(path, "wb") as spool:
            spool.writelines(exports.row_table(found, rows, "csv"))
    except OSError as error:
        raise TemporaryFolderError.of(error) from None


def _result(
    number: int, given: dict[str, str], offset: int, session: RequestSession, faults: dict[str, str] | None = None
) -> HTMLResponse:
    found = session.job(number)
    found.require_result()
    with unchanged(session.database, found):
        dimensions = read_dimensions(session.database, found.id)
        checks = read_checks(session.database, found.id)
        derived = figures(session.database, found, dimensions)

    def search(values: dict[str, str]) -> Any:
        request = _filter(found, values)
        query = replace(query_of(request), offset=offset)
        if request.distinct is not None:
            # Nothing has this dimension, so this tries the key and reads no row.
            count_distinct(
                session.database, query_of(_filter(found, {"dimension": str(2**60)})), request.distinct, session.notify
            )
        return find_rows(session.database, query, session.notify)

    rows: list[Row] = []
    try:
        if not faults:
            rows = list(traced(search, given))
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
        rows=rows[:_ROWS],
        given=given,
        faults=faults or {},
        notices=session.notices,
        pager=Pager(given, offset, _ROWS, len(rows[:_ROWS]), has_more=len(rows) > _ROWS),
    )


def _filter(found: Job, given: dict[str, str]) -> Any:
    return QueryRequest(**given | {"job": str(found.id), "limit": _ROWS}).model_copy(update={"job": found.id})


def _filter_words(query: Query) -> list[str]:
    """Return all that a query asks of a row."""
    of_the_job = {"n": query.n, "field": query.field, "family": query.family} | query.measure.values
    words = [f"{name} = {value}" for name, value in of_the_job.items() if value is not None]
    if query.name_contains:
        words.append(f"name contains “{query.name_contains}”")
    return words + [condition_words(name, value) for name, value in query.conditions.items()]
