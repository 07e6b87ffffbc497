"""The queue on which the scheduler and the workers meet.

A message is a ticket: "take the next task from the database". It names no task, so the broker may lose, repeat or
reorder messages, and the scheduler has only to keep as many tickets queued as there are tasks waiting.
"""

import logging
import os
import socket
from functools import cache
from typing import Any
from urllib.parse import quote, urlencode

from celery import Celery

from commutant.core.errors import CommutantError, InputError
from commutant.settings import Url, address, cause

log = logging.getLogger(__name__)

QUEUE = "commutant"
TICKET = "commutant.work"
# A worker that waits for a ticket sends nothing, and would not notice for two hours that the broker's host is gone.
# macOS calls the first of these by the second name.
_KEEPALIVE = {"TCP_KEEPIDLE": 5, "TCP_KEEPALIVE": 5, "TCP_KEEPINTVL": 2, "TCP_KEEPCNT": 5, "TCP_USER_TIMEOUT": 15_000}
_CERTIFICATE_RULES = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")


class BrokerUnreachableError(CommutantError):
    """The broker does not answer. It may do so later."""


def celery_app(url: str | None) -> Any:
    """Return a Celery application on the broker at `url`."""
    if url is not None:
        # These belong to some other application, and Celery would let them override ours.
        for variable in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND", "CONFIG_MODULE"):
            os.environ.pop(f"CELERY_{variable}", None)
    app = Celery("commutant", broker=url and _as_kombu_reads(url), fixups=[])
    app.conf.update(
        accept_content=["json"],
        task_default_queue=QUEUE,
        task_ignore_result=True,
        task_publish_retry=False,
        broker_transport_options={
            # A frozen broker must become an error, or it would block its clients for ever.
            "socket_timeout": 4,
            "socket_connect_timeout": 4,
            "socket_keepalive": True,
            "socket_keepalive_options": {
                getattr(socket, name): value for name, value in _KEEPALIVE.items() if hasattr(socket, name)
            },
            "max_retries": 0,
            # Leases in the database do what the broker's own redelivery would.
            "ack_emulation": False,
            "priority_steps": [0],
        },
    )
    return app


def unreachable(url: str, error: BaseException) -> BrokerUnreachableError:
    """Return the error to show for a broker that does not answer."""
    reason = cause(error, url)
    if "username-password" in reason:
        reason += " Check COMMUTANT_BROKER_URL, or copy the cluster's present file."
    return BrokerUnreachableError(f"cannot reach the broker at {address(url)}: {reason}")


def check_broker(url: str) -> None:
    """Raise `CommutantError` within seconds unless the broker answers."""
    app = celery_app(url)
    _warn_if_unverified(url)
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception as error:
        raise unreachable(url, error) from None


def _as_kombu_reads(url: str) -> str:
    """Kombu splits a URL at any `;`, and takes the account and the database from one place each."""
    parts = Url.parse(url)
    options = dict(parts.options)
    on_socket = parts.scheme == "redis+socket"
    user = options.pop("username", parts.user)
    password = options.pop("password", parts.password)
    number = options.pop("db", options.pop("virtual_host", "" if on_socket else parts.path[1:])) or "0"
    if not number.isdecimal() or "," in parts.hosts:
        raise InputError("COMMUTANT_BROKER_URL must name one server, and its database by number: redis://host:6379/0")
    if options.get("ssl_cert_reqs", "required") not in _CERTIFICATE_RULES:
        raise InputError("ssl_cert_reqs in COMMUTANT_BROKER_URL must be required, optional or none")
    for name in ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile"):
        if options.get(name) and not os.path.exists(options[name]):
            raise InputError(f"{name} in COMMUTANT_BROKER_URL names a file that does not exist")
    account = f"{quote(user, safe='')}:{quote(password, safe='')}@" if user or password else ""
    path, options = (quote(parts.path), options | {"virtual_host": number}) if on_socket else (f"/{number}", options)
    return f"{parts.scheme}://{account}{parts.hosts}{path}?{urlencode(options)}".removesuffix("?")


@cache
def _warn_if_unverified(url: str) -> None:
    # With any option of TLS, the client checks the certificate unless it is told not to.
    parts = Url.parse(url)
    if parts.scheme == "rediss" and not any(name.startswith("ssl_") for name, _ in parts.options):
        log.warning(
            "warning: the certificate of the broker at %s is not checked; add ?ssl_cert_reqs=required to "
            "COMMUTANT_BROKER_URL, or ?ssl_cert_reqs=none to go without",
            address(url),
        )
