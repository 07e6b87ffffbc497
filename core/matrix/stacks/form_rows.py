"""Rows that state a matrix's form, as censuses by class and batches store them. They are written and proved in bulk."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix.invariants import traits
from commutant.core.matrix.stacks.column_texts import agree, factor_texts, matrix_texts, read_factors, read_matrices
from commutant.core.matrix.stacks.factors import StackedFactors
from commutant.core.matrix.stacks.forms import StackedForms, suits_lanes
from commutant.core.matrix.stacks.traits import describe
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.paper.forms import RationalForm, claimed_form
from commutant.core.rows import COLUMNS, RowSet, StoredRow, to_json
from commutant.core.values import Rows

Columns = Mapping[str, Sequence[Any]]


def form_columns(ring: LaneArithmetic, factors: StackedFactors, transformations: Array) -> Columns:
    """Return the columns that state some forms."""
    return {**_factor_columns(ring, factors), "transformation": matrix_texts(ring, transformations)}


def proved_rows(ring: LaneArithmetic, stack: Array, stored: Columns, *, bases: bool) -> Array:
    """Say which rows are proved to have the `form_columns` of these matrices. The others need not be wrong."""
    n = stack.shape[1]
    if not suits_lanes(ring, n):
        return np.zeros(len(stack), bool)
    factors = read_factors(ring, n, stored["invariant_factors"])
    transformations, proved = read_matrices(ring, n, stored["transformation"])
    for name, expected in _factor_columns(ring, factors).items():
        proved &= agree(expected, stored[name])
    return np.asarray(proved & StackedForms(stack, factors, transformations).proved(ring, bases=bases))


def _factor_columns(ring: LaneArithmetic, factors: StackedFactors) -> Columns:
    nothing = [None] * len(factors)
    texts = factor_texts(ring, factors)
    return {**describe(ring, factors), "invariant_factors": texts, "similar": nothing, "reason": nothing}


def columns_of(row_set: RowSet, rows: slice | Array) -> Columns:
    """Return some rows of a row set."""
    if not isinstance(rows, slice) and (np.diff(rows) == 1).all():
        rows = slice(rows[0], rows[-1] + 1)
    if isinstance(rows, slice):
        return {name: getattr(row_set, name)[rows] for name in COLUMNS}
    return {name: list(map(getattr(row_set, name).__getitem__, rows.tolist())) for name in COLUMNS}


def row_of(columns: Columns, at: int) -> dict[str, Any]:
    """Return one row's values."""
    return {name: column[at] for name, column in columns.items()}


def says(row: dict[str, Any], stored_row: StoredRow) -> bool:
    """Say whether a row is exactly a `StoredRow`'s."""
    return row == row_of(vars(RowSet.of([stored_row])), 0)


def joined(parts: Iterable[Columns]) -> RowSet:
    """Return the row set of all the rows of these parts."""
    columns: dict[str, list[Any]] = {name: [] for name in COLUMNS}
    for part in parts:
        for name, column in columns.items():
            column += part[name]
    return RowSet(**columns)


def form_row(form: RationalForm, position: int, count: int = 1, name: str | None = None) -> StoredRow:
    """Return the row that states one form."""
    return StoredRow(
        position=position,
        n=len(form.matrix),
        dimension=centralizer_dimension(form.degrees),
        count=count,
        name=name,
        degrees=form.degrees,
        invariant_factors=form.invariant_factors,
        traits=traits(form.field, form.invariant_factors),
        witness=form.field.rows(form.matrix),
        transformation=form.field.rows(form.transformation),
    )


def stored_form(field: Field, matrix: Array, factors: Any, transformation: Any) -> RationalForm | None:
    """Return the form that two texts claim for a matrix, unless they are malformed."""
    p = _stored_rows(field, transformation)
    square = p is not None and [len(row) for row in p] == [len(matrix)] * len(matrix)
    return claimed_form(field, matrix, _stored_rows(field, factors), p) if square else None


def _stored_rows(field: Field, text: Any) -> Rows | None:
    """Return the rows of elements of which this is exactly the text, if there are any."""
    try:
        given = json.loads(text)
        if not all(type(x) in (int, str) for row in given for x in row):
            return None
        rows = tuple(field.rows(field.array([row]))[0] for row in given)
    except (ArithmeticError, RecursionError, TypeError, ValueError):
        return None
    if field.order and not all(type(x) is int and 0 <= x < field.order for row in rows for x in row):
        return None
    return rows if to_json(rows) == text else None
