"""The rows of results, between row sets and the table that queries search."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from sqlalchemy import Column, Connection, delete, func, insert, select, type_coerce
from sqlalchemy.types import NullType

from commutant.core.checks import Check
from commutant.core.rows import COLUMNS, RowSet, StoredRow, row_of_line
from commutant.core.specification import END
from commutant.core.values import Mapper
from commutant.store.bulk_insert import bulk_insert
from commutant.store.database import Database
from commutant.store.models import findings, jobs, lookups, sqlite_count

# What `row_of_line` and `RowSet.of_lines` take.
LINE = [findings.c[name] for name in COLUMNS]
_INDEXED = ("factor_count", "cyclic")
_CHECKED_AT_ONCE = 8192
_DELETED_AT_ONCE = 20_000


def prepare_rows(database: Database, job_id: int, row_set: RowSet, *, merged: bool) -> Callable[[Connection], None]:
    """Return what stores a row set in a transaction. All that can be done before any lock is taken is done here."""
    from commutant.store.polynomial_index import blocks_of

    columns: dict[str, Any] = {name: getattr(row_set, name) for name in COLUMNS}
    columns |= _indexed(row_set, ordinary=_is_ordinary(database, job_id))
    if database.is_sqlite:
        columns["count"] = list(map(sqlite_count, row_set.count)) if max(row_set.count) > END else row_set.count
        # The driver looks for an adapter for every bool, and for every None.
        for name in ("nilpotent", "invertible", "semisimple", "cyclic"):
            columns[name] = [flag if flag is None else +flag for flag in columns[name]]
    used = {name: column for name, column in columns.items() if column.count(None) < len(column)}
    used |= {"job_id": [job_id] * len(row_set), "merged": [int(merged)] * len(row_set)}
    insert_rows = bulk_insert(database, findings, used)
    blocks = blocks_of(job_id, row_set)

    def store(connection: Connection) -> None:
        insert_rows(connection)
        if blocks:
            connection.execute(insert(lookups), blocks)

    return store


def read_row_sets(database: Database, job_id: int, rows: int, start: int = -END, stop: int = END) -> Iterator[RowSet]:
    """Yield a job's rows from one position up to another, so many at a time."""
    return map(_row_set, _pages(database, job_id, LINE, rows, start, stop))


def read_rows(database: Database, job_id: int) -> Iterator[StoredRow]:
    """Yield a job's rows by position."""
    query = select(*LINE).where(findings.c.job_id == job_id)
    return map(row_of_line, database.stream(query, findings.c.position))


def row_pages(database: Database, job_id: int, rows: int) -> list[Callable[[], RowSet]]:
    """Return a function for each set of so many of a job's rows, which reads that set alone."""

    def read(start: int) -> RowSet:
        return next(read_row_sets(database, job_id, rows, start), RowSet.of([]))

    return [partial(read, start) for start in _page_starts(database, job_id, rows)]


def check_columns(database: Database, job_id: int, mapper: Mapper = map) -> Check:
    """Check that the columns that queries search are those of the rows that the other checks prove."""
    from commutant.store.properties import wrong_properties

    starts = _page_starts(database, job_id, _CHECKED_AT_ONCE)
    for position in mapper(partial(_wrongly_indexed, database, job_id), starts):
        if position is not None:
            return Check("columns", False, f"the row at position {position} is indexed under other values")
    for position in wrong_properties(database, job_id):
        return Check("columns", False, f"a computed property of the row at position {position} is stored wrongly")
    return Check("columns", True, "every row is indexed under its own values")


def _wrongly_indexed(database: Database, job_id: int, start: int) -> int | None:
    """Return the position of a row of one page that a search would miss."""
    from commutant.store.polynomial_index import first_unlisted

    wanted = [*LINE, *(findings.c[name] for name in _INDEXED)]
    columns = next(_pages(database, job_id, wanted, _CHECKED_AT_ONCE, start, END))
    row_set = _row_set(columns[: len(LINE)])
    indexed = _indexed(row_set, ordinary=_is_ordinary(database, job_id))
    for stored, right in zip(columns[len(LINE) :], indexed.values(), strict=True):
        if list(stored) != right:
            return next(at for at, a, b in zip(row_set.position, stored, right, strict=True) if a != b)
    return first_unlisted(database, job_id, row_set)


def _page_starts(database: Database, job_id: int, rows: int) -> list[int]:
    """Return the position of a job's first row, and of each that is so many rows further."""
    query = select(findings.c.position).where(findings.c.job_id == job_id).order_by(findings.c.position).limit(1)
    starts = []
    with database.read() as connection:
        start = connection.scalar(query)
        while start is not None:
            starts.append(start)
            start = connection.scalar(query.where(findings.c.position >= start).offset(rows))
    return starts


def count_rows(database: Database, job_id: int) -> int:
    """Return how many rows a job has."""
    with database.read() as connection:
        return connection.execute(select(func.count()).where(findings.c.job_id == job_id)).scalar_one()


def delete_some_merged(connection: Connection, job_id: int) -> bool:
    """Delete a job's first merged rows, few enough for a short transaction, and say whether there were any."""
    own = findings.c.job_id == job_id
    first = select(findings.c.position, findings.c.merged).where(own).order_by(findings.c.position)
    # A job's rows are all merged, or none is.
    row = connection.execute(first.limit(1)).first()
    if row is None or not row.merged:
        return False
    last = connection.scalar(first.offset(_DELETED_AT_ONCE).limit(1))
    delete_between(connection, job_id, -END, END if last is None else last)
    return True


def delete_between(connection: Connection, job_id: int, low: int, high: int) -> None:
    """Delete a job's rows at the positions from `low` to `high`."""
    from commutant.store.polynomial_index import drop_blocks

    connection.execute(delete(findings).where(findings.c.job_id == job_id, findings.c.position.between(low, high)))
    drop_blocks(connection, job_id, low, high)


def _pages(
    database: Database, job_id: int, wanted: Sequence[Column[Any]], rows: int, start: int, stop: int
) -> Iterator[list[Sequence[Any]]]:
    """Yield rows as columns, with the driver's own values: converting them row by row would cost more than reading."""
    query = select(*(type_coerce(column, NullType()) for column in wanted)).order_by(findings.c.position)
    query = query.where(findings.c.job_id == job_id, findings.c.position < stop).limit(rows)
    while True:
        with database.read() as connection:
            lines = connection.execute(query.where(findings.c.position >= start)).cursor.fetchall()
        if lines:
            yield list(zip(*lines, strict=True))
        if len(lines) < rows:
            return
        start = lines[-1][0] + 1


def _row_set(columns: list[Sequence[Any]]) -> RowSet:
    row_set = RowSet(*columns)
    # Through text, so that a count that is no whole number is refused and not rounded.
    return replace(row_set, count=[number if type(number) is int else int(str(number)) for number in row_set.count])


def _is_ordinary(database: Database, job_id: int) -> bool:
    """Inside a subspace, a dimension of n does not make a matrix cyclic."""
    with database.read() as connection:
        return connection.scalar(select(jobs.c.subspace).where(jobs.c.id == job_id)) is None


def _indexed(row_set: RowSet, *, ordinary: bool) -> dict[str, list[Any]]:
    sizes = zip(row_set.dimension, row_set.n, row_set.similar, strict=True)
    values = (
        [degrees and degrees.count(",") + 1 for degrees in row_set.degrees],
        [dimension == n if ordinary and similar is None else None for dimension, n, similar in sizes],
    )
    return dict(zip(_INDEXED, values, strict=True))
