"""The screen for GF(2): one matrix in each *bit* of a vector, 512 at a time under AVX-512. It settles every matrix.

Berkowitz's division-free recurrence gives the characteristic polynomial, and `separating_ranks` give the rest of
the class. A code is the n low coefficients of χ, with the packed answers of the probes above them. Bases
that differ only in their last rows share the work: χ is affine in that row, and `last_rows` gives the ranks.

Layout: a group is n² vectors, row by row. With L lanes of `code_bits` bits, bit t of lane l belongs to matrix t·L + l.
Transposing the bits of a code across vectors therefore leaves the codes in order. Nothing can overflow: the only
operations are AND, OR and XOR.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial, reduce
from operator import or_, xor

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.kernels.builder.bit_slices import transposed
from commutant.core.kernels.builder.compiler import ENTRY, Target, aligned
from commutant.core.kernels.builder.ir import Memory, Operand, Routine, Type, Value, program
from commutant.core.kernels.last_rows import Cokernel, Echelon, Walk, coefficients
from commutant.core.kernels.separating_ranks import Power, Probe, packing, probes
from commutant.core.kernels.shape import Shape, code_bits

# Beyond this, the ranks cost more than the kernel that settles any matrix.
_MAX_N = 10
# Up to this size, families are walked whole. That repays unrolled loops, and code for last rows.
_MAX_WALKED_N = 7


@dataclass(frozen=True)
class BitScreen:
    """The bit-sliced kernel for one shape and one processor."""

    shape: Shape
    target: Target

    @staticmethod
    def accepts(shape: Shape) -> bool:
        """Say whether the kernel serves a shape."""
        return shape.q == 2 and shape.fine and 2 <= shape.n <= _MAX_N

    @property
    def lanes(self) -> int:
        """The number of matrices in a group."""
        return self.target.vector_bits

    @property
    def shared_rows(self) -> range:
        """The numbers of last rows for which it pays to share the work on the rows above."""
        return range(8, 2**self.shape.n + 1 if self.shape.n <= _MAX_WALKED_N else 0)

    @cached_property
    def unsettled(self) -> int:
        """The first number that is no class's code."""
        return 1 << self.shape.n + max(map(max, packing(self.shape.n))).bit_length()

    def scratch(self, field: Field) -> Array:
        """Return the kernel's working memory, in which it keeps the tile as groups."""
        return aligned((self.shape.planes * self.shape.room // 8,), np.uint8)

    def write(self) -> str:
        """Return the program that gives a code to base + tile, for each base."""
        return program([_Writer(self).code])


class _Writer:
    def __init__(self, screen: BitScreen) -> None:
        self.code = code = Routine(ENTRY)
        bits = code_bits(screen.unsettled)
        stride = screen.shape.stride
        self.n, self.kind = n, kind = screen.shape.n, Type(bits, screen.lanes // bits)
        self.zero = code.value(kind, 0)
        count, _, columns, is_new, _, rows = (code.number_parameter() for _ in range(6))
        bases, codes, loaded, tile = map(code.array_parameter, (Type(8), kind, kind.widened(8), kind))
        groups = columns // (kind.bits * kind.lanes)
        with code.when(is_new.differs(0)):
            for plane in code.count(0, n * n):
                for group in code.count(0, groups):
                    row = loaded.at(plane * (stride // kind.lanes) + group * kind.bits)
                    tile[group * (n * n) + plane] = reduce(or_, (row[t].to(kind.bits) << t for t in range(kind.bits)))
        self.powers = [code.array(kind, n * n) for _ in range(n // 2)]

        def each_group(b: Value) -> Iterator[Memory]:
            """Emit a loop that loads a base plus each group, and gives the place of its codes."""
            masks = code.array(Type(32), n * n)
            for cell in code.count(0, n * n):
                masks[cell] = 0 - bases[b * (n * n) + cell].to(32)
            for group in code.count(0, groups):
                for at in self._steps(n * n):
                    flip = code.value(Type(32, kind.bits * kind.lanes // 32), masks[at]).cast(kind)
                    self.powers[0][at] = tile[group * (n * n) + at] ^ flip
                yield codes.at((b * groups + group) * kind.bits)

        for b in code.count(0, rows.equals(1).choose(count, 0)):
            for to in each_group(b):
                self._store(to, self._characteristic(), self._ranks)
        if screen.shared_rows:
            for run in code.count(0, rows.differs(1).choose(count // rows, 0)):
                walk = Walk.through(n, bases.at(run * rows * (n * n)), rows)
                for to in each_group(run * rows):
                    self._walk(walk, to, groups * kind.bits)

    def _steps(self, stop: Operand) -> Iterator[Operand]:
        return self.code.range(stop, unroll=self.n <= _MAX_WALKED_N)

    def _sum(self, terms: Iterable[Value]) -> Value:
        return reduce(xor, terms, self.zero)

    def _store(self, to: Memory, chi: list[Value], ranks: Callable[[Probe, dict[Power, Value]], list[Value]]) -> None:
        """Write a group's codes. `ranks` gives a probe's answer, from the masks that each power's square divides χ."""
        n = self.n
        planes = chi + [self.zero] * (self.kind.bits - n)
        for probe, numbers in zip(probes(n), packing(n), strict=True):
            wanted = {power: self._divides(Power(power.f, 2 * power.k), chi) for power in probe.powers}
            for answer, number in zip(ranks(probe, wanted), numbers, strict=True):
                for bit in range(number.bit_length()):
                    if number >> bit & 1:
                        planes[n + bit] ^= answer
        for t, vector in enumerate(transposed(planes)):
            to[t] = vector

    def _walk(self, walk: Walk, to: Memory, stride: Value) -> None:
        """Write the codes of a group with each last row, `stride` vectors apart."""
        code = self.code
        n = self.n
        a = self.powers[0]
        # If g(A) = 0, then g divides χ whatever the last row is. At most one g of degree n/2 does.
        halves = {g: code.variable(self.kind, -1) for probe in probes(n) if probe.only_zero for g in probe.powers}
        # Evaluation i has 1 added to entry i of the last row, and evaluation n is at the first row itself.
        values = code.array(self.kind, (n + 1) * n)
        last = [a[n * n - n + j] for j in range(n)]
        for i in code.count(0, n + 1):
            for j, entry in enumerate(last):
                a[n * n - n + j] = entry ^ i.equals(j).filled(self.kind.bits)
            for j, coefficient in enumerate(chi := self._characteristic()):
                values[i * n + j] = coefficient
            for power, mask in halves.items():
                mask.set(mask.get() & self._divides(power, chi))
        start = [values[n * n + j] for j in range(n)]
        for i in code.count(0, n):
            for j in range(n):
                values[i * n + j] ^= start[j]
        cokernel = Cokernel(n, a, walk)
        rank = {power: cokernel.rank(power) for probe in probes(n) for power in probe.powers if power not in halves}
        is_zero = cokernel.is_zero({power: mask.get() for power, mask in halves.items()}) if halves else None

        def answer(step: Value, probe: Probe, wanted: dict[Power, Value]) -> list[Value]:
            if is_zero and probe.only_zero:
                return [is_zero(step)]
            answers = ([bit & mask for bit in rank[power](step)] for power, mask in wanted.items())
            return list(map(self._sum, zip(*answers, strict=True)))

        for step, row, chi in walk.values(start, values):
            self._store(to.at(row * stride), chi, partial(answer, step))

    def _characteristic(self) -> list[Value]:
        """Return χ without its leading 1, constant first, growing it along the leading blocks M of A."""
        code = self.code
        n = self.n
        a = self.powers[0]
        falling = [a[0]]
        for k in range(1, n):
            # With column c and row r bordering M, the series is 1, the corner, r·c, r·M·c, r·M²·c, …
            column = code.array(self.kind, k)
            series = code.array(self.kind, k + 1)
            for i in range(k):
                column[i] = a[i * n + k]
            series[0] = a[k * n + k]
            for j in self._steps(k):
                c = [column[i] for i in range(k)]
                series[j + 1] = self._sum(a[k * n + i] & c[i] for i in range(k))
                for row in self._steps(k):
                    column[row] = self._sum(a[row * n + i] & c[i] for i in range(k))
            old = [*falling, self.zero]
            falling = [
                reduce(xor, (old[i] & series[d - 1 - i] for i in range(d)), old[d] ^ series[d]) for d in range(k + 1)
            ]
        return falling[::-1]

    def _next_power(self, degree: int) -> None:
        n = self.n
        a = self.powers[0]
        lower = self.powers[degree - 2]
        for i in self._steps(n):
            row = [lower[i * n + k] for k in range(n)]
            for j in self._steps(n):
                self.powers[degree - 1][i * n + j] = self._sum(row[k] & a[k * n + j] for k in range(n))

    def _divides(self, power: Power, chi: Sequence[Value]) -> Value:
        *remainders, leading = power.remainders(self.n)
        equations = []
        for bit in range(power.degree):
            total = self._sum(c for c, remainder in zip(chi, remainders, strict=True) if remainder >> bit & 1)
            equations.append(~total if leading >> bit & 1 else total)
        return ~reduce(or_, equations)

    def _ranks(self, probe: Probe, wanted: dict[Power, Value]) -> list[Value]:
        code = self.code
        n = self.n
        if probe.degree > 1 and probe.powers[0].f == 2:
            self._next_power(probe.degree)
        # Where no power is wanted, any g will do.
        g = coefficients(wanted if len(wanted) > 1 else dict.fromkeys(wanted, ~self.zero))
        matrix = code.array(self.kind, n * n)
        for cell in self._steps(n * n):
            lower = (g[i] & self.powers[i - 1][cell] for i in range(1, probe.degree))
            matrix[cell] = reduce(xor, lower, self.powers[probe.degree - 1][cell])
        for i in range(n):
            matrix[i * (n + 1)] ^= g[0]
        bits = [~reduce(or_, (matrix[cell] for cell in range(n * n)))] if probe.only_zero else self._rank(matrix)
        return [bit & reduce(or_, wanted.values()) for bit in bits]

    def _rank(self, matrix: Memory) -> list[Value]:
        span = Echelon(self.zero, self.n)
        for i in self._steps(self.n):
            span.insert([matrix[i * self.n + j] for j in range(self.n)])
        return span.rank(self.n.bit_length())
