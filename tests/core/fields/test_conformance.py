"""One conformance suite, which every field passes."""

import random

import numpy as np
import pytest
from conjugates import conjugate, nilpotent_factors, with_factors
from hypothesis import given, settings
from hypothesis import strategies as st

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.certificates import certify
from commutant.core.measures.similarity.known_answers import known_matrices
from commutant.core.paper.transformation import rational_form

NAMES = [2, 5, 4, 9, 256, "3^7", 65537, 2**31 - 1, 2**61 - 1, 2**127 - 1, "2^40", "Q"]


@pytest.fixture(params=NAMES, scope="module")
def field(request):
    return parse_field(request.param)


def scalar_product(field, a, b):
    """Multiply through FLINT's polynomials, which share no code with the arrays."""
    entries = [
        [
            sum(
                (field.polynomial([x]) * field.polynomial([y]) for x, y in zip(row, column, strict=True)),
                field.polynomial([]),
            )
            for column in b.T.tolist()
        ]
        for row in a.tolist()
    ]
    return field.array([[(field.coefficients(entry) or (0,))[0] for entry in row] for row in entries])


def test_the_axioms_hold(field):
    a, b, c = field.random(random.Random(1), 3, 40)
    assert np.array_equal(field.multiply(a, field.add(b, c)), field.add(field.multiply(a, b), field.multiply(c, a)))
    assert not field.add(a, field.negative(a)).any()
    assert np.array_equal(field.add(field.subtract(a, b), b), a)
    units = a[a != 0]
    assert (field.multiply(units, field.array([field.reciprocal(x) for x in units])) == 1).all()


@pytest.mark.parametrize("shape", [(3, 4, 2), (8, 90, 8)])
def test_products_agree_with_scalar_arithmetic_at_the_largest_entries(field, shape):
    a, b = field.random(random.Random(2), *shape[:2]), field.random(random.Random(3), *shape[1:])
    a[0] = b[:, 0] = field.element(field.order - 1 if field.order else -1)
    assert np.array_equal(field.matmul(a, b), scalar_product(field, a, b))


@pytest.mark.parametrize(("n", "rank"), [(1, 0), (5, 3), (30, 17)])
def test_rank_and_inverse_of_a_disguised_projection(field, n, rank):
    projection = field.zeros(n, n)
    projection[:rank, :rank] = field.identity(rank)
    a = conjugate(field, projection)
    assert field.rank(a) == len(field.rref(a)[1]) == rank
    assert field.inverse(a) is None


@settings(max_examples=12)
@given(st.integers(1, 7), st.integers(0, 2**32))
def test_both_routes_recover_chosen_invariant_factors(field, n, seed):
    matrix, factors = next(known_matrices(field, n, random.Random(seed)))
    by_the_paper = rational_form(field, matrix)
    assert by_the_paper.invariant_factors == checked_form(field, matrix)[0].invariant_factors == factors
    assert all(check.passed for check in certify(by_the_paper))


@pytest.mark.slow
@pytest.mark.parametrize("name", [2, 5, 4, 65537, 2**31 - 1])
def test_large_matrices_with_many_factors(name):
    field = parse_field(name)
    for matrix, factors in (next(known_matrices(field, 120, random.Random(seed))) for seed in range(3)):
        assert checked_form(field, matrix)[0].invariant_factors == factors
    staircase = nilpotent_factors([*range(1, 20), *[2] * 50])
    assert checked_form(field, with_factors(field, staircase))[0].invariant_factors == staircase


@pytest.mark.parametrize("name", [9, "9", "3^2", "3**2", "GF(9)", " gf(3^2) "])
def test_every_spelling_names_one_field(name):
    assert parse_field(name).modulus == (2, 2, 1)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (6, "the nearest fields are 5 and 7"),
        (1, "smallest"),
        ("-3", "prime power"),
        ("R", "not a field"),
        ("9^99999", "too large"),
    ],
)
def test_what_is_no_field_is_refused(name, words):
    with pytest.raises(InputError, match=words):
        parse_field(name)
