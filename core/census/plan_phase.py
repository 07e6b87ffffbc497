"""A census by orbits: choosing it, the two phases that store its plan, and the checks of that plan.

`PLAN` is one step, which finds the moves and the top of the plan. `REFINE` has an index for each branch of that, and
its steps hold the weighted cells. Their matrices are numbered in the order of the steps.
"""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

import numpy as np

from commutant.core import orbits
from commutant.core.checks import Check
from commutant.core.errors import LimitError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.enumerations import Enumeration, WeightedRange
from commutant.core.families.samples import Sample
from commutant.core.fields import Array
from commutant.core.limits import MAX_VISITED
from commutant.core.measures.measure import Measure
from commutant.core.orbits import Problem, Survey, Trunk
from commutant.core.specification import Outcome, Phase, StoredJob
from commutant.core.stored.tallies import key_hashes
from commutant.core.values import CancellationCheck

PLAN = "plan"
REFINE = "refine"
# Up to this size a family is walked unless orbits are asked for, so that each witness is the first of its class.
ALWAYS_WALKED = 10**9
_MOST_STEPS = 4096
_DRAWN = 256


def pays(survey: Survey, size: int, nanoseconds: float) -> bool:
    """Say whether a plan would take at most two thirds of the time of the plain walk."""
    return size > MAX_VISITED or survey.planning_seconds * 1e9 < (size * 2 / 3 - survey.visited) * nanoseconds


def plan(problem: Problem, check_cancelled: CancellationCheck) -> Outcome:
    """Do the step of `PLAN`."""
    trunk = orbits.trunk(problem, check_cancelled)
    return Outcome(trunk.encode(), trunk.branches, checks=tuple(orbits.check_moves(problem, trunk)))


def refining(survey: Survey, stored_job: StoredJob) -> Phase:
    """Return the phase `REFINE`. Its steps have a fixed size, so that the same request always gets the same plan."""
    (step,) = stored_job.steps(PLAN)
    size = -(-step.size // min(int(survey.planning_seconds) + 1, _MOST_STEPS))
    return Phase(REFINE, step.size, size, size)


def refine(
    problem: Problem, start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck
) -> Outcome:
    """Do a step of `REFINE`."""
    segments = orbits.refine(problem, _trunk(problem, stored_job), start, stop, check_cancelled)
    return Outcome(orbits.encode_segments(segments), require_reach(sum(segment.cells.size for segment in segments)))


def require_reach(visited: int) -> int:
    """Stop a census whose plan has turned out larger than its survey."""
    if visited > MAX_VISITED:
        raise LimitError("the plan leaves more than 2^62 matrices to classify; draw a sample with --sample N")
    return visited


class Planned(Enumeration):
    """The cells of a stored plan."""

    def __init__(self, problem: Problem, stored_job: StoredJob) -> None:
        self._problem = problem
        self._stored_job = stored_job
        self._steps = stored_job.steps(REFINE)
        self._origins = list(accumulate((step.size for step in self._steps), initial=0))
        self._step = lru_cache(maxsize=1)(self._read_step)
        super().__init__(problem.family.field, self._origins[-1])

    def ranges(self, start: int, stop: int) -> Iterator[WeightedRange]:
        for number in range(bisect_right(self._origins, start) - 1, len(self._steps)):
            if self._origins[number] >= stop:
                return
            ranges = self._step(number)
            first = max(bisect_right(ranges, start, key=lambda part: part.origin) - 1, 0)
            yield from ranges[first : bisect_right(ranges, stop - 1, key=lambda part: part.origin)]

    def _read_step(self, number: int) -> list[WeightedRange]:
        segments = orbits.decode_segments(self._problem, self._stored_job.payload(REFINE, self._steps[number].start))
        origins = accumulate((segment.cells.size for segment in segments), initial=self._origins[number])
        return [WeightedRange(at, s.cells.size, s.cells, s.weight) for s, at in zip(segments, origins, strict=False)]


def check_plan(problem: Problem, stored_job: StoredJob, check_cancelled: CancellationCheck) -> list[Check]:
    """Check that a stored plan's moves keep the family, and that its weights add up to the family's size."""
    planned = Planned(problem, stored_job)
    size = problem.family.size
    weighed = 0
    for part in planned.ranges(0, planned.size):
        check_cancelled()
        weighed += part.weight * part.size
    fault = None if weighed == size else f"the weights of the cells add up to {weighed}, not {size}"
    claim = f"the {planned.size:,} matrices of the plan have weights that add up to the family's {size:,}"
    return [*orbits.check_moves(problem, _trunk(problem, stored_job)), Check.of("weights", fault, claim)]


def check_drawn(measure: Measure, family: AffineFamily, hashes: Array, check_cancelled: CancellationCheck) -> Check:
    """Check that matrices drawn from the whole family, with no regard to any plan, have keys with these hashes."""
    count = min(max(int(2e8 / measure.audit_nanoseconds), 16), _DRAWN)
    drawn = family.field.array(Sample(family, 0).stack(np.arange(count)))
    keys = []
    for matrix in drawn:
        check_cancelled()
        keys.append(measure.audit(matrix))
    unlisted = np.flatnonzero(~np.isin(key_hashes(np.array(keys, dtype="S")), hashes))
    faults = (f"the family's matrix {drawn[i].tolist()} belongs under {keys[i]}, which has no row" for i in unlisted)
    claim = f"{count} seeded matrices from the whole family, classified by a second route, fall in listed rows"
    return Check.of("drawn", next(faults, None), claim)


def _trunk(problem: Problem, stored_job: StoredJob) -> Trunk:
    return Trunk.decode(problem, stored_job.payload(PLAN, 0))
