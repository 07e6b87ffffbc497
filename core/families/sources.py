"""The ways to number a census's matrices: a walk through cells of a family, or a list."""

from abc import ABC, abstractmethod
from functools import cached_property
from math import isqrt, lcm
from typing import Any, NamedTuple

import numpy as np

from commutant.core.families.assembly import entry_type
from commutant.core.families.numerators import cleared, integer_type, magnitude, quotients
from commutant.core.fields import Array, Field

# So many entries are worked on at a time, which keeps them in the cache.
_ENTRIES_AT_ONCE = 2**16


class Source(ABC):
    """A sequence of n×n matrices, in which an index fixes its matrix."""

    def __init__(self, field: Field, n: int) -> None:
        self.field = field
        self.n = n

    @property
    @abstractmethod
    def denominator(self) -> int:
        """Over Q, a D that makes D·A integral for every matrix A. Otherwise 1."""

    @abstractmethod
    def numerators(self, indices: Array) -> Array:
        """Return the matrices D·A at these indices, as columns of n² integers of any type."""

    def run(self, start: int, stop: int) -> Array:
        """Return the `numerators` of a range."""
        return self.numerators(np.arange(start, stop))

    def entries(self, indices: Array) -> Array:
        """Return these matrices as columns of n² entries. Integers may be of any NumPy type, over Q too."""
        numerators = self.numerators(indices)
        return numerators if self.field.order else quotients(numerators, self.denominator)

    def stack(self, indices: Array) -> Array:
        """Return the matrices at these indices, in an array of shape (m, n, n) with the type that `entries` gives."""
        return self.entries(indices).T.reshape(-1, self.n, self.n)


class _Integral(NamedTuple):
    """Cells whose matrices are D·A. Over Q, `dtype` holds every sum of a point and some of the terms."""

    points: Array
    directions: Array
    values: Array | None
    denominator: int
    dtype: np.dtype[Any]


class Cells(Source):
    """For each of the `points` in turn, the matrices point + Σ tⱼ·directions[j], with the last tⱼ changing fastest.

    Points and directions are rows of n² elements. Each tⱼ runs through `values`, or through the whole field.
    """

    def __init__(self, field: Field, points: Array, directions: Array, values: Array | None) -> None:
        super().__init__(field, isqrt(points.shape[1]))
        self.points = points
        self.directions = directions
        self.values = values
        self.radix = (field.order or 0) if values is None else len(values)
        self.cell_size = int(self.radix ** len(directions))
        self.size = len(points) * self.cell_size

    @property
    def denominator(self) -> int:
        return self._integral.denominator

    def numerators(self, indices: Array) -> Array:
        return self.partial_sums(indices, len(self.directions))

    def partial_sums(self, indices: Array, terms: int) -> Array:
        """Return the `numerators` of the cells that have only the first `terms` directions."""
        sums = np.empty((len(indices), self.n**2), self._integral.dtype)
        places = np.array([min(self.radix**j, 2**63 - 1) for j in range(terms, -1, -1)])
        step = _ENTRIES_AT_ONCE // self.n**2 + 1
        for at in range(0, len(indices), step):
            prefixes = indices[at : at + step] // places[:, None]
            points = self._integral.points[prefixes[0]]
            digits = prefixes[1:] - prefixes[:-1] * places[-2] if terms else None
            sums[at : at + step] = points if digits is None else self._sum(points, digits.T)
        return sums.T

    def multiples(self, first: int) -> Array:
        """Return the numerators of t·directions[j] from j = `first` on, indexed by j, the entry and the digit of t."""
        _, directions, values, _, dtype = self._integral
        factors = directions[first:, :, None], np.arange(self.radix) if values is None else values
        return (self.field.multiply(*factors) if self.field.order else np.multiply(*factors)).astype(dtype)

    def _sum(self, points: Array, digits: Array) -> Array:
        field = self.field
        (_, directions, values, _, dtype) = self._integral
        chosen = digits if values is None else values[digits]
        directions = directions[: digits.shape[1]]
        if field.order:
            return field.add(field.array(points), field.matmul(field.array(chosen), directions))
        # Doubles hold these sums exactly, and multiply far more quickly.
        exact = float if dtype.itemsize <= 4 else dtype
        return np.asarray(points + chosen.astype(exact) @ directions.astype(exact))

    @cached_property
    def _integral(self) -> _Integral:
        field = self.field
        if field.order or self.values is None:
            values = None if self.values is None else field.array(self.values)
            return _Integral(self.points, field.array(self.directions), values, 1, entry_type(field))
        (points, of_points) = cleared(self.points)
        (directions, of_directions) = cleared(self.directions)
        values, of_values = cleared(self.values)
        denominator = lcm(of_points, of_directions * of_values)
        directions = directions.astype(object) * (denominator // (of_directions * of_values))
        reach = max(magnitude(values), 1) * max(magnitude(abs(directions).sum(axis=0)), 1)
        dtype = integer_type(max(magnitude(points), 1) * (denominator // of_points) + reach)
        points = points.astype(dtype) * (denominator // of_points)
        return _Integral(points, directions.astype(dtype), values.astype(dtype), denominator, dtype)


class Listed(Source):
    """The matrices of a stack of shape (m, n, n)."""

    def __init__(self, field: Field, matrices: Array) -> None:
        super().__init__(field, matrices.shape[1])
        self._rows = matrices.reshape(len(matrices), self.n**2)

    @property
    def denominator(self) -> int:
        return self._integral[1]

    def numerators(self, indices: Array) -> Array:
        return np.asarray(self._integral[0][indices].T)

    def run(self, start: int, stop: int) -> Array:
        rows = self._integral[0][start:stop]
        step = _ENTRIES_AT_ONCE // self.n**2 // 2 + 1
        columns = np.empty(rows.shape[::-1], rows.dtype)
        for at in range(0, len(rows), step):
            columns[:, at : at + step] = rows[at : at + step].T
        return columns

    def entries(self, indices: Array) -> Array:
        # A few of the matrices may well be integral where the whole list is not.
        rows = self._rows[indices].T
        return rows if self.field.order or rows.dtype != object else quotients(*cleared(rows))

    @cached_property
    def _integral(self) -> tuple[Array, int]:
        return (self._rows, 1) if self.field.order else cleared(self._rows)
