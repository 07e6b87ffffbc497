"""Selective queries over a million rows, through the query layer, on both databases.

The rows are those of a real batch of 20,000 random 6×6 matrices over GF(5), with two rare ones added, copied 50 times.
"""

import tempfile
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import stored
from peers import best_seconds, report
from services import Postgres

from commutant.service.queries import find_rows, sum_rows
from commutant.service.searched_jobs import Query
from commutant.store.database import Database
from commutant.store.rows import prepare_rows, read_row_sets

COUNT, COPIES = 20_000, 50
MATRICES = np.random.default_rng(0).integers(5, size=(COUNT, 6, 6))
MATRICES[-2:] = np.eye(6, k=1), np.eye(6, k=2)
QUERIES = {
    "a characteristic polynomial": {"characteristic_polynomial": "x^6+x+2"},
    "a minimal polynomial": {"minimal_polynomial": "x^3"},
    "the class of a matrix": {"matrix": MATRICES[0]},
    "nilpotent": {"nilpotent": True},
    "dimension 10 or more": {"min_dimension": 10},
    "rank 4, cyclic": {"rank": 4, "cyclic": True},
    "three invariant factors, by dimension": {"factors": 3, "sort": "-dimension"},
    "first 100 that are not semisimple": {"semisimple": False, "limit": 100},
    "first 100 of dimension 6": {"dimension": 6, "limit": 100},
}


def fill(database):
    stored.batch(database, MATRICES, 5, pieces=10)
    (row_set,) = read_row_sets(database, 1, COUNT + 1)
    with database.write() as connection:
        for copy in range(1, COPIES):
            moved = replace(row_set, position=[position + copy * COUNT for position in row_set.position])
            prepare_rows(database, 1, moved, merged=False)(connection)
        if not database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")  # as autovacuum does within a minute


def row(name, ask, databases):
    return name, len(ask(databases[0])), *(f"{best_seconds(lambda d=d: ask(d)) * 1000:.0f} ms" for d in databases)


if __name__ == "__main__":
    with ExitStack() as stack:
        stack.callback((server := Postgres()).close)
        urls = f"sqlite:///{stack.enter_context(tempfile.TemporaryDirectory())}/query.db", server.new_database()
        databases = [stack.enter_context(Database.open(url)) for url in urls]
        for database in databases:
            fill(database)
        asks = {
            name: lambda d, c=conditions: list(find_rows(d, Query.of(**c), print))
            for name, conditions in QUERIES.items()
        }
        asks["nilpotent, summed by rank"] = lambda d: sum_rows(d, Query.of(nilpotent=True), "rank", print)
        rows = (row(name, ask, databases) for name, ask in asks.items())
        report(f"Queries over {COUNT * COPIES:,} rows", ("Query", "Rows", "SQLite", "PostgreSQL"), rows)
