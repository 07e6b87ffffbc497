"""The steps that need no table, and scalings and shifts as moves, give the walk's counts and are all certified."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from engines import weighted_counts
from templates import random_family

from commutant.core import orbits
from commutant.core.census import plan_phase
from commutant.core.checks import Check, FailedCheckError
from commutant.core.counting.closed_forms import dimension_counts
from commutant.core.fields import parse_field
from commutant.core.fields.logarithms import logarithms
from commutant.core.jobs.census import Census
from commutant.core.orbits import flag_action, merging, splitting
from commutant.core.orbits.certificate import products
from commutant.core.orbits.certificate.linear import LinearLedger
from commutant.core.orbits.certificate.splits import Conjugation, CosetSplit, LinearSplit
from commutant.core.values import never_cancelled


@pytest.fixture
def no_tables(monkeypatch):
    """Every step that large families take is worth its while in a small one."""
    monkeypatch.setattr(flag_action, "JOINED", 2)
    monkeypatch.setattr(flag_action, "UNCUT", 4)
    monkeypatch.setattr(flag_action, "TABLED", 5)
    monkeypatch.setattr(merging, "LEAST_BITS", 0)
    monkeypatch.setattr(splitting, "COSET_SECONDS", 0)
    monkeypatch.setattr(splitting, "_segment_seconds", lambda nodes, count: 0)


def certified(problem):
    """Return the cells of a plan whose certificate holds, and its splits."""
    splits = []
    ledger = plan_phase._ledger(problem)
    ledger.add_family()
    trunk = orbits.trunk(problem, never_cancelled, splits.append)
    segments = orbits.refine(problem, trunk, 0, trunk.branches, never_cancelled, splits.append)
    for split in splits:
        ledger.apply(split)
    for segment in segments:
        cells = segment.cells
        ledger.add_cells(cells.points, cells.directions, [-segment.weight] * len(cells.points))
        assert orbits.contains(problem.family, cells.stack(np.array([0, cells.size - 1]))).all()
    assert ledger.balance() == 0
    assert all(check.passed for check in orbits.check_moves(problem, trunk))
    return segments, splits


def kind_of(split):
    return "transitive" if getattr(split, "is_transitive", False) else type(split).__name__


@pytest.mark.slow
@pytest.mark.usefixtures("no_tables")
@pytest.mark.parametrize(("n", "q"), [(4, 2), (3, 3), (3, 4), (3, 5)])
def test_plans_without_tables_give_the_walks_counts_on_random_templates(n, q):
    source, kinds = random.Random(f"{n} {q}"), Counter()
    measures = [{"tally": "degrees"}, {"within": "same"}, {"within": "upper-triangular"}, {"twist": 0}, {}]
    templates = [random_family(source, n, q, None, 2**16).template for _ in range(15)]
    families = [{"template": template} for template in templates] + [{"n": n}] * len(measures)
    for trial, family in enumerate(families):
        census = Census(field=q, **family, **measures[trial % len(measures)])
        segments, splits = certified(replace(census.problem, variant=int(trial % 4 == 1)))
        assert weighted_counts(census, segments) == weighted_counts(
            census, [orbits.Segment(census.family.as_cell(), 1)]
        ), family
        kinds.update(map(kind_of, splits))
    assert kinds.keys() == {"LinearSplit", "CosetSplit", "Conjugation", "transitive"}


@pytest.mark.slow
@pytest.mark.parametrize(("n", "q"), [(3, 1009), (3, 256), (3, 343), (2, 65537)])
def test_a_whole_space_over_a_large_field_has_the_dimensions_of_the_formula(n, q):
    census = Census(n=n, field=q, tally="dimension")
    segments, _ = certified(census.problem)
    assert weighted_counts(census, segments) == {str(d): count for d, count in dimension_counts(n, q).items()}


@pytest.mark.parametrize(
    ("family", "n", "orders", "factor"),
    [("all", 5, (61, 64), 20), ("symmetric", 4, (127, 128), 20), ("alternating", 4, (251, 256), 100)],
)
def test_a_field_of_high_degree_gains_about_as_much_as_a_prime_field(family, n, orders, factor):
    visited = [Census(n=n, field=q, family=family, tally="dimension").survey.visited for q in orders]
    assert visited[1] < factor * visited[0]


@pytest.mark.parametrize("q", [7, 49, 8, 125, 3**7, 2**12])
@pytest.mark.parametrize("inner", [1, 9, 200])
def test_the_checkers_products_are_those_of_the_field(q, inner):
    field, draw = parse_field(q), np.random.default_rng(q)
    a, b = (draw.integers(q, size=shape) * draw.integers(2, size=shape) for shape in ((2, 3, inner), (inner, 4)))
    assert np.array_equal(products.product(field, a, b), [field.matmul(each, b) for each in a])
    assert np.array_equal(products.product(field, a[0], a[1], np.multiply), field.multiply(a[0], a[1]))


def test_the_checker_refuses_a_wrong_table_of_logarithms(monkeypatch):
    field = parse_field(16)
    table = logarithms(field)
    for units in (np.roll(table.units, 1), table.units[[0, 2, 1, *range(3, 15)]], np.tile(table.units[::3], 3)):
        monkeypatch.setattr(products, "logarithms", lambda field, units=units: replace(table, units=units))
        with pytest.raises(FailedCheckError, match="table of logarithms"):
            products._checked_logarithms.__wrapped__(field)


def test_a_commutative_algebra_within_itself_is_one_matrix_and_its_shifts():
    census = Census(n=4, field=7, family="circulant", within="same")
    (segment,), _ = certified(census.problem)
    assert (segment.cells.size, segment.weight) == (1, 7**4)


def test_scalings_and_shifts_are_moves_only_where_they_keep_what_is_counted():
    def moves(**options):
        return " ".join(Census(n=3, field=7, **options).survey.moves)

    assert "scalings" in moves(tally="degrees")
    assert "shifts" in moves(tally="degrees")
    assert "scalings" in moves(twist=2)
    assert "shifts" not in moves(twist=2)
    assert "shifts" not in moves(tally="degrees", family="traceless")
    assert "A →" not in moves(tally="class")


def test_a_check_of_the_counts_under_a_move_is_not_informative():
    checks = [Check("orbits", True), Check("multiples", True), Check("scalars", True)]
    marked = plan_phase.without_credit_for_moves(Census(n=2, field=5, tally="degrees").problem, checks)
    assert [check.informative for check in marked] == [False, False, True]
    assert plan_phase.without_credit_for_moves(Census(n=2, field=5).problem, checks) == checks


def changed(array, index, value):
    array = array.copy()
    array[index] = value
    return array


def transposed(rows):
    return rows.reshape(-1, 3, 3).swapaxes(1, 2).reshape(rows.shape)


@pytest.mark.usefixtures("no_tables")
def test_a_false_split_of_each_kind_is_refused():
    problem = Census(n=3, field=3, tally="degrees").problem
    splits = certified(problem)[1]
    transitive = next(split for split in splits if kind_of(split) == "transitive")
    cosets = next(split for split in splits if isinstance(split, CosetSplit) and split.cleared.shape[1] > 1)
    conjugation = next(split for split in splits if isinstance(split, Conjugation))
    squares = {name: getattr(transitive, name) @ getattr(transitive, name) % 3 for name in ("matrices", "inverses")}
    used = tuple(np.argwhere(cosets.cleared >= 0)[0])
    other = used[0], 1 - used[1]
    twice = replace(
        cosets,
        cleared=changed(cosets.cleared, other, cosets.cleared[used]),
        combinations=changed(cosets.combinations, other, cosets.combinations[used]),
    )
    # The last diagonal entry is free, so the translations of the column above it depend on it.
    unknown = CosetSplit(
        np.ones(1, object),
        np.eye(9, dtype=int)[[4]],
        np.eye(9, dtype=int)[[8, 5, 2]],
        np.eye(9, dtype=int)[[5]],
        np.ones((1, 1, 1), int),
        np.ones((1, 1), int),
    )
    reversal = np.tile(np.eye(3)[::-1], (len(conjugation.weights), 1, 1))
    forged = [
        (replace(transitive, **squares), "not transitive"),
        (replace(transitive, codes=np.array([1, 2])), "one cell from each orbit"),
        (replace(cosets, combinations=cosets.combinations * 0), "does not begin at the coordinate"),
        (replace(cosets, nilpotents=changed(cosets.nilpotents, 0, transposed(cosets.nilpotents)[0])), "translation"),
        (twice, "cleared twice"),
        (unknown, "depends on the free coordinates"),
        (replace(conjugation, inverses=conjugation.inverses * 0), "not invertible"),
        (replace(conjugation, matrices=reversal, inverses=reversal), "does not keep the directions"),
    ]
    for split, words in forged:
        with pytest.raises(FailedCheckError, match=words):
            plan_phase._ledger(problem).apply(split)

    by_class = plan_phase._ledger(Census(n=3, field=3).problem)
    first = next(split for split in splits if isinstance(split, LinearSplit) and len(split.owners))
    with pytest.raises(FailedCheckError, match="not invertible with the stated inverse"):
        by_class.apply(
            replace(first, matrices=first.matrices * 0 + 2 * np.eye(3), inverses=first.matrices * 0 + np.eye(3))
        )
    within = plan_phase._ledger(Census(n=3, field=3, within="symmetric").problem)
    with pytest.raises(FailedCheckError, match="does not keep the subspace"):
        within.apply(cosets)
    with pytest.raises(FailedCheckError, match="does not commute"):
        LinearLedger(problem.family, None, np.eye(9, dtype=int)[:1])
