"""Printing what a sweep has found, or what it would cost."""

import shutil
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from commutant.cli.output import print_json
from commutant.cli.tables import check_table, printable, table
from commutant.core.jobs.estimate import estimate
from commutant.core.values import counted
from commutant.exports.sweeps import count_tables, csv_pieces, fit_table, latex_pieces
from commutant.exports.tables import table_pieces
from commutant.service.embedded import worker_count
from commutant.service.estimates import JOB_SECONDS, START_SECONDS
from commutant.service.logs import say
from commutant.service.sweep_grid import Point, Points
from commutant.service.sweeps import ABSENT, SweepResult
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.store.results import read_checks
from commutant.writers.numbers import duration, integer_text


def print_counts(sweep: SweepResult, output: str) -> None:
    """Print the counts and fits of a sweep. A CSV file holds one table, so there the rest goes to standard error."""
    if output == "json":
        print_json(sweep.document())
    elif output == "latex":
        sys.stdout.writelines(latex_pieces(sweep))
    elif output == "csv":
        sys.stdout.writelines(csv_pieces(sweep))
        for section in _conclusions(sweep):
            say(section)
    else:
        print(printable(sweep.title), *_counts(sweep), *_conclusions(sweep), sep="\n\n")


def print_sweep(database: Database, sweep: SweepResult, output: str, *, checks: bool) -> None:
    """Print a sweep, and how it was checked."""
    print_counts(sweep, output)
    report = print if output == "text" else say
    done = [cell for cell in sweep.cells if cell.job and cell.done]
    for cell in done if checks else ():
        made = read_checks(database, cell.job or 0)
        listed = check_table(made) if made else "Its checks are gone: it has since been deleted or queued again."
        report(f"\njob {cell.job}, n = {cell.n} over {cell.field}\n{listed}")
    if output == "text":
        print(f"\n{len(done)} of {len(sweep.cells)} cells are done and passed all of their checks")
    if done:
        report(f"strength: {sweep.strength}")


def print_prices(grid: Points, stored: Sequence[Job | None], workers: int | None, output: str) -> None:
    """Print each cell's size and a measured estimate of the time that it still needs."""
    workers = worker_count(workers)
    cells = [_price(point, job, workers) for point, job in zip(grid.points, stored, strict=True)]
    seconds = sum(cell["seconds"] for cell in cells)
    if seconds:
        seconds += START_SECONDS
    if output == "json":
        total = sum(cell["total"] for cell in cells)
        print_json({"cells": cells, "total": total, "workers": workers, "seconds": seconds})
    elif not cells:
        say("no census is needed: a formula gives these counts")
    elif output != "text":
        sys.stdout.writelines(table_pieces(output, list(cells[0]), cells, "The cost of a sweep"))
    else:
        rows = [
            ["centralizer of" if "subject" in cells[0] else "n", "field", "matrices", "to classify", "time", "visit"]
        ]
        for cell in cells:
            left = ["-", "stored"] if cell["status"] == "done" else [f"{cell['visited']:,}", duration(cell["seconds"])]
            rows.append(
                [cell.get("subject", cell["n"]), cell["field"], integer_text(cell["total"]), *left, cell["visit"]]
            )
        print(table(rows, right=(0, 2, 3, 4)))
        print(f"\nEstimated time with {counted(workers, 'worker')}: {duration(seconds)}.")


def _price(point: Point, job: Job | None, workers: int) -> dict[str, Any]:
    census = point.census
    cell = {"n": census.n, "field": census.field.name, "total": census.total}
    cell |= {"subject": point.subject} if point.subject else {}
    cell |= {"job": job.id, "status": str(job.status)} if job else {"job": None, "status": ABSENT}
    if job and job.verified:
        return cell | {"visit": job.request.get("visit", "all"), "visited": job.visited, "seconds": 0.0}
    measured = estimate(census, say, next(point.inputs()) if point.inputs else None)
    left = 1 - job.completed / job.total if job else 1
    cost = {"visited": measured.visited, "seconds": JOB_SECONDS + measured.seconds(workers) * left}
    return cell | {"visit": "orbits" if census.by_orbits else "all"} | cost


def _counts(sweep: SweepResult) -> Iterator[str]:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 120
    is_formula = sweep.is_in_q
    for whole in count_tables(sweep):
        parts = (
            table([part.header, *part.rows], right=range(1 if is_formula else len(part.header)))
            for part in whole.parts(width)
        )
        yield f"{whole.caption}\n" + "\n\n".join(parts)


def _conclusions(sweep: SweepResult) -> Iterator[str]:
    if sweep.fits:
        fits = fit_table(sweep)
        yield f"{fits.caption}.\n{table([fits.header, *fits.rows])}"
    if sweep.sequences:
        lines = ((f"{terms.field}, {sweep.label(terms.quantity)}:", terms.line) for terms in sweep.sequences)
        yield f"Terms by n from {sweep.sizes[0]}, to paste into a search of the OEIS.\n{table(lines)}"
    if sweep.notices:
        yield "\n".join(map(printable, sweep.notices))
