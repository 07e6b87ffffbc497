"""Proving a census's rows from their stored texts, which may be damaged in any way.

Lanes can only say that a row is proved. Every other row takes the exact checks of one matrix, which give the verdict.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from commutant.core.checks import Check, combined, uninformative
from commutant.core.errors import CheckError
from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic, arithmetic
from commutant.core.matrix.basis import STRUCTURAL_CLAIMS, CentralizerBasis
from commutant.core.matrix.certificates import check_basis, check_form
from commutant.core.matrix.stacks.column_texts import agree, read_matrices
from commutant.core.matrix.stacks.form_rows import Columns, columns_of, form_row, proved_rows, row_of, says, stored_form
from commutant.core.matrix.stacks.forms import parts, single_form
from commutant.core.measures.measure import MEMBERSHIP_CLAIM, Membership
from commutant.core.measures.rows import coarse_row, row_keys
from commutant.core.measures.tally import TallyKind, key_of
from commutant.core.paper.centralizer import centralizer_basis
from commutant.core.paper.forms import RationalForm
from commutant.core.rows import COLUMNS, RowSet, encode_checks
from commutant.core.values import CancellationCheck

# Up to this n a whole basis is built at once. Beyond, `CentralizerBasis` keeps the memory bounded.
_DENSE_BASIS_LIMIT = 16
# So few rows are quicker one by one.
_FEW = 8


def check_witnesses(
    field: Field,
    n: int,
    tally_kind: TallyKind,
    row_set: RowSet,
    members: Membership,
    check_cancelled: CancellationCheck,
) -> list[Check]:
    """Return one check for each thing that is proved of every witness. A failure names the first matrix at fault."""
    ring = arithmetic(field, check_cancelled)
    checks: list[Check] = []
    for part in parts(len(row_set), n):
        stored = columns_of(row_set, part)
        stack, read = read_matrices(ring, n, stored["witness"])
        belong = read & _belong(ring, stored, stack, members)
        proved = belong & (tally_kind == "class" and len(stack) > _FEW and _proved(ring, stored, stack))
        # The first row takes the exact checks in any case, and they state what is claimed of all.
        proved[0] = False
        for at in np.flatnonzero(~proved).tolist():
            check_cancelled()
            row = row_of(stored, at)
            of_row = [Check("membership", bool(belong[at]), MEMBERSHIP_CLAIM)]
            if read[at]:
                of_row += _check_row(field, tally_kind, row, field.array(stack[at]))
            blamed = (check if check.passed else _blamed(check, row) for check in of_row)
            checks = combined([*checks, *blamed], STRUCTURAL_CLAIMS)
    return checks


def _belong(ring: LaneArithmetic, stored: Columns, stack: Array, members: Membership) -> Array:
    positions = np.array([x if type(x) is int and 0 <= x < 2**63 else -1 for x in stored["position"]])
    belong = positions >= 0
    for part in ring.slices(len(stack), stack[0].size):
        matrices = ring.field.array(stack[part]) if stack.dtype == object else stack[part]
        belong[part] &= members(positions[part], matrices)
    return belong


def _proved(ring: LaneArithmetic, stored: Columns, stack: Array) -> Array:
    plain = agree([None] * len(stack), stored["name"]) & agree([encode_checks(())] * len(stack), stored["checks"])
    counted = np.array([type(count) is int and count > 0 for count in stored["count"]])
    return np.asarray(plain & counted & proved_rows(ring, stack, stored, bases=True))


def _blamed(check: Check, row: dict[str, Any]) -> Check:
    key = row_keys(RowSet.of_lines([[row[name] for name in COLUMNS]]))[0].decode()
    return replace(check, detail=f"matrix {row['position']}, the witness of {key}, fails: {check.detail}")


def _check_row(field: Field, tally_kind: TallyKind, row: dict[str, Any], witness: Array) -> Iterator[Check]:
    position = row["position"]
    count = row["count"]
    if tally_kind == "class":
        form = stored_form(field, witness, row["invariant_factors"], row["transformation"])
        described = form is not None and says(row, form_row(form, position, count))
    else:
        form = single_form(field, witness)
        key = key_of(tally_kind, form.invariant_factors)
        described = says(row, coarse_row(tally_kind, key, count, position, field.rows(witness)))
    described = described and type(count) is int and count > 0
    yield Check("description", described, "its row has the dimension and traits that its invariant factors give")
    if form is not None:
        of_form = check_form(form)
        # Only a tally by class stores the form. No tally stores a basis, and a proved form always gives a right one.
        yield from of_form if tally_kind == "class" else uninformative(of_form)
        if all(check.passed for check in of_form):
            yield from uninformative(_check_basis(form))


def _check_basis(form: RationalForm) -> Sequence[Check]:
    if len(form.matrix) <= _DENSE_BASIS_LIMIT:
        return check_basis(form, centralizer_basis(form))
    try:
        return CentralizerBasis(form).checks()
    except CheckError as error:
        return [Check("commutation", False, str(error))]
