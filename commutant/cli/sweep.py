"""`sweep`."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from commutant.cli.census_options import CensusOptions, GraphMatrix, Listed
from commutant.cli.conditions import Conditions
from commutant.cli.options import AsJson, Checks, Detach, Fresh, JobName, Priority, Workers, expanded
from commutant.cli.running import open_session
from commutant.core.errors import CommutantError, InputError
from commutant.service.logs import say
from commutant.temporary import TemporaryFolderError

if TYPE_CHECKING:
    from commutant.service.session import Session
    from commutant.service.sweep_grid import Lister
    from commutant.store.jobs import Job

commands = typer.Typer()

_FORMATS = ("text", "json", "csv", "latex")


@commands.command()
@expanded
def sweep(
    *,
    fields: Annotated[
        list[str],
        typer.Option("-q", "--field", metavar="FIELDS", help="The fields: 2,3,4,5, or 2..13 for its prime powers."),
    ],
    sizes: Annotated[list[str] | None, typer.Option("-n", metavar="SIZES", help="The sizes: 3, 2..5 or 2,4,6.")] = None,
    options: CensusOptions,
    listed: Listed = None,
    graph_matrix: GraphMatrix = None,
    conditions: Conditions,
    matrix: Annotated[str | None, typer.Option(metavar="FILE", help="Count the class of this matrix.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print each cell's size and estimated time.")] = False,
    workers: Workers = None,
    detach: Detach = False,
    fresh: Fresh = False,
    priority: Priority = 0,
    name: JobName = None,
    checks: Checks = False,
    output: Annotated[str, typer.Option("--format", metavar="NAME", help="text, json, csv or latex.")] = "text",
    as_json: AsJson = False,
) -> None:
    """Run a census for each n and q, and look for polynomials in q."""
    from commutant.cli.sweep_reports import print_prices, print_sweep
    from commutant.core.fields import RATIONALS
    from commutant.readers import read_matrix
    from commutant.service.sweep_grid import Grid
    from commutant.service.sweeps import DELETED, SweepResult

    output = "json" if as_json else output
    if output not in _FORMATS:
        raise InputError(f"{output!r} is not a format of a sweep; the formats are {', '.join(_FORMATS)}")
    asked = conditions.arguments() | {"matrix": matrix and RATIONALS.rows(read_matrix(matrix, RATIONALS))}
    with ExitStack() as stack:
        lister = _lister(listed, graph_matrix, stack)
        grid = stack.enter_context(Grid(sizes or None, fields, options.arguments(), asked, lister=lister))
        session = stack.enter_context(open_session(workers))
        if dry_run:
            print_prices(grid, grid.check(session.database, fresh=fresh), workers, output)
            return
        jobs = grid.submit(session, fresh=fresh, priority=priority, name=name)
        if stored := sum(job.verified for job in jobs):
            say(f"{stored} of {len(jobs)} cells are stored; --fresh computes them anew")
        jobs = _leave(session, jobs) if detach else _wait(session, jobs, fresh)
        found = SweepResult.read(session.database, grid, jobs)
        print_sweep(session.database, found, output, checks=checks)
    if lost := [cell for cell in found.cells if cell.lost]:
        fate = "were deleted" if all(cell.status == DELETED for cell in lost) else "failed or were cancelled"
        raise CommutantError(f"{len(lost)} of {len(jobs)} cells {fate}; the same command tries again")


def _lister(path: str | None, graph_matrix: str | None, stack: ExitStack) -> "Lister | None":
    from commutant.api.sweeps import lister_of

    if path is None and graph_matrix is not None:
        raise InputError("--graph-matrix belongs to a file of graphs; add --from FILE")
    return stack.enter_context(_standard_input(graph_matrix)) if path == "-" else lister_of(path, graph_matrix)


@contextmanager
def _standard_input(graph_matrix: str | None) -> "Iterator[Lister | None]":
    """Keep standard input in a file, since the matrices are read once for each field."""
    from commutant.api.sweeps import lister_of

    with tempfile.NamedTemporaryFile(buffering=0) as copy:
        try:
            with open(copy.name, "wb") as writer:
                shutil.copyfileobj(sys.stdin.buffer, writer)
        except OSError as error:
            raise TemporaryFolderError.of(error) from None
        try:
            yield lister_of(copy.name, graph_matrix)
        except InputError as error:
            raise InputError(str(error).replace(copy.name, "standard input")) from None


def _leave(session: "Session", jobs: "list[Job]") -> "list[Job]":
    waiting = next((job for job in jobs if job.active), None)
    if waiting and (absence := session.absence(waiting)):
        alone = "the cells wait for `commutant up`, or for this command without --detach, to run them"
        say(absence if session.settings.broker_url else alone)
    return jobs


def _wait(session: "Session", jobs: "list[Job]", fresh: bool) -> "list[Job]":
    from commutant.service.progress import progress_display
    from commutant.service.sweep_grid import wait_for_all

    try:
        with progress_display() as show:
            return wait_for_all(session, jobs, show)
    except KeyboardInterrupt:
        again = f"the same command{', without --fresh,' * fresh}"
        if session.settings.broker_url:
            say(f"the cells go on without this command; {again} waits for them again, and `commutant cancel` stops one")
        else:
            say(f"interrupted; {again} keeps the finished cells and goes on from the stored shards")
        raise
