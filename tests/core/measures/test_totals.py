"""The totals of a census's rows, and the checks on them."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import product

import pytest
from stacked import changed, paper_tally

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import parse_field
from commutant.core.measures.rows import census_rows
from commutant.core.measures.similarity.count_checks import Totals, check_totals, sum_up
from commutant.core.rows import RowSet
from commutant.core.values import never_cancelled


def census(field, stack, tally_kind="class"):
    tally = paper_tally(field, stack, tally_kind)
    return tally, census_rows(field, tally_kind, tally, stack[tally.firsts], never_cancelled)


def failures(checks):
    return {check.name: check.detail for check in checks if not check.passed}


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
    ("q", "template", "values", "tally_kind", "names"),
    [
        (5, "* *\n* *", None, "class", ["class-sizes", "trace", "symmetry"]),
        (4, "* *\n* *", None, "class", ["class-sizes", "trace", "symmetry"]),
        (9, "a b\nb c", None, "class", ["class-bounds", "trace", "symmetry"]),
        (2**61 - 1, "a b\nb c", (1, 2**61 - 2), "class", ["class-bounds", "trace", "symmetry"]),
        ("Q", "* *\n* *", (-1, 0, 1), "class", ["trace", "symmetry"]),
        ("Q", "* *\n* *", ("-1/2", "1/2", 10**20, -(10**20)), "class", ["trace", "symmetry"]),
        (3, "* *\n* *", None, "degrees", ["formula", "degrees", "scalars", "orbits"]),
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
