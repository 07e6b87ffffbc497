"""Who may ask what: the token, other sites' use of a browser, and the size of a request."""

import base64
import binascii
import secrets
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from commutant.web.listening import is_loopback

MAX_BODY_BYTES = 2**22
_TOO_LARGE = f"a request may have {MAX_BODY_BYTES >> 20} MiB; use `commutant census --from FILE` or `commutant batch`"
# This route streams its body to a file, and has a limit of its own.
_STREAMED = "/api/import"

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class AccessControl:
    """Refuses a request before any route sees it. The health check is open to all."""

    def __init__(self, app: ASGIApp, token: str | None) -> None:
        self._app = app
        self._token = token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = None if scope["path"] == "/health" else self._refusal(scope["method"], Headers(scope=scope))
        if refusal is None and scope["path"] == _STREAMED:
            await self._app(scope, receive, send_guarded)
            return
        body = bytearray()
        more = refusal is None
        while more:
            message = await receive()
            body += message.get("body", b"")
            more = message.get("more_body", False)
            if len(body) > MAX_BODY_BYTES:
                refusal = (413, _TOO_LARGE)
                more = False
        if refusal is not None:
            status, detail = refusal
            challenge = {"WWW-Authenticate": 'Basic realm="Commutant", charset="UTF-8"'} if status == 401 else None
            await JSONResponse({"detail": detail}, status, challenge)(scope, receive, send_guarded)
            return
        unread: list[Message] = [{"type": "http.request", "body": bytes(body)}]

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        await self._app(scope, replay, send_guarded)

    def _refusal(self, method: str, headers: Headers) -> tuple[int, str] | None:
        host = headers.get("host", "")
        if self._token is not None:
            if not secrets.compare_digest(_credential(headers.get("authorization", "")), self._token.encode()):
                return 401, "give COMMUTANT_TOKEN as a bearer token, or as the password of any user name"
        # A name that another site has rebound to this machine is still that site's name.
        elif not is_loopback(_split(f"//{host}")[1]):
            return 403, "without COMMUTANT_TOKEN, this server answers only to localhost and loopback addresses"
        if method not in ("GET", "HEAD"):
            is_foreign = "origin" in headers and _split(headers["origin"])[0] != host
            if is_foreign or headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
                return 403, "another site may not change jobs"
        return None


def _split(url: str) -> tuple[str, str]:
    """Return a URL's host with its port, and without."""
    try:
        parts = urlsplit(url)
    except ValueError:
        return "", ""
    return parts.netloc, parts.hostname or ""


def _credential(authorization: str) -> bytes:
    scheme, _, value = authorization.partition(" ")
    if scheme.lower() == "bearer":
        return value.strip().encode("latin-1")
    try:
        return base64.b64decode(value.encode("latin-1")).partition(b":")[2] if scheme.lower() == "basic" else b""
    except binascii.Error:
        return b""
