"""Counts by formula."""

import pytest
from vectors import CENSUSES, dimensions_of

import commutant

WHOLE = [v for v in CENSUSES if v.get("family") == "all" and "entries" not in v]


def at(polynomial, q):
    return sum(c * q**i for i, c in enumerate(polynomial))


@pytest.mark.parametrize("vector", WHOLE, ids=lambda v: f"{v['n']}-{v['q']}")
def test_counts_and_polynomials_are_those_of_sage(vector):
    n, q = vector["n"], vector["q"]
    counted, general = commutant.count(n, q), commutant.count(n)
    assert (counted.total, counted.classes) == (vector["total"], vector["classes"])
    assert counted.dimensions == {d: at(f, q) for d, f in general.dimensions.items()} == dimensions_of(n, q)
    assert at(general.classes, q) == vector["classes"]


def test_commuting_pairs_are_those_of_feit_and_fine():
    assert [commutant.count(n, 2).commuting_pairs for n in range(1, 6)] == [4, 88, 7456, 2526976, 3262173184]


def test_counts_of_any_length_are_printed(cli):
    counted = cli("count -n 30 -q 65537 --json").json
    assert sum(counted["dimensions"].values()) == counted["total"] == 65537**900
    assert counted["dimensions"]["900"] == 65537
