"""Splits cells for as long as that saves more than it costs. Costs are rough seconds on one core; no clock is read."""

from collections.abc import Iterator, Sequence
from math import sqrt

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.flag_action import FlagAction
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import Action, NextStep, Nodes, Recorder
from commutant.core.orbits.orbit_tables import random_elements
from commutant.core.orbits.permutation_action import PermutationAction
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# Bounds on the cells whose generators are made at once, and on the time that this takes.
_BATCH = 256
_BATCH_SECONDS = 0.03
# Bounds on the points of all tables that are made at once, and of a single one.
_TABLES = 2**15
_LARGEST_TABLE = 2**18
# One step costs this much whatever its batch, and leads to a few segments, each of which costs the census as much.
STEP_SECONDS = 1.5e-3
_SEGMENTS = 6
# The products that it takes to make one generator of a stabiliser.
_PRODUCTS = 9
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
        self.generators = 2 * min(problem.family.n // 2 + 3, 16)
        self.batch = max(1, min(_BATCH, int(_BATCH_SECONDS / self.seconds(0))))
        # Planning a small family costs little in any case, so it is planned as if its matrices were dear.
        size = self.size(len(problem.space.directions))
        self._matrix_seconds = max(problem.matrix_seconds, STEP_SECONDS * _SEGMENTS / sqrt(size))

    def size(self, dimension: int) -> int:
        """Return the number of matrices in a cell."""
        return int(self.problem.family.radix**dimension)

    def root(self, moves: Sequence[Move]) -> Nodes:
        """Return the whole family, with random elements of the group of the moves."""
        shape, point, elements = self.action.root(moves)
        generators = random_elements(self.action, elements, self.generators, self.seeded_random)
        return Nodes(shape, point[None], np.array([self.problem.repeats], dtype=object), generators[None].__getitem__)

    def seconds(self, table: int) -> float:
        """Return the time to make one cell's generators, and a table of this size."""
        return self.generators * (_PRODUCTS * self.action.product_seconds + table * self.action.image_seconds)

    def is_final(self, nodes: Nodes, count: float) -> bool:
        """Say whether it is cheaper to walk cells like these, in a batch of `count`, than to split them."""
        cost = 2 * self.seconds(64) + STEP_SECONDS * _SEGMENTS / min(count, self.batch)
        is_cheap = self.size(nodes.dimension) * self._matrix_seconds < cost
        return nodes.groups is None or nodes.dimension <= self.floor or is_cheap

    def steps(self, nodes: Nodes) -> list[NextStep]:
        """Return what to do with cells whose generators are made. No table costs more than half of walking its cell."""
        self.check_cancelled()
        affordable = self.size(nodes.dimension) * self._matrix_seconds / (self.generators * self.action.image_seconds)
        return self.action.steps(nodes, int(min(_LARGEST_TABLE, affordable / 2)))

    def children(self, nodes: Nodes) -> Iterator[Nodes]:
        """Yield batches whose weighted tally is that of the given one."""
        for some in _pieces(np.arange(len(nodes)), self.batch):
            batch = nodes.part(some)
            for step in self.steps(batch):
                for which in _pieces(step.which, tables_at_once(step)):
                    yield from step.take(batch.part(which))

    def leaves(self, nodes: Nodes) -> Iterator[Nodes]:
        """Yield the final batches below one, depth first."""
        self.check_cancelled()
        if self.is_final(nodes, len(nodes)):
            self._entries += len(nodes) * self.problem.family.n**2
            if self._entries > BRANCH_ENTRIES:
                self._entries, self.floor = 0, max(self.floor, nodes.dimension) + self.problem.family.n // 2
            yield nodes.final()
        else:
            for child in self.children(nodes):
                yield from self.leaves(child)


def tables_at_once(step: NextStep) -> int:
    """Return the number of cells that take a step together."""
    return max(1, _TABLES // max(step.size, 1))


def _pieces(numbers: Array, most: int) -> list[Array]:
    return np.array_split(numbers, -(-len(numbers) // most))
