"""Sorting classes over GF(q) by what decides their size, without factoring a polynomial.

A class's size depends on its dimension and, for each irreducible π, on deg π and on how often each exponent of π recurs
along the invariant factors. An exponent changes where π divides fᵢ/fᵢ₋₁. By inclusion and exclusion, it is enough to
know how many irreducibles of each degree divide each quotient fⱼ/fᵢ, with f₀ = 1.
"""

from itertools import combinations

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix.stacks.elimination import identities, rank
from commutant.core.matrix.stacks.factors import Chain, alike
from commutant.core.matrix.stacks.polynomials import divide, padded, shifts


def equal_sizes(ring: LaneArithmetic, chain: Chain) -> list[Array]:
    """Return the lanes of a proved chain, in groups whose classes have the same size."""
    degree = len(chain[-1]) - 1
    count = chain[-1].shape[1]
    # The ranks cost about degree⁴ products a lane, and degree² calls. Otherwise factoring each is quicker.
    if not ring.in_words or degree**4 * ring.weight > 2**19 or count < degree**2:
        return list(np.arange(count)[:, None])
    distinct = list({len(f): f for f in chain}.values())
    quotients = [*distinct, *(divide(ring, g, f)[0] for f, g in combinations(distinct, 2))]
    return alike(np.concatenate([_frobenius_ranks(ring, f) for f in quotients]))


def _frobenius_ranks(ring: LaneArithmetic, f: Array) -> Array:
    """Return the ranks of Fᵏ − 1 for k up to deg f, where F is g → g^q modulo f.

    Each nullity is Σ gcd(k, deg π) over the distinct irreducibles π of f. The matrix of gcds is invertible, so they
    tell how many π have each degree.
    """
    degree = len(f) - 1
    power = one = padded(f[-1:], degree)
    for bit in f"{ring.field.order:b}":
        power = ring.apply(shifts(ring, power, f, degree + 1)[int(bit) :][:degree], power)
    times = shifts(ring, power, f, degree)
    columns = [one]
    for _ in range(degree - 1):
        columns.append(ring.apply(times, columns[-1]))
    frobenius = np.stack(columns)
    ranks = []
    minus_one = ring.negative(identities(degree, f))
    for k in range(degree):
        columns = [ring.apply(frobenius, column) for column in columns] if k else columns
        ranks.append(rank(ring, ring.reduce(ring.add(np.stack(columns), minus_one))))
    return np.stack(ranks)
