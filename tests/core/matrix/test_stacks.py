"""Lanes against exact arithmetic, the paper's route and PARI's invariant factors."""

import json
import random
from itertools import product

import flint
import numpy as np
import pytest
from stacked import FIELDS, assorted
from vectors import MATRICES

from commutant.core.counting.class_sizes import class_size
from commutant.core.fields import RATIONALS, parse_field
from commutant.core.fields.lanes import arithmetic
from commutant.core.fields.lanes.base import TERMS
from commutant.core.fields.lanes.rational import RANK_PRIME
from commutant.core.fields.texts import lines, marks, numbers_in
from commutant.core.matrix.certificates import check_form, commutator_nullity
from commutant.core.matrix.invariants import primary_parts
from commutant.core.matrix.stacks import certificates, forms
from commutant.core.matrix.stacks.class_types import equal_sizes
from commutant.core.matrix.stacks.elimination import rank
from commutant.core.matrix.stacks.factors import StackedFactors
from commutant.core.matrix.stacks.forms import StackedForms, stacked_forms
from commutant.core.measures.tally import factors_of, key_of
from commutant.core.paper.forms import RationalForm
from commutant.core.paper.smith import invariant_factors
from commutant.core.values import never_cancelled


def ring_of(q):
    return arithmetic(parse_field(q), never_cancelled)


def exact_forms(field, found):
    for matrix, key, p in zip(found.matrices, found.factors.keys(), found.transformations, strict=True):
        yield RationalForm(field, field.array(matrix), factors_of(key.decode()), field.array(p))


def holds(form):
    return all(check.passed for check in check_form(form))


@pytest.mark.parametrize("q", FIELDS[:-1])
def test_the_longest_sums_of_the_largest_elements_are_exact(q):
    ring = ring_of(q)
    field = ring.field
    matrix, vectors = field.random(random.Random(1), TERMS, 2), field.random(random.Random(2), TERMS, 40)
    matrix[:, 0] = vectors[:, 0] = q - 1
    found = ring.apply(ring.array(matrix)[:, :, None], ring.array(vectors))
    assert found.tolist() == field.matmul(matrix.T, vectors).tolist()
    assert ring.inverse(ring.array(vectors[1])).tolist() == [field.reciprocal(x or 1) for x in vectors[1].tolist()]


@pytest.mark.parametrize("size", [2**30, 1518500249, 1518500250, 2**31, 3037000499, 3037000500, 2**63 - 1, 2**63])
def test_integers_never_wrap(size):
    ring = ring_of("Q")
    a = ring.array(np.full((4, 1, 1), -size, dtype=object))
    assert ring.apply(a, a[:, 0]).item() == 4 * size**2
    assert ring.multiply_add(a[0], a[0], ring.multiply(a[0], a[0])).item() == 2 * size**2
    assert ring.negative(a[0]).item() == size


@pytest.mark.parametrize("q", FIELDS)
def test_ranks_are_those_of_one_matrix(q):
    ring = ring_of(q)
    stack = assorted(ring.field, 4, 21)
    assert rank(ring, ring.lanes(stack)).tolist() == list(map(ring.field.rank, stack))
    nullities = 16 - certificates.commutator_rank(ring, ring.lanes(stack))
    assert nullities.tolist() == [commutator_nullity(ring.field, matrix) for matrix in stack]


@pytest.mark.parametrize(("q", "n"), [*product(FIELDS, [1, 3]), *product([2, 3, 4, 2**31 - 1, "Q"], [6, 9]), (2, 20)])
def test_lanes_alone_find_and_prove_the_papers_factors(q, n, monkeypatch):
    ring = ring_of(q)
    monkeypatch.setattr(forms, "suits_lanes", lambda ring, n: True)
    monkeypatch.delattr(forms, "single_form")
    found = stacked_forms(ring, assorted(ring.field, n, 28))
    for form in exact_forms(ring.field, found):
        assert form.invariant_factors == tuple(invariant_factors(ring.field, form.matrix))
        assert holds(form)
    assert found.proved(ring, bases=True).all()


def test_the_factors_are_those_of_pari():
    for case in MATRICES:
        ring = ring_of(case["field"])
        found = stacked_forms(ring, ring.field.array([case["matrix"]]))
        assert found.factors.keys()[0].decode() == key_of("class", case["invariant_factors"])


@pytest.mark.parametrize("scale", ["1/6", f"1/{RANK_PRIME}", RANK_PRIME, 2**16, 2**50 - 27, 2**62, 10**30])
def test_fractions_and_large_integers_have_the_right_forms(scale):
    stack = assorted(RATIONALS, 4, 14) * flint.fmpq(scale) + RATIONALS.identity(4)
    assert all(map(holds, exact_forms(RATIONALS, stacked_forms(ring_of("Q"), stack))))


@pytest.mark.parametrize("q", [2, 5, "Q"])
def test_a_transformation_does_not_depend_on_the_other_matrices(q):
    ring = ring_of(q)
    stack = assorted(ring.field, 6, 21)
    many = stacked_forms(ring, np.tile(stack, (300, 1, 1))).transformations[-len(stack) :]
    assert [stacked_forms(ring, matrix[None]).transformations[0].tolist() for matrix in stack] == many.tolist()


@pytest.mark.parametrize(("q", "n", "elements"), [(2, 2, (0, 1)), (3, 2, (0, 1, 2)), (4, 2, (0, 2, 3)), (2, 3, (0, 1))])
def test_lanes_prove_exactly_the_claims_that_are_true(q, n, elements):
    ring, source, count = ring_of(q), np.random.RandomState(0), 3000
    right = stacked_forms(ring, source.choice(elements, (count, n, n)))

    def spoiled(array, choices):
        return np.where(source.rand(*array.shape) < 0.4 / array[0].size, source.choice(choices, array.shape), array)

    ends = spoiled(right.factors.ends, [False, True])
    ends[:, -1] = True
    factors = StackedFactors(spoiled(right.factors.coefficients, elements), ends)
    claims = StackedForms(spoiled(right.matrices, elements), factors, spoiled(right.transformations, elements))
    truth = list(map(holds, exact_forms(ring.field, claims)))
    assert count // 5 < sum(truth) < count * 4 // 5
    assert claims.proved(ring, bases=False).tolist() == truth


@pytest.mark.parametrize(
    ("matrix", "coefficients", "ends", "p"),
    [
        ([[2**32]], [0], [True], [[2**32]]),  # Right modulo 2⁶⁴.
        ([[2**53 + 1]], [-(2**53)], [True], [[1]]),  # Right in floats.
        ([[RANK_PRIME]], [0], [True], [[1]]),
        ([[0, 0], [0, 1]], [0, -1], [True, True], [[1, 0], [0, 1]]),  # No chain.
        ([[0, 0, 0], [1, 0, 0], [0, 0, 0]], [0, 0, 0], [False, True, True], np.eye(3, dtype=int)),  # Falling degrees.
        ([[0, 0], [0, 0]], [0, 0], [False, True], [[1, 0], [0, 0]]),  # Singular.
    ],
)
def test_a_claim_that_is_nearly_right_is_not_proved(matrix, coefficients, ends, p):
    claim = StackedForms(np.array([matrix]), StackedFactors(np.array([coefficients]), np.array([ends])), np.array([p]))
    assert not claim.proved(ring_of("Q"), bases=False).any()


@pytest.mark.parametrize(
    ("name", "spoil"),
    [
        ("shifts", lambda right: lambda ring, g, f, count: right(ring, g[-1:], f, count)),  # No commutation.
        ("shifts", lambda right: lambda *arguments: 0 * right(*arguments)),  # No independence.
        ("centralizer_dimension", lambda right: lambda degrees: right(degrees) + 2),
        ("commutator_rank", lambda right: lambda *arguments: right(*arguments) - 1),
    ],
)
def test_a_wrong_basis_is_not_proved(name, spoil, monkeypatch):
    ring = ring_of(5)
    found = stacked_forms(ring, np.diag([1, 1, 2])[None])
    assert found.proved(ring, bases=True).all()
    monkeypatch.setattr(certificates, name, spoil(getattr(certificates, name)))
    assert not found.proved(ring, bases=True).any()


@pytest.mark.parametrize(("q", "degrees"), [(2, [8]), (2, [1, 3, 7]), (2, [2, 2, 4, 6]), (3, [2, 5]), (4, [1, 1, 4])])
def test_classes_that_are_grouped_have_one_size(q, degrees):
    ring, source = ring_of(q), random.Random(0)
    field, chains = ring.field, []
    for _ in range(400):
        f, chain = field.polynomial([1]), []
        for degree in degrees:
            f *= field.polynomial([*(source.randrange(q) for _ in range(degree - f.degree())), 1])
            chain.append(field.coefficients(f))
        chains.append(chain)
    groups = equal_sizes(ring, [ring.lanes(np.array(factors)) for factors in zip(*chains, strict=True)])
    assert sorted(np.concatenate(groups)) == list(range(400))
    assert len(groups) < 100
    for group in groups:
        assert len({class_size(primary_parts(field, chains[lane]), q) for lane in group}) == 1


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int16, np.int32, np.int64, np.uint64])
def test_the_extreme_integers_of_a_type_are_written_and_read(dtype):
    row = [np.iinfo(dtype).min, 0, 10, np.iinfo(dtype).max]
    text = lines(np.array([row], dtype), marks(",", ",", ",", "]"), opening="[").decode()
    assert json.loads(text) == numbers_in([text], fractions=False)[0].tolist() == row
