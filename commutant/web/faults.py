"""Errors as a request's sender gets them: a status, and the parameter that each is about."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from fastapi.exceptions import RequestValidationError
from pydantic import ValidationError

from commutant.core.errors import InputError
from commutant.store.database import UnavailableError
from commutant.store.jobs import NoResultError, UnknownJobError
from commutant.store.names import RenamedError
from commutant.store.submission import QueueFullError
from commutant.web.process_pool import BusyError, StoppedError

_STATUSES: dict[type[Exception], int] = {
    UnknownJobError: 404,
    InputError: 422,
    RequestValidationError: 422,
    ValidationError: 422,
    NoResultError: 409,
    RenamedError: 409,
    StoppedError: 409,
    QueueFullError: 429,
    BusyError: 429,
    UnavailableError: 503,
}
_MOST_FAULTS = 20

T = TypeVar("T")


class ParameterError(InputError):
    """Its arguments are a message and the name of the parameter at fault."""

    def __str__(self) -> str:
        return str(self.args[0])


def status_of(error: Exception) -> int:
    """Return the HTTP status of an error."""
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 500)


def faults_of(error: Exception) -> list[dict[str, Any]]:
    """Return an error's `detail`. A `loc` is the part of the request, then the parameter, then a place inside it."""
    if isinstance(error, RequestValidationError | ValidationError):
        part = ("query",) if isinstance(error, ValidationError) else ()
        found = error.errors()[:_MOST_FAULTS]
        return [{"loc": (*part, *fault["loc"]), "msg": _message(fault), "type": fault["type"]} for fault in found]
    if isinstance(error, ParameterError):
        return [{"loc": ("body", error.args[1]), "msg": str(error), "type": InputError.__name__}]
    # Where the database lies is no concern of a visitor.
    message = error.args[0] if isinstance(error, UnknownJobError) else str(error)
    return [{"loc": (), "msg": message, "type": type(error).__name__}]


def _message(fault: Mapping[str, Any]) -> str:
    if tuple(fault["loc"]) in (("path", "job"), ("path", "number")):
        return "an address takes a job's number, and not its name; the list of jobs has both"
    return str(fault["msg"])


def by_parameter(error: Exception) -> dict[str, str]:
    """Return an error's messages by their parameters, with "" for none."""
    return {"".join(fault["loc"][1:2]): fault["msg"] for fault in faults_of(error)}


@contextmanager
def about(parameter: str) -> Iterator[None]:
    """Lay bad input at the door of one parameter."""
    try:
        yield
    except InputError as error:
        raise ParameterError(str(error), parameter) from None


def traced(build: Callable[[dict[str, Any]], T], values: Mapping[str, Any], **harmless: Any) -> T:
    """Return `build(values)`. If that is refused, find the value at fault by adding each to `harmless` ones."""
    try:
        return build(dict(values))
    except InputError as error:
        for name, value in values.items():
            harmless[name] = value
            try:
                build(dict(harmless))
            except InputError as other:
                if str(other) == str(error):
                    raise ParameterError(str(error), name) from None
        raise


def all_faults(
    build: Callable[[dict[str, Any]], object], values: Mapping[str, Any], error: Exception
) -> dict[str, str]:
    """Return the messages of an error, and those that `build` gives in turn without the values at fault."""
    faults = by_parameter(error)
    if faults.keys() & values.keys():
        try:
            traced(build, rest := {name: value for name, value in values.items() if name not in faults})
        except (InputError, ValidationError) as further:
            return all_faults(build, rest, further) | faults
    return faults
