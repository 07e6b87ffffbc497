"""Moves as matrices, over a whole field. The chain of subspaces comes from a flag that they keep.

A batch works in a basis, its *frame*, in which every element is block upper triangular. Then a block of g·A·g⁻¹ depends
only on the blocks of A below it and to its left. So blocks can be fixed column by column, from the bottom up, and with
the directions in echelon form for that order, a step fixes the first few coordinates. A block that is too large for a
table is cut by passing to the stabiliser of a line with a shortest orbit. After a column A·v has been fixed, its line
is fixed already and nothing is lost: the frame follows a Krylov sequence.

For example, take all 3×3 matrices over GF(2) under GL(3, 2). At first there is one block of 9 coordinates. The group
has one orbit on the 7 lines, so pass to the stabiliser of the line of e₁, which loses nothing. That fixes the line of
e₁, so it acts on the first column A·e₁ by itself. The column is 0, or e₁, or one of the 6 other vectors, which are all
alike. So the 512 matrices become three cells of 64, with the weights 1, 1 and 6. The stabiliser of each column then
goes on with the second column.

A shape is the directions in the frame, the frame, and the number of each index's block. An element is g with g⁻ᵀ.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from commutant.core.families.assembly import entry_type
from commutant.core.fields import Array
from commutant.core.fields.small_matrices import SmallMatrices
from commutant.core.orbits.certificate.splits import LinearSplit
from commutant.core.orbits.move_search import connections
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import CellShape, NextStep, Nodes, Recorder
from commutant.core.orbits.orbit_tables import Orbits
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# Blocks are joined into tables of up to this many points. One block is cut if it has more than the second number.
JOINED = 128
UNCUT = 1024


class FlagAction:
    """The action by conjugation.

    Variant 1 works on the transposes. That alone would mirror the plan of a family that has them, so it also takes
    another chain: squares that grow from the lower left corner.
    """

    record: Recorder | None = None

    def __init__(self, problem: Problem, seeded_random: SeededRandom, check_cancelled: CancellationCheck) -> None:
        self.space = problem.space
        self.field = problem.family.field
        self.n = problem.family.n
        self.first_frame = self.field.identity(self.n) if problem.frame is None else problem.frame
        self.seeded_random = seeded_random
        self.check_cancelled = check_cancelled
        self.backwards = bool(problem.variant)
        self.arithmetic = SmallMatrices(self.field, self.n**2 + 1)
        self.q = problem.family.radix
        self.identity = np.array([np.eye(self.n)] * 2, dtype=self.arithmetic.dtype)
        prime = self.field.degree == 1
        self.product_seconds = 2e-7 + (8e-9 * self.n**2 if prime else 6e-9 * self.n**3)
        self.image_seconds = 10e-9 if self.q == 2 else 25e-9 if prime else 80e-9

    def multiply(self, a: Array, b: Array) -> Array:
        return self.arithmetic.matmul(a, b)

    def invert(self, a: Array) -> Array:
        return a[..., ::-1, :, :].swapaxes(-1, -2)

    def root(self, moves: Sequence[Move]) -> tuple[CellShape, Array, Array]:
        elements = np.array([self.arithmetic.pair(move.matrix) for move in moves])[:, :: -1 if self.backwards else 1]
        frame = self.arithmetic.pair(self.first_frame)[:: -1 if self.backwards else 1]
        linked = connections(self.multiply(self.multiply(self.invert(frame), elements), frame)[:, 0], self.n)
        # An index comes after those that it is mapped into, and those that are linked to no other come last.
        names = (linked & linked.T).argmax(axis=0)
        alone = (linked | linked.T).sum(axis=0) == 1
        order = np.lexsort((names, linked.sum(axis=0), alone))
        blocks = np.cumsum(np.diff(names[order], prepend=names[order[0]]) != 0)
        rows = self._oriented(np.vstack([self.space.origin, self.space.directions]).astype(self.arithmetic.dtype))
        whole = Nodes((rows[1:], self.identity, blocks), rows[:1], np.ones(1), elements[None].__getitem__)
        nodes = self._reframed(whole, frame[0].astype(np.int64)[:, order], blocks)
        return nodes.shape, nodes.points[0], nodes.generators[0]

    def steps(self, nodes: Nodes, largest: int) -> list[NextStep]:
        moving = self._moving(nodes)
        steps = [NextStep.stop(np.flatnonzero(~moving)), self._step(nodes.shape, np.flatnonzero(moving), largest)]
        return [step for step in steps if len(step.which)]

    def cells(self, nodes: Nodes) -> tuple[Array, Array]:
        directions, frame, _ = nodes.shape
        rows = np.vstack([directions, nodes.points])
        if np.any(frame != self.identity):
            rows = self._conjugated(frame, rows)
        points, directions = np.split(self._oriented(rows), [len(directions)])[::-1]
        return points.astype(entry_type(self.field)), self._echelon(directions).astype(np.int64)

    def _moving(self, nodes: Nodes) -> Array:
        """Say for each cell whether some generator moves a random matrix of it."""
        arithmetic = self.arithmetic
        generators = nodes.generators
        directions = nodes.shape[0]
        choices = self.seeded_random.below(self.q, generators.shape[1], len(directions)).astype(arithmetic.dtype)
        members = arithmetic.add(nodes.points[:, None], arithmetic.matmul(choices, directions))
        members = members.reshape(len(nodes), -1, self.n, self.n)
        moving = np.zeros(len(nodes), bool)
        for some in (slice(2), slice(2, None)):
            matrices = members[~moving, some]
            elements = generators[~moving, some]
            moving[~moving] = np.any(arithmetic.conjugated(elements, matrices) != matrices, axis=(1, 2, 3))
        return moving

    def _step(self, shape: CellShape, which: Array, largest: int) -> NextStep:
        blocks = shape[2]
        q = self.q
        pivots = self._pivots(shape)
        rows, columns = (blocks[at] for at in np.divmod(pivots, self.n))
        ends = (np.flatnonzero(np.diff(self._turns(blocks)[pivots], append=np.inf)) + 1).tolist()
        count = max(end for end in ends if end == ends[0] or q**end <= min(JOINED, largest))
        for block, uncut in ((columns[0], min(UNCUT, largest)), (rows[0], largest)):
            indices = np.flatnonzero(blocks == block)
            if q**count > uncut and 1 < (lines := (q ** len(indices) - 1) // (q - 1)) <= largest:
                return NextStep(which, lines, partial(self._narrowed, slice(indices[0], indices[-1] + 1)))
        return NextStep(which, q**count, partial(self._split, count)) if q**count <= largest else NextStep.stop(which)

    def _split(self, count: int, nodes: Nodes) -> Iterator[Nodes]:
        """Yield one cell for each orbit on the first `count` coordinates. Points are zero at the pivots."""
        arithmetic = self.arithmetic
        generators = nodes.generators
        (directions, *rest) = nodes.shape
        orbits = Orbits(self._images(self._affine_maps(count, nodes)), self.check_cancelled, last=self.backwards)
        parents, codes = np.divmod(orbits.roots, orbits.size)
        if self.record:
            self.record(self._certified(count, nodes, orbits))
        used, uses = np.unique(codes, return_inverse=True)
        shifts = arithmetic.matmul(self._digits(used, count).T, directions[:count])
        yield Nodes(
            (directions[count:], *rest),
            arithmetic.add(nodes.points[parents], shifts[uses]),
            nodes.weights[parents] * orbits.lengths[orbits.roots].astype(object),
            lambda which: orbits.stabilisers(self, generators, orbits.roots[which], self.seeded_random),
        )

    def _certified(self, count: int, nodes: Nodes, orbits: Orbits) -> LinearSplit:
        """Return a split as the certificate states it, in the family's own basis."""
        directions, frame, _ = nodes.shape
        owners, numbers = np.nonzero(orbits.needed)
        elements = nodes.generators[owners, numbers]
        rows = np.vstack([directions, nodes.points])
        if np.any(frame != self.identity):
            rows = self._conjugated(frame, rows)
            elements = self.multiply(self.multiply(frame, elements), self.invert(frame)) if len(owners) else elements
        if self.backwards:
            elements = elements[:, ::-1]
        rows = self._oriented(rows).astype(np.int64)
        parents, codes = np.divmod(orbits.roots, orbits.size)
        return LinearSplit(
            weights=nodes.weights,
            owners=owners,
            transposes=np.zeros(len(owners), bool),
            parents=parents,
            codes=codes,
            points=rows[len(directions) :],
            directions=rows[: len(directions)],
            fixed=count,
            matrices=elements[:, 0],
            inverses=np.ascontiguousarray(elements[:, 1].swapaxes(1, 2)),
        )

    def _images(self, affine: Array) -> Array:
        """Return the code of every point's image under each of some affine maps, whose last columns are the shifts."""
        count = affine.shape[2]
        if self.q > 2:
            digits = self._digits(np.arange(self.q**count) + self.q**count, count + 1)
            return np.stack([self._codes(self._applied(maps, digits)) for maps in affine.swapaxes(0, 1)], axis=1)
        # Over GF(2) codes add by exclusive or, so each column doubles the table.
        *columns, shifts = np.moveaxis((2.0 ** np.arange(count) @ affine).astype(np.int32), -1, 0)
        images = np.tile(shifts, (2**count, 1, 1))
        for k, column in enumerate(columns):
            np.bitwise_xor(images[: 2**k], column, out=images[2**k : 2 ** (k + 1)])
        return np.moveaxis(images, 0, -1)

    def _affine_maps(self, count: int, nodes: Nodes) -> Array:
        """Return for each cell and generator the first coordinates of the images of those directions and the point."""
        arithmetic = self.arithmetic
        generators = nodes.generators
        (directions, _, blocks) = nodes.shape
        rows, columns = np.divmod(self._pivots(nodes.shape)[:count], self.n)
        # Entry (i, j) of g·A·g⁻¹ is Σ g[i, a]·A[a, b]·g⁻ᵀ[j, b], over the entries (a, b) that are fixed no later.
        left = generators[:, :, 0, rows]
        right = generators[:, :, 1, columns]
        turns = self._turns(blocks)
        (read,) = np.nonzero(directions[:count].any(axis=0) & (turns <= turns[rows[-1] * self.n + columns[-1]]))
        factors = arithmetic.multiply(left[..., read // self.n], right[..., read % self.n])
        linear = arithmetic.matmul(factors.reshape(-1, len(read)), directions[:count, read].T)
        halfway = arithmetic.matmul(left.reshape(len(nodes), -1, self.n), nodes.points.reshape(-1, self.n, self.n))
        shifts = arithmetic.matmul(halfway.reshape(-1, 1, self.n), right.reshape(-1, self.n, 1))
        return np.hstack([linear, shifts[:, 0]]).reshape(len(nodes), -1, count, count + 1)

    def _narrowed(self, block: slice, nodes: Nodes) -> Iterator[Nodes]:
        """Yield the same cells with the stabiliser of a line of the block, in frames where that line comes first."""
        generators = nodes.generators
        width = block.stop - block.start
        # A line is named by its vector whose last non-zero digit is 1.
        codes = np.concatenate([np.arange(self.q**k, 2 * self.q**k) for k in range(width)])
        vectors = self._digits(codes, width)
        maps = generators[:, :, 0, block, block].swapaxes(0, 1)
        orbits = Orbits(
            np.stack([self._lines(self._applied(each, vectors)) for each in maps], axis=1), self.check_cancelled
        )
        roots = orbits.smallest(np.ones(len(codes), bool))
        stabilisers = orbits.stabilisers(self, generators, roots, self.seeded_random)
        narrowed = Nodes(nodes.shape, nodes.points, nodes.weights, stabilisers.__getitem__)
        for line in np.unique(roots % len(codes)):
            vector = vectors[:, line]
            change = self.field.identity(self.n)
            others = np.delete(change[block, block], np.flatnonzero(vector)[-1], axis=1)
            change[block, block] = np.column_stack([vector, others])
            blocks = nodes.shape[2] + (np.arange(self.n) > block.start)
            yield self._reframed(narrowed.part(np.flatnonzero(roots % len(codes) == line)), change, blocks)

    def _reframed(self, nodes: Nodes, change: Array, blocks: Array) -> Nodes:
        """Return the cells in the basis of the columns of `change`, with new blocks."""
        arithmetic = self.arithmetic
        (directions, frame, _) = nodes.shape
        points = nodes.points
        generators = nodes.generators
        if np.any(change != self.identity[0]):
            forth = arithmetic.pair(change)
            back = self.invert(forth)
            directions = self._conjugated(back, directions)
            points = self._conjugated(back, points)
            frame = self.multiply(frame, forth)
            generators = self.multiply(self.multiply(back, generators), forth)
        order = np.argsort(self._turns(blocks), kind="stable")
        shape = self._echelon(directions[:, order])[:, np.argsort(order)].astype(arithmetic.dtype), frame, blocks
        excess = self.field.negative(points[:, self._pivots(shape)].astype(np.int64)).astype(arithmetic.dtype)
        return Nodes(
            shape, arithmetic.add(points, arithmetic.matmul(excess, shape[0])), nodes.weights, generators.__getitem__
        )

    def _turns(self, blocks: Array) -> Array:
        """Return for each of the n² positions a number that is lower where its block is fixed sooner."""
        n = self.n
        rows = blocks[:, None]
        columns = blocks
        if not self.backwards:
            return np.asarray(columns * n - rows).ravel()
        return np.asarray((np.maximum(columns, n - 1 - rows) * 2 * n + columns - rows) * n + columns).ravel()

    def _pivots(self, shape: CellShape) -> Array:
        order = np.argsort(self._turns(shape[2]), kind="stable")
        return np.asarray(order[(shape[0][:, order] != 0).argmax(axis=1)])

    def _echelon(self, rows: Array) -> Array:
        return self.field.rref(rows.astype(np.int64))[0] if len(rows) else rows

    def _oriented(self, rows: Array) -> Array:
        return rows.reshape(-1, self.n, self.n).swapaxes(1, 2).reshape(rows.shape) if self.backwards else rows

    def _conjugated(self, element: Array, rows: Array) -> Array:
        return self.arithmetic.conjugated(element, rows.reshape(-1, self.n, self.n)).reshape(rows.shape)

    def _applied(self, maps: Array, columns: Array) -> Array:
        self.check_cancelled()
        return self.arithmetic.matmul(maps.reshape(-1, len(columns)), columns).reshape(*maps.shape[:2], -1)

    def _digits(self, codes: Array, count: int) -> Array:
        """Return the digits of the codes as columns, lowest first."""
        return np.asarray(codes // self.q ** np.arange(count)[:, None] % self.q, dtype=self.arithmetic.dtype)

    def _codes(self, digits: Array) -> Array:
        return np.asarray((float(self.q) ** np.arange(digits.shape[1])) @ digits, dtype=np.int64)

    def _lines(self, vectors: Array) -> Array:
        """Return the number of each column's line."""
        if self.q == 2:
            return self._codes(vectors) - 1
        last = vectors[:, 0]
        offset = np.full(vectors[:, 0].shape, -1)
        for k in range(1, vectors.shape[1]):
            last = np.where(vectors[:, k], vectors[:, k], last)
            offset = np.where(vectors[:, k], (self.q**k - 1) // (self.q - 1) - self.q**k, offset)
        scales = self.arithmetic.reciprocals[last.astype(np.int64)]
        return np.asarray(self._codes(self.arithmetic.multiply(vectors, scales[:, None])) + offset)
