"""Ranks over GF(2) for matrices that differ only in their last rows, with one elimination for all of them.

Let N be the cokernel, over GF(2)[x], of the first n − 1 rows of xI − A. That of xI − A itself is N/⟨v⟩, where
v = x·eₙ + Σ rᵢ·eᵢ for the last row r. So for an irreducible f,

    the nullity of f(A)^k = dim N/f^k·N − deg f · #{j < k : f^j·v ≠ 0 in N/f^k·N}.

Only v depends on the last row, and it is affine in it. A step from one row to the next adds the slopes of the entries
that change, which in Gray's order is mostly one.

For example, take n = 2 with the first row (0, 1). It says x·e₁ = e₂, so N is GF(2)[x] with e₁ = 1, and
v = x² + r₂x + r₁. For f = x and k = 1, N/x·N has dimension 1, and v is r₁ there. So the nullity of A is 1 if r₁ = 0,
and 0 if r₁ = 1. One elimination has served all four last rows.

Layout: a matrix in each bit. An element of N has coordinates along e₁, …, eₙ₋₁ and then along eₙ, x·eₙ, x²·eₙ, …
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_, xor

from commutant.core.kernels.builder.ir import INDEX, Memory, Operand, Value
from commutant.core.kernels.separating_ranks import Power


class Echelon:
    """The span of some rows. Row c of its basis has its first 1 in column c, or is zero, so no lane needs a branch."""

    def __init__(self, zero: Value, width: int) -> None:
        self._zero = zero
        self._basis = [zero.code.array(zero.type, width) for _ in range(width)]
        for c, row in enumerate(self._basis):
            for j in range(c, width):
                row[j] = zero

    def insert(self, row: Sequence[Value]) -> None:
        """Add a row to the span."""
        rest = list(row)
        for c, held in enumerate(self._basis):
            taken, held[c] = rest[c] & ~held[c], held[c] | rest[c]
            for j in range(c + 1, len(rest)):
                held[j] = entry = held[j] ^ taken & rest[j]
                rest[j] ^= rest[c] & entry

    def remainder(self, row: Sequence[Value]) -> list[Value]:
        """Return a linear function of a row, whose kernel is the span."""
        rest = list(row)
        for c, held in enumerate(self._basis):
            rest[c:] = [rest[j] ^ rest[c] & held[j] for j in range(c, len(rest))]
        return rest

    def rank(self, bits: int, offset: int = 0) -> list[Value]:
        """Return the lowest bits of the rank plus an offset."""
        total = [~self._zero if offset >> bit & 1 else self._zero for bit in range(bits)]
        for c, held in enumerate(self._basis):
            carry = held[c]
            for bit in range(bits):
                total[bit], carry = total[bit] ^ carry, total[bit] & carry
        return total


class Walk:
    """Visits `count` last rows, a power of two. Bit i of changes[t] says that step t changes entry i."""

    def __init__(self, count: Value, changes: Memory) -> None:
        self.code = count.code
        self._count = count
        self._changes = changes

    @classmethod
    def through(cls, n: int, bases: Memory, count: Value) -> "Walk":
        """Return the walk through the last rows of some bases, from the first."""
        code = count.code
        changes = code.array(INDEX, 2**n)
        before = code.variable(INDEX, 0)
        for step in code.count(0, count):
            entries = bases.at((_gray(step) + 1) * (n * n) - n)
            row = reduce(or_, (entries[i].to(64) << i for i in range(n)))
            changes[step] = step.differs(0).choose(row ^ before.get(), 0)
            before.set(row)
        return cls(count, changes)

    def values(self, start: Sequence[Value], slopes: Memory) -> Iterator[tuple[Value, Value, list[Value]]]:
        """Emit a loop that gives each step, the number of its row, and the value there of an affine function."""
        code = self.code
        width = len(start)
        state = [code.variable(x.type, x) for x in start]
        for step in code.count(0, self._count):
            for i in code.set_bits(self._changes[step]):
                for c, x in enumerate(state):
                    x.set(x.get() ^ slopes.at(i * width)[c])
            yield step, _gray(step), [x.get() for x in state]


class Cokernel:
    """N, for the matrix `a`, as far as polynomials of degree n/2 need it. Answers are functions of a walk's step."""

    def __init__(self, n: int, a: Memory, walk: Walk) -> None:
        code = a.code
        self.code = code
        self._walk = walk
        self._n = n
        self._a = a
        self._zero = code.value(a.type, 0)
        self._width = n + n // 2
        # Row i of table t is xᵗ·eᵢ, counting from 0, and its row n is xᵗ⁺¹·eₙ.
        self._tables = [code.array(a.type, (n + 1) * self._width) for _ in range(n // 2 + 1)]
        for i in code.count(0, n + 1):
            self._put(0, i, [code.value(a.type, i.equals(c).filled(a.type.bits)) for c in range(self._width)])
            for t in range(n // 2):
                row = [self._tables[t][i * self._width + c] for c in range(self._width)]
                low = [reduce(xor, (row[k] & a[k * n + c] for k in range(n - 1))) for c in range(n)]
                self._put(t + 1, i, low + row[n - 1 : -1])

    def rank(self, power: Power) -> Callable[[Value], list[Value]]:
        """Return the bits of the rank of f(A)^k."""
        g = coefficients({power: ~self._zero})
        relations = self._relations(g)
        masks = [self._not_zero(coefficients({Power(power.f, j): ~self._zero}), g, relations) for j in range(power.k)]
        levels = [self._level(relations, power, count) for count in range(power.k + 1)]

        def at(step: Value) -> list[Value]:
            bits = levels[0]
            for lower, higher, not_zero in zip(levels, levels[1:], masks, strict=False):
                bits = [x ^ (y ^ z) & not_zero[step] for x, y, z in zip(bits, lower, higher, strict=True)]
            return bits

        return at

    def is_zero(self, powers: Mapping[Power, Value]) -> Callable[[Value], Value]:
        """Return the mask that g(A) = 0, where g is the power of degree n/2 whose mask is set, if any.

        No rank is negative. So if the rank would be 0 with j of the multiples of v not zero, only f^j·v is tested.
        """
        g = coefficients(powers)
        relations = self._relations(g)
        tested = {
            Power(power.f, j): mask & ~reduce(or_, self._level(relations, power, j))
            for power, mask in powers.items()
            for j in range(power.k)
        }
        possible = reduce(or_, tested.values())
        not_zero = self._not_zero(coefficients(tested), g, relations)
        return lambda step: possible & ~not_zero[step]

    def _relations(self, g: Sequence[Value]) -> Echelon:
        """Return the span of the g·eᵢ, modulo the multiples of g·eₙ."""
        relations = Echelon(self._zero, self._n + len(g) - 2)
        for i in self.code.count(0, self._n - 1):
            relations.insert(self._multiple(g, i, g))
        return relations

    def _level(self, relations: Echelon, power: Power, count: int) -> list[Value]:
        """Return the bits of the rank of f(A)^k, if so many of the f^j·v are not zero."""
        return relations.rank(self._n.bit_length(), 1 - power.degree + Power(power.f, count).degree)

    def _not_zero(self, h: Sequence[Value], g: Sequence[Value], relations: Echelon) -> Memory:
        """Return the mask for each step that h·v is not zero in N/g·N."""
        code = self.code
        n = self._n
        kind = self._a.type
        width = self._n + len(g) - 2
        start = [code.variable(kind, 0) for _ in range(width)]
        slopes = code.array(kind, (n + 1) * width)
        for i in code.count(0, n + 1):
            weight = i.equals(n).choose(~self._zero, self._a[i.least(n - 1) + (n * n - n)])
            for c, slope in enumerate(relations.remainder(self._multiple(h, i, g))):
                slopes[i * width + c] = slope
                start[c].set(start[c].get() ^ weight & slope)
        masks = code.array(kind, 2**n)
        for step, _, value in self._walk.values([x.get() for x in start], slopes):
            masks[step] = reduce(or_, value)
        return masks

    def _multiple(self, h: Sequence[Value], i: Value, g: Sequence[Value]) -> list[Value]:
        """Return h times row i of the first table, modulo the multiples of g·eₙ. One subtraction is enough."""
        n = self._n
        rows = [table.at(i * self._width) for table in self._tables]
        sums = [reduce(xor, (x & row[c] for x, row in zip(h, rows, strict=False))) for c in range(n + len(g) - 1)]
        return sums[: n - 1] + [x ^ y & sums[-1] for x, y in zip(sums[n - 1 : -1], g, strict=False)]

    def _put(self, t: int, i: Operand, row: Sequence[Value]) -> None:
        for c, x in enumerate(row):
            self._tables[t][i * self._width + c] = x


def coefficients(powers: Mapping[Power, Value]) -> list[Value]:
    """Return the coefficients of whichever power has its mask set, constant first."""
    some = next(iter(powers.values()))
    return [
        reduce(or_, (mask for power, mask in powers.items() if power.polynomial >> i & 1), some & 0)
        for i in range(max(power.degree for power in powers) + 1)
    ]


def _gray(step: Value) -> Value:
    return step ^ step >> 1
