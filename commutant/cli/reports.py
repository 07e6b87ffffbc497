"""Printing a job's status and its results."""

from itertools import islice

from commutant.cli.output import print_json
from commutant.cli.tables import check_summary, dimension_table, printable, table
from commutant.core.rows import StoredRow
from commutant.core.specification import CLASSIFY
from commutant.service.job_reports import (
    ROWS_KEY,
    figures,
    intervals,
    pace,
    percent_done,
    recount_text,
    results_document,
    status_document,
    strength_of,
)
from commutant.store.consistency import unchanged
from commutant.store.database import Database
from commutant.store.jobs import RECOUNT, Job
from commutant.store.results import read_checks, read_dimensions
from commutant.store.rows import count_rows, read_rows
from commutant.writers.numbers import integer_text

_ROWS_SHOWN = 20


def heading(job: Job) -> str:
    """Return a job's number, name and title."""
    return printable(f"job {job.id}{f' ({job.name})' if job.name else ''}: {title(job)}")


def title(job: Job) -> str:
    """Return what a job counts, marked if that was done elsewhere."""
    return f"{job.title} (imported)" if job.imported else job.title


def print_status(job: Job, *, as_json: bool) -> None:
    """Print how far a job has come."""
    if as_json:
        print_json(status_document(job))
        return
    print(heading(job))
    speed = f", {pace(job)}" if job.active and (job.pace or job.phase != CLASSIFY) else ""
    of = " of the plan" if job.visited < job.indices < job.total else ""
    if job.active and job.phase != CLASSIFY:
        of = " of this phase"
    print(f"{job.status}: {job.completed:,} of {job.total:,} ({percent_done(job)}{of}){speed}")
    if remark := job.error or job.activity:
        print(printable(remark))
    if recount := recount_text(job):
        print(printable(recount))


def print_results(database: Database, job: Job, *, as_json: bool, listed: bool = False) -> None:
    """Print a job's results. If it has none, print what there is and raise `CommutantError` with the reason."""
    if job.kind == RECOUNT:
        job.require_result()
    if as_json:
        print_json(results_document(database, job))
    else:
        with unchanged(database, job):
            checks = read_checks(database, job.id)
            sections = _sections(database, job) if job.verified else []
        if checks:
            print(
                heading(job),
                *sections,
                check_summary(checks, listed=listed, strength=strength_of(job, checks)),
                sep="\n\n",
            )
    job.require_result()


def _sections(database: Database, job: Job) -> list[str]:
    dimensions = read_dimensions(database, job.id)
    rows = count_rows(database, job.id)
    sections = []
    if job.kind != "census":
        sections.append(_row_table(job, list(islice(read_rows(database, job.id), _ROWS_SHOWN))))
        if rows > _ROWS_SHOWN:
            sections[-1] += f"\n... and {rows - _ROWS_SHOWN:,} more; `commutant results {job.id} --json` prints all"
    unit = "matrices" if job.kind == "census" else ROWS_KEY[job.kind]
    sections.append(dimension_table(dimensions, None if job.exact else intervals(dimensions), unit=unit))
    remarks = [] if job.exact else ["These shares are an estimate from a random sample, not exact counts."]
    remarks += map(printable, job.notices)
    if job.visited < job.total:
        remarks.append(f"Counted by orbits: {job.visited:,} matrices were classified.")
    remarks += (f"{figure.label}: {integer_text(figure.value)}" for figure in figures(database, job, dimensions))
    if job.kind == "census":
        one, many = ("similarity class", "similarity classes") if job.tally == "class" else ("row", "rows")
        remarks.append(f"{rows:,} {one if rows == 1 else many}: see `commutant query --job {job.id}`")
    if remarks:
        sections.append("\n".join(remarks))
    return sections


def _row_table(job: Job, findings: list[StoredRow]) -> str:
    from commutant.exports.tables import cell_text, field_notes

    kind = job.kind
    notes = field_notes([{"field": job.field}]) if job.kind == "batch" else []

    def answer(stored_row: StoredRow) -> str:
        if kind == "pairs":
            return "yes" if stored_row.similar else f"no: {stored_row.reason}"
        return cell_text("invariant_factors", stored_row.invariant_factors, job.field)

    header = ("#", "name", "n", "dimension", "similar" if kind == "pairs" else "invariant factors")
    rows = [(f.position + 1, f.name or "-", f.n, f.dimension, answer(f)) for f in findings]
    return "\n".join([table([header, *rows], right=(0, 2, 3)), *notes])
