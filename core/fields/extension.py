"""GF(p^k) = GF(p)[α] / (modulus). The element Σ cᵢ·αⁱ is encoded as the integer Σ cᵢ·pⁱ, as galois encodes it."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields.base import WORD_ORDER, Array, Element, Field, Polynomial
from commutant.core.fields.prime import PrimeField
from commutant.core.values import Coefficients

# Up to this order, sums and products are looked up.
_TABLE_ORDER = 256


class ExtensionField(Field):
    """GF(p^k) for k ≥ 2, given by a monic irreducible `modulus`, constant first."""

    order: int

    def __init__(self, base: PrimeField, modulus: tuple[int, ...]) -> None:
        self.base = base
        self.modulus = modulus
        self.characteristic = p = base.order
        self.degree = k = len(modulus) - 1
        self.order = p**k
        self.name = f"GF({self.order})"
        self.dtype = np.int64 if self.order < WORD_ORDER else object
        self._places = [p**i for i in range(k)]
        self._scalars = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(list(modulus)))
        self._ring = flint.fq_default_poly_ctx(self._scalars)

    def digits(self, a: Array) -> Array:
        """Return the coordinates over GF(p), along a new first axis."""
        a = np.asarray(a, dtype=self.dtype)
        return np.array([a // place % self.characteristic for place in self._places], dtype=self.base.dtype)

    def from_digits(self, digits: Array) -> Array:
        """Invert `digits`."""
        wide = digits.astype(self.dtype)
        return np.asarray(sum(wide[i] * place for i, place in enumerate(self._places)), dtype=self.dtype)

    def element(self, value: int | Fraction) -> int:
        for part in (value.numerator, value.denominator):
            if abs(part) >= self.order:
                raise InputError(f"{part} is no element of {self}, whose elements are 0 to {self.order - 1}")
        scalar = self._scalar(abs(value.numerator)) / self._scalar(value.denominator)
        return self._encoding(-scalar if value < 0 else scalar)

    def add(self, a: Array, b: Array) -> Array:
        if self.characteristic == 2:
            return np.asarray(a ^ b)
        return np.asarray(self._sums[a, b]) if self.order <= _TABLE_ORDER else self._add(a, b)

    def negative(self, a: Array) -> Array:
        return self.from_digits(self.base.negative(self.digits(a)))

    def multiply(self, a: Array, b: Array) -> Array:
        return np.asarray(self._products[a, b]) if self.order <= _TABLE_ORDER else self._multiply(a, b)

    def reciprocal(self, a: Element) -> int:
        return self._encoding(self._scalar(int(a)).inverse())

    def matmul(self, a: Array, b: Array) -> Array:
        # a·b = Σᵢ (αⁱ·a)·bᵢ is one product over GF(p), of k times the height and k times the inner size.
        (rows, inner), columns, k = a.shape, b.shape[1], self.degree
        left = self._multiples(a).transpose(1, 2, 0, 3).reshape(k * rows, k * inner)
        right = self.digits(b).reshape(k * inner, columns)
        return self.from_digits(self.base.matmul(left, right).reshape(k, rows, columns))

    def rref(self, a: Array) -> tuple[Array, list[int]]:
        # Over GF(p), the rows and their multiples by αⁱ have an echelon form that holds ours as every k-th row.
        columns, k = a.shape[1], self.degree
        reduced, pivots = self.base.rref(self._over_base(a))
        ours = reduced[::k].reshape(len(pivots) // k, columns, k).transpose(2, 0, 1)
        return self.from_digits(ours), [pivot // k for pivot in pivots[::k]]

    def rank(self, a: Array) -> int:
        return self.base.rank(self._over_base(a)) // self.degree

    def polynomial(self, coefficients: Iterable[Element]) -> Polynomial:
        return self._ring([self._scalar(int(c)) for c in coefficients])

    def coefficients(self, polynomial: Polynomial) -> Coefficients:
        return tuple(map(self._encoding, polynomial.coeffs()))

    def _scalar(self, encoding: int) -> Any:
        return self._scalars([encoding // place % self.characteristic for place in self._places])

    def _encoding(self, scalar: Any) -> int:
        return sum(int(digit) * place for digit, place in zip(scalar.to_list(), self._places, strict=True))

    def _multiples(self, a: Array) -> Array:
        """Return the digits of a, α·a, …, α^(k−1)·a: the first axis is the power and the second the digit."""
        multiples = [self.digits(a)]
        low = self.base.array(self.modulus[:-1]).reshape(-1, *[1] * np.ndim(a))
        for _ in range(self.degree - 1):
            last = multiples[-1]
            multiples.append((np.concatenate([0 * last[:1], last[:-1]]) - low * last[-1:]) % self.characteristic)
        return np.array(multiples)

    def _over_base(self, a: Array) -> Array:
        rows, columns = a.shape
        return self._multiples(a).transpose(2, 0, 3, 1).reshape(rows * self.degree, columns * self.degree)

    def _add(self, a: Array, b: Array) -> Array:
        a, b = np.broadcast_arrays(a, b)
        return self.from_digits(self.base.add(self.digits(a), self.digits(b)))

    def _multiply(self, a: Array, b: Array) -> Array:
        a, b = np.broadcast_arrays(a, b)
        terms = self._multiples(a) * self.digits(b)[:, None] % self.characteristic
        return self.from_digits(terms.sum(axis=0) % self.characteristic)

    @cached_property
    def _sums(self) -> Array:
        return self._add(np.arange(self.order)[:, None], np.arange(self.order))

    @cached_property
    def _products(self) -> Array:
        return self._multiply(np.arange(self.order)[:, None], np.arange(self.order))
