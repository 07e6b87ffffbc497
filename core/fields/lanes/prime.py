"""Lanes over GF(p), in the narrowest type that holds their sums."""

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.lanes.base import TERMS, LaneArithmetic
from commutant.core.values import CancellationCheck

WIDE_ORDER = 2**50


def prime_arithmetic(field: Field, check_cancelled: CancellationCheck) -> LaneArithmetic:
    """Return the quickest arithmetic for a prime field."""
    p = field.characteristic
    if p == 2:
        return _Binary(field, check_cancelled, np.uint8)
    for dtype in (np.int16, np.int32, np.int64):
        if TERMS * (p - 1) ** 2 + p <= np.iinfo(dtype).max:
            return _Prime(field, check_cancelled, dtype)
    return _WidePrime(field, check_cancelled, np.int64) if p < WIDE_ORDER else LaneArithmetic(field, check_cancelled)


class _Prime(LaneArithmetic):
    """GF(p) in a type that holds TERMS·(p − 1)² + p."""

    def __init__(self, field: Field, check_cancelled: CancellationCheck, dtype: type) -> None:
        super().__init__(field, check_cancelled)
        self.dtype = dtype
        self.weight = np.dtype(dtype).itemsize
        self.p = field.characteristic

    def product(self, a: Array, b: Array) -> Array:
        return np.asarray(a * b)

    def add(self, a: Array, b: Array) -> Array:
        return np.asarray(a + b)

    def total(self, a: Array) -> Array:
        return np.asarray(np.add.reduce(a, dtype=self.dtype))

    def accumulate(self, sums: Array, a: Array, b: Array) -> None:
        sums += self.product(a, b)

    def reduce(self, a: Array) -> Array:
        # NumPy divides by a constant with vector instructions, but takes remainders one by one.
        return np.asarray(a - a // self.p * self.p)

    def negative(self, a: Array) -> Array:
        return self.reduce(-a)


class _Binary(_Prime):
    """GF(2) in bytes. Sums may wrap, since 256 is even."""

    def product(self, a: Array, b: Array) -> Array:
        return np.asarray(a & b)

    def reduce(self, a: Array) -> Array:
        return a & 1

    def negative(self, a: Array) -> Array:
        return a


class _WidePrime(_Prime):
    """GF(p) for p < 2⁵⁰. Floats give a·b/p to within 2, so what is left of a·b is below 2p, and right modulo 2⁶⁴."""

    def product(self, a: Array, b: Array) -> Array:
        return np.asarray(a * b - (a.astype(np.float64) * (b / self.p)).astype(np.int64) * self.p)
