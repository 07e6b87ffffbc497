"""Reading a sorted or summed query at the database's pace, so that no transaction waits for a slow reader."""

import pickle
import tempfile
from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import Select

from commutant.store.consistency import unchanged
from commutant.store.database import Database
from commutant.store.jobs import Job

_ROWS_AT_ONCE = 500
_BYTES_IN_MEMORY = 2**22


def spooled_rows(database: Database, query: Select[*tuple[Any, ...]], jobs: Sequence[Job]) -> Iterator[tuple[Any, ...]]:
    """Yield the rows of a query about some jobs, once all of them are read. Many rows wait in a temporary file."""
    with tempfile.SpooledTemporaryFile(_BYTES_IN_MEMORY) as spool:
        pages = 0
        with unchanged(database, *jobs), database.read() as connection:
            for page in connection.execute(query, execution_options={"yield_per": _ROWS_AT_ONCE}).partitions():
                pickle.dump(list(map(tuple, page)), spool)
                pages += 1
        spool.seek(0)
        for _ in range(pages):
            yield from pickle.load(spool)
