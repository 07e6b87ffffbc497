"""The censuses of a sweep, one for each n and q: checking all of them, then running them as ordinary jobs.

A sweep is stored nowhere. Its parameters give the same censuses again, and those find their jobs.
"""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from typing import Any, Self

from commutant.core.errors import CommutantError, InputError
from commutant.core.fields import Field
from commutant.core.jobs.census import Census
from commutant.core.options import ValueKind, options_of
from commutant.core.options.conditions import CONDITIONS, normal_conditions
from commutant.core.options.measures import MeasureChoice, MeasureOptions
from commutant.core.values import CancellationCheck, never_cancelled
from commutant.service.condition_values import largest_number
from commutant.service.conditions import criteria
from commutant.service.job_inputs import Inputs
from commutant.service.searched_jobs import Query, needed_columns, tallies_with
from commutant.service.session import Progress, Session
from commutant.service.sweep_axes import Axis, fields_of, sizes_of
from commutant.store.database import Database
from commutant.store.jobs import Job, UnknownJobError, find_job
from commutant.store.names import MAX_NAME_LENGTH
from commutant.store.submission import stored_job

MAX_CELLS = 1000
_QUIET_SECONDS = 5
_OF_THE_FIELD = (ValueKind.ELEMENT, ValueKind.POLYNOMIAL, ValueKind.MATRIX)

# Gives the census with some options, and its inputs if its matrices are listed.
CensusMaker = Callable[[dict[str, Any]], AbstractContextManager[tuple[Census, Inputs | None]]]


@dataclass(frozen=True)
class Point:
    """A census, with the matrices if they are listed. A `subject` replaces n in its name."""

    census: Census
    inputs: Inputs | None = None
    subject: str = ""

    @property
    def name(self) -> str:
        return f"{self.subject} over {self.census.field}" if self.subject else _name(self.census.n, self.census.field)


class Points:
    """Some censuses that are checked together, and then run side by side."""

    points: list[Point]
    _check_cancelled: CancellationCheck = staticmethod(never_cancelled)

    def stored(self, database: Database) -> list[Job | None]:
        """Return each point's job as it is now, if it has one. This plans nothing and writes nothing."""
        jobs: list[Job | None] = [None] * len(self.points)
        for i, point in enumerate(self.points):
            job_id = stored_job(database, point.census, point.inputs)
            if job_id is not None:
                jobs[i] = job_if_stored(database, job_id)
        return jobs

    def check(self, database: Database, *, fresh: bool = False) -> list[Job | None]:
        """Return the jobs that a submission would go on with, or raise `InputError` if a census cannot run."""
        stored: list[Job | None] = [None] * len(self.points) if fresh else self.stored(database)
        for point in (point for point, job in zip(self.points, stored, strict=True) if job is None):
            self._check_cancelled()
            with _naming(point.name):
                point.census.first_phase()
        return stored

    def submit(self, session: Session, *, fresh: bool = False, priority: int = 0, name: str | None = None) -> list[Job]:
        """Check every cell, and only then queue those that are not done. A `name` goes in front of each cell's own."""
        stored = self.check(session.database, fresh=fresh)
        if self.points:
            session.check_broker()
        labels = [name and f"{name} {point.name}" for point in self.points]
        if (
            name
            and labels
            and len(name) > (room := MAX_NAME_LENGTH - 1 - max(len(point.name) for point in self.points))
        ):
            raise InputError(f"the name has {len(name):,} characters; that of this sweep may have {max(room, 0)}")
        return [
            job
            if job and not name and (job.verified or (job.active and not priority))
            else session.submit(point.census, inputs=point.inputs, fresh=fresh, priority=priority, name=label)
            for point, job, label in zip(self.points, stored, labels, strict=True)
        ]


class Grid(Points):
    """The `points` of a sweep, by rising n and then q. The `options` are a `Census`'s.

    `sizes` may be None where a template or listed matrices tell n. A grid of listed matrices holds temporary files, and
    is used in a `with`. `check_cancelled` is called before each cell is built or checked, which takes a second at most.
    """

    def __init__(
        self,
        sizes: Axis | None,
        fields: Axis,
        options: Mapping[str, Any],
        conditions: Mapping[str, Any],
        *,
        make_census: CensusMaker = lambda options: nullcontext((Census(**options), None)),
        most_cells: int = MAX_CELLS,
        check_cancelled: CancellationCheck = never_cancelled,
    ) -> None:
        self.options = dict(options)
        self.fields = fields_of(fields, check_cancelled)
        self.conditions = normal_conditions(conditions)
        self._make_census = make_census
        self._check_cancelled = check_cancelled
        self._files = ExitStack()
        orders = [None] if sizes is None else sizes_of(sizes)
        cells = len(orders) * len(self.fields)
        if cells > most_cells:
            raise InputError(f"this sweep has {cells:,} cells, and may have {most_cells:,}; take fewer sizes or fields")
        self._tallies = self._fine_enough()
        try:
            self.points = [self._point(n, field) for n in orders for field in self.fields]
        except BaseException:
            self._files.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self._files.close()

    @property
    def encoded(self) -> list[Field]:
        """The fields GF(p^k) in which some number of the request is p or more, and so stands for no integer."""
        texts = [
            self.options.get(name)
            for name in ("template", "span", "commuting_with", "entries", *options_of(MeasureOptions))
        ] + [value for name, value in self.conditions.items() if CONDITIONS[name].kind in _OF_THE_FIELD]
        largest = largest_number(" ".join(map(str, texts)))
        extensions = (field for field in self.fields if field.order not in (None, field.characteristic))
        is_listed = self.points[0].inputs is not None
        return [field for field in extensions if is_listed or largest >= field.characteristic]

    def check(self, database: Database, *, fresh: bool = False) -> list[Job | None]:
        """The conditions must also have a meaning over every field."""
        for field in self.fields if self.conditions else ():
            self._check_cancelled()
            with _naming(f"over {field.name}"):
                criteria(database, Query.of(field=field.name, **self.conditions), [], lambda message: None)
        return super().check(database, fresh=fresh)

    def _fine_enough(self) -> list[str]:
        """Return the tallies that can answer the conditions, unless the options rule them all out."""
        measure = MeasureChoice.of(self.options)
        tallies = tallies_with(needed_columns(self.conditions), measure)
        tally = self.options.get("tally", "auto")
        if not tallies:
            raise InputError(f"a census {measure.kind.phrase} records only dimensions; leave out the other conditions")
        if measure.is_ordinary and tally in ("dimension", "degrees") and tally not in tallies:
            raise InputError(f"a tally by {tally} is too coarse for these conditions; tally by {tallies[0]}")
        return tallies

    def _point(self, n: int | None, field: Field) -> Point:
        self._check_cancelled()
        with _naming(_name(n, field.name)):
            options = self.options | {"n": n, "field": field.name}
            census, inputs = self._files.enter_context(self._make_census(options))
        return Point(
            census if census.options.tally in self._tallies else census.changed(tally=self._tallies[0]), inputs
        )


def wait_for_all(
    session: Session, jobs: Sequence[Job], progress: Progress = lambda job: None, timeout: float | None = None
) -> list[Job]:
    """Have some jobs worked on side by side, and return them once all have ended. `progress` sees the first unended.

    A job that is deleted meanwhile is not waited for, and is returned as it was given.
    """
    started = told = time.monotonic()
    announced = None

    def unended() -> list[int]:
        present = (job_if_stored(session.database, job.id) for job in jobs)
        return [job.id for job in present if job is not None and job.active]

    def show(job: Job) -> None:
        nonlocal told, announced
        if job.active and job.id != announced and time.monotonic() - told > _QUIET_SECONDS:
            ended = len(jobs) - len(unended())
            session.notify(f"{ended} of {len(jobs)} censuses have ended; waiting for job {job.id}, {job.title}")
            told = time.monotonic()
            announced = job.id
        progress(job)

    def wait(job_id: int) -> None:
        try:
            session.wait(job_id, show, None if timeout is None else started + timeout - time.monotonic())
        except TimeoutError:
            raise TimeoutError(f"the sweep is unfinished after {timeout} s; the same call goes on with it") from None
        except CommutantError:
            if job_if_stored(session.database, job_id) is not None:
                raise

    # A withdrawal may queue a finished cell again while a later one is waited for.
    while waiting := unended():
        session.serve(*waiting)
        for job_id in waiting:
            wait(job_id)
    return [job_if_stored(session.database, job.id) or job for job in jobs]


def job_if_stored(database: Database, job_id: int) -> Job | None:
    """Return a job as it is now, or None if it has been deleted."""
    try:
        return find_job(database, job_id)
    except UnknownJobError:
        return None


def _name(n: int | None, field: object) -> str:
    return f"over {field}" if n is None else f"n = {n} over {field}"


@contextmanager
def _naming(cell: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{cell}: {error}") from None
