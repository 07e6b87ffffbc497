"""Matrices whose invariant factors are known, because they were built from them."""

import random

from commutant.core.paper.forms import canonical_matrix


def conjugate(field, matrix, seed=0):
    """Return S·matrix·S⁻¹ for a random invertible S."""
    source = random.Random(seed)
    while (back := field.inverse(s := field.random(source, *matrix.shape))) is None:
        pass
    return field.matmul(field.matmul(s, matrix), back)


def with_factors(field, factors, seed=0):
    """Return a dense matrix with these invariant factors."""
    return conjugate(field, canonical_matrix(field, factors), seed)


def nilpotent_factors(sizes):
    """Return the invariant factors of nilpotent Jordan blocks of these sizes."""
    return tuple((0,) * size + (1,) for size in sorted(sizes))
