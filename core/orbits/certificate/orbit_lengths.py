"""The orbits of a split's maps, found from their tables, or from the order of a single map."""

import flint
import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.orbits.certificate.products import product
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


def transitive_weights(field: Field, split: Split, maps: Array) -> Array:
    """Return the weights of the cells at zero and at one other value, once the map is seen to have just those orbits.

    Let a d×d matrix M have the order qᵈ − 1. There are at most qᵈ polynomials in M, so its powers are all but 0, and
    they make a field with qᵈ elements. Over that field the values are a line, so the powers take any non-zero value to
    any other.
    """
    demand(len(split.weights) == len(maps) == 1, "a transitive split has more than one cell or map")
    matrix = maps[0, :-1]
    order = (field.order or 0) ** len(matrix) - 1
    demand(not maps[0, -1].any(), "a generator does not keep zero")
    divisors = [order // int(prime) for prime, _ in flint.fmpz(order).factor()]
    has_order = _is_root_of_one(field, matrix, order) and not any(_is_root_of_one(field, matrix, d) for d in divisors)
    demand(has_order, "a generator is not transitive on the non-zero values")
    is_one_each = len(split.codes) == 2 and split.codes[0] == 0 < split.codes[1] <= order
    demand(is_one_each and not split.parents.any(), "a split does not take one cell from each orbit")
    return np.asarray(split.weights * np.array([1, order], dtype=object))


def _is_root_of_one(field: Field, matrix: Array, exponent: int) -> bool:
    """Say whether a power of the matrix is the identity."""
    power = identity = np.identity(len(matrix))
    while exponent:
        if exponent % 2:
            power = product(field, power, matrix)
        matrix = product(field, matrix, matrix)
        exponent //= 2
    return bool(np.all(power == identity))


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
