"""Rows of assorted matrices, and the checks that prove them."""

from functools import cache

import flint
from stacked import assorted, paper_tally

from commutant.core.fields import parse_field
from commutant.core.fields.lanes.rational import RANK_PRIME
from commutant.core.measures.rows import census_rows
from commutant.core.measures.similarity import witness_checks
from commutant.core.values import never_cancelled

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
