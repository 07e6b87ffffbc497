"""The seals of a shard of a batch or of pairs: digests of its rows, which show that they are stored as computed.

A new column is in no seal until it is listed here. It may then enter only the seals of shards that have a value in it.
"""

import hashlib
from collections.abc import Iterable

from commutant.core.rows import RowSet, StoredRow, to_json
from commutant.core.stored.bundles import traits_document

# Since 0.2.0. The records decide these columns, so every right computation gives the same.
_DECIDED = (
    "position",
    "n",
    "dimension",
    "count",
    "name",
    "degrees",
    "invariant_factors",
    "characteristic_polynomial",
    "minimal_polynomial",
    "rank",
    "nilpotent",
    "invertible",
    "semisimple",
    "witness",
    "similar",
)
# Since 0.2.0. A random choice may decide these.
_CHOSEN = ("transformation", "reason", "checks")
# These are sealed as 0 and 1, which is how SQLite gives them back.
_FLAGS = ("nilpotent", "invertible", "semisimple", "similar")


def seals(row_set: RowSet) -> tuple[bytes, bytes]:
    """Return a shard's payload, which seals the decided columns, and its receipt, which seals the chosen ones."""
    return _seal(row_set, _DECIDED), _seal(row_set, _CHOSEN)


def seal_of_0_1(rows: Iterable[StoredRow]) -> bytes:
    """Return the payload that release 0.1.0 stored: the digest of a line of JSON for each row."""
    state = hashlib.sha256()
    for row in rows:
        size = (row.position, row.n, row.dimension, row.count, row.degrees)
        answer = (row.invariant_factors, row.traits and traits_document(row.traits), row.transformation)
        verdict = (row.similar, row.reason)
        state.update(to_json((size, row.name, row.witness, answer + verdict)).encode() + b"\n")
    return state.hexdigest().encode()


def _seal(row_set: RowSet, columns: Iterable[str]) -> bytes:
    state = hashlib.sha256()
    for name in columns:
        values = getattr(row_set, name)
        if name in _FLAGS:
            values = [None if flag is None else int(flag) for flag in values]
        state.update(to_json(values).encode())
    return state.hexdigest().encode()
