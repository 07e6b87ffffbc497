"""Censuses by orbits as whole jobs: what they give, and which check catches each kind of damage to a plan."""

import json
from dataclasses import replace

import numpy as np
import pytest
import stored
import vectors
from censuses import census_of, run

from commutant.core import orbits
from commutant.core.census import plan_phase
from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.sources import Cells
from commutant.core.jobs.census import Census
from commutant.core.orbits import Segment, plan
from commutant.core.orbits.moves import Move
from commutant.service.recounts import begin_recount, end_recount
from commutant.store.database import Database
from commutant.store.jobs import find_job
from commutant.store.results import read_checks

REACH = json.loads((vectors.DATA / "reach.json").read_text())
WHOLE = {"n": 4, "field": 3}
SYMMETRIC = {"n": 4, "field": 3, "family": "symmetric"}
# Its traces are all 0, and no formula knows its counts.
NILPOTENT = {"n": 7, "field": 2, "family": "strictly-upper-triangular"}


@pytest.fixture
def scratch(tmp_path):
    with Database.open(f"sqlite:///{tmp_path}/jobs.db") as database:
        yield database


def failed(database, job):
    return {check.name for check in read_checks(database, job.id) if not check.passed}


def recount(database, job):
    return end_recount(database, job, stored.finish(database, begin_recount(database, job).id))


def damage_plans(monkeypatch, damage):
    """Let `damage` change the cells of each first plan, which it gets one by one, the heaviest first."""
    refine = orbits.refine

    def damaged(problem, *rest):
        segments = refine(problem, *rest)
        if problem.variant:
            return segments
        cells = [
            Segment(Cells(s.cells.field, point[None], s.cells.directions, s.cells.values), s.weight)
            for s in segments
            for point in s.cells.points
        ]
        return damage(sorted(cells, key=lambda cell: -share(cell)))

    monkeypatch.setattr(orbits, "refine", damaged)


def trust_plans(monkeypatch):
    """Leave a plan to the other checks: neither its certificate nor a large sample is looked at."""
    monkeypatch.setattr(plan_phase, "_check_balance", lambda receipts, when: Check("plan", True))
    monkeypatch.setattr(Census, "_is_comparable", lambda census, proof: False)


def share(cell):
    return cell.weight * cell.cells.size


def dropped(cells):
    return cells[:-1]


def repeated(cells):
    return [*cells, cells[-1]]


def reweighted(cells):
    """Move one matrix's weight from the heaviest cell to the lightest of its size, which keeps the sum."""
    last = max(number for number, cell in enumerate(cells) if cell.cells.size == cells[0].cells.size)
    cells[0], cells[last] = (replace(cells[at], weight=cells[at].weight + step) for at, step in ((0, -1), (last, 1)))
    return cells


def replaced(cells):
    """Drop every cell but the lightest, and give it their weight."""
    least = min(cells, key=lambda cell: (cell.cells.size, cell.weight))
    return [replace(least, weight=sum(map(share, cells)) // least.cells.size)]


def test_a_false_move_is_caught_by_the_check_of_moves_before_anything_is_counted(scratch, monkeypatch):
    def with_a_shear(problem, find_moves=plan.find_moves):
        (moves, permuting), field = find_moves(problem), problem.family.field
        return [*moves, Move(field, field.array(np.eye(4, dtype=int) + np.eye(4, k=3, dtype=int)))], permuting

    monkeypatch.setattr(plan, "find_moves", with_a_shear)
    job = stored.census(scratch, visit="orbits", **SYMMETRIC)
    assert (job.status, job.completed, failed(scratch, job)) == ("failed", 0, {"moves"})


@pytest.mark.slow
@pytest.mark.parametrize("damage", [dropped, repeated])
def test_a_dropped_or_repeated_cell_is_caught_by_the_weights_before_anything_is_counted(scratch, monkeypatch, damage):
    damage_plans(monkeypatch, damage)
    job = stored.census(scratch, visit="orbits", **SYMMETRIC)
    assert (job.status, job.completed, failed(scratch, job)) == ("failed", 0, {"weights"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "damage", "checks"),
    [
        (WHOLE, reweighted, {"class-sizes"}),
        (WHOLE | {"tally": "dimension"}, reweighted, {"formula"}),
        (SYMMETRIC, reweighted, {"symmetry"}),
        (NILPOTENT, replaced, {"drawn"}),
    ],
)
def test_wrong_weights_that_keep_the_sum_are_caught_by_what_is_known(scratch, monkeypatch, options, damage, checks):
    damage_plans(monkeypatch, damage)
    assert failed(scratch, stored.census(scratch, visit="orbits", **options)) == {"plan"}
    trust_plans(monkeypatch)
    job = stored.census(scratch, visit="orbits", fresh=True, **options)
    assert job.status == "failed"
    assert checks <= failed(scratch, job) <= checks | {"trace", "symmetry", "class-bounds", "scalars", "orbits"}


@pytest.mark.slow
def test_a_recount_also_catches_wrong_weights_that_keep_the_sum(scratch, monkeypatch):
    damage_plans(monkeypatch, reweighted)
    trust_plans(monkeypatch)
    # Only a census that is too large to walk is recounted by orbits.
    monkeypatch.setattr(plan_phase, "ALWAYS_WALKED", 0)
    job = stored.census(scratch, visit="orbits", **NILPOTENT)
    assert job.verified
    assert not recount(scratch, job).passed
    assert (find_job(scratch, job.id).status, failed(scratch, job)) == ("failed", {"recount"})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "way"),
    [
        ({"n": 8, "field": 2, "family": "symmetric"}, "by a plan of its own"),
        ({"n": 4, "field": "Q", "entries": (0, 1), "visit": "all"}, "by a plan of its own"),
        (SYMMETRIC | {"visit": "orbits"}, "in another order"),
    ],
)
def test_a_recount_takes_another_way_and_agrees(scratch, options, way):
    job = stored.census(scratch, **options)
    check = recount(scratch, job)
    assert check.passed
    assert way in check.detail
    assert f"{job.visited:,}" not in check.detail


@pytest.mark.slow
@pytest.mark.parametrize("vector", [REACH[0], REACH[2]], ids=lambda vector: str(vector["total"]))
def test_a_family_beyond_a_walk_is_counted_by_default(cli, vector):
    result = cli(f"census -n {vector['n']} -q {vector['q']} --family {vector['family']} --workers 1 --json").json
    assert (result["verified"], result["total"], result["completed"]) == (True, vector["total"], vector["total"])
    assert (len(result["classes"]), result["dimensions"]) == (vector["classes"], vector["dimensions"])
    assert result["visited"] < vector["total"] / 1000


@pytest.mark.parametrize(
    "options",
    [
        {"template": "a b 1\n-b 2*a+c *\n0 * c+1", "field": 5},
        {"template": "* * a+b\n* * a+b\n0 0 *", "field": 4, "tally": "degrees"},
        {"n": 3, "field": "Q", "entries": (-1, 0, 1)},
        {"n": 3, "field": "Q", "family": "symmetric", "entries": ("1/2", 1), "tally": "dimension"},
    ],
)
def test_a_job_by_orbits_has_the_rows_of_the_walk(options):
    def rows(visit):
        done = run(Census(**options, visit=visit))
        assert done.failures() == done.review() == {}
        return sorted((row.dimension, row.degrees, row.invariant_factors, row.count) for row in done.findings)

    assert rows("orbits") == rows("all")


@pytest.mark.slow
def test_a_shuffled_template_gains_as_its_named_family_does():
    grid, order = [row.split() for row in FAMILIES["upper-triangular"].template(6).splitlines()], [3, 0, 2, 5, 1, 4]
    shuffled = run(Census(template="\n".join(" ".join(grid[i][j] for j in order) for i in order), field=3))
    named = run(Census(n=6, field=3, family="upper-triangular"))
    assert shuffled.dimensions == named.dimensions
    assert shuffled.visited < 2 * named.visited < named.census.total / 10**3


def test_a_small_census_has_the_witnesses_that_the_first_release_gave(cli):
    released = json.loads((vectors.DATA / "release-0.1.0" / "bundle.json").read_text())
    then, now = (
        sorted((row["invariant_factors"], row["count"], row["witness"]) for row in rows)
        for rows in (released["rows"], cli("census -n 3 -q 2 --workers 1 --json").json["classes"])
    )
    assert now == then


def test_up_to_a_thousand_million_matrices_are_walked_by_default():
    assert not any(census_of(vector).by_orbits for vector in vectors.CENSUSES if vector["total"] <= 10**9)
    assert not Census(n=3, field="Q", entries=tuple(range(10))).by_orbits
    assert Census(n=3, field="Q", entries=tuple(range(11))).by_orbits
    assert Census(n=7, field=3, family="tridiagonal").by_orbits
    assert not Census(template="a 1 *\n0 b 1\n1 * 2*a+1", field=257).by_orbits


@pytest.mark.parametrize(
    "options", [{"n": 14}, {"n": 20, "family": "symmetric"}, {"n": 64}, {"n": 40, "family": "toeplitz"}]
)
def test_a_family_that_no_plan_brings_within_reach_is_refused(options):
    with pytest.raises(InputError, match=r"above the limit of 2\^62; draw a sample"):
        Census(field=2, **options).first_phase()
