"""The cost of a census by orbits, from making the top of its plan and running a few of its branches in earnest."""

import random
import time
from collections.abc import Sequence
from dataclasses import dataclass

from commutant.core import orbits
from commutant.core.census import plan_phase
from commutant.core.measures.measure import Measure
from commutant.core.orbits import Problem, Segment, Trunk
from commutant.core.values import never_cancelled

# Branches of one kind are begun until they have taken the first time. The trial is given up at the second.
_SECONDS = 1.5
_MOST_SECONDS = 20
# So many segments of a branch are timed, each for about so long.
_SEGMENTS = 8
_SEGMENT_NANOSECONDS = 1e7


@dataclass(frozen=True)
class Trial:
    """Estimates for the whole plan, in seconds on one core. Only one worker can make the trunk."""

    visited: int
    trunk_seconds: float
    refining_seconds: float
    classifying_seconds: float


class _TooSlowError(Exception):
    """The trial has run out of time."""


def trial(problem: Problem, measure: Measure) -> Trial | None:
    """Return the estimates, or None if a branch takes too long to be tried."""
    began = time.process_time()

    def check_time() -> None:
        if time.process_time() - began > _MOST_SECONDS:
            raise _TooSlowError

    try:
        top = plan_phase.plan(problem, check_time).payload
        trunk_seconds = time.process_time() - began
        parts = Trunk.decode(problem, top).parts
        visited = refining = classifying = 0.0
        # Branches whose cells have no groups differ widely from the others.
        for is_final in (False, True):
            branches = [number for number, (nodes, _) in enumerate(parts) if (nodes.groups is None) == is_final]
            random.Random(0).shuffle(branches)
            tried: list[tuple[int, float, float]] = []
            kind_began = time.process_time()
            while len(tried) < len(branches) and time.process_time() - kind_began < _SECONDS:
                branch = branches[len(tried)]
                branch_began = time.process_time()
                step = plan_phase.refine(problem, top, branch, branch + 1, check_time)
                seconds = time.process_time() - branch_began
                segments = orbits.decode_segments(problem, step.payload)
                tried.append((step.size, seconds, _classifying_seconds(measure, segments)))
            for size, seconds, engine_seconds in tried:
                visited += size * len(branches) / len(tried)
                refining += seconds * len(branches) / len(tried)
                classifying += engine_seconds * len(branches) / len(tried)
    except _TooSlowError:
        return None
    return Trial(round(visited), trunk_seconds, refining, classifying)


def _classifying_seconds(measure: Measure, segments: Sequence[Segment]) -> float:
    """Return the engine's time: so much for each segment, and so much for each matrix."""
    engine = measure.engine(lambda notice: None)
    draw = random.Random(0)

    def timed(segment: Segment, most: int) -> tuple[int, float]:
        count = min(segment.cells.size, most)
        start = draw.randrange(segment.cells.size // count) * count
        began = time.process_time()
        engine.classify(segment.cells, start, start + count, measure.tally_kind, (), never_cancelled)
        return count, time.process_time() - began

    sizes = [segment.cells.size for segment in segments]
    each_segment = sum(timed(segment, 1)[1] for segment in draw.choices(segments, k=_SEGMENTS)) / _SEGMENTS
    most = int(_SEGMENT_NANOSECONDS / measure.nanoseconds) + 1
    runs = [timed(segment, most) for segment in draw.choices(segments, list(map(float, sizes)), k=_SEGMENTS)]
    each_matrix = sum(max(seconds - each_segment, seconds / 10) / count for count, seconds in runs) / _SEGMENTS
    return each_segment * len(segments) + each_matrix * sum(sizes)
