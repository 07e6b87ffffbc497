"""Emits arithmetic in GF(p^k) on scalars or on vector lanes.

Sums of products are reduced late. `Shape.bits` is chosen so that the longest such sum fits. Only for a prime near
2^29 or above does no width suffice; there each product is reduced at once, and p + (p − 1)² < 2^64.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import reduce
from operator import and_
from typing import TypeAlias

from commutant.core.kernels.builder.ir import Memory, Operand, Routine, Type, Value
from commutant.core.kernels.shape import Shape

# A field element, or a vector of them: one value for each plane.
Number: TypeAlias = tuple[Value, ...]
# A reduced element c prepared for multiplying: c, α·c, …, α^(k−1)·c.
Multiplier: TypeAlias = list[Number]


class Numbers:
    """An array of field elements, with their planes `stride` items apart."""

    def __init__(self, memory: Memory, k: int, stride: int = 1) -> None:
        self.memory = memory
        self.k = k
        self._stride = stride

    def __getitem__(self, index: Operand) -> Number:
        return tuple(self.memory[(index * self.k + plane) * self._stride] for plane in range(self.k))

    def __setitem__(self, index: Operand, number: Number) -> None:
        for plane, value in enumerate(number):
            self.memory[(index * self.k + plane) * self._stride] = value


class BaseEmitter(ABC):
    """Arithmetic within one routine. Arguments and results are reduced, except where a sum is said to be *late*."""

    def __init__(self, code: Routine, p: Operand, k: int) -> None:
        self.code = code
        self.k = k
        self._p = p

    @abstractmethod
    def multiplier(self, c: Number) -> Multiplier:
        """Prepare c for `add_product`."""

    @abstractmethod
    def add_product(self, late: Number, c: Multiplier, b: Number) -> Number:
        """Return the late sum `late` + c·b. A scalar c multiplies every lane of b."""

    @abstractmethod
    def reduced(self, late: Number) -> Number:
        """Reduce a late sum."""

    @abstractmethod
    def reciprocal(self, a: Number) -> Number:
        """Return 1/a, or anything if a = 0."""

    @abstractmethod
    def encoding(self, numbers: Sequence[Number], bits: int) -> Value:
        """Return Σ encoding(numbers[i])·qⁱ, in lanes of a width that holds it."""

    def entered(self, coordinates: Number) -> Number:
        """Return the number that has these coordinates over GF(p)."""
        return coordinates

    def array(self, kind: Type, length: int) -> Numbers:
        """Return a local array."""
        return Numbers(self.code.array(kind, length * self.k), self.k)

    def lift(self, value: Value) -> Number:
        """Return an element of GF(p) as an element of the field."""
        return value, *[self.code.value(value.type, 0)] * (self.k - 1)

    def constant(self, kind: Type, value: int) -> Number:
        """Return a constant of GF(p)."""
        return self.entered(self.lift(self.code.value(kind, value)))

    def spread(self, kind: Type, a: Number) -> Number:
        """Return a scalar in every lane."""
        return tuple(self.code.value(kind, plane) for plane in a)

    def is_zero(self, a: Number) -> Value:
        """Return the flag a = 0."""
        return reduce(and_, (plane.equals(0) for plane in a))

    def zero_mask(self, a: Number) -> Value:
        """Return the flag a = 0 as a *mask*: a value of a's type, with all of the bits set that hold such an a."""
        return self.is_zero(a).filled(a[0].type.bits)

    def choose(self, flag: Value, yes: Number, no: Number) -> Number:
        """Return `yes` where the flag or mask is set and `no` elsewhere."""
        return tuple(flag.choose(a, b) for a, b in zip(yes, no, strict=True))

    def add(self, a: Number, b: Number) -> Number:
        """Return a + b."""
        return tuple(x ^ y if self._p == 2 else self._below_twice_p(x + y) for x, y in zip(a, b, strict=True))

    def negative(self, a: Number) -> Number:
        """Return −a."""
        if self._p == 2:
            return a
        return tuple(self._below_twice_p(self.code.value(plane.type, self._p) - plane) for plane in a)

    def multiply(self, c: Number, b: Number) -> Number:
        """Return c·b."""
        return self.reduced(self.add_product(self.constant(b[0].type, 0), self.multiplier(c), b))

    def random(self, kind: Type, state: Memory) -> Number:
        """Return one pseudo-random element in every lane."""
        return self.spread(kind, tuple(self._digit(state).to(kind.bits) for _ in range(self.k)))

    def _digit(self, state: Memory) -> Value:
        """Draw a number below p, by a linear congruence with Knuth's MMIX constants."""
        state.set(state.get() * 6364136223846793005 + 1442695040888963407)
        return (state.get() >> 32) * (self._p if isinstance(self._p, int) else self._p.to(64)) >> 32

    def _below_twice_p(self, x: Value) -> Value:
        # Below p the difference wraps round to a large number.
        return (x - self._p).least(x)


class FieldEmitter(BaseEmitter):
    """Arithmetic in the field of a shape, whose constants are part of the code."""

    def __init__(self, code: Routine, shape: Shape) -> None:
        super().__init__(code, shape.p, shape.k)
        self.shape = shape
        self.p = shape.p

    def multiplier(self, c: Number) -> Multiplier:
        multiples = [c]
        for _ in range(self.k - 1):
            *low, top = multiples[-1]
            shifted = zip([self.code.value(top.type, 0), *low], self.shape.modulus, strict=False)
            multiples.append(tuple(self._reduced(self._fused(x, top, -m % self.p)) if m else x for x, m in shifted))
        return multiples

    def add_product(self, late: Number, c: Multiplier, b: Number) -> Number:
        for multiple, plane in zip(c, b, strict=True):
            late = tuple(self._fused(total, plane, factor) for total, factor in zip(late, multiple, strict=True))
        return late

    def reduced(self, late: Number) -> Number:
        return tuple(map(self._reduced, late))

    def reciprocal(self, a: Number) -> Number:
        """Return a^(q−2), which is 1/a unless a = 0."""
        exponent = self.shape.q - 2
        kind = a[0].type
        if self.k <= 2 and exponent < 256:
            power = a
            for bit in f"{exponent:b}"[1:]:
                power = self.multiply(power, power)
                if bit == "1":
                    power = self.multiply(a, power)
            return power
        # One multiplication in a loop keeps the code short. Each step squares, or multiplies by a.
        steps = "".join("0" if bit == "0" else "01" for bit in f"{exponent:b}"[1:])
        running = self.array(kind, 1)
        running[0] = a
        for step in self.code.count(0, len(steps)):
            by_a = (self.code.value(step.type, int(steps[::-1], 2)) >> step).to(1)
            running[0] = self.multiply(running[0], self.choose(by_a, a, running[0]))
        return running[0]

    def encoding(self, numbers: Sequence[Number], bits: int) -> Value:
        planes = [plane.to(bits) for number in numbers for plane in number]
        return reduce(lambda high, low: high * self.p + low, reversed(planes))

    def _fused(self, total: Value, a: Value, b: Operand) -> Value:
        if self.p == 2:
            return total ^ (a & b)
        return total + a * b if self.shape.bound < 2**64 else (total + a * b) % self.p

    def _reduced(self, late: Value) -> Value:
        if self.p == 2 or self.shape.bound >= 2**64:
            return late
        scale = -(-(2**16) // self.p)
        # Barrett: x·scale/2^16 exceeds x/p by x·(scale·p − 2^16)/(p·2^16), which is below 1/p, so the floors agree.
        if late.type.bits == 16 and self.shape.bound * (scale * self.p - 2**16) < 2**16:
            return late - (late.to(32) * scale >> 16).to(16) * self.p
        return late % self.p
