"""The web application, and the statuses that it gives to errors."""

from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from fastapi.staticfiles import StaticFiles
from pydantic import ValidationError

from commutant import __version__
from commutant.core.errors import CommutantError, InputError
from commutant.service.session import Session
from commutant.store.database import UnavailableError
from commutant.store.jobs import NoResultError, UnknownJobError
from commutant.store.submission import QueueFullError
from commutant.web import monitoring, pages, routes
from commutant.web.guard import MAX_BODY_BYTES, Guard
from commutant.web.requests import MAX_ACTIVE_JOBS, MAX_PAGE
from commutant.writers.json_text import json_pieces

_STATUSES = {UnknownJobError: 404, InputError: 422, NoResultError: 409, QueueFullError: 429, UnavailableError: 503}
_DESCRIPTION = (
    f"Submit, follow, cancel and query jobs. A request may have {MAX_BODY_BYTES >> 20} MiB, a page {MAX_PAGE:,} items, "
    f"and {MAX_ACTIVE_JOBS} jobs may be queued or running. A page is an object with items and next_offset. "
    "An error has a detail. Integers are exact, and may exceed 2^53. If COMMUTANT_TOKEN is set, send "
    "it as Authorization: Bearer TOKEN."
)


def create_app(session: Session, token: str | None) -> FastAPI:
    """Return the application. FastAPI's own documentation pages are left out, as they load scripts from elsewhere."""
    app = FastAPI(title="Commutant", version=__version__, description=_DESCRIPTION, docs_url=None, redoc_url=None)
    app.state.session = session
    for part in (routes, monitoring, pages):
        app.include_router(part.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_middleware(Guard, token=token)
    for kind in (CommutantError, RequestValidationError, ValidationError):
        app.add_exception_handler(kind, _error_response)
    return app


def _error_response(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError | ValidationError):
        status = 422
        detail = [{key: fault[key] for key in ("loc", "msg", "type")} for fault in error.errors()]
    else:
        status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 500)
        detail = [{"loc": (), "msg": str(error), "type": type(error).__name__}]
    if request.url.path.startswith("/api/"):
        return Response("".join(json_pieces({"detail": detail})), status, media_type="application/json")
    return pages.page("error.html", status, faults=detail)
