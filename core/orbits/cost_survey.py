"""What a plan will cost, by Knuth's estimate of a tree.

One random path is followed from the root to a leaf. Each node on it stands for as many nodes as the product of the
numbers of children above it. The average over several paths estimates the whole tree without bias.

For example, let the root split into 3 cells, and let the path go to one that splits into 10 leaves of 64 matrices. That
path estimates 3·10 leaves and 1,920 matrices to classify. Another path may end at once in a cell of 4,096 matrices, and
estimates 3·4,096. The survey reports their mean.
"""

from dataclasses import dataclass, field
from math import log2

import numpy as np

from commutant.core.families.sources import Cells
from commutant.core.fields import Array
from commutant.core.orbits.move_search import described, find_moves, is_searched
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import Nodes
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.splitting import STEP_SECONDS, Splitter, tables_at_once
from commutant.core.values import never_cancelled

# Paths are begun until they have cost the first time, and the first path is given up at the second.
_SECONDS = 0.3
_MOST_SECONDS = 0.7
# A plan is kept coarse enough for its cells to be stored in about this many bits.
MOST_BITS = 2**34
# A path ends when it stands for this many cells, which no other paths could average out.
_HOPELESS = 2**44
_LEAF_SECONDS = 2e-6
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
    """Return what counting by orbits would gain. It takes about a second at most, and always gives the same."""
    return survey_of(problem, *find_moves(problem))


def survey_of(problem: Problem, moves: list[Move], permuting: bool) -> Survey:
    """Return the survey of a problem whose moves have been found."""
    family = problem.family
    size = family.size // problem.repeats if is_searched(problem) else family.size
    if not moves:
        return Survey((), size, 0.0)
    splitter = Splitter(problem, permuting, 0, never_cancelled)
    paths = _Paths(splitter, splitter.root(moves))
    while paths.is_worth_another():
        paths.follow()
    cells, visited, seconds = (sums / paths.count for sums in (paths.cells, paths.visited, paths.seconds))
    floor = int(np.argmax(cells * family.n**2 * log2(family.field.order or 2 * family.radix) <= MOST_BITS))
    planning_seconds = float(seconds[floor] + cells[floor] * _LEAF_SECONDS)
    # The estimate is a float, whose rounding is no gain.
    left = round(visited[floor]) if visited[floor] < 0.999 * size else size
    return Survey(described(moves), left, planning_seconds, floor, paths.timing_sample())


class _Paths:
    """Sums over the paths so far: what they cost themselves, and their estimates for a plan with each floor."""

    def __init__(self, splitter: Splitter, root: Nodes) -> None:
        self.splitter = splitter
        self.root = root
        self.count = 0
        self.spent = 0.0
        self.cells, self.visited, self.seconds = np.zeros((3, root.dimension + 1))
        self._heaviest = 0.0, root

    def is_worth_another(self) -> bool:
        """Say whether one more path fits the time, and leaves the survey no dearer than making the plan twice."""
        return not self.count or self.spent * (self.count + 1) < min(_SECONDS * self.count, 2 * self.seconds[0])

    def follow(self) -> None:
        """Add one path.

        It holds a few cells at a time. Each stands for `multiplicity` cells of one shape, in each of so many `shapes`.
        """
        splitter = self.splitter
        nodes = self.root
        multiplicity = 1.0
        shapes = 1.0
        self.count += 1
        self._count(nodes, 1, slice(nodes.dimension, None))
        while not splitter.is_final(nodes, len(nodes) * multiplicity) and multiplicity * shapes < _HOPELESS:
            if self.count == 1 and self.spent > _MOST_SECONDS:
                break
            some = splitter.seeded_random.shuffled(len(nodes))[: splitter.batch // 8 + 1]
            dimension = nodes.dimension
            nodes, multiplicity = nodes.part(some), multiplicity * len(nodes) / len(some)
            self._pay(len(nodes), splitter.seconds(0), multiplicity, shapes, dimension)
            steps = splitter.steps(nodes)
            for stop in (step for step in steps if not step.size):
                self._count(nodes.part(stop.which), multiplicity * shapes, slice(dimension))
            steps = [step for step in steps if step.size]
            if not steps:
                return
            number, odds = self._pick(np.array([len(step.which) for step in steps]))
            step = steps[number]
            shapes = shapes * odds
            some = step.which[: tables_at_once(step)]
            multiplicity *= len(step.which) / len(some)
            self._pay(len(some), splitter.seconds(step.size) - splitter.seconds(0), multiplicity, shapes, dimension)
            children = list(step.take(nodes.part(some)))
            number, odds = self._pick(np.array([len(child) for child in children]))
            nodes = children[number]
            shapes = shapes * odds
            self._count(nodes, multiplicity * shapes, slice(nodes.dimension, dimension))
        self._count(nodes, multiplicity * shapes, slice(nodes.dimension))

    def timing_sample(self) -> Cells:
        """Return the leaves that stood for the most matrices, repeated until they are enough to be timed."""
        family = self.splitter.problem.family
        nodes = self._heaviest[1]
        count = min(-(-_SAMPLE_MATRICES // self.splitter.size(nodes.dimension)), _SAMPLE_CELLS)
        some = self.splitter.seeded_random.below(len(nodes), max(count, 16))
        return Cells(family.field, *self.splitter.action.cells(nodes.final().part(some)), family.values)

    def _pick(self, sizes: Array) -> tuple[int, float]:
        """Return a number chosen in proportion to the sizes, and the reciprocal of its chance."""
        number = int(
            np.searchsorted(sizes.cumsum(), self.splitter.seeded_random.below(int(sizes.sum()), 1)[0], side="right")
        )
        return number, float(sizes.sum() / sizes[number])

    def _pay(self, cells: int, each: float, multiplicity: float, shapes: float, dimension: int) -> None:
        self.spent += STEP_SECONDS / 2 + cells * each
        batches = max(1, cells * multiplicity / self.splitter.batch)
        self.seconds[:dimension] += shapes * (STEP_SECONDS / 2 * batches + cells * multiplicity * each)

    def _count(self, nodes: Nodes, each: float, floors: slice) -> None:
        """Note that some cells, which stand for `each` apiece, are leaves of the plans with these floors."""
        visited = len(nodes) * each * float(self.splitter.size(nodes.dimension))
        self.cells[floors] += len(nodes) * each
        self.visited[floors] += visited
        if not floors.start and visited > self._heaviest[0]:
            self._heaviest = visited, nodes
