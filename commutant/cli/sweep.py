"""`sweep` and `tuples`: counts for each n and q."""

from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson, Checks, Detach, Fresh, GraphMatrix, JobName, Listed, Priority, Workers
from commutant.cli.running import open_session
from commutant.cli.table_options import Typed, with_tables
from commutant.core.errors import CommutantError, InputError
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import Conditions
from commutant.service.logs import say
from commutant.temporary import rereadable

if TYPE_CHECKING:
    from commutant.service.session import Session
    from commutant.store.jobs import Job

commands = typer.Typer()

_FORMATS = ("text", "json", "csv", "latex")
_Format = Annotated[str, typer.Option("--format", metavar="NAME", help="text, json, csv or latex.")]


@commands.command()
@with_tables
def sweep(
    *,
    fields: Annotated[
        list[str],
        typer.Option("-q", "--field", metavar="FIELDS", help="The fields: 2,3,4,5, or 2..13 for its prime powers."),
    ],
    sizes: Annotated[list[str] | None, typer.Option("-n", metavar="SIZES", help="The sizes: 3, 2..5 or 2,4,6.")] = None,
    options: Annotated[Typed, CensusOptions],
    listed: Listed = None,
    graph_matrix: GraphMatrix = None,
    conditions: Annotated[Typed, Conditions],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print each cell's size and estimated time.")] = False,
    workers: Workers = None,
    detach: Detach = False,
    fresh: Fresh = False,
    priority: Priority = 0,
    name: JobName = None,
    checks: Checks = False,
    output: _Format = "text",
    as_json: AsJson = False,
) -> None:
    """Run a census for each n and q, and look for polynomials in q."""
    from commutant.api.censuses import census_job
    from commutant.cli.sweep_reports import print_prices, print_sweep
    from commutant.service.sweep_grid import Grid
    from commutant.service.sweeps import DELETED, SweepResult

    output = _format(output, as_json)
    with ExitStack() as stack:
        make_census = partial(census_job, matrices=stack.enter_context(rereadable(listed)), graph_matrix=graph_matrix)
        grid = stack.enter_context(
            Grid(sizes or None, fields, options.read(), conditions.read(), make_census=make_census)
        )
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


@commands.command()
def tuples(
    *,
    sizes: Annotated[list[str], typer.Option("-n", metavar="SIZES", help="The sizes: 3, 2..5 or 2,4,6.")],
    fields: Annotated[
        list[str] | None,
        typer.Option(
            "-q", "--field", metavar="FIELDS", help="The fields: 2,3 or 2..13. Without them, polynomials in q."
        ),
    ] = None,
    length: Annotated[int, typer.Option(metavar="K", help="The number of matrices in a tuple.")] = 2,
    commuting: Annotated[bool, typer.Option("--commuting", help="Only commuting tuples, of length 3 at most.")] = False,
    nilpotent: Annotated[
        bool, typer.Option("--nilpotent", help="Only commuting tuples of nilpotent matrices.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the censuses needed, and their time.")] = False,
    workers: Workers = None,
    detach: Detach = False,
    fresh: Fresh = False,
    priority: Priority = 0,
    checks: Checks = False,
    output: _Format = "text",
    as_json: AsJson = False,
) -> None:
    """Count tuples of matrices, and their classes under simultaneous similarity."""
    from commutant.cli.sweep_reports import print_counts, print_prices
    from commutant.cli.tables import check_summary
    from commutant.core.counting.tuple_counts import TupleKind
    from commutant.service.tuple_counts import TupleCounts
    from commutant.service.tuple_grid import TupleGrid

    output = _format(output, as_json)
    grid = TupleGrid(sizes, fields or None, TupleKind(length, commuting, nilpotent))
    with open_session(workers) as session:
        if dry_run:
            print_prices(grid, grid.check(session.database, fresh=fresh), workers, output)
            return
        jobs = grid.submit(session, fresh=fresh, priority=priority)
        if stored := sum(job.verified for job in jobs):
            say(f"{stored} of {len(jobs)} censuses are stored; --fresh computes them anew")
        jobs = _leave(session, jobs) if detach else _wait(session, jobs, fresh)
        with showing_activity():
            found = TupleCounts.of(session.database, grid, jobs)
    print_counts(found, output)
    report = print if output == "text" else say
    done = sum(cell.done for cell in found.censuses)
    if done < len(jobs):
        report(f"\n{done} of {len(jobs)} censuses are done, and the checks cover only the counts that are shown")
    report(f"\n{check_summary(found.checks, listed=checks)}\nstrength: {found.strength}")
    if lost := sum(cell.lost for cell in found.censuses):
        raise CommutantError(f"{lost} of {len(jobs)} censuses have no result; the same command tries again")


def _format(output: str, as_json: bool) -> str:
    if output not in _FORMATS and not as_json:
        raise InputError(f"{output!r} is not a format of a sweep; the formats are {', '.join(_FORMATS)}")
    return "json" if as_json else output


def _leave(session: "Session", jobs: "list[Job]") -> "list[Job]":
    waiting = next((job for job in jobs if job.active), None)
    if waiting and (absence := session.absence(waiting)):
        alone = "the censuses wait for `commutant up`, or for this command without --detach, to run them"
        say(absence if session.settings.broker_url else alone)
    return jobs


def _wait(session: "Session", jobs: "list[Job]", fresh: bool) -> "list[Job]":
    from commutant.service.progress import progress_display
    from commutant.service.sweep_grid import wait_for_all

    try:
        with progress_display() as show:
            return wait_for_all(session, jobs, show)
    except KeyboardInterrupt:
        again = "the same command, without --fresh," if fresh else "the same command"
        if session.settings.broker_url:
            say(f"the censuses go on without this command; {again} waits for them, and `commutant cancel` stops one")
        else:
            say(f"interrupted; {again} keeps the finished censuses and goes on from the stored shards")
        raise
