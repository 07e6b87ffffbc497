"""Who is alive: schedulers and workers announce themselves in the database, and lapse when they stop doing so."""

import os
import secrets
import socket
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import ColumnElement, Integer, cast, delete, func, insert, select, update

from commutant import __version__
from commutant.core.errors import CommutantError
from commutant.store.database import Database, Now
from commutant.store.jobs import SERIES
from commutant.store.models import processes

# A command's private service works on that command's jobs only. Its name says so.
_PRIVATE = "private-"
_FORGOTTEN_SECONDS = 3600

WITHDRAWN_NAMES = select(processes.c.name).where(processes.c.withdrawn)
ALIVE = processes.c.alive_until > Now()


class OtherReleaseError(CommutantError):
    """A worker is of no use to its cluster, which runs another release."""


class Role(StrEnum):
    WORKER = "worker"
    SCHEDULER = "scheduler"


USABLE_WORKER = (
    ALIVE
    & (processes.c.role == Role.WORKER)
    & processes.c.version.startswith(SERIES)
    & processes.c.name.not_in(WITHDRAWN_NAMES.correlate(None))
)
PUBLIC = ~processes.c.name.startswith(_PRIVATE)


@dataclass(frozen=True)
class LiveProcess:
    """A live scheduler, or a live worker with all of its pool. `rate` is in matrices a second."""

    name: str
    role: Role
    version: str
    processes: int
    rate: float
    withdrawn: bool

    def serves(self, version: str) -> bool:
        """Whether it takes any job that this release of Commutant submitted."""
        own, wanted = (tuple(map(int, text.split(".")[:2])) for text in (self.version, version))
        return own >= max(wanted, (0, 2)) and not self.withdrawn and not self.name.startswith(_PRIVATE)


def new_name(*, private: bool = False) -> str:
    """Return a name for one run of a scheduler or worker, such as 3f9a1c@host."""
    return f"{_PRIVATE if private else ''}{secrets.token_hex(3)}@{socket.gethostname()}"


def named(column: ColumnElement[str], name_or_host: str) -> ColumnElement[bool]:
    """Return the condition that a column holds this name, or any name on this host."""
    return (column == name_or_host) | column.endswith(f"@{name_or_host}", autoescape=True)


def announce(database: Database, role: Role, name: str, seconds: float, *, slots: int = 1, rate: float = 0.0) -> None:
    """Record that a scheduler, or a worker with so many processes, is alive for so many seconds more."""
    life = {"slots": slots, "rate": rate, "alive_until": Now() + seconds}
    this = update(processes).where(processes.c.name == name).values(life)
    with database.write(asynchronous_commit=True) as connection:
        if connection.execute(this).rowcount:
            return
    # Two processes of a new worker may both be here.
    with database.write(alone=True) as connection:
        if not connection.execute(this).rowcount:
            old = processes.c.alive_until < Now() - _FORGOTTEN_SECONDS
            connection.execute(delete(processes).where(old, ~processes.c.withdrawn))
            connection.execute(
                insert(processes).values(name=name, pid=os.getpid(), role=role, version=__version__, **life)
            )


def sign_off(database: Database, name: str) -> None:
    """Record that a scheduler or a worker has ended."""
    with database.write() as connection:
        connection.execute(update(processes).where(processes.c.name == name, ALIVE).values(alive_until=Now() - 1))


def require_same_release(database: Database) -> None:
    """Raise `OtherReleaseError` if the live schedulers are all of releases that write other shards than this one."""
    query = select(processes.c.version).where(ALIVE, PUBLIC, processes.c.role == Role.SCHEDULER)
    with database.read() as connection:
        versions = connection.scalars(query).all()
    if versions and not any(version.startswith(SERIES) for version in versions):
        raise OtherReleaseError(
            f"the cluster at {database.address} runs release {versions[0]}, and this is {__version__}; "
            "install the same release on every machine"
        )


def list_processes(database: Database) -> list[LiveProcess]:
    """Return the live schedulers and workers, by name."""
    identity = (processes.c.name, processes.c.role, processes.c.version)
    withdrawn = func.max(cast(processes.c.name.in_(WITHDRAWN_NAMES.correlate(None)), Integer))
    query = select(*identity, func.sum(processes.c.slots), func.sum(processes.c.rate), withdrawn).where(ALIVE)
    with database.read() as connection:
        rows = connection.execute(query.group_by(*identity).order_by(*identity)).all()
    return [
        LiveProcess(name, Role(role), version, count, rate, bool(out)) for name, role, version, count, rate, out in rows
    ]
