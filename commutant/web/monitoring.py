"""The health check, and metrics for Prometheus."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from fastapi import APIRouter
from fastapi.responses import JSONResponse, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from commutant.core.errors import CommutantError
from commutant.store.jobs import page_jobs, sum_up_jobs
from commutant.store.processes import Role, list_processes
from commutant.web.request_models import Opened

router = APIRouter()
# A frozen database holds the thread that asks it, and may hold all those of the other requests too.
_probe = ThreadPoolExecutor(1)
_PROBE_SECONDS = 3


@router.head("/health", include_in_schema=False)
@router.get("/health", responses={503: {"description": "The database is away."}})
async def health(session: Opened) -> Response:
    """Say whether the server can reach its database. This needs no token, and so tells nothing more."""
    try:
        await asyncio.wait_for(asyncio.wrap_future(_probe.submit(page_jobs, session.database, 1, 0)), _PROBE_SECONDS)
    except (CommutantError, TimeoutError):
        return JSONResponse({"status": "unavailable"}, 503)
    return JSONResponse({"status": "ok"})


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
def metrics(session: Opened) -> Response:
    """Return the state of the whole service, in Prometheus's text format."""
    registry = CollectorRegistry()
    jobs = Gauge("commutant_jobs", "Stored jobs.", ["status"], registry=registry)
    matrices = Gauge("commutant_matrices_completed", "Matrices in stored shards.", ["status"], registry=registry)
    for status, (count, completed) in sum_up_jobs(session.database).items():
        jobs.labels(status).set(count)
        matrices.labels(status).set(completed)
    members = list_processes(session.database)
    processes = Gauge("commutant_processes", "Processes that are alive.", ["role"], registry=registry)
    for role in Role:
        processes.labels(role).set(sum(member.processes for member in members if member.role is role))
    rate = Gauge("commutant_matrices_per_second", "The rate of all workers together.", registry=registry)
    rate.set(sum(member.rate for member in members))
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
