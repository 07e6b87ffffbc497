"""Tables of logarithms for small finite fields."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from commutant.core.fields import Array, Field, finite_field


@dataclass(frozen=True, eq=False)
class Logarithms:
    """With γ the first generator of the units, `units` is 1, γ, …, γ^(q−2). It is α where α is primitive.

    a·b is powers[of[a] + of[b]]. The logarithm of 0 is so large that every sum with it points to a zero.
    """

    units: Array
    powers: Array
    of: Array

    def product(self, a: Array, b: Array) -> Array:
        """Return a·b, entry by entry."""
        return np.asarray(self.powers.take(self.of.take(a) + self.of.take(b)))


@cache
def logarithms(field: Field) -> Logarithms:
    """Return the tables of a finite field.

    >>> logarithms(finite_field(7)).units.tolist()
    [1, 3, 2, 6, 4, 5]
    """
    count = (field.order or 0) - 1
    candidates = range(field.characteristic if field.degree > 1 else 1, count + 1)
    all_powers = (_powers(field, candidate, count) for candidate in candidates)
    units = next(powers for powers in all_powers if not np.any(powers[1:] == 1))
    of = np.full(count + 1, 2 * count)
    of[units] = np.arange(count)
    return Logarithms(units, np.concatenate([units, units, np.zeros(2 * count + 1, np.int64)]), of)


def _powers(field: Field, element: int, count: int) -> Array:
    """Return the first powers of an element. Each round doubles them, by a matrix product on their coordinates."""
    p = field.characteristic
    places = p ** np.arange(field.degree)
    prime_field = finite_field(p)
    coordinates = np.eye(1, field.degree, dtype=np.int64)
    step = field.multiply(places, field.array([element]))[:, None] // places % p
    while len(coordinates) < count:
        coordinates = np.concatenate([coordinates, prime_field.matmul(coordinates, step)])
        step = prime_field.matmul(step, step)
    return np.asarray(coordinates[:count] @ places)
