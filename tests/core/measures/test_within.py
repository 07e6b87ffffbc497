"""Censuses inside a subspace."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest
from censuses import census_of, run
from engines import keys_of
from vectors import DATA

from commutant.core.errors import CheckError, InputError
from commutant.core.families.samples import Sample
from commutant.core.families.sources import Cells
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.kernels.builder.compiler import chosen_target
from commutant.core.kernels.ranks import Ranks
from commutant.core.matrix.subspaces import Commutation, Subspace
from commutant.core.measures.nullity import rank_engine
from commutant.core.measures.totals import Totals
from commutant.core.values import never_cancelled

VECTORS = json.loads((DATA / "within.json").read_text())
PUBLISHED = {table["source"][:12]: table["by_n"] for table in json.loads((DATA / "published.json").read_text())}
STRICT = "strictly-upper-triangular"


def same(family, n, q, **options):
    return Census(n=n, field=q, family=family, within="same", **options)


def figures(census):
    done = run(census)
    assert not done.failures()
    return {figure.name: figure.value for figure in census.figures(done.dimensions)}


def kronecker_nullity(space, matrix):
    """The definition, with none of the code under test."""
    field, identity = space.field, space.field.identity(space.n)
    whole = field.subtract(np.kron(matrix.T, identity), np.kron(identity, matrix))
    return space.dimension - field.rank(field.matmul(space.basis, whole))


def sparse(field, source, density, *shape):
    kept = np.array([source.random() < density for _ in range(np.prod(shape))]).reshape(shape)
    return field.random(source, *shape) * kept


@pytest.mark.parametrize("visit", ["all", "orbits"])
@pytest.mark.parametrize("vector", VECTORS, ids=lambda v: f"{v['family']}-{v['n']}-{v['q']}-{v['within']}")
def test_a_census_has_the_known_dimensions(vector, visit):
    done = run(census_of(vector, within=vector["within"], visit=visit), cuts=[37] * (visit == "all"))
    assert not done.failures()
    assert done.dimensions == {int(dimension): count for dimension, count in vector["dimensions"].items()}
    found = {figure.name: figure.value for figure in done.census.figures(done.dimensions)}
    assert found["commuting_pairs"] == vector["commuting_pairs"]
    assert ("conjugacy_classes" in found) == (vector["family"] == STRICT)


def test_plain_elimination_has_the_kernels_rows():
    slow, fast = (run(same("traceless", 3, 2, engine=engine)) for engine in ("smith", "fast"))
    assert not slow.failures()
    assert slow.findings == fast.findings


@pytest.mark.parametrize("n", [1, 2, 3, 7, 8])
def test_the_unitriangular_groups_over_gf2_have_the_published_class_numbers(n):
    assert (
        figures(same(STRICT, n, 2, visit="orbits" if n > 7 else "all"))["conjugacy_classes"]
        == PUBLISHED["OEIS A007976"][str(n)]
    )


@pytest.mark.slow
@pytest.mark.parametrize(("n", "q"), [(3, 101), (4, 8), (5, 9), (5, 16), (6, 5)])
def test_the_unitriangular_groups_have_the_published_polynomials(n, q):
    right = eval(PUBLISHED["J. Vogel, ar"][str(n)].replace("^", "**"), {"q": q})
    assert figures(same(STRICT, n, q))["conjugacy_classes"] == right


@pytest.mark.parametrize(
    ("template", "within", "classes"),
    [
        ("1 a b\n0 1 c\n0 0 1", "same", 11),
        ("0 a b\n0 0 a\n0 0 0", "same", 9),
        ("0 a+d b\n0 0 c\n0 0 0", "same", 11),
        ("0 a 0\n0 0 c\n0 0 0", "same", None),
        ("0 a b\n0 0 c\n1 0 0", "same", None),
        ("0 a b\n0 0 0\n0 0 0", STRICT, None),
        ("a b\n0 a", "same", None),
    ],
)
def test_only_a_nilpotent_algebra_has_conjugacy_classes(template, within, classes):
    assert figures(Census(template=template, field=3, within=within)).get("conjugacy_classes") == classes


def test_part_of_an_algebra_has_no_class_number_and_a_sample_no_figures():
    assert list(figures(same(STRICT, 3, 3, entries=(0, 1)))) == ["commuting_pairs"]
    assert figures(same(STRICT, 5, 7, sample=5000, seed=1)) == {}


@pytest.mark.parametrize("q", [2, 3, 4, 9])
@pytest.mark.parametrize(("family", "n", "dimension"), [(STRICT, 1, 0), (STRICT, 2, 1), ("circulant", 3, 3)])
def test_a_commutative_algebra_has_a_system_without_terms(family, n, dimension, q):
    done = run(same(family, n, q))
    assert (done.dimensions, done.failures()) == ({dimension: q**dimension}, {})


def test_exchanging_the_family_and_the_subspace_keeps_the_commuting_pairs():
    names = "hankel", "tridiagonal"
    one, other = (figures(Census(n=4, field=4, family=a, within=b)) for a, b in (names, names[::-1]))
    assert one == other


def test_within_the_whole_space_the_dimensions_are_frobeniuss():
    inside, plain = (run(Census(n=3, field=3, family="symmetric", within=name)) for name in ("all", None))
    assert not inside.failures()
    assert inside.dimensions == plain.dimensions


def test_over_q_a_census_falls_back_and_says_so():
    done = run(same(STRICT, 3, "Q", entries=(0, "1/2", -1)))
    assert (done.dimensions, done.failures()) == ({2: 24, 3: 3}, {})
    assert any("falls back" in notice for notice in done.census.notices)


@pytest.mark.slow
@pytest.mark.parametrize("cpu", ["host", "generic"])
@pytest.mark.parametrize("q", [2, 3, 4, 27, 32, 181, 191, 65537, 2**31 - 1])
def test_the_kernel_agrees_with_the_definition_on_random_subspaces(q, cpu, monkeypatch):
    monkeypatch.setenv("COMMUTANT_CPU", cpu)
    field, source = parse_field(q), random.Random(q)
    for n, dimension, density in ((2, 1, 1), (3, 8, 0.5), (4, 7, 0.15), (5, 12, 0.08)):
        space = Subspace(field, n, sparse(field, source, density, dimension, n * n))
        engine = rank_engine.RankEngine(Commutation(space), None, chosen_target(), 1)
        matrices = [sparse(field, source, at / 40, n, n) for at in range(25)]
        assert keys_of(engine, field, matrices) == [str(kronecker_nullity(space, matrix)) for matrix in matrices]


@pytest.mark.parametrize("q", [2, 3, 5, 9])
def test_any_range_of_cells_or_of_a_sample_has_plain_eliminations_tally(q):
    census = Census(template="a b 1 0\nc 0 d e\n0 f a+b g\nh i j k", field=q, within="toeplitz")
    whole = census.affine.as_cell()
    small = Cells(census.field, census.field.array(whole.entries(np.arange(200) * 7).T), whole.directions[:1], None)
    for source, start in ((whole, 900), (small, 3), (Sample(census.affine, 5), 4000)):
        fast, slow = (
            engine.classify(source, start, start + 250, "dimension", {start, start + 249}, never_cancelled)
            for engine in (census.measure.engine(print), census.changed(engine="smith").measure.engine(print))
        )
        assert (sorted(fast[0]), fast[1]) == (sorted(slow[0]), slow[1])


@pytest.fixture
def spoil(monkeypatch):
    """Make the kernel's ranks wrong in some lanes."""
    rank_engine.tested_engine.cache_clear()

    def apply(lanes, right=Ranks.__call__):
        def wrong(self, batch):
            ranks = right(self, batch)
            ranks[lanes] = ranks[lanes] == 0
            return ranks

        monkeypatch.setattr(Ranks, "__call__", wrong)

    return apply


def test_a_kernel_that_is_wrong_in_one_lane_is_never_used(spoil):
    spoil([300])
    with pytest.raises(CheckError, match="known-answer test"):
        same(STRICT, 4, 2).prepare(print)


def test_the_audit_catches_a_kernel_that_goes_wrong_later(spoil):
    (census := same(STRICT, 4, 2)).prepare(print)
    spoil(slice(None))
    checks = census.work("classify", 0, 64, None, never_cancelled).checks
    assert [check.name for check in checks if not check.passed] == ["audit"]


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("subspace", lambda basis: np.array([np.identity(3, int), basis[1]])),
        ("commutation", lambda basis: np.array([np.diag([1, 0], 1), basis[1]])),
        ("independence", lambda basis: basis[[0, 0]]),
        ("nullity", lambda basis: basis[:1]),
    ],
)
def test_each_check_of_a_basis_can_fail(name, wrong):
    equation, matrix = same(STRICT, 3, 5).measure.equation, np.diag([1, 1], 1)
    basis = equation.solutions(matrix)
    assert all(check.passed for check in equation.check_solutions(matrix, basis))
    assert [check.name for check in equation.check_solutions(matrix, wrong(basis)) if not check.passed] == [name]


@pytest.mark.parametrize("visit", ["all", "orbits"])
def test_a_row_with_a_false_witness_or_dimension_fails(visit):
    done = run(same(STRICT, 4, 3, visit=visit))
    first, *others = done.findings
    assert not done.review()
    for name, change in (("membership", {"witness": ((1, 0, 0, 0),) * 4}), ("description", {"dimension": 2})):
        done.findings = [replace(first, **change), *others]
        assert name in done.review()


@pytest.mark.parametrize(
    ("moved", "failed"),
    [
        ({}, set()),
        ({6: 12, 5: -12}, {"centre"}),
        ({5: 3, 4: -3}, {"multiples", "conjugacy"}),
        ({5: 6, 4: -6}, {"conjugacy"}),
        ({5: 18, 4: -18}, {"conjugacy"}),
    ],
)
def test_each_check_of_the_totals_can_fail(moved, failed):
    census = same(STRICT, 4, 3)
    counts = {d: count + moved.get(d, 0) for d, count in {3: 432, 4: 270, 5: 24, 6: 3}.items()}
    checks = census.measure.check_totals(census.affine, Totals(dimensions=tuple(counts.items())), None, never_cancelled)
    assert {check.name for check in checks if not check.passed} == failed


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"within": "a b\nc d"}, "2×2, but the matrices are 3×3"),
        ({"within": "symetric"}, "'symetric' is not a family"),
        ({"within": ""}, "the subspace"),
        ({"within": 3}, "not int"),
        ({"within": "same", "tally": "class"}, "tally by dimension"),
        ({"within": "same", "tally": "degrees"}, "tally by dimension"),
    ],
)
def test_a_request_that_makes_no_sense_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        Census(n=3, field=2, **options)


def test_the_subspace_is_part_of_a_jobs_identity():
    names = "same", "symmetric", "toeplitz", None
    jobs = [Census(n=3, field=2, family="symmetric", tally="dimension", within=name) for name in names]
    assert [job.identity(()) == jobs[0].identity(()) for job in jobs] == [True, True, False, False]
