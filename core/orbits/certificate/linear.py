"""Checking splits where the parameters range over the whole field, so that a cell is an affine subspace."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array, Field
from commutant.core.orbits.certificate.ledger import Ledger, shape_digest
from commutant.core.orbits.certificate.orbit_lengths import smaller_weights
from commutant.core.orbits.certificate.products import product
from commutant.core.orbits.certificate.splits import LinearSplit, demand

# The images of so many entries are made at a time, which keeps them in the cache.
_ENTRIES_AT_ONCE = 2**17


class Span:
    """The span of some rows, as linear functions of a matrix: X·`equations` is 0 exactly for the X in the span.

    If the rows are independent, X·`coordinates` then gives X's coefficients in them. The equations and the `name`
    depend on the span alone.
    """

    def __init__(self, field: Field, rows: Array) -> None:
        count, width = rows.shape
        # The right half records the row operations.
        reduced, pivots = field.rref(np.hstack([rows, field.identity(count)])) if count else (rows, [])
        pivots = [pivot for pivot in pivots if pivot < width]
        self.dimension = len(pivots)
        echelon = reduced[: self.dimension, :width]
        others = np.delete(np.arange(width), pivots)
        self.name = shape_digest(echelon)
        self.equations = field.identity(width)[:, others]
        self.equations[pivots] = field.negative(echelon[:, others])
        self.coordinates = field.zeros(width, count)
        self.coordinates[pivots] = reduced[: self.dimension, width:]


class LinearLedger(Ledger):
    """A cell is known by its span, and by the values of that span's equations at its points."""

    def __init__(self, family: AffineFamily, within: Array | None) -> None:
        super().__init__(family, within)
        self._spans: dict[object, Span] = {}

    def add_cells(self, points: Array, directions: Array, weights: Iterable[int]) -> None:
        field = self.field
        span = self._span(directions)
        repeats = self.family.radix ** (len(directions) - span.dimension)
        values = field.matmul(field.array(points), span.equations) if span.equations.size else points[:, :0]
        if field.dtype is not object:
            values = values.astype(np.min_scalar_type(self.family.radix))
        self._enter(span.name, values, (weight * repeats for weight in weights))

    def apply(self, split: LinearSplit) -> None:
        field = self.field
        q = self.family.radix
        identities = product(field, split.matrices, split.inverses)
        demand((identities == np.identity(self.n)).all(), "a generator is not invertible with the stated inverse")
        if self.within is not None:
            outside = self._images(split, self.within, self._within_span.equations)
            demand(not outside.any(), "a generator does not keep the subspace W")

        values = np.arange(q**split.fixed)[:, None] // q ** np.arange(split.fixed) % q
        with_one = np.hstack([values, np.ones((len(values), 1), np.int64)])
        moved_values = product(field, with_one, self._affine_maps(split))
        tables = (moved_values @ float(q) ** np.arange(split.fixed)).astype(np.int64)
        weights = smaller_weights(split, tables, len(values))

        shifts = field.matmul(values[split.codes], split.directions[: split.fixed])
        self.add_cells(split.points, split.directions, -split.weights)
        self.add_cells(field.add(split.points[split.parents], shifts), split.directions[split.fixed :], weights)
        self.splits += len(split.weights)

    def _affine_maps(self, split: LinearSplit) -> Array:
        """Return what each map does to the coordinates: a row for each of them, and last the shift."""
        field = self.field
        fixed = split.fixed
        span = self._span(split.directions)
        demand(span.dimension == len(split.directions), "the directions of a cell are dependent")
        functions = np.hstack([span.coordinates[:, :fixed], span.equations])

        of_directions = self._images(split, split.directions, functions)
        demand(not of_directions[:, :, fixed:].any(), "a generator does not keep the directions of its cell")
        demand(not of_directions[:, fixed:, :fixed].any(), "a generator does not permute the smaller cells")

        points = split.points[split.owners].reshape(-1, self.n, self.n)
        sources = np.where(split.transposes[:, None, None], points.swapaxes(1, 2), points)
        images = product(field, product(field, split.matrices, sources), split.inverses)
        displacements = field.subtract(images.astype(np.int64), points).reshape(-1, self.n**2)
        of_points = product(field, displacements, functions)
        demand(not of_points[:, fixed:].any(), "a generator does not keep its cell")
        return np.concatenate([of_directions[:, :fixed, :fixed], of_points[:, None, :fixed]], axis=1)

    def _images(self, split: LinearSplit, rows: Array, functions: Array) -> Array:
        """Return the values of some linear functions at the image of each row under each map."""
        field = self.field
        n = self.n
        values = np.zeros((len(split.owners), len(rows), functions.shape[1]), np.float32)
        functions = functions.astype(np.float32)
        for transposes in (False, True) if values.size else ():
            matrices = rows.reshape(-1, n, n).swapaxes(1, 2) if transposes else rows.reshape(-1, n, n)
            side_by_side = np.hstack(list(matrices)).astype(np.float32)
            maps = np.flatnonzero(split.transposes == transposes)
            step = _ENTRIES_AT_ONCE // rows.size + 1
            for some in (maps[at : at + step] for at in range(0, len(maps), step)):
                halfway = product(field, split.matrices[some].reshape(-1, n), side_by_side)
                images = product(field, halfway.reshape(len(some), -1, n), split.inverses[some])
                as_rows = images.reshape(len(some), n, len(rows), n).swapaxes(1, 2).reshape(-1, n * n)
                values[some] = product(field, as_rows, functions).reshape(len(some), len(rows), -1)
        return values

    def _span(self, rows: Array) -> Span:
        rows = self.field.array(rows)
        if rows.dtype == object:
            return Span(self.field, rows)
        key = rows.tobytes()
        if key not in self._spans:
            if len(self._spans) > 256:
                self._spans.clear()
            self._spans[key] = Span(self.field, rows)
        return self._spans[key]

    @cached_property
    def _within_span(self) -> Span:
        assert self.within is not None
        return Span(self.field, self.within)
