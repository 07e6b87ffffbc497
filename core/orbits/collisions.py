"""Stabilisers of points whose orbits are too long for a table, found by the birthday paradox.

If two random elements g and h take a point to the same image, then h⁻¹·g is a random element of its stabiliser. In an
orbit of length L, about √L elements make such a *collision*. The elements here are all products of one from a first
list and one from a second, so that m² images cost only 2m products in the group.

For example, GL(4, 101) has one orbit on the 1,040,604 lines. Lists of 128 give 16,384 images and about 129 collisions.
"""

from collections.abc import Callable

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.orbit_tables import GroupArithmetic
from commutant.core.orbits.seeded_random import SeededRandom

# Given two lists of elements, it returns the table of the images under first[i]·second[j], each named by an integer.
Images = Callable[[Array, Array], Array]

FIRST_LENGTH = 128
_LAST_LENGTH = 2048
# The longest orbit in which the longest lists collide often enough.
LONGEST_ORBIT = 2**37
# Each round doubles the number of generators in a product.
_ROUNDS = 7


def random_list(group: GroupArithmetic, generators: Array, length: int, seeded_random: SeededRandom) -> Array:
    """Return random products of some generators."""
    elements = generators[seeded_random.below(len(generators), length)]
    for _ in range(_ROUNDS):
        elements = group.multiply(elements, elements[seeded_random.shuffled(length)])
    return elements


def stabiliser(group: GroupArithmetic, generators: Array, images: Images, seeded_random: SeededRandom) -> Array:
    """Return as many elements that fix a point as there are generators. Without collisions they are the identity."""
    count = len(generators)
    length = FIRST_LENGTH
    while True:
        first = random_list(group, generators, length, seeded_random)
        second = random_list(group, generators, length, seeded_random)
        names = images(first, second).ravel()
        order = np.argsort(names, kind="stable")
        collisions = np.flatnonzero(names[order[1:]] == names[order[:-1]])
        if len(collisions) >= 2 * count or length == _LAST_LENGTH:
            break
        length *= 2
    if not len(collisions):
        return np.array([group.identity] * count)
    chosen = np.resize(collisions[seeded_random.shuffled(len(collisions))], count)
    g, h = (group.multiply(first[at // length], second[at % length]) for at in (order[chosen], order[chosen + 1]))
    return group.multiply(group.invert(h), g)
