"""`commutant.Client`: jobs from a script or a notebook."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from commutant.api.censuses import census_job
from commutant.api.checks import CheckList, shown
from commutant.api.option_values import python_values
from commutant.api.records import record_job
from commutant.api.results import Jobs, Results, Rows, Status, Sums
from commutant.api.sweeps import Sweep, Tuples, follow, run_sweep
from commutant.core.checks import Check
from commutant.core.counting.tuple_counts import TupleKind
from commutant.core.errors import InputError
from commutant.core.options import options_of
from commutant.core.options.census import CensusOptions
from commutant.core.options.measures import MeasureOptions
from commutant.core.specification import Specification
from commutant.core.values import Entry
from commutant.exports import export
from commutant.exports.bundles import import_bundle
from commutant.exports.files import format_of, save
from commutant.service.job_reports import figures, intervals, strength_of
from commutant.service.logs import say
from commutant.service.members import find_members
from commutant.service.migration import copy_database
from commutant.service.progress import progress_display, walk_display
from commutant.service.queries import count_distinct, find_rows, sum_rows
from commutant.service.rows import Row
from commutant.service.searched_jobs import Query
from commutant.service.session import Session
from commutant.service.sweep_axes import Axis
from commutant.service.tuple_grid import TupleGrid
from commutant.settings import Settings
from commutant.store.consistency import unchanged
from commutant.store.results import read_checks, read_dimensions
from commutant.store.rows import read_rows
from commutant.store.submission import Inputs

JobReference = Status | Results | int | str


class Client:
    """Submits, follows and queries jobs, on the database and broker that the COMMUTANT_* variables name.

    `home`, `database_url`, `broker_url` and `cluster`, the file of a shared cluster, override those. With no broker,
    the client runs `workers` processes of its own from its first job until it is closed or Python ends.
    """

    def __init__(
        self,
        *,
        home: str | os.PathLike[str] | None = None,
        database_url: str | None = None,
        broker_url: str | None = None,
        workers: int | None = None,
        cluster: str | os.PathLike[str] | None = None,
    ) -> None:
        settings = Settings.from_environment(
            home=home, cluster=cluster, database_url=database_url, broker_url=broker_url
        )
        self._session = Session(settings, workers=workers, notify=say)

    def close(self) -> None:
        """Stop the client's own workers. Unfinished jobs keep their shards, and go on when they are waited for."""
        self._session.close()

    def migrate(self, to: str) -> int:
        """Copy all jobs into the empty database at a URL, check the copy, and return how many they are."""
        return copy_database(self._session.settings, to)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def census(
        self,
        n: int | None = None,
        field: int | str | None = None,
        *,
        family: str = "all",
        template: str | Sequence[Sequence[Any]] | None = None,
        span: Any = None,
        commuting_with: Any = None,
        entries: Iterable[Any] | None = None,
        sample: int | None = None,
        seed: int | None = None,
        tally: str = "auto",
        engine: str = "fast",
        visit: str = "auto",
        within: str | Sequence[Sequence[Any]] | None = None,
        twist: Any = None,
        matrices: Iterable[Any] | str | os.PathLike[str] | None = None,
        graph_matrix: str | None = None,
        name: str | None = None,
        priority: int = 0,
        fresh: bool = False,
    ) -> Status:
        """Submit a census, or find the stored one, and return at once.

        `template` is the text of one or its rows, and `within` is a template, a family's name or "same".
        `span`, `commuting_with` and `within` take a list of matrices, such as the `basis` of an analysis.
        `matrices` are those to count, or the path of a file of them.
        """
        if field is None:
            raise InputError("give the field, such as field=5")
        arguments = locals()
        options = {key: arguments[key] for key in ("n", "field", *options_of(CensusOptions))}
        with census_job(python_values(options, CensusOptions, field), matrices, graph_matrix) as (census, inputs):
            return self._submit(census, inputs, name, priority, fresh)

    def sweep(
        self,
        n: Axis | None = None,
        field: Axis | None = None,
        *,
        wait: bool = True,
        progress: bool | Callable[[Status], object] = True,
        timeout: float | None = None,
        **keywords: Any,
    ) -> Sweep:
        """Run a census for each size and field, or find the stored one, and fit polynomials in q to the counts.

        `n` and `field` are lists, or texts such as "2..5". The keywords are those of `census` and the conditions of
        `query`. Without `wait`, return at once what is known so far.
        """
        return run_sweep(self._session, n, field, keywords, wait=wait, progress=progress, timeout=timeout)

    def tuples(
        self,
        n: Axis,
        field: Axis | None = None,
        *,
        length: int = 2,
        commuting: bool = False,
        nilpotent: bool = False,
        wait: bool = True,
        progress: bool | Callable[[Status], object] = True,
        timeout: float | None = None,
    ) -> Tuples:
        """Count tuples of matrices and their classes under simultaneous similarity, for each size and field.

        Without a field, the counts that have a formula are polynomials in q. The rest is as in `sweep`.
        """
        grid = TupleGrid(n, field, TupleKind(length, commuting, nilpotent))
        jobs = follow(self._session, grid.submit(self._session), wait=wait, progress=progress, timeout=timeout)
        return Tuples.of(self._session.database, grid, jobs)

    def batch(
        self,
        records: Iterable[Any] | Mapping[str, Any],
        field: Any = None,
        *,
        name: str | None = None,
        priority: int = 0,
        fresh: bool = False,
    ) -> Status:
        """Submit matrices, or pairs `{"left": …, "right": …}`, and return at once. A mapping gives them names."""
        with record_job(records, field) as (specification, inputs):
            return self._submit(specification, inputs, name, priority, fresh)

    def wait(
        self, job: JobReference, *, progress: bool | Callable[[Status], object] = True, timeout: float | None = None
    ) -> Results:
        """Return a job's results once it is done, showing its `progress` or passing it to a function.

        Raise `CommutantError` if it fails or is cancelled, and `TimeoutError` after `timeout` seconds.
        An interrupt ends only the waiting.
        """
        job_id = self.status(job).job
        try:
            if progress is True:
                with progress_display() as show:
                    self._session.wait(job_id, show, timeout)
            else:
                self._session.wait(job_id, lambda now: _report(progress, Status.of(now)), timeout)
        except KeyboardInterrupt:
            lasting = "" if self._session.settings.broker_url else " while this client is open"
            news = f"job {job_id} goes on{lasting}: wait({job_id}) follows it again, and cancel({job_id}) stops it"
            say(news)
            # The place in the polling at which it came tells nobody anything.
            raise KeyboardInterrupt(news) from None
        return self.results(job_id)

    def status(self, job: JobReference) -> Status:
        """Return a job as it is now. Every method takes a job's status, results, number or name."""
        return Status.of(self._session.job(_reference(job)))

    def jobs(self) -> list[Status]:
        """Return every stored job, oldest first."""
        return Jobs(map(Status.of, self._session.jobs()))

    def cancel(self, job: JobReference) -> Status:
        """Stop a job or its recount, and keep the finished shards."""
        return Status.of(self._session.cancel(self.status(job).job))

    def resume(self, job: JobReference) -> Status:
        """Go on with an interrupted, cancelled or failed job, and return at once."""
        resumed = self._session.resume(self.status(job).job)
        if resumed.active:
            self._session.serve(resumed.id)
        return Status.of(resumed)

    def rename(self, job: JobReference, name: str) -> Status:
        """Give a job another name, or with an empty one none."""
        return Status.of(self._session.rename(self.status(job).job, name))

    def delete(self, job: JobReference) -> None:
        """Delete a job for good, without asking, and free its space."""
        self._session.delete(self._session.job_to_delete(_reference(job)).id)

    def import_bundle(self, path: str | os.PathLike[str]) -> Status:
        """Verify a bundle, and keep it as a job that is marked as imported. Raise `CommutantError` if a check fails."""
        return self.status(import_bundle(self._session.database, os.fspath(path), say))

    def results(self, job: JobReference) -> Results:
        """Return a verified job's results, or raise `CommutantError` with the reason why it has none."""
        database = self._session.database
        found = self._session.job(_reference(job))
        found.require_result()
        with unchanged(database, found):
            dimensions = read_dimensions(database, found.id)
            checks = read_checks(database, found.id)
            derived = figures(database, found, dimensions)
            return Results(
                job=found.id,
                name=found.name,
                title=found.title,
                total=found.total,
                exact=found.exact,
                notices=found.notices,
                dimensions=dimensions,
                intervals=None if found.exact else intervals(dimensions),
                checks=CheckList(shown(checks)),
                strength=str(strength_of(found, checks)),
                rows=Rows.of(Row.of(found, stored_row) for stored_row in read_rows(database, found.id)),
                visited=found.visited,
                labels={figure.name: figure.label for figure in derived},
                **{figure.name: figure.value for figure in derived},
            )

    def verify(
        self, job: JobReference, *, recompute: float = 0.0, recount: bool = False, plan: bool = False
    ) -> list[Check]:
        """Check a job again, after a recount and repeating a fraction of its shards. A failed check fails the job."""
        return CheckList(shown(self._session.verify(self.status(job).job, recompute, recount=recount, plan=plan)))

    def query(self, job: JobReference | None = None, **conditions: Any) -> Rows:
        """Return the rows of one job, or of all, that meet conditions such as `n=3, nilpotent=True`."""
        return Rows.of(find_rows(self._session.database, _query(job, conditions), warnings.warn))

    def sums(self, by: str | Sequence[str], job: JobReference | None = None, **conditions: Any) -> Sums:
        """Return the sums of the rows that `query` would give, for each value of some keys such as "n"."""
        return Sums(sum_rows(self._session.database, _query(job, conditions), by, warnings.warn))

    def distinct(self, key: str | Sequence[str], job: JobReference | None = None, **conditions: Any) -> int:
        """Return how many values a key such as "charpoly" takes in the rows that `query` would give."""
        return count_distinct(self._session.database, _query(job, conditions), key, warnings.warn)

    def members(self, job: JobReference, matrix: Any, *, limit: int | None = None) -> Iterator[list[list[Entry]]]:
        """Return the matrices of a job's family that are similar to one, as a stream."""
        found = self._session.job(_reference(job))
        search = find_members(self._session.database, found, matrix, limit, say, all_cores=True)
        return (list(map(list, member)) for member in search.matrices(walk_display()))

    def export(
        self, job: JobReference, path: str | os.PathLike[str], *, format: str | None = None, table: str | None = None
    ) -> None:
        """Write a job to a file, in the format that the file's ending tells unless one is given."""
        session = self._session
        save(path, export(session.database, session.job(_reference(job)), format or format_of(path), table))

    def _submit(
        self, specification: Specification, inputs: Inputs | None, name: str | None, priority: int, fresh: bool
    ) -> Status:
        self._session.check_broker()
        job = self._session.submit(specification, inputs=inputs, fresh=fresh, priority=priority, name=name)
        if job.active:
            self._session.serve(job.id)
        return Status.of(job)


def _reference(job: JobReference) -> int | str:
    return job.job if isinstance(job, Status | Results) else job


def _report(progress: Callable[[Status], object] | bool, status: Status) -> None:
    if callable(progress):
        progress(status)


def _query(job: JobReference | None, conditions: dict[str, Any]) -> Query:
    return Query.of(
        job=None if job is None else _reference(job),
        **python_values(conditions, MeasureOptions, conditions.get("field")),
    )
