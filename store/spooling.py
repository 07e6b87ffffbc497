"""Reading a sorted or summed query at the database's pace, so that no transaction waits for a slow reader."""

import io
import pickle
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import IO, Any

from sqlalchemy import Select

from commutant.store.consistency import unchanged
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.temporary import temporary_file

_ROWS_AT_ONCE = 500
_BYTES_IN_MEMORY = 2**22


def spooled_rows(database: Database, query: Select[*tuple[Any, ...]], jobs: Sequence[Job]) -> Iterator[tuple[Any, ...]]:
    """Yield the rows of a query about some jobs, once all of them are read. Many rows wait in a temporary file."""
    with ExitStack() as files:
        in_memory = io.BytesIO()
        spool: IO[bytes] = in_memory
        pages = 0
        with unchanged(database, *jobs), database.read() as connection:
            for page in connection.execute(query, execution_options={"yield_per": _ROWS_AT_ONCE}).partitions():
                pickle.dump(list(map(tuple, page)), spool)
                pages += 1
                if spool is in_memory and spool.tell() > _BYTES_IN_MEMORY:
                    spool = files.enter_context(temporary_file())
                    spool.write(in_memory.getbuffer())
        spool.seek(0)
        for _ in range(pages):
            yield from pickle.load(spool)
