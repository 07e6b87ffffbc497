"""Gaussian elimination on lanes, each with pivots of its own."""

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.fields.lanes.base import TERMS
from commutant.core.fields.lanes.rational import narrowed


def identities(n: int, like: Array) -> Array:
    """Return as many n×n identities as `like` has lanes, in its type."""
    return np.repeat(np.eye(n, dtype=like.dtype)[:, :, None], like.shape[-1], axis=2)


def pivots(vector: Array) -> Array:
    """Return where in `vector.ravel()` each lane has its last non-zero entry, or else a zero."""
    length, count = vector.shape
    last = ((vector != 0) * np.arange(length, dtype=np.uint8)[:, None]).max(axis=0)
    return np.asarray(last.astype(np.intp) * count + np.arange(count))


def picked(vectors: Array, places: Array) -> Array:
    """Return the entries of several vectors at the `pivots` of another."""
    return vectors.reshape(len(vectors), -1).take(places, axis=1)


def rank(ring: LaneArithmetic, vectors: Array) -> Array:
    """Return the rank of each lane's vectors. Over Q it is taken modulo a prime, so it is a lower bound."""
    assert max(vectors.shape[:2]) <= TERMS
    ring, vectors = ring.residues(vectors)
    rest = ring.accumulator(vectors)
    ranks = np.zeros(vectors.shape[-1], np.uint8)
    while True:
        # An entry gains one product for each vector above it, and is reduced when it is read.
        vector = ring.accumulated(rest[0])
        rest = rest[1:]
        leading = vector.take(places := pivots(vector))
        ranks += leading != 0
        if not len(rest):
            return ranks
        multiples = ring.multiply(ring.accumulated(picked(rest, places)), ring.negative(ring.inverse(leading)))
        ring.accumulate(rest, multiples[:, None], vector)


def integer_kernel(ring: LaneArithmetic, rows: Array) -> Array:
    """Return n integer vectors that span the kernel of n integer rows. Bareiss's divisions are exact."""
    spanning = identities(len(rows), rows)
    previous = spanning[0, 0]
    for row in rows:
        values = ring.apply(spanning.transpose(1, 0, 2), row)
        leading = values.take(places := pivots(values))
        leading = np.where(leading == 0, previous, leading)
        removed = ring.product(ring.negative(values)[:, None], picked(spanning.transpose(1, 0, 2), places))
        spanning = narrowed(ring.multiply_add(spanning, leading, removed) // previous)
        previous = leading
    return spanning
