"""The conditions and keys that rows do not store."""

import json
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import stored
import sympy

from commutant import InputError
from commutant.core.fields import parse_field
from commutant.core.matrix import properties
from commutant.core.matrix.analysis import checked_form
from commutant.exports.tables import cell_text
from commutant.service.queries import count_distinct, find_rows, sum_rows
from commutant.service.searched_jobs import Query
from commutant.store import properties as stored_properties
from commutant.store.rows import check_columns

PUBLISHED = json.loads((Path(__file__).parents[1] / "data" / "published.json").read_text())


def sums(database, job, key, **conditions):
    groups = sum_rows(database, Query.of(job=job.id, **conditions), key, print)
    return {group["each" if key == "count" else key]: group["count"] for group in groups}


def order_by_powers(matrix, p):
    power = matrix
    for k in range(1, p ** len(matrix)):
        if (power == np.eye(len(matrix))).all():
            return k
        power = power @ matrix % p
    return None


def test_keys_agree_with_plain_arithmetic(database):
    job = stored.census(database, n=3, field=3, family="symmetric")
    matrices = [np.array([[a, b, c], [b, d, e], [c, e, f]]) for a, b, c, d, e, f in product(range(3), repeat=6)]
    assert sums(database, job, "order") == Counter(order_by_powers(matrix, 3) for matrix in matrices)
    assert sums(database, job, "trace") == Counter(matrix.trace() % 3 for matrix in matrices)
    assert sums(database, job, "det") == Counter(round(np.linalg.det(matrix)) % 3 for matrix in matrices)


@pytest.mark.parametrize("key", ["separable", "irreducible", "split", "unipotent", "real", "det", "trace", "order"])
def test_a_condition_selects_the_group_of_its_key(key, database):
    job = stored.census(database, n=2, field="Q", entries=(-1, 0, "1/2", 1))
    groups = sums(database, job, key)
    assert len(groups) > 1
    for value, matrices in groups.items():
        if value is not None:
            assert sums(database, job, "job", **{key: value}) == {job.id: matrices}
            assert {row[key] for row in find_rows(database, Query.of(job=job.id, **{key: value}), print)} == {value}
    assert count_distinct(database, Query.of(job=job.id), key, print) == len(groups.keys() - {None})


def test_real_and_irreducible_agree_with_sympy():
    rationals = parse_field("Q")
    for matrix in np.random.default_rng(0).integers(-1, 2, (150, 4, 4)):
        f = sympy.Matrix(matrix).charpoly().as_poly()
        form = checked_form(rationals, rationals.array(matrix.tolist()))[0]
        found = properties.SimilarityClass(rationals, form.invariant_factors)
        assert properties.is_real(found) == (len(f.real_roots()) == 4)
        assert properties.is_irreducible(found) == f.is_irreducible


def test_matrices_with_an_eigenvalue_that_is_not_real(database):
    published = next(each["by_n"] for each in PUBLISHED if each["source"] == "OEIS A098148")
    for n in (3, 4):
        job = stored.census(database, n=n, field="Q", entries=(0, 1))
        assert sums(database, job, "n", real=False) == {n: published[str(n)]}


def test_real_is_refused_over_a_finite_field(database):
    job = stored.census(database, n=2, field=3)
    with pytest.raises(InputError, match="only over Q"):
        sums(database, job, "real")


def test_nilpotent_types_are_partitions(database):
    job = stored.census(database, n=3, field=2)
    assert {cell_text("type", key): count for key, count in sums(database, job, "type", nilpotent=True).items()} == {
        "(1, 1, 1)": 1,
        "(2, 1)": 21,
        "(3)": 42,
    }


def test_counts_are_compared_as_numbers_beyond_64_bits(database):
    job = stored.census(database, n=2, field=2)
    with database.write() as connection:
        for count, where in ((10**20, "rank = 0"), (9 * 10**19, "rank = 1 AND nilpotent")):
            connection.exec_driver_sql(f"UPDATE findings SET count = '{count}' WHERE {where}")

    def counts(wanted):
        return sorted(row.count for row in find_rows(database, Query.of(job=job.id, count=wanted), print))

    assert counts("3..") == [3, 6, 9 * 10**19, 10**20]
    assert counts(f"4..{10**20 - 1}") == [6, 9 * 10**19]
    assert sums(database, job, "count", count="..2") == {1: 1, 2: 2}


def test_an_interrupted_computation_goes_on_and_is_kept(database, monkeypatch):
    job = stored.census(database, n=3, field=3)
    asked = []

    def interrupted_once(matrices):
        asked.append(matrices)
        if len(asked) == 25:
            raise KeyboardInterrupt
        return properties.is_split(matrices)

    monkeypatch.setattr(stored_properties, "_PAGE", 10)
    monkeypatch.setitem(properties.PROPERTIES, "split", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        sums(database, job, "split")
    # Of the 39 classes, 22 split: 9 have one eigenvalue, 12 have two, and one has three.
    for _ in range(2):
        assert len(list(find_rows(database, Query.of(job=job.id, split=True), print))) == 22
    assert len(asked) == 39 + 5


def test_verify_finds_a_damaged_property(database):
    job = stored.census(database, n=2, field=3)
    sums(database, job, "split")
    assert check_columns(database, job.id).passed
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE properties SET value = 'true'")
    assert not check_columns(database, job.id).passed
