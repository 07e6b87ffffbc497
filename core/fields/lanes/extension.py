"""Lanes over GF(p^k), by tables where the field is small."""

from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from commutant.core.fields import Array, Field, finite_field
from commutant.core.fields.lanes.base import TABLE_ORDER, TERMS, LaneArithmetic
from commutant.core.values import CancellationCheck


def extension_arithmetic(field: Field, check_cancelled: CancellationCheck) -> LaneArithmetic:
    """Return the quickest arithmetic for an extension field."""
    p = field.characteristic
    k = field.degree
    if p**k > TABLE_ORDER or (tables := _tables(field)) is None:
        return LaneArithmetic(field, check_cancelled)
    bits = 1 if p == 2 else (TERMS * k * (p - 1) ** 2 + p).bit_length()
    return (
        _Packed(field, check_cancelled, tables, bits)
        if k <= 8 and bits * k < 63
        else _Logarithms(field, check_cancelled, tables)
    )


@dataclass(frozen=True, eq=False)
class _Tables:
    """a·b is powers[logarithms[a] + logarithms[b]]: every sum with the logarithm of 0 leads to a zero.

    The element a is Σ digits[j, a]·αʲ, and multiples[j, a] is αʲ·a.
    """

    logarithms: Array
    powers: Array
    digits: Array
    multiples: Array


class _Logarithms(LaneArithmetic):
    """A small extension field, where a·b = α^(log a + log b)."""

    def __init__(self, field: Field, check_cancelled: CancellationCheck, tables: _Tables) -> None:
        super().__init__(field, check_cancelled)
        self.tables = tables
        self.weight = 8

    def product(self, a: Array, b: Array) -> Array:
        self.check_cancelled()
        return np.asarray(self.tables.powers.take(self.tables.logarithms.take(a) + self.tables.logarithms.take(b)))

    def negative(self, a: Array) -> Array:
        return a if self.field.characteristic == 2 else super().negative(a)


class _Packed(_Logarithms):
    """A field whose accumulators hold all of an element's digits in one word, with room between them for their sums.

    Then a·b is Σ aⱼ·(αʲ·b), and a column times a row needs no look-up of each product. Modulo 2, sums need no room.
    """

    def __init__(self, field: Field, check_cancelled: CancellationCheck, tables: _Tables, bits: int) -> None:
        super().__init__(field, check_cancelled, tables)
        word = np.min_scalar_type(2 ** (bits * field.degree) - 1)
        self.bits = bits
        self.digits = tables.digits.astype(word)
        self.packed = ((1 << bits * np.arange(field.degree)) @ tables.digits).astype(word)
        self.multiples = self.packed[tables.multiples]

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


@cache
def _tables(field: Field) -> _Tables | None:
    """Return a field's tables, unless α is not primitive."""
    p = field.characteristic
    k = field.degree
    units = (field.order or 0) - 1
    places = p ** np.arange(k)
    base = finite_field(p)
    # The digits of 1, α, α², …, and the matrix that multiplies digits by the next power.
    digits = np.eye(1, k, dtype=np.int64)
    step = field.multiply(places, places[1:2])[:, None] // places % p
    while len(digits) < units:
        digits = np.concatenate([digits, base.matmul(digits, step)])
        step = base.matmul(step, step)
    powers = np.concatenate([np.tile(digits[:units] @ places, 2), np.zeros(2 * units + 1, np.int64)])
    logarithms = np.full(units + 1, 2 * units)
    logarithms[powers[:units]] = np.arange(units)
    if (logarithms[1:] == 2 * units).any():
        return None
    multiples = powers[np.arange(k)[:, None] + logarithms]
    return _Tables(logarithms, powers, np.arange(units + 1) // places[:, None] % p, multiples)
