"""Products of stacks of matrices over a finite field of up to 2¹⁸ elements. An element is a polynomial in α."""

from collections.abc import Callable
from typing import Any

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.extension import ExtensionField


def product(field: Field, a: Array, b: Array, times: Callable[[Array, Array], Array] = np.matmul) -> Array:
    """Return a·b over the last two axes, or with `np.multiply` entry by entry, as floats that are whole numbers.

    A sum has at most k·inner terms below p², so the float that is chosen never rounds one.
    """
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
