"""The dashboard's pages of counts for each n and q: a sweep, and the counts of tuples."""

from typing import Any, Literal

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response
from pydantic import ValidationError

from commutant.core.errors import InputError
from commutant.exports.sweeps import count_tables, sequence_table
from commutant.exports.tables import table_pieces
from commutant.service.sweeps import SweepResult
from commutant.service.tuple_counts import TupleCounts
from commutant.web.charts import sweep_charts
from commutant.web.downloads import attachment
from commutant.web.faults import by_parameter
from commutant.web.parameters import grid_of, tuple_grid_of
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import bounded
from commutant.web.rendering import Given, page
from commutant.web.request_models import SweepRequest, TuplesRequest

# The name of a page, of its template, of its route in the API and of its command.
_Command = Literal["sweep", "tuples"]

router = APIRouter(include_in_schema=False)


@router.get("/sweep")
@bounded("sweep")
def sweep(given: Given, session: RequestSession) -> HTMLResponse:
    return _counts_page("sweep", given, session)


@router.get("/tuples")
@bounded("tuples")
def tuples(given: Given, session: RequestSession) -> HTMLResponse:
    return _counts_page("tuples", given, session)


@router.get("/{command}/table-{number}.csv")
@bounded("{command} --format csv")
def table_file(command: _Command, number: int, given: Given, session: RequestSession) -> Response:
    tables = count_tables(_read(command, given, session))
    if not 1 <= number <= len(tables):
        raise InputError(f"there is no table {number}; these counts have {len(tables)}")
    table = tables[number - 1].plain
    records = (dict(zip(table.header, row, strict=True)) for row in table.rows)
    text = "".join(table_pieces("csv", table.header, records, ""))
    return Response(text, media_type="text/csv", headers=attachment(f"commutant-{command}-{number}.csv"))


def _counts_page(command: _Command, given: dict[str, str], session: RequestSession) -> HTMLResponse:
    template = f"{command}.html"
    try:
        found = _read(command, given, session) if given else None
    except (InputError, ValidationError) as error:
        return page(template, 422, given=given, sweep=None, faults=by_parameter(error))
    shown: dict[str, Any] = {}
    if found is not None:
        shown = {"tables": count_tables(found), "charts": sweep_charts(found), "sequences": sequence_table(found)}
    return page(template, command=command, given=given, sweep=found, **shown)


def _read(command: _Command, given: dict[str, str], session: RequestSession) -> SweepResult:
    if command == "sweep":
        return SweepResult.read(session.database, grid_of(SweepRequest(**given)))
    grid = tuple_grid_of(TuplesRequest.model_validate(given))
    return TupleCounts.of(session.database, grid, grid.stored(session.database))
