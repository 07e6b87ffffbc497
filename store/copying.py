"""Copying all jobs from one database to another, of either kind.

The source is read as it was at one moment, so it may be in use. The target is filled and read back in one transaction,
so it ends up with a checked copy or with no job at all.
"""

import hashlib
import marshal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, LargeBinary, Select, Table, case, delete, func, literal, null, select, text

from commutant import migrations
from commutant.core.errors import CheckError, InputError
from commutant.store.bulk_insert import bulk_insert
from commutant.store.database import Database
from commutant.store.jobs import LOADING, RECOUNT, JobStatus
from commutant.store.models import WholeNumber, jobs, metadata, processes, sqlite_count, tasks

# Hears what is being done, and to how many of how many rows.
CopyProgress = Callable[[str, int, int], None]
_Page = Sequence[Sequence[Any]]

_PAGE_BYTES = 2**22
_PAGE_ROWS = 2000
# The size of a binary value says little of the next one's.
_BINARY_PAGE_ROWS = 32
# Nobody works on the copy yet, so these columns differ from the source's.
_UNATTENDED: dict[Table, dict[str, Any]] = {
    jobs: {
        "status": case((jobs.c.status == JobStatus.RUNNING, JobStatus.QUEUED.value), else_=jobs.c.status),
        "activity": null(),
    },
    tasks: dict.fromkeys(("token", "worker", "pid", "lease_until"), null()),
    processes: {"alive_until": literal(0.0)},
}
_NO_TIME_LIMITS = "SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0"


@dataclass
class _Checksum:
    """The number of a table's rows and the sum of their hashes. The two databases need not sort text alike."""

    rows: int = 0
    total: int = 0

    def add(self, page: _Page) -> int:
        """Count some rows, and return their size in bytes."""
        # Version 2 of the format writes equal values as equal bytes.
        packed = [marshal.dumps(tuple(row), 2) for row in page]
        self.rows += len(packed)
        self.total += sum(int.from_bytes(hashlib.sha256(row).digest()) for row in packed)
        return sum(map(len, packed))


def copy_jobs(source_url: str, target_url: str, progress: CopyProgress) -> int:
    """Copy every job into a database that holds none, check the copy, and return the number of jobs."""
    with Database(source_url) as source, _snapshot(source) as reading, Database(target_url) as target:
        if target.url == source.url:
            raise InputError(f"{target.address} is the database that is being copied; name another")
        # A target that is refused is not upgraded either.
        if target.revision() is not None:
            with target.read() as connection:
                _require_empty(target, connection)
        Database.open(target_url).close()
        with target.write(alone=True) as writing:
            if not target.is_sqlite:
                writing.exec_driver_sql(_NO_TIME_LIMITS)
            _require_empty(target, writing)
            writing.execute(delete(processes))
            written = _copy_tables(reading, target, writing, progress)
            _check_tables(target, writing, written, progress)
            for table in metadata.sorted_tables:
                if table.autoincrement_column is not None and "id" in table.c:
                    _set_last_id(writing, table, _last_id(reading, table))
            listed = select(func.count()).where(jobs.c.status != LOADING, jobs.c.kind != RECOUNT)
            return writing.execute(listed).scalar_one()


@contextmanager
def _snapshot(source: Database) -> Iterator[Connection]:
    """Give a transaction that is rolled back. An old schema is upgraded in it, and so stays as it was."""
    is_current = source.revision() == migrations.REVISIONS[-1]
    with source.read() as connection:
        if source.is_sqlite:
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN" if is_current else "BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql(f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {_NO_TIME_LIMITS}")
        if not is_current:
            migrations.upgrade(connection)
        yield connection
        connection.rollback()


def _require_empty(target: Database, connection: Connection) -> None:
    if count := connection.scalar(select(func.count()).select_from(jobs)):
        raise InputError(f"{target.address} already holds {count:,} job(s); copy into a new or empty database")


def _copy_tables(
    reading: Connection, target: Database, writing: Connection, progress: CopyProgress
) -> dict[Table, _Checksum]:
    checksums = {table: _Checksum() for table in metadata.sorted_tables}
    total = sum(reading.execute(select(func.count()).select_from(table)).scalar_one() for table in checksums)
    done = 0
    for table, checksum in checksums.items():
        changed = _UNATTENDED.get(table, {})
        query = select(*(changed[c.key].label(c.name) if c.key in changed else c for c in table.c))
        for page in _pages(reading, table, query.order_by(*table.primary_key), checksum):
            columns = dict(zip((column.name for column in table.c), zip(*page, strict=True), strict=True))
            for column in table.c:
                if target.is_sqlite and isinstance(column.type, WholeNumber):
                    columns[column.name] = tuple(count and sqlite_count(count) for count in columns[column.name])
            bulk_insert(target, table, columns)(writing)
            done += len(page)
            progress("copied", done, total)
    return checksums


def _check_tables(
    target: Database, connection: Connection, written: dict[Table, _Checksum], progress: CopyProgress
) -> None:
    total = sum(checksum.rows for checksum in written.values())
    done = 0
    for table, expected in written.items():
        found = _Checksum()
        for page in _pages(connection, table, select(table), found):
            done += len(page)
            progress("checked", done, total)
        if found != expected:
            raise CheckError(f"the table {table.name} in {target.address} differs from its source; nothing was kept")


def _pages(
    connection: Connection, table: Table, query: Select[*tuple[Any, ...]], checksum: _Checksum
) -> Iterator[_Page]:
    """Yield a query's rows, a few megabytes at a time, and add them to a checksum."""
    is_binary = any(isinstance(column.type, LargeBinary) for column in table.c)
    most = _BINARY_PAGE_ROWS if is_binary else _PAGE_ROWS
    rows = 1
    with connection.execute(query.execution_options(stream_results=True, max_row_buffer=1)) as result:
        while page := result.fetchmany(rows):
            size = checksum.add(page)
            yield page
            rows = max(min(rows * _PAGE_BYTES // size, 4 * rows, most), 1)


def _last_id(connection: Connection, table: Table) -> int:
    """Return the highest key that a table has given out. The number of a deleted job is never given again."""
    if connection.dialect.name == "sqlite":
        counter = "SELECT seq FROM sqlite_sequence WHERE name = :table"
    else:
        counter = "SELECT pg_sequence_last_value(CAST(pg_get_serial_sequence(:table, 'id') AS regclass))"
    given = connection.scalar(text(counter), {"table": table.name})
    return int(max(given or 0, connection.scalar(select(func.max(table.c.id))) or 0))


def _set_last_id(connection: Connection, table: Table, last: int) -> None:
    if not last:
        return
    values = {"table": table.name, "last": last}
    if connection.dialect.name != "sqlite":
        connection.execute(text("SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)"), values)
    elif table.dialect_options["sqlite"]["autoincrement"]:
        connection.execute(text("DELETE FROM sqlite_sequence WHERE name = :table"), values)
        connection.execute(text("INSERT INTO sqlite_sequence VALUES (:table, :last)"), values)
