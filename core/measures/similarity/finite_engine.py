"""The engine for finite fields.

A *screen*, where one serves, gives each matrix a small code, equal codes meaning equal classes, or leaves it
unsettled. The codes go to a histogram. The other matrices are gathered for the kernel that settles any matrix.
"""

import threading
from collections.abc import Callable, Collection, Iterator
from functools import partial

import numpy as np

from commutant.core.families.sources import Source
from commutant.core.fields import Array, Field
from commutant.core.kernels.bitsliced import BitScreen
from commutant.core.kernels.builder.compiler import Function, Target, aligned
from commutant.core.kernels.cyclic_lanes import CyclicScreen
from commutant.core.kernels.frobenius import FrobeniusKernel, MatrixPool
from commutant.core.kernels.gathering import Gatherer
from commutant.core.kernels.record_table import table_kernel
from commutant.core.kernels.records import stacked
from commutant.core.kernels.shape import Shape, code_bits
from commutant.core.kernels.tiles import BatchCutter, TileBatch
from commutant.core.measures.similarity.code_counts import CodeCounts
from commutant.core.measures.similarity.record_counts import RecordCounts
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.values import CancellationCheck, never_cancelled

# A batch takes milliseconds, which hides the cost of its calls, and its codes stay in the cache.
_BATCH = 2**20


def screen_for(shape: Shape, target: Target) -> BitScreen | CyclicScreen | None:
    """Return the screen that serves a shape, if any does."""
    return next((kind(shape, target) for kind in (BitScreen, CyclicScreen) if kind.accepts(shape)), None)


class FiniteEngine:
    """The compiled kernels for one shape. Unless it is `screened`, no screen is compiled or used."""

    def __init__(
        self, field: Field, shape: Shape, target: Target, *, screened: bool, on_compile: Callable[[], None]
    ) -> None:
        self.shape = shape
        self._pool = MatrixPool(FrobeniusKernel.of(shape, target), on_compile)
        self._table_kernel = table_kernel(self._pool.layout.words, target, on_compile)
        screen = screen_for(shape, target) if screened else None
        unsettled = screen.unsettled if isinstance(screen, CyclicScreen) else None
        self._gatherer = Gatherer(shape, self._pool, unsettled, on_compile)
        self.bit_sliced = isinstance(screen, BitScreen)
        self._tile = self._gatherer.tile
        self._screening = _Screening(screen, field, self._tile, on_compile) if screen else None
        shared_rows = screen.shared_rows if screen else range(0)
        self._cutter = BatchCutter(
            field, shape.room, _BATCH, self._tile.dtype, self._tile, bool(unsettled), shared_rows
        )
        self._lock = threading.Lock()

    def classify(
        self,
        source: Source,
        start: int,
        stop: int,
        tally_kind: TallyKind,
        watched: Collection[int],
        check_cancelled: CancellationCheck,
    ) -> tuple[Tally, dict[int, str]]:
        """Return the tally of [start, stop), and the key under which each `watched` index was counted."""
        screening = self._screening
        gatherer = self._gatherer
        loaded = None
        record_counts = RecordCounts(self._table_kernel, self._pool.layout, watched)

        def settle(indices: Array) -> None:
            check_cancelled()
            record_counts.add(self._pool.records(len(indices), self.shape.p), indices)

        with self._lock:
            gatherer.take()
            if screening:
                screening.counts.clear()
            for batch in self._cutter.batches(source, start, stop):
                check_cancelled()
                if is_new := batch.tile is not loaded:
                    self._tile[:, : batch.width] = loaded = batch.tile
                codes = None
                if screening:
                    screening.counts.add(batch, codes := screening.codes(batch, is_new=is_new), record_counts)
                for indices in () if self.bit_sliced else gatherer.fill(batch, codes):
                    settle(indices)
            settle(gatherer.take())
            if screening:
                screening.counts.report(record_counts, partial(screening.records, partial(self._records, source)))
        return record_counts.close(tally_kind, self._class_keys, check_cancelled)

    def screen_answers(self, source: Source, count: int, tally_kind: TallyKind) -> Iterator[dict[int, str]]:
        """Yield what the screen says of those that it settles among a source's first few matrices, a multiple of 8.

        It gets them whole, with their last rows in the tile, and with those in the bases. An answer is a key, or the
        code if the screen is bit-sliced.
        """
        screening = self._screening
        if not screening:
            return
        planes = self._cutter.planes(source.run(0, count))
        above = self.shape.planes - self.shape.n * self.shape.k
        tops = planes.copy()
        rows = planes.copy()
        tops[above:] = rows[:above] = 0
        batches = [TileBatch(0, planes, np.zeros_like(tops.T)), TileBatch(0, rows, tops.T.copy())]
        if 8 in self._cutter.shared_rows:
            batches.append(TileBatch(0, tops, rows.T.copy(), run=8, rows=8))
        for batch in batches:
            self._tile[:, :count] = batch.tile
            codes = screening.codes(batch, is_new=True).diagonal().astype(np.int64)
            screen = screening.screen
            if isinstance(screen, BitScreen):
                yield {index: f"the code {code}" for index, code in enumerate(codes)}
            else:
                record_counts = RecordCounts(self._table_kernel, self._pool.layout, ())
                settled = codes != screen.unsettled
                record_counts.keep(screen.records(codes[settled], source.field), np.flatnonzero(settled))
                yield record_counts.close(tally_kind, self._class_keys, never_cancelled)[1]

    def _records(self, source: Source, indices: Array) -> Array:
        """Return the records at some indices. A tile is no larger than the pool."""
        planes = self._cutter.planes(source.numerators(indices))
        room = self.shape.room
        parts = []
        for part in np.split(planes, range(room, len(indices), room), axis=1):
            self._tile[:, : part.shape[1]] = part
            list(self._gatherer.fill(TileBatch(0, part, np.zeros((1, len(part)), part.dtype)), None))
            parts.append(self._pool.records(len(self._gatherer.take()), self.shape.p).copy())
        return np.hstack(parts)

    def _class_keys(self, records: Array) -> Array:
        return stacked(self._pool.layout.ends(records), self._pool.layout.coefficients(records)).keys()


class _Screening:
    """A compiled screen, with the counts of its codes."""

    def __init__(
        self, screen: BitScreen | CyclicScreen, field: Field, tile: Array, on_compile: Callable[[], None]
    ) -> None:
        self.screen = screen
        self._field = field
        bits = code_bits(screen.unsettled)
        self._kernel = Function(repr(screen), screen.target, screen.write, on_compile).bound(
            tile, screen.scratch(field)
        )
        self.counts = CodeCounts(screen.unsettled, screen.target, on_compile)
        self._codes = aligned((0,), f"u{bits // 8}")
        self._last_rows = False
        # The record of each bit-sliced code, once one of its matrices has been settled. No record is 0.
        self._names = np.zeros(screen.unsettled, np.uint64)

    def codes(self, batch: TileBatch, *, is_new: bool) -> Array:
        """Return a batch's codes, with a row for each base."""
        columns = -(-(batch.width + isinstance(self.screen, CyclicScreen)) // self.screen.lanes) * self.screen.lanes
        # The gatherer reads beyond the last code.
        if len(self._codes) < (size := len(batch.bases) * columns) + 64:
            self._codes = aligned((size + 64,), self._codes.dtype)
        codes = self._codes[:size].reshape(-1, columns)
        if is_new:
            shape = self.screen.shape
            self._last_rows = len(codes) > 1 and not batch.tile[: -shape.n * shape.k].any()
        self._kernel(len(codes), batch.width, columns, is_new, self._last_rows, batch.rows, batch.bases, codes)
        return codes

    def records(self, settle: Callable[[Array], Array], codes: Array, indices: Array) -> Array:
        """Return the records of some codes, which were met at some indices. `settle` gives the records at indices."""
        if isinstance(self.screen, CyclicScreen):
            return self.screen.records(codes, self._field)
        new = self._names[codes] == 0
        if new.any():
            (self._names[codes[new]],) = settle(indices[new])
        return self._names[codes][None]
