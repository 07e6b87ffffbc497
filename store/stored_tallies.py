"""The shards' tallies, folded so that they take room for each class and not for each class in each shard.

A shard's tally is a *stored tally* of slices. When some stored tallies have together outgrown the largest of them, a
task folds them into one. Only stored tallies of one *merge group* are folded together, and a merge group is withdrawn
whole. A merge group is one worker's, unless large tallies come from so many workers that they must share.

The caller of each function that changes stored tallies has locked the job's row, or holds the lease of the fold.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select, update

from commutant.core.specification import TallySlice
from commutant.store.database import Database, inserted_id
from commutant.store.models import slices, tallies

# Slices that steps leave for a later phase stand under this stored tally.
OF_STEPS = 0
_LARGE_BYTES = 2**18
_MOST_MERGE_GROUPS = 8
# Stored tallies are left alone until they have this many bytes, or are this many.
FOLD_BYTES = 2**20
FOLD_COUNT = 64

_MADE = tallies.c.bytes.is_not(None)


def add_slices(connection: Connection, job_id: int, tally_id: int, parts: Sequence[TallySlice]) -> None:
    """Store some of a stored tally's slices."""
    if parts:
        connection.execute(insert(slices).values(job_id=job_id, tally_id=tally_id), list(map(vars, parts)))


def add_tally(connection: Connection, job_id: int, worker: str, parts: Sequence[TallySlice]) -> str:
    """Store a shard's tally, and return its merge group."""
    merge_group = worker
    size = sum(len(part.data) for part in parts)
    if size >= _LARGE_BYTES:
        large = (
            select(tallies.c.merge_group).where(tallies.c.job_id == job_id, tallies.c.bytes >= _LARGE_BYTES).distinct()
        )
        merge_groups = sorted(connection.scalars(large))
        if len(merge_groups) >= _MOST_MERGE_GROUPS and worker not in merge_groups:
            merge_group = merge_groups[zlib.crc32(worker.encode()) % len(merge_groups)]
    add_slices(
        connection, job_id, _new(connection, job_id, merge_group, sum(part.entries for part in parts), size), parts
    )
    return merge_group


def open_fold(connection: Connection, job_id: int, merge_group: str) -> int | None:
    """If a merge group is due to be folded, set its free tallies aside, and return the one that they will become."""
    free = (tallies.c.job_id == job_id) & (tallies.c.merge_group == merge_group) & _MADE & tallies.c.target.is_(None)
    sizes = connection.execute(select(tallies.c.id, tallies.c.entries, tallies.c.bytes).where(free)).all()
    if len(sizes) < FOLD_COUNT and sum(row.bytes for row in sizes) <= max(
        FOLD_BYTES, *(2 * row.bytes for row in sizes)
    ):
        return None
    target = _new(connection, job_id, merge_group, sum(row.entries for row in sizes), None)
    connection.execute(update(tallies).where(tallies.c.id.in_([row.id for row in sizes])).values(target=target))
    return target


def clear_tally(connection: Connection, job_id: int, tally_id: int) -> None:
    """Delete a stored tally's slices, such as those that an earlier attempt at a fold has left."""
    connection.execute(delete(slices).where(slices.c.job_id == job_id, slices.c.tally_id == tally_id))


def close_fold(connection: Connection, job_id: int, target: int, entries: int, size: int) -> None:
    """Put a stored tally, whose slices are stored, in the place of those that it was folded from."""
    drop_tallies(connection, job_id, tallies.c.target == target)
    connection.execute(update(tallies).where(tallies.c.id == target).values(entries=entries, bytes=size))


def abandon_folds(connection: Connection, job_id: int) -> None:
    """Forget the folds that were under way. The caller has deleted their tasks."""
    drop_tallies(connection, job_id, ~_MADE)
    connection.execute(
        update(tallies).where(tallies.c.job_id == job_id, tallies.c.target.is_not(None)).values(target=None)
    )


def drop_tallies(connection: Connection, job_id: int, which: ColumnElement[bool]) -> None:
    """Delete some of a job's stored tallies."""
    own = (tallies.c.job_id == job_id) & which
    connection.execute(
        delete(slices).where(slices.c.job_id == job_id, slices.c.tally_id.in_(select(tallies.c.id).where(own)))
    )
    connection.execute(delete(tallies).where(own))


def count_entries(database: Database, job_id: int, target: int | None = None) -> int:
    """Return how many entries a job's stored tallies hold, or those that are set aside for a fold."""
    with database.read() as connection:
        return int(connection.scalar(select(func.sum(tallies.c.entries)).where(_among(job_id, target))) or 0)


def read_slices(
    database: Database, job_id: int, low: int, high: int, target: int | None = None
) -> Iterator[TallySlice]:
    """Yield the slices that reach into a range: of a job's stored tallies, of those of a fold, or `OF_STEPS`."""
    tally_id = slices.c.tally_id.in_(
        [OF_STEPS] if target == OF_STEPS else select(tallies.c.id).where(_among(job_id, target))
    )
    # A slice of a step is of one page, which bounds the part of the index that is read.
    within = (slices.c.high > low) & (slices.c.high <= high if target == OF_STEPS else slices.c.low < high)
    with database.read() as connection:
        found = connection.scalars(select(slices.c.id).where(slices.c.job_id == job_id, tally_id, within)).all()
    for at in range(0, len(found), 32):
        yield from _read(database, found[at : at + 32])


def _read(database: Database, ids: Iterable[int]) -> list[TallySlice]:
    query = select(slices.c.low, slices.c.high, slices.c.entries, slices.c.data).where(slices.c.id.in_(ids))
    with database.read() as connection:
        return [TallySlice(*row) for row in connection.execute(query)]


def _among(job_id: int, target: int | None) -> ColumnElement[bool]:
    return (tallies.c.job_id == job_id) & (_MADE if target is None else tallies.c.target == target)


def _new(connection: Connection, job_id: int, merge_group: str, entries: int, size: int | None) -> int:
    added = connection.execute(
        insert(tallies).values(job_id=job_id, merge_group=merge_group, entries=entries, bytes=size)
    )
    return inserted_id(added)
