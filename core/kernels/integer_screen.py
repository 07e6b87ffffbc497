"""The screen for Q. It finds the degrees of the invariant factors of most small matrices with small entries.

`integer_ranks` serve the smallest matrices and the strictly upper triangular ones. Others get one pass of
`companion_lanes` modulo one prime, and are settled if it accepts them and the prime is above the bound of `minors`.
That is the first step of `lifting`, made while a vector of matrices is at hand. For n = 5 and 6 it is left out where a
determinant shows most of them to be cyclic.

Layout: a row for each entry, and a column for each matrix, which is a lane of 16 bits. A code is the ends of a
record, or 2ⁿ for a matrix that is unsettled. Those wait side by side, with their indices, until there are many.
"""

import math
from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import TypeAlias

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target, aligned
from commutant.core.kernels.builder.ir import FLAG, INDEX, Memory, Routine, Type, Value, program
from commutant.core.kernels.builder.montgomery import Montgomery, modulus
from commutant.core.kernels.builder.packing import first_lanes
from commutant.core.kernels.companion_lanes import Blocks, CompanionPass
from commutant.core.kernels.integer_ranks import IntegerRanks, has_cyclic_vector
from commutant.core.kernels.lifting import primes_below
from commutant.core.kernels.minors import UNIT, MinorBound
from commutant.core.kernels.tiles import TileBatch, position

# The sizes at which each way repays its work: the ranks of powers, one prime, a determinant, the largest degree.
SCREENED_SIZES = range(2, 15)
_MAX_PRIME_N = 10
_MAX_DETERMINANT_N = 6
_MAX_DEGREE_N = 4
_BITS = 16
_PRIME = next(primes_below(_BITS))
# Some matrices, as columns, with their indices.
Parts: TypeAlias = list[tuple[Array, Array]]


class IntegerScreen:
    """The compiled screen for n×n matrices, in tiles of up to `room`."""

    def __init__(self, n: int, room: int, target: Target, on_compile: Callable[[], None]) -> None:
        stride = 2 * room + 512 // _BITS
        kernel = Function(f"integer screen {n} {room}", target, lambda: _write(n, target, stride), on_compile)
        self._n = n
        self._room = room
        self._lanes = target.vector_bits // _BITS
        self._tile, self._waiting = (aligned((n * n, stride), np.int16) for _ in range(2))
        self._indices = np.zeros(stride, np.int64)
        self._filled = np.zeros(1, np.int64)
        self._kernel = kernel.bound(self._tile, self._waiting, self._indices, self._filled, modulus(_PRIME, _BITS))

    def accepts(self, batch: TileBatch) -> bool:
        """Say whether the screen serves a batch."""
        return np.can_cast(batch.tile.dtype, np.int16) and (self._n <= _MAX_PRIME_N or self._is_nilpotent(batch))

    def codes(self, batch: TileBatch, settle: Callable[[Parts], None]) -> Array:
        """Return a batch's codes, with a row for each base. `settle` gets what `take` gives whenever many wait."""
        bases = batch.bases.astype(np.int16)
        groups = -(-batch.width // self._lanes)
        step = self._room // batch.width
        codes = np.empty((len(bases), groups * self._lanes), np.uint16)
        nilpotent = self._is_nilpotent(batch)
        self._tile[:, : batch.width] = batch.tile
        for b in range(0, len(bases), step):
            self._kernel(b, min(b + step, len(bases)), batch.width, batch.origin, batch.run, nilpotent, bases, codes)
            if self._filled[0] >= self._room:
                settle(self.take())
        return codes

    def take(self) -> Parts:
        """Return the matrices that wait, at most `room` together, and forget them."""
        count, self._filled[0] = int(self._filled[0]), 0
        parts = (slice(at, min(at + self._room, count)) for at in range(0, count, self._room))
        return [(self._waiting[:, part], self._indices[part]) for part in parts]

    def _is_nilpotent(self, batch: TileBatch) -> bool:
        rows = [slice(i * self._n, i * self._n + i + 1) for i in range(self._n)]
        return not any(np.count_nonzero(planes[row]) for planes in (batch.tile, batch.bases.T) for row in rows)


def _write(n: int, target: Target, stride: int) -> str:
    code = Routine(ENTRY)
    kind = Type(_BITS, target.vector_bits // _BITS)
    start, stop, width, origin, run, nilpotent = (code.number_parameter() for _ in range(6))
    bases, codes, tile, waiting = map(code.array_parameter, (kind.scalar, kind, kind, kind.scalar))
    indices, filled, prime = map(code.array_parameter, (INDEX, INDEX, kind.scalar))
    a = code.array(kind, n * n)
    ends = code.variable(kind, 1 << n - 1)
    groups = (width + kind.lanes - 1) // kind.lanes
    for b in code.count(start, stop):
        first = origin + position(b, 0, width, run)
        for group in code.count(0, groups):
            for i in code.count(0, n):
                for cell in (i * n + j for j in range(n)):
                    a[cell] = tile[cell * (stride // kind.lanes) + group] + bases[b * (n * n) + cell]
            with code.when(nilpotent.equals(1)):
                ends.set(IntegerRanks(n, a).by_powers())
            with code.when(nilpotent.equals(0)):
                if n <= _MAX_DEGREE_N:
                    ends.set(IntegerRanks(n, a).by_largest_degree())
                elif n <= _MAX_DETERMINANT_N:
                    _by_determinant_or_prime(n, a, ends, Montgomery(code, target, prime))
                elif n <= _MAX_PRIME_N:
                    ends.set(_by_one_prime(n, a, Montgomery(code, target, prime)))
            codes[b * groups + group] = ends.get()
            used = first_lanes(width - group * kind.lanes, kind.lanes)
            for lane in code.set_bits(ends.get().equals(2**n).mask() & used):
                for k in code.range(n * n, unroll=n <= _MAX_DEGREE_N):
                    waiting.at(filled.get())[k * stride] = a.items.at(lane)[k * kind.lanes]
                indices[filled.get()] = first + (group * kind.lanes + lane) * run
                filled.set(filled.get() + 1)
    return program([code])


def _by_determinant_or_prime(n: int, a: Memory, ends: Memory, f: Montgomery) -> None:
    """Replace the `ends` of the vector before. The determinant is tried only if most of those were cyclic."""
    code = f.code
    cyclic = code.value(a.type, 1 << n - 1)

    def mostly_cyclic() -> Value:
        return ends.get().differs(cyclic).mask().bit_count() < a.type.lanes // 4 + 1

    with code.when(mostly_cyclic()):
        ends.set(has_cyclic_vector(n, a).choose(cyclic, 2**n))
    with code.when(~mostly_cyclic()):
        ends.set(_by_one_prime(n, a, f))


def _by_one_prime(n: int, a: Memory, f: Montgomery) -> Value:
    code = f.code
    kind = a.type
    form = CompanionPass(f, n, f.array(kind, n * n))
    for i in code.count(0, n):
        for j in form.rows():
            form.a[j * n + i] = f.entered((a[i * n + j],))
    form.run(code.value(FLAG, 1))
    blocks = Blocks(form)
    found = reduce(or_, (form.ends(i) & 1 << i for i in range(n)))
    ends = code.variable(kind, blocks.accepted().choose(found, 2**n))
    lifts = code.array(kind, n)
    with code.when(found.differs(1 << n - 1).any()):
        for j in form.rows():
            lifts[j] = f.least_residue(blocks.coefficient(j), _BITS)
        # The bound's numbers are twice as wide, so it takes half of the lanes at a time.
        part = Type(_BITS, kind.lanes // 2)
        bound = MinorBound(code, n, part.widened(32))
        for half in code.count(0, 2):
            own = ends.viewed(part).at(half)
            bound.load(a.viewed(part).at(half), 2)
            bits = bound.logarithm(own.get().to(32), lifts.viewed(part).at(half), 2, code.value(INDEX, 0))
            own.set((bits < int(math.log2(_PRIME) * UNIT)).choose(own.get(), 2**n))
    return ends.get()
