"""Checks that right answers always pass, each shown a wrong one."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from censuses import run
from tuples import pair_of
from vectors import TUPLES

import commutant
from commutant.api import counting
from commutant.core.checks import Check
from commutant.core.counting import closed_forms, tuple_counts
from commutant.core.errors import CheckError
from commutant.core.jobs.batch import Batch
from commutant.core.jobs.census import Census
from commutant.core.jobs.pairs import Pairs
from commutant.core.jobs.records import Record, record_blocks
from commutant.core.matrix import basis
from commutant.core.rows import RowSet, encode_checks
from commutant.core.specification import Shard
from commutant.core.stored.digests import digest
from commutant.core.tuples import intertwiners, similarity
from commutant.core.tuples.shared_summands import Splitting
from commutant.core.values import never_cancelled

UP, DOWN = ((0, 1), (0, 0)), ((0, 0), (1, 0))


def failed(checks):
    return {check.name for check in checks if not check.passed}


def test_a_class_listed_twice():
    done = run(Census(n=2, field=2))
    assert "distinctness" in replace(done, findings=done.findings + done.findings[-1:]).review()


@pytest.mark.parametrize(("counts", "name"), [({2: 14, 4: 3}, "totals"), ({2: 13, 4: 3}, "commuting-pairs")])
def test_a_wrong_formula(monkeypatch, counts, name):
    monkeypatch.setattr(closed_forms, "dimension_counts", lambda n, q: counts)
    with pytest.raises(CheckError, match=f"'{name}'"):
        commutant.count(2, 2)


def test_wrong_polynomials_in_q(monkeypatch):
    right = closed_forms.polynomials_in_q
    monkeypatch.setattr(closed_forms, "polynomials_in_q", lambda *a, **k: [(0, *f) for f in right(*a, **k)])
    with pytest.raises(CheckError, match="'values'"):
        commutant.count(2)


def test_more_matches_than_matrices(monkeypatch):
    right = counting.checked_matches

    def too_many(question, q):
        found, checks = right(question, q)
        return SimpleNamespace(matrices=found.matrices | {4: 3}, classes=found.classes), checks

    monkeypatch.setattr(counting, "checked_matches", too_many)
    with pytest.raises(CheckError, match="'bounds'"):
        commutant.count(2, 2, invertible=True)


def test_wrong_polynomials_of_matches(monkeypatch):
    right = closed_forms.rational_polynomials_in_q
    monkeypatch.setattr(closed_forms, "rational_polynomials_in_q", lambda *a: [f + 1 for f in right(*a)])
    with pytest.raises(CheckError, match="'match-values'"):
        commutant.count(2, invertible=True)


@pytest.mark.parametrize("nilpotent", [False, True])
def test_a_wrong_sum_over_the_types(monkeypatch, nilpotent):
    kind = tuple_counts.TupleKind(2, commuting=True, nilpotent=nilpotent)
    assert not failed(tuple_counts.check_sum(kind, 3, 2))
    monkeypatch.setattr(tuple_counts, "centralizer_dimension", sum)
    assert failed(tuple_counts.check_sum(kind, 3, 2)) == {"feit-fine", "length-one"}


def test_wrong_generators_of_a_large_basis(monkeypatch):
    monkeypatch.setattr(basis, "generating_polynomial", lambda field, target, source: field.polynomial([1]))
    with pytest.raises(CheckError, match="'generators'"):
        assert commutant.analyze(np.diag([1] + [0] * 39), 5).checks


@pytest.mark.parametrize(
    ("kind", "record", "change"),
    [
        (Batch, Record(None, (UP,)), {"dimension": 4}),
        (Batch, Record(None, (UP,)), {"transformation": ((0, 0), (0, 0))}),
        (Pairs, Record(None, (UP,), (DOWN,)), {"similar": False, "transformation": None}),
        (Pairs, Record(None, (UP,), (DOWN,)), {"transformation": ((1, 0), (0, 1))}),
    ],
)
def test_a_wrong_row_or_record_of_a_batch(kind, record, change):
    def stored(record, **more):
        return SimpleNamespace(blocks=lambda *bounds: record_blocks([record.encode()]), **more)

    job = kind.of("GF(5)", stored(record).blocks())
    outcome = job.work("classify", 0, 1, stored(record), never_cancelled)
    (row,) = outcome.row_set.stored_rows()

    def verdict(row, record):
        def row_sets(rows, start=0, stop=1):
            return iter([RowSet.of([row])] if start <= 0 < stop else [])

        shards = [Shard(0, 1, outcome.payload, outcome.receipt, digest(outcome.payload))]
        return failed(
            job.conclude(
                stored(record, row_sets=row_sets, pages=lambda rows: [lambda: RowSet.of([row])], shards=lambda: shards),
                never_cancelled,
                thorough=True,
            ).checks
        )

    assert verdict(row, record) == set()
    assert verdict(replace(row, **change), record) == {"rows", "proofs"}
    assert verdict(row, replace(record, name="other")) == {"inputs"}


def test_a_row_that_failed_on_its_worker(monkeypatch):
    blocks, solve = list(record_blocks([Record(None, (UP,)).encode()])), Batch.solve
    failure = [encode_checks((Check("similarity", False),))]
    monkeypatch.setattr(Batch, "solve", lambda *arguments: replace(solve(*arguments), checks=failure))
    outcome = Batch.of("GF(5)", blocks).work(
        "classify", 0, 1, SimpleNamespace(blocks=lambda *bounds: blocks), never_cancelled
    )
    assert failed(outcome.checks) == {"certificates"}


def test_wrong_intertwiners():
    pair, identity = pair_of(5, [UP], [DOWN]), np.eye(2, dtype=int)
    assert failed(similarity.check_conjugator(pair, identity)) == {"intertwining"}
    assert failed(similarity.check_conjugator(pair, 0 * identity)) == {"invertibility"}
    assert failed(intertwiners.check_basis(pair, np.array([identity] * 2), 2)) == {"intertwining", "independence"}
    assert failed([intertwiners.check_dimension(pair, 3)]) == {"nullity"}
    block = np.eye(11, k=1, dtype=int)
    assert failed([intertwiners.check_dimension(pair_of(5, [block], [block]), 10)]) == {"duality"}


def test_a_summand_that_is_none():
    rest, taken = np.diag([0, 1]), np.diag([1, 0])
    assert failed([Splitting(pair_of(5, [UP], [UP]), 1, taken, rest, rest).check()]) == {"summands"}


def test_nilpotency_that_holds_one_way_only(monkeypatch):
    case, answers = next(case for case in TUPLES if case["note"] == "all four Hom dimensions agree"), [False, True]
    monkeypatch.setattr(similarity, "is_nilpotent", lambda *arguments: answers.pop())
    with pytest.raises(CheckError, match="'nilpotency'"):
        commutant.similar(case["left"], case["right"], case["field"])
