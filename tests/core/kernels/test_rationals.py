"""The kernels over Q: published counts, entries of every size, and primes that are unlucky on purpose."""

import json
import math
import random
import subprocess
from collections import Counter
from itertools import accumulate, chain, combinations, cycle, islice, product

import flint
import numpy as np
import programs
import pytest
from engines import engine_for, family_of, general_keys, keys_of, tally_of
from vectors import DATA

from commutant.core.errors import CheckError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.samples import Sample
from commutant.core.fields import parse_field
from commutant.core.kernels.builder.compiler import chosen_target
from commutant.core.kernels.lifting import primes_below
from commutant.core.kernels.minors import NORM_BITS, MinorBounds
from commutant.core.kernels.shape import largest_entry
from commutant.core.matrix.invariants import traits
from commutant.core.measures.similarity.known_answers import known_matrices
from commutant.core.measures.similarity.workload import Workload
from commutant.core.measures.tally import factors_of, key_of

Q = parse_field("Q")
VECTORS = json.loads((DATA / "integers.json").read_text())
INTEGERS = [vector for vector in VECTORS if "family" in vector and vector["total"] < 10**7]
PUBLISHED = {table["source"].split()[-1]: table for table in json.loads((DATA / "published.json").read_text())}


def rows_of(family):
    """Return the count, the number of invariant factors and the traits of each class."""
    tally = tally_of(family.as_cell(), 0, family.size)
    return [(count, key.count("|") + 1, traits(Q, factors_of(key))) for key, count, _ in tally]


def assert_published(rows, table, n):
    found = {
        "characteristic_polynomials": len({row.characteristic_polynomial for _, _, row in rows}),
        "minimal_polynomials": len({row.minimal_polynomial for _, _, row in rows}),
        "cyclic": sum(count for count, factors, _ in rows if factors == 1),
        "classes": len(rows),
        "singular": sum(count for count, _, row in rows if not row.invertible),
        "nilpotent": sum(count for count, _, row in rows if row.nilpotent),
    }
    assert found == {name: terms[str(n)] for name, terms in PUBLISHED[table]["by_n"].items()}


@pytest.mark.slow
@pytest.mark.parametrize("vector", INTEGERS, ids=lambda vector: str(vector["entries"]))
def test_the_counts_are_those_of_pari(vector):
    family = family_of(vector["family"], vector["n"], "Q", vector["entries"])
    cells = family.as_cell()
    assert len(tally_of(cells, 0, cells.size, bound=family.bound)) == vector["classes"]
    by_dimension = tally_of(cells, 0, cells.size, "dimension", bound=family.bound)
    assert {key: count for key, count, _ in by_dimension} == vector["dimensions"]


def test_the_connected_graphs_on_eight_vertices_are_counted_as_pari_counts_them(site):
    (vector,) = (vector for vector in VECTORS if "geng" in vector)
    graphs = subprocess.check_output([programs.require("nauty-geng"), "-q", *vector["geng"]], text=True)
    result = site.json("census --from - -q Q --tally class --workers 1", input=graphs)
    assert (result["dimensions"], len(result["classes"])) == (vector["dimensions"], vector["classes"])


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_matrices_of_zeros_and_ones_give_the_published_numbers(n):
    rows, ranks = rows_of(family_of("all", n, "Q", [0, 1])), Counter()
    assert_published(rows, "Unstructured_0_1", n)
    assert sum(count for count, _, row in rows if row.semisimple) == PUBLISHED["A091472"]["by_n"][str(n)]
    for count, _, row in rows:
        ranks[row.rank] += count
    assert [ranks[rank] for rank in range(n + 1)] == PUBLISHED["A064230"]["by_n"][str(n)]


@pytest.mark.parametrize("n", [2, 3])
def test_matrices_of_signs_give_the_published_numbers(n):
    rows = rows_of(family_of("all", n, "Q", [-1, 0, 1]))
    assert_published(rows, "Unstructured_n1_0_1", n)
    assert sum(count for count, _, row in rows if row.semisimple) == PUBLISHED["A091470"]["by_n"][str(n)]


def test_hessenberg_matrices_give_the_published_numbers():
    template = "\n".join(" ".join("*" if i <= j else str(int(i == j + 1)) for j in range(5)) for i in range(5))
    assert_published(rows_of(AffineFamily(Q, template, [0, 1])), "UH_1_Subdiag_0_1", 5)


# The largest entries of each type of integer, of each width of prime, and of each width of the bounds.
@pytest.mark.parametrize(
    "largest", [2**7 - 1, 2**7, 32748, 2**15 - 1, 2**15, 2**23, 2**23 + 1, 2**31 - 2, 2**31, 2**63 - 1, 2**247]
)
@pytest.mark.parametrize("tally_kind", ["class", "degrees"])
def test_each_width_is_right_at_its_largest_entries(largest, tally_kind):
    family = family_of("all", 4, "Q", [-largest, 0, largest])
    assert Workload(Q, 4, tally_kind, 1, bound=family.bound).slow_reason is None
    hadamard = np.kron([[1, 1], [1, -1]], [[1, 1], [1, -1]])
    extremes = np.array([hadamard, -hadamard[::-1], np.ones((4, 4), int)]).astype(object) * largest
    matrices = Q.array(np.concatenate([extremes, Sample(family, 0).stack(np.arange(40)).astype(object)]))
    expected = general_keys(Q, matrices, tally_kind)
    assert keys_of(engine_for(Q, 4, tally_kind, bound=largest), Q, matrices, tally_kind) == expected
    # A bound that is far too low costs only time.
    assert keys_of(engine_for(Q, 4, tally_kind, bound=1), Q, matrices, tally_kind) == expected


@pytest.mark.slow
@pytest.mark.parametrize("bits", NORM_BITS)
@pytest.mark.parametrize("n", [4, 7])
def test_no_minor_exceeds_its_bound(n, bits):
    """The polynomials are arbitrary, so that the minors do not vanish. For a positive scalar the bound is tight."""
    source, bounds = random.Random(n), MinorBounds(n, bits, chosen_target(), lambda: None)
    slack = []
    for largest, scalar in product((1, 3, 1000, largest_entry(n, NORM_BITS[bits])), [True, False] * 6):
        entries = [largest * (i % (n + 1) == 0) if scalar else source.randint(-largest, largest) for i in range(n * n)]
        degrees = source.choice([d for d in ([3, 1], [2, 2], [2, 1, 1], [4, 2, 1], [5, 2], [3, 3, 1]) if sum(d) == n])
        factors = [[source.randint(0 if scalar else -largest, largest) for _ in range(degree)] for degree in degrees]
        ends = np.array([sum(1 << end - 1 for end in accumulate(degrees))])
        columns = (np.array(numbers, dtype=object)[:, None] for numbers in (entries, [*chain(*factors)]))
        (bound,), most = bounds.bits(next(columns), ends, next(columns), with_last=True), 1
        for j, factor in enumerate(factors):
            a, value = flint.fmpz_mat(n, n, entries), flint.fmpz_mat(n, n)
            for coefficient in [1, *factor[::-1]]:
                value = value * a + coefficient * a**0
            picks = list(combinations(range(n), sum(degrees[:j]) - j * degrees[j] + 1))
            minors = (flint.fmpz_mat([[value[r, c] for c in cs] for r in rs]).det() for rs in picks for cs in picks)
            most = max(most, *map(abs, minors))
        slack.append(bound - math.log2(int(most)))
    assert 0 <= min(slack) < 0.3
    assert max(slack) < 2**15


def test_larger_entries_take_the_general_route():
    assert "numerators of up to 247 bits" in Workload(Q, 4, "class", 1, bound=2**247 + 1).slow_reason
    with pytest.raises(CheckError, match="too large"):
        keys_of(engine_for(Q, 4), Q, [Q.identity(4) * (2**247 + 1)])


@pytest.mark.parametrize(("bound", "bits"), [(1, 16), (2**15, 32)])
@pytest.mark.parametrize("tally_kind", ["class", "degrees"])
def test_no_answer_rests_on_a_lucky_prime(bound, bits, tally_kind):
    a, b, c = islice(primes_below(bits), 3)
    matrices = []
    for unlucky in (a, b, a * b, a * c, a * b * c):
        # Modulo the first primes, eigenvalues meet, a Jordan block falls apart, or only a larger minor vanishes.
        matrices += [np.diag([0, unlucky, 1, 2]), np.diag([1, 1 + unlucky, 1, 1])]
        matrices += [np.diag([unlucky, 0, 0], 1), np.diag([1, 0, unlucky], 1), np.diag([1, unlucky, 1], 1)]
        root = int(flint.fmpz(unlucky).isqrt()) + 1
        matrices.append(np.kron([[0, 1], [0, 0]], np.array([[root, root**2 - unlucky], [1, root]], dtype=object)))
    matrices = Q.array([matrix.tolist() for matrix in matrices])
    assert keys_of(engine_for(Q, 4, tally_kind, bound=bound), Q, matrices, tally_kind) == general_keys(
        Q, matrices, tally_kind
    )


# The ends of the range of exact ranks, products that wrap round to 0, and the screen's own prime.
@pytest.mark.slow
@pytest.mark.parametrize("n", [2, 3, 4, 5, 6, 7, 14])
def test_the_screen_agrees_with_the_general_route(n):
    engine = engine_for(Q, n, "degrees")
    entries = [0, 1], [-1, 0, 1], [-8, 0, 7], [-9, 0, 8], [0, 1, 256], [0, 1, next(primes_below(16))], [-32767, 0, 2]
    # Strictly upper triangular matrices have a method of their own. The other families share one, and take turns.
    others = islice(cycle(["upper-triangular", "symmetric", "hankel"]), n, None)
    for name, values in [*product(["strictly-upper-triangular"], entries), *zip(others, entries, strict=False)]:
        matrices = Q.array(Sample(family_of(name, n, "Q", values), n).stack(np.arange(400 // n)))
        assert keys_of(engine, Q, matrices, "degrees") == general_keys(Q, matrices, "degrees")


@pytest.mark.slow
@pytest.mark.parametrize("cpu", ["host", "generic"])
@pytest.mark.parametrize(
    ("name", "n", "values"),
    [
        ("all", 4, [-2, 0, 1]),
        ("all", 5, [-1, 2]),
        ("tridiagonal", 6, [-1, 0, 3]),
        ("strictly-upper-triangular", 7, [-5, 0, 7]),
    ],
)
def test_a_walk_over_q_is_counted_as_without_a_screen(monkeypatch, cpu, name, n, values):
    monkeypatch.setenv("COMMUTANT_CPU", cpu)
    cells = family_of(name, n, "Q", values).as_cell()
    start = cells.size // 2 - 123_457
    with_screen, without = (tally_of(cells, start, start + 300_000, "degrees", screened=s) for s in (True, False))
    assert list(with_screen) == list(without)


@pytest.mark.slow
@pytest.mark.parametrize("n", [7, 16, 32])
def test_large_matrices_get_the_factors_that_they_were_built_with(n):
    matrices, answers = zip(*islice(known_matrices(Q, n, random.Random(0)), 30), strict=True)
    assert keys_of(engine_for(Q, n), Q, matrices) == [key_of("class", factors) for factors in answers]


def test_fractions_in_a_template_and_in_its_entries_are_cleared():
    family = AffineFamily(Q, "a/2+1/5 b 0\nb a/2+1/5 c-b/3\n0 0 a/2+b+1/5", ["-1/7", 0, 3, "9/2"])
    assert family.denominator == 420
    for source in (family.as_cell(), Sample(family, 3)):
        keys = general_keys(Q, source.stack(np.arange(64)))
        tally = tally_of(source, 0, 64, bound=family.bound)
        assert set(tally) == {(key, keys.count(key), keys.index(key)) for key in keys}
