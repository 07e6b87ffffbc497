"""Products of stacks of matrices over a finite field of up to 2¹⁸ elements. An element is a polynomial in α."""

from collections.abc import Callable
from functools import cache, reduce
from typing import Any

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.extension import ExtensionField
from commutant.core.fields.logarithms import Logarithms, logarithms
from commutant.core.orbits.certificate.splits import demand

_LEAST_DEGREE = 3


def product(field: Field, a: Array, b: Array, times: Callable[[Array, Array], Array] = np.matmul) -> Array:
    """Return a·b over the last two axes, or with `np.multiply` entry by entry, as floats that are whole numbers."""
    inner = a.shape[-1] if times is np.matmul else 1
    # Polynomials take k² products of matrices. Logarithms take a pass over the result for each term of a sum.
    if field.degree < _LEAST_DEGREE or not 0 < inner <= field.degree**2:
        return _by_coefficients(field, a, b, times)
    table = _checked_logarithms(field)
    left = table.of.take(a.astype(np.intp, copy=False))
    right = table.of.take(b.astype(np.intp, copy=False))
    if times is np.multiply:
        return table.powers.take(left + right).astype(np.float32)
    terms = (table.powers.take(left[..., i, None] + right[..., None, i, :]) for i in range(inner))
    return reduce(field.add, terms).astype(np.float32)


@cache
def _checked_logarithms(field: Field) -> Logarithms:
    """Return the planner's table, once its units are seen to be all the powers of one element, in order."""
    table = logarithms(field)
    units = table.units
    following = _by_coefficients(field, units, units[1:2], np.multiply)
    are_powers = units[0] == 1 and np.array_equal(following, np.roll(units, -1))
    are_all = np.array_equal(np.sort(units), np.arange(1, field.order or 0))
    demand(are_powers and are_all, "the table of logarithms is wrong")
    return table


def _by_coefficients(field: Field, a: Array, b: Array, times: Callable[[Array, Array], Array]) -> Array:
    """A sum has at most k·inner terms below p², so the float that is chosen never rounds one."""
    p = field.characteristic
    k = field.degree
    exact = np.float32 if (k * a.shape[-1] + k + 1) * p * p < 2**24 else np.float64
    a = a.astype(exact, copy=False)
    b = b.astype(exact, copy=False)
    if not isinstance(field, ExtensionField):
        return _modulo(times(a, b), p)
    left = [_modulo(np.floor(a / p**i), p) for i in range(k)]
    right = [_modulo(np.floor(b / p**i), p) for i in range(k)]
    sums: list[Any] = [sum(times(left[i], right[t - i]) for i in range(k) if 0 <= t - i < k) for t in range(2 * k - 1)]
    # The modulus is 0 at α, which turns the highest power of α into lower ones.
    while len(sums) > k:
        highest = _modulo(sums.pop(), p)
        for i in range(k):
            sums[i - k] = sums[i - k] + highest * (-field.modulus[i] % p)
    return np.asarray(sum(_modulo(sums[i], p) * p**i for i in range(k)))


def _modulo(numbers: Array, p: int) -> Array:
    """Reduce an array in place. NumPy's own remainder is many times slower."""
    multiples = numbers / p
    np.floor(multiples, out=multiples)
    multiples *= p
    numbers -= multiples
    return numbers
