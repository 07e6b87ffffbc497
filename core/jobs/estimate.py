"""How long a census would take, from a short measurement on this machine."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from commutant.core.families.listing import unpack
from commutant.core.families.samples import Sample
from commutant.core.families.sources import Cells, Listed, Source
from commutant.core.jobs.census import Census
from commutant.core.jobs.plan_trial import trial
from commutant.core.limits import MAX_VISITED
from commutant.core.measures.similarity.measure import FEW_CLASSES
from commutant.core.measures.tally import Tally
from commutant.core.specification import InputBlock
from commutant.core.values import never_cancelled

_PROBE_SECONDS = 0.1
_PLACES = 5
_LARGEST_CELL = 2**20
_WITNESSES = 200
# What the database and the merging add to the mathematics of a row.
_ROW_SECONDS = 2e-5


@dataclass(frozen=True)
class Estimate:
    """Times are on one core, and `rate` is in matrices classified a second. `rows` is the most that are allowed for.

    The workers cannot share the `serial_seconds`.
    """

    visited: int
    rate: float
    planning_seconds: float
    rows: int
    closing_seconds: float
    serial_seconds: float = 0

    def seconds(self, workers: int) -> float:
        """Return the time of the census."""
        shared = self.planning_seconds + self.visited / self.rate + self.closing_seconds
        return self.serial_seconds + shared / workers


def estimate(census: Census, notify: Callable[[str], None], listed: InputBlock | None = None) -> Estimate:
    """Time the engine on matrices from all over the family, or on some that are `listed`, and a few proofs."""
    began = time.process_time()
    census.first_phase()
    survey_seconds = time.process_time() - began
    measure = census.measure
    engine = census.measure.engine(notify)
    source, size = _probe(census, listed)
    visited = census.survey.visited if census.by_orbits else census.total

    def timed(start: int, count: int) -> tuple[float, Tally]:
        began = time.process_time()
        tally, _ = engine.classify(source, start, start + count, measure.tally_kind, (), never_cancelled)
        return time.process_time() - began, tally

    # A call may have a large fixed cost, which a shard spreads over many matrices.
    enough = max(_PROBE_SECONDS, 4 * min(timed(0, 1)[0] for _ in range(2)))
    count = 1
    while count < min(size, _LARGEST_CELL * 64) and timed((size - count) // 2, count)[0] < enough:
        count = min(size, count * 4)
    runs = [timed((size - count) * (2 * place + 1) // (2 * _PLACES), count) for place in range(_PLACES)]
    rate = count * _PLACES / max(sum(seconds for seconds, _ in runs), 1e-6)

    some = runs[-1][1][: max(int(2e7 / measure.audit_nanoseconds), 4)][:_WITNESSES]
    some = some[np.argsort(some.firsts)]
    began = time.process_time()
    row_set = measure.row_set(some, source.stack(some.firsts), never_cancelled)
    measure.check_witnesses(row_set, lambda positions, stack: positions >= 0, never_cancelled)
    row_seconds = (time.process_time() - began) / len(some) + _ROW_SECONDS
    rows = min(measure.possible_rows, visited, FEW_CLASSES)
    closing = rows * row_seconds
    if not census.by_orbits:
        return Estimate(visited, rate, 0, rows, closing)
    if census.survey.moves and (tried := trial(census.problem, measure)):
        rate = tried.visited / tried.classifying_seconds
        return Estimate(
            tried.visited, rate, tried.refining_seconds, rows, closing, survey_seconds + tried.trunk_seconds
        )
    return Estimate(visited, rate, census.survey.planning_seconds, rows, closing, 2 * survey_seconds)


def _probe(census: Census, listed: InputBlock | None) -> tuple[Source, int]:
    """Return matrices like those of the census, and their number: a block, a sample, or cells."""
    if listed is not None:
        return Listed(census.field, unpack(census.field, census.n, listed)), listed.size
    if census.by_orbits and (timing_sample := census.survey.timing_sample) is not None:
        return timing_sample, min(timing_sample.size, MAX_VISITED)
    family = census.affine
    if census.options.seed is not None:
        return Sample(family, census.options.seed), census.total
    if family.radix > _LARGEST_CELL:
        return Sample(family, 0), census.total
    whole = family.as_cell()
    free = 0
    while free < family.parameters and family.radix ** (free + 1) <= _LARGEST_CELL:
        free += 1
    field = family.field
    fixed = family.parameters - free
    draw = random.Random(0)
    if not fixed:
        return whole, whole.size
    digits = np.array([[draw.randrange(family.radix) for _ in range(fixed)] for _ in range(256)])
    chosen = field.array(digits) if family.values is None else family.values[digits]
    points = field.add(field.array(whole.points), field.matmul(chosen, field.array(whole.directions[:fixed])))
    cells = Cells(field, points, whole.directions[fixed:], family.values)
    return cells, cells.size
