"""Arithmetic on stacks of small matrices over a small finite field."""

from functools import reduce
from typing import Any

import numpy as np

from commutant.core.fields import Array, Field, float_products
from commutant.core.fields.logarithms import logarithms


def is_small(field: Field) -> bool:
    """Say whether a table of the field's units is quickly made."""
    return field.order is not None and field.order <= 2**18


class SmallMatrices:
    """Broadcasting operations on arrays of `dtype`, for sums of up to `terms` products.

    A prime field's elements are held in floats, in which such sums are exact. An extension's are integers, and
    multiply by their logarithms.
    """

    def __init__(self, field: Field, terms: int) -> None:
        self._logarithms = logarithms(field)
        powers = self._logarithms.units
        self.field = field
        self.order = len(powers) + 1
        self.dtype: Any = float_products.exact_float(self.order, terms) if field.degree == 1 else np.int64
        self.reciprocals = np.zeros(self.order, self.dtype)
        self.reciprocals[powers] = np.roll(powers[::-1], 1)

    def add(self, a: Array, b: Array) -> Array:
        """Return a + b."""
        return float_products.reduce(a + b, self.order) if self.field.degree == 1 else self.field.add(a, b)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the entrywise product."""
        if self.field.degree == 1:
            return a * b if self.order == 2 else float_products.reduce(a * b, self.order)
        return self._logarithms.product(a, b)

    def matmul(self, a: Array, b: Array) -> Array:
        """Return the matrix product over the last two axes."""
        if self.field.degree == 1:
            return float_products.reduce(a @ b, self.order)
        left = self._logarithms.of.take(a)
        right = self._logarithms.of.take(b)
        terms = (self._logarithms.powers.take(left[..., k, None] + right[..., None, k, :]) for k in range(a.shape[-1]))
        return reduce(self.add, terms)

    def conjugated(self, pairs: Array, matrices: Array) -> Array:
        """Return g·A·g⁻¹, where g and the transpose of its inverse lie along the third axis from the end of `pairs`."""
        return self.matmul(self.matmul(pairs[..., 0, :, :], matrices), pairs[..., 1, :, :].swapaxes(-1, -2))

    def pair(self, matrix: Array) -> Array:
        """Return an invertible matrix as `conjugated` takes it."""
        inverse = self.field.inverse(matrix.astype(np.int64))
        assert inverse is not None
        return np.array([matrix, inverse.T], dtype=self.dtype)
