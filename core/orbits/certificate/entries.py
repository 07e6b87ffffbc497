"""Checking splits where the parameters take their values from a set, so that a cell is a set of assignments."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.families.numerators import cleared, magnitude
from commutant.core.fields import Array
from commutant.core.orbits.certificate.ledger import Ledger, shape_digest
from commutant.core.orbits.certificate.orbit_lengths import smaller_weights
from commutant.core.orbits.certificate.spans import Span
from commutant.core.orbits.certificate.splits import EntriesSplit, demand


class _Integers:
    """The operations of a field that are needed here. Over Q all entries are scaled to integers, which are quicker."""

    add = np.add
    subtract = np.subtract
    negative = np.negative
    multiply = np.multiply
    matmul = np.dot


class EntriesLedger(Ledger):
    """A cell is known by the directions of its free parameters, in order, and by its point."""

    def __init__(self, family: AffineFamily, within: Array | None) -> None:
        super().__init__(family, within)
        assert family.values is not None
        directions = family.directions(range(family.parameters))
        self._given_directions = directions[(directions != 0).any(axis=1)]
        rows = np.vstack([family.constant.ravel(), self._given_directions])
        self._ring: Any = self.field
        self._values = family.values
        self._scale = 1
        if self.field.order is None:
            rows, of_rows = cleared(rows)
            values, of_values = cleared(family.values)
            self._scale = of_rows * of_values
            largest = 4 * len(rows) * magnitude(rows) * max(magnitude(values), of_values)
            kind = np.int64 if largest < 2**63 else object
            rows = rows.astype(kind)
            rows[0] *= of_values
            self._ring = _Integers
            self._values = values.astype(kind)
        self._constant = rows[0]
        self._directions = rows[1:]
        self._kept_within: set[bytes] = set()

    def add_cells(self, points: Array, directions: Array, weights: Iterable[int]) -> None:
        occurs = (directions != 0).any(axis=1)
        repeats = self.family.radix ** int(np.count_nonzero(~occurs))
        if self._scale != 1 or points.dtype == object:
            scaled = points.astype(object) * self._scale
            demand(all(entry.denominator == 1 for entry in scaled.flat), "a cell's point is not in the family")
            points = np.frompyfunc(int, 1, 1)(scaled)
        shape = shape_digest(directions[occurs])
        self._enter(shape, points.astype(self._constant.dtype), (weight * repeats for weight in weights))

    def apply(self, split: EntriesSplit) -> None:
        radix = self.family.radix
        self._check_maps(split)
        parameters, values = np.divmod(split.choices, radix)
        targets = parameters[:, :, 0]

        is_free = np.isin(np.arange(len(self._directions)), split.free)
        is_fixed_now = np.isin(np.arange(len(self._directions)), split.fixed)
        demand(
            is_free[split.fixed].all() and is_fixed_now.sum() == len(split.fixed), "a split fixes no free parameters"
        )
        demand(is_free[targets[:, is_free]].all(), "a generator does not keep the free parameters of its cell")
        demand(is_fixed_now[targets[:, split.fixed]].all(), "a generator does not permute the smaller cells")
        digits = split.digits[split.owners].astype(np.int64)
        keeps = self._moved_digits(split, digits) == digits
        demand(keeps[:, ~is_free].all(), "a generator does not keep its cell")

        # Parameter split.fixed[i] is digit i of a code.
        worth = np.zeros(len(self._directions), np.int64)
        worth[split.fixed] = radix ** np.arange(len(split.fixed))
        size = radix ** len(split.fixed)
        tables = np.zeros((len(split.owners), 1), np.int64)
        for j in split.fixed:
            of_each_value = values[:, j] * worth[targets[:, j], None]
            tables = (of_each_value[:, :, None] + tables[:, None, :]).reshape(len(tables), radix * tables.shape[1])
        weights = smaller_weights(split, tables, size)

        smaller = split.digits[split.parents]
        smaller[:, split.fixed] = split.codes[:, None] // worth[split.fixed] % radix
        self._add_assignments(split.digits, is_free, -split.weights)
        self._add_assignments(smaller, is_free & ~is_fixed_now, weights)
        self.splits += len(split.weights)

    def _check_maps(self, split: EntriesSplit) -> None:
        """Check that each map takes the matrix of every assignment to the matrix of the stated assignment.

        Both sides are sums with a term for each parameter. So it is enough that they agree where all digits are 0, and
        that they change alike when one digit changes.
        """
        ring = self._ring
        n = self.n
        count = len(split.owners)
        radix = self.family.radix
        choices = split.choices.reshape(count, len(self._directions) * radix)
        parameters, values = np.divmod(split.choices, radix)
        demand((np.sort(split.indices) == np.arange(n)).all(), "a generator does not permute the indices")
        demand((np.sort(choices) == np.arange(choices.shape[1])).all(), "a generator does not permute the values")
        demand((parameters == parameters[:, :, :1]).all(), "a generator takes one parameter to several")

        # Where each entry of a matrix goes, and whether its sign changes.
        places = split.indices[:, :, None].astype(np.int64) * n + split.indices[:, None, :]
        places = np.where(split.transposes[:, None, None], places.swapaxes(1, 2), places).reshape(count, n * n)
        flips = (split.negates[:, :, None] != split.negates[:, None, :]).reshape(count, n * n)

        zeros = np.zeros((count, len(self._directions)), np.int64)
        start = self._matrices(self._values[zeros[:1]])
        image = np.take_along_axis(self._matrices(self._values[self._moved_digits(split, zeros)]), places, axis=1)
        demand((image == np.where(flips, ring.negative(start), start)).all(), "a generator is no move of the family")

        # A map is one-to-one on the non-zero entries of the directions, so an image has no further ones.
        owner, position = np.nonzero(self._directions != 0)
        change = ring.multiply(self._directions[owner, position, None], ring.subtract(self._values, self._values[:1]))
        new_values = self._values[values[:, owner]]
        new_factors = self._directions[parameters[:, owner, 0], places[:, position]]
        new_change = ring.multiply(new_factors[:, :, None], ring.subtract(new_values, new_values[:, :, :1]))
        expected = np.where(flips[:, position, None], ring.negative(change), change)
        demand((new_change == expected).all(), "a generator is no move of the family")
        if self.within is not None and len(self.within):
            self._check_within(self.within, places, flips)

    def _check_within(self, within: Array, places: Array, flips: Array) -> None:
        field = self.field
        for place, flip in zip(places, flips, strict=True):
            key = place.tobytes() + flip.tobytes()
            if key not in self._kept_within and self._within_equations.size:
                images = np.where(flip, field.negative(within), within)[:, np.argsort(place)]
                outside = field.matmul(images, self._within_equations)
                demand(not (outside != 0).any(), "a generator does not keep the subspace W")
                self._kept_within.add(key)

    def _moved_digits(self, split: EntriesSplit, digits: Array) -> Array:
        """Return the image of one assignment under each map."""
        chosen = np.take_along_axis(split.choices, digits[:, :, None], axis=2)[:, :, 0]
        parameters, values = np.divmod(chosen, self.family.radix)
        moved = np.zeros_like(digits)
        np.put_along_axis(moved, parameters, values, axis=1)
        return moved

    def _add_assignments(self, digits: Array, is_free: Array, weights: Array) -> None:
        points = self._matrices(np.where(is_free, 0, self._values[digits]))
        self._enter(shape_digest(self._given_directions[is_free]), points, weights)

    def _matrices(self, values: Array) -> Array:
        if not values.size:
            return np.tile(self._constant, (len(values), 1))
        return np.asarray(self._ring.add(self._constant, self._ring.matmul(values, self._directions)))

    @cached_property
    def _within_equations(self) -> Array:
        assert self.within is not None
        return Span(self.field, self.within).equations
