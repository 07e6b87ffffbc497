"""Emits *bit-sliced* arithmetic, in characteristic 2 and in GF(3): each bit of a vector belongs to another element.

The only operations are AND, OR and XOR, so nothing overflows and no sum is late.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from commutant.core.kernels.builder.arithmetic import FieldEmitter, Multiplier, Number
from commutant.core.kernels.builder.ir import Memory, Operand, Routine, Type, Value
from commutant.core.kernels.shape import Shape


class Binary(FieldEmitter):
    """GF(2^k), with a plane for each coordinate."""

    def constant(self, kind: Type, value: int) -> Number:
        return self.lift(self.code.value(kind, -value))

    def random(self, kind: Type, state: Memory) -> Number:
        return tuple(0 - plane for plane in super().random(kind, state))

    def zero_mask(self, a: Number) -> Value:
        return ~reduce(or_, a)

    def planes_of(self, coordinate: Value) -> Number:
        """Return the flags that hold some lanes of coordinates over GF(p)."""
        return (coordinate.differs(0),)

    def bits_of(self, a: Number) -> Number:
        """Return the bits of an element's encoding, lowest first."""
        return a

    def _fused(self, total: Value, a: Value, b: Operand) -> Value:
        return total ^ (a if isinstance(b, int) else a & b)


class Ternary(Binary):
    """GF(3), with a plane for "not 0" and one for "is −1". That takes six operations to add, and three to multiply."""

    def __init__(self, code: Routine, shape: Shape) -> None:
        super().__init__(code, shape)
        self.k = 2

    def random(self, kind: Type, state: Memory) -> Number:
        return self.spread(kind, tuple(flag.filled(kind.bits) for flag in self.planes_of(self._digit(state))))

    def zero_mask(self, a: Number) -> Value:
        return ~a[0]

    def planes_of(self, coordinate: Value) -> Number:
        return coordinate.differs(0), coordinate.equals(2)

    def bits_of(self, a: Number) -> Number:
        return a[0] ^ a[1], a[1]

    def add(self, a: Number, b: Number) -> Number:
        s = a[0] ^ b[1]
        t = a[1] ^ b[0]
        return s ^ a[1] | t ^ b[1], s & t

    def negative(self, a: Number) -> Number:
        return a[0], a[0] ^ a[1]

    def multiplier(self, c: Number) -> Multiplier:
        return [c]

    def add_product(self, late: Number, c: Multiplier, b: Number) -> Number:
        both = c[0][0] & b[0]
        return self.add(late, (both, (c[0][1] ^ b[1]) & both))

    def reduced(self, late: Number) -> Number:
        return late

    def reciprocal(self, a: Number) -> Number:
        return a


def sliced(code: Routine, shape: Shape) -> Binary:
    """Return the arithmetic for a shape that is `sliced`."""
    return Binary(code, shape) if shape.p == 2 else Ternary(code, shape)


def transposed(planes: Sequence[Value]) -> list[Value]:
    """Return the vectors in which bit r of a lane of vector t is bit t of that lane of plane r."""
    vectors = list(planes)
    bits = len(planes)
    for step in (1 << level for level in range(bits.bit_length() - 1)):
        low = planes[0].code.value(planes[0].type, sum(1 << t for t in range(bits) if not t & step))
        for r in (r for r in range(bits) if not r & step):
            a = vectors[r]
            b = vectors[r + step]
            vectors[r], vectors[r + step] = a & low | (b & low) << step, a >> step & low | b & ~low
    return vectors
