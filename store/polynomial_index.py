"""Finding rows by a polynomial, through packed hashes of it.

An index of the database's own would take each new row at a random place, which costs more than making and proving the
row, and more the larger it grows. So a *block* of rows has its hashes stored side by side, and a search reads them
all: four bytes a row. A hash only proposes a row, so a block may outlive some of its rows.
"""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np
from sqlalchemy import ColumnElement, Connection, delete, select

from commutant.core.rows import RowSet
from commutant.core.stored.lookups import polynomial_hashes
from commutant.store.database import Database
from commutant.store.models import lookups

POLYNOMIALS = ("characteristic_polynomial", "minimal_polynomial")
_BLOCK = 4096


def blocks_of(job_id: int, row_set: RowSet) -> list[dict[str, Any]]:
    """Return the rows of `lookups` for a row set."""
    if not any(row_set.characteristic_polynomial):
        return []
    columns = {name: polynomial_hashes(getattr(row_set, name)) for name in POLYNOMIALS}
    columns["positions"] = positions = np.array(row_set.position, "<i8")
    return [
        {"job_id": job_id, "low": int(positions[part].min()), "high": int(positions[part].max())}
        | {name: column[part].tobytes() for name, column in columns.items()}
        for part in (slice(at, at + _BLOCK) for at in range(0, len(row_set), _BLOCK))
    ]


def drop_blocks(connection: Connection, job_id: int, low: int, high: int) -> None:
    """Delete the blocks that hold only positions from `low` to `high`."""
    inside = lookups.c.high.between(low, high), lookups.c.low >= low
    connection.execute(delete(lookups).where(lookups.c.job_id == job_id, *inside))


def look_up(
    database: Database, of_jobs: ColumnElement[bool], name: str, texts: Collection[str], most: int
) -> dict[int, list[int]] | None:
    """Return by job the positions of all rows that may have one of some polynomials, or None for more than `most`."""
    wanted = np.unique(polynomial_hashes(texts))
    count = 0
    found: dict[int, list[int]] = defaultdict(list)
    with database.read() as connection:
        blocks = select(lookups.c.id, lookups.c.job_id, lookups.c[name]).where(of_jobs)
        for some in connection.execute(blocks, execution_options={"yield_per": 128}).partitions():
            ends = np.cumsum([len(block[2]) // 4 for block in some])
            hits = np.flatnonzero(np.isin(np.frombuffer(b"".join(block[2] for block in some), "<u4"), wanted))
            count = count + len(hits)
            if count > most:
                return None
            inside = np.searchsorted(ends, hits, side="right")
            # Counted from the end of each block.
            places = {some[at].id: (hits - ends[at])[inside == at] for at in set(inside.tolist())}
            query = select(lookups.c.id, lookups.c.job_id, lookups.c.positions).where(lookups.c.id.in_(places))
            for key, job_id, positions in connection.execute(query):
                found[job_id] += np.frombuffer(positions, "<i8")[places[key]].tolist()
    return found


def first_unlisted(database: Database, job_id: int, row_set: RowSet) -> int | None:
    """Return the position of a row that a search for its own polynomial would miss. The rows come by position."""
    reaching = lookups.c.job_id == job_id, lookups.c.high >= row_set.position[0], lookups.c.low <= row_set.position[-1]
    with database.read() as connection:
        blocks = connection.execute(select(lookups).where(*reaching)).all()
    positions = np.array(row_set.position, np.int64)
    for name in POLYNOMIALS:
        texts = getattr(row_set, name)
        hashes = polynomial_hashes(texts)
        listed = np.array([text is None for text in texts])
        for block in blocks:
            stored = np.frombuffer(block.positions, "<i8")
            at = np.searchsorted(positions, stored).clip(max=len(positions) - 1)
            listed[at[(positions[at] == stored) & (hashes[at] == np.frombuffer(block._mapping[name], "<u4"))]] = True
        if not listed.all():
            return int(positions[listed.argmin()])
    return None
