"""The screen for small fields: one matrix in each vector lane, and no branch that depends on one lane.

From a vector v, build b₀ = v and bⱼ₊₁ = A·bⱼ reduced by the b before it, with the monic pⱼ for which bⱼ = pⱼ(A)·v.
Say b₀ … bₙ₋₂ are independent, and write g = pₙ₋₁. One more step, with the trace for its last coefficient, gives the
characteristic polynomial χ. Then one of these holds:

- bₙ₋₁ ≠ 0. Then v is cyclic, and χ is the only invariant factor.
- bₙ₋₁ = 0, so that χ = (x − λ)·g, and g(A) ≠ 0. The minimal polynomial is a proper multiple of g, so again it is χ.
- bₙ₋₁ = 0 and g(A) = 0. The invariant factors are x − λ and g.

Lanes with a shorter Krylov space are gathered and tried with other vectors. The few that remain are unsettled.

Layout: the tile is a sequence of groups, each one vector for every plane of the matrix, row by row. A late sum
holds at most 2n products, which `Shape.bound` allows for. A code is below 2·qⁿ, which the caller keeps in 32 bits.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.arithmetic import Arithmetic, Number, Numbers
from commutant.core.kernels.compiler import ENTRY, aligned
from commutant.core.kernels.ir import INDEX, WORD, Memory, Operand, Routine, Type, Value, program
from commutant.core.kernels.scalar import random_digit
from commutant.core.kernels.shape import Shape

_MAX_FINE_CODES = 2**21
_MAX_PLANES_PER_ELEMENT = 8
_ROUNDS = 12


@dataclass(frozen=True)
class LaneScreen:
    """The lane kernel for one shape, on vectors of `vector_bits` bits."""

    shape: Shape
    vector_bits: int

    @staticmethod
    def accepts(shape: Shape) -> bool:
        """Say whether coordinates fit 32-bit lanes, the code stays short, and the codes fit a histogram."""
        fits = not shape.fine or 2 * shape.q**shape.n <= _MAX_FINE_CODES
        return shape.n >= 2 and shape.bits <= 32 and shape.k <= _MAX_PLANES_PER_ELEMENT and fits

    @property
    def lanes(self) -> int:
        """The number of matrices in a group."""
        return self.vector_bits // self.shape.bits

    @property
    def unsettled(self) -> int:
        """The first number that is no class's code."""
        return 2 * int(self.shape.q**self.shape.n) if self.shape.fine else 2

    @property
    def code_bits(self) -> int:
        """The width of a code."""
        return self.shape.code_bits(self.unsettled)

    @property
    def bytes_per_matrix(self) -> float:
        """The space that a matrix takes in a tile."""
        return self.shape.planes * self.shape.bits / 8

    def arrange(self, tile: Array) -> tuple[Array, ...]:
        """Return a tile in groups, and the scratch space for gathering its lanes."""
        planes, width = tile.shape
        whole, groups = width // self.lanes, -(-width // self.lanes)
        grouped, gathered = (aligned((groups, planes, self.lanes), tile.dtype) for _ in range(2))
        grouped[:whole] = tile[:, : whole * self.lanes].reshape(planes, whole, self.lanes).transpose(1, 0, 2)
        grouped[whole:, :, : width % self.lanes] = tile[:, whole * self.lanes :]
        return grouped, gathered, *(aligned((groups * self.lanes,), np.uint32) for _ in range(2))

    def write(self) -> str:
        """Return the program that gives a code to base + tile, for each base."""
        shape, lanes = self.shape, self.lanes
        kind, code_type = Type(shape.bits, lanes), Type(self.code_bits, lanes)
        sweep = _Sweep(shape, kind, code_type, self.unsettled).code
        code = Routine(ENTRY)
        count, groups = code.number_parameter(), code.number_parameter()
        bases, codes = code.array_parameter(kind.scalar), code.array_parameter(code_type)
        tile, gathered = code.array_parameter(kind.scalar), code.array_parameter(kind.scalar)
        pending, retried = code.array_parameter(WORD), code.array_parameter(code_type.scalar)
        state = code.variable(INDEX, 1)

        def lane_of(array: Memory, position: Value) -> Memory:
            return array.at(position // lanes * (lanes * shape.planes) + position % lanes)

        for b in code.count(0, count):
            base, row = bases.at(b * shape.planes), codes.at(b * groups)
            code.call(sweep, groups, tile, base, state, row)
            waiting = code.variable(INDEX, 0)
            for group in code.count(0, groups):
                rest = code.variable(INDEX, row[group].equals(self.unsettled).mask())
                with code.loop() as stop_if:
                    stop_if(rest.get().equals(0))
                    pending[waiting.get()] = (group * lanes + rest.get().lowest_bit()).to(32)
                    waiting.set(waiting.get() + 1)
                    rest.set(rest.get() & (rest.get() - 1))
            rounds = code.variable(INDEX, 0)
            with code.loop() as give_up_if:
                tried = waiting.get()
                give_up_if(tried.equals(0) | rounds.get().equals(_ROUNDS))
                for slot in code.count(0, tried):
                    source, target = lane_of(tile, pending[slot].to(64)), lane_of(gathered, slot)
                    for plane in code.range(shape.planes, unroll=shape.planes <= 64):
                        target[plane * lanes] = source[plane * lanes]
                code.call(sweep, (tried + lanes - 1) // lanes, gathered, base, state, retried)
                waiting.set(0)
                for slot in code.count(0, tried):
                    position = pending[slot]
                    row.viewed(code_type.scalar)[position.to(64)] = retried[slot]
                    pending[waiting.get()] = position
                    waiting.set(waiting.get() + retried[slot].equals(self.unsettled).to(64))
                # A sweep costs about as much as the scalar kernel does for one lane in sixteen.
                give_up_if((tried - waiting.get()) * 16 < tried)
                rounds.set(rounds.get() + 1)
        return program([sweep, code])


class _Sweep:
    """Writes `sweep(groups, tile, base, state, codes)`, which tries one new vector v on every lane."""

    def __init__(self, shape: Shape, kind: Type, code_type: Type, unsettled: int) -> None:
        self.code = code = Routine("sweep", "noinline")
        self.f = f = Arithmetic(code, shape)
        self.n = n = shape.n
        self.kind = kind
        # Small kernels are straight-line code. Larger ones keep their outer loops, and the largest keep them all.
        self.flat, self.flat_rows = n**3 * shape.k**2 <= 256, n * shape.k**2 <= 64
        groups, tile = code.number_parameter(), code.array_parameter(kind)
        base, state = Numbers(code.array_parameter(kind.scalar), shape.k), code.array_parameter(INDEX)
        codes = code.array_parameter(code_type)
        self.a, self.b, self.p = f.array(kind, n * n), f.array(kind, n * n), f.array(kind, n * n)
        self.pivots, self.scales = code.array(kind, n), f.array(kind, n)
        self.w, self.poly = f.array(kind, n), f.array(kind, n)
        self.zero, self.one = f.constant(kind, 0), f.constant(kind, 1)

        v = f.array(kind, n)
        v[0] = self.one
        for i in code.range(n - 1, unroll=self.flat):
            v[i + 1] = f.spread(kind, tuple(random_digit(state, shape.p).to(kind.bits) for _ in range(shape.k)))
        for group in code.count(0, groups):
            entries = Numbers(tile.at(group * shape.planes), shape.k)
            for cell in code.range(n * n, unroll=self.flat):
                self.a[cell] = f.add(entries[cell], f.spread(kind, base[cell]))
            settled = self._span(v)
            g = [self.p[(n - 1) * n + i] for i in range(n - 1)] if shape.fine else []
            eigenvalue = self._eigenvalue()
            split = self._splits(eigenvalue)
            if shape.fine:
                cyclic = f.encoding(self._characteristic(eigenvalue), code_type.bits)
                result = split.choose(f.encoding([*g, eigenvalue], code_type.bits) + shape.q**n, cyclic)
            else:
                result = split.to(code_type.bits)
            codes[group] = settled.choose(result, unsettled)

    def _rows(self) -> Iterator[Operand]:
        return self.code.range(self.n, unroll=self.flat_rows)

    def _steps(self, stop: Operand) -> Iterator[Operand]:
        return self.code.range(stop, unroll=self.flat)

    def _span(self, v: Numbers) -> Value:
        """Build every bⱼ and pⱼ, and return the flag that b₀ … bₙ₋₂ are independent."""
        code, f, n = self.code, self.f, self.n
        for i in self._rows():
            self.b[i], self.p[i] = v[i], self.zero
        self.p[0] = self.one
        independent = code.variable(self.kind.widened(1), 1)
        for j in self._steps(n - 1):
            pivot, place = f.array(self.kind, 1), code.variable(self.kind, 0)
            pivot[0] = self.zero
            for i in self._rows():
                empty = f.is_zero(pivot[0])
                pivot[0] = f.choose(empty, self.b[j * n + i], pivot[0])
                place.set(empty.choose(self._lane_number(i), place.get()))
            independent.set(independent.get() & ~f.is_zero(pivot[0]))
            self.pivots[j], self.scales[j] = place.get(), f.negative(f.reciprocal(pivot[0]))
            self._step(j, j + 1)
            for i in self._rows():
                self.b[(j + 1) * n + i], self.p[(j + 1) * n + i] = f.reduced(self.w[i]), f.reduced(self.poly[i])
        return independent.get()

    def _step(self, j: Operand, known: Operand) -> None:
        """Leave in `w` the late A·bⱼ reduced by the first `known` of the b, and in `poly` its polynomial below xⁿ."""
        f, n = self.f, self.n
        self._apply(self.b, j * n)
        self.poly[0] = self.zero
        for i in self.code.range(n - 1, unroll=self.flat_rows):
            self.poly[i + 1] = self.p[j * n + i]
        for earlier in self._steps(known):
            entry = f.array(self.kind, 1)
            entry[0] = self.w[0]
            for i in self.code.range(n - 1, unroll=self.flat_rows):
                entry[0] = f.choose(self.pivots[earlier].equals(self._lane_number(i + 1)), self.w[i + 1], entry[0])
            c = f.multiplier(f.multiply(self.scales[earlier], f.reduced(entry[0])))
            for i in self._rows():
                self.w[i] = f.add_product(self.w[i], c, self.b[earlier * n + i])
                self.poly[i] = f.add_product(self.poly[i], c, self.p[earlier * n + i])

    def _apply(self, vectors: Numbers, start: Operand) -> None:
        """Leave in `w` the late product of A and a vector."""
        f, n = self.f, self.n
        for i in self._rows():
            self.w[i] = self.zero
        for j in self._steps(n):
            c = f.multiplier(vectors[start + j])
            for i in self._rows():
                self.w[i] = f.add_product(self.w[i], c, self.a[i * n + j])

    def _eigenvalue(self) -> Number:
        """Return the λ that gives (x − λ)·g the trace of A."""
        f, n = self.f, self.n
        total = f.array(self.kind, 1)
        total[0] = self.p[(n - 1) * n + n - 2]
        for i in self._rows():
            total[0] = f.add(total[0], self.a[i * (n + 1)])
        return total[0]

    def _characteristic(self, eigenvalue: Number) -> list[Number]:
        f, n = self.f, self.n
        self._step(n - 1, n - 1)
        c = f.multiplier(f.negative(eigenvalue))
        for i in self._rows():
            self.poly[i] = f.reduced(f.add_product(self.poly[i], c, self.p[(n - 1) * n + i]))
        return [self.poly[i] for i in range(n)]

    def _splits(self, eigenvalue: Number) -> Value:
        """Return the flag g(A) = 0. That needs bₙ₋₁ = 0 and g(λ) = 0, so most groups skip the costly part."""
        code, f, n = self.code, self.f, self.n
        last, c = (n - 1) * n, f.multiplier(eigenvalue)
        value, split = f.array(self.kind, 1), code.variable(self.kind.widened(1), 1)
        value[0] = self.one
        for i in self._steps(n - 1):
            value[0] = f.reduced(f.add_product(self.p[last + n - 2 - i], c, value[0]))
        for i in self._rows():
            split.set(split.get() & f.is_zero(self.b[last + i]))
        split.set(split.get() & f.is_zero(value[0]))
        with code.when(split.get().mask().differs(0)):
            # The unit vector at the one place that is no pivot lies outside the Krylov space.
            outside, image = code.variable(self.kind, n * (n - 1) // 2), f.array(self.kind, n)
            for j in self._steps(n - 1):
                outside.set(outside.get() - self.pivots[j])
            for i in self._rows():
                image[i] = f.lift(outside.get().equals(self._lane_number(i)).to(self.kind.bits))
            for j in self._steps(n - 1):
                self._apply(image, 0)
                for i in self._rows():
                    term = f.choose(outside.get().equals(self._lane_number(i)), self.p[last + n - 2 - j], self.zero)
                    image[i] = f.add(f.reduced(self.w[i]), term)
            for i in self._rows():
                split.set(split.get() & f.is_zero(image[i]))
        return split.get()

    def _lane_number(self, i: Operand) -> Value:
        return self.code.value(self.kind, self.code.value(INDEX, i).to(self.kind.bits))
