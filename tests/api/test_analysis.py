"""`commutant.analyze`."""

import subprocess
import sys
from fractions import Fraction
from itertools import product

import flint
import galois
import numpy as np
import pandas as pd
import pytest
from vectors import MATRICES

import commutant

A = [[0, 1, 3], [3, 2, 4], [0, 0, 4]]


@pytest.mark.parametrize("case", MATRICES, ids=lambda case: f"{case['field']}-{len(case['matrix'])}")
def test_the_answers_are_those_of_pari(case):
    found = commutant.analyze(case["matrix"], case["field"])
    assert (found.invariant_factors, found.dimension) == (case["invariant_factors"], case["dimension"])
    assert len(list(found.basis)) == case["dimension"]
    assert found.smith.diagonal[-len(found.invariant_factors) :] == case["invariant_factors"]


def test_the_units_and_the_class_are_those_of_a_search():
    everything = np.array(list(product(range(3), repeat=9))).reshape(-1, 3, 3)
    group = everything[np.rint(np.linalg.det(everything)) % 3 != 0]
    for a in ([[0, 0, 0], [1, 0, 0], [0, 0, 0]], [[0, 2, 0], [1, 0, 0], [0, 0, 1]], [[2, 0, 0], [0, 2, 0], [0, 0, 1]]):
        units = sum(not commutator.any() for commutator in (group @ a - a @ group) % 3)
        found = commutant.analyze(a, 3)
        assert (found.unit_group_order, found.class_size) == (units, len(group) // units)


@pytest.mark.parametrize("p", [2**31 + 11, 2**61 - 1, 2**63 - 25, 2**127 - 1])
def test_a_large_prime_s_polynomial_is_flint_s(p):
    a = np.random.default_rng(0).integers(-(2**63), 2**63, (60, 60))
    expected = [int(c) % p for c in flint.fmpz_mat(a.tolist()).charpoly().coeffs()]
    assert commutant.analyze(a, p).characteristic_polynomial == expected


def test_the_polynomials_of_the_second_example():
    found = commutant.analyze(pd.DataFrame(A), "GF(5)")
    assert found.elementary_divisors == [[1, 1], [1, 1], [2, 1]]
    assert (found.characteristic_polynomial, found.minimal_polynomial) == ([2, 0, 4, 1], [2, 3, 1])


def test_answers_come_back_in_the_kind_that_came_in():
    assert commutant.analyze([["1/2"]], "Q").form == [["1/2"]]
    assert commutant.analyze([[Fraction(1, 2)]], "Q").invariant_factors == [[Fraction(-1, 2), 1]]
    a = np.array([[Fraction(1, 3), 2], [3, Fraction(-4, 7)]])
    found = commutant.analyze(a, "Q")
    assert (a @ found.transformation == found.transformation @ found.form).all()
    assert found.class_size is None


def test_a_galois_field_with_another_modulus_is_honoured():
    # Otherwise galois compiles its arithmetic, for GF(3) as well.
    galois.GF(3, compile="python-calculate")
    field = galois.GF(9, irreducible_poly="x^2 + 1", compile="python-calculate")
    a = field([[3, 1], [5, 7]])
    found = commutant.analyze(a)
    assert type(found.transformation) is type(found.basis[1]) is field
    assert np.array_equal(a @ found.transformation, found.transformation @ found.form)
    assert found.invariant_factors == [
        galois.Poly([1, -(a[0, 0] + a[1, 1]), a[0, 0] * a[1, 1] - a[0, 1] * a[1, 0]], field=field)
    ]
    assert commutant.analyze(a.tolist(), 9).invariant_factors != [found.minimal_polynomial.coeffs[::-1].tolist()]
    assert type(commutant.similar(a, a.T).conjugator) is field
    with pytest.raises(commutant.InputError, match=r"over GF\(9\), but the field GF\(5\)"):
        commutant.analyze(a, 5)


def test_the_basis_is_a_sequence_with_combinations():
    basis = commutant.analyze(np.array(A), 5).basis
    assert np.array_equal(basis[-1], list(basis[3:])[1])
    assert np.array_equal(basis.combination([1, 0, -2, 0, "1/2"]), (basis[0] - 2 * basis[2] + 3 * basis[4]) % 5)
    assert np.array_equal(basis.combination({1: 7}), 2 * basis[1] % 5)
    with pytest.raises(IndexError):
        basis[5]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_million_basis_elements_stay_under_a_gigabyte():
    script = (
        "import commutant, numpy\n"
        "found = commutant.analyze(numpy.eye(1000, dtype=int), 5)\n"
        "print(len(found.basis), found.basis[123_456].sum(), 'not element by element' in str(found.checks))\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    *answers, kilobytes = subprocess.check_output([sys.executable, "-Pc", script], text=True).split()
    assert answers == ["1000000", "1", "True"]
    assert int(kilobytes) < 2**20


@pytest.mark.parametrize(
    ("matrix", "field", "words"),
    [
        ([[1, 2], [3]], 5, "row 2, column 2: the matrix is ragged"),
        ([[0.5]], 5, "row 1, column 1: '0.5' is not an exact integer"),
        ([["1/5"]], 5, "zero in GF"),
        ([[9]], 9, "no element of GF"),
        ([], 5, "empty"),
        ("text", 5, "not a matrix"),
        (A, None, "give the field"),
    ],
)
def test_bad_input_names_its_cause(matrix, field, words):
    with pytest.raises(commutant.InputError, match=words):
        commutant.analyze(matrix, field)
