"""GF(p^k) = GF(p)[α] / (modulus). The element Σ cᵢ·αⁱ is encoded as the integer Σ cᵢ·pⁱ, as galois encodes it."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import mul
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields.base import WORD_ORDER, Array, Element, Field, Polynomial
from commutant.core.fields.echelon import Halving, Reduced, gauss_jordan
from commutant.core.fields.four_russians import FourRussians
from commutant.core.fields.prime import PrimeField
from commutant.core.values import Coefficients

# Up to this order, sums and products are looked up.
_TABLE_ORDER = 256
# A matrix product of up to this many terms is looked up too.
_SMALL_PRODUCT = 8192
# A larger one is taken in slices, whose digit products have about this many entries.
_SLICE = 2**21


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
        self._place_values = np.array(self._places, dtype=self.dtype)
        self._tabled = self.order <= _TABLE_ORDER
        # The elements below this have so few digits that their sums are looked up.
        self._low_order = max(order for order in (*self._places, self.order) if order <= _TABLE_ORDER)
        self._packed = FourRussians(modulus, self.dtype) if p == 2 and k <= 64 else None
        self.favours_blocks = p > 2 and self.dtype is not object
        self._scalars = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(list(modulus)))
        self._ring = flint.fq_default_poly_ctx(self._scalars)
        self._scalar = lru_cache(maxsize=4096)(self._new_scalar)
        self._elimination = Halving(
            16 if self._tabled else 2,
            self._reduce_strip,
            lambda c, a, b: self.subtract(c, self.matmul(a, b)),
        )

    def element(self, value: int | Fraction) -> int:
        for part in (value.numerator, value.denominator):
            if abs(part) >= self.order:
                raise InputError(f"{part} is no element of {self}, whose elements are 0 to {self.order - 1}")
        if value.denominator == 1 and value >= 0:
            return value.numerator
        scalar = self._scalar(abs(value.numerator)) / self._scalar(value.denominator)
        return self._encoding(-scalar if value < 0 else scalar)

    def add(self, a: Array, b: Array) -> Array:
        if self.characteristic == 2:
            return np.asarray(a ^ b)
        if self._tabled:
            return np.asarray(self._sums[a * self.order + b])
        if self._low_order == 1 or self.dtype is object:
            return self._add(a, b)
        return self._add_in_parts(np.asarray(a, np.int64), np.asarray(b, np.int64), self.order)

    def negative(self, a: Array) -> Array:
        if self.characteristic == 2:
            return np.array(a)
        if self._tabled:
            return np.asarray(self._products[self.characteristic - 1 :: self.order][a])
        return self._from_digits(self.base.negative(self._digits(a)))

    def multiply(self, a: Array, b: Array) -> Array:
        return np.asarray(self._products[a * self.order + b]) if self._tabled else self._multiply(a, b)

    def reciprocal(self, a: Element) -> int:
        return self._encoding(self._scalar(int(a)).inverse())

    def matmul(self, a: Array, b: Array) -> Array:
        if self._tabled and len(a) * b.size <= _SMALL_PRODUCT:
            return self._look_up_product(b, a)
        return self._large_multiplier(b)(a)

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        return (lambda a: self.matmul(a, b)) if self._tabled and b.size <= 1024 else self._large_multiplier(b)

    def rref(self, a: Array) -> tuple[Array, list[int]]:
        return (self._packed if self._packed and a.size > 150 else self._elimination).rref(a)

    def rank(self, a: Array) -> int:
        # Over GF(p), the rows and their multiples by the αⁱ span k times the dimension.
        k = self.degree
        if self._tabled and a.size * k * k <= (2**14 if self.characteristic == 2 else 2**9):
            multiples = self._digits(self.multiply(self._place_values[:, None, None], a))
            return self.base.rank(multiples.reshape(k * len(a), k * a.shape[1])) // k
        return (self._packed or self._elimination).rank(a)

    def polynomial(self, coefficients: Iterable[Element]) -> Polynomial:
        return self._ring([self._scalar(int(c)) for c in coefficients])

    def coefficients(self, polynomial: Polynomial) -> Coefficients:
        return tuple(map(self._encoding, polynomial.coeffs()))

    def _reduce_strip(self, strip: Array) -> Reduced:
        """Gauss–Jordan. On a few entries, tables in Python lists are quicker than calls to NumPy."""
        if not self._tabled or strip.size > 150:
            return gauss_jordan(self, strip)
        sums, products = self._listed_tables
        rows = strip.tolist()
        kept = []
        pivots = []
        for row in rows:
            if leading := next(filter(None, row), 0):
                pivot = row.index(leading)
                scaled = products[products[leading].index(1)]
                row[:] = [scaled[entry] for entry in row]
                negated = products[self.characteristic - 1]
                for other in rows:
                    if other[pivot] and other is not row:
                        times = products[negated[other[pivot]]]
                        other[:] = [sums[a][times[b]] for a, b in zip(other, row, strict=True)]
                kept.append(row)
                pivots.append(pivot)
        return self.array(kept).reshape(len(kept), strip.shape[1]), pivots

    def _new_scalar(self, encoding: int) -> Any:
        return self._scalars([encoding // place % self.characteristic for place in self._places])

    def _encoding(self, scalar: Any) -> int:
        return sum(map(mul, map(int, scalar.to_list()), self._places))

    def _digits(self, a: Array) -> Array:
        """Return the coordinates over GF(p), along a new last axis."""
        if self.order <= 2**16:
            return np.asarray(self._digit_table.take(a, axis=0))
        wide = np.asarray(a, dtype=self.dtype)[..., None] // self._place_values % self.characteristic
        return np.asarray(wide, dtype=self.base.dtype)

    def _from_digits(self, digits: Array) -> Array:
        return np.asarray(digits.astype(self.dtype, copy=False) @ self._place_values, dtype=self.dtype)

    def _add(self, a: Array, b: Array) -> Array:
        return self._from_digits(self.base.add(self._digits(a), self._digits(b)))

    def _add_in_parts(self, a: Array, b: Array, limit: int) -> Array:
        """Add elements below a limit: their low digits by the table, and then the others in the same way."""
        low = self._low_order
        if limit <= low:
            return np.asarray(self._sums.take(a * low + b))
        high_a = a // low
        high_b = b // low
        low_sum = self._add_in_parts(a - high_a * low, b - high_b * low, low)
        return np.asarray(self._add_in_parts(high_a, high_b, limit // low) * low + low_sum)

    def _multiply(self, a: Array, b: Array) -> Array:
        left = self._digits(a)
        right = self._digits(b)
        return self._collect(self.base.multiply(left[..., None], right[..., None, :]))

    def _collect(self, terms: Array) -> Array:
        """Return Σ terms[…, i, j]·αⁱ⁺ʲ, for terms in GF(p)."""
        k = self.degree
        shape = terms.shape[:-2]
        sums = self.base.zeros(*shape, 2 * k - 1)
        for i in range(k):
            sums[..., i : i + k] += terms[..., i, :]
        digits = self._times_powers(sums.reshape(-1, 2 * k - 1) % self.characteristic)
        return self._from_digits(digits).reshape(shape)

    def _large_multiplier(self, b: Array) -> Callable[[Array], Array]:
        return self._packed.multiplier(b) if self._packed else self._digit_multiplier(b)

    def _digit_multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return a → a·b, where one product over GF(p) multiplies every digit of a by every digit of b."""
        (inner, columns) = b.shape
        k = self.degree
        times = self.base.multiplier(self._digits(b).reshape(inner, columns * k))
        step = max(1, _SLICE // (k * k * max(inner, columns, 1)))

        def product(a: Array) -> Array:
            if len(a) > step:
                return np.vstack([product(a[at : at + step]) for at in range(0, len(a), step)])
            terms = times(self._digits(a).transpose(0, 2, 1).reshape(len(a) * k, inner))
            return self._collect(terms.reshape(len(a), k, columns, k).transpose(0, 2, 1, 3))

        return product

    def _look_up_product(self, b: Array, a: Array) -> Array:
        places = a.T[:, :, None] * self.order + b[:, None]
        if self.characteristic == 2:
            return np.asarray(np.bitwise_xor.reduce(self._products[places]))
        digits = self._product_digits.take(places, axis=0).sum(axis=0, dtype=np.int32)
        return self._from_digits(digits % self.characteristic)

    @cached_property
    def _times_powers(self) -> Callable[[Array], Array]:
        """The map from the coefficients of 1, α, …, α^(2k−2) to digits."""
        powers = [(self._scalars.gen() ** i).to_list() for i in range(2 * self.degree - 1)]
        return self.base.multiplier(self.base.array([list(map(int, power)) for power in powers]))

    @cached_property
    def _digit_table(self) -> Array:
        return np.asarray(np.arange(self.order)[:, None] // self._place_values % self.characteristic)

    @cached_property
    def _sums(self) -> Array:
        """a + b, at a·`_low_order` + b."""
        return self._add(np.arange(self._low_order)[:, None], np.arange(self._low_order)).ravel()

    @cached_property
    def _products(self) -> Array:
        """a·b, at a·q + b."""
        return self._large_multiplier(np.arange(self.order)[None])(np.arange(self.order)[:, None]).ravel()

    @cached_property
    def _listed_tables(self) -> tuple[list[list[int]], list[list[int]]]:
        return self._sums.reshape(self.order, -1).tolist(), self._products.reshape(self.order, -1).tolist()

    @cached_property
    def _product_digits(self) -> Array:
        return self._digits(self._products).astype(np.int32)
