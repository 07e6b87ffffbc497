"""Emits arithmetic modulo an odd prime that is given only when the kernel runs, in lanes barely wider than it.

With R = 2^bits and p < R/2, the number x is held as x·R mod p. For a product c·b, take m = c·b/p mod R. Then c·b and
m·p have the same low half, so the difference of their high halves is c·b/R modulo p, and lies between −p and p. Every
sum is reduced at once, and so stays below 2p < R.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.arithmetic import BaseEmitter, Multiplier, Number
from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.builder.ir import Memory, Routine, Value

# The items of a `modulus`: p, 1/p mod R, R² mod p and, for 16 bits, the reciprocal of every number.
_PRIME, _INVERSE, _SQUARE, _RECIPROCALS = range(4)
_X86_HIGH_PRODUCTS = {8: "sse2.pmulh{}.w", 16: "avx2.pmulh{}.w", 32: "avx512.pmulh{}.w.512"}


@lru_cache(maxsize=256)
def modulus(p: int, bits: int) -> Array:
    """Return the array that tells a kernel its prime."""
    square = 4**bits % p
    # The table is long enough for whatever an idle lane holds.
    array = np.zeros(_RECIPROCALS + (2**16 if bits == 16 else 0), f"u{bits // 8}")
    array[:_RECIPROCALS] = p, pow(p, -1, 2**bits), square
    if bits == 16:
        numbers = np.arange(p)
        powers = np.ones(p, np.int64)
        for bit in f"{p - 2:b}":
            powers = powers * powers * (numbers if bit == "1" else 1) % p
        array[_RECIPROCALS:][:p] = powers * square % p
    return array


class Montgomery(BaseEmitter):
    """Arithmetic on vectors, modulo the prime of a `modulus`."""

    def __init__(self, code: Routine, target: Target, modulus: Memory) -> None:
        self._target = target
        self._modulus = modulus
        self._prime = modulus[_PRIME]
        self._inverse = modulus[_INVERSE]
        self._square = modulus[_SQUARE]
        super().__init__(code, self._prime, 1)

    def entered(self, coordinates: Number) -> Number:
        """Return the number for any signed integer of the lanes' width."""
        (x,) = coordinates
        square = self.code.value(coordinates[0].type, self._square)
        p = self.code.value(x.type, self._prime)
        multiple = x * (square * self._inverse)
        # With signed halves, the difference still lies between −p and p.
        difference = self._high_half(x, square, signed=True) - self._high_half(multiple, p, signed=True)
        return ((difference + p).least(difference),)

    def encoding(self, numbers: Sequence[Number], bits: int) -> Value:
        (number,) = numbers
        return self.multiply((self.code.value(number[0].type, 1),), number)[0].to(bits)

    def least_residue(self, number: Number, bits: int) -> Value:
        """Return the integer from −p/2 to p/2 that a number stands for."""
        x = self.encoding([number], bits)
        p = self._prime.to(bits)
        return (x < (p + 1) // 2).choose(x, x - p)

    def multiplier(self, c: Number) -> Multiplier:
        return [c, (c[0] * self._inverse,)]

    def add_product(self, late: Number, c: Multiplier, b: Number) -> Number:
        return self._product(c, b[0], late)

    def multiply(self, c: Number, b: Number) -> Number:
        return self._product(self.multiplier(c), b[0])

    def reduced(self, late: Number) -> Number:
        return late

    def reciprocal(self, a: Number) -> Number:
        code = self.code
        kind = a[0].type
        if kind.bits == 16:
            return (code.vector([self._modulus[a[0].lane(i).to(64) + _RECIPROCALS] for i in range(kind.lanes)]),)
        result = self.array(kind, 1)
        result[0], square = self.constant(kind, 1), self.array(kind, 1)
        square[0], exponent = a, code.variable(kind.scalar, self._prime - 2)
        with code.loop() as stop_if:
            result[0] = self.choose(exponent.get().to(1), self.multiply(square[0], result[0]), result[0])
            square[0] = self.multiply(square[0], square[0])
            exponent.set(exponent.get() >> 1)
            stop_if(exponent.get().equals(0))
        return result[0]

    def _product(self, c: Multiplier, b: Value, late: Number | None = None) -> Number:
        (factor,), (over_p,) = c
        p = self.code.value(b.type, self._prime)
        # The sum is made while the slower half is still being multiplied.
        high = (self._high_half(factor, b),)
        difference = (self.add(late, high) if late else high)[0] - self._high_half(over_p * b, p)
        # A negative difference has wrapped round to a large number.
        return ((difference + p).least(difference),)

    def _high_half(self, a: Value, b: Value, *, signed: bool = False) -> Value:
        bits = a.type.bits
        # LLVM overlooks this instruction once it has moved a factor out of a loop.
        if bits == 16 and self._target.triple.startswith("x86_64"):
            name = _X86_HIGH_PRODUCTS[a.type.lanes].format("" if signed else "u")
            return self.code.intrinsic(a.type, f"llvm.x86.{name}", a, b)
        widened = Value.filled if signed else Value.to
        return (widened(a, 2 * bits) * widened(b, 2 * bits) >> bits).to(bits)
