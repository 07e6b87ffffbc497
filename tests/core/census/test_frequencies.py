"""The check `frequencies`."""

from functools import cache

import numpy as np
import pytest
from censuses import run

from commutant.core.census.frequencies import check_frequencies
from commutant.core.jobs.census import Census
from commutant.core.measures.rows import row_keys
from commutant.core.rows import RowSet
from commutant.core.stored.tallies import key_hashes
from commutant.core.values import never_cancelled

FAMILIES = [
    {"n": 5, "field": 2, "family": "symmetric"},
    {"n": 5, "field": 3, "family": "strictly-upper-triangular"},
    {"n": 4, "field": 4, "family": "symmetric", "tally": "degrees"},
    {"n": 6, "field": "Q", "family": "hollow-symmetric", "entries": (0, 1)},
    {"n": 5, "field": 3, "family": "strictly-upper-triangular", "within": "same"},
]


@cache
def counted(number):
    done = run(Census(**FAMILIES[number]))
    rows = sorted(done.findings, key=lambda row: -row.count)
    return done.census, key_hashes(row_keys(RowSet.of(rows))), np.array([row.count for row in rows], dtype=object)


def check(census, hashes, counts, seed, draws=1500):
    seconds = draws * (census.measure.nanoseconds + 25) / 1e9
    options = {"seed": seed, "seconds": seconds, "check_cancelled": never_cancelled}
    return check_frequencies(census.measure, census.family, hashes, counts, hex, **options)


@pytest.mark.parametrize("number", range(len(FAMILIES)))
def test_correct_counts_pass_with_every_seed(number):
    checks = [check(*counted(number), seed) for seed in range(200)]
    assert all(each.passed and "drawn uniformly" in each.detail for each in checks)


@pytest.mark.parametrize("number", range(len(FAMILIES)))
def test_exchanged_counts_and_a_missing_row_fail(number):
    census, hashes, counts = counted(number)
    assert "was met" in check(census, hashes, counts[::-1], 0).detail
    assert "has no row" in check(census, hashes[1:], counts[1:], 0).detail


def test_a_small_family_is_walked_and_one_misplaced_matrix_fails():
    census, hashes, counts = counted(0)
    assert "a walk through all 32,768" in check(census, hashes, counts, 0, draws=10**5).detail
    wrong = counts + np.array([1, -1] + [0] * (len(counts) - 2))
    assert not check(census, hashes, wrong, 0, draws=10**5).passed
