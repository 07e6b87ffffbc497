"""GF(p), for a prime of any size."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import float_products, large_prime_products
from commutant.core.fields.base import WORD_ORDER, Array, Element, Field, Polynomial
from commutant.core.fields.echelon import Halving, gauss_jordan
from commutant.core.fields.four_russians import FourRussians
from commutant.core.values import Coefficients

# A product of up to this many terms is not worth converting.
_SMALL_PRODUCT = 4096
# A binary matrix of up to this many entries is not worth packing.
_SMALL_BINARY = 128**2


def _integer_matrix(a: Array) -> Any:
    return flint.fmpz_mat(*a.shape, a.ravel().tolist())


class PrimeField(Field):
    """The integers modulo a prime p. The caller has tested p: FLINT aborts the process on a composite."""

    order: int

    def __init__(self, p: int) -> None:
        self.name = f"GF({p})"
        self.characteristic = self.order = p
        self.degree = 1
        self.dtype = np.int64 if p < WORD_ORDER else object
        self.favours_blocks = 2 < p < WORD_ORDER
        self._packed = FourRussians((1, 1), np.int64) if p == 2 else None
        self._one_word = p < 2**64
        self._modulus = p if self._one_word else flint.fmpz_mod_ctx(p)
        self._ring = None if self._one_word else flint.fmpz_mod_poly_ctx(self._modulus)
        self._in_floats = float_products.halving(p)
        self._in_integers = Halving(
            8, lambda strip: gauss_jordan(self, strip), lambda c, a, b: self.subtract(c, self.matmul(a, b))
        )

    def element(self, value: int | Fraction) -> int:
        if value.denominator == 1:
            return value.numerator % self.order
        if value.denominator % self.order == 0:
            raise InputError(f"the denominator of {value} is zero in {self}")
        return value.numerator * pow(value.denominator, -1, self.order) % self.order

    def add(self, a: Array, b: Array) -> Array:
        return self._reduce(a + b)

    def negative(self, a: Array) -> Array:
        return self._reduce(-a)

    def subtract(self, a: Array, b: Array) -> Array:
        return self._reduce(a - b)

    def multiply(self, a: Array, b: Array) -> Array:
        return self._reduce(a * b)

    def reciprocal(self, a: Element) -> int:
        return pow(int(a), -1, self.order)

    def matmul(self, a: Array, b: Array) -> Array:
        if len(a) * b.size <= _SMALL_PRODUCT and (self.dtype is object or len(b) * (self.order - 1) ** 2 < 2**63):
            return np.asarray(a.dot(b) % self.order)
        return self.multiplier(b)(a)

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        if self._packed and b.size > _SMALL_BINARY:
            return self._packed.multiplier(b)
        if self.dtype is not object:
            return float_products.multiplier(b, self.order)
        if self.order < large_prime_products.MAX_PRIME and b.size > 100:
            return self._word_multiplier(b)
        right = _integer_matrix(b)
        return lambda a: self._from_flint(_integer_matrix(a) * right) % self.order

    def rref(self, a: Array) -> tuple[Array, list[int]]:
        if self.dtype is object or a.size <= 100:
            return self._echelon_rows(*self._to_flint(a).rref())
        if self._packed:
            return self._packed.rref(a)
        if kind := float_products.exact_float(self.order, min(a.shape)):
            rows, pivots = self._in_floats.rref(a.astype(kind, order="C"))
            return rows.astype(np.int64), pivots
        return self._in_integers.rref(a)

    def rank(self, a: Array) -> int:
        if self._packed:
            return self._packed.rank(a) if len(a) > 256 else float_products.binary_rank(a)
        # FLINT costs by the entry, to convert it, and NumPy by the row.
        if self.dtype is object or a.shape[1] <= 50:
            return int(self._to_flint(a).rank())
        if kind := float_products.exact_float(self.order, min(a.shape)):
            return self._in_floats.rank(a.astype(kind, order="C"))
        return self._in_integers.rank(a)

    def inverse(self, a: Array) -> Array | None:
        if not a.size or (self.dtype is not object and len(a) > 16):
            return super().inverse(a)
        try:
            return self._from_flint(self._to_flint(a).inv())
        except ZeroDivisionError:
            return None

    def polynomial(self, coefficients: Iterable[Element]) -> Polynomial:
        values = list(map(int, coefficients))
        return flint.nmod_poly(values, self.order) if self._ring is None else self._ring(values)

    def coefficients(self, polynomial: Polynomial) -> Coefficients:
        return tuple(map(int, polynomial.coeffs()))

    def _word_multiplier(self, b: Array) -> Callable[[Array], Array]:
        """BLAS is the quicker on many rows, but on a single one FLINT's dot products are, by far."""
        in_limbs = cache(lambda: large_prime_products.multiplier(b, self.order))
        transposed = cache(lambda: self._to_flint(b.T))
        return lambda a: self._from_flint(transposed() * self._to_flint(a.T)).T if len(a) == 1 else in_limbs()(a)

    def _reduce(self, fresh: Array) -> Array:
        if self.dtype is object or np.size(fresh) <= float_products.FEW:
            return fresh % self.order
        # NumPy divides by a constant with vector instructions, but takes remainders one by one.
        multiple = fresh // self.order
        multiple *= self.order
        fresh -= multiple
        return fresh

    def _echelon_rows(self, reduced: Any, rank: int) -> tuple[Array, list[int]]:
        """FLINT's entries are slow to read, so the pivot columns are not read."""
        rows = self.zeros(rank, reduced.ncols())
        pivots: list[int] = []
        for j in range(reduced.ncols()):
            if len(pivots) < rank and reduced[len(pivots), j]:
                rows[len(pivots), j] = 1
                pivots.append(j)
            else:
                rows[: len(pivots), j] = [int(reduced[i, j]) for i in range(len(pivots))]
        return rows, pivots

    def _to_flint(self, a: Array) -> Any:
        kind = flint.nmod_mat if self._one_word else flint.fmpz_mod_mat
        return kind(_integer_matrix(a), self._modulus)

    def _from_flint(self, a: Any) -> Array:
        return self.array(list(map(int, a.entries()))).reshape(a.nrows(), a.ncols())
