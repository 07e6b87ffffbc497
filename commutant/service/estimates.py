"""What a census would take, as every front end shows it before the census is submitted."""

from collections.abc import Callable
from typing import Any

from commutant.core.census.plan_phase import ALWAYS_WALKED
from commutant.core.jobs.census import Census
from commutant.core.jobs.estimate import estimate
from commutant.core.orbits import is_searched
from commutant.core.values import counted
from commutant.service.job_inputs import Inputs
from commutant.writers.numbers import duration

# To start the broker and the workers, and to pass through the phases of a job.
START_SECONDS = 1.6
# To submit each further job, and to pass through its phases.
JOB_SECONDS = 0.08


def forecast(
    census: Census, inputs: Inputs | None, workers: int, notify: Callable[[str], None]
) -> tuple[dict[str, Any], list[str]]:
    """Return what `census --dry-run` prints: its JSON document, and its lines of text."""
    measured = estimate(census, notify, next(inputs()) if inputs else None)
    seconds = START_SECONDS + measured.seconds(workers)
    gain = census.total // measured.visited
    moves = census.survey.moves if census.by_orbits else ()
    lines = [f"{census.title}: {census.total:,} matrices", *census.notices]
    could_use_orbits = census.options.visit != "all" and census.whole_family and census.total > ALWAYS_WALKED
    if could_use_orbits and not is_searched(census.problem):
        lines.append("Every matrix is classified: the family or its field is too large for a search for moves.")
    elif census.by_orbits:
        lines += [
            f"Moves found: {'; '.join(moves) or 'none'}.",
            f"By orbits, about {measured.visited:,} matrices are classified: a gain of {gain:,}.",
        ]
    elif could_use_orbits:
        lines.append("Every matrix is classified: within the planner's limits, no orbits would make that quicker.")
    lines += [
        f"Measured here: {measured.rate:,.0f} matrices a second on one core.",
        f"Estimated time with {counted(workers, 'worker')}: {duration(seconds)}.",
        f"That allows {duration(measured.closing_seconds / workers)} for proving {measured.rows:,} witnesses.",
    ]
    figures = {"total": census.total, "rate": measured.rate, "workers": workers, "seconds": seconds}
    plan = {"visit": "orbits" if census.by_orbits else "all", "visited": measured.visited, "gain": gain}
    return figures | plan | {"moves": moves, "notices": census.notices}, lines
