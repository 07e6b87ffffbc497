"""Sweeps from a script or a notebook."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

from commutant.api.censuses import census_job
from commutant.api.display import Displayed, Table
from commutant.api.option_values import python_values
from commutant.api.results import Status
from commutant.core.errors import InputError
from commutant.core.options import options_of
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import CONDITIONS, SPELLINGS
from commutant.exports.sweeps import count_tables, fit_table, sequence_table, sweep_figure
from commutant.service.progress import progress_display
from commutant.service.session import Session
from commutant.service.sweep_axes import Axis
from commutant.service.sweep_grid import Grid, wait_for_all
from commutant.service.sweeps import SweepResult
from commutant.service.tuple_counts import TupleCounts
from commutant.store.jobs import Job

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS_SHOWN = 60
_SIZES_SHOWN = 8


class Sweep(SweepResult, Displayed):
    """The `cells` of a sweep, its `fits`, its `sequences` by n, and `notices` for whoever reads them."""

    def plot(self, quantity: str | None = None, *, n: int | None = None) -> "Figure":
        """Return counts against q on logarithmic axes: of one `quantity` such as "dimension 5", or of one size."""
        return sweep_figure(self, quantity, n)

    def __repr__(self) -> str:
        done = sum(cell.done for cell in self.cells)
        fitted = sum(fit.polynomial is not None for fit in self.fits)
        return f"<Sweep of {self.title}: {done} of {len(self.cells)} cells done, {fitted} conjectured polynomial(s)>"

    def _blocks(self) -> Iterator[str | Table]:
        yield self.title
        counts = count_tables(self)
        for table in (*counts[:_SIZES_SHOWN], fit_table(self), sequence_table(self)):
            if table.rows:
                yield from (table.caption, Table(table.header, table.rows, most=_ROWS_SHOWN))
        if len(counts) > _SIZES_SHOWN:
            yield f"The counts from n = {self.sizes[_SIZES_SHOWN]} on are in .cells."
        yield from self.notices
        if self.strength:
            yield f"strength: {self.strength}"


class Tuples(TupleCounts, Sweep):
    """The `cells` with their `tuples` and `classes`, the `fits` in q, the `checks`, and `notices`."""

    def __repr__(self) -> str:
        return f"<Tuples of {self.title}: {sum(cell.done for cell in self.cells)} of {len(self.cells)} cells done>"


def run_sweep(
    session: Session,
    sizes: Axis | None,
    over: Axis | None,
    keywords: Mapping[str, Any],
    *,
    wait: bool,
    progress: bool | Callable[[Status], object],
    timeout: float | None,
) -> Sweep:
    """Do what `Client.sweep` says. The keywords are those of `Client.census` and the conditions of `Client.query`."""
    if over is None:
        raise InputError("give the fields, such as field=[2, 3, 4, 5]")
    rest = dict(keywords)
    options = python_values({name: rest.pop(name) for name in options_of(CensusOptions) if name in rest}, CensusOptions)
    labels = {name: rest.pop(name) for name in ("name", "priority", "fresh") if name in rest}
    matrices = rest.pop("matrices", None)
    if isinstance(matrices, Iterable) and not isinstance(matrices, str):
        # They are read anew over each field.
        matrices = list(matrices)
    make_census = partial(census_job, matrices=matrices, graph_matrix=rest.pop("graph_matrix", None))
    if unknown := rest.keys() - CONDITIONS.keys() - SPELLINGS.keys():
        known = ", ".join([*options_of(CensusOptions), *CONDITIONS])
        raise InputError(f"{min(unknown)!r} is no option or condition of a sweep; they are {known}")
    with Grid(sizes, over, options, rest, make_census=make_census) as grid:
        jobs = grid.submit(session, **labels)
    return Sweep.read(session.database, grid, follow(session, jobs, wait=wait, progress=progress, timeout=timeout))


def follow(
    session: Session, jobs: list[Job], *, wait: bool, progress: bool | Callable[[Status], object], timeout: float | None
) -> list[Job]:
    """Have some jobs worked on, and return them at once or when all have ended."""
    if waiting := [job.id for job in jobs if job.active]:
        session.serve(*waiting)
    if wait and waiting:

        def report(job: Job) -> None:
            if callable(progress):
                progress(Status.of(job))

        try:
            with progress_display() if progress is True else nullcontext(report) as show:
                jobs = wait_for_all(session, jobs, show, timeout)
        except KeyboardInterrupt:
            lasting = "" if session.settings.broker_url else " while this client is open"
            session.notify(news := f"the sweep's jobs go on{lasting}: the same call waits for them again")
            raise KeyboardInterrupt(news) from None
    return jobs
