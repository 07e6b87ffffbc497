"""A census's mathematics, against the counts of other systems."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from censuses import census_of, run
from vectors import CENSUSES

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.matrix.certificates import commutator_nullity
from commutant.core.measures.similarity.finite_engine import FiniteEngine
from commutant.core.measures.tally import Tally


def label(vector):
    return f"{vector.get('family', 'template')}-{vector['n']}-{vector['q']}"


@pytest.mark.parametrize("vector", [v for v in CENSUSES if v["total"] < 10**8], ids=label)
def test_the_counts_are_those_of_other_systems(vector):
    done = run(census_of(vector), cuts=[vector["total"] // 3])
    assert {str(d): count for d, count in done.dimensions.items()} == vector["dimensions"]
    assert len(done.findings) == vector["classes"]
    assert done.checks
    assert not done.failures()


@pytest.mark.slow
@pytest.mark.parametrize("vector", [v for v in CENSUSES if v["total"] < 7000], ids=label)
def test_both_engines_agree_class_by_class(vector):
    assert run(census_of(vector, engine="smith")).findings == run(census_of(vector)).findings


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"n": 4, "field": 3, "family": "symmetric"}, {"n": 5, "field": 3, "sample": 10**5}]
)
def test_the_result_does_not_depend_on_the_shards(options):
    assert run(Census(**options), cuts=[1, 4095, 4097, 31_111]).findings == run(Census(**options)).findings


@pytest.mark.parametrize("tally", ["degrees", "dimension"])
def test_a_coarse_tally_has_the_same_dimensions(tally):
    vector = next(v for v in CENSUSES if label(v) == "all-3-5")
    done = run(census_of(vector, tally=tally))
    assert {str(d): count for d, count in done.dimensions.items()} == vector["dimensions"]
    assert not done.failures()
    assert "coarser" in done.census.notices[0]


def test_the_tally_is_coarse_when_more_than_a_million_classes_are_possible():
    assert Census(n=2, field=997).options.tally == "class"
    assert Census(n=2, field=1009).options.tally == "degrees"
    assert Census(n=2, field=1009, tally="class").options.tally == "class"


def test_a_field_beyond_the_kernels_falls_back_with_a_notice():
    name = 2**61 - 1
    done, field = run(Census(n=2, field=name, entries=(-1, 0, "1/2"))), parse_field(name)
    values = field.array(done.census.options.entries)
    nullities = [commutator_nullity(field, field.array(m).reshape(2, 2)) for m in product(values, repeat=4)]
    assert done.dimensions == {d: nullities.count(d) for d in (2, 4)}
    assert "general route" in done.census.notices[0]
    assert not done.failures()


def test_a_witness_is_the_first_of_its_class():
    for stored_row in run(Census(n=2, field=2)).findings:
        group = [np.array(g).reshape(2, 2) for g in product((0, 1), repeat=4) if (g[0] * g[3] + g[1] * g[2]) % 2]
        first = min(
            m
            for m in product((0, 1), repeat=4)
            if any(not ((g @ np.reshape(m, (2, 2)) + np.array(stored_row.witness) @ g) % 2).any() for g in group)
        )
        assert sum(stored_row.witness, ()) == first


def moved(done, amount, apart):
    """Move matrices from one row to another, which `apart` picks, and return the checks that notice.

    So small a family is walked again by `frequencies`, which must notice too, and is left out.
    """
    first, *rest = sorted(done.findings, key=lambda row: -row.count)
    second = next(row for row in rest if apart(first, row))
    change = {first.position: -amount, second.position: amount}
    findings = [replace(row, count=row.count + change.get(row.position, 0)) for row in done.findings]
    noticed = replace(done, findings=findings).review().keys()
    assert "frequencies" in noticed
    return noticed - {"frequencies"}


def trace(row):
    return row.traits.characteristic_polynomial[-2]


def test_a_wrong_tally_breaks_the_checks_on_the_totals():
    symmetric = run(Census(n=3, field=3, family="symmetric"))
    assert "trace" in moved(symmetric, 1, lambda a, b: trace(a) != trace(b))
    assert moved(symmetric, 1, lambda a, b: trace(a) == trace(b)) == {"symmetry"}
    assert "class-bounds" in moved(symmetric, 1, lambda a, b: b.dimension == 9)
    assert "class-sizes" in moved(run(Census(n=3, field=2)), 1, lambda a, b: True)
    coarse = run(Census(n=3, field=3, family="symmetric", tally="degrees"))
    assert moved(coarse, 1, lambda a, b: b.dimension == 5) == {"orbits"}
    assert moved(coarse, 6, lambda a, b: b.dimension == 9) == {"scalars"}
    assert moved(run(Census(n=3, field=3, tally="dimension")), 6, lambda a, b: b.dimension == 5) == {"formula"}


def test_the_audit_names_a_matrix_that_was_counted_wrongly(monkeypatch):
    census, classify = Census(n=3, field=3), FiniteEngine.classify
    census.prepare(print)

    def wrong(*arguments):
        return Tally.sum([]), dict.fromkeys(classify(*arguments)[1], "0,1|0,1|0,1")

    monkeypatch.setattr(FiniteEngine, "classify", wrong)
    sums, audit = census.work("classify", 100, 200, None, lambda: None).checks
    assert (sums.passed, sums.detail) == (False, "the tallies add up to 0, not 100")
    assert not audit.passed
    assert audit.detail.startswith("matrix 1")


def test_dependent_parameters_are_reported():
    done = run(Census(field=3, template="a+b 0\n0 2*(a+b)"))
    assert done.dimensions == {2: 6, 4: 3}
    assert "counted more than once" in done.census.notices[0]
    assert not done.failures()


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("a*b", "not affine"),
        ("1/a", "not affine"),
        ("a^2", "'\\^' is not allowed"),
        ("a/5", "divides by zero"),
        ("__import__('os')", "not allowed"),
        ("(" * 50 + "a" + ")" * 50, "nest"),
    ],
)
def test_a_bad_cell_is_named(cell, words):
    with pytest.raises(InputError, match=f"in row 2, column 1: .*{words}"):
        Census(field=5, template=f"a b\n{cell} *")
