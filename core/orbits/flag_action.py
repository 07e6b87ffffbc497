"""Moves as matrices, over a whole field. The chain of subspaces comes from a flag that they keep.

A batch works in a frame (see `frames`), in which every element is block upper triangular. Then a block of g·A·g⁻¹
depends only on the blocks of A below it and to its left. So blocks can be fixed column by column, from the bottom up,
and a step fixes the first few coordinates. A block that is too large for a table is cut by passing to the stabiliser of
a line with a shortest orbit. After a column A·v has been fixed, its line is fixed already and nothing is lost: the
frame follows a Krylov sequence. Over a large field, `collisions` and `large_blocks` take the place of the largest
tables.

For example, take all 3×3 matrices over GF(2) under GL(3, 2). At first there is one block of 9 coordinates. The group
has one orbit on the 7 lines, so pass to the stabiliser of the line of e₁, which loses nothing. That fixes the line of
e₁, so it acts on the first column A·e₁ by itself. The column is 0, or e₁, or one of the 6 other vectors, which are all
alike. So the 512 matrices become three cells of 64, with the weights 1, 1 and 6. The stabiliser of each column then
goes on with the second column.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits import collisions, large_blocks
from commutant.core.orbits.certificate.splits import LinearSplit
from commutant.core.orbits.frames import Frames
from commutant.core.orbits.move_search import connections
from commutant.core.orbits.moves import Move
from commutant.core.orbits.nodes import CellShape, NextStep, Nodes, Recorder
from commutant.core.orbits.orbit_tables import Orbits
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# Blocks are joined into tables of up to this many points. One block is cut if it has more than the second number.
JOINED = 192
UNCUT = 1024
# Beyond so many points, random elements do better than a table.
TABLED = 2**14


class FlagAction(Frames):
    """The action by conjugation."""

    record: Recorder | None = None

    def __init__(self, problem: Problem, seeded_random: SeededRandom, check_cancelled: CancellationCheck) -> None:
        super().__init__(problem)
        self.space = problem.space
        self.first_frame = self.field.identity(self.n) if problem.frame is None else problem.frame
        self.seeded_random = seeded_random
        self.check_cancelled = check_cancelled
        prime = self.field.degree == 1
        self.product_seconds = 2e-7 + (8e-9 * self.n**2 if prime else 6e-9 * self.n**3)
        self.image_seconds = 10e-9 if self.q == 2 else 25e-9 if prime else 80e-9

    def root(self, moves: Sequence[Move]) -> tuple[CellShape, Array, Array]:
        elements = np.array([self.arithmetic.pair(move.matrix) for move in moves])[:, :: -1 if self.backwards else 1]
        scales = np.array([move.scale for move in moves], self.arithmetic.dtype)
        elements[:, 0] = self.arithmetic.multiply(elements[:, 0], scales[:, None, None])
        frame = self.arithmetic.pair(self.first_frame)[:: -1 if self.backwards else 1]
        linked = connections(self.multiply(self.multiply(self.invert(frame), elements), frame)[:, 0], self.n)
        # An index comes after those that it is mapped into, and those that are linked to no other come last.
        names = (linked & linked.T).argmax(axis=0)
        alone = (linked | linked.T).sum(axis=0) == 1
        order = np.lexsort((names, linked.sum(axis=0), alone))
        blocks = np.cumsum(np.diff(names[order], prepend=names[order[0]]) != 0)
        rows = self.oriented(np.vstack([self.space.origin, self.space.directions]).astype(self.arithmetic.dtype))
        shifts = self.oriented(self.problem.shifts.astype(self.arithmetic.dtype))
        whole = Nodes((rows[1:], self.identity, blocks, shifts), rows[:1], np.ones(1), elements[None].__getitem__)
        nodes = self.reframed(whole, frame[0].astype(np.int64)[:, order], blocks)
        return nodes.shape, nodes.points[0], nodes.generators[0]

    def steps(self, nodes: Nodes, largest: int) -> list[NextStep]:
        moving = self._moving(nodes)
        steps = [NextStep.stop(np.flatnonzero(~moving)), self._step(nodes.shape, np.flatnonzero(moving), largest)]
        return [step for step in steps if len(step.which)]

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
            images = arithmetic.conjugated(elements, matrices)
            images = self.reduced(images.reshape(-1, self.n**2), nodes.shape[3], nodes.shape[2])
            moving[~moving] = np.any(images.reshape(matrices.shape) != matrices, axis=(1, 2, 3))
        return moving

    def _step(self, shape: CellShape, which: Array, largest: int) -> NextStep:
        directions, _, blocks, _ = shape
        q = self.q
        pivots = self.pivots(directions, blocks)
        ends = (np.flatnonzero(np.diff(self.turns(blocks)[pivots], append=np.inf)) + 1).tolist()
        count = max(end for end in ends if end == ends[0] or q**end <= min(JOINED, largest))
        row, column = divmod(int(pivots[0]), self.n)
        if q**count > min(UNCUT, largest) and (narrowing := self._narrowing(blocks, column, which, largest)):
            return narrowing
        if q**count <= largest:
            step = NextStep(which, q**count, partial(self._split, count))
        else:
            step = self._narrowing(blocks, row, which, largest) or NextStep.stop(which)
        if TABLED < q**count <= collisions.LONGEST_ORBIT and largest >= TABLED:
            return NextStep(which, TABLED, partial(self._split_transitive, count, step))
        return step

    def _narrowing(self, blocks: Array, index: int, which: Array, largest: int) -> NextStep | None:
        """Return the step that cuts the block of an index, if that is possible and affordable."""
        (indices,) = np.nonzero(blocks == blocks[index])
        block = slice(indices[0], indices[-1] + 1)
        lines = (self.q ** len(indices) - 1) // (self.q - 1)
        if lines == 1 or lines > collisions.LONGEST_ORBIT or min(lines, TABLED) > largest:
            return None
        narrow = self._narrowed_by_table if lines <= TABLED else self._narrowed_by_collisions
        return NextStep(which, min(lines, TABLED), partial(narrow, block))

    def _split(self, count: int, nodes: Nodes) -> Iterator[Nodes]:
        """Yield one cell for each orbit on the first `count` coordinates. Points are zero at the pivots."""
        generators = nodes.generators
        orbits = Orbits(self._images(self._affine_maps(count, nodes)), self.check_cancelled, last=self.backwards)
        parents, codes = np.divmod(orbits.roots, orbits.size)
        if self.record:
            owners, numbers = np.nonzero(orbits.needed)
            self.record(self._certified(count, nodes, owners, generators[owners, numbers], parents, codes))
        yield self._smaller(
            count,
            nodes,
            parents,
            codes,
            orbits.lengths[orbits.roots],
            lambda which: orbits.stabilisers(self, generators, orbits.roots[which], self.seeded_random),
        )

    def _split_transitive(self, count: int, otherwise: NextStep, nodes: Nodes) -> Iterator[Nodes]:
        """Split the cells whose groups have two orbits on the first `count` coordinates: zero, and all other values."""
        others = []
        for number in range(len(nodes)):
            cell = nodes.part(np.array([number]))
            (generators,) = cell.generators
            elements = collisions.random_list(self, generators, collisions.FIRST_LENGTH, self.seeded_random)
            maps = self._maps_of(count, cell, elements)
            cycle = None if maps[:, :, -1].any() else large_blocks.singer_cycle(self.arithmetic, maps[:, :, :-1])
            if cycle is None:
                others.append(number)
                continue
            zeros, codes = np.zeros(2, np.int64), np.arange(2)
            if self.record:
                split = self._certified(count, cell, zeros[:1], elements[cycle, None], zeros, codes)
                self.record(replace(split, is_transitive=True))
            images = partial(self._images_of_first_coordinate, count, cell)
            groups = np.array([generators, collisions.stabiliser(self, generators, images, self.seeded_random)])
            yield self._smaller(count, cell, zeros, codes, np.array([1, self.q**count - 1]), groups.__getitem__)
        for number in others:
            yield from otherwise.take(nodes.part(np.array([number])))

    def _images_of_first_coordinate(self, count: int, cell: Nodes, first: Array, second: Array) -> Array:
        self.check_cancelled()
        left, right = (self._maps_of(count, cell, elements)[:, :, :-1] for elements in (first, second))
        return large_blocks.vector_names(self.arithmetic, left, right, np.eye(count)[0])

    def _maps_of(self, count: int, cell: Nodes, elements: Array) -> Array:
        return np.asarray(self._affine_maps(count, replace(cell, groups=elements[None].__getitem__))[0])

    def _smaller(
        self, count: int, nodes: Nodes, parents: Array, codes: Array, lengths: Array, groups: Callable[[Array], Array]
    ) -> Nodes:
        """Return the cells inside the `parents` whose first `count` coordinates are the digits of the `codes`."""
        arithmetic = self.arithmetic
        (directions, *rest) = nodes.shape
        used, uses = np.unique(codes, return_inverse=True)
        offsets = arithmetic.matmul(self._digits(used, count).T, directions[:count])
        points = arithmetic.add(nodes.points[parents], offsets[uses])
        return Nodes((directions[count:], *rest), points, nodes.weights[parents] * lengths.astype(object), groups)

    def _certified(
        self, count: int, nodes: Nodes, owners: Array, elements: Array, parents: Array, codes: Array
    ) -> LinearSplit:
        """Return a split as the certificate states it, in the family's own basis."""
        directions, frame, *_ = nodes.shape
        matrices, inverses = self.own_maps(frame, elements)
        return LinearSplit(
            weights=nodes.weights,
            owners=owners,
            transposes=np.zeros(len(owners), bool),
            parents=parents,
            codes=codes,
            points=self.own_matrices(frame, nodes.points),
            directions=self.own_matrices(frame, directions),
            fixed=count,
            matrices=matrices,
            inverses=inverses,
            modulo_shifts=True,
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
        (directions, _, blocks, shifts) = nodes.shape
        pivots = self.pivots(directions[:count], blocks)
        # A coordinate is the entry at its pivot, less what the shifts that clear their own pivots have there.
        shifts = shifts[shifts[:, pivots].any(axis=1)]
        rows, columns = np.divmod(np.concatenate([pivots, self.pivots(shifts, blocks)]), self.n)
        # Entry (i, j) of g·A·g⁻¹ is Σ g[i, a]·A[a, b]·g⁻ᵀ[j, b], over the entries (a, b) that are fixed no later.
        left = generators[:, :, 0, rows]
        right = generators[:, :, 1, columns]
        turns = self.turns(blocks)
        (read,) = np.nonzero(directions[:count].any(axis=0) & (turns <= turns[pivots[-1]]))
        factors = arithmetic.multiply(left[..., read // self.n], right[..., read % self.n])
        linear = arithmetic.matmul(factors.reshape(-1, len(read)), directions[:count, read].T)
        halfway = arithmetic.matmul(left.reshape(len(nodes), -1, self.n), nodes.points.reshape(-1, self.n, self.n))
        constant = arithmetic.matmul(halfway.reshape(-1, 1, self.n), right.reshape(-1, self.n, 1))
        entries = np.hstack([linear, constant[:, 0]]).reshape(len(nodes), -1, len(rows), count + 1)
        if not len(shifts):
            return entries
        excess = arithmetic.matmul(self.negative(shifts[:, pivots].T), entries[:, :, count:])
        return arithmetic.add(entries[:, :, :count], excess)

    def _narrowed_by_table(self, block: slice, nodes: Nodes) -> Iterator[Nodes]:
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
            yield self.with_line_first(
                narrowed.part(np.flatnonzero(roots % len(codes) == line)), block, vectors[:, line]
            )

    def _narrowed_by_collisions(self, block: slice, nodes: Nodes) -> Iterator[Nodes]:
        """Do the same where the block has too many lines for a table."""

        def images(vector: Array, first: Array, second: Array) -> Array:
            self.check_cancelled()
            return large_blocks.line_names(
                self.arithmetic, first[:, 0, block, block], second[:, 0, block, block], vector
            )

        for number in range(len(nodes)):
            cell = nodes.part(np.array([number]))
            (generators,) = cell.generators
            elements = collisions.random_list(self, generators, 2 * collisions.FIRST_LENGTH, self.seeded_random)
            vector = large_blocks.line_with_short_orbit(self.arithmetic, *np.split(elements[:, 0, block, block], 2))
            stabiliser = collisions.stabiliser(self, generators, partial(images, vector), self.seeded_random)
            yield self.with_line_first(replace(cell, groups=stabiliser[None].__getitem__), block, vector)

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
