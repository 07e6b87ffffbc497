"""A census by orbits: choosing it, the two phases that store its plan, and the checks of that plan.

`PLAN` is one step, which finds the moves and the top of the plan. `REFINE` has an index for each branch of that, and
its steps hold the weighted cells. Their matrices are numbered in the order of the steps.

Each step has its splits checked as it makes them. Its receipt holds the balance of its ledger.
"""

import json
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np

from commutant.core import orbits
from commutant.core.checks import Check, FailedCheckError, uninformative
from commutant.core.errors import LimitError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.enumerations import Enumeration, WeightedRange
from commutant.core.families.samples import Sample
from commutant.core.fields import Array
from commutant.core.limits import MAX_VISITED
from commutant.core.measures.measure import Measure
from commutant.core.orbits import Problem, Survey, Trunk
from commutant.core.orbits.certificate.entries import EntriesLedger
from commutant.core.orbits.certificate.ledger import Ledger
from commutant.core.orbits.certificate.linear import LinearLedger
from commutant.core.rows import to_json
from commutant.core.specification import Outcome, Phase, StoredJob
from commutant.core.stored.digests import cells_digest, digest
from commutant.core.stored.tallies import key_hashes
from commutant.core.values import CancellationCheck, counted, never_cancelled

PLAN = "plan"
REFINE = "refine"
# Up to this size a family is walked unless orbits are asked for, so that each witness is the first of its class.
ALWAYS_WALKED = 10**9
_MOST_STEPS = 4096
_DRAWN = 256
_AFFINE_CHECKS = ("orbits", "multiples")


def pays(survey: Survey, size: int, nanoseconds: float) -> bool:
    """Say whether a plan would take at most two thirds of the time of the plain walk."""
    return size > MAX_VISITED or survey.planning_seconds * 1e9 < (size * 2 / 3 - survey.visited) * nanoseconds


def plan(problem: Problem, check_cancelled: CancellationCheck) -> Outcome:
    """Do the step of `PLAN`."""
    ledger = _ledger(problem)
    ledger.add_family()
    trunk = orbits.trunk(problem, check_cancelled, ledger.apply)
    payload = trunk.encode()
    return Outcome(payload, trunk.branches, _receipt(ledger, payload), tuple(orbits.check_moves(problem, trunk)))


def refining(problem: Problem, trunk: bytes) -> Phase:
    """Return the phase `REFINE`. Its steps have a fixed size, so that the same request always gets the same plan."""
    top = Trunk.decode(problem, trunk)
    size = -(-top.branches // min(top.seconds + 1, _MOST_STEPS))
    return Phase(REFINE, top.branches, size, size)


def refine(problem: Problem, trunk: bytes, start: int, stop: int, check_cancelled: CancellationCheck) -> Outcome:
    """Do a step of `REFINE`. The cells that leave the ledger are read back from the bytes that will be stored."""
    ledger = _ledger(problem)
    segments = orbits.refine(problem, Trunk.decode(problem, trunk), start, stop, check_cancelled, ledger.apply)
    payload = orbits.encode_segments(segments)
    visited = 0
    for segment in orbits.decode_segments(problem, payload):
        check_cancelled()
        cells = segment.cells
        ledger.add_cells(cells.points, cells.directions, [-segment.weight] * len(cells.points))
        visited += cells.size
    return Outcome(payload, require_reach(visited), _receipt(ledger, payload))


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
    """Check that a stored plan's moves keep the family, that its weights add up, and that its certificate balances."""
    planned = Planned(problem, stored_job)
    size = problem.family.size
    weighed = 0
    for part in planned.ranges(0, planned.size):
        check_cancelled()
        weighed += part.weight * part.size
    fault = None if weighed == size else f"the weights of the cells add up to {weighed}, not {size}"
    claim = f"the {planned.size:,} matrices of the plan have weights that add up to the family's {size:,}"
    trunk = Trunk.decode(problem, stored_job.payload(PLAN, 0))
    checks = [*orbits.check_moves(problem, trunk), Check.of("weights", fault, claim)]
    steps = [*stored_job.steps(PLAN), *stored_job.steps(REFINE)]
    if not all(step.receipt for step in steps):
        # Release 0.2.0 made no certificate.
        return checks
    if any(json.loads(step.receipt)["cells"] != step.digest for step in steps):
        return [*checks, Check("plan", False, "the stored cells are not those that were certified")]
    when = "as the plan was made; here the balances of its steps were added up"
    return [*checks, _check_balance([step.receipt for step in steps], when)]


def plan_digest(stored_job: StoredJob) -> str | None:
    """Return the digest of a certified plan's cells, by which a plan that is made again is seen to be the same."""
    steps = stored_job.steps(REFINE)
    return cells_digest(step.digest for step in steps) if steps and all(step.receipt for step in steps) else None


def certify_again(problem: Problem, stated_digest: str, progress: Callable[[float], None]) -> Check:
    """Make a plan anew in this process, check all of its splits, and compare it with the plan that was counted."""
    try:
        top = plan(problem, never_cancelled)
        phase = refining(problem, top.payload)
        receipts = [top.receipt]
        digests = []
        for start in range(0, phase.size, phase.largest):
            progress(start / phase.size)
            step = refine(problem, top.payload, start, min(start + phase.largest, phase.size), never_cancelled)
            receipts.append(step.receipt)
            digests.append(digest(step.payload))
    except FailedCheckError as error:
        return error.check
    if cells_digest(digests) != stated_digest:
        return Check("plan", False, "the plan that was made again here is not the one that was counted")
    return _check_balance(receipts, "here, on a plan that was made again and has the same digest")


def _check_balance(receipts: Sequence[bytes], when: str) -> Check:
    entries = [json.loads(receipt) for receipt in receipts]
    is_balanced = sum(int(entry["balance"], 16) for entry in entries) == 0
    splits = counted(sum(entry["splits"] for entry in entries), "split")
    fault = None if is_balanced else "the stored cells, with their weights, are not those that the splits leave"
    return Check.of("plan", fault, f"the weighted cells stand for exactly the family: {splits} checked {when}")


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


def without_credit_for_moves(problem: Problem, checks: Sequence[Check]) -> list[Check]:
    """Mark the checks of the counts under scalings and shifts as uninformative, if the plan may use those as moves."""
    is_used = orbits.is_searched(problem) and (problem.is_scaled or len(problem.shifts))
    return [uninformative([check])[0] if is_used and check.name in _AFFINE_CHECKS else check for check in checks]


def _ledger(problem: Problem) -> Ledger:
    within = None if problem.within is None else problem.family.field.array(problem.within)
    if problem.family.values is not None:
        return EntriesLedger(problem.family, within)
    shifts = problem.shifts if orbits.is_searched(problem) else None
    return LinearLedger(problem.family, within, shifts, allows_scaling=problem.allows_scaling)


def _receipt(ledger: Ledger, payload: bytes) -> bytes:
    return to_json({"balance": hex(ledger.balance()), "splits": ledger.splits, "cells": digest(payload)}).encode()
