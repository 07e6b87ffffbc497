"""A plan in two parts: a trunk that is stored with the job, and the leaves that workers find under its branches."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from math import ceil, sqrt
from typing import Any

import numpy as np

from commutant.core.families.sources import Cells
from commutant.core.fields import Array
from commutant.core.orbits.cost_survey import survey_of
from commutant.core.orbits.move_search import find_moves, is_searched
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import Nodes, Recorder, joined
from commutant.core.orbits.plan_format import pack, unpack
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.segments import Segment
from commutant.core.orbits.splitting import Splitter
from commutant.core.values import CancellationCheck

# A branch is meant to take the first time, or in a large plan up to the second, which makes for fewer segments.
BRANCH_SECONDS = 0.5
_LONGEST_BRANCH = 8
# It has several cells, since their subtrees differ widely.
_BRANCH_CELLS = 48
_MOST_CELLS = 8192
_FINAL_CELLS = 2**15
# One worker makes the trunk. Where splits leave hardly more cells to split, it would go on to make the whole plan.
_MOST_ROUNDS = 128


@dataclass(frozen=True, eq=False)
class Trunk:
    """The top of a plan. Each batch is shared among branches of about `width` cells. Without moves it has none.

    All branches together are estimated to take so many `seconds`.
    """

    moves: tuple[Move, ...]
    permuting: bool
    batches: tuple[Nodes, ...]
    width: int
    floor: int = 0
    seconds: int = 0

    @cached_property
    def parts(self) -> list[tuple[Nodes, Array]]:
        """The batch of each branch, and the numbers of its cells there."""
        counts = [ceil(len(nodes) / (self.width if nodes.groups else _FINAL_CELLS)) for nodes in self.batches]
        return [
            (nodes, np.arange(first, len(nodes), count))
            for nodes, count in zip(self.batches, counts, strict=True)
            for first in range(count)
        ]

    @property
    def branches(self) -> int:
        """The number of branches."""
        return len(self.parts) if self.moves else 1

    def encode(self) -> bytes:
        """Return the stored form."""
        moves = [[move.matrix, move.transposes, move.scale] for move in self.moves]
        batches = [
            [nodes.shape, nodes.points, list(map(hex, nodes.weights)), _narrow(nodes) if nodes.groups else None]
            for nodes in self.batches
        ]
        return pack([moves, self.permuting, batches, self.width, self.floor, self.seconds])

    @classmethod
    def decode(cls, problem: Problem, data: bytes) -> "Trunk":
        """Return the trunk that `encode` stored."""
        field = problem.family.field
        moves, permuting, stored, *sizes = unpack(field, data)
        batches = tuple(
            Nodes(
                tuple(shape),
                points,
                np.array([int(weight, 16) for weight in weights], dtype=object),
                None if generators is None else partial(_widened, generators, points.dtype),
            )
            for shape, points, weights, generators in stored
        )
        return cls(tuple(Move(field, field.array(g), *rest) for g, *rest in moves), permuting, batches, *sizes)


def _narrow(nodes: Nodes) -> Array:
    """Return the generators in the least type that holds them, since each branch reads all and uses few."""
    generators = nodes.generators
    return generators.astype(np.min_scalar_type(int(generators.max())))


def _widened(generators: Array, dtype: np.dtype[Any], which: Array) -> Array:
    return generators[which].astype(dtype)


def trunk(problem: Problem, check_cancelled: CancellationCheck, record: Recorder | None = None) -> Trunk:
    """Find the moves, and split the largest cells until there are enough to share out the rest of the planning."""
    moves, permuting = find_moves(problem)
    if not moves:
        return Trunk((), permuting, (), 1)
    check_cancelled()
    splitter = Splitter(problem, permuting, 0, check_cancelled, record=record)
    growing = splitter.roots(moves)
    survey = survey_of(problem, moves, permuting, growing)
    splitter.floor = survey.floor
    branches = survey.planning_seconds / BRANCH_SECONDS
    branches /= min(max(sqrt(branches) / 4, 1), _LONGEST_BRANCH / BRANCH_SECONDS)
    wanted = min(_MOST_CELLS, _BRANCH_CELLS * branches) if branches > 1 else 1
    final: list[Nodes] = []
    for _ in range(_MOST_ROUNDS):
        count = sum(map(len, growing))
        if not 0 < count < wanted:
            break
        nodes = growing.pop(max(range(len(growing)), key=lambda number: growing[number].dimension))
        # A cell has about 4 children, or q if that is more.
        now, later = np.split(np.arange(len(nodes)), [ceil((wanted - count) / max(4, problem.family.radix))])
        growing += [nodes.part(later)] if len(later) else []
        for child in splitter.children(nodes.part(now)):
            for part in _settled(splitter, child):
                (growing if part.groups else final).append(part)
    batches = *joined(growing), *joined(final)
    width = ceil(max(sum(map(len, growing)), 1) / max(branches, 1))
    return Trunk(tuple(moves), permuting, batches, width, survey.floor, int(survey.planning_seconds))


def _settled(splitter: Splitter, nodes: Nodes) -> Iterator[Nodes]:
    """Yield the cells with their generators made, or without them where those have nothing left to do."""
    if splitter.is_final(nodes, len(nodes)):
        yield nodes.final()
        return
    splits, rest = splitter.last_splits(nodes, len(nodes))
    yield from (nodes.final().part(cosets.which) for cosets in splits)
    nodes = rest
    for start in range(0, len(nodes), splitter.batch):
        batch = nodes.part(np.arange(start, min(start + splitter.batch, len(nodes))))
        steps = splitter.steps(batch)
        yield from (batch.final().part(step.which) for step in steps if not step.size)
        if busy := [step.which for step in steps if step.size]:
            yield batch.part(np.concatenate(busy))


def refine(
    problem: Problem,
    trunk: Trunk,
    start: int,
    stop: int,
    check_cancelled: CancellationCheck,
    record: Recorder | None = None,
) -> list[Segment]:
    """Return the leaves under a range of branches. They do not depend on how the branches are cut into ranges."""
    family = problem.family
    if not trunk.moves:
        return [_whole(problem)][start:stop]
    shapes: dict[object, Array] = {}
    alike: dict[tuple[object, int], list[Array]] = defaultdict(list)
    for number, (nodes, which) in enumerate(trunk.parts[start:stop], start):
        splitter = Splitter(problem, trunk.permuting, number + 1, check_cancelled, trunk.floor, record)
        for leaves in splitter.leaves(nodes.part(which)):
            points, directions = splitter.action.cells(leaves)
            key = leaves.shape[0].tobytes() if trunk.permuting else directions.tobytes()
            shapes[key], numbers = directions, dict(zip(dict.fromkeys(leaves.weights), itertools.count()))
            kinds = np.fromiter(map(numbers.__getitem__, leaves.weights), np.int64)
            groups = np.split(points[np.argsort(kinds, kind="stable")], np.bincount(kinds).cumsum())
            for weight, group in zip(numbers, groups, strict=False):
                alike[key, weight].append(group)
    return [
        Segment(Cells(family.field, np.vstack(points), shapes[key], family.values), weight)
        for (key, weight), points in alike.items()
    ]


def _whole(problem: Problem) -> Segment:
    if not is_searched(problem):
        return Segment(problem.family.as_cell(), 1)
    space = problem.space
    return Segment(Cells(space.field, space.origin[None], space.directions, space.values), problem.repeats)
