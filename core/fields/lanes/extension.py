"""Lanes over GF(p^k), by tables where the field is small."""

from functools import reduce

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.lanes.base import TABLE_ORDER, TERMS, LaneArithmetic
from commutant.core.fields.logarithms import Logarithms, logarithms
from commutant.core.values import CancellationCheck


def extension_arithmetic(field: Field, check_cancelled: CancellationCheck) -> LaneArithmetic:
    """Return the quickest arithmetic for an extension field."""
    p = field.characteristic
    k = field.degree
    if p**k > TABLE_ORDER:
        return LaneArithmetic(field, check_cancelled)
    tables = logarithms(field)
    bits = 1 if p == 2 else (TERMS * k * (p - 1) ** 2 + p).bit_length()
    return (
        _Packed(field, check_cancelled, tables, bits)
        if k <= 8 and bits * k < 63
        else _Logarithms(field, check_cancelled, tables)
    )


class _Logarithms(LaneArithmetic):
    """A small extension field, where a·b = γ^(log a + log b)."""

    def __init__(self, field: Field, check_cancelled: CancellationCheck, tables: Logarithms) -> None:
        super().__init__(field, check_cancelled)
        self.tables = tables
        self.weight = 8

    def product(self, a: Array, b: Array) -> Array:
        self.check_cancelled()
        return self.tables.product(a, b)

    def negative(self, a: Array) -> Array:
        return a if self.field.characteristic == 2 else super().negative(a)


class _Packed(_Logarithms):
    """A field whose accumulators hold all of an element's digits in one word, with room between them for their sums.

    Then a·b is Σ aⱼ·(αʲ·b), and a column times a row needs no look-up of each product. Modulo 2, sums need no room.
    """

    def __init__(self, field: Field, check_cancelled: CancellationCheck, tables: Logarithms, bits: int) -> None:
        super().__init__(field, check_cancelled, tables)
        word = np.min_scalar_type(2 ** (bits * field.degree) - 1)
        self.bits = bits
        # The element a is Σ digits[j, a]·αʲ, and multiples[j, a] is αʲ·a.
        elements = np.arange(len(tables.of))
        places = field.characteristic ** np.arange(field.degree)[:, None]
        digits = elements // places % field.characteristic
        self.digits = digits.astype(word)
        self.packed = ((1 << bits * np.arange(field.degree)) @ digits).astype(word)
        self.multiples = self.packed[tables.product(places, elements)]

    def accumulator(self, a: Array) -> Array:
        return np.asarray(self.packed.take(a))

    def accumulate(self, sums: Array, a: Array, b: Array) -> None:
        add = np.bitwise_xor if self.bits == 1 else np.add
        for digits, multiples in zip(self.digits, self.multiples, strict=True):
            add(sums, digits.take(a) * multiples.take(b), out=sums)

    def accumulated(self, sums: Array) -> Array:
        p = self.field.characteristic
        elements = sums
        if self.bits > 1:
            digits = [sums >> self.bits * j & 2**self.bits - 1 for j in range(self.field.degree)]
            elements = reduce(np.add, [(digit - digit // p * p) * p**j for j, digit in enumerate(digits)])
        return self.array(elements)
