"""Deleting a job with its recounts and all that is stored of them, and giving the space back.

Deleting needs room itself, for the database's log. So on a nearly full disk it goes in smaller transactions, and each
makes room for the next. A deletion that is broken off all the same can be repeated.
"""

import re
import sqlite3
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from sqlalchemy import Connection, delete, func, literal, select, tuple_, update

from commutant.core.errors import CommutantError
from commutant.store import models
from commutant.store.database import Database, Now, UnavailableError
from commutant.store.jobs import ACTIVE, DELETING, LOADING, JobStatus, partly_deleted, recounts_of
from commutant.store.models import jobs, tasks

_INCREMENTAL = 2
_PAGES_AT_ONCE = 4096
_ROWS_AT_ONCE = 20_000
# SQLite reports an exceeded quota as an I/O error.
_NO_ROOM = re.compile("disk is full|disk I/O error|No space left|quota exceeded")
_TABLES = [table for table in reversed(models.metadata.sorted_tables) if "job_id" in table.c]


def delete_job(database: Database, job_id: int) -> None:
    """Hide a job and its recounts, and delete them in short transactions. If that fails, show the job as failed."""
    _in_steps(database, lambda size: _hide_with_recounts(database, job_id), 1)
    try:
        with database.read() as connection:
            recounts = recounts_of(connection, job_id)
        # The job goes last, so that a repeated deletion still finds its recounts.
        for number in (*recounts, job_id):
            _in_steps(database, partial(_delete_rows, database, number), _ROWS_AT_ONCE)
    except UnavailableError as error:
        _show_again(database, job_id)
        raise UnavailableError(f"{error}; {partly_deleted(job_id)}") from None
    except BaseException:
        _show_again(database, job_id)
        raise


def hide_jobs(connection: Connection, job_ids: Sequence[int]) -> None:
    """Take jobs from their readers, and their tasks from the workers, who can then commit nothing to them."""
    connection.execute(delete(tasks).where(tasks.c.job_id.in_(job_ids)))
    hiding = update(jobs).where(jobs.c.id.in_(job_ids))
    connection.execute(hiding.values(status=LOADING, phase=DELETING, submitted_at=Now()))


def free_space(database: Database) -> None:
    """Hand back the room of deleted rows, without holding up jobs that are running."""
    if not database.is_sqlite:
        with database.read() as connection:
            vacuum = "VACUUM (SKIP_LOCKED) findings, inputs, lookups, properties, shards, slices, steps"
            connection.execution_options(isolation_level="AUTOCOMMIT").exec_driver_sql(vacuum)
        return
    try:
        if _can_shrink(database):
            _in_steps(database, partial(_release_pages, database), _PAGES_AT_ONCE)
        else:
            _rewrite_if_idle(database)
    finally:
        _checkpoint(database, "TRUNCATE")


def _in_steps(database: Database, step: Callable[[int], bool], largest: int) -> None:
    """Repeat a transaction until it says that nothing is left, at the largest size for which the disk has room."""
    size = largest
    last_try = False
    while True:
        try:
            if not step(size):
                return
        except UnavailableError as error:
            if last_try or not _NO_ROOM.search(str(error)):
                raise
            last_try = size == 1
            size = max(size // 4, 1)
            _make_room(database, size)
            continue
        last_try = False
        if size < largest:
            _make_room(database, size)
            size = min(size * 2, largest)


def _hide_with_recounts(database: Database, job_id: int) -> bool:
    with database.write() as connection:
        hide_jobs(connection, [job_id])
        # The job's row is locked by now, so no recount of it can begin.
        hide_jobs(connection, recounts_of(connection, job_id))
    return False


def _delete_rows(database: Database, job_id: int, most: int) -> bool:
    """Delete up to so many of a hidden job's rows, its own row last, and say whether any may be left."""
    with database.write() as connection:
        if database.is_sqlite:
            # Some builds fill every freed page with zeros, which takes as much room in the log as it frees.
            connection.exec_driver_sql("PRAGMA secure_delete = FAST")
        for table in _TABLES:
            own = table.c.job_id == job_id
            key = [column for column in table.primary_key if column.name != "job_id"]
            last = connection.execute(select(*key).where(own).order_by(*key).offset(most - 1).limit(1)).first()
            if last is not None:
                bound = [literal(value, column.type) for value, column in zip(last, key, strict=True)]
                connection.execute(delete(table).where(own, tuple_(*key) <= tuple_(*bound)))
                return True
            most -= connection.execute(delete(table).where(own)).rowcount
            if most < 1:
                return True
        connection.execute(delete(jobs).where(jobs.c.id == job_id))
    return False


def _show_again(database: Database, job_id: int) -> None:
    """List a partly deleted job as failed, with no result. If even that cannot be written, `delete` still finds it."""
    failed = {"status": JobStatus.FAILED, "error": partly_deleted(job_id), "activity": None, "finished_at": Now()}
    with suppress(CommutantError), database.write() as connection:
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(**failed, completed=0, visited=0))
        connection.execute(delete(models.checks).where(models.checks.c.job_id == job_id))


def _make_room(database: Database, pages: int) -> None:
    """Let SQLite use its log again from the start, and cut some free pages off its file, as far as either works."""
    if not database.is_sqlite:
        return
    with suppress(UnavailableError):
        _checkpoint(database, "RESTART")
        _release_pages(database, pages)
        _checkpoint(database, "RESTART")


def _can_shrink(database: Database) -> bool:
    with database.read() as connection:
        return bool(connection.exec_driver_sql("PRAGMA auto_vacuum").scalar() == _INCREMENTAL)


def _release_pages(database: Database, pages: int) -> bool:
    """Cut up to so many free pages off SQLite's file, and say whether it had more."""
    with database.read() as connection:
        free: int = connection.exec_driver_sql("PRAGMA freelist_count").scalar_one()
        # The driver takes one step of this statement, which frees one page, unless it is run as a script.
        driver: Any = connection.connection.driver_connection
        try:
            driver.executescript(f"PRAGMA incremental_vacuum({pages})")
        except sqlite3.OperationalError as error:
            raise UnavailableError(f"cannot shrink the database at {database.address}: {error}") from None
    return free > pages


def _rewrite_if_idle(database: Database) -> None:
    """Write a file that cannot shrink by steps anew, as one that can."""
    with database.read() as connection:
        if not connection.scalar(select(func.count()).where(jobs.c.status.in_(ACTIVE))):
            connection.exec_driver_sql("PRAGMA auto_vacuum = INCREMENTAL")
            connection.exec_driver_sql("VACUUM")


def _checkpoint(database: Database, mode: str) -> None:
    """Write SQLite's log back, which is when the file shrinks. That is not worth waiting for behind a reader."""
    with database.read() as connection:
        run = connection.exec_driver_sql
        patience = run("PRAGMA busy_timeout").scalar_one()
        run("PRAGMA busy_timeout = 200").all()
        try:
            run(f"PRAGMA wal_checkpoint({mode})").all()
        finally:
            run(f"PRAGMA busy_timeout = {patience}").all()
