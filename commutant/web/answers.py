"""What all routes of the HTTP API answer with."""

from typing import Any

from fastapi.responses import Response

from commutant.writers.json_text import json_pieces

ERRORS: dict[int | str, dict[str, Any]] = {
    400: {"description": "The body is not JSON."},
    401: {"description": "The token is missing or wrong."},
    403: {"description": "The request comes from another site."},
    404: {"description": "There is no such job."},
    409: {"description": "The job is unfinished, has failed, or has changed meanwhile."},
    413: {"description": "The request is too large."},
    429: {"description": "Too many jobs are queued or running, or too many requests are waiting."},
    503: {"description": "The database is away."},
}


def json_response(document: Any, status: int = 200) -> Response:
    """Return a document, with integers of any length."""
    return Response("".join(json_pieces(document)), status, media_type="application/json")
