"""Checking splits where the parameters range over the whole field, so that a cell is an affine subspace."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array
from commutant.core.orbits.certificate.ledger import Ledger
from commutant.core.orbits.certificate.orbit_lengths import smaller_weights, transitive_weights
from commutant.core.orbits.certificate.products import product
from commutant.core.orbits.certificate.spans import Maps, Span
from commutant.core.orbits.certificate.splits import Conjugation, CosetSplit, LinearSplit, demand
from commutant.core.orbits.certificate.translations import check_translations

_MOST_SPANS = 2048


class LinearLedger(Ledger):
    """A cell is known by its span with the `shifts`, and by the values of that span's equations at its points.

    Adding a shift to a matrix changes nothing that is counted. So two cells that differ only by shifts have the same
    distribution, and a cell is entered with the number of matrices that it stands for in all.
    """

    def __init__(
        self, family: AffineFamily, within: Array | None, shifts: Array | None = None, *, allows_scaling: bool = False
    ) -> None:
        super().__init__(family, within)
        self._spans: dict[bytes, Span] = {}
        self._multipliers: set[bytes] = set()
        self._allows_scaling = allows_scaling
        self._shifts = self.field.zeros(0, self.n**2) if shifts is None else shifts
        for shift in self._shifts.reshape(-1, self.n, self.n):
            demand(self._commutes(shift), "a shift does not commute with all matrices of W")

    def add_cells(self, points: Array, directions: Array, weights: Iterable[int]) -> None:
        span = self._span(np.vstack([directions, self._shifts]))
        size = self.family.radix ** len(directions)
        values = span.values(points)
        if self.field.dtype is not object:
            values = values.astype(np.min_scalar_type(self.family.radix))
        self._enter(span.name, values, (weight * size for weight in weights))

    def apply(self, split: LinearSplit | CosetSplit | Conjugation) -> None:
        match split:
            case LinearSplit():
                self._add_orbits(split)
            case CosetSplit():
                self._add_cosets(split)
            case Conjugation():
                self._add_images(split)
        self.add_cells(split.points, split.directions, -split.weights)
        self.splits += len(split.weights)

    def _add_orbits(self, split: LinearSplit) -> None:
        field = self.field
        q = self.family.radix
        places = q ** np.arange(split.fixed)
        affine = self._affine_maps(split, self._checked(Maps(field, split.matrices, split.inverses, split.transposes)))
        if split.is_transitive:
            weights = transitive_weights(field, split, affine)
        else:
            with_one = np.hstack([np.arange(q**split.fixed)[:, None] // places % q, np.ones((q**split.fixed, 1))])
            tables = (product(field, with_one, affine) @ places.astype(float)).astype(np.int64)
            weights = smaller_weights(split, tables, len(with_one))
        used, uses = np.unique(split.codes, return_inverse=True)
        offsets = field.matmul(used[:, None] // places % q, split.directions[: split.fixed])
        self.add_cells(field.add(split.points[split.parents], offsets[uses]), split.directions[split.fixed :], weights)

    def _add_cosets(self, split: CosetSplit) -> None:
        count = len(split.directions)
        spanning = np.vstack([split.directions, self._shifts])
        span = self._independent(spanning)
        for nilpotent in split.nilpotents:
            self._check_multiplier(nilpotent)
        check_translations(
            self.field, split, spanning, np.hstack([span.equations, span.coordinates[:, :count]]), self.n
        )
        is_cleared = (split.cleared[:, :, None] == np.arange(count)).any(axis=1)
        demand((is_cleared.sum(axis=1) == (split.cleared >= 0).sum(axis=1)).all(), "a coordinate is cleared twice")
        order = np.lexsort(np.packbits(is_cleared, axis=1).T)
        starts = np.flatnonzero((is_cleared[order[1:]] != is_cleared[order[:-1]]).any(axis=1)) + 1
        for cells in np.split(order, starts):
            kept = split.directions[~is_cleared[cells[0]]]
            self.add_cells(split.points[cells], kept, split.weights[cells] * self.family.radix ** (count - len(kept)))

    def _add_images(self, split: Conjugation) -> None:
        maps = self._checked(Maps(self.field, split.matrices, split.inverses, np.zeros(len(split.weights), bool)))
        keeps = maps.vanish(split.directions, self._independent(split.directions).equations)
        demand(keeps, "a generator does not keep the directions of its cell")
        self.add_cells(maps.images(split.points), split.directions, split.weights)

    def _checked(self, maps: Maps) -> Maps:
        """Return some maps, once they are seen to change nothing that is counted."""
        products = product(self.field, maps.left, maps.right)
        scales = products[:, :1, :1] if self._allows_scaling else 1
        is_scalar = np.all(scales != 0) and np.all(products == scales * np.identity(self.n, np.float32))
        demand(is_scalar, "a generator is not invertible with the stated inverse")
        if self.within is not None:
            demand(maps.vanish(self.within, self._within_span.equations), "a generator does not keep the subspace W")
        return maps

    def _check_multiplier(self, row: Array) -> None:
        """Check that X·W and W·X lie in W, so that conjugation by I + X keeps W."""
        if self.within is None or row.tobytes() in self._multipliers:
            return
        matrix = row.reshape(self.n, self.n)
        basis = self.within.reshape(-1, self.n, self.n)
        products = np.vstack([product(self.field, matrix, basis), product(self.field, basis, matrix)])
        outside = self._within_span.values(products.astype(np.int64).reshape(-1, self.n**2))
        demand(not outside.any(), "a generator does not keep the subspace W")
        self._multipliers.add(row.tobytes())

    def _commutes(self, matrix: Array) -> bool:
        """Say whether a matrix commutes with all of W. Without a subspace, W is all matrices."""
        if self.within is None:
            return bool(np.all(matrix == matrix[0, 0] * np.identity(self.n)))
        basis = self.within.reshape(-1, self.n, self.n)
        return bool(np.all(product(self.field, matrix, basis) == product(self.field, basis, matrix)))

    def _affine_maps(self, split: LinearSplit, maps: Maps) -> Array:
        """Return what each map does to the coordinates: a row for each of them, and last the translation."""
        field = self.field
        shifts = self._shifts if split.modulo_shifts else self._shifts[:0]
        span = self._independent(np.vstack([split.directions, shifts]))
        first, others = np.split(split.directions, [split.fixed])
        equations = span.equations
        coordinates = span.coordinates[:, : split.fixed]
        functions = np.hstack([coordinates, equations])
        demand(maps.vanish(first, equations), "a generator does not keep the directions of its cell")
        permutes = maps.vanish(others, functions) and maps.vanish(shifts, functions)
        demand(permutes, "a generator does not permute the smaller cells")
        points = split.points[split.owners]
        displacements = field.subtract(maps.images(points), points)
        demand(not span.values(displacements).any(), "a generator does not keep its cell")
        return np.concatenate(
            [maps.values(first, coordinates), product(field, displacements, coordinates)[:, None]], axis=1
        )

    def _independent(self, rows: Array) -> Span:
        span = self._span(rows)
        demand(span.dimension == len(rows), "the directions of a cell are dependent")
        return span

    def _span(self, rows: Array) -> Span:
        rows = self.field.array(rows)
        if rows.dtype == object:
            return Span(self.field, rows)
        key = rows.astype(np.min_scalar_type(self.family.radix)).tobytes()
        if key not in self._spans:
            if len(self._spans) == _MOST_SPANS:
                self._spans.clear()
            self._spans[key] = Span(self.field, rows)
        return self._spans[key]

    @cached_property
    def _within_span(self) -> Span:
        assert self.within is not None
        return Span(self.field, self.within)
