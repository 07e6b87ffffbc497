"""Orbits of groups on tables of points, and random generators of stabilisers, for many groups at once."""

from functools import cached_property
from typing import Protocol

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# The steps to a random point of an orbit. Each stir about doubles the lengths of the random products.
_WALK = 10
_STIRS = 20


class GroupArithmetic(Protocol):
    """Arithmetic on arrays of a group's elements."""

    identity: Array

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the elements that do b first, and then a."""

    def invert(self, a: Array) -> Array:
        """Return the inverses."""


class Orbits:
    """The orbits of several groups, each on a table of its own. Point x of table t is numbered t·size + x.

    `images[t, k, x]` is where generator k of table t takes x. An orbit's root is its first point, or its `last`.
    """

    def __init__(self, images: Array, check_cancelled: CancellationCheck, *, last: bool = False) -> None:
        tables, generators, self.size = images.shape
        starts = np.arange(0, tables * self.size, self.size)[:, None]
        self._images = np.add(images.swapaxes(0, 1), starts, order="C").reshape(generators, -1)
        points = labels = np.arange(tables * self.size)
        better = np.maximum if last else np.minimum
        settled = 0
        k = 0
        # Whether generator k has joined anything in table t. Those that have give the same orbits by themselves.
        self.needed = np.zeros((tables, generators), bool)
        # A label is always a point of the same orbit. Once no generator improves any, each orbit has only its best.
        while settled < generators:
            check_cancelled()
            improved = better(labels, labels.take(self._images[k % generators]))
            changed = (improved != labels).reshape(tables, self.size).any(axis=1)
            self.needed[:, k % generators] |= changed
            if not changed.any():
                settled += 1
            else:
                labels = improved.take(improved)
                settled = 0
            k += 1
        self.labels = labels
        self.roots = np.flatnonzero(labels == points)
        self.lengths = np.bincount(labels, minlength=len(labels))

    def smallest(self, eligible: Array) -> Array:
        """Return for each table the root of its first shortest orbit among the eligible points, or else of any."""
        lengths = np.where(eligible, self.lengths[self.labels].reshape(-1, self.size), self.size + 1)
        return np.asarray(self.labels[lengths.argmin(axis=1) + np.arange(0, len(self.labels), self.size)])

    def stabilisers(
        self, group: GroupArithmetic, generators: Array, roots: Array, seeded_random: SeededRandom
    ) -> Array:
        """Return for each root as many elements that fix it as its table has generators.

        They are Schreier's t(h·x)⁻¹·h·t(x), for each generator h and a random x of the orbit, where t(x) takes the
        root to x. They need not generate the whole stabiliser.
        """
        result = generators[roots // self.size]
        moved = np.flatnonzero(self.lengths[roots] > 1)
        if not len(moved):
            return np.asarray(result)
        count = len(self._images)
        points = np.repeat(roots[moved], count)
        each = np.tile(np.arange(count), len(moved))
        for choice in seeded_random.below(count + 1, _WALK, len(points)):
            points = np.where(choice < count, self._images[choice % count, points], points)
        elements = result[moved].reshape(-1, *group.identity.shape)
        elements = self._times_path(group, generators, elements, points)
        inverses = self._times_path(group, generators, None, self._images[each, points])
        elements = group.multiply(group.invert(inverses), elements)
        result[moved] = mixed(group, elements.reshape(len(moved), *result.shape[1:]), seeded_random)
        return np.asarray(result)

    def _times_path(self, group: GroupArithmetic, generators: Array, elements: Array | None, points: Array) -> Array:
        """Return the elements, or the identity, times t(x) for each point x."""
        product = (
            np.broadcast_to(group.identity, (len(points), *group.identity.shape)) if elements is None else elements
        )
        product = product.copy()
        fresh = elements is None
        active = np.arange(len(points))
        while len(further := np.flatnonzero(self.labels[points] != points)):
            active = active[further]
            choice, points = np.divmod(self._tree[points[further]], len(self.labels))
            factors = generators[points // self.size, choice]
            product[active], fresh = factors if fresh else group.multiply(product[active], factors), False
        return product

    @cached_property
    def _tree(self) -> Array:
        """For each point but the roots, a place in `_images` that leads to it from one step nearer its root."""
        total = len(self.labels)
        tree = np.full(total, -1)
        frontier = self.roots
        left = total - len(self.roots)
        tree[frontier] = 0
        while left:
            reached = []
            for k, images in enumerate(self._images):
                ends = images.take(frontier)
                fresh = np.flatnonzero(tree.take(ends) < 0)
                reached.append(ends[fresh])
                tree[reached[-1]] = frontier[fresh] + k * total
                left = left - len(fresh)
                if not left:
                    break
            frontier = np.concatenate(reached)
        return tree


def mixed(group: GroupArithmetic, generators: Array, seeded_random: SeededRandom) -> Array:
    """Return other generators of the same groups, each a product of the given ones, so that none stays the identity."""
    first, second = np.split(seeded_random.shuffled(generators.shape[1]), 2)
    a = group.multiply(generators[:, first], generators[:, second])
    return np.concatenate([a, group.multiply(generators[:, second], np.roll(a, 1, axis=1))], axis=1)


def random_elements(group: GroupArithmetic, elements: Array, count: int, seeded_random: SeededRandom) -> Array:
    """Return an even number of random products of some elements."""
    products = np.array([group.identity] * count)
    for element in [*elements, *elements]:
        chosen = np.flatnonzero(seeded_random.below(2, count))
        products[chosen] = group.multiply(products[chosen], np.broadcast_to(element, products[chosen].shape))
    for _ in range(_STIRS):
        products = mixed(group, products[None], seeded_random)[0]
    return products
