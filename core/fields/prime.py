"""GF(p), for a prime of any size."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields.base import WORD_ORDER, Array, Element, Field, Polynomial, echelon_rows
from commutant.core.values import Coefficients


class PrimeField(Field):
    """The integers modulo a prime p. The caller has tested p: FLINT aborts the process on a composite."""

    order: int

    def __init__(self, p: int) -> None:
        self.name = f"GF({p})"
        self.characteristic = self.order = p
        self.degree = 1
        self.dtype = np.int64 if p < WORD_ORDER else object
        self._one_word = p < 2**64
        self._modulus = p if self._one_word else flint.fmpz_mod_ctx(p)
        self._ring = None if self._one_word else flint.fmpz_mod_poly_ctx(self._modulus)

    def element(self, value: int | Fraction) -> int:
        if value.denominator % self.order == 0:
            raise InputError(f"the denominator of {value} is zero in {self}")
        return value.numerator * pow(value.denominator, -1, self.order) % self.order

    def add(self, a: Array, b: Array) -> Array:
        return (a + b) % self.order

    def negative(self, a: Array) -> Array:
        return -a % self.order

    def subtract(self, a: Array, b: Array) -> Array:
        return (a - b) % self.order

    def multiply(self, a: Array, b: Array) -> Array:
        return a * b % self.order

    def reciprocal(self, a: Element) -> int:
        return pow(int(a), -1, self.order)

    def matmul(self, a: Array, b: Array) -> Array:
        if self.dtype is not object and a.shape[1] * (self.order - 1) ** 2 < 2**63:
            return a @ b % self.order
        return self._from_flint(self._to_flint(a) * self._to_flint(b))

    def rref(self, a: Array) -> tuple[Array, list[int]]:
        reduced, rank = self._to_flint(a).rref()
        return echelon_rows(self._from_flint(reduced), rank)

    def rank(self, a: Array) -> int:
        return int(self._to_flint(a).rank())

    def polynomial(self, coefficients: Iterable[Element]) -> Polynomial:
        values = [int(c) for c in coefficients]
        return flint.nmod_poly(values, self.order) if self._ring is None else self._ring(values)

    def coefficients(self, polynomial: Polynomial) -> Coefficients:
        return tuple(map(int, polynomial.coeffs()))

    def _to_flint(self, a: Array) -> Any:
        kind = flint.nmod_mat if self._one_word else flint.fmpz_mod_mat
        return kind(*a.shape, a.ravel().tolist(), self._modulus)

    def _from_flint(self, a: Any) -> Array:
        return self.array(list(map(int, a.entries()))).reshape(a.nrows(), a.ncols())
