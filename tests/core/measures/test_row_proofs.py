"""Rows are proved in bulk: they have the paper's values, and no damage passes."""

import re
from itertools import product

import numpy as np
import pytest
from row_proofs import SCALES, census, checks_of, failures, matrices
from stacked import FIELDS, answers, changed, paper_row

from commutant.core.errors import CheckError
from commutant.core.fields import parse_field
from commutant.core.jobs.batch_rows import encode_records, records_fault, solve_records
from commutant.core.matrix.stacks import certificates
from commutant.core.measures.rows import census_rows, row_keys
from commutant.core.measures.similarity import witness_checks
from commutant.core.measures.tally import Tally
from commutant.core.rows import COLUMNS, RowSet
from commutant.core.values import never_cancelled

OF_A_FORM = ["membership", "description", "divisibility", "similarity", "invertibility"]
OF_A_BASIS = ["commutation", "independence", "dimension", "nullity"]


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


@pytest.mark.parametrize("tally_kind", ["degrees", "dimension"])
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
    alone, check_form = [], witness_checks.check_form
    monkeypatch.setattr(witness_checks, "check_form", lambda form: alone.append(form) or check_form(form))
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


@pytest.mark.slow
@pytest.mark.parametrize("q", [2, 5, 9, 2**50 - 27, "Q"])
def test_no_damage_to_a_census_passes(q):
    field, stack = matrices(q, 4)
    _, every_row = census(field, stack)
    # Rows with other degrees are proved apart from the damaged one, so more of them would only cost time.
    rows = zip(every_row.position, every_row.degrees, strict=True)
    stack = stack[[position for position, degrees in rows if degrees in ("[4]", "[1,3]")]]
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
