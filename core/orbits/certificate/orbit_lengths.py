"""The orbits of a split's maps, found from their tables alone."""

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.certificate.splits import Split, demand


def smaller_weights(split: Split, tables: Array, size: int) -> Array:
    """Return the weight of each smaller cell, once there is seen to be exactly one in each orbit.

    There are `size` values of the coordinates, and map k takes value x to tables[k, x].
    """
    demand(((split.codes >= 0) & (split.codes < size)).all(), "a smaller cell has coordinates that do not exist")
    # Value x of cell c has the number c·size + x.
    offsets = split.owners[:, None] * size
    sources = (offsets + np.arange(size)).ravel()
    targets = (offsets + tables).ravel()
    least = _least_of_each_orbit(len(split.weights) * size, sources, targets)
    lengths = np.bincount(least, minlength=len(least))
    chosen = least[split.parents * size + split.codes]
    demand(np.array_equal(np.sort(chosen), np.flatnonzero(lengths)), "a split does not take one cell from each orbit")
    return np.asarray(split.weights[split.parents] * lengths[chosen].astype(object))


def _least_of_each_orbit(count: int, sources: Array, targets: Array) -> Array:
    """Return for each number the least one that the edges connect it with.

    Each number points to one of its own orbit. Every round joins the two ends of all edges that still disagree.
    """
    least = np.arange(count)
    while len(sources):
        np.minimum.at(least, np.maximum(sources, targets), np.minimum(sources, targets))
        while not np.array_equal(least[least], least):
            least = least[least]
        sources, targets = least[sources], least[targets]
        disagree = sources != targets
        sources, targets = sources[disagree], targets[disagree]
    return least
