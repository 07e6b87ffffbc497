"""The top of a plan for a whole space over a small field, where cells that are conjugate become one.

Once the first k columns are fixed and zero below row k, a cell is all matrices [B *; 0 *] with one k×k matrix B. Cells
with similar B are conjugate, yet the chain of stabilisers reaches each by another path. So each is conjugated to the
rational form of its B, and equal cells add their weights. Their groups together generate a larger group, too.

For example, over GF(2) the cells with B = [0 0; 0 1] and B = [1 0; 0 0] become one.
"""

from collections.abc import Sequence

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import arithmetic
from commutant.core.matrix.stacks.forms import stacked_forms
from commutant.core.orbits.certificate.splits import Conjugation
from commutant.core.orbits.flag_action import FlagAction
from commutant.core.orbits.nodes import Nodes
from commutant.core.orbits.orbit_tables import mixed
from commutant.core.orbits.problem import Problem

# There are about qᵏ classes of B. Merging more of them takes longer than a survey may.
_MOST_CLASSES = 64
# A smaller space is planned in seconds without merging.
LEAST_BITS = 60
_STIRS = 4


def merged_sizes(problem: Problem) -> range:
    """Return the k at which cells are merged."""
    family = problem.family
    is_whole = family.values is None and family.is_whole_space and problem.within is None
    if not is_whole or problem.variant or family.size.bit_length() <= LEAST_BITS:
        return range(0)
    largest = max(k for k in range(family.n) if family.radix**k <= _MOST_CLASSES)
    return range(2, largest + 1)


def is_closed(nodes: Nodes, n: int, k: int) -> Array:
    """Say which cells are all matrices [B *; 0 *] for a k×k matrix B."""
    if nodes.dimension != n * (n - k) or nodes.groups is None or nodes.shape[0].reshape(-1, n)[:, :k].any():
        return np.zeros(len(nodes), bool)
    return np.asarray(~nodes.points.reshape(-1, n, n)[:, k:, :k].any(axis=(1, 2)))


def merged(action: FlagAction, batches: Sequence[Nodes], k: int) -> Nodes:
    """Return one cell for each class of B. The batches are closed at k, and have one frame."""
    n = action.n
    directions, frame, _, shifts = batches[0].shape
    blocks = (np.arange(n) >= k).astype(np.int64)
    points = np.vstack([nodes.points for nodes in batches])
    weights = np.hstack([nodes.weights for nodes in batches])
    generators = np.vstack([nodes.generators for nodes in batches])

    corners = points.reshape(-1, n, n)[:, :k, :k].astype(np.int64)
    changes = np.tile(action.field.identity(n), (len(points), 1, 1))
    changes[:, :k, :k] = stacked_forms(arithmetic(action.field, action.check_cancelled), corners).transformations
    used, uses = np.unique(changes, axis=0, return_inverse=True)
    back = np.array([action.arithmetic.pair(change) for change in used])[uses.ravel()]
    forth = action.invert(back)
    if action.record:
        own_points, own_directions = (action.own_matrices(frame, rows) for rows in (points, directions))
        action.record(Conjugation(weights, own_points, own_directions, *action.own_maps(frame, forth)))

    images = action.arithmetic.conjugated(forth, points.reshape(-1, n, n)).reshape(points.shape)
    whole = Nodes((directions, frame, blocks, shifts), images, weights, generators.__getitem__)
    whole = action.reframed(whole, action.field.identity(n), blocks)
    distinct, classes = np.unique(whole.points, axis=0, return_inverse=True)
    sums = np.zeros(len(distinct), object)
    np.add.at(sums, classes.ravel(), weights)
    # Generator j of a class is generator j of a random cell of that class.
    count = generators.shape[1]
    members = np.argsort(classes.ravel(), kind="stable")
    sizes = np.bincount(classes.ravel())[:, None]
    chosen = members[sizes.cumsum()[:, None] - 1 - action.seeded_random.below(2**31, len(sizes), count) % sizes]
    groups = action.multiply(action.multiply(forth[chosen], generators[chosen, np.arange(count)]), back[chosen])
    for _ in range(_STIRS):
        groups = mixed(action, groups, action.seeded_random)
    return Nodes(whole.shape, distinct, sums, groups.__getitem__)
