"""The diagonal matrices that keep a template.

diag(γ^e₁, …, γ^eₙ) multiplies entry (i, j) by γ^(eᵢ − eⱼ). It keeps a space if that factor is the same all over each
direction, and 1 all over the origin: linear equations in the exponents, modulo the order of γ.
"""

from collections.abc import Sequence

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.logarithms import logarithms
from commutant.core.orbits.problem import AffineSpace


def scalars(space: AffineSpace) -> Array:
    """Return the powers of γ, which the entries of a monomial move are taken from. With a set of values, γ is −1."""
    field = space.field
    if space.values is None:
        return logarithms(field).units
    return field.array([field.element(1)] if field.characteristic == 2 else [field.element(1), field.element(-1)])


def diagonal_matrices(spaces: Sequence[AffineSpace], n: int) -> list[Array]:
    """Return generators, modulo the scalar matrices."""
    field = spaces[0].field
    powers = scalars(spaces[0])
    one, other = np.hstack([_alike(space) for space in spaces])
    exponents = np.eye(n, dtype=np.int64)[1:]
    while True:
        factors = (exponents[:, :, None] - exponents[:, None]).reshape(-1, n * n)
        faults = (factors[:, one] - factors[:, other]) % len(powers)
        if not faults.any():
            return [field.multiply(field.identity(n), powers[row]) for row in exponents % len(powers) if row.any()]
        exponents = _solutions(exponents, faults[:, faults.any(axis=0).argmax()], len(powers))


def _alike(space: AffineSpace) -> Array:
    """Return columns of two positions that must have the same factor. That of position 0 is always 1."""
    (rows, positions) = space.terms
    values = space.values
    scalable = values is None or set(values.tolist()) == set(space.field.negative(values).tolist())
    partners = np.array(space.pivots, dtype=np.int64)[rows] if scalable else np.zeros_like(rows)
    constants = np.flatnonzero(space.origin != 0)
    return np.hstack([[positions, partners], [constants, np.zeros_like(constants)]])


def _solutions(generators: Array, faults: Array, modulus: int) -> Array:
    """Return generators of the kernel of the homomorphism that takes these values, by Euclid's algorithm."""
    rows = np.column_stack([generators, faults])
    while np.count_nonzero(rows[:, -1]) > 1:
        least = np.where(rows[:, -1], rows[:, -1], modulus).argmin()
        quotients = rows[:, -1] // rows[least, -1]
        quotients[least] = 0
        rows = (rows - quotients[:, None] * rows[least]) % modulus
    rows = rows * (modulus // np.gcd(rows[:, -1:], modulus)) % modulus
    return np.asarray(rows[rows.any(axis=1), :-1])
