"""Exact products modulo a prime between 2³¹ and 2⁶³, in floating point, where BLAS does the work.

Entries are cut into limbs so short that no sum of their products passes 2⁵³. The limbs' products are joined by Horner's
rule. A step's quotient by p is below 2⁴⁰, so floats give it to within a small fraction, and the remainder that it
leaves is little more than p/2 in size, so wrapping 64-bit arithmetic gives that exactly.
"""

from collections.abc import Callable

import numpy as np

from commutant.core.fields.base import Array

MAX_PRIME = 2**63


def multiplier(b: Array, p: int) -> Callable[[Array], Array]:
    """Return a → a·b mod p, on arrays of Python integers."""
    inner, columns = b.shape
    count = -(-p.bit_length() // ((53 - inner.bit_length()) // 2))
    width = -(-p.bit_length() // count)
    shifts = width * np.arange(count)[:, None, None]

    def limbs(a: Array) -> Array:
        return np.asarray(a.astype(np.int64, order="C") >> shifts & (1 << width) - 1, dtype=np.float64)

    right = limbs(b)

    def product(a: Array) -> Array:
        left = limbs(a).reshape(count * len(a), inner)
        sums = np.zeros((2 * count - 1, len(a), columns), dtype=np.int64)
        for i, limb in enumerate(right):
            sums[i : i + count] += (left @ limb).astype(np.int64).reshape(count, len(a), columns)
        total = np.zeros((len(a), columns), dtype=np.int64)
        for term in sums[::-1]:
            quotient = np.rint(total * (2.0**width / p) + term * (1 / p)).astype(np.int64)
            total = (total << width) + term - quotient * p
        return (total + (total >> 63 & p)).astype(object)

    return product
