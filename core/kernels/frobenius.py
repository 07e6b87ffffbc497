"""The kernel that finds the invariant factors of any matrices, for any n ≤ 32 and any field of order below 2^31.

It makes a pass of `companion_lanes` over a *pool* of matrices, packs those that are not yet accepted to the front, and
repeats until none is left. Each leaves a record at the place that it had in the pool.

Layout: the pool has a row for each plane and a column for each matrix, which is a lane, or a bit if the field is
sliced. Rows are an odd number of cache lines apart, so that one vector's worth of columns, a *group*, spreads over all
sets of the cache.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.fields import Array
from commutant.core.kernels.builder.arithmetic import BaseEmitter, FieldEmitter, Numbers
from commutant.core.kernels.builder.bit_slices import Binary, sliced, transposed
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target, aligned
from commutant.core.kernels.builder.ir import INDEX, Memory, Routine, Type, Value, program
from commutant.core.kernels.builder.montgomery import Montgomery, modulus
from commutant.core.kernels.builder.packing import append_lanes, bit_packer, first_lanes
from commutant.core.kernels.companion_lanes import Blocks, CompanionPass
from commutant.core.kernels.records import RecordLayout
from commutant.core.kernels.shape import Shape, room_for

# A pass lengthens a short block with a probability of at least ½, and the blocks can grow only n² times.
_MAX_PASSES = 4096


@dataclass(frozen=True)
class FrobeniusKernel:
    """The kernel for the field of a `shape`. Without one, it takes signed entries and odd primes below 2^(bits−1).

    If it is `unpacked`, a record is n + 1 signed words of 32 bits: the ends, and the least residue of each coefficient.
    """

    layout: RecordLayout
    bits: int
    shape: Shape | None
    target: Target
    unpacked: bool = False

    @classmethod
    def of(cls, shape: Shape, target: Target) -> "FrobeniusKernel":
        """Return the kernel for a finite field. Late sums are quickest while they fit 16 bits."""
        if shape.k == 1 and shape.bits > 16:
            bits = 16 if shape.p < 2**15 else 32
            return cls(RecordLayout(shape.n, (bits - 1) * shape.fine), bits, None, target)
        layout = RecordLayout(shape.n, (shape.q - 1).bit_length() * shape.fine)
        return cls(layout, 1 if shape.sliced else shape.bits, shape, target)

    @property
    def lanes(self) -> int:
        """The number of matrices in a group."""
        return self.target.vector_bits // self.bits

    @property
    def kind(self) -> Type:
        """The type of one plane of a group."""
        return Type(self.bits, self.lanes) if self.bits > 1 else Type(64, self.lanes // 64)

    @property
    def planes(self) -> int:
        """The number of rows of the pool."""
        return self.layout.n**2 * (1 if not self.shape else 2 if self.shape.q == 3 else self.shape.k)

    @property
    def room(self) -> int:
        """The most matrices in the pool."""
        return room_for(max(self.planes * self.bits // 2, 1))

    @property
    def stride(self) -> int:
        """The distance between the rows of the pool. The surplus takes the overhang of a packed vector."""
        return self.room + 512 // self.bits

    def write(self) -> str:
        """Return the program `kernel(modulus, count, pool, matrix, places, records)`, which destroys the pool."""
        return program([(_LaneWriter if self.bits > 1 else _BitWriter)(self).code])


class MatrixPool:
    """A compiled kernel with its arrays. Fill the first columns of `matrices`, and ask for their `records`."""

    def __init__(self, kernel: FrobeniusKernel, on_compile: Callable[[], None]) -> None:
        self.kernel = kernel
        self.layout = kernel.layout
        kind = kernel.kind
        function = Function(repr(kernel), kernel.target, kernel.write, on_compile)
        dtype = f"u{kind.bits // 8}"
        self.matrices = aligned((kernel.planes, kernel.stride * kernel.bits // kind.bits), dtype)
        words, word = (kernel.layout.n + 1, np.int32) if kernel.unpacked else (kernel.layout.words, np.uint64)
        self._records = aligned((words, kernel.stride), word)
        scratch = aligned((kernel.planes, kind.lanes), dtype), aligned((kernel.stride,), np.uint16)
        self._left = np.zeros(1, np.int64)
        self._function = function.bound(self._left, self.matrices, *scratch, self._records)

    def records(self, count: int, p: int) -> Array:
        """Return the records of so many matrices, in characteristic p. The next call overwrites them."""
        self._left[0], prime = count, 0 if self.kernel.shape else modulus(p, self.kernel.bits)
        self._function(prime)
        if left := self._left[0]:
            raise CheckError(f"the kernel found no invariant factors for {left} matrices in {_MAX_PASSES} passes")
        return self._records[:, :count]


class _Writer(ABC):
    def __init__(self, kernel: FrobeniusKernel) -> None:
        self.kernel = kernel
        kind = kernel.kind
        n = kernel.layout.n
        self.code = code = Routine(ENTRY)
        prime = code.array_parameter(kind.scalar)
        self.left = code.array_parameter(INDEX)
        self.pool, matrix, self.places = map(code.array_parameter, (kind, kind, Type(16)))
        self.records = code.array_parameter(Type(32 if kernel.unpacked else 64))
        self.f = self._arithmetic(prime)
        self.form = CompanionPass(self.f, n, Numbers(matrix, self.f.k))
        passes = code.variable(INDEX, 0)
        places = self.places.viewed(Type(16, 16))
        for i in code.count(0, (self.left.get() + 15) // 16):
            places[i] = code.lane_numbers(places.type) + (i * 16).to(16)
        with code.loop() as stop_if:
            count = self.left.get()
            first = passes.get().equals(0)
            stop_if(count.equals(0) | passes.get().equals(_MAX_PASSES))
            self.left.set(0)
            for group in code.count(0, (count + kernel.lanes - 1) // kernel.lanes):
                self._load(group, first)
                self.form.run(first)
                self._settle(Blocks(self.form), group * kernel.lanes, count, first)
            passes.set(passes.get() + 1)

    @abstractmethod
    def _arithmetic(self, prime: Memory) -> BaseEmitter: ...

    @abstractmethod
    def _settle(self, blocks: Blocks, column: Value, count: Value, first: Value) -> None:
        """Record the group at a column, and move the matrices that need another pass to the columns from `left` on."""

    def _load(self, group: Value, first: Value) -> None:
        """Read a group row by row. It was written back column by column, so each pass gets the transpose."""
        code = self.code
        f = self.f
        a = self.form.a
        n = self.form.n
        pool = Numbers(self.pool.at(group), f.k, self.kernel.stride // self.kernel.lanes)
        for i in code.count(0, n):
            for j in self.form.rows():
                a[j * n + i] = f.choose(first, f.entered(pool[i * n + j]), pool[i * n + j])


class _LaneWriter(_Writer):
    def _arithmetic(self, prime: Memory) -> BaseEmitter:
        kernel = self.kernel
        return FieldEmitter(self.code, kernel.shape) if kernel.shape else Montgomery(self.code, kernel.target, prime)

    def _settle(self, blocks: Blocks, column: Value, count: Value, first: Value) -> None:
        code = self.code
        kernel = self.kernel
        left = self.left
        accepted = blocks.accepted().differs(0).mask()
        used = first_lanes(count - column, kernel.lanes)
        words = self._words(blocks)
        record = code.array(words[0].type, len(words))
        with code.when(first):
            for word, value in enumerate(words):
                self.records.at(word * kernel.stride + column).viewed(value.type).set(value)
        with code.when(~first):
            for word, value in enumerate(words):
                record[word] = value
            for lane in code.set_bits(accepted & used):
                place = self.places[column + lane].to(64)
                for word in range(len(words)):
                    self.records[word * kernel.stride + place] = record.at(word).items[lane]
        with code.when((again := used & ~accepted).differs(0)):
            self.form.finish()
            to = self.pool.items.at(left.get())
            places = self.places.at(column).viewed(Type(16, kernel.lanes)).get()
            append_lanes(kernel.target, again, self.form.a.memory, kernel.planes, to, kernel.stride)
            append_lanes(kernel.target, again, code.variable(places.type, places), 1, self.places.at(left.get()))
            left.set(left.get() + again.bit_count())

    def _words(self, blocks: Blocks) -> list[Value]:
        f = self.f
        layout = self.kernel.layout
        bits = self.records.type.bits
        marks = [self.form.ends(i) & 1 << i % 16 for i in range(layout.n)]
        words = [reduce(or_, (reduce(or_, marks[i : i + 16]).to(bits) << i for i in range(0, layout.n, 16)))]
        if isinstance(f, Montgomery) and self.kernel.unpacked:
            return words + [f.least_residue(blocks.coefficient(i), bits) for i in range(layout.n)]
        words += [self.code.value(words[0].type, 0)] * (layout.words - 1)
        for i, (word, shift) in enumerate(layout.places):
            words[word] |= f.encoding([blocks.coefficient(i)], bits) << shift
        return words


class _BitWriter(_Writer):
    """Each word of 64 matrices is packed to whole bytes. The gaps hold zero matrices, which every pass accepts, with a
    place beyond the pool."""

    f: Binary

    def _arithmetic(self, prime: Memory) -> BaseEmitter:
        assert self.kernel.shape
        return sliced(self.code, self.kernel.shape)

    def _settle(self, blocks: Blocks, column: Value, count: Value, first: Value) -> None:
        code = self.code
        kernel = self.kernel
        kind = self.kernel.kind
        again = code.variable(kind, ~blocks.accepted())
        record = self._record(blocks)
        targets = code.array(INDEX, kind.lanes)
        for part in code.count(0, kind.lanes):
            start = column + part * 64
            size = (count - start.least(count)).least(64)
            again.items[part] &= first_lanes(size, 64)
            targets[part] = self.left.get() // 8
            self._settle_word(record.items.at(part), start, size, again.items[part])
        with code.when(again.get().any()):
            self.form.finish()
            pack = bit_packer(kernel.target, again.get())
            rows = [self.pool.viewed(Type(8)).at(targets[i]) for i in range(kind.lanes)]
            for plane in code.count(0, kernel.planes):
                packed = pack(self.form.a.memory[plane])
                for i, row in enumerate(rows):
                    row.at(plane * (kernel.stride // 8)).viewed(INDEX).set(packed.lane(i))

    def _settle_word(self, record: Memory, start: Value, size: Value, again: Value) -> None:
        """A record that is not accepted is written too, and overwritten by a later pass."""
        code = self.code
        kernel = self.kernel
        rest = code.variable(INDEX, again)
        slot = code.variable(INDEX, self.left.get())
        for bit in code.count(0, size):
            self.places[slot.get()] = place = self.places[start + bit]
            for word in range(kernel.layout.words):
                self.records[word * kernel.stride + place.to(64)] = record[(word * 64 + bit) * kernel.kind.lanes]
            slot.set(slot.get() + (rest.get() & 1))
            rest.set(rest.get() >> 1)
        self.left.set(slot.get() + 7 & -8)
        for gap in code.count(slot.get(), self.left.get()):
            self.places[gap] = kernel.room

    def _record(self, blocks: Blocks) -> Memory:
        """Return 64 vectors for each word of the records. Vector t holds that word for bit t of each lane."""
        code = self.code
        layout = self.kernel.layout
        planes = [self.form.ends(i) for i in range(layout.n)] + [self.form.never] * (64 * layout.words - layout.n)
        for i, (word, shift) in enumerate(layout.places):
            planes[64 * word + shift : 64 * word + shift + layout.width] = self.f.bits_of(blocks.coefficient(i))
        record = code.array(self.kernel.kind, len(planes))
        for i, plane in enumerate(planes):
            record[i] = plane
        for at in code.range(layout.words, unroll=layout.words == 1):
            for i, plane in enumerate(transposed([record[at * 64 + i] for i in range(64)])):
                record[at * 64 + i] = plane
        return record
