"""The dashboard's pages about one row: its witness, and the matrices that are similar to that."""

from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from commutant.api.analysis import analyze
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.service import searched_jobs
from commutant.service.job_reports import graph_of
from commutant.service.members import find_members
from commutant.service.queries import find_rows, sum_rows
from commutant.service.rows import Row
from commutant.store.consistency import unchanged
from commutant.store.jobs import Job, UnknownJobError
from commutant.store.search import find_row
from commutant.web.paging import Pager, offset_in_pages_of
from commutant.web.parameters import walk
from commutant.web.pool_process import RequestSession
from commutant.web.process_pool import bounded
from commutant.web.rendering import page
from commutant.web.request_models import MAX_PAGE
from commutant.writers.wording import Wording

_MATRICES = 24
# Larger matrices are better exported than drawn.
_LARGEST_DRAWN = 64
_Offset = Annotated[int, offset_in_pages_of(_MATRICES)]

router = APIRouter(include_in_schema=False)


@router.get("/jobs/{number}/rows/{position}")
@bounded("analyze FILE")
def row(number: int, position: int, session: RequestSession, offset: _Offset, back: str = "") -> HTMLResponse:
    """`back` is the query string of the job's page that led here."""
    found, shown = _row(session, number, position)
    drawn = shown.n <= _LARGEST_DRAWN
    values: dict[str, Any] = {"analysis": None, "checks": shown.checks}
    if shown.witness and drawn:
        analysis = analyze(shown.witness, found.field)
        measured = (
            analysis if found.measure.is_ordinary else analyze(shown.witness, found.field, **found.measure.values)
        )
        values = {
            "analysis": analysis,
            "checks": analysis.checks if measured is analysis else [*analysis.checks, *measured.checks],
            "basis": list(measured.basis[offset : offset + _MATRICES]),
            "pager": Pager.of_total(_kept(back), offset, _MATRICES, measured.dimension),
        }
    return _page("row.html", found, shown, back, drawn=drawn, **values)


@router.get("/jobs/{number}/rows/{position}/members")
@bounded("members {number} --matrix FILE")
def members(
    number: int,
    position: int,
    session: RequestSession,
    offset: _Offset,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE)] = _MATRICES,
    back: str = "",
) -> HTMLResponse:
    """A batch has its members stored, so they come in pages. Those of a census are found by a walk from the first."""
    found, shown = _row(session, number, position)
    if not shown.witness or shown.n > _LARGEST_DRAWN:
        raise InputError(f"this row has no matrix to draw; use `commutant members {number} --matrix FILE`")
    if found.kind == "batch":
        similar = {"job": found.id, "matrix": shown.witness}
        (sums,) = sum_rows(session.database, searched_jobs.Query.of(**similar), "job", session.notify)
        query = searched_jobs.Query.of(**similar, limit=_MATRICES, offset=offset)
        records = list(find_rows(session.database, query, session.notify))
        pager = Pager.of_total(_kept(back), offset, _MATRICES, sums["rows"])
        return _page("members.html", found, shown, back, records=records, count=pager.total, pager=pager)
    search = find_members(session.database, found, shown.witness, limit, session.notify)
    matrices, complete = walk(search)
    more = len(matrices) == limit != search.count
    return _page(
        "members.html",
        found,
        shown,
        back,
        matrices=[(matrix, graph_of(found, matrix)) for matrix in matrices],
        count=len(matrices) if complete and not more else search.count,
        cut=not complete or (more and limit == MAX_PAGE),
        further=more and limit < MAX_PAGE and min(4 * limit, MAX_PAGE),
    )


def _kept(back: str) -> dict[str, str]:
    return {"back": back} if back else {}


def _page(template: str, job: Job, shown: Row, back: str, **values: Any) -> HTMLResponse:
    # Only then are the matrices that the row has counted those that are similar to its witness.
    is_class = job.kind == "census" and job.tally == "class"
    words = Wording(parse_field(job.field))
    return page(template, job=job, row=shown, is_class=is_class, words=words, back=back, **values)


def _row(session: RequestSession, number: int, position: int) -> tuple[Job, Row]:
    found = session.job(number)
    found.require_result()
    with unchanged(session.database, found):
        stored_row = find_row(session.database, found.id, position) if 0 <= position < 2**63 else None
    if stored_row is None:
        raise UnknownJobError(f"job {found.id} has no row at position {position}")
    return found, Row.of(found, stored_row)
