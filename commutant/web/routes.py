"""The HTTP API."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query
from fastapi.responses import Response, StreamingResponse

from commutant import exports
from commutant.api.records import record_job
from commutant.service.documents import status_document, summary_document, worker_document
from commutant.service.queries import find_rows, sum_rows
from commutant.store.jobs import page_jobs
from commutant.store.processes import Role, list_members
from commutant.web import requests
from commutant.web.requests import BatchRequest, CensusRequest, Opened, Page, QueryRequest, SumsRequest
from commutant.writers.json_text import json_pieces

_ERRORS: dict[int | str, dict[str, Any]] = {
    400: {"description": "The body is not JSON."},
    401: {"description": "The token is missing or wrong."},
    403: {"description": "The request comes from another site."},
    404: {"description": "There is no such job."},
    409: {"description": "The job is unfinished or has failed."},
    413: {"description": "The request is too large."},
    429: {"description": "Too many jobs are queued or running."},
    503: {"description": "The database is away."},
}
_FILES = {
    "csv": ("csv", "text/csv"),
    "jsonl": ("jsonl", "application/jsonl"),
    "latex": ("tex", "application/x-tex"),
    "svg": ("svg", "image/svg+xml"),
    "png": ("png", "image/png"),
    "bundle": ("json", "application/json"),
}

router = APIRouter(prefix="/api", responses=_ERRORS)

JobNumber = Annotated[int, Path(ge=1, description="The job's number.")]


def _json(document: Any, status: int = 200) -> Response:
    return Response("".join(json_pieces(document)), status, media_type="application/json")


def _page(items: Iterable[Any], page: Page, **more: Any) -> Response:
    found = list(items)
    following = page.offset + page.limit if len(found) > page.limit else None
    return _json({"items": found[: page.limit], "next_offset": following, **more})


@router.post("/census", status_code=202)
def submit_census(request: CensusRequest, session: Opened) -> Response:
    """Submit a census, or find the stored one, and return its status."""
    return _json(status_document(session.submit(requests.census_of(request), **request.labels())), 202)


@router.post("/batch", status_code=202)
def submit_batch(request: BatchRequest, session: Opened) -> Response:
    """Submit matrices, or pairs of tuples, and return the job's status."""
    with record_job(map(dict, request.records), request.field) as (job, inputs):
        return _json(status_document(session.submit(job, inputs=inputs, **request.labels())), 202)


@router.get("/jobs")
def jobs(page: Annotated[Page, Query()], session: Opened) -> Response:
    """List the jobs, newest first."""
    return _page(map(status_document, page_jobs(session.database, page.limit + 1, page.offset)), page)


@router.get("/jobs/{job}")
def status(job: JobNumber, session: Opened) -> Response:
    """Return how far a job has come."""
    return _json(status_document(session.job(job)))


@router.get("/jobs/{job}/results")
def results(job: JobNumber, session: Opened) -> Response:
    """Return a job's status, checks and, once it is verified, its dimensions. Its rows are at /api/query."""
    return _json(summary_document(session.database, session.job(job)))


@router.post("/jobs/{job}/cancel")
def cancel(job: JobNumber, session: Opened) -> Response:
    """Stop a job, and keep its finished shards."""
    return _json(status_document(session.cancel(session.job(job).id)))


@router.post("/jobs/{job}/resume")
def resume(job: JobNumber, session: Opened) -> Response:
    """Queue a cancelled or failed job again."""
    return _json(status_document(session.resume(session.job(job).id)))


@router.get("/jobs/{job}/export", responses={200: {"content": {kind: {} for _, kind in _FILES.values()}}})
def export(
    job: JobNumber,
    session: Opened,
    format: Literal["csv", "jsonl", "latex", "svg", "png", "bundle"] = "csv",
    table: Literal["rows", "dimensions"] | None = None,
) -> Response:
    """Download a verified job as a table, a chart or a bundle."""
    suffix, kind = _FILES[format]
    pieces = exports.export(session.database, session.job(job), format, table)
    headers = {"Content-Disposition": f'attachment; filename="commutant-{job}.{suffix}"'}
    return StreamingResponse(_in_blocks(pieces), media_type=kind, headers=headers)


@router.get("/query")
def query(request: Annotated[QueryRequest, Query()], session: Opened) -> Response:
    """Search the rows of verified jobs."""
    notices: list[str] = []
    return _page(find_rows(session.database, requests.query_of(request), notices.append), request, notices=notices)


@router.get("/sums")
def sums(request: Annotated[SumsRequest, Query()], session: Opened) -> Response:
    """Sum the rows of verified jobs by some keys."""
    notices: list[str] = []
    groups = sum_rows(session.database, requests.query_of(request), request.by, notices.append)
    return _page(groups, request, notices=notices)


@router.get("/workers")
def workers(session: Opened) -> Response:
    """List the workers that are alive."""
    return _json([worker_document(member) for member in list_members(session.database) if member.role is Role.WORKER])


def _in_blocks(pieces: Iterable[bytes]) -> Iterable[bytes]:
    """Join short lines, since each piece costs the server a change of thread."""
    block = bytearray()
    for piece in pieces:
        block += piece
        if len(block) > 2**16:
            yield bytes(block)
            block.clear()
    yield bytes(block)
