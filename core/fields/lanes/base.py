"""What every arithmetic on lanes offers."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.values import CancellationCheck

# Up to this many products, and one element, may be added up before the sum is reduced.
TERMS = 64
TABLE_ORDER = 2**16
_SLICE_BYTES = 2**19

_inverses: dict[Field, Array] = {}


class LaneArithmetic:
    """Any field, by its own operations. Subclasses are quicker, and may leave `product`, `add` and `total` unreduced.

    Every other method takes and gives reduced elements. `weight` is about the bytes that one product occupies.
    """

    def __init__(self, field: Field, check_cancelled: CancellationCheck) -> None:
        self.field = field
        self.check_cancelled = check_cancelled
        self.dtype: Any = field.dtype
        self.weight = (64 if field.dtype is object else 8) * field.degree**2

    @property
    def in_words(self) -> bool:
        """Whether a product takes a few vector instructions. If not, FLINT wins wherever a matrix takes many."""
        return self.weight <= 8

    def array(self, elements: Array) -> Array:
        """Return elements in this arithmetic's type."""
        return np.ascontiguousarray(elements, dtype=self.dtype)

    def lanes(self, stack: Array) -> Array:
        """Return a stack, or rows of coefficients, as lanes. Transposing undoes it."""
        return self.array(stack.T)

    def slices(self, count: int, entries: int) -> Iterator[slice]:
        """Cut lanes of so many entries into slices that fit the cache, yet are worth a call."""
        step = max(self.width(entries), min(256, 16 * self.width(entries)), 1)
        for at in range(0, count, step):
            self.check_cancelled()
            yield slice(at, at + step)

    def width(self, entries: int) -> int:
        """Return how many lanes of so many entries fit the cache."""
        return _SLICE_BYTES // (entries * self.weight)

    def product(self, a: Array, b: Array) -> Array:
        """Return a·b, entry by entry."""
        self.check_cancelled()
        return self.field.multiply(a, b)

    def add(self, a: Array, b: Array) -> Array:
        """Return a + b."""
        return self.field.add(a, b)

    def total(self, a: Array) -> Array:
        """Return the sum along the first axis."""
        return np.asarray(np.bitwise_xor.reduce(a) if self.field.characteristic == 2 else reduce(self.add, a))

    def accumulator(self, a: Array) -> Array:
        """Return a copy of some elements of a finite field, to `accumulate` products in."""
        return a.copy()

    def accumulate(self, sums: Array, a: Array, b: Array) -> None:
        """Add a·b to an accumulator."""
        sums[...] = self.add(sums, self.product(a, b))

    def accumulated(self, sums: Array) -> Array:
        """Return the elements that an accumulator holds."""
        return self.reduce(sums)

    def reduce(self, a: Array) -> Array:
        """Return the elements that some sums stand for."""
        return a

    def negative(self, a: Array) -> Array:
        """Return −a."""
        return self.field.negative(a)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return a·b, entry by entry."""
        return self.reduce(self.product(a, b))

    def multiply_add(self, a: Array, b: Array, c: Array) -> Array:
        """Return a·b + c, entry by entry."""
        return self.reduce(self.add(self.product(a, b), c))

    def apply(self, columns: Array, vector: Array) -> Array:
        """Return Σ columns[j]·vector[j]: a matrix times a vector."""
        assert len(columns) <= TERMS
        return self.reduce(self.total(self.product(columns, vector[:, None])))

    def inverse(self, a: Array) -> Array:
        """Return 1/a for one lane of a finite field, with 1 in place of 1/0."""
        q = self.field.order or 0
        if q > TABLE_ORDER:
            return self._invert(a)
        if self.field not in _inverses:
            _inverses[self.field] = self._invert(self.array(np.arange(q)))
        return np.asarray(_inverses[self.field].take(a))

    def _invert(self, a: Array) -> Array:
        """Return `inverse` without a table, by Montgomery's trick: 1/a = b/(a·b)."""
        if len(a) <= 16:
            return np.array([self.field.reciprocal(x or 1) for x in a.tolist()], dtype=self.dtype)
        halves = np.resize(np.where(a == 0, 1, a), (2, (len(a) + 1) // 2))
        return self.multiply(self._invert(self.multiply(*halves)), halves[::-1]).ravel()[: len(a)]

    def residues(self, a: Array) -> tuple["LaneArithmetic", Array]:
        """Return a finite field's arithmetic, and an image there of lanes of matrices under which no rank rises."""
        return self, a
