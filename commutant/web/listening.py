"""Where the web server may listen."""

import ipaddress
import os
import socket

from commutant.core.errors import CommutantError, InputError


def token() -> str | None:
    """Return the secret that guards the server, if one is set."""
    return os.environ.get("COMMUTANT_TOKEN", "").strip() or None


def is_loopback(host: str) -> bool:
    """Say whether a name or an address stands for this machine alone, without asking any name server."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def listen(host: str, port: int) -> socket.socket:
    """Return a listening socket. Beyond loopback that needs a token."""
    if not is_loopback(host) and token() is None:
        raise InputError(f"{host!r} is not a loopback address; set COMMUTANT_TOKEN to serve other machines")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "there is no such address"
        raise CommutantError(f"cannot listen on {host} port {port}: {cause}; choose with --host and --port") from None
    # asyncio leaves this out on a socket that it did not make, which delays every answer by 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
