"""What a screen has settled in one call of an engine, as codes, until it is entered in the `RecordCounts`."""

from collections.abc import Callable

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.histogram import Histogram
from commutant.core.kernels.shape import code_bits
from commutant.core.kernels.tiles import TileBatch
from commutant.core.measures.similarity.record_counts import RecordCounts


class CodeCounts:
    """Counts the codes below `unsettled`, and keeps those of the indices that are watched."""

    def __init__(self, unsettled: int, target: Target, on_compile: Callable[[], None]) -> None:
        self._unsettled = unsettled
        self._histogram = Histogram(unsettled, code_bits(unsettled), target, on_compile)
        self._watched: list[tuple[int, int]] = []

    def clear(self) -> None:
        """Forget what a call that was interrupted has left."""
        self._histogram.take()
        self._watched.clear()

    def add(self, batch: TileBatch, codes: Array, record_counts: RecordCounts) -> None:
        """Count a batch's codes, which have a row for each base. The rows may be longer than the tile is wide."""
        self._histogram.add(codes[:, : batch.width], batch.origin, batch.run)
        marked = record_counts.watched_in(batch.origin, batch.origin + batch.size)
        if len(marked):
            self._watched += zip(codes[batch.places(marked)].tolist(), marked.tolist(), strict=True)

    def report(self, record_counts: RecordCounts, records: Callable[[Array, Array], Array]) -> None:
        """Enter all that was counted. `records` names some codes, given an index at which each was met."""
        counted = np.array(self._histogram.take())
        watched = np.array(self._watched, np.int64).reshape(-1, 2).T
        codes, firsts, counts = counted.compress(counted[0] != self._unsettled, axis=1)
        record_counts.add_counted(records(codes, firsts), firsts, counts)
        codes, indices = watched.compress(watched[0] != self._unsettled, axis=1)
        record_counts.keep(records(codes, indices), indices)
