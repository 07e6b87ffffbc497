"""A batch's rows in bulk: the paper's values, and no wrong one is stored."""

import json
from itertools import product

import numpy as np
import pytest
from row_proofs import SCALES, census, checks_of, failures, matrices
from stacked import answers, changed, paper_row

from commutant.core.errors import CheckError
from commutant.core.fields import RATIONALS, parse_field
from commutant.core.fields.lanes.rational import RANK_PRIME
from commutant.core.jobs import batch_rows
from commutant.core.jobs.batch_rows import encode_records, records_fault, solve_records
from commutant.core.jobs.records import Record
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.stacks.forms import StackedForms
from commutant.core.rows import RowSet
from commutant.core.values import never_cancelled


def test_a_transformation_that_is_singular_modulo_the_prime_is_proved_exactly():
    field, stack = matrices("Q", 4)
    _, row_set = census(field, stack)
    p = np.array(json.loads(row_set.transformation[3])) * RANK_PRIME
    row_set = changed(row_set, 3, transformation=json.dumps(p.tolist()).replace(" ", ""))
    assert not failures(checks_of(field, stack, row_set))


@pytest.mark.parametrize(("q", "scale"), [*product([2, 9, 2**89 - 1], [1]), *product("Q", SCALES)])
def test_a_batch_of_mixed_sizes_has_the_papers_rows(q, scale):
    field, names = parse_field(q), [None, "", 'a",[[[1]]],[]]', "é\n\\", "null"]
    records, rows = [], []
    for n in (3, 1, 4):
        stack = matrices(q, n, scale)[1][:10]
        assert encode_records(field, stack, names * 2) == [
            Record(name, (field.rows(matrix),)).encode() for name, matrix in zip(names * 2, stack, strict=True)
        ]
        records += encode_records(field, stack, names * 2)
        rows += zip(stack, names * 2, strict=True)
    order, checks = np.random.RandomState(0).permutation(30).tolist(), checked_form(field, rows[0][0])[1]
    records = [records[at] for at in order]
    row_set = solve_records(field, 7, records, never_cancelled)
    expected = (paper_row(field, rows[at][0], i, name=rows[at][1], checks=checks) for i, at in enumerate(order, 7))
    assert answers(row_set) == answers(RowSet.of(expected))
    assert records_fault(field, 7, records, row_set, never_cancelled) is None


def test_matrices_too_large_for_lanes_are_solved_alone():
    records = encode_records(RATIONALS, np.eye(17, k=1, dtype=np.int8)[None], None)
    row_set = solve_records(RATIONALS, 0, records, never_cancelled)
    assert (row_set.degrees, records_fault(RATIONALS, 0, records, row_set, never_cancelled)) == (["[17]"], None)


def test_a_wrong_form_from_the_lanes_is_not_stored(monkeypatch):
    field, stack = matrices(5, 3)
    records, right = encode_records(field, stack, None), batch_rows.stacked_forms
    expected = solve_records(field, 0, records, never_cancelled)

    def shifted(ring, stack):
        wrong = right(ring, np.roll(stack, 1, axis=0))
        return StackedForms(stack, wrong.factors, wrong.transformations)

    monkeypatch.setattr(batch_rows, "stacked_forms", shifted)
    row_set = solve_records(field, 0, records, never_cancelled)
    assert (answers(row_set), records_fault(field, 0, records, row_set, never_cancelled)) == (answers(expected), None)


@pytest.mark.parametrize("record", [b"", b"[null,[[[5]]],[]]", b"[null,[[[1,2]]],[]]", b"[1,[[[1]]],[]]", b"\xff"])
def test_a_damaged_record_is_named(record):
    with pytest.raises(CheckError, match="record 5: it is not the stored form"):
        solve_records(parse_field(5), 3, [b"[null,[[[1]]],[]]", record], never_cancelled)
