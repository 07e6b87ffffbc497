"""Splits cells for as long as that saves more than it costs. Costs are rough seconds on one core; no clock is read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import sqrt

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits import merging
from commutant.core.orbits.cosets import Cosets, CosetSplitter
from commutant.core.orbits.flag_action import FlagAction
from commutant.core.orbits.frames import Frames
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import Action, NextStep, Nodes, Recorder, joined
from commutant.core.orbits.orbit_tables import random_elements
from commutant.core.orbits.permutation_action import PermutationAction
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# Bounds on the cells whose generators are made at once, and on the time that this takes.
_BATCH = 512
_BATCH_SECONDS = 0.12
# Bounds on the points of all tables that are made at once, and of a single one.
_TABLES = 2**15
_LARGEST_TABLE = 2**18
# One step costs this much whatever its batch, and leads to a few segments, each of which costs the census as much.
STEP_SECONDS = 3e-3
_SEGMENTS = 6
# To certify and store a cell.
LEAF_SECONDS = 6e-6
# With so many more random elements than a group needs, they nearly always generate it.
_SPARE_GENERATORS = 6
# The products that it takes to make one generator of a stabiliser.
_PRODUCTS = 9
# Checking a split takes about as long as making it.
_WITH_CERTIFICATE = 2
# A split into cosets, with its certificate and the segments that it leads to, takes this long for each cell.
COSET_SECONDS = 1e-4
# It ends a cell's splitting unless walking what it leaves takes longer than so many splits by the cell's group.
_SPLITS_SAVED = 4
# Each time that a branch's leaves have this many entries more, the rest of it is planned more coarsely.
BRANCH_ENTRIES = 2**26


class Splitter:
    """The work on a problem that one seed decides. Moves that are `permuting` act on choices, and others by flags.

    No cell is split whose dimension is at most the `floor`.
    """

    def __init__(
        self,
        problem: Problem,
        permuting: bool,
        seed: int,
        check_cancelled: CancellationCheck,
        floor: int = 0,
        record: Recorder | None = None,
    ) -> None:
        self.problem = problem
        self.check_cancelled = check_cancelled
        self.seeded_random = SeededRandom(problem.variant, seed)
        self.floor = floor
        self._entries = 0
        self.action: Action = (PermutationAction if permuting else FlagAction)(
            problem, self.seeded_random, check_cancelled
        )
        self.action.record = record
        self._cosets = CosetSplitter(self.action, check_cancelled, record) if isinstance(self.action, Frames) else None
        # A stabiliser may act as the additive group of GF(p^k), which takes k generators.
        degree = 0 if permuting else problem.family.field.degree
        self.generators = 2 * min((max(problem.family.n, degree) + _SPARE_GENERATORS) // 2, 16)
        self.batch = max(1, min(_BATCH, int(_BATCH_SECONDS / self.seconds(0))))
        # Planning a small family costs little in any case, so it is planned as if its matrices were dear.
        size = self.size(len(problem.space.directions))
        self._matrix_seconds = max(problem.matrix_seconds, STEP_SECONDS * _SEGMENTS / sqrt(size))

    def size(self, dimension: int) -> int:
        """Return the number of matrices in a cell."""
        return int(self.problem.family.radix**dimension)

    def roots(self, moves: Sequence[Move]) -> list[Nodes]:
        """Return cells that stand for the whole family: itself, or what is left when conjugate cells are merged."""
        batches = [self._whole(moves)]
        for k in merging.merged_sizes(self.problem) if isinstance(self.action, FlagAction) else ():
            batches = self._merged(batches, k)
        return batches

    def _merged(self, waiting: list[Nodes], k: int) -> list[Nodes]:
        """Split cells until their first k columns are fixed, and merge those that can be."""
        assert isinstance(self.action, FlagAction)
        n = self.problem.family.n
        closed = defaultdict(list)
        others = []
        while waiting:
            dimension = max(nodes.dimension for nodes in waiting)
            largest = [nodes for nodes in waiting if nodes.dimension == dimension]
            waiting = [nodes for nodes in waiting if nodes.dimension < dimension]
            for nodes in joined(largest):
                if dimension > n * (n - k) and nodes.groups:
                    waiting += self.children(nodes)
                    continue
                is_closed = merging.is_closed(nodes, n, k)
                if is_closed.any():
                    closed[nodes.shape[1].tobytes()].append(nodes.where(is_closed))
                if not is_closed.all():
                    others.append(nodes.where(~is_closed))
        return others + [merging.merged(self.action, batches, k) for batches in closed.values()]

    def _whole(self, moves: Sequence[Move]) -> Nodes:
        """Return the whole family, with random elements of the group of the moves."""
        shape, point, elements = self.action.root(moves)
        generators = random_elements(self.action, elements, self.generators, self.seeded_random)
        # The action may have left out the directions of the shifts.
        weight = self.problem.repeats * self.size(len(self.problem.space.directions) - len(shape[0]))
        return Nodes(shape, point[None], np.array([weight], dtype=object), generators[None].__getitem__)

    def seconds(self, table: int) -> float:
        """Return the time to make one cell's generators, and a table of this size."""
        each = _PRODUCTS * self.action.product_seconds + table * self.action.image_seconds
        return _WITH_CERTIFICATE * self.generators * each

    def is_final(self, nodes: Nodes, count: float) -> bool:
        """Say whether it is cheaper to walk cells like these, in a batch of `count`, than to split them."""
        cost = 2 * self.seconds(64) + _segment_seconds(nodes, count)
        is_cheap = self.size(nodes.dimension) * self._matrix_seconds < cost
        return nodes.groups is None or nodes.dimension <= self.floor or is_cheap

    def steps(self, nodes: Nodes) -> list[NextStep]:
        """Return what to do with cells whose generators are made. No table costs more than half of walking its cell."""
        self.check_cancelled()
        # With a small group, nearly every second point of the table becomes a cell.
        point_seconds = self.seconds(1) - self.seconds(0) + LEAF_SECONDS / 2
        affordable = self.size(nodes.dimension) * self._matrix_seconds / point_seconds
        return self.action.steps(nodes, int(min(_LARGEST_TABLE, affordable / 2)))

    def children(self, nodes: Nodes) -> Iterator[Nodes]:
        """Yield batches whose weighted tally is that of the given one."""
        for some in _pieces(np.arange(len(nodes)), self.batch):
            batch = nodes.part(some)
            for step in self.steps(batch):
                for which in _pieces(step.which, tables_at_once(step)):
                    yield from step.take(batch.part(which))

    def last_splits(self, nodes: Nodes, count: float) -> tuple[list[Cosets], Nodes]:
        """Return the splits into cosets that end some cells of a batch of `count`, and the other cells."""
        walk = self.size(nodes.dimension) * self._matrix_seconds
        if self._cosets is None or walk < 2 * COSET_SECONDS + _segment_seconds(nodes, count):
            return [], nodes
        splits = []
        is_left = np.ones(len(nodes), bool)
        for cosets in self._cosets.find(nodes):
            is_last = cosets.ranks > 0
            if not self.is_final(nodes, count):
                is_last &= walk / float(self.size(1)) ** cosets.ranks < _SPLITS_SAVED * self.seconds(
                    64
                ) + _segment_seconds(nodes, count)
            if is_last.any():
                splits.append(cosets.where(is_last))
                is_left[splits[-1].which] = False
        return splits, nodes.where(is_left)

    def take_cosets(self, nodes: Nodes, cosets: Cosets) -> Iterator[Nodes]:
        """Yield the final batches that one of the `last_splits` leaves."""
        assert self._cosets is not None
        return self._cosets.take(nodes, cosets)

    def leaves(self, nodes: Nodes) -> Iterator[Nodes]:
        """Yield the final batches below one, depth first."""
        self.check_cancelled()
        splits, rest = self.last_splits(nodes, len(nodes))
        for cosets in splits:
            yield from map(self._counted, self.take_cosets(nodes, cosets))
        if not len(rest):
            return
        if self.is_final(rest, len(rest)):
            yield self._counted(rest.final())
        else:
            for child in self.children(rest):
                yield from self.leaves(child)

    def _counted(self, leaves: Nodes) -> Nodes:
        n = self.problem.family.n
        self._entries += len(leaves) * n**2
        if self._entries > BRANCH_ENTRIES:
            self._entries = 0
            self.floor = max(self.floor, leaves.dimension) + n // 2
        return leaves


def tables_at_once(step: NextStep) -> int:
    """Return the number of cells that take a step together."""
    return max(1, _TABLES // max(step.size, 1))


def _segment_seconds(nodes: Nodes, count: float) -> float:
    """Return one cell's share of the segments that a step for `count` such cells leads to.

    A segment has a single weight. Other batches bring many of the same weights, so their number counts only in part.
    """
    return STEP_SECONDS * _SEGMENTS * sqrt(len(set(nodes.weights))) / count


def _pieces(numbers: Array, most: int) -> list[Array]:
    return np.array_split(numbers, -(-len(numbers) // most))
