"""The HTTP API. A route that is not `bounded` only reads or writes a few rows, or streams at its reader's pace."""

from collections.abc import Iterable
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request
from fastapi.responses import Response

from commutant import exports
from commutant.api.records import record_job
from commutant.service.embedded import worker_count
from commutant.service.estimates import forecast
from commutant.service.job_reports import status_document, summary_document, worker_document
from commutant.service.members import find_members
from commutant.service.queries import count_distinct, find_rows, sum_rows
from commutant.service.recounts import begin_recount, end_recount
from commutant.service.sweeps import SweepResult
from commutant.service.tuple_counts import TupleCounts
from commutant.store.database import Database
from commutant.store.jobs import Job, UnknownJobError, page_jobs
from commutant.store.names import rename_job
from commutant.store.processes import LiveProcess, Role, list_processes
from commutant.web import request_models
from commutant.web.answers import ERRORS, json_response
from commutant.web.downloads import download
from commutant.web.exact_numbers import ExactRoute
from commutant.web.faults import about
from commutant.web.parameters import census_of, grid_of, matrix_of, query_of, tuple_grid_of, walk
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import LONG_SECONDS, TooLongError, bounded
from commutant.web.request_models import JobNumber, Opened, Page

_FILES = {
    "csv": ("csv", "text/csv"),
    "jsonl": ("jsonl", "application/jsonl"),
    "latex": ("tex", "application/x-tex"),
    "svg": ("svg", "image/svg+xml"),
    "png": ("png", "image/png"),
    "bundle": ("json", "application/json"),
}
_DELETE_SECONDS = 2

router = APIRouter(prefix="/api", responses=ERRORS, route_class=ExactRoute)


def _page(items: Iterable[Any], page: Page, **more: Any) -> Response:
    found = list(items)
    following = page.offset + page.limit if len(found) > page.limit else None
    return json_response({"items": found[: page.limit], "next_offset": following, **more})


def _status(job: Job, notices: list[str], status: int = 200) -> Response:
    return json_response(status_document(job) | {"notices": notices}, status)


def _submitted(counts: SweepResult, session: RequestSession) -> Response:
    return json_response(counts.document() | {"notices": [*counts.notices, *session.notices]}, 202)


@router.post("/census", status_code=202)
@bounded("census")
def submit_census(request: request_models.CensusRequest, session: RequestSession) -> Response:
    """Submit a census, or find the stored one, and return its status."""
    with census_of(request) as (census, inputs):
        return _status(session.submit(census, inputs=inputs, **request.labels()), session.notices, 202)


@router.post("/estimate")
@bounded("census --dry-run")
def estimate(request: request_models.CensusRequest, session: RequestSession) -> Response:
    """Measure how long a census would take on the live workers, if they are like this machine. Nothing is stored."""
    processes = sum(worker.processes for worker in _workers(session.database) if not worker.withdrawn)
    with census_of(request) as (census, inputs):
        document, lines = forecast(census, inputs, processes or worker_count(None), lambda message: None)
    return json_response(document | {"lines": [*lines, *session.notices]})


@router.post("/batch", status_code=202)
@bounded("batch", LONG_SECONDS)
def submit_batch(request: request_models.BatchRequest, session: RequestSession) -> Response:
    """Submit matrices, or pairs of tuples, and return the job's status."""
    with record_job(request.records, request.field) as (job, inputs):
        return _status(session.submit(job, inputs=inputs, **request.labels()), session.notices, 202)


@router.post("/sweep", status_code=202)
@bounded("sweep")
def submit_sweep(request: request_models.SweepSubmission, session: RequestSession) -> Response:
    """Submit a census for each size and field, or find the stored ones, and return what is known so far."""
    grid = grid_of(request)
    return _submitted(SweepResult.read(session.database, grid, grid.submit(session, **request.labels())), session)


@router.get("/sweep")
@bounded("sweep")
def sweep(request: Annotated[request_models.SweepRequest, Query()], session: RequestSession) -> Response:
    """Return a sweep's cells and fits, from the stored jobs alone."""
    return json_response(SweepResult.read(session.database, grid_of(request)).document())


@router.post("/tuples", status_code=202)
@bounded("tuples")
def submit_tuples(request: request_models.TuplesSubmission, session: RequestSession) -> Response:
    """Submit the censuses that counts of tuples need, or find the stored ones, and return what is known so far."""
    grid = tuple_grid_of(request)
    return _submitted(TupleCounts.of(session.database, grid, grid.submit(session, **request.labels())), session)


@router.get("/tuples")
@bounded("tuples")
def tuples(request: Annotated[request_models.TuplesRequest, Query()], session: RequestSession) -> Response:
    """Count tuples of matrices and their classes under simultaneous similarity, from formulas and stored jobs alone."""
    grid = tuple_grid_of(request)
    return json_response(TupleCounts.of(session.database, grid, grid.stored(session.database)).document())


@router.get("/jobs")
def jobs(page: Annotated[Page, Query()], session: Opened) -> Response:
    """List the jobs, newest first."""
    return _page(map(status_document, page_jobs(session.database, page.limit + 1, page.offset)), page)


@router.get("/jobs/{job}")
def status(job: JobNumber, session: Opened) -> Response:
    """Return how far a job has come."""
    return json_response(status_document(session.job(job)))


@router.delete("/jobs/{job}")
def delete(job: JobNumber, session: Opened) -> Response:
    """Delete a job for good. A large one vanishes at once, and its rows go on being removed after the answer."""
    found = session.job_to_delete(job)
    deletion = Future[None]()

    def remove() -> None:
        try:
            session.delete(found.id)
            deletion.set_result(None)
        except Exception as error:
            deletion.set_exception(error)

    Thread(target=remove, daemon=True).start()
    with suppress(TimeoutError):
        deletion.result(_DELETE_SECONDS)
    return json_response({"deleted": found.id}, 200 if deletion.done() else 202)


@router.get("/jobs/{job}/results")
@bounded("results {job}", LONG_SECONDS)
def results(job: JobNumber, session: RequestSession) -> Response:
    """Return a job's status, checks and, once it is verified, its dimensions. Its rows are at /api/query."""
    return json_response(summary_document(session.database, session.job(job)))


@router.post("/jobs/{job}/cancel")
def cancel(job: JobNumber, session: Opened) -> Response:
    """Stop a job or its recount, and keep the finished shards."""
    return json_response(status_document(session.cancel(session.job(job).id)))


@router.post("/jobs/{job}/resume")
def resume(job: JobNumber, session: Opened) -> Response:
    """Queue a cancelled or failed job again."""
    return json_response(status_document(session.resume(session.job(job).id)))


@router.post("/jobs/{job}/rename")
def rename(job: JobNumber, request: request_models.Naming, session: Opened) -> Response:
    """Give a job another name."""
    found = session.job(job)
    with about("name"):
        notices = rename_job(session.database, found.id, request.name, request.previous)
    return _status(session.job(job), notices)


@router.post("/jobs/{job}/recount", responses={202: {"description": "The second count is under way."}})
@bounded("verify {job} --recount")
def recount(
    job: JobNumber,
    session: RequestSession,
    only: Annotated[
        int | None, Query(description="The number of a recount. Compare that one if it is done, and start none.")
    ] = None,
) -> Response:
    """Have the workers count a census again by another plan. Once they have, the same request compares the two."""
    found = session.job(job)
    found.require_result()
    if only is None:
        second = begin_recount(session.database, found, request_models.MAX_ACTIVE_JOBS)
    elif found.recount is not None and found.recount.id == only:
        second = found.recount
    else:
        raise UnknownJobError(f"job {job} has no recount {only}; it may have been compared already")
    check = end_recount(session.database, found, second) if second.verified else None
    if check is None and not second.active and only is None:
        second = begin_recount(session.database, found, request_models.MAX_ACTIVE_JOBS)
    return json_response({"job": found.id, "recount": status_document(second), "check": check}, 200 if check else 202)


@router.get("/jobs/{job}/members")
@bounded("members {job} --matrix FILE")
def members(
    job: JobNumber, request: Annotated[request_models.MembersRequest, Query()], session: RequestSession
) -> Response:
    """List the first matrices of a job's family that are similar to one. `count` is how many there are, if stored."""
    search = find_members(session.database, session.job(job), matrix_of(request.matrix), request.limit, session.notify)
    found, complete = walk(search)
    if not complete:
        raise TooLongError(
            f"a short walk found {len(found):,}; ask for no more, or use `commutant members {job} --matrix FILE`"
        )
    return json_response({"matrices": found, "count": search.count})


@router.get("/jobs/{job}/export", responses={200: {"content": {kind: {} for _, kind in _FILES.values()}}})
def export(
    job: JobNumber,
    request: Request,
    session: Opened,
    format: Annotated[
        Literal["csv", "jsonl", "latex", "svg", "png", "bundle"],
        Query(description="A table, a chart of the dimensions, or a bundle that can be verified and imported."),
    ] = "csv",
    table: Annotated[
        Literal["rows", "dimensions"] | None,
        Query(description="Which table. If not given, the dimensions in LaTeX and the rows in other formats."),
    ] = None,
) -> Response:
    """Download a verified job as a table, a chart or a bundle."""
    suffix, kind = _FILES[format]
    pieces = exports.export(session.database, session.job(job), format, table)
    return download(pieces, f"commutant-{job}.{suffix}", kind, request.scope["http_version"])


@router.get("/query")
@bounded("query", LONG_SECONDS)
def query(request: Annotated[request_models.QueryRequest, Query()], session: RequestSession) -> Response:
    """Search the rows of verified jobs."""
    if request.distinct is not None:
        values = count_distinct(session.database, query_of(request), request.distinct, session.notify)
        return json_response({"distinct": values, "notices": session.notices})
    rows = find_rows(session.database, query_of(request), session.notify)
    return _page((row.record() for row in rows), request, notices=session.notices)


@router.get("/sums")
@bounded("query --group-by KEYS", LONG_SECONDS)
def sums(request: Annotated[request_models.SumsRequest, Query()], session: RequestSession) -> Response:
    """Sum the rows of verified jobs by some keys."""
    groups = sum_rows(session.database, query_of(request), request.by, session.notify)
    return _page(groups, request, notices=session.notices)


@router.get("/workers")
def workers(session: Opened) -> Response:
    """List the workers that are alive."""
    return json_response(list(map(worker_document, _workers(session.database))))


def _workers(database: Database) -> list[LiveProcess]:
    return [member for member in list_processes(database) if member.role is Role.WORKER]
