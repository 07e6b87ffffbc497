"""The query layer, on SQLite and on PostgreSQL. Expected counts come from theorems."""

from functools import partial

import pytest
import stored
from vectors import dimensions_of

from commutant.core.errors import CommutantError, InputError
from commutant.core.jobs.census import Census
from commutant.service.queries import find_rows, sum_rows
from commutant.service.searched_jobs import Query
from commutant.store import polynomial_index, search, trust
from commutant.store.database import Database
from commutant.store.models import shards
from commutant.store.search import batch_classes
from commutant.store.submission import submit_job


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def filled(request, tmp_path_factory):
    sqlite = f"sqlite:///{tmp_path_factory.mktemp('queries')}/test.db"
    url = sqlite if request.param == "sqlite" else request.getfixturevalue("postgres").new_database()
    with Database.open(url) as database:
        for n, q in ((2, 2), (3, 2), (2, 3), (3, 3)):
            stored.census(database, n=n, field=q, name=f"{n}/{q}")
        stored.census(database, n=3, field=2, engine="smith", name="again")
        stored.census(database, n=3, field=2, tally="dimension", name="coarse")
        stored.census(database, n=3, field=2, sample=100, name="sample")
        stored.batch(database, {"half": [["1/2", 0], [0, 1]], "zero": [[0]]}, "Q", name="batch")
        submit_job(database, Census(n=4, field=2), name="unfinished")
        yield database


def rows(database, notices=None, **conditions):
    return list(find_rows(database, Query.of(**conditions), (notices if notices is not None else []).append))


def sums(database, by, **conditions):
    return sum_rows(database, Query.of(**conditions), by, lambda notice: None)


def total(database, **conditions):
    return sum(row.count for row in rows(database, job="3/3", **conditions))


@pytest.mark.slow
def test_flags_give_the_counts_of_the_theorems(filled):
    assert total(filled, nilpotent=True) == 3**6
    assert total(filled, invertible=True) == total(filled, rank=3) == 26 * 24 * 18
    assert total(filled, invertible=False) == 3**9 - 26 * 24 * 18
    assert total(filled, cyclic=True) == total(filled, factors=1) == dimensions_of(3, 3)[3]
    assert total(filled, rank=1) == 26 * 26 // 2
    assert total(filled, nilpotent=True, semisimple=True) == 1


def test_a_range_of_dimensions_includes_its_ends(filled):
    assert total(filled, min_dimension=5) == total(filled, min_dimension=5, max_dimension=9) == 1014 + 3
    assert total(filled, max_dimension=4) == total(filled, dimension=3)
    assert total(filled, min_dimension=10) == 0


def test_a_polynomial_is_read_in_the_field_of_each_job(filled):
    found = rows(filled, characteristic_polynomial="x^2 - 1")
    assert [(row.field, row.invariant_factors) for row in found] == [
        ("GF(2)", [[1, 0, 1]]),
        ("GF(2)", [[1, 1], [1, 1]]),
        ("GF(3)", [[2, 0, 1]]),
    ]
    assert [row.name for row in rows(filled, field="Q", minimal_polynomial="(x - 1/2)(x - 1)")] == ["half"]


@pytest.mark.slow
@pytest.mark.parametrize("most", [0, 3, 1000])
def test_a_polynomial_is_found_in_any_block_and_after_a_withdrawal(database, monkeypatch, most):
    monkeypatch.setattr(polynomial_index, "_BLOCK", 4)
    monkeypatch.setattr(search, "_MOST_LOOKED_UP", most)
    diagonals = [(i % 3, i % 5) for i in range(60)]
    for _ in range(2):
        job = stored.batch(database, [[[a, 0], [0, b]] for a, b in diagonals], 5, pieces=3)
        for conditions, roots in (
            ({"characteristic_polynomial": "x^2-x"}, [{0, 1}]),
            ({"satisfies": "x^2-x"}, [{0}, {1}, {0, 1}]),
        ):
            found = [row.position for row in rows(database, **conditions)]
            assert found == [i for i, diagonal in enumerate(diagonals) if set(diagonal) in roots]
        with database.read() as connection:
            assert connection.exec_driver_sql("SELECT count(*) FROM lookups").scalar() == 15
        trust._withdraw_some(database, job.id, shards.c.start == 20)


def test_a_matrix_finds_its_class(filled):
    found = rows(filled, matrix=[[1, 1], [-1, -1]])
    assert [(row.field, row.invariant_factors, row.count) for row in found] == [
        ("GF(2)", [[0, 0, 1]], 3),
        ("GF(3)", [[0, 0, 1]], 8),
    ]


def test_sums_count_each_set_of_matrices_once(filled):
    found = sums(filled, "n", field=2, nilpotent=True)
    assert [(group["n"], group["count"], group["exact"]) for group in found] == [(2, 2**2, True), (3, 2**6, True)]
    by_dimension = sums(filled, ["dimension"], field=2, n=3, sort="-dimension")
    assert [(group["dimension"], group["count"]) for group in by_dimension] == list(dimensions_of(3, 2).items())[::-1]


def test_a_coarse_tally_still_tells_the_cyclic_matrices(filled):
    assert [row.count for row in rows(filled, job="coarse", cyclic=True)] == [dimensions_of(3, 2)[3]]


def test_samples_and_unfinished_jobs_never_pass_for_exact_results(filled):
    notices = []
    assert {row.job for row in rows(filled, notices, field=2, rank=0)} == {1, 2, 5}
    assert [notice.split(": ")[1] for notice in notices] == ["job 9", "job 7", "job 6"]
    assert not any(row.exact for row in rows(filled, job="sample"))
    assert {group["exact"]: group["count"] for group in sums(filled, "", n=3, field=2, samples=True)} == {
        True: 512,
        False: 100,
    }
    with pytest.raises(CommutantError, match="is queued"):
        rows(filled, job="unfinished")


def test_a_batch_has_classes_too(database):
    job = stored.batch(database, [[[1, 1], [0, 1]], [[2]], [[1, 0], [3, 1]]], 5)
    assert [(row.position, row.count) for row in batch_classes(database, job)] == [(0, 2), (1, 1)]


def test_pages_follow_the_order(filled):
    everything = rows(filled, job="3/3", sort="-count,rank")
    assert everything == sorted(everything, key=lambda row: (-row.count, row.rank, row.position))
    assert len(everything) == 39
    assert rows(filled, job="3/3", sort="-count,rank", limit=5, offset=36) == everything[36:]


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        ({"sort": "colour"}, "cannot sort by 'colour'"),
        ({"family": "round"}, "is not a family"),
        ({"minimal_polynomial": "y+1"}, "'y' is not allowed"),
        ({"minimal_polynomial": "(x^5000)^5000"}, "too large"),
        ({"matrix": [[1, 2]]}, "not square"),
        ({"limit": -1}, "at least 0"),
    ],
)
def test_a_bad_query_names_its_fault(filled, conditions, words):
    with pytest.raises(InputError, match=words):
        rows(filled, **conditions)


@pytest.mark.parametrize("ask", [rows, partial(sums, by="n")], ids=["rows", "sums"])
def test_a_question_that_no_job_records_is_an_error_with_the_remedy(filled, ask):
    with pytest.raises(InputError, match="needs a census with --tally class"):
        ask(filled, job="coarse", invertible=True)
    with pytest.raises(InputError, match="needs a census with --tally degrees"):
        ask(filled, job="coarse", factors=2)
    assert ask(filled, job="coarse", dimension=4) == []


def test_a_sum_over_jobs_that_are_all_left_out_is_an_error(filled):
    with pytest.raises(InputError, match=r"resume it.*unfinished or failed: job 9"):
        sums(filled, "n", n=4, field=2)
    notices = []
    assert sum_rows(filled, Query.of(field=101), "n", notices.append) == []
    assert "run its census first" in notices[0]
