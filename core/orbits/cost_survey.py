"""What a plan will cost, by Chen's stratified form of Knuth's estimate of a tree.

The cells are taken by falling dimension. Where there are more than a few of one dimension, a random few are split, and
each stands for as many more as were left out. The sums over the leaves estimate the whole tree without bias.

For example, let the root split into 40 cells, of which 4 are taken, so that each stands for 10. If these split into 25
leaves of 64 matrices in all, the estimate is 250 leaves and 16,000 matrices to classify.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import log2

import numpy as np

from commutant.core.families.sources import Cells
from commutant.core.orbits.move_search import described, find_moves, is_searched
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import Nodes
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.splitting import COSET_SECONDS, LEAF_SECONDS, STEP_SECONDS, Splitter, tables_at_once
from commutant.core.values import never_cancelled

# So many cells of each dimension are taken. After the first time it is only one, and after the second none.
_WIDTH = 12
_SECONDS = 0.5
_MOST_SECONDS = 1.5
# A plan is kept coarse enough for its cells to be stored in about this many bits.
MOST_BITS = 2**34
# Cells that stand for this many are split no further, since no plan could hold them.
_HOPELESS = 2**44
_SAMPLE_CELLS = 2**12
_SAMPLE_MATRICES = 2**20


@dataclass(frozen=True)
class Survey:
    """The moves in words, and estimates of the matrices that the plan will classify and of its time on one core.

    The plan splits no cell whose dimension is at most the `floor`. The `timing_sample` is typical of its cells.
    """

    moves: tuple[str, ...]
    visited: int
    planning_seconds: float
    floor: int = 0
    timing_sample: Cells | None = field(default=None, compare=False)


def survey(problem: Problem) -> Survey:
    """Return what counting by orbits would gain. It takes a few seconds at most, and always gives the same."""
    moves, permuting = find_moves(problem)
    roots = Splitter(problem, permuting, 0, never_cancelled).roots(moves) if moves else []
    return survey_of(problem, moves, permuting, roots)


def survey_of(problem: Problem, moves: list[Move], permuting: bool, roots: list[Nodes]) -> Survey:
    """Return the survey of a problem whose moves and first cells have been found."""
    family = problem.family
    size = family.size // problem.repeats if is_searched(problem) else family.size
    if not moves:
        return Survey((), size, 0.0)
    tree = _Tree(Splitter(problem, permuting, 0, never_cancelled))
    tree.explore(roots)
    floor = int(np.argmax(tree.cells * family.n**2 * log2(family.field.order or 2 * family.radix) <= MOST_BITS))
    planning_seconds = float(tree.seconds[floor] + tree.cells[floor] * LEAF_SECONDS)
    # The estimate is a float, whose rounding is no gain.
    left = round(tree.visited[floor]) if tree.visited[floor] < 0.999 * size else size
    words = described(moves, 0 if permuting else len(problem.shifts))
    return Survey(words, max(left, 1), planning_seconds, floor, tree.timing_sample())


@dataclass(frozen=True, eq=False)
class _Sampled:
    """Cells that each stand for `each` cells of the plan. Together they stand for so many `batches`."""

    nodes: Nodes
    each: float
    batches: float

    @property
    def count(self) -> float:
        return len(self.nodes) * self.each


class _Tree:
    """The estimates for a plan with each floor, and what they have cost themselves."""

    def __init__(self, splitter: Splitter) -> None:
        self.splitter = splitter
        self.spent = 0.0
        self.cells, self.visited, self.seconds = np.zeros((3, len(splitter.problem.space.directions) + 1))
        self._heaviest: tuple[float, Nodes] | None = None

    def explore(self, roots: list[Nodes]) -> None:
        """Add up the tree below some cells."""
        waiting = [_Sampled(nodes, 1, 1) for nodes in roots]
        for sampled in waiting:
            self._count(sampled.nodes, 1, slice(sampled.nodes.dimension, None))
        while waiting:
            dimension = max(sampled.nodes.dimension for sampled in waiting)
            level = [sampled for sampled in waiting if sampled.nodes.dimension == dimension]
            waiting = [sampled for sampled in waiting if sampled.nodes.dimension < dimension]
            level = [rest for sampled in level if (rest := self._without_leaves(sampled))]
            for sampled in self._thinned(level, _WIDTH if self.spent < _SECONDS else 1):
                waiting += self._children(sampled)

    def timing_sample(self) -> Cells:
        """Return the leaves that stood for the most matrices, repeated until they are enough to be timed."""
        assert self._heaviest is not None
        family = self.splitter.problem.family
        nodes = self._heaviest[1]
        count = min(-(-_SAMPLE_MATRICES // self.splitter.size(nodes.dimension)), _SAMPLE_CELLS)
        some = self.splitter.seeded_random.below(len(nodes), max(count, 16))
        return Cells(family.field, *self.splitter.action.cells(nodes.final().part(some)), family.values)

    def _without_leaves(self, sampled: _Sampled) -> _Sampled | None:
        """Count the cells that their groups do not split, and return the others."""
        splitter = self.splitter
        nodes = sampled.nodes
        dimension = nodes.dimension
        in_a_batch = sampled.count / sampled.batches
        splits, rest = splitter.last_splits(nodes, in_a_batch)
        for cosets in splits:
            self._pay(sampled, len(cosets.which), COSET_SECONDS)
            for leaves in splitter.take_cosets(nodes, cosets):
                self._count(leaves, sampled.each, slice(dimension))
        if not len(rest):
            return None
        is_given_up = sampled.count > _HOPELESS or self.spent > _MOST_SECONDS
        if is_given_up or splitter.is_final(rest, in_a_batch * len(rest) / len(nodes)):
            self._count(rest, sampled.each, slice(dimension))
            return None
        return replace(sampled, nodes=rest)

    def _thinned(self, level: list[_Sampled], width: int) -> Iterator[_Sampled]:
        """Yield about `width` of some cells. Each is taken with a chance in proportion to what it stands for."""
        seeded_random = self.splitter.seeded_random
        if sum(len(sampled.nodes) for sampled in level) <= width:
            yield from level
            return
        total = sum(sampled.count for sampled in level)
        position = seeded_random.below(2**30, 1)[0] / 2**30
        for sampled in level:
            expected = min(width * sampled.count / total, len(sampled.nodes))
            taken = int(position + expected) - int(position)
            position += expected
            if taken:
                is_taken = seeded_random.shuffled(len(sampled.nodes)) < taken
                batches = sampled.batches / min(expected, 1)
                yield _Sampled(sampled.nodes.where(is_taken), sampled.count / expected, batches)

    def _children(self, sampled: _Sampled) -> Iterator[_Sampled]:
        splitter = self.splitter
        nodes = sampled.nodes.part(np.arange(len(sampled.nodes)))
        sampled = replace(sampled, batches=max(sampled.batches, sampled.count / splitter.batch))
        self._pay(sampled, len(nodes), splitter.seconds(0))
        for step in splitter.steps(nodes):
            if not step.size:
                self._count(nodes.part(step.which), sampled.each, slice(nodes.dimension))
                continue
            some = step.which[: tables_at_once(step)]
            each = sampled.each * len(step.which) / len(some)
            taken = _Sampled(nodes.part(some), each, max(sampled.batches, len(some) * each / tables_at_once(step)))
            self._pay(taken, len(some), splitter.seconds(step.size) - splitter.seconds(0))
            for child in step.take(taken.nodes):
                self._count(child, each, slice(child.dimension, nodes.dimension))
                yield _Sampled(child, each, min(taken.batches, len(child) * each))

    def _pay(self, sampled: _Sampled, cells: int, seconds: float) -> None:
        """Note the time of a step for some of the cells, each of which takes so many seconds."""
        self.spent += STEP_SECONDS / 2 + cells * seconds
        in_the_plan = STEP_SECONDS / 2 * sampled.batches + cells * sampled.each * seconds
        self.seconds[: sampled.nodes.dimension] += in_the_plan

    def _count(self, nodes: Nodes, each: float, floors: slice) -> None:
        """Note that some cells, which stand for `each` apiece, are leaves of the plans with these floors."""
        visited = len(nodes) * each * float(self.splitter.size(nodes.dimension))
        self.cells[floors] += len(nodes) * each
        self.visited[floors] += visited
        if not floors.start and (self._heaviest is None or visited > self._heaviest[0]):
            self._heaviest = visited, nodes
