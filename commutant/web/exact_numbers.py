"""Numbers in requests. They are exact or refused: `true` is none, and neither is a float that may have been rounded."""

import json
import re
from collections.abc import Callable, Coroutine
from decimal import Decimal
from typing import Annotated, Any

from fastapi import HTTPException, Request, Response
from fastapi.routing import APIRoute
from pydantic import PlainValidator, ValidationError, WrapValidator
from pydantic_core import PydanticCustomError

from commutant.readers.limits import MAX_DIGITS

# Python takes quadratic time to read an integer.
_TOO_LONG = re.compile(rf"(?<![0-9])[0-9]{{{MAX_DIGITS + 1}}}")


class _ExactRequest(Request):
    async def json(self) -> Any:
        body = await self.body()
        text = body.decode(json.detect_encoding(body), "surrogatepass")
        if _TOO_LONG.search(text):
            raise HTTPException(413, f"a number may have {MAX_DIGITS:,} digits")
        return json.loads(text, parse_float=Decimal)


class ExactRoute(APIRoute):
    """A route whose JSON keeps the digits of its floats."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def exactly(request: Request) -> Response:
            return await handle(_ExactRequest(request.scope, request.receive))

        return exactly


def _refusal(value: Any, why: str) -> PydanticCustomError:
    if isinstance(value, list | dict):
        shown = "a list" if isinstance(value, list) else "an object"
    else:
        shown = repr(value[:40]) if isinstance(value, str) else str(value).lower().replace("none", "null")[:40]
    return PydanticCustomError("number", "{shown} {why}", {"shown": shown, "why": why})


def _entry(value: Any) -> int | str:
    if type(value) is int or type(value) is str:
        return value
    if not isinstance(value, Decimal):
        raise _refusal(value, "is not a number")
    if value.copy_abs() >= 2**53:
        raise _refusal(value, "is too large for a float, and may have been rounded; write it as an integer")
    if value != value.to_integral_value():
        raise _refusal(value, 'is not a whole number; where fractions are allowed, write them as text, such as "1/3"')
    return int(value)


def _whole(value: Any, read: Callable[[Any], int]) -> int:
    entry = _entry(value)
    try:
        return read(entry)
    except ValidationError:
        raise _refusal(value, "is not a whole number") from None


# An integer, or text for the readers.
Entry = Annotated[int | str, PlainValidator(_entry, json_schema_input_type=int | str)]
# An integer, which may come as its digits.
Whole = Annotated[int, WrapValidator(_whole)]
