"""Jobs and their results as every front end shows them. The JSON keys are part of the public interface."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

from commutant.core.checks import Check
from commutant.core.rows import StoredRow
from commutant.core.specification import CLASSIFY, Figure
from commutant.core.strength import strength
from commutant.core.values import Rows
from commutant.store.consistency import unchanged, whole
from commutant.store.database import Database
from commutant.store.jobs import RECOUNT, Job, read_specification
from commutant.store.processes import LiveProcess
from commutant.store.results import read_checks, read_dimensions
from commutant.store.rows import read_rows
from commutant.store.search import batch_classes
from commutant.writers.numbers import duration, rate_text

ROWS_KEY = {"census": "classes", "batch": "matrices", "pairs": "pairs"}
_DOING = {
    "plan": "finding the moves",
    "refine": "planning",
    "merge": "merging",
    "prove": "proving",
}


def fraction_done(job: Job) -> float:
    """Return the part of a job's matrices that are classified, or of its phase if it is at work on another."""
    if not job.active or job.phase == CLASSIFY:
        return job.visited / max(job.indices, 1)
    # That phase is a single task, and the planning has only begun when it is done.
    return 0.0 if job.phase == "plan" else job.done / max(job.extent, 1)


def percent_done(job: Job) -> str:
    """Return that part, rounded down so that 100% means all of it."""
    fraction = fraction_done(job)
    return f"{100 if fraction >= 1 else min(int(1000 * fraction), 999) / 10:.1f}%"


def progress_text(job: Job) -> str:
    """Return that part, with the phase that it is a part of unless that is classifying."""
    return percent_done(job) + (f" of {_DOING[job.phase]}" if job.active and job.phase in _DOING else "")


def pace(job: Job) -> str:
    """Return what a job is doing, with its rate and the time left where they are known."""
    if not job.active:
        return str(job.status)
    if job.phase == CLASSIFY and job.classified:
        return "checking"
    doing = _DOING.get(job.phase, rate_text(job.rate) if job.rate else str(job.status))
    return f"{doing}, {duration(job.seconds_left)} left" if job.seconds_left else doing


def progress_line(job: Job) -> str:
    """Return how far a job has come and what it is doing, such as "planning, 12 s left (40.0% of this phase)"."""
    if not job.active or job.phase == CLASSIFY:
        return f"{percent_done(job)}, {pace(job)}"
    if job.phase == "plan":
        return _DOING[job.phase]
    return f"{pace(job)} ({percent_done(job)} of this phase)"


def recount_text(job: Job) -> str | None:
    """Return how far a job's recount has come, if it has one that is not compared yet."""
    second = job.recount
    if second is None:
        return None
    command = f"`commutant verify {job.id} --recount`"
    if second.verified:
        return f"recount: counted, but not compared yet; {command} compares it"
    cause = f" ({second.error})" if second.error else ""
    return f"recount: {second.status} at {progress_text(second)}{cause}; {command} sees it through"


def status_document(job: Job) -> dict[str, Any]:
    """Return what `status --json` prints."""
    return {
        "job": job.id,
        "status": str(job.status),
        "total": job.total,
        "completed": job.completed,
        "visited": job.visited,
        "phase": job.phase if job.active else None,
        "name": job.name,
        "kind": job.kind,
        "title": job.title,
        "field": job.field,
        "priority": job.priority,
        "rate": job.rate,
        "seconds_left": job.seconds_left,
        "submitted": _time(job.submitted_at),
        "finished": None if job.finished_at is None else _time(job.finished_at),
        "error": job.error,
        "imported": job.imported is not None,
        "recount": None if job.recount is None else status_document(job.recount),
    }


def worker_document(worker: LiveProcess) -> dict[str, Any]:
    """Return an entry of what `workers --json` prints."""
    return {key: getattr(worker, key) for key in ("name", "version", "processes", "rate", "withdrawn")}


def graph_of(job: Job, matrix: Rows | None) -> str | None:
    """Return a job's matrix as graph6, if its census is of a file of graphs."""
    kind = job.request.get("listing", {}).get("graphs")
    if not kind or matrix is None:
        return None
    import numpy as np

    from commutant.readers import graph6

    # In a Seidel matrix an edge is −1 and any other pair is 1, which characteristic 2 cannot tell apart.
    witness = np.array(matrix)
    if kind == "seidel" and job.field != "Q" and int(job.field[3:-1]) % 2 == 0:
        return None
    return graph6(witness != 1 if kind == "seidel" else witness)


def row_document(job: Job, kind: str, stored_row: StoredRow) -> dict[str, Any]:
    """Return a class of a census, a matrix of a batch or a pair of tuples as JSON values."""
    answer: dict[str, Any]
    if kind == "census":
        factors = stored_row.invariant_factors
        answer = (
            {"invariant_factors": factors} if factors else {"degrees": stored_row.degrees} if stored_row.degrees else {}
        )
        answer |= {"dimension": stored_row.dimension, "count": stored_row.count, "witness": stored_row.witness}
        return answer | ({"graph6": graph} if (graph := graph_of(job, stored_row.witness)) else {})
    if kind == "pairs":
        answer = {"similar": stored_row.similar, "conjugator": stored_row.transformation, "reason": stored_row.reason}
    else:
        answer = {"invariant_factors": stored_row.invariant_factors, "transformation": stored_row.transformation}
    row = {"name": stored_row.name, "n": stored_row.n, "dimension": stored_row.dimension}
    return row | answer | {"checks": stored_row.checks}


def intervals(dimensions: Mapping[int, int]) -> dict[int, tuple[float, float]]:
    """Return the 95% confidence interval of each dimension's share, for counts from a sample."""
    from commutant.core.counting.intervals import confidence_interval

    total = sum(dimensions.values())
    return {dimension: confidence_interval(count, total) for dimension, count in dimensions.items()}


def figures(database: Database, job: Job, dimensions: Mapping[int, int]) -> list[Figure]:
    """Return the commuting pairs, and whatever else follows from a job's distribution."""
    return read_specification(database, job.id).figures(dimensions) if job.verified else []


def strength_of(job: Job, checks: Iterable[Check]) -> str | None:
    """Return how strong a job's result is, if it has one."""
    return strength(job.request, checks, counted_here=not job.imported) if job.verified else None


def summary_document(database: Database, job: Job) -> dict[str, Any]:
    """Return what `results --json` prints, but for the rows. A job that is not verified shows no counts."""
    if job.kind == RECOUNT and job.verified:
        job.require_result()
    with unchanged(database, job):
        dimensions = read_dimensions(database, job.id) if job.verified else {}
        derived = figures(database, job, dimensions)
        checks = read_checks(database, job.id)
    return status_document(job) | {
        "verified": job.verified,
        "exact": job.exact,
        "notices": list(job.notices),
        **job.measure.values,
        "dimensions": {str(dimension): count for dimension, count in dimensions.items()},
        **({} if job.exact else {"intervals": {str(d): list(ends) for d, ends in intervals(dimensions).items()}}),
        **{figure.name: figure.value for figure in derived},
        "checks": checks,
        "strength": strength_of(job, checks),
    }


def results_document(database: Database, job: Job) -> dict[str, Any]:
    """Return what `results --json` prints. The rows are a stream."""
    rows = whole(database, job, read_rows(database, job.id)) if job.verified else ()
    classes = batch_classes(database, job) if job.verified and job.kind == "batch" else ()
    document = summary_document(database, job) | {
        ROWS_KEY[job.kind]: (row_document(job, job.kind, row) for row in rows)
    }
    document.setdefault("classes", (row_document(job, "census", row) for row in classes))
    return document


def _time(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="seconds")
