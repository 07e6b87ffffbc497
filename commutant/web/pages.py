"""The dashboard's pages about work: the jobs, a sweep, a recount, and the API's manual."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from pydantic import ValidationError

from commutant.core.errors import InputError
from commutant.exports.sweeps import count_tables, sequence_table
from commutant.service.sweeps import SweepResult
from commutant.store.jobs import UnknownJobError, page_jobs, recounts_of
from commutant.store.processes import Role, list_processes
from commutant.web.charts import sweep_charts
from commutant.web.faults import by_parameter
from commutant.web.parameters import grid_of
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import bounded
from commutant.web.rendering import Given, Offset, neighbours, page
from commutant.web.request_models import Opened, SweepRequest

_PAGE = 50

router = APIRouter(include_in_schema=False)


@router.get("/")
def jobs(session: Opened, offset: Offset = 0) -> HTMLResponse:
    found = page_jobs(session.database, _PAGE + 1, offset)
    members = list_processes(session.database)
    return page(
        "jobs.html",
        jobs=found[:_PAGE],
        workers=[member for member in members if member.role is Role.WORKER],
        scheduled=any(member.role is Role.SCHEDULER for member in members),
        **neighbours({}, offset, _PAGE, more=len(found) > _PAGE),
    )


@router.get("/sweep")
@bounded("sweep")
def sweep(given: Given, session: RequestSession) -> HTMLResponse:
    try:
        found = SweepResult.read(session.database, grid_of(SweepRequest(**given))) if given else None
    except (InputError, ValidationError) as error:
        return page("sweep.html", 422, given=given, sweep=None, faults=by_parameter(error))
    shown: dict[str, Any] = {}
    if found is not None:
        shown = {"tables": count_tables(found), "charts": sweep_charts(found), "sequences": sequence_table(found)}
    return page("sweep.html", given=given, sweep=found, **shown)


@router.get("/jobs/{number}/recount/{second}")
def recount(number: int, second: int, session: Opened) -> Response:
    found = session.job(number)
    with session.database.read() as connection:
        own = second in recounts_of(connection, found.id)
    try:
        counting = session.job(second)
    except UnknownJobError:
        return RedirectResponse(f"/jobs/{number}#checks")
    if not own:
        raise UnknownJobError(f"job {second} is no recount of job {number}")
    return page("recount.html", job=found, second=counting, absence=counting.active and session.absence(counting))


@router.get("/docs")
def docs(request: Request) -> HTMLResponse:
    return page("docs.html", schema=request.app.openapi())
