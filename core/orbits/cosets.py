"""The last split of a cell, where moves translate its coordinates. It takes an elimination, and no group or table.

Let the first k columns of a cell be fixed, and zero below row k. For X in the upper right block of k rows, conjugation
by I + X takes A = [B Y; 0 C] to A + XA − AX, which adds X·C − B·X to Y. Each coordinate of Y that these translations
can always bring to 0 is set to 0, and multiplies the weight by q.

Where C has free entries, X·C is not known. So X is used only for coordinates before its *horizon*, which is the first
coordinate that the free entries reach through X.

For example, take the strictly upper triangular 3×3 matrices with a₁₂ = 1. Then X = t·E₂₃ takes a₁₃ to a₁₃ − t. So the
q² matrices of that cell become the q with a₁₃ = 0, each with the weight q.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import arithmetic
from commutant.core.fields.lanes.base import TERMS
from commutant.core.fields.linear import left_products, right_products
from commutant.core.fields.row_space import RowSpace
from commutant.core.matrix.stacks import elimination
from commutant.core.matrix.stacks.factors import alike
from commutant.core.orbits.certificate.splits import CosetSplit
from commutant.core.orbits.frames import Frames
from commutant.core.orbits.nodes import CellShape, Nodes, Recorder
from commutant.core.values import CancellationCheck

# The elimination numbers its columns in a byte.
_MOST_COLUMNS = 255
_MOST_KEPT = 256


@dataclass(frozen=True, eq=False)
class _Translations:
    """The matrices X of one shape and cut, from the latest horizon to the earliest.

    A point's entries at the `positions`, times the `table`, give XA − AX for each X as some columns. Each of those is
    one of the `coordinates`, or −1 for a value that is 0 on the cell's directions. The first coordinate comes last.
    """

    matrices: Array
    horizons: Array
    positions: Array
    table: Array
    coordinates: Array


@dataclass(frozen=True, eq=False)
class Cosets:
    """How some cells split. In cell c, the sum of the X with the coefficients combinations[c, a] clears the coordinate
    cleared[c, a], or none if that is −1.
    """

    which: Array
    matrices: Array
    combinations: Array
    cleared: Array

    @property
    def ranks(self) -> Array:
        """The number of coordinates that are cleared in each cell."""
        return np.asarray((self.cleared >= 0).sum(axis=1))

    def where(self, kept: Array) -> "Cosets":
        """Return the cells that a mask keeps."""
        return Cosets(self.which[kept], self.matrices, self.combinations[kept], self.cleared[kept])


class CosetSplitter:
    """Finds and makes the splits into cosets for one problem."""

    def __init__(self, frames: Frames, check_cancelled: CancellationCheck, record: Recorder | None) -> None:
        self.frames = frames
        self.record = record
        self.ring = arithmetic(frames.field, check_cancelled)
        self._translations: dict[object, _Translations | None] = {}
        self._upper_blocks: dict[object, Array] = {}

    def find(self, nodes: Nodes) -> Iterator[Cosets]:
        """Yield the splits of those cells that have any translations."""
        cuts = self._cuts(nodes)
        for cut in np.unique(cuts[cuts > 0]).tolist():
            key = cut, *(array.tobytes() for array in nodes.shape)
            if key not in self._translations:
                if len(self._translations) == _MOST_KEPT:
                    self._translations.clear()
                self._translations[key] = self._translations_of(nodes.shape, cut)
            if translations := self._translations[key]:
                (which,) = np.nonzero(cuts == cut)
                yield Cosets(which, translations.matrices, *self._eliminated(translations, nodes.points[which]))

    def take(self, nodes: Nodes, cosets: Cosets) -> Iterator[Nodes]:
        """Yield the final cells that stand for those of some splits."""
        directions, frame, *rest = nodes.shape
        cells = nodes.final().part(cosets.which)
        if self.record:
            own = partial(self.frames.own_matrices, frame)
            self.record(
                CosetSplit(
                    cells.weights,
                    own(cells.points),
                    own(directions),
                    own(cosets.matrices),
                    cosets.combinations,
                    cosets.cleared,
                )
            )
        # The last column takes the −1.
        is_kept = np.ones((len(cells), len(directions) + 1), bool)
        np.put_along_axis(is_kept, cosets.cleared, values=False, axis=1)
        for group in alike(np.packbits(is_kept[:, :-1].T, axis=0)):
            kept = directions[is_kept[group[0], :-1]]
            smaller = cells.part(group)
            weights = smaller.weights * self.frames.q ** (len(directions) - len(kept))
            yield replace(smaller, shape=(kept, frame, *rest), weights=weights)

    def _cuts(self, nodes: Nodes) -> Array:
        """Return for each cell the largest k whose first k columns are fixed and zero below row k."""
        n = self.frames.n
        is_free = nodes.shape[0].reshape(-1, n).any(axis=0)
        points = nodes.points.reshape(-1, n, n)
        cuts = np.zeros(len(nodes), np.int64)
        for k in range(int(is_free.argmax()), 0, -1):
            (open_cells,) = np.nonzero(cuts == 0)
            cuts[open_cells[~points[open_cells, k:, :k].any(axis=(1, 2))]] = k
        return cuts

    def _translations_of(self, shape: CellShape, cut: int) -> _Translations | None:
        frames = self.frames
        directions, frame, _, shifts = shape
        rows, columns = np.divmod(np.arange(frames.n**2), frames.n)
        is_upper = (rows < cut) & (columns >= cut)
        is_lower = (rows >= cut) & (columns < cut)
        if directions[:, ~is_upper].any(axis=1).all() or shifts[:, is_lower].any():
            return None
        matrices = self._upper_block(frame, cut, is_upper)
        if not len(matrices):
            return None
        # Of the directions, an X must reach nothing outside the cell.
        reached = self._commutators(shape, matrices, np.vstack([directions, shifts])).any(axis=0)
        outside = reached.shape[1] - len(directions)
        horizons = np.column_stack([reached, np.ones(len(matrices))]).argmax(axis=1) - outside
        used = np.argsort(-horizons, kind="stable")[: min(np.count_nonzero(horizons > 0), TERMS)]
        if not len(used):
            return None
        # The upper right block of a point does not matter.
        (positions,) = np.nonzero(~is_upper & ~is_lower)
        units = np.eye(frames.n**2, dtype=frames.arithmetic.dtype)[positions]
        table = self._commutators(shape, matrices[used], units)
        (nonzero,) = np.nonzero(table.any(axis=(0, 1)))
        if not 0 < len(nonzero) <= _MOST_COLUMNS:
            return None
        nonzero = nonzero[::-1]
        table = table[:, :, nonzero].reshape(len(positions), -1)
        return _Translations(matrices[used], horizons[used], positions, table, np.maximum(nonzero - outside, -1))

    def _upper_block(self, frame: Array, cut: int, is_upper: Array) -> Array:
        """Return a basis of the X in the upper right block for which I + X is seen to keep W."""
        frames = self.frames
        subspace = frames.problem.subspace
        if subspace is None:
            return np.eye(frames.n**2, dtype=frames.arithmetic.dtype)[is_upper]
        key = frame.tobytes(), cut
        if key not in self._upper_blocks:
            rows = frames.oriented(subspace.directions.astype(frames.arithmetic.dtype))
            basis = frames.conjugated(frames.invert(frame), rows).astype(np.int64)
            order = np.argsort(is_upper, kind="stable")
            echelon = frames.field.rref(basis[:, order])[0][:, np.argsort(order)] if len(basis) else basis
            span = RowSpace.spanned(frames.field, basis)
            upper = [row for row in echelon[~echelon[:, ~is_upper].any(axis=1)] if self._keeps(row, basis, span)]
            self._upper_blocks[key] = np.array(upper, frames.arithmetic.dtype)
        return self._upper_blocks[key]

    def _keeps(self, row: Array, basis: Array, span: RowSpace) -> bool:
        """Say whether X·W and W·X lie in W."""
        field = self.frames.field
        n = self.frames.n
        matrix = row.reshape(n, n)
        stack = basis.reshape(-1, n, n)
        products = np.vstack([left_products(field, matrix, stack), right_products(field, stack, matrix)])
        return span.contains(products.reshape(-1, n * n))

    def _commutators(self, shape: CellShape, matrices: Array, rows: Array) -> Array:
        """Return XA − AX for each row A and each X, as what lies outside the directions and then the coordinates."""
        frames = self.frames
        directions, _, blocks, shifts = shape
        x = matrices.reshape(1, -1, frames.n, frames.n)
        a = rows.reshape(-1, 1, frames.n, frames.n)
        matmul = frames.arithmetic.matmul
        commutators = frames.arithmetic.add(matmul(x, a), matmul(a, frames.negative(x))).reshape(-1, frames.n**2)
        commutators = frames.reduced(commutators, shifts, blocks)
        outside = frames.reduced(commutators, directions, blocks)
        coordinates = commutators[:, frames.pivots(directions, blocks)]
        return np.hstack([outside, coordinates]).reshape(len(rows), len(matrices), -1)

    def _eliminated(self, translations: _Translations, points: Array) -> tuple[Array, Array]:
        """Return the `combinations` and `cleared` of some points. A row is reduced only by those above it."""
        ring = self.ring
        count = len(translations.matrices)
        columns = len(translations.coordinates)
        combinations = np.empty((count, count, len(points)), ring.dtype)
        cleared = np.empty((count, len(points)), np.int64)
        for part in ring.slices(len(points), count * (columns + count)):
            values = self.frames.arithmetic.matmul(points[part, translations.positions], translations.table)
            rows = ring.lanes(values).reshape(count, columns, -1)
            rest = ring.accumulator(np.concatenate([rows, elimination.identities(count, rows)], axis=1))
            for a in range(count):
                row = ring.accumulated(rest[0])
                rest = rest[1:]
                places = elimination.pivots(row[:columns])
                leading = row.take(places)
                coordinates = translations.coordinates[places // len(leading)]
                cleared[a, part] = np.where((leading != 0) & (coordinates < translations.horizons[a]), coordinates, -1)
                combinations[a, :, part] = row[columns:]
                if len(rest):
                    factors = np.where(leading != 0, ring.negative(ring.inverse(leading)), leading)
                    multiples = ring.multiply(ring.accumulated(elimination.picked(rest, places)), factors)
                    ring.accumulate(rest, multiples[:, None], row)
        return combinations.transpose(2, 0, 1), cleared.T
