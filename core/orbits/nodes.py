"""The nodes of a plan, which are weighted cells with groups that keep them, and what it takes to split them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.certificate.splits import Equation
from commutant.core.orbits.moves import Move
from commutant.core.orbits.orbit_tables import GroupArithmetic
from commutant.core.orbits.seeded_random import SeededRandom

# Is given each split as it is made, for the certificate.
Recorder = Callable[[Equation], None]
# What the cells of a batch have in common. The first array has a row for each free coordinate.
CellShape = tuple[Array, ...]


@dataclass(frozen=True, eq=False)
class Nodes:
    """A batch of cells of one shape. Weights are Python's integers.

    `groups` makes the generators of the cells with given numbers, which costs more than most cells are worth.
    A batch without it is final.
    """

    shape: CellShape
    points: Array
    weights: Array
    groups: Callable[[Array], Array] | None

    def __len__(self) -> int:
        return len(self.points)

    @property
    def dimension(self) -> int:
        """The number of free coordinates."""
        return len(self.shape[0])

    @property
    def generators(self) -> Array:
        """The generators of every cell's group, along the second axis."""
        assert self.groups is not None
        return self.groups(np.arange(len(self)))

    def part(self, which: Array) -> "Nodes":
        """Return some of the cells, with their generators made."""
        groups = None if self.groups is None else self.groups(which).__getitem__
        return Nodes(self.shape, self.points[which], self.weights[which], groups)

    def where(self, kept: Array) -> "Nodes":
        """Return the cells that a mask keeps, and leave their generators unmade."""
        (numbers,) = np.nonzero(kept)
        groups = self.groups
        fewer = None if groups is None else lambda which: groups(numbers[which])
        return Nodes(self.shape, self.points[numbers], self.weights[numbers], fewer)

    def final(self) -> "Nodes":
        """Return the cells without their groups."""
        return replace(self, groups=None)


def joined(batches: Iterable[Nodes]) -> Iterator[Nodes]:
    """Yield one batch for each shape. Final cells stay apart from the others."""
    alike = defaultdict(list)
    for nodes in batches:
        alike[nodes.groups is None, *(array.tobytes() for array in nodes.shape)].append(nodes)
    for group in alike.values():
        points = np.vstack([nodes.points for nodes in group])
        weights = np.hstack([nodes.weights for nodes in group])
        groups = np.vstack([nodes.generators for nodes in group]).__getitem__ if group[0].groups else None
        yield Nodes(group[0].shape, points, weights, groups)


@dataclass(frozen=True)
class NextStep:
    """What to do next with the cells numbered `which`. It takes a table of `size` points for each."""

    which: Array
    size: int
    take: Callable[[Nodes], Iterable[Nodes]]

    @classmethod
    def stop(cls, which: Array) -> "NextStep":
        """Return the step that makes cells final."""
        return cls(which, 0, lambda nodes: [nodes.final()])


class Action(GroupArithmetic, Protocol):
    """A way to hold moves and cells. It has rough times for one product and for one image in a table."""

    seeded_random: SeededRandom
    product_seconds: float
    image_seconds: float
    record: Recorder | None

    def root(self, moves: Sequence[Move]) -> tuple[CellShape, Array, Array]:
        """Return the whole family's shape and point, and the moves as elements."""

    def steps(self, nodes: Nodes, largest: int) -> list[NextStep]:
        """Return one step for each cell, with a table of at most `largest` points."""

    def cells(self, nodes: Nodes) -> tuple[Array, Array]:
        """Return points and directions as rows of n² entries of the family's own matrices."""
