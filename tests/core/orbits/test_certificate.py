"""The check `plan` passes every kind of plan, and no plan whose counts are wrong."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from engines import weighted_counts

from commutant.core import orbits
from commutant.core.census import plan_phase
from commutant.core.checks import FailedCheckError
from commutant.core.families.sources import Cells
from commutant.core.jobs.census import Census
from commutant.core.jobs.recount import Recount
from commutant.core.orbits import plan as planner
from commutant.core.orbits.flag_action import FlagAction
from commutant.core.orbits.orbit_tables import Orbits
from commutant.core.orbits.permutation_action import PermutationAction
from commutant.core.values import never_cancelled

KINDS = {
    "prime field": Census(n=4, field=2),
    "extension field": Census(n=3, field=4, family="symmetric"),
    "triangular": Census(n=5, field=3, family="strictly-upper-triangular"),
    "transposition": Census(n=4, field=3, family="tridiagonal"),
    "entries": Census(n=4, field="Q", family="hollow", entries=(0, 1)),
    "signs": Census(n=3, field=5, entries=(-1, 0, 1)),
    "within": Census(n=5, field=2, family="strictly-upper-triangular", within="same"),
    "entries within": Census(n=3, field=3, entries=(0, 1), within="symmetric"),
    "twist": Census(n=3, field=3, twist=2),
    "second plan": Recount(n=3, field=3),
}
FAULTS_OF_EACH_KIND = 50


def certified_cells(problem):
    """Return the cells of a plan, or None if its certificate fails."""
    try:
        top = plan_phase.plan(problem, never_cancelled)
        step = plan_phase.refine(problem, top.payload, 0, top.size, never_cancelled)
    except FailedCheckError as error:
        assert error.check.name == "plan"  # noqa: PT017 - passing is the other allowed outcome
        return None
    balanced = plan_phase._check_balance([top.receipt, step.receipt], "").passed
    return orbits.decode_segments(problem, step.payload) if balanced else None


def once_in_a_while(draw, function, damage):
    """Return a function whose result is damaged at one of its first calls."""
    calls_left = draw.choice([0, 0, 0, 1, 2])

    def damaged(*arguments, **options):
        nonlocal calls_left
        calls_left -= 1
        result = function(*arguments, **options)
        return damage(result, *arguments) if calls_left == -1 else result

    return damaged


def wrong_generator(patch, draw):
    """One stabiliser gets an element of its parent's group, which need not keep its cell."""

    def damage(stabilisers, table, group, generators, roots, seeded_random):
        stabilisers = stabilisers.copy()
        cell = draw.randrange(len(roots))
        stabilisers[cell, 0] = generators[roots[cell] // table.size, draw.randrange(generators.shape[1])]
        return stabilisers

    patch.setattr(Orbits, "stabilisers", once_in_a_while(draw, Orbits.stabilisers, damage))


def in_a_split(change):
    def inject(patch, draw):
        for action in (FlagAction, PermutationAction):
            damage = lambda children, *arguments: [change(nodes, draw) for nodes in children]  # noqa: E731
            patch.setattr(action, "_split", once_in_a_while(draw, action._split, damage))

    return inject


@in_a_split
def wrong_orbit_lengths(nodes, draw):
    weights = nodes.weights.copy()
    weights[draw.randrange(len(nodes))] += 1
    weights[draw.randrange(len(nodes))] -= 1
    return replace(nodes, weights=weights)


@in_a_split
def wrong_representative(nodes, draw):
    points = nodes.points.copy()
    points[draw.randrange(len(nodes))] = points[draw.randrange(len(nodes))]
    return replace(nodes, points=points)


def wrong_cell(patch, draw):
    def damage(segments, *arguments):
        at = draw.randrange(len(segments))
        cells = segments[at].cells
        points, directions = cells.points.copy(), cells.directions.copy()
        rows = directions if len(directions) and draw.random() < 0.5 else points
        row = draw.randrange(len(rows))
        rows[row] = np.roll(rows[row], 1)
        segments[at] = replace(segments[at], cells=Cells(cells.field, points, directions, cells.values))
        return segments

    patch.setattr(orbits, "refine", lambda *arguments: damage(planner.refine(*arguments)))


@pytest.mark.parametrize("kind", KINDS)
def test_a_fault_in_a_plan_is_caught_or_changes_no_count(kind, monkeypatch):
    census = KINDS[kind]
    found_moves = cache(planner.find_moves)(census.problem)
    survey = orbits.survey(census.problem)
    monkeypatch.setattr(planner, "find_moves", lambda problem: found_moves)
    monkeypatch.setattr(planner, "survey_of", lambda *arguments: survey)
    right = weighted_counts(census, [orbits.Segment(census.family.as_cell(), 1)])
    assert weighted_counts(census, certified_cells(census.problem)) == right
    caught = Counter()
    for seed in range(FAULTS_OF_EACH_KIND):
        inject = (wrong_generator, wrong_orbit_lengths, wrong_representative, wrong_cell)[seed % 4]
        with pytest.MonkeyPatch.context() as patch:
            inject(patch, random.Random(seed))
            segments = certified_cells(census.problem)
        caught[inject] += segments is None
        assert segments is None or weighted_counts(census, segments) == right, seed
    assert caught.total() >= FAULTS_OF_EACH_KIND / 4


def first_split(census):
    splits = []
    trunk = orbits.trunk(census.problem, never_cancelled, splits.append)
    orbits.refine(census.problem, trunk, 0, trunk.branches, never_cancelled, splits.append)
    return splits[0]


def test_a_move_of_the_family_that_does_not_keep_the_subspace_is_refused():
    for options in ({"field": 2}, {"field": 3, "entries": (0, 1)}):
        split = first_split(Census(n=3, **options))
        plan_phase._ledger(Census(n=3, **options).problem).apply(split)
        with pytest.raises(FailedCheckError, match="does not keep the subspace"):
            plan_phase._ledger(Census(n=3, within="upper-triangular", **options).problem).apply(split)


def test_a_map_must_be_the_conjugation_that_it_is_said_to_be():
    linear, signs = first_split(KINDS["prime field"]), first_split(KINDS["signs"])
    forged = [
        ("prime field", replace(linear, inverses=linear.inverses * 0), "not invertible"),
        ("prime field", replace(linear, codes=linear.codes * 0), "one cell from each orbit"),
        ("signs", replace(signs, negates=signs.negates ^ (np.arange(3) == 0)), "no move of the family"),
        ("signs", replace(signs, transposes=~signs.transposes), "no move of the family"),
    ]
    for kind, split, words in forged:
        with pytest.raises(FailedCheckError, match=words):
            plan_phase._ledger(KINDS[kind].problem).apply(split)


@pytest.mark.parametrize(
    "options",
    [
        {"n": 2, "field": 2**127 - 1, "entries": (0, 1, -1)},
        {"n": 3, "field": "Q", "entries": ("1/2", 0, "-1/2"), "within": "symmetric"},
        {"n": 2, "field": "Q", "entries": (2**70, -(2**70))},
        {"n": 3, "field": 9, "family": "toeplitz"},
        {"n": 2, "field": 1009},
        {"template": "a+b 1\n0 a+b", "field": 5},
        {"template": "a 0*b\n2 a", "field": "Q", "entries": (1, 2)},
        {"template": "a 1\n0 a", "field": 2**61 - 1},
        {"template": "1", "field": 2},
    ],
    ids=str,
)
def test_odd_families_are_certified(options):
    assert certified_cells(Census(visit="orbits", **options).problem)
