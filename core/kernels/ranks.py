"""The ranks of many linear systems at once, one in each lane of a vector, or in each bit if the field is `sliced`.

A system's entries are linear forms in a matrix's entries. They reach the kernel as a list of terms, so one kernel
serves a field whatever the system and its size.

Columns are cleared in turn. In each lane the first row with a non-zero entry gives the pivot, and a multiple of it is
subtracted from every row. That clears the pivot's row too, so no lane has to exchange or remember rows. Work is skipped
wherever a vector is zero in all lanes, which is nearly everywhere if the matrices are sparse or alike.

Layout: the system is held column by column, a vector for each plane of an entry, and is all zero between groups. Every
sum has one product and is reduced at once, so the bound of a 1×1 `Shape` holds. A rank has 16 bits.
"""

from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.kernels.builder.arithmetic import FieldEmitter, Number, Numbers
from commutant.core.kernels.builder.bit_slices import sliced
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target, aligned
from commutant.core.kernels.builder.ir import INDEX, WORD, Memory, Routine, Type, Value, program
from commutant.core.kernels.shape import Shape, room_for
from commutant.core.kernels.tiles import BatchCutter, TileBatch

RANK_BITS = 16


@dataclass(frozen=True, eq=False)
class System:
    """Entry places[t], counted column by column, has the term coefficients[t] · (entry sources[t] of the matrix)."""

    rows: int
    columns: int
    places: Array
    sources: Array
    coefficients: Array


class Ranks:
    """The kernel for a field, loaded with one system. It takes the batches of its `cutter`, one at a time."""

    def __init__(self, field: Field, n: int, system: System, target: Target, most: int) -> None:
        shape = Shape.of(1, field, fine=False)
        k = shape.k
        self._sliced = shape.sliced
        self._system = system
        self._ternary = shape.q == 3
        # Two registers at a time halve the branches, and still leave the system in the cache.
        width = 2 * target.vector_bits
        self._lanes = width // (1 if self._sliced else shape.bits)
        self._kernel = Function(f"ranks {shape} {width}", target, lambda: _Writer(shape, width).text, lambda: None)
        room = min(
            room_for(n * n * k * (2 if shape.p == 2 else shape.bits // (1 + self._ternary))),
            1 << (most // 2).bit_length(),
        )
        self.cutter = BatchCutter(field, room := max(room, self._lanes), max(most, room), f"u{shape.bits // 8}")
        used, sources = np.unique(system.sources, return_inverse=True)
        self._planes = (used[:, None] * k + np.arange(k)).ravel()
        coefficients = self._held(self.cutter.planes(system.coefficients[None]))
        self._terms = np.ascontiguousarray(np.vstack([system.places, sources, coefficients]).T, np.uint32)
        vector = width // 8
        k = len(coefficients)
        self._loaded = np.empty(0)
        # An odd number of vectors between the rows uses all sets of the cache.
        self._tile = aligned((len(used) * k, (room // self._lanes | 1) * vector), np.uint8)
        self._used = len(used)
        counts = len(used), system.rows * system.columns, system.rows, system.rows
        self._scratch = [aligned((count * k * vector,), np.uint8) for count in counts]
        self._scratch += [np.zeros(system.rows, np.int64) for _ in range(2)]

    def __call__(self, batch: TileBatch) -> Array:
        """Return the ranks of a batch's systems, in the order of its indices."""
        if batch.tile is not self._loaded:
            planes = np.ascontiguousarray(self._held(batch.tile[self._planes]))
            self._loaded = batch.tile
            data = np.packbits(planes, axis=1, bitorder="little") if self._sliced else planes.view(np.uint8)
            self._tile[:, : data.shape[1]] = data
        groups = -(-batch.width // self._lanes)
        bases = self._held(batch.bases.T[self._planes]).T.astype(np.uint32, order="C")
        ranks = np.zeros((len(bases), groups * self._lanes), f"u{RANK_BITS // 8}")
        system = self._system
        sizes = len(bases), groups, self._tile.shape[1], self._used, len(self._terms)
        self._kernel(*sizes, system.rows, system.columns, self._tile, bases, self._terms, ranks, *self._scratch)
        return batch.in_order(ranks)

    def _held(self, planes: Array) -> Array:
        """Return rows of coordinates as the planes of the kernel's arithmetic."""
        if not self._ternary:
            return planes
        return np.stack([planes != 0, planes == 2], axis=1).reshape(2 * len(planes), planes.shape[1])


class _Writer:
    def __init__(self, shape: Shape, width: int) -> None:
        self.code = code = Routine(ENTRY)
        self.f = f = (sliced if shape.sliced else FieldEmitter)(code, shape)
        self.sliced = shape.sliced
        k = f.k
        bits = 64 if self.sliced else shape.bits
        self.kind = kind = Type(bits, width // bits)
        self.zero = f.constant(kind, 0)
        lanes = width if self.sliced else kind.lanes
        count, groups, stride, used, length, self.rows, self.columns = (code.number_parameter() for _ in range(7))
        tile, bases, terms, ranks = map(code.array_parameter, (Type(8), WORD, WORD, Type(RANK_BITS)))
        entries, self.system, self.factors = (Numbers(code.array_parameter(kind), k) for _ in range(3))
        # The rows that give some lane its pivot, with the masks of those lanes, and the rows that have a factor.
        self.masks, self.givers, self.takers = map(code.array_parameter, (kind, INDEX, INDEX))
        for b in code.count(0, count):
            for group in code.count(0, groups):
                for i in code.count(0, used):
                    held = tuple(tile.at((i * k + plane) * stride).viewed(kind)[group] for plane in range(k))
                    entries[i] = f.add(held, self._spread(bases.at((b * used + i) * k)))
                for t in code.count(0, length):
                    term = terms.at(t * (k + 2))
                    coefficient = f.multiplier(self._spread(term.at(2)))
                    place = term[0].to(64)
                    entry = entries[term[1].to(64)]
                    self.system[place] = f.reduced(f.add_product(self.system[place], coefficient, entry))
                for column in code.count(0, self.columns):
                    self._clear(column, ranks.at((b * groups + group) * lanes))
        self.text = program([code])

    def _clear(self, column: Value, ranks: Memory) -> None:
        code = self.code
        f = self.f
        system = self.system
        found = code.variable(self.kind, 0)
        pivot = f.array(self.kind, 1)
        givers, takers, pivot[0] = code.variable(INDEX, 0), code.variable(INDEX, 0), self.zero
        for row in code.count(0, self.rows):
            entry = system[column * self.rows + row]
            with code.when(_any(entry)):
                mask = ~f.zero_mask(entry)
                first = mask & ~found.get()
                found.set(found.get() | mask)
                pivot[0] = _merged(pivot[0], first, entry)
                self.masks[givers.get()], self.givers[givers.get()] = first, row
                self.factors[takers.get()], self.takers[takers.get()] = entry, row
                givers.set(givers.get() + _any((first,)).to(64))
                takers.set(takers.get() + 1)
                system[column * self.rows + row] = self.zero
        with code.when(takers.get().differs(0)):
            self._count(found, ranks)
            if f.shape.q > 2:
                scale = f.multiplier(f.negative(f.reciprocal(pivot[0])))
                for i in code.count(0, takers.get()):
                    self.factors[i] = f.reduced(f.add_product(self.zero, scale, self.factors[i]))
            for later in code.count(column + 1, self.columns):
                self._subtract(Numbers(system.memory.at(later * self.rows * f.k), f.k), givers.get(), takers.get())

    def _subtract(self, column: Numbers, givers: Value, takers: Value) -> None:
        code = self.code
        f = self.f
        entry = f.array(self.kind, 1)
        entry[0] = self.zero
        for i in code.count(0, givers):
            entry[0] = _merged(entry[0], self.masks[i], column[self.givers[i]])
        with code.when(_any(entry[0])):
            multiplier = f.multiplier(entry[0])
            for i in code.count(0, takers):
                row = self.takers[i]
                column[row] = f.reduced(f.add_product(column[row], multiplier, self.factors[i]))

    def _count(self, mask: Memory, ranks: Memory) -> None:
        """Add 1 to the ranks of a mask's lanes."""
        if not self.sliced:
            ranks.viewed(self.kind.widened(RANK_BITS))[0] += (mask.get() & 1).to(RANK_BITS)
            return
        part = Type(RANK_BITS, 16)
        for i in range(self.kind.bits * self.kind.lanes // part.lanes):
            ranks.viewed(part)[i] += mask.viewed(Type(part.lanes))[i].cast(part.widened(1)).to(RANK_BITS)

    def _spread(self, planes: Memory) -> Number:
        """Return one stored element in every lane."""
        scalars = (planes[plane].to(self.kind.bits) for plane in range(self.f.k))
        return self.f.spread(self.kind, tuple(0 - scalar if self.sliced else scalar for scalar in scalars))


def _any(number: Number) -> Value:
    return reduce(or_, number).differs(0).any()


def _merged(number: Number, mask: Value, other: Number) -> Number:
    """Return a number that is zero in the lanes of a mask, with another's values there."""
    return tuple(plane | (mask & new) for plane, new in zip(number, other, strict=True))
