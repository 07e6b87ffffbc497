"""A census's rows, built from a tally's entries and their witnesses."""

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic, arithmetic
from commutant.core.matrix.stacks.column_texts import matrix_texts, read_factors
from commutant.core.matrix.stacks.form_rows import Columns, form_columns, joined
from commutant.core.matrix.stacks.forms import parts, stacked_forms
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.rows import RowSet, StoredRow, encode_checks
from commutant.core.values import CancellationCheck, Rows


def census_rows(
    field: Field, tally_kind: TallyKind, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck
) -> RowSet:
    """Return a row for each entry of a tally. What the row claims comes from the key, not from the witness."""
    if tally_kind == "class":
        ring = arithmetic(field, check_cancelled)
        return joined(_classes(ring, tally[part], witnesses[part]) for part in parts(len(tally), witnesses.shape[-1]))
    rows = []
    for (key, count, first), witness in zip(tally, witnesses, strict=True):
        check_cancelled()
        rows.append(coarse_row(tally_kind, key, count, first, field.rows(field.array(witness))))
    return RowSet.of(rows)


def coarse_row(tally_kind: TallyKind, key: str, count: int, first: int, witness: Rows) -> StoredRow:
    """Return the row of an entry in a tally by degrees or by dimension."""
    degrees = tuple(map(int, key.split(","))) if tally_kind == "degrees" else None
    dimension = centralizer_dimension(degrees) if degrees else int(key)
    return StoredRow(position=first, n=len(witness), dimension=dimension, count=count, degrees=degrees, witness=witness)


def row_keys(row_set: RowSet) -> Array:
    """Return the keys of the tally's entries that the rows came from."""
    claims = zip(row_set.invariant_factors, row_set.degrees, row_set.dimension, strict=True)
    return _keys([str(factors or degrees or dimension) for factors, degrees, dimension in claims])


def _keys(texts: list[str]) -> Array:
    # A damaged text may hold anything, and must not spill into the next row.
    whole = "\n".join([text.replace("\n", " ") for text in texts]).encode("ascii", "replace")
    return np.array(whole.replace(b"],[", b"|").translate(None, b'[]"').split(b"\n")[: len(texts)], dtype="S")


def _classes(ring: LaneArithmetic, tally: Tally, witnesses: Array) -> Columns:
    factors = read_factors(ring, witnesses.shape[-1], [key.decode("ascii", "replace") for key in tally.keys.tolist()])
    columns = form_columns(ring, factors, stacked_forms(ring, witnesses).transformations)
    wrong = _keys(list(columns["invariant_factors"])) != tally.keys
    if wrong.any():
        raise CheckError(f"{tally.keys[wrong][0].decode('ascii', 'replace')!r} is not the key of a class")
    return {
        **columns,
        "position": tally.firsts.tolist(),
        "count": tally.counts.tolist(),
        "name": [None] * len(tally),
        "witness": matrix_texts(ring, witnesses),
        "checks": [encode_checks(())] * len(tally),
    }
