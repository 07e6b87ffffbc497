"""The dashboard's pages about work: the jobs, a recount, and the API's manual."""

from typing import Annotated

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response

from commutant.service.job_reports import strength_of
from commutant.store.jobs import UnknownJobError, page_jobs, recounts_of, sum_up_jobs
from commutant.store.processes import Role, list_processes
from commutant.store.results import read_checks
from commutant.web.operation_routes import MAX_BUNDLE_BYTES, TOO_LARGE
from commutant.web.operations import InjectedOperations
from commutant.web.paging import Pager, offset_in_pages_of
from commutant.web.rendering import page
from commutant.web.request_models import Opened

_PAGE = 50

router = APIRouter(include_in_schema=False)


@router.get("/")
def jobs(
    session: Opened, operations: InjectedOperations, offset: Annotated[int, offset_in_pages_of(_PAGE)]
) -> HTMLResponse:
    found = page_jobs(session.database, _PAGE, offset)
    total = sum(count for count, _ in sum_up_jobs(session.database).values())
    members = list_processes(session.database)
    return page(
        "jobs.html",
        jobs=found,
        strengths={job.id: strength_of(job, read_checks(session.database, job.id)) for job in found if job.verified},
        operations=[each for each in operations.recent() if each.status in ("queued", "running", "failed")],
        workers=[member for member in members if member.role is Role.WORKER],
        scheduled=any(member.role is Role.SCHEDULER for member in members),
        pager=Pager.of_total({}, offset, _PAGE, total),
        bundle_limit={"data-most-bytes": MAX_BUNDLE_BYTES, "data-too-large": TOO_LARGE},
    )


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
