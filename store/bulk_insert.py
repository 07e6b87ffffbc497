"""Inserting thousands of rows at once, through the drivers themselves."""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby
from typing import Any

from sqlalchemy import Connection, Table
from sqlalchemy.exc import DBAPIError

from commutant.store.database import Database

_ROWS_AT_ONCE = 100


def bulk_insert(database: Database, table: Table, columns: Mapping[str, Sequence[Any]]) -> Callable[[Connection], None]:
    """Return what inserts rows in a transaction. They are given by column, as the driver takes them."""
    names = ", ".join(f'"{name}"' for name in columns)
    lay_out = _sqlite_insert if database.is_sqlite else _postgresql_insert
    send = lay_out(f"{table.name} ({names})", list(columns.values()))

    def run(connection: Connection) -> None:
        base: type[Exception] = connection.dialect.loaded_dbapi.Error
        try:
            send(connection.connection.driver_connection)
        except base as error:
            raise DBAPIError.instance(None, None, error, base) from error

    return run


def _sqlite_insert(target: str, columns: Sequence[Sequence[Any]]) -> Callable[[Any], None]:
    """Many rows go in each statement, which then keeps its place in the indexes. OR FAIL spares it a journal."""
    width = len(columns)
    values: list[Any] = [None] * (width * len(columns[0]))
    for at, column in enumerate(columns):
        values[at::width] = column
    parts = [values[at : at + width * _ROWS_AT_ONCE] for at in range(0, len(values), width * _ROWS_AT_ONCE)]
    row = f"({','.join('?' * width)})"

    def send(driver: sqlite3.Connection) -> None:
        for size, alike in groupby(parts, len):
            driver.executemany(f"INSERT OR FAIL INTO {target} VALUES {','.join([row] * (size // width))}", alike)

    return send


def _postgresql_insert(target: str, columns: Sequence[Sequence[Any]]) -> Callable[[Any], None]:
    def send(driver: Any) -> None:
        with driver.cursor().copy(f"COPY {target} FROM STDIN") as copy:
            for row in zip(*columns, strict=True):
                copy.write_row(row)

    return send
