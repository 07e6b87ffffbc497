"""Listing the matrices of a job's family that are similar to a given one. The search needs no workers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from commutant.core.census.members import Search
from commutant.core.errors import CheckError, InputError
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.limits import MAX_VISITED, whole_number
from commutant.core.measures.engines import general_route
from commutant.core.measures.tally import key_of
from commutant.core.options.measures import MeasureOptions
from commutant.core.values import Mapper, Rows
from commutant.readers.entries.conversion import Entries
from commutant.service.all_cores import AllCores
from commutant.service.queries import find_rows
from commutant.service.searched_jobs import Notify, Query
from commutant.store.consistency import unchanged, whole
from commutant.store.database import Database
from commutant.store.jobs import Job, read_specification
from commutant.store.stored_job import JobInDatabase
from commutant.writers.numbers import duration

_LONG_SECONDS = 5
_STEP_SECONDS = 0.05


@dataclass(frozen=True)
class Members:
    """A search about to begin, which `walks` about so many matrices. `count` is the class's size, if it is stored."""

    count: int | None
    walks: int
    seconds: float
    stream: Callable[[Callable[[float], None]], Iterator[Rows]]

    def matrices(self, progress: Callable[[float], None] = lambda fraction: None) -> Iterator[Rows]:
        """Yield the members in the family's order, and tell `progress` what part of the walk is done."""
        return self.stream(progress)


def find_members(
    database: Database, job: Job, matrix: Any, limit: int | None, notify: Notify, *, all_cores: bool = False
) -> Members:
    """Prepare a search, and say so if it will be long. Nothing is compiled or walked until the members are read."""
    job.require_result()
    if job.kind == "pairs":
        raise InputError(f"job {job.id} holds pairs of tuples, which have no classes; give a census or a batch")
    most = None if limit is None else whole_number("the limit", limit, 0, MAX_VISITED)
    field = parse_field(job.field)
    given = Entries(field).array(matrix)
    if job.n not in (None, len(given)):
        raise InputError(f"the matrix is {len(given)}×{len(given)}, but those of job {job.id} are {job.n}×{job.n}")
    query = Query.of(job=job.id, matrix=field.rows(given), limit=most if job.kind == "batch" else None)
    with unchanged(database, job):
        stored = read_specification(database, job.id)
    if not isinstance(stored, Census):
        rows = find_rows(database, query, notify)
        return Members(None, 0, 0, lambda progress: (tuple(map(tuple, row.witness or ())) for row in rows))

    census = stored.changed(
        sample=None, seed=None, tally="class", engine="fast", visit="auto", **vars(MeasureOptions())
    )
    stop = min(census.total, MAX_VISITED)
    count = None
    start = 0
    if stop < census.total and most is None:
        raise InputError(f"the family of job {job.id} has more than 2^62 matrices, too many to walk; give a limit")
    if job.exact and job.tally == "class":
        count, first = next(((row.count, row.position) for row in find_rows(database, query, notify)), (0, 0))
        start = 0 if stored.by_orbits else first
    walks = stop - start if count != 0 and most != 0 else 0
    if count and most:
        walks = min(walks, -(-(census.total - start) * most // count))
    seconds = walks * census.measure.nanoseconds / 1e9
    if seconds > _LONG_SECONDS:
        ends = "" if most is not None else "; a limit ends it sooner"
        notify(f"this is a long walk: {'about' if count else 'up to'} {walks:,} matrices, or {duration(seconds)}{ends}")

    def stream(progress: Callable[[float], None]) -> Iterator[Rows]:
        step = int(_STEP_SECONDS * 1e9 / census.measure.nanoseconds) + 1
        key = key_of("class", general_route(field, given))
        engine = census.measure.engine(notify)
        search = Search(engine, key, step, lambda index: progress(min((index - start) / walks, 1)))
        mapper: Mapper = AllCores(database.close) if all_cores else map
        stacks = search.stacks(census.walk(JobInDatabase(database, job.id)), start, stop, mapper)
        found = _counted((field.rows(field.array(member)) for stack in stacks for member in stack), count)
        affine = census.whole_family
        repeats = affine is not None and affine.rank < affine.parameters
        members = islice(_each_once(found) if repeats else found, most)
        # Only a walk through listed matrices goes on reading the job.
        yield from members if affine is not None else whole(database, job, members)

    return Members(count, walks, seconds, stream if walks else lambda progress: iter(()))


def _counted(members: Iterator[Rows], count: int | None) -> Iterator[Rows]:
    """Stop at a class's last member, and check that there are as many as the census found."""
    found = 0
    for found, member in enumerate(islice(members, count), 1):  # noqa: B007 - the last number is used
        yield member
    if count not in (None, found):
        raise CheckError(f"the walk met {found:,} members of this class, but the census counted {count:,}")


def _each_once(members: Iterator[Rows]) -> Iterator[Rows]:
    seen = set()
    for member in members:
        if member not in seen:
            seen.add(member)
            yield member
