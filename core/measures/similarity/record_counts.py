"""What one call of an engine has counted, as records, until it is turned into a tally."""

from collections.abc import Callable, Collection

import numpy as np

from commutant.core.errors import ShardTooLargeError
from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import Function
from commutant.core.kernels.record_table import RecordTable
from commutant.core.kernels.records import RecordLayout, degrees_of
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import CancellationCheck

MAX_KEYS = 2**21
_KEYS_AT_ONCE = 2**14


class RecordCounts:
    """Counts records, and keeps those of the `watched` indices."""

    def __init__(self, kernel: Function, layout: RecordLayout, watched: Collection[int]) -> None:
        self._layout = layout
        self._table = RecordTable(kernel, layout.words)
        self._watched = np.array(sorted(watched), np.int64)
        self._seen = [(np.empty((layout.words, 0), np.uint64), self._watched[:0])]
        # Long records have long keys, of which fewer fit in the same memory.
        self._most = 2 * MAX_KEYS // max(layout.words, 2)

    def watched_in(self, start: int, stop: int) -> Array:
        """Return the watched indices of a range."""
        low, high = self._watched.searchsorted([start, stop])
        return self._watched[low:high]

    def add(self, records: Array, indices: Array) -> None:
        """Count each record once, and keep those at watched indices."""
        self._table.add(records, indices)
        self._check_size()
        if len(self._watched) and len(indices) and len(watched := self.watched_in(indices.min(), indices.max() + 1)):
            places = np.flatnonzero(np.isin(indices, watched))
            self.keep(records[:, places], indices[places])

    def add_counted(self, records: Array, firsts: Array, counts: Array) -> None:
        """Count records that each stand for many matrices."""
        self._table.add(records, firsts, counts)
        self._check_size()

    def keep(self, records: Array, indices: Array) -> None:
        """Note the records under which some watched indices were counted."""
        self._seen.append((records, indices))

    def close(
        self, tally_kind: TallyKind, class_keys: Callable[[Array], Array], check_cancelled: CancellationCheck
    ) -> tuple[Tally, dict[int, str]]:
        """Return the tally, and the key of each watched index. `class_keys` spells records by class."""
        records, firsts, counts = self._table.entries()
        del self._table
        seen, indices = map(np.hstack, zip(*self._seen, strict=True))
        records = np.hstack([records, seen])
        parts = [np.empty(0, "S1")]
        for at in range(0, records.shape[1], _KEYS_AT_ONCE):
            check_cancelled()
            some = records[:, at : at + _KEYS_AT_ONCE]
            parts.append(
                class_keys(some) if tally_kind == "class" else _coarse_keys(tally_kind, self._layout.ends(some))
            )
        keys = np.concatenate(parts)
        del parts, records
        keys_seen = map(bytes.decode, keys[len(counts) :].tolist())
        return Tally.of(keys[: len(counts)], counts, firsts), dict(zip(indices.tolist(), keys_seen, strict=True))

    def _check_size(self) -> None:
        if len(self._table) > self._most:
            raise ShardTooLargeError(f"one shard met more than {self._most:,} classes")


def _coarse_keys(tally_kind: TallyKind, ends: Array) -> Array:
    patterns, which = np.unique(ends, return_inverse=True)
    degrees = [degrees_of(pattern)[::-1] for pattern in patterns.tolist()]
    keys = [",".join(map(str, d)) if tally_kind == "degrees" else str(centralizer_dimension(d)) for d in degrees]
    return np.array(keys, dtype="S")[which]
