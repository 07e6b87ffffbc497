"""Cells and group elements in the basis of a flag, which is their *frame*.

The indices of a frame fall into blocks, and every element is block upper triangular. The n² positions of a matrix are
fixed in turn: column by column, from the bottom up. The directions of a cell are in echelon form for that order.

An element A → a·g·A·g⁻¹ is the pair of a·g and g⁻ᵀ, where a is 1 unless scalings are moves. Shifts are not held as
elements: matrices are taken modulo them, and every cell is zero at their pivots.

A shape is the directions in the frame, the frame, the number of each index's block, and the shifts in the frame.
"""

import numpy as np

from commutant.core.families.assembly import entry_type
from commutant.core.fields import Array
from commutant.core.fields.small_matrices import SmallMatrices
from commutant.core.orbits.nodes import Nodes
from commutant.core.orbits.problem import Problem


class Frames:
    """The arithmetic of one problem's frames.

    Variant 1 works on the transposes. That alone would mirror the plan of a family that has them, so it also fixes the
    positions in another order: by squares that grow from the lower left corner.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.field = problem.family.field
        self.n = problem.family.n
        self.q = problem.family.radix
        self.backwards = bool(problem.variant)
        self.is_scaled = problem.is_scaled
        self.arithmetic = SmallMatrices(self.field, self.n**2 + 1)
        self.identity = np.array([np.eye(self.n)] * 2, dtype=self.arithmetic.dtype)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the elements that do b first, and then a."""
        return self.arithmetic.matmul(a, b)

    def invert(self, a: Array) -> Array:
        """Return the inverses."""
        arithmetic = self.arithmetic
        exchanged = a[..., ::-1, :, :].swapaxes(-1, -2)
        if not self.is_scaled:
            return exchanged
        scales = arithmetic.matmul(a[..., :1, :1, :], a[..., 1:, 0, :, None])
        return arithmetic.multiply(exchanged, arithmetic.reciprocals[scales.astype(np.int64)])

    def cells(self, nodes: Nodes) -> tuple[Array, Array]:
        """Return points and directions as rows of n² entries of the family's own matrices."""
        directions, frame, *_ = nodes.shape
        points = self.own_matrices(frame, nodes.points).astype(entry_type(self.field))
        directions = self.own_matrices(frame, directions)
        if self.backwards or np.any(frame != self.identity):
            return points, self._echelon(directions)
        return points, directions[np.argsort((directions != 0).argmax(axis=1))]

    def own_matrices(self, frame: Array, rows: Array) -> Array:
        """Return rows of n² entries in the family's own basis, as integers."""
        if np.any(frame != self.identity):
            rows = self.conjugated(frame, rows)
        return self.oriented(rows).astype(np.int64)

    def own_maps(self, frame: Array, elements: Array) -> tuple[Array, Array]:
        """Return the g and h for which some elements are A → g·A·h in the family's own basis."""
        if len(elements) and np.any(frame != self.identity):
            elements = self.multiply(self.multiply(frame, elements), self.invert(frame))
        if self.backwards:
            elements = elements[:, ::-1]
        return elements[:, 0], np.ascontiguousarray(elements[:, 1].swapaxes(1, 2))

    def with_line_first(self, nodes: Nodes, block: slice, vector: Array) -> Nodes:
        """Return the cells in a frame where a line of the block, which their groups keep, is a block of its own."""
        change = self.field.identity(self.n)
        others = np.delete(change[block, block], np.flatnonzero(vector)[-1], axis=1)
        change[block, block] = np.column_stack([vector, others])
        return self.reframed(nodes, change, nodes.shape[2] + (np.arange(self.n) > block.start))

    def reframed(self, nodes: Nodes, change: Array, blocks: Array) -> Nodes:
        """Return the cells in the basis of the columns of `change`, with new blocks."""
        arithmetic = self.arithmetic
        (directions, frame, _, shifts) = nodes.shape
        points = nodes.points
        generators = nodes.generators
        if np.any(change != self.identity[0]):
            forth = arithmetic.pair(change)
            back = self.invert(forth)
            directions, points, shifts = (self.conjugated(back, rows) for rows in (directions, points, shifts))
            frame = self.multiply(frame, forth)
            generators = self.multiply(self.multiply(back, generators), forth)
        shifts = self.in_turn(shifts, blocks)
        directions = self.in_turn(self.reduced(directions, shifts, blocks), blocks)
        points = self.reduced(self.reduced(points, shifts, blocks), directions, blocks)
        return Nodes((directions, frame, blocks, shifts), points, nodes.weights, generators.__getitem__)

    def in_turn(self, rows: Array, blocks: Array) -> Array:
        """Return the reduced echelon form for the order in which the positions are fixed."""
        order = np.argsort(self.turns(blocks), kind="stable")
        return np.asarray(self._echelon(rows[:, order])[:, np.argsort(order)], self.arithmetic.dtype)

    def reduced(self, rows: Array, basis: Array, blocks: Array) -> Array:
        """Return the rows that equal these modulo a basis from `in_turn`, and are zero at its pivots."""
        if not len(basis):
            return rows
        excess = self.arithmetic.matmul(rows[:, self.pivots(basis, blocks)], self.negative(basis))
        return self.arithmetic.add(rows, excess)

    def negative(self, entries: Array) -> Array:
        """Return −entries."""
        return self.field.negative(entries.astype(np.int64)).astype(self.arithmetic.dtype)

    def turns(self, blocks: Array) -> Array:
        """Return for each of the n² positions a number that is lower where its block is fixed sooner."""
        n = self.n
        rows = blocks[:, None]
        columns = blocks
        if not self.backwards:
            return np.asarray(columns * n - rows).ravel()
        return np.asarray((np.maximum(columns, n - 1 - rows) * 2 * n + columns - rows) * n + columns).ravel()

    def pivots(self, rows: Array, blocks: Array) -> Array:
        """Return the position of each row's first non-zero entry, in the order in which they are fixed."""
        order = np.argsort(self.turns(blocks), kind="stable")
        return np.asarray(order[(rows[:, order] != 0).argmax(axis=1)])

    def _echelon(self, rows: Array) -> Array:
        return self.field.rref(rows.astype(np.int64))[0] if len(rows) else rows

    def oriented(self, rows: Array) -> Array:
        """Return rows of n² entries, transposed in variant 1."""
        return rows.reshape(-1, self.n, self.n).swapaxes(1, 2).reshape(rows.shape) if self.backwards else rows

    def conjugated(self, element: Array, rows: Array) -> Array:
        """Return the images of rows of n² entries under an element."""
        return self.arithmetic.conjugated(element, rows.reshape(-1, self.n, self.n)).reshape(rows.shape)
