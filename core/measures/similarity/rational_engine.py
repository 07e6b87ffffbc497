"""The engine for Q. It classifies the integer matrices D·A, and scales their invariant factors back to those of A."""

import threading
from collections.abc import Callable, Collection, Iterable

import numpy as np

from commutant.core.families.numerators import magnitude, quotients
from commutant.core.families.sources import Source
from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.integer_screen import IntegerScreen
from commutant.core.kernels.lifting import Lifter
from commutant.core.kernels.record_table import table_kernel
from commutant.core.kernels.records import RecordLayout, stacked
from commutant.core.kernels.tiles import BatchCutter
from commutant.core.matrix.stacks.factors import StackedFactors
from commutant.core.measures.similarity.code_counts import CodeCounts
from commutant.core.measures.similarity.record_counts import RecordCounts
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.values import CancellationCheck


class RationalEngine:
    """Counts records of a `layout`, with primes of `bits` bits. Both decide only the speed: any entries are exact.

    If it is `screened`, the records hold only degrees, and come from the screen where they can.
    """

    def __init__(
        self, layout: RecordLayout, bits: int, target: Target, *, screened: bool, on_compile: Callable[[], None]
    ) -> None:
        self._layout = layout
        self._lifter = Lifter(layout.n, bits, target, on_compile)
        self._table_kernel = table_kernel(layout.words, target, on_compile)
        self.screened = screened
        if screened:
            self._screen = IntegerScreen(layout.n, self._lifter.room, target, on_compile)
            self._counts = CodeCounts(2**layout.n, target, on_compile)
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
        record_counts = RecordCounts(self._table_kernel, self._layout, watched)
        room = self._lifter.room
        records = _Records(self._layout, source.denominator)

        def lift(parts: Iterable[tuple[Array, Array]]) -> None:
            for matrices, indices in parts:
                check_cancelled()
                record_counts.add(
                    records.pack(*self._lifter.factors(matrices, check_cancelled, fine=tally_kind == "class")), indices
                )

        with self._lock:
            if self.screened:
                self._screen.take()
                self._counts.clear()
            for batch in BatchCutter(source.field, room, room).batches(source, start, stop):
                check_cancelled()
                if self.screened and self._screen.accepts(batch):
                    self._counts.add(batch, self._screen.codes(batch, lift), record_counts)
                else:
                    lift(batch.parts(room))
            if self.screened:
                lift(self._screen.take())
                self._counts.report(record_counts, lambda codes, _: codes[None].astype(np.uint64))
        return record_counts.close(tally_kind, records.class_keys, check_cancelled)


class _Records:
    """Packs signed coefficients, raised by half their range. Factors that do not fit go in a list. Their record has no
    ends, and holds their place in it."""

    def __init__(self, layout: RecordLayout, denominator: int) -> None:
        self._layout = layout
        self._denominator = denominator
        self._half = 2**layout.width // 2
        self._listed: dict[tuple[int, ...], int] = {}

    def pack(self, ends: Array, coefficients: Array) -> Array:
        if not self._layout.width:
            return ends[None].astype(np.uint64)
        coefficients = coefficients.astype(np.result_type(coefficients, np.int64), copy=False)
        if magnitude(coefficients) < self._half:
            return self._layout.pack(ends, coefficients + self._half)
        fits = (np.abs(coefficients) < self._half).all(axis=0)
        records = self._layout.pack(ends, coefficients * fits + self._half)
        large = zip(ends[~fits].tolist(), *coefficients[:, ~fits].tolist(), strict=True)
        records[:, ~fits] = 0
        records[0, ~fits] = [self._listed.setdefault(item, len(self._listed)) << self._layout.n for item in large]
        return records

    def class_keys(self, records: Array) -> Array:
        ends = self._layout.ends(records)
        coefficients = self._layout.coefficients(records) - self._half
        large = np.flatnonzero(ends == 0)
        if len(large):
            listed = list(self._listed)
            coefficients = coefficients.astype(object)
            items = np.array([listed[word >> self._layout.n] for word in records[0, large].tolist()], dtype=object)
            ends[large], coefficients[:, large] = items[:, 0], items[:, 1:].T
        return _divided(stacked(ends, coefficients), self._denominator).keys()


def _divided(factors: StackedFactors, denominator: int) -> StackedFactors:
    """Return the factors of A from those of D·A: the coefficient k places below a leading 1 is divided by Dᵏ."""
    if denominator == 1:
        return factors
    n = factors.ends.shape[1]
    next_end = np.minimum.accumulate(np.where(factors.ends, np.arange(n), n)[:, ::-1], axis=1)[:, ::-1]
    powers = np.array([denominator ** (k + 1) for k in range(n)], dtype=object)
    return StackedFactors(quotients(factors.coefficients, powers[next_end - np.arange(n)]), factors.ends)
