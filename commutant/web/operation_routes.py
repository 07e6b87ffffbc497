"""The part of the HTTP API that starts and follows operations: importing a bundle, and verifying a job."""

import asyncio
import tempfile
from contextlib import ExitStack
from typing import IO, Annotated, Any

from anyio import to_thread
from fastapi import APIRouter, HTTPException, Path, Query, Request
from fastapi.responses import Response
from starlette.requests import ClientDisconnect

from commutant.core.errors import CheckError, InputError
from commutant.core.matrix.progress import report
from commutant.exports import bundles
from commutant.service.job_reports import status_document, strength_of
from commutant.temporary import TemporaryFolderError
from commutant.web.answers import ERRORS, json_response
from commutant.web.faults import ParameterError
from commutant.web.operations import InjectedOperations, Operation, Operations
from commutant.web.pool_process import RequestSession
from commutant.web.request_models import JobNumber, Opened

MAX_BUNDLE_BYTES = 2**32
TOO_LARGE = f"a bundle may have {MAX_BUNDLE_BYTES >> 30} GiB here; use `commutant import FILE`"

_BUNDLE = {"requestBody": {"required": True, "content": {"application/json": {"schema": {"type": "object"}}}}}
_OperationId = Annotated[str, Path(description="What the request that started it returned as operation.")]

router = APIRouter(prefix="/api", responses=ERRORS)


@router.post("/import", openapi_extra=_BUNDLE, responses={202: {"description": "The import is under way."}})
async def import_bundle(
    request: Request,
    operations: InjectedOperations,
    wait: Annotated[bool, Query(description="If false, return an operation as soon as the bundle has arrived.")] = True,
) -> Response:
    """Verify the bundle that is the body, and return the status of the job that it became."""
    operations.require_room()
    with ExitStack() as stack:
        try:
            upload = stack.enter_context(tempfile.NamedTemporaryFile(prefix="commutant-upload-"))
            await _receive(request, upload)
        except OSError as error:
            raise TemporaryFolderError.of(error) from None
        operation = operations.start("import", "Importing a bundle", _import, path=upload.name)
        removal = stack.pop_all()
    operation.outcome.add_done_callback(lambda outcome: removal.close())
    if not wait:
        return json_response(operation.document(), 202)
    return json_response(await asyncio.shield(asyncio.wrap_future(operation.outcome)))


@router.post("/jobs/{job}/verify", status_code=202)
def verify(
    job: JobNumber,
    session: Opened,
    operations: InjectedOperations,
    plan: Annotated[
        bool, Query(description="Also make the plan of a census by orbits again, and check its certificate.")
    ] = False,
) -> Response:
    """Start an operation that checks a job again from what is stored. A check that fails fails the job."""
    session.job(job).require_result()
    title = f"Verifying job {job} and its plan" if plan else f"Verifying job {job}"
    return json_response(operations.start("verify", title, _verify, shared=True, job=job, plan=plan).document(), 202)


@router.get("/operations/{operation}")
def operation_status(operation: _OperationId, operations: InjectedOperations) -> Response:
    """Return the stage of an import or a verification. Once it has ended, it has a result or the detail of an error."""
    return json_response(_find(operations, operation).document())


@router.post("/operations/{operation}/cancel")
def cancel_operation(operation: _OperationId, operations: InjectedOperations) -> Response:
    """Stop an import or a verification."""
    found = _find(operations, operation)
    operations.cancel(found)
    return json_response(found.document())


def _find(operations: Operations, wanted: str) -> Operation:
    for operation in operations.recent():
        if operation.id == wanted:
            return operation
    raise HTTPException(404, "this operation is unknown: it ended long ago, or the server has been restarted")


async def _receive(request: Request, upload: IO[bytes]) -> None:
    if int(request.headers.get("content-length", 0)) > MAX_BUNDLE_BYTES:
        raise HTTPException(413, TOO_LARGE)
    try:
        async for piece in request.stream():
            if upload.tell() + len(piece) > MAX_BUNDLE_BYTES:
                raise HTTPException(413, TOO_LARGE)
            await to_thread.run_sync(upload.write, piece)
    except ClientDisconnect:
        raise InputError("the upload was broken off") from None
    upload.flush()


def _import(path: str, session: RequestSession) -> dict[str, Any]:
    try:
        number = bundles.import_bundle(session.database, path, session.notify)
    except CheckError as error:
        raise ParameterError(f"nothing was imported, as {error}", "bundle") from None
    except InputError as error:
        raise ParameterError(str(error).removeprefix(f"{path}: "), "bundle") from None
    return status_document(session.job(number)) | {"notices": session.notices}


def _verify(job: int, plan: bool, session: RequestSession) -> dict[str, Any]:
    report("checking what is stored")
    checks = session.verify(job, plan=plan)
    checked = session.job(job)
    verdict = {"verified": checked.verified, "checks": checks, "strength": strength_of(checked, checks)}
    return status_document(checked) | verdict
