"""Opening the database of a shared cluster, and retiring the SQLite database whose jobs it takes over."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product

from commutant import __version__, migrations
from commutant.core.errors import CommutantError
from commutant.settings import Settings
from commutant.store.database import Database, UnavailableError

_RETIRED = (
    "its jobs have moved to the shared cluster of the folder in which `up --share` ran, so it is read-only and out of "
    "date; open that folder again, as COMMUTANT_HOME or Client(home=...), to use the cluster"
)


def open_database(settings: Settings) -> Database:
    """Open the database of some settings. That of a shared cluster is used as it is, and never upgraded from here."""
    if settings.cluster is None:
        return Database.open(settings.database_url)
    database = Database(settings.database_url)
    try:
        if database.revision() != migrations.REVISIONS[-1]:
            raise CommutantError(
                f"the cluster at {database.address} runs an earlier release than {__version__}; "
                "install the same release on every machine, and start `commutant up --share` again"
            )
    except UnavailableError as error:
        raise UnavailableError(f"{_diagnosis(str(error), settings)}; {error}") from None
    finally:
        database.close()
    return database


def retirement_notice(database: Database) -> str | None:
    """Return what to say of a SQLite database, or a copy of one, whose jobs a shared cluster has taken over."""
    if not database.is_sqlite:
        return None
    with database.read() as connection:
        trigger = connection.exec_driver_sql("SELECT 1 FROM sqlite_master WHERE name = 'retired_jobs_insert'").first()
    return f"{database.address}: {_RETIRED}" if trigger else None


@contextmanager
def retiring(database: Database) -> Iterator[None]:
    """Keep writers out of a SQLite database, and for good if the body succeeds.

    Triggers refuse them, so this also holds for a process that has the file open, and for an earlier release.
    """
    with database.write() as connection:
        for table, change in product(("jobs", "tasks", "processes"), ("insert", "update", "delete")):
            connection.exec_driver_sql(
                f"CREATE TRIGGER IF NOT EXISTS retired_{table}_{change} BEFORE {change} ON {table} "
                f"BEGIN SELECT RAISE(ABORT, '{_RETIRED}'); END"
            )
        yield


def _diagnosis(error: str, settings: Settings) -> str:
    if "certificate" in error or "password authentication" in error:
        return f"the server does not match {settings.cluster}: copy the cluster's present file"
    if "too many clients" in error or "connection slots" in error:
        return "the cluster has no connection to spare: run fewer workers, with more processes each"
    return (
        f"the shared cluster of {settings.cluster} is stopped or out of reach: "
        "`commutant up --share HOST` on its machine starts it"
    )
