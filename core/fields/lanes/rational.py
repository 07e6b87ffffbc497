"""Lanes over Q: in machine words while a bound shows that to be exact, and otherwise in objects."""

from contextlib import suppress

import numpy as np

from commutant.core.fields import Array, Field, finite_field
from commutant.core.fields.lanes.base import LaneArithmetic
from commutant.core.fields.lanes.prime import prime_arithmetic
from commutant.core.values import CancellationCheck

# Ranks are bounded modulo this prime, whose sums fit 32 bits.
RANK_PRIME = 5743


class RationalArithmetic(LaneArithmetic):
    """Q. An operation is done in int64 if its operands' largest entries bound the result below 2⁶³, else in objects."""

    def __init__(self, field: Field, check_cancelled: CancellationCheck) -> None:
        super().__init__(field, check_cancelled)
        self.weight = 8

    def array(self, elements: Array) -> Array:
        return np.ascontiguousarray(narrowed(elements))

    def _holding(self, a: Array, bound: int) -> Array:
        if bound < 2**63:
            return a
        self.check_cancelled()
        return a.astype(object, copy=False)

    def product(self, a: Array, b: Array) -> Array:
        return np.asarray(self._holding(a, _size(a) * _size(b)) * b)

    def add(self, a: Array, b: Array) -> Array:
        return np.asarray(self._holding(a, _size(a) + _size(b)) + b)

    def total(self, a: Array) -> Array:
        return np.asarray(self._holding(a, _size(a) * len(a)).sum(axis=0))

    def negative(self, a: Array) -> Array:
        return -a

    def residues(self, a: Array) -> tuple[LaneArithmetic, Array]:
        modular = prime_arithmetic(finite_field(RANK_PRIME), self.check_cancelled)
        return modular, modular.array(modular.reduce(cleared(a)[0]))


def narrowed(numbers: Array) -> Array:
    """Return numbers as int64 if all are integers of size below 2⁶³, and otherwise as objects."""
    if not np.can_cast(numbers.dtype, np.int64):
        numbers = numbers.astype(object, copy=False)
    if numbers.dtype != object or all(x.denominator == 1 for x in numbers.flat):
        with suppress(OverflowError):
            words = numbers.astype(np.int64, copy=False)
            if _size(words) < 2**63:
                return words
    return numbers.astype(object, copy=False)


def cleared(lanes: Array) -> tuple[Array, Array]:
    """Return lanes of rationals times their least common denominators, and those."""
    if lanes.dtype != object:
        return lanes, np.ones(lanes.shape[-1], np.int64)
    tops, bottoms = np.frompyfunc(lambda x: (int(x.numerator), int(x.denominator)), 1, 2)(lanes)
    common = np.lcm.reduce(bottoms.reshape(-1, lanes.shape[-1]))
    return narrowed(tops * (common // bottoms)), narrowed(common)


def _size(a: Array) -> int:
    """Return a bound on the entries of an integer array. Objects count as too large."""
    return 2**63 if a.dtype == object else max(int(a.max(initial=0)), -int(a.min(initial=0)))
