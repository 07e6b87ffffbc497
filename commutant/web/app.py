"""The web application."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from pathlib import Path

import anyio.to_thread
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import Response
from fastapi.staticfiles import StaticFiles
from pydantic import ValidationError

from commutant import __version__
from commutant.core.errors import CommutantError
from commutant.service.session import Session
from commutant.web import monitoring, operation_routes, pages, result_pages, routes, row_pages, sweep_pages
from commutant.web.access_control import MAX_BODY_BYTES, AccessControl
from commutant.web.answers import json_response
from commutant.web.faults import faults_of, status_of
from commutant.web.operations import Operations
from commutant.web.process_pool import MOST_WAITING, SECONDS, ProcessPool
from commutant.web.rendering import page
from commutant.web.request_models import MAX_ACTIVE_JOBS, MAX_PAGE

_DESCRIPTION = (
    f"Submit, follow, cancel and query jobs. A request may have {MAX_BODY_BYTES >> 20} MiB and take {SECONDS} s of "
    f"processor time, a page may have {MAX_PAGE:,} items, and {MAX_ACTIVE_JOBS} jobs may be queued or running. "
    "An import and a verification have limits of their own. "
    "A page is an object with items and next_offset. An error has a detail. Integers are exact, and may exceed 2^53. "
    "If COMMUTANT_TOKEN is set, send it as Authorization: Bearer TOKEN."
)


def create_app(session: Session, token: str | None) -> FastAPI:
    """Return the application. FastAPI's own documentation pages are left out, as they load scripts from elsewhere."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        # Requests that wait for a pool process hold threads, and must leave some for the others.
        anyio.to_thread.current_default_thread_limiter().total_tokens += MOST_WAITING
        with (
            closing(ProcessPool(session.settings, MAX_ACTIVE_JOBS)) as app.state.pool,
            closing(Operations(session.settings, MAX_ACTIVE_JOBS)) as app.state.operations,
        ):
            yield

    app = FastAPI(
        title="Commutant",
        version=__version__,
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.state.session = session
    for part in (routes, operation_routes, monitoring, pages, result_pages, row_pages, sweep_pages):
        app.include_router(part.router)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_middleware(AccessControl, token=token)
    for kind in (CommutantError, RequestValidationError, ValidationError):
        app.add_exception_handler(kind, _error_response)
    app.add_exception_handler(404, _not_found)
    return app


def _not_found(request: Request, error: Exception) -> Response:
    if "text/html" in request.headers.get("accept", ""):
        return page("error.html", 404, faults=[{"loc": (), "msg": "there is no page at this address"}])
    return json_response({"detail": getattr(error, "detail", "Not Found")}, 404)


def _error_response(request: Request, error: Exception) -> Response:
    status = status_of(error)
    detail = faults_of(error)
    if request.url.path.startswith("/api/"):
        return json_response({"detail": detail}, status)
    return page("error.html", status, faults=detail)
