"""Censuses' and batches' rows in bulk: the paper's values, and no damage that passes."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import product

import flint
import numpy as np
import pytest
from stacked import FIELDS, answers, assorted, changed, paper_row, paper_tally

from commutant.core.errors import CheckError
from commutant.core.families.affine import AffineFamily
from commutant.core.fields import RATIONALS, parse_field
from commutant.core.fields.lanes.rational import RANK_PRIME
from commutant.core.jobs import batch_rows
from commutant.core.jobs.batch_rows import encode_records, records_fault, solve_records
from commutant.core.jobs.records import Record
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.stacks import certificates
from commutant.core.matrix.stacks.forms import StackedForms
from commutant.core.measures.rows import census_rows, row_keys
from commutant.core.measures.similarity import witness_checks
from commutant.core.measures.similarity.count_checks import Totals, check_totals, sum_up
from commutant.core.measures.tally import Tally
from commutant.core.rows import COLUMNS, RowSet
from commutant.core.values import never_cancelled

OF_A_FORM = ["membership", "description", "divisibility", "similarity", "invertibility"]
OF_A_BASIS = ["commutation", "independence", "dimension", "nullity"]
SCALES = [1, "1/2", RANK_PRIME, 2**31, 10**20]


@cache
def matrices(q, n, scale=1):
    field = parse_field(q)
    stack = assorted(field, n, 35)
    return field, stack if field.order else stack * flint.fmpq(scale)


def census(field, stack, tally_kind="class"):
    tally = paper_tally(field, stack, tally_kind)
    return tally, census_rows(field, tally_kind, tally, stack[tally.firsts], never_cancelled)


def checks_of(field, stack, row_set, tally_kind="class"):
    def members(positions, witnesses):
        return (positions < len(stack)) & (stack[positions % len(stack)] == witnesses).all(axis=(1, 2))

    return witness_checks.check_witnesses(field, stack.shape[1], tally_kind, row_set, members, never_cancelled)


def failures(checks):
    return {check.name: check.detail for check in checks if not check.passed}


@pytest.mark.parametrize(("q", "n", "scale"), [*product(FIELDS, [3], [1]), *product("Q", [1, 5], SCALES), (2, 9, 1)])
def test_a_census_has_the_papers_rows_and_they_are_proved(q, n, scale):
    field, stack = matrices(q, n, scale)
    tally, row_set = census(field, stack)
    assert answers(row_set) == answers(
        RowSet.of(paper_row(field, stack[at], at, count=count) for _, count, at in tally)
    )
    assert row_keys(row_set).tolist() == tally.keys.tolist()
    checks = checks_of(field, stack, row_set)
    assert [check.name for check in checks if check.passed] == OF_A_FORM + OF_A_BASIS[: 4 if n <= 8 else 3]


@pytest.mark.parametrize("grain", ["degrees", "dimension"])
def test_a_coarse_row_is_proved_by_its_witness(tally_kind):
    field, stack = matrices(3, 4)
    tally, row_set = census(field, stack, tally_kind)
    assert row_keys(row_set).tolist() == tally.keys.tolist()
    assert not failures(checks_of(field, stack, row_set, tally_kind))
    for change in ({"dimension": 5}, {"degrees": "[5]"}, {"rank": 1}, {"count": 0}):
        assert set(failures(checks_of(field, stack, changed(row_set, 1, **change), tally_kind))) == {"description"}


def test_only_rows_that_lanes_cannot_prove_are_checked_alone(monkeypatch):
    field, stack = matrices(5, 4)
    _, row_set = census(field, stack)
    alone, certify = [], witness_checks.certify
    monkeypatch.setattr(witness_checks, "certify", lambda form: alone.append(form) or certify(form))
    assert not failures(checks_of(field, stack, row_set))
    assert len(alone) == 1
    monkeypatch.setattr(certificates, "commutator_rank", lambda ring, a: -1)
    assert not failures(checks_of(field, stack, row_set))
    assert len(alone) == 1 + len(row_set)


def test_a_large_basis_is_checked_by_its_structure():
    field, stack = parse_field(5), np.diag([1] + [0] * 69)[None]
    assert "generators" in [check.name for check in checks_of(field, stack, census(field, stack)[1])]


@pytest.mark.parametrize("key", ["1,1", "0,0,2", "5,0,1", "0,1|", "00,0,1", "x"])
def test_a_malformed_key_gives_no_row(key):
    with pytest.raises(CheckError, match="is not the key of a class"):
        census_rows(parse_field(5), "class", Tally.of([key], [1], [0]), np.zeros((1, 2, 2), int), never_cancelled)


def damaged_texts(text, q):
    """Yield what is not the text, though some reading of it would be."""
    yield from (
        None,
        "",
        "null",
        "[]",
        "[[]]",
        7,
        text.encode(),
        text[:-1],
        f"[{text}]",
        text + "\n",
        f"{text}\n{text}",
    )
    yield from (text.replace(",", ", ", 1), text.replace("[", "[\0", 1), text.replace("]", ",0]", 1), "[" * 5000)
    numbers = list(re.finditer(r"-?\d+", text))
    for number in (numbers[0], numbers[-1]):
        x = int(number[0])
        spellings = [f"0{x}", f"{x}.0", f"+{x}", f'"{x}"', f'"{x}/1"', f'"{x}/0"', f"-{x}" * (x <= 0), "true", "٣"]
        wrapped = [x + q, x - q, x + q * 2**16, x + q * 2**64] if q else []
        for other in (*spellings, *wrapped, "9" * 5000):
            yield text[: number.start()] + str(other) + text[number.end() :]


def damages(field, row_set, row):
    for name in COLUMNS:
        value = getattr(row_set, name)[row]
        if name in ("degrees", "minimal_polynomial", "characteristic_polynomial"):
            others = [None, value.replace("]", ",1]"), value + " "]
        elif name in ("invariant_factors", "witness", "transformation"):
            others = list(damaged_texts(value, field.order))
            first = re.search(r"-?\d+", value)
            for step in (1, 2**16, 2**32, 2**64) if name != "transformation" else ():
                others.append(value[: first.start()] + str(int(first[0]) + step) + value[first.end() :])
        elif name == "count":
            others = [0, -1, None, "1"]
        elif type(value) is int:
            others = [value + 1000, -1, 2**64 + value, None, str(value)]
        else:
            others = [not value, None if value is not None else "", 2]
        yield from ({name: other} for other in others)
    yield {"transformation": re.sub(r"-?\d+(/\d+)?", "0", row_set.transformation[row]).replace('"', "")}


@pytest.mark.parametrize("q", [2, 5, 9, 2**50 - 27, "Q"])
def test_no_damage_to_a_census_passes(q):
    field, stack = matrices(q, 4)
    _, row_set = census(field, stack)
    row = row_set.degrees.index("[1,3]", 1)
    assert len(row_set) > witness_checks._FEW
    for change in damages(field, row_set, row):
        spoiled = changed(row_set, row, **change)
        found = failures(checks_of(field, stack, spoiled))
        assert found, change
        assert all(fault.startswith(f"matrix {spoiled.position[row]}, the witness of ") for fault in found.values())
        assert len(row_keys(spoiled)) == len(row_set)


@pytest.mark.parametrize("q", [5, 4, "Q"])
def test_no_damage_to_a_batch_passes(q):
    field, stack = matrices(q, 3)
    records = encode_records(field, stack[:7], None)
    row_set = solve_records(field, 10, records, never_cancelled)
    for change in [*damages(field, row_set, 5), {"count": 2}]:
        if "checks" not in change:
            assert re.match(
                "record 16[: ]", records_fault(field, 10, records, changed(row_set, 5, **change), never_cancelled)
            )
    assert records_fault(field, 10, records[:6], row_set, never_cancelled) == "record 17 does not have exactly one row"
    assert records_fault(field, 10, records * 2, row_set, never_cancelled) == "record 18 does not have exactly one row"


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


@cache
def walked(q, template, values, tally_kind):
    field = parse_field(q)
    family = AffineFamily(field, template, values)
    assignments = field.array(list(product(values or range(q), repeat=family.parameters)))
    stack = field.matmul(assignments, family.directions(range(family.parameters))).reshape(-1, family.n, family.n)
    return family, census(field, stack, tally_kind)[1]


def total_checks(family, tally_kind, row_set):
    """Sum up in three parts, which travel as JSON."""
    row_sets = [RowSet.of_lines(list(row_set.lines())[part::3]) for part in range(3)] + [RowSet.of([])]
    stored = [json.dumps(sum_up(family, tally_kind, part, never_cancelled).encode()) for part in row_sets]
    totals = sum((Totals.decode(json.loads(text)) for text in stored), Totals.zero())
    assert totals == sum_up(family, tally_kind, row_set, never_cancelled)
    return check_totals(family, tally_kind, totals, lambda: row_sets, never_cancelled)


@pytest.mark.parametrize(
    ("q", "template", "values", "grain", "names"),
    [
        (5, "* *\n* *", None, "class", ["class-sizes", "trace", "symmetry"]),
        (4, "* *\n* *", None, "class", ["class-sizes", "trace", "symmetry"]),
        (9, "a b\nb c", None, "class", ["class-bounds", "trace", "symmetry"]),
        (2**61 - 1, "a b\nb c", (1, 2**61 - 2), "class", ["class-bounds", "trace", "symmetry"]),
        ("Q", "* *\n* *", (-1, 0, 1), "class", ["trace", "symmetry"]),
        ("Q", "* *\n* *", ("-1/2", "1/2", 10**20, -(10**20)), "class", ["trace", "symmetry"]),
        (3, "* *\n* *", None, "degrees", ["formula", "scalars", "orbits"]),
    ],
)
def test_totals_add_up_and_notice_any_changed_count(q, template, values, tally_kind, names):
    family, row_set = walked(q, template, values, tally_kind)
    assert [(check.name, check.passed) for check in total_checks(family, tally_kind, row_set)] == [
        (n, True) for n in names
    ]
    failed = set()
    for row in range(min(len(row_set), 6)):
        found = failures(total_checks(family, tally_kind, changed(row_set, row, count=row_set.count[row] + 2**200)))
        assert found
        failed |= set(found)
    assert failed == set(names)


def test_a_broken_symmetry_names_its_class():
    family, row_set = walked("Q", "* *\n* *", (-1, 0, 1), "class")
    gains, loses = (row_set.invariant_factors.index(text) for text in ("[[0,1,1]]", "[[1,1,1]]"))
    row_set = changed(changed(row_set, gains, count=row_set.count[gains] + 1), loses, count=row_set.count[loses] - 1)
    ((name, fault),) = failures(total_checks(family, "class", row_set)).items()
    assert name == "symmetry"
    assert re.fullmatch(r"the class ([01]),-?1,1 was counted \d+ times, but its image \1,-?1,1 \d+ times", fault)


@pytest.mark.parametrize("name", ["traces", "asymmetry"])
def test_totals_that_are_not_the_rows_fail(name):
    family, row_set = walked("Q", "* *\n* *", (-1, 0, 1), "class")
    totals = replace(sum_up(family, "class", row_set, never_cancelled), **{name: 1})
    assert len(failures(check_totals(family, "class", totals, lambda: [row_set], never_cancelled))) == 1
