"""Q, the rational numbers."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from commutant.core.fields.base import Array, Element, Field, Polynomial, echelon_rows
from commutant.core.values import Coefficients, Entry, Rows

_TRIAL_PRIME = 2**61 - 1
_ZERO = flint.fmpq(0)


def _rational(value: Any) -> Element:
    return flint.fmpq(int(value) if isinstance(value, np.integer) else value)


def _entry(value: Element) -> Entry:
    return int(value.p) if value.q == 1 else str(value)


def _to_flint(a: Array) -> Any:
    return flint.fmpq_mat(*a.shape, a.ravel().tolist())


def _from_flint(a: Any) -> Array:
    return np.fromiter(a.entries(), dtype=object).reshape(a.nrows(), a.ncols())


class RationalField(Field):
    """The rationals, held as FLINT's `fmpq`."""

    name = "Q"
    characteristic = 0
    degree = 1
    order = None
    dtype = object

    def element(self, value: int | Fraction) -> Element:
        return flint.fmpq(value.numerator, value.denominator)

    def add(self, a: Array, b: Array) -> Array:
        return np.asarray(a + b)

    def negative(self, a: Array) -> Array:
        return -a

    def multiply(self, a: Array, b: Array) -> Array:
        return np.asarray(a * b)

    def reciprocal(self, a: Element) -> Element:
        return 1 / a

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        right = _to_flint(b)
        return lambda a: _from_flint(_to_flint(a) * right)

    def rref(self, a: Array) -> tuple[Array, list[int]]:
        reduced, rank = _to_flint(a).rref()
        return echelon_rows(_from_flint(reduced), rank)

    def rank(self, a: Array) -> int:
        # A minor that is not zero modulo a prime is not zero, which proves full rank without large numbers.
        integers, _ = _to_flint(a).numer_denom()
        full = min(a.shape)
        return full if flint.nmod_mat(integers, _TRIAL_PRIME).rank() == full else int(integers.rank())

    def inverse(self, a: Array) -> Array | None:
        try:
            return _from_flint(_to_flint(a).inv())
        except ZeroDivisionError:
            return None

    def zeros(self, *shape: int) -> Array:
        return np.full(shape, _ZERO, dtype=object)

    def polynomial(self, coefficients: Iterable[Element]) -> Polynomial:
        return flint.fmpq_poly([c if type(c) is int else _rational(c) for c in coefficients])

    def coefficients(self, polynomial: Polynomial) -> Coefficients:
        return tuple(map(_entry, polynomial.coeffs()))

    def array(self, entries: Any) -> Array:
        given = np.array(entries, dtype=object)
        return np.fromiter(map(_rational, given.flat), dtype=object).reshape(given.shape)

    def rows(self, matrix: Array) -> Rows:
        return tuple(tuple(map(_entry, row)) for row in matrix)
