"""Exact products and elimination modulo a prime p < 2³¹, in floating point, where BLAS does the work.

A float holds every integer up to 2²⁴ or 2⁵³. Entries lie in [0, p), so no partial sum of a product with inner size k
exceeds k·(p − 1)², in whatever order it is added up, and below the limit nothing is ever rounded.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from commutant.core.fields.base import Array
from commutant.core.fields.echelon import Halving, Reduced

# Halving stops at panels, which fit in the cache. A panel is swept a strip at a time, and a strip a row at a time.
PANEL_HEIGHT = 256
STRIP_HEIGHT = 20
# Up to this many entries, `%` on integers is quicker than the four vector passes of `reduce`.
FEW = 1024


def exact_float(p: int, inner: int) -> type | None:
    """Return the narrowest float in which c ± a·b can be taken and reduced, if there is one."""
    bound = inner * (p - 1) ** 2 + 2 * p
    return np.float32 if bound <= 2**24 else np.float64 if bound <= 2**53 else None


def reduce(x: Array, p: int) -> Array:
    """Reduce floats in place.

    The true x/p is an integer or at least 1/p from one, and rounding moves it by less, so its floor is right.
    """
    multiple = x / p
    np.floor(multiple, out=multiple)
    multiple *= p
    x -= multiple
    return x


def multiplier(b: Array, p: int) -> Callable[[Array], Array]:
    """Return a → a·b mod p, on int64 arrays."""
    if kind := exact_float(p, len(b)):
        return partial(_product, b.astype(kind), p)
    width = 53 - (len(b) * p).bit_length()
    if width > 0:
        return partial(_product_by_limbs, b.astype(np.float64), p, width)
    half = len(b) // 2
    first = multiplier(b[:half], p)
    second = multiplier(b[half:], p)
    return lambda a: (first(a[:, :half]) + second(a[:, half:])) % p


def _product(b: Array, p: int, a: Array) -> Array:
    product: Array = a.astype(b.dtype) @ b
    return product.astype(np.int64) % p if product.size <= FEW else reduce(product, p).astype(np.int64)


def _product_by_limbs(b: Array, p: int, width: int, a: Array) -> Array:
    """Cut a into limbs of `width` bits, so that each limb's product is below 2⁵³, and join them by Horner's rule."""
    total = np.zeros((len(a), b.shape[1]), dtype=np.int64)
    for shift in reversed(range(0, p.bit_length(), width)):
        limb = a >> shift & (1 << width) - 1
        total = ((total << width) + (limb.astype(np.float64) @ b).astype(np.int64)) % p
    return total


def halving(p: int) -> Halving:
    """Return the elimination for arrays of an `exact_float` whose inner size is at least their rank."""
    return Halving(PANEL_HEIGHT, partial(_reduce_panel, p), lambda c, a, b: reduce(c - a @ b, p))


def _reduce_panel(p: int, given: Array) -> Reduced:
    """Blocked Gauss–Jordan. Entries are reduced only when read: in all, each pivot takes at most (p − 1)² from one."""
    if len(given) <= STRIP_HEIGHT:
        return _reduce_strip(p, given)
    panel = given.copy()
    pivots: list[int] = []
    for at in range(0, len(panel), STRIP_HEIGHT):
        strip = reduce(panel[at : at + STRIP_HEIGHT], p)
        (used,) = np.asarray(strip.any(axis=0)).nonzero()
        if len(used):
            start = used.item(0)
            stop = used.item(-1) + 1
            rows, found = _reduce_strip(p, strip[:, start:stop])
            found = [start + pivot for pivot in found]
            panel[:, start:stop] -= reduce(panel.take(found, axis=1), p) @ rows
            # Every row that has been read is now zero or finished, and the finished ones are gathered at the top.
            panel[len(pivots) : len(pivots) + len(rows)] = 0
            panel[len(pivots) : len(pivots) + len(rows), start:stop] = rows
            pivots += found
    return reduce(panel[: len(pivots)], p), pivots


def _reduce_strip(p: int, given: Array) -> Reduced:
    """Gauss–Jordan with late reduction: a step reduces only its row and column, and moves an entry by under p²."""
    bound = (len(given) + 1) * p * p
    # Where it fits, a row is scaled before it is reduced, which saves a pass.
    late = bound * p < 2**63
    kind: Any = np.int16 if bound * p < 2**15 else np.int32 if bound * p < 2**31 else np.int64
    strip = given.astype(kind, order="C")
    modulus = np.array(p, dtype=kind)
    kept: list[int] = []
    pivots: list[int] = []
    finished = 0  # The columns before this one all have pivots.
    for i, row in enumerate(strip):
        if finished < len(row) and row.item(finished) % p:
            pivot = finished
        elif len(nonzero := (row % modulus).nonzero()[0]):
            pivot = nonzero.item(0)
        else:
            continue
        scale = pow(row.item(pivot), -1, p)
        scaled = (row if late else row % modulus) * scale % modulus if scale != 1 else row % modulus
        strip -= (strip[:, pivot] % modulus)[:, None] * scaled
        row[:] = scaled
        kept.append(i)
        pivots.append(pivot)
        while finished in pivots:
            finished += 1
    rows = strip[kept]
    rows -= rows // modulus * modulus
    return rows.astype(given.dtype), pivots


def binary_rank(a: Array) -> int:
    """Return the rank over GF(2), with each row as the bits of one integer."""
    packed = np.packbits(a.astype(np.uint8), axis=1)
    data = packed.tobytes()
    width = packed.shape[1]
    leaders: dict[int, int] = {}
    for i in range(len(a)):
        row = int.from_bytes(data[i * width : (i + 1) * width])
        while row and (leader := leaders.setdefault(row.bit_length(), row)) != row:
            row ^= leader
    return len(leaders)
