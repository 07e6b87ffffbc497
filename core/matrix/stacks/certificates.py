"""The checks of `matrix.certificates` on lanes. True is a proof; False only asks for the exact checks of one matrix.

All identities are tested exactly. Over Q a rank is a lower bound, and each test below needs no more than that.
"""

from collections import Counter
from itertools import accumulate, pairwise, product

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix.certificates import NULLITY_LIMIT, commutator_nullity
from commutant.core.matrix.stacks.elimination import identities, rank
from commutant.core.matrix.stacks.factors import Chain, degrees_of
from commutant.core.matrix.stacks.polynomials import divide, is_zero, shifts
from commutant.core.paper.centralizer import centralizer_dimension


def forms_hold(ring: LaneArithmetic, a: Array, chain: Chain, p: Array) -> Array:
    """Say where each factor divides the next, A·P = P·R and P is invertible."""
    holds = is_chain(ring, chain) & (rank(ring, p) == len(a))
    for f, stop in zip(chain, accumulate(degrees_of(chain)), strict=True):
        holds &= _intertwine(ring, a, p[stop - len(f) + 1 : stop], f)
    return np.asarray(holds)


def is_chain(ring: LaneArithmetic, chain: Chain) -> Array:
    """Say where each factor divides the next."""
    holds = np.ones(chain[0].shape[1], bool)
    for f, g in pairwise(chain):
        holds &= len(f) <= len(g) and is_zero(divide(ring, g, f)[1])
    return holds


def bases_hold(ring: LaneArithmetic, a: Array, chain: Chain) -> Array:
    """Say where the paper's basis is one of C(A), given that the form holds.

    Its elements are P·X·P⁻¹ with X zero outside one block. As A = P·R·P⁻¹, they commute with A and are independent
    exactly when the X commute with R and are independent, and every X is tested. Factors of equal degree are equal.
    """
    degrees = degrees_of(chain)
    holds = np.ones(a.shape[-1], bool)
    size = 0
    factors = dict(zip(degrees, chain, strict=True))
    copies = Counter(degrees)
    for (height, target), (width, source) in product(factors.items(), repeat=2):
        generator = divide(ring, target, source)[0] if height > width else target[-1:]
        count = height - len(generator) + 1
        # Block t has the columns t to t + width − 1 of these, so independent first columns make independent blocks.
        columns = shifts(ring, generator, target, count + width - 1)
        holds &= _intertwine(ring, _companion(ring, target), columns, source) & (rank(ring, columns[:count]) == count)
        size += count * copies[height] * copies[width]
    holds &= size == centralizer_dimension(degrees)
    if len(a) <= NULLITY_LIMIT:
        # The basis bounds the nullity from below, and a rank bounds it from above.
        holds &= commutator_rank(ring, a) == len(a) ** 2 - size
    return holds


def commutator_rank(ring: LaneArithmetic, a: Array) -> Array:
    """Return the `rank` of X → AX − XA."""
    ring, a = ring.residues(a)
    n = len(a)
    ranks = []
    if not ring.in_words:
        for matrix in a.T:
            ring.check_cancelled()
            ranks.append(np.array([n * n - commutator_nullity(ring.field, matrix)]))
        return np.concatenate(ranks)
    for part in ring.slices(a.shape[-1], n**4):
        left = a[:, :, part]
        right = ring.negative(left).transpose(1, 0, 2)
        images = np.zeros((n, n, *left.shape), a.dtype)
        for i in range(n):
            images[i, :, i] = left
        for i in range(n):
            images[:, i, :, i] = ring.reduce(ring.add(images[:, i, :, i], right))
        ranks.append(rank(ring, images.reshape(n * n, n * n, -1)))
    return np.concatenate(ranks)


def _companion(ring: LaneArithmetic, f: Array) -> Array:
    return np.concatenate([identities(len(f) - 1, f)[1:], ring.negative(f[None, :-1])])


def _intertwine(ring: LaneArithmetic, a: Array, columns: Array, f: Array) -> Array:
    """Say where A·X = X·C(f) for every X that consists of deg f adjacent columns."""
    low = ring.negative(f[:-1])
    images = np.stack([ring.apply(a, column) for column in columns])
    last = np.stack([ring.apply(columns[t : t + len(low)], low) for t in range(len(columns) - len(low) + 1)])
    holds = (images[len(low) - 1 :] == last).all(axis=(0, 1))
    return np.asarray(holds & (images[:-1] == columns[1:]).all(axis=(0, 1)))
