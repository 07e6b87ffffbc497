"""The Jordan form, and generators of the centralizer in GL(n, q)."""

import random
import subprocess
from itertools import product

import flint
import numpy as np
import programs
import pytest
from conjugates import conjugate
from hypothesis import given, settings
from hypothesis import strategies as st

import commutant
from commutant.core.counting.closed_forms import class_count
from commutant.core.fields import parse_field
from commutant.core.fields.linear import direct_sum
from commutant.core.matrix import jordan, units
from commutant.core.matrix.certificates import check_form
from commutant.core.matrix.primitive_roots import group_primes
from commutant.core.paper.forms import RationalForm, canonical_matrix
from commutant.writers.notations import Matrices, Matrix, Statement, notation

FIELDS = [2, 5, 4, 9, 256, "3^7", "2^20", 2**31 - 1, 2**61 - 1, 2**127 - 1, "2^40", "Q"]


def is_irreducible(field, f):
    return [(g.degree(), e) for g, e in field.polynomial(f).factor()[1]] == [(len(f) - 1, 1)]


def irreducible(field, degree, source):
    while not is_irreducible(field, f := (*field.rows(field.random(source, 1, degree))[0], 1)):
        pass
    return f


def block(field, f, exponent):
    """The block of fᵉ, by its definition."""
    d = len(f) - 1
    matrix = canonical_matrix(field, [f] * exponent)
    for i in range(exponent - 1):
        matrix[i * d, (i + 2) * d - 1] = field.element(1)
    return matrix


def of_divisors(field, divisors):
    """The blocks in the order that the manual gives."""
    ordered = sorted(divisors, key=lambda pair: (len(pair[0]), field.array(pair[0][::-1]).tolist(), pair[1]))
    return direct_sum(field, [block(field, f, exponent) for f, exponent in ordered])


def assert_jordan(field, a, expected):
    found = commutant.analyze(field.rows(a), field.name).jordan
    j, t = field.array(found.form), field.array(found.transformation)
    assert np.array_equal(j, expected)
    assert np.array_equal(field.matmul(field.matmul(t, j), field.inverse(t)), a)


@pytest.mark.parametrize("name", FIELDS)
@settings(max_examples=10)
@given(
    st.lists(st.tuples(st.integers(1, 3), st.lists(st.integers(1, 3), min_size=1, max_size=3)), min_size=1, max_size=2),
    st.integers(0, 2**32),
)
def test_chosen_jordan_structures_are_recovered_from_random_conjugates(name, shape, seed):
    field, source = parse_field(name), random.Random(seed)
    divisors = [(f, e) for degree, sizes in shape for f in [irreducible(field, degree, source)] for e in sizes]
    chosen = of_divisors(field, divisors)
    assert_jordan(field, conjugate(field, chosen, seed), chosen)


@pytest.mark.slow
@pytest.mark.parametrize("name", [2, 3, 4, 9, 256, "2^20"])
@pytest.mark.parametrize("seed", range(3))
def test_large_nearly_cyclic_structures_are_recovered(name, seed):
    field, source = parse_field(name), random.Random(seed)
    small = [((source.randrange(2), 1), source.randint(1, 3)) for _ in range(2 + 2 * seed)]
    chosen = of_divisors(field, [*small, *((irreducible(field, d, source), 1) for d in (9, 9, 10, 11, 12, 13))])
    assert_jordan(field, conjugate(field, chosen, seed), chosen)


@pytest.mark.parametrize("name", [2, 9, 2**61 - 1, "Q"])
@pytest.mark.parametrize("scalar", [0, 1])
def test_a_small_matrix_scattered_in_a_scalar_one(name, scalar):
    field = parse_field(name)
    zero, one = (0, 1), field.coefficients(field.polynomial([0, 1]) - 1)
    core, rest = [(zero, 2), (one, 1), (one, 2), (one, 2)], [(one if scalar else zero, 1)] * 50
    a = direct_sum(field, [conjugate(field, of_divisors(field, core)), of_divisors(field, rest)])
    order = random.Random(0).sample(range(len(a)), len(a))
    assert_jordan(field, a[np.ix_(order, order)], of_divisors(field, core + rest))


def test_over_q_each_chain_has_coprime_integers():
    found = commutant.analyze([["1/2", "1/3"], [0, 2]], "Q").jordan
    assert (found.form, found.transformation) == ([[2, 0], [0, "1/2"]], [[2, 1], [9, 0]])


def partitions(n, largest):
    return [(k, *rest) for k in range(1, min(n, largest) + 1) for rest in partitions(n - k, k)] if n else [()]


def classes(n, primes):
    """Every list of elementary divisors of total degree n."""
    if not n or not primes:
        return [] if n else [[]]
    f, d = primes[0], len(primes[0]) - 1
    return [
        [(f, e) for e in sizes] + rest
        for size in range(n // d + 1)
        for rest in classes(n - d * size, primes[1:])
        for sizes in partitions(size, size)
    ]


def orders_by_gap(field, matrices):
    """Return the order that GAP finds for the generators of each matrix, and the order that the formula gives."""
    script, expected = [], []
    for a in matrices:
        found = commutant.analyze(a, field.name)
        statements = [Statement("A", "", Matrix(a)), Statement("gens", "", Matrices(map(Matrix, found.units)))]
        script += notation("gap", field).write(statements)
        script.append('Assert(0, ForAll(gens, g -> g*A = A*g)); Print(Size(Group(gens)), "\\n");\n')
        expected.append(found.unit_group_order)
    gap = programs.require("gap")
    done = subprocess.run([gap, "-q", "-b", "--quitonbreak"], input="".join(script), text=True, capture_output=True)
    return list(map(int, done.stdout.split())), expected


@pytest.mark.slow
@pytest.mark.parametrize(("q", "largest"), [(2, 6), (3, 4), (4, 3), (5, 2), (8, 2), (9, 2)])
def test_gap_confirms_the_order_for_every_class(q, largest):
    field, matrices = parse_field(q), []
    monic = ((*low, 1) for d in range(1, largest + 1) for low in product(range(q), repeat=d))
    primes = [f for f in monic if is_irreducible(field, f)]
    for n in range(1, largest + 1):
        every = classes(n, primes)
        assert len(every) == class_count(n, q)
        matrices += [conjugate(field, of_divisors(field, divisors)) for divisors in every]
    found, expected = orders_by_gap(field, matrices)
    assert found == expected


@pytest.mark.slow
def test_gap_confirms_the_order_for_deep_and_repeated_blocks():
    field, x, f = parse_field(2), (0, 1), (1, 1, 1)
    shapes = [(x, (9,)), (x, (7, 3)), (x, (5, 3, 1)), (x, (4, 2, 2)), (x, (3, 3, 2, 1)), (f, (3, 1)), (f, (2, 2))]
    matrices = [conjugate(field, of_divisors(field, [(g, e) for e in sizes])) for g, sizes in shapes]
    found, expected = orders_by_gap(field, matrices)
    assert found == expected


def test_the_list_of_generators_is_short():
    assert len(commutant.analyze(np.eye(300, dtype=int), 9).units) == 3
    # The group is abelian of rank 10, so no fewer will do.
    assert len(commutant.analyze(np.eye(20, k=1, dtype=int), 2).units) == 10


@pytest.mark.parametrize(("q", "degree"), [(2, 1), (2, 101), (2, 503), (9, 100), (65537, 12), (2**61 - 1, 4)])
def test_every_prime_of_a_field_s_units_is_found(q, degree):
    rest = q**degree - 1
    for prime in group_primes(parse_field(q), [degree])[degree]:
        assert (flint.fmpz(prime).is_probable_prime(), rest % prime) == (True, 0)
        while rest % prime == 0:
            rest //= prime
    assert rest == 1


def test_a_factorisation_out_of_reach_is_refused():
    field = parse_field(2**61 - 1)
    found = commutant.analyze(block(field, irreducible(field, 23, random.Random(0)), 1), field.name)
    with pytest.raises(commutant.InputError, match=r"out of reach.*degree 23.*2305843009213693951\^23 − 1"):
        len(found.units)
    assert found.unit_group_order == field.order**23 - 1


@pytest.mark.parametrize("name", [4, 9, 2**61 - 1, "Q"])
def test_a_cyclic_matrix_s_singular_intertwiner_is_no_transformation(name):
    field = parse_field(name)
    f = (0, *field.rows(field.random(random.Random(0), 1, 39))[0], 1)
    a = canonical_matrix(field, [f])
    for p, invertible in (field.identity(40), True), (a, False), (field.zeros(40, 40), False):
        assert [check.passed for check in check_form(RationalForm(field, a, (f,), p))] == [True, True, invertible]


@pytest.mark.parametrize("n", [3, 40])
@pytest.mark.parametrize(("scale", "name"), [(1, "jordan-similarity"), (0, "jordan-invertibility")])
def test_a_wrong_jordan_transformation_is_withheld(monkeypatch, n, scale, name):
    monkeypatch.setattr(jordan, "_transformation", lambda *given: scale * np.eye(n, dtype=int)[::-1])
    with pytest.raises(commutant.CheckError, match=f"'{name}'"):
        assert commutant.analyze(np.diag([0] * (n - 1) + [1]), 5).jordan


@pytest.mark.parametrize(("wrong", "name"), [([[0, 1], [1, 0]], "unit-commutation"), ([[1, 0], [0, 0]], "unit-invert")])
def test_a_wrong_generator_is_withheld(monkeypatch, cli, wrong, name):
    monkeypatch.setattr(units.UnitGenerators, "_build", lambda *given: np.array(wrong))
    printed = cli("analyze - -q 5 --units", stdin="1 0\n0 2", status=1)
    assert (printed.out, name in printed.err) == ("", True)
