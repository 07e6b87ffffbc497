"""Moves the matrices of batches that no screen has settled into a pool, side by side, with their indices.

Layout: the tile has a row for each plane, as the pool has, and `codes` has a row for each base, which ends with 0 if it
can be passed over. A base is added to the tile in the tile's own width, where the sum of two coordinates fits.
Unsettled columns are first copied to a small tile of their own, so that this is done on full vectors.
"""

from collections.abc import Callable, Iterator

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.arithmetic import FieldEmitter
from commutant.core.kernels.builder.bit_slices import sliced
from commutant.core.kernels.builder.compiler import ENTRY, Function, aligned
from commutant.core.kernels.builder.ir import INDEX, Memory, Routine, Type, Value, program
from commutant.core.kernels.builder.packing import first_lanes
from commutant.core.kernels.frobenius import FrobeniusKernel, MatrixPool
from commutant.core.kernels.shape import Shape, code_bits
from commutant.core.kernels.tiles import TileBatch, position

# The most columns of the small tile, and the distance between its rows.
_STAGED = 384
_STAGE_STRIDE = 448


class Gatherer:
    """Fills a pool with the matrices that have the code `unsettled`, or with all of them if that is None.

    It reads the tile of a batch from `tile`, and a little beyond both of its ends. It reads 64 codes at a time.
    """

    def __init__(self, shape: Shape, pool: MatrixPool, unsettled: int | None, on_compile: Callable[[], None]) -> None:
        kernel = pool.kernel
        name = f"gathering {shape} {pool.kernel} {unsettled}"
        function = Function(name, kernel.target, lambda: _Writer(shape, kernel).write(unsettled), on_compile)
        self._indices = aligned((kernel.stride,), np.int64)
        self._place = np.zeros(3, np.int64)
        self.tile = aligned((shape.planes + 2, shape.stride), f"u{_tile_bits(shape) // 8}")[1:-1]
        self._kernel = function.bound(self.tile, pool.matrices, self._indices, self._place)

    def fill(self, batch: TileBatch, codes: Array | None) -> Iterator[Array]:
        """Add a batch to the pool. Yield what `take` gives each time that it is full."""
        sizes = len(batch.bases), batch.width, batch.origin, batch.run, 0 if codes is None else codes.shape[1]
        self._place[:2] = 0
        while True:
            self._kernel(*sizes, batch.bases, 0 if codes is None else codes)
            if self._place[0] == len(batch.bases):
                return
            yield self.take()

    def take(self) -> Array:
        """Return the indices of the matrices in the pool, which then counts as empty."""
        indices, self._place[2] = self._indices[: self._place[2]], 0
        return indices


def _tile_bits(shape: Shape) -> int:
    return 8 if shape.sliced else shape.bits


class _Writer:
    """`place` is the base and the column at which to go on, and then the number of matrices in the pool."""

    def __init__(self, shape: Shape, kernel: FrobeniusKernel) -> None:
        self.shape = shape
        self.kernel = kernel
        code = Routine(ENTRY)
        self.code = code
        self.f = FieldEmitter(code, shape)
        self.kind = Type(_tile_bits(shape), kernel.lanes // (8 if shape.sliced else 1))
        self.count, self.width, self.origin = (code.number_parameter() for _ in range(3))
        self.run, self.code_step = (code.number_parameter() for _ in range(2))
        self.bases, self.codes, self.tile = map(code.array_parameter, [self.kind.scalar] * 3)
        self.pool, self.indices, self.place = map(code.array_parameter, (Type(max(kernel.bits, 8)), INDEX, INDEX))

    def write(self, unsettled: int | None) -> str:
        place = self.place
        least = 1 if unsettled is None else 64
        with self.code.loop() as stop_if:
            b = place[0]
            s = place[1]
            filled = place[2]
            stop_if(b.equals(self.count) | (self.kernel.room - filled < least))
            columns, taken = self._run(b, s, filled) if unsettled is None else self._chosen(b, s, filled, unsettled)
            more = s + columns < self.width
            place[0], place[1], place[2] = more.choose(b, b + 1), more.choose(s + columns, 0), filled + taken
        return program([self.code])

    def _run(self, b: Value, s: Value, filled: Value) -> tuple[Value, Value]:
        """Take the rest of the tile, or as much as fits."""
        code = self.code
        length = (self.width - s).least(self.kernel.room - filled)
        self._append(b, self.tile.at(s), self.shape.stride, filled, length)
        steps = code.lane_numbers(Type(64, 8)) * self.run
        first = self.origin + position(b, s, self.width, self.run)
        for i in code.count(0, (length + 7) // 8):
            self.indices.at(filled).viewed(steps.type)[i] = steps + (first + i * 8 * self.run)
        return length, length

    def _chosen(self, b: Value, s: Value, filled: Value, unsettled: int) -> tuple[Value, Value]:
        """Take the unsettled matrices of the rest of the tile, or as many as surely fit."""
        code = self.code
        shape = self.shape
        codes = self.codes.viewed(Type(code_bits(unsettled))).at(b * self.code_step)
        stage = code.array(self.kind.scalar, (shape.planes + 2) * _STAGE_STRIDE).at(_STAGE_STRIDE)
        column = code.variable(INDEX, codes[self.code_step - 1].equals(0).choose(self.width, s))
        taken = code.variable(INDEX, 0)
        most = (self.kernel.room - filled).least(_STAGED)
        first = self.origin + position(b, 0, self.width, self.run)
        with code.loop() as stop_if:
            at = column.get()
            stop_if(~(at < self.width) | (most < taken.get() + 64))
            mask = codes.at(at).viewed(Type(codes.type.bits, 64)).get().equals(unsettled).mask()
            for lane in code.set_bits(mask & first_lanes(self.width - at, 64)):
                source = self.tile.at(at + lane)
                to = stage.at(taken.get())
                for plane in range(shape.planes):
                    to[plane * _STAGE_STRIDE] = source[plane * shape.stride]
                self.indices[filled + taken.get()] = first + (at + lane) * self.run
                taken.set(taken.get() + 1)
            column.set(at + 64)
        with code.when(taken.get().differs(0)):
            self._append(b, stage, _STAGE_STRIDE, filled, taken.get())
        return column.get() - s, taken.get()

    def _append(self, b: Value, tile: Memory, stride: int, filled: Value, length: Value) -> None:
        """Put a base plus the first columns of a tile into the pool."""
        code = self.code
        kernel = self.kernel
        lanes = self.kind.lanes
        for plane in code.count(0, self.shape.planes):
            row = tile.at(plane * stride)
            base = self.bases[b * self.shape.planes + plane]
            if self.shape.sliced:
                self._slice(plane, row, base, filled, length)
            else:
                to = self.pool.at(plane * kernel.stride + filled).viewed(kernel.kind)
                for i in code.count(0, (length + lanes - 1) // lanes):
                    to[i] = self._sums(row.at(i * lanes), base).to(kernel.bits)

    def _slice(self, plane: Value, entries: Memory, base: Value, filled: Value, length: Value) -> None:
        """Start a few columns early, at a whole byte of the pool, and then put back the bits that it held."""
        code = self.code
        f = sliced(self.code, self.shape)
        lanes = self.kind.lanes
        early = filled & 7
        each = self.kernel.planes // self.shape.planes
        rows = [self.pool.at(((plane * each + i) * self.kernel.stride + filled) // 8) for i in range(each)]
        held = [row.get() for row in rows]
        kept = first_lanes(early, 8).to(8)
        for i in code.count(0, (early + length + lanes - 1) // lanes):
            for row, flags in zip(rows, f.planes_of(self._sums(entries.at(i * lanes - early), base)), strict=True):
                row.viewed(Type(lanes))[i] = flags.cast(Type(lanes))
        for row, byte in zip(rows, held, strict=True):
            row.set(kept.choose(byte, row.get()))

    def _sums(self, entries: Memory, base: Value) -> Value:
        return self.f.add((entries.viewed(self.kind).get(),), (base,))[0]
