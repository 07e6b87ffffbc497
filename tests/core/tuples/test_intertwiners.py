"""Intertwiners and simultaneous similarity, against GAP's verdicts and against searches of the whole group."""

import random
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tuples import disguised, pair_of, summand, twins
from vectors import TUPLES

import commutant
from commutant.core.fields import parse_field
from commutant.core.tuples.intertwiners import intertwiners
from commutant.core.tuples.similarity import similarity

KINDS = ["dense", "triangular", "nilpotent", "square-zero"]


def intertwines(u, left, right, p):
    return not any(((np.array(u) @ a - np.array(b) @ u) % p).any() for a, b in zip(left, right, strict=True))


def general_linear_group(n, p):
    matrices = np.array(list(product(range(p), repeat=n * n))).reshape(-1, n, n)
    return matrices[np.rint(np.linalg.det(matrices)).astype(int) % p != 0]


@pytest.mark.slow
@pytest.mark.parametrize("case", TUPLES, ids=lambda case: case["note"])
def test_the_answers_are_those_of_gap(case):
    left, right, p = case["left"], case["right"], case["field"]
    space, verdict = commutant.intertwiners(left, right, p), commutant.similar(left, right, p)
    assert space.dimension == len(space.basis) == case["intertwiner_dimension"]
    assert all(intertwines(u, left, right, p) for u in space.basis)
    assert verdict.similar == case["similar"]
    assert intertwines(verdict.conjugator, left, right, p) if verdict else verdict.conjugator is None


# The case with 24 summands would take half a minute, for the same steps as the case with reordered summands.
@pytest.mark.slow
@pytest.mark.parametrize("case", [case for case in TUPLES if "2^24" not in case["note"]], ids=lambda case: case["note"])
def test_the_verdict_is_that_of_gap_without_random_tries(case):
    assert similarity(pair_of(case["field"], case["left"], case["right"]), tries=0).similar == case["similar"]


@pytest.mark.slow
def test_pairs_of_2x2_matrices_over_gf2_fall_into_56_classes():
    group = general_linear_group(2, 2)
    representatives = {}
    for pair in np.array(list(product((0, 1), repeat=8))).reshape(-1, 2, 2, 2):
        # The group has order 6, so the inverse of g is its fifth power.
        least_conjugate = min((g @ pair @ np.linalg.matrix_power(g, 5) % 2).tobytes() for g in group)
        assert commutant.similar(pair, representatives.setdefault(least_conjugate, pair), 2)
    assert len(representatives) == 56
    assert not any(commutant.similar(left, right, 2) for left, right in combinations(representatives.values(), 2))


@pytest.mark.slow
@pytest.mark.parametrize(("n", "p"), [(3, 2), (2, 3)])
def test_it_agrees_with_a_search_of_the_whole_group(n, p):
    field, source, group, verdicts = parse_field(p), random.Random(0), general_linear_group(n, p), set()
    for _ in range(150):
        kind = source.choice(KINDS[1:])
        left, right = (summand(field, source, n, kind=kind) for _ in range(2))
        searched = any(intertwines(g, left, right, p) for g in group)
        assert commutant.similar(left, right, p).similar == searched
        verdicts.add(searched)
    assert verdicts == {True, False}


@pytest.mark.slow
@pytest.mark.parametrize("name", [2, 4, 5, "Q"])
@settings(max_examples=6)
@given(
    st.lists(st.tuples(st.integers(1, 3), st.sampled_from(KINDS), st.integers(1, 2)), min_size=1, max_size=2),
    st.integers(0, 2**32),
    st.sampled_from([0, 6]),
)
def test_conjugated_direct_sums_obey_krull_and_schmidt(name, recipe, seed, tries):
    field, source = parse_field(name), random.Random(seed)
    shared = [s for n, kind, copies in recipe for s in [summand(field, source, n, kind=kind)] * copies]
    one, other = twins(field)
    assert similarity(disguised(field, [*shared, one], [*shared, one], seed), tries).similar
    assert not similarity(disguised(field, [*shared, one], [*shared, other], seed), tries).similar


@pytest.mark.parametrize("name", [2, 9, 2**127 - 1, "Q"])
def test_the_dimension_is_that_of_the_definition_for_unequal_sizes(name):
    field, source = parse_field(name), random.Random(1)
    a, b, c = (summand(field, source, n, 3, "triangular") for n in (2, 3, 4))
    pair = disguised(field, [a, b, b, c], [a, a, b, b])
    assert intertwiners(pair).dimension == pair.nullity() >= 6


@pytest.mark.parametrize(
    ("left", "right", "words"),
    [
        ([[[1]], [[2]]], [[1]], "length 2 and the right tuple has length 1"),
        ([[[1]], [[1, 0], [0, 1]]], [[[1]], [[1]]], "the left tuple mixes sizes"),
        ([], [[1]], "the left tuple is empty"),
        ([[1]], [[1, 2]], "right matrix 1: .*not square"),
    ],
)
def test_bad_tuples_get_a_clear_error(left, right, words):
    with pytest.raises(commutant.InputError, match=words):
        commutant.similar(left, right, 5)
