"""Bounds the minors that must vanish if some integer polynomials are a matrix's invariant factors.

With degrees d₁ ≥ d₂ ≥ …, factor gⱼ must give gⱼ(A) the rank rⱼ = Σ (dᵢ − dⱼ), summed over i < j. A row of A·B is a
combination of the rows of B. So Horner's rule, run on absolute values from the lengths of the rows of A + c·I, for
the top coefficient c, bounds the length of each row of gⱼ(A). By Hadamard's inequality, a minor of order rⱼ + 1 is at
most the product of so many of those bounds. Each is taken as at least 1, so that the product of all of them serves
too, with the least divided out for each row that is not needed.

Layout: a row for each entry or coefficient, and a column for each matrix. Entries that fit a byte are handed over as
bytes. The numbers float, in 32 bits where that range suffices, and are held as their bits, which rise with the number
and are nearly its logarithm. Only the diagonal of A + c·I can cancel, and it gets a margin. So rounding errors stay
below 2^−13 of each sum. A bound near the end of the range is returned as infinite.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from operator import add

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target, aligned
from commutant.core.kernels.builder.ir import Memory, Routine, Type, Value, program
from commutant.core.kernels.shape import MAX_NORM_BITS

# Logarithms have 16 binary places. Those that a number's bits give are too low by less than 0.087.
UNIT = 2**16
_SLACK = 2**16 * 9 // 100
# For each width: the bits of the mantissa, those of the number 1, and log₂ of the longest row of a true factor's g(A).
_MANTISSA = {32: 23, 64: 52}
_ONE = {32: 127 << 23, 64: 1023 << 52}
NORM_BITS = {32: 104, 64: MAX_NORM_BITS}


class MinorBounds:
    """The compiled kernel for n×n matrices, with numbers of so many `bits`."""

    def __init__(self, n: int, bits: int, target: Target, on_compile: Callable[[], None]) -> None:
        kind = Type(bits, target.vector_bits // bits)
        self._columns = 4096 if n <= 8 else 1024
        stride = self._columns + 80
        self._cap = 2 ** (NORM_BITS[bits] + 20)
        kernel = Function(f"minors {n} {bits}", target, lambda: _write(n, kind, stride // kind.lanes), on_compile)
        self._matrices, self._factors = (aligned((rows, stride), f"f{bits // 8}") for rows in (n * n, n))
        self._words = aligned((stride,), f"u{bits // 8}")
        self._bytes = aligned((n * n, stride), np.int8)
        self._kernel = kernel.bound(self._bytes, self._matrices, self._factors, self._words)

    def bits(self, matrices: Array, ends: Array, coefficients: Array, *, with_last: bool) -> Array:
        """Return an upper bound on log₂ of those minors, for each column and its unpacked record.

        The last factor counts only if that is asked for.
        """
        if coefficients.dtype == object:
            coefficients = np.clip(coefficients, -self._cap, self._cap)
        bits = np.empty(len(ends))
        narrow = matrices.dtype == np.int8
        for at in range(0, len(ends), self._columns):
            some = slice(at, at + self._columns)
            count = min(len(ends) - at, self._columns)
            (self._bytes if narrow else self._matrices)[:, :count] = matrices[:, some]
            self._factors[:, :count], self._words[:count] = coefficients[:, some], ends[some]
            self._kernel(count, with_last, narrow)
            np.multiply(self._words[:count], 1 / UNIT, out=bits[some])
        return bits


def _write(n: int, kind: Type, stride: int) -> str:
    """The kernel replaces the ends in `words` by the logarithms."""
    code = Routine(ENTRY)
    count, with_last, narrow = (code.number_parameter() for _ in range(3))
    small, matrices, factors, words = map(code.array_parameter, [kind.widened(8), kind, kind, kind])
    bound = MinorBound(code, n, kind)
    for group in code.count(0, (count + kind.lanes - 1) // kind.lanes):
        for as_bytes, source in enumerate((matrices, small)):
            with code.when(narrow.equals(as_bytes)):
                bound.load(source.at(group), stride)
        words[group] = bound.logarithm(words[group], factors.at(group), stride, with_last)
    return program([code])


class MinorBound:
    """Emits the bound for one vector of matrices. Numbers in lanes narrower than `kind` are signed integers."""

    def __init__(self, code: Routine, n: int, kind: Type) -> None:
        self.code = code
        self._n = n
        self._kind = kind
        self._zero = code.value(kind, 0)
        self._one = code.value(kind, _ONE[kind.bits])
        # |A| column by column, the diagonal of A, and the sum of the other squares in each row.
        self._a = code.array(kind, n * n)
        self._diagonal = code.array(kind, n)
        self._others = code.array(kind, n)

    def load(self, entries: Memory, stride: int) -> None:
        """Read the matrices, whose entries are `stride` vectors apart."""
        n = self._n
        for i in self.code.count(0, n):
            squares, self._diagonal[i] = self._zero, self._floated(entries[i * (n + 1) * stride])
            for j in range(n):
                self._a[j * n + i] = size = _size(self._floated(entries[(i * n + j) * stride]))
                size = i.equals(j).choose(self._zero, size)
                squares = _real("fmuladd", size, size, squares)
            self._others[i] = squares

    def logarithm(self, ends: Value, factors: Memory, stride: int, with_last: Value) -> Value:
        """Return log₂ of the bound, times `UNIT`. The last factor counts if `with_last` is 1, and not if it is 0."""
        code = self.code
        n = self._n
        kind = self._kind
        zero = self._zero
        wanted = reduce(add, (ends >> i & 1 for i in range(n))) - 1 + with_last.to(kind.bits)
        earlier, degree, most = (code.variable(kind, start) for start in (wanted, 0, 0))
        rows = code.array(kind, n)
        starts = code.array(kind, n)
        for i in range(n):
            rows[i] = starts[i] = zero
        # Horner's rule runs down through the factors, and starts afresh at the end of each.
        for place in code.count_down(0, n - 1 + with_last):
            shift = place.to(kind.bits)
            coefficient = self._floated(factors[place * stride])
            last = (ends >> shift).to(1)
            first = ((ends * 2 + 1) >> shift).to(1)
            with code.when(last.any()):
                for i in range(n):
                    starts[i] = self._length(i, coefficient)
            product = _product(self._a, rows, n)
            for i in range(n):
                rows[i] = last.choose(starts[i], _real("fmuladd", product[i], self._one, _size(coefficient)))
            degree.set(last.choose(zero, degree.get()) + 1)
            earlier.set(earlier.get() - last.to(kind.bits))
            first &= earlier.get() < wanted
            with code.when(first.any()):
                order = code.value(kind, shift + 1) - earlier.get() * degree.get()
                most.set(_larger(most.get(), first.choose(_hadamard([rows[i] for i in range(n)], order), 0)))
        return most.get()

    def _length(self, i: int, c: Value) -> Value:
        """Return the length of row i of A + c·I, with a margin of 2^−20 of A's entry on the diagonal."""
        entry = self._diagonal[i]
        margin = self._one - (20 << _MANTISSA[self._kind.bits])
        shifted = _real("fmuladd", _size(entry), margin, _size(_real("fmuladd", entry, self._one, c)))
        return _real("sqrt", _real("fmuladd", shifted, shifted, self._others[i]))

    def _floated(self, number: Value) -> Value:
        if number.type == self._kind:
            return number
        real = replace(self._kind, real=True)
        return self.code.emit(real, f"sitofp {number} to {real}").cast(self._kind)


def _size(number: Value) -> Value:
    return number & (1 << number.type.bits - 1) - 1


def _product(a: Memory, vector: Memory, n: int) -> Memory:
    product = a.code.array(a.type, n)
    for i in range(n):
        product[i] = 0
    for j in a.code.range(n, unroll=n <= 6):
        for i in range(n):
            product[i] = _real("fmuladd", a[j * n + i], vector[j], product[i])
    return product


def _hadamard(lengths: list[Value], order: Value) -> Value:
    """Return the logarithm of a bound on the minors of an order, from the lengths of the rows."""
    bits = order.type.bits
    one = order.code.value(order.type, _ONE[order.type.bits])
    logarithms = [(one < x).choose((x - one >> _MANTISSA[bits] - 16) + _SLACK, 0) for x in lengths]
    total = reduce(add, logarithms)
    longest = reduce(_larger, logarithms)
    total -= (len(lengths) - order) * reduce(Value.least, logarithms)
    return (longest < (NORM_BITS[bits] + 10) * UNIT).choose(total.least(order * longest), -1)


def _larger(a: Value, b: Value) -> Value:
    return (a < b).choose(b, a)


def _real(operation: str, *operands: Value) -> Value:
    """Return one of LLVM's functions of floating numbers."""
    code = operands[0].code
    kind = operands[0].type
    real = Type(kind.bits, kind.lanes, real=True)
    return code.intrinsic(real, f"llvm.{operation}.v{kind.lanes}f{kind.bits}", *(x.cast(real) for x in operands)).cast(
        kind
    )
