"""Jobs' names. They need not be unique: a name means the latest job that has it, unless it is another job's number."""

from collections.abc import Callable, Iterator

from sqlalchemy import Connection, select, update

from commutant.core.errors import CommutantError, InputError
from commutant.store.database import Database
from commutant.store.jobs import LOADING, Job, find_job
from commutant.store.models import jobs

MAX_NAME_LENGTH = 200


class RenamedError(CommutantError):
    """A job no longer has the name that its renaming was meant to replace."""


def check_name(name: str | None) -> None:
    """Raise `InputError` unless a name can be stored."""
    if name is not None and len(name) > MAX_NAME_LENGTH:
        raise InputError(f"the name has {len(name):,} characters; it may have {MAX_NAME_LENGTH}")
    if name is not None and any(c == "\0" or "\ud800" <= c <= "\udfff" for c in name):
        raise InputError(f"the name {name!a} is not valid text")


def give_name(connection: Connection, job_id: int, name: str) -> list[str]:
    """Name a job, or with an empty name take its name away, and return what its owner may not expect of that."""
    before = connection.scalar(select(jobs.c.name).where(jobs.c.id == job_id))
    if before == (name or None):
        return []
    connection.execute(update(jobs).where(jobs.c.id == job_id).values(name=name or None))
    now = f"is now named {name!r}" if name else "now has no name"
    remarks = [f"job {job_id} was named {before!r}, and {now}"] if before else []
    return [*remarks, *_clashes(connection, job_id, name)]


def rename_job(database: Database, job_id: int, name: str, previous: str | None = None) -> list[str]:
    """Do `give_name` by itself. With `previous`, do it only if that is still the job's name, or "" and it has none."""
    check_name(name)
    with database.write() as connection:
        present = connection.scalar(select(jobs.c.name).where(jobs.c.id == job_id).with_for_update(key_share=True))
        if previous is not None and (present or "") not in (previous, name):
            change = f"been named {present!r}" if present else "lost its name"
            raise RenamedError(f"job {job_id} has {change} meanwhile, so it was not renamed")
        return give_name(connection, job_id, name)


def resolve(database: Database, reference: int | str, notify: Callable[[str], None], *, to_delete: bool = False) -> Job:
    """Return the job that a user's number or name means, and say so if it could have meant another."""
    job = find_job(database, reference, to_delete=to_delete)
    if isinstance(reference, str):
        with database.read() as connection:
            others = _named(connection, reference.encode(errors="replace").decode(), but=job.id)
        if others:
            notify(f"{reference!r} means job {job.id}; job {others[-1]} has that name, and goes by its number")
    return job


def _clashes(connection: Connection, job_id: int, name: str) -> Iterator[str]:
    if name.isascii() and name.isdigit() and len(name) < 10 and int(name) != job_id:
        yield f"the name {name!r} is a number, so it means job {int(name)} whenever there is one, and not job {job_id}"
    elif name and (others := _named(connection, name, but=job_id)):
        yield f"job {others[-1]} is named {name!r} too; the name means the later one, job {max(job_id, *others)}"


def _named(connection: Connection, name: str, *, but: int) -> list[int]:
    query = select(jobs.c.id).where(jobs.c.name == name, jobs.c.id != but, jobs.c.status != LOADING)
    return list(connection.scalars(query.order_by(jobs.c.id)))
