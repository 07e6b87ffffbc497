"""A batch's records and rows, thousands at a time.

Lanes can only say that a row is proved. Every other row takes the exact checks of one matrix, which give the verdict.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import isqrt
from typing import Any

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic, arithmetic
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.certificates import check_form
from commutant.core.matrix.stacks import form_rows
from commutant.core.matrix.stacks.column_texts import agree, matrix_texts, read_matrices
from commutant.core.matrix.stacks.factors import alike
from commutant.core.matrix.stacks.forms import parts, stacked_forms, suits_lanes
from commutant.core.rows import RowSet, StoredRow, encode_checks, to_json
from commutant.core.values import CancellationCheck, never_cancelled

# A record is [NAME,[MATRIX],[]]. Cutting its text is many times quicker than parsing it.
_AFTER_NAME = ",["
_AFTER_MATRIX = "],[]]"
_UNREADABLE = "it is not the stored form of one matrix"


@dataclass(frozen=True, eq=False)
class _Records:
    """Records of one size: where they stand among those given, and what they hold where they could be `read`."""

    rows: Array
    names: list[str | None]
    texts: list[str]
    stack: Array
    read: Array

    def columns(self, start: int) -> form_rows.Columns:
        """Return what their rows must say that is no answer."""
        positions = (self.rows + start).tolist()
        return {"position": positions, "count": [1] * len(positions), "name": self.names, "witness": self.texts}


def encode_records(field: Field, matrices: Array, names: Sequence[str | None] | None) -> list[bytes]:
    """Return what `Record.encode` gives for each matrix of a stack, whose entries are reduced.

    >>> from commutant.core.fields import parse_field
    >>> encode_records(parse_field(5), np.array([[[1, 2], [3, 4]]]), ["A"])
    [b'["A",[[[1,2],[3,4]]],[]]']
    """
    texts = matrix_texts(arithmetic(field, never_cancelled), matrices)
    named = zip([None] * len(texts) if names is None else names, texts, strict=True)
    return [f"[{'null' if name is None else to_json(name)},[{text}],[]]".encode() for name, text in named]


def solve_records(field: Field, start: int, records: Sequence[bytes], check_cancelled: CancellationCheck) -> RowSet:
    """Return the proved rows of the records from position `start` on, or raise `CheckError`."""
    ring = arithmetic(field, check_cancelled)
    groups = [(group.rows, _solve(ring, start, group)) for group in _read(ring, records)]
    row_set = form_rows.joined(columns for _, columns in groups)
    if len(groups) <= 1:
        return row_set
    return RowSet(**form_rows.columns_of(row_set, np.argsort(np.concatenate([rows for rows, _ in groups]))))


def records_fault(
    field: Field, start: int, records: Sequence[bytes], row_set: RowSet, check_cancelled: CancellationCheck
) -> str | None:
    """Prove stored rows again from their records, and return what is wrong with the first that fails."""
    ring = arithmetic(field, check_cancelled)
    paired = min(len(records), len(row_set))
    faults = [next(_faults(ring, start, group, row_set), None) for group in _read(ring, records[:paired])]
    if len(records) != len(row_set):
        faults.append((start + paired, f"record {start + paired + 1} does not have exactly one row"))
    return min(filter(None, faults), default=(0, None))[1]


def _read(ring: LaneArithmetic, records: Sequence[bytes]) -> Iterator[_Records]:
    heads: list[str] = []
    texts: list[str] = []
    for part in ring.slices(len(records), 4):
        # A name may hold any text, but a matrix has three brackets only at its start.
        lines = [record.decode("ascii", "replace") for record in records[part]]
        cuts = [line.rfind(_AFTER_NAME + "[[") for line in lines]
        heads += [line[:cut] for line, cut in zip(lines, cuts, strict=True)]
        texts += [
            line[cut + len(_AFTER_NAME) : -len(_AFTER_MATRIX)] if line.endswith(_AFTER_MATRIX) else ""
            for line, cut in zip(lines, cuts, strict=True)
        ]
    commas = np.array([text.count(",") for text in texts], dtype=np.int64)
    for group in alike(commas[None]):
        n = isqrt(commas[group[0]] + 1)
        for rows in (group[part] for part in parts(len(group), n)):
            names = [None if heads[row] == "[null" else _name(heads[row]) for row in rows.tolist()]
            own = [texts[row] for row in rows.tolist()]
            stack, read = read_matrices(ring, n, own)
            yield _Records(rows, names, own, stack, read & np.array([name is not ... for name in names]))


def _name(head: str) -> Any:
    """Return the name with which a record opens, or `...` if it has none that can be read."""
    try:
        return json.loads(head[1:]) if head.startswith('["') else ...
    except ValueError:
        return ...


def _solve(ring: LaneArithmetic, start: int, records: _Records) -> form_rows.Columns:
    if not records.read.all():
        raise CheckError(f"record {start + records.rows[records.read.argmin()] + 1}: {_UNREADABLE}")
    count = len(records.rows)
    if not suits_lanes(ring, records.stack.shape[1]):
        return vars(RowSet.of(_solve_alone(ring, start, records, at) for at in range(count)))
    forms = stacked_forms(ring, records.stack)
    # Every form has the same checks.
    checks = [encode_checks(checked_form(ring.field, ring.field.zeros(1, 1))[1])] * count
    stated = {**records.columns(start), **form_rows.form_columns(ring, forms.factors, forms.transformations)}
    columns = {name: list(column) for name, column in {**stated, "checks": checks}.items()}
    for at in np.flatnonzero(~forms.proved(ring, bases=False)).tolist():
        for name, (value,) in vars(RowSet.of([_solve_alone(ring, start, records, at)])).items():
            columns[name][at] = value
    return columns


def _solve_alone(ring: LaneArithmetic, start: int, records: _Records, at: int) -> StoredRow:
    ring.check_cancelled()
    position = start + int(records.rows[at])
    try:
        form, checks = checked_form(ring.field, ring.field.array(records.stack[at]))
    except CheckError as error:
        raise CheckError(f"record {position + 1}: {error}") from error
    return replace(form_rows.form_row(form, position, name=records.names[at]), checks=checks)


def _faults(ring: LaneArithmetic, start: int, records: _Records, row_set: RowSet) -> Iterator[tuple[int, str]]:
    stored = form_rows.columns_of(row_set, records.rows)
    expected = records.columns(start)
    proved = records.read & form_rows.proved_rows(ring, records.stack, stored, bases=False)
    for name, column in expected.items():
        proved &= agree(column, stored[name])
    for at in np.flatnonzero(~proved).tolist():
        ring.check_cancelled()
        row = form_rows.row_of(stored, at)
        position = expected["position"][at]
        if row["position"] != position or row["count"] != 1:
            yield position, f"record {position + 1} does not have exactly one row"
        elif fault := _fault(ring.field, records, at, row):
            yield position, f"record {position + 1}: {fault}"


def _fault(field: Field, records: _Records, at: int, row: dict[str, Any]) -> str | None:
    if not records.read[at]:
        return _UNREADABLE
    if row["name"] != records.names[at]:
        return "the row has another name"
    form = form_rows.stored_form(field, field.array(records.stack[at]), row["invariant_factors"], row["transformation"])
    if form is None:
        return "its factors or its transformation are malformed"
    if failed := next((check for check in check_form(form) if not check.passed), None):
        return f"it fails the check '{failed.name}': {failed.detail}"
    if not form_rows.says(
        {**row, "checks": encode_checks(())}, form_rows.form_row(form, row["position"], name=row["name"])
    ):
        return "its row does not have the dimension and traits that its invariant factors give"
    return None
