"""Fills in a template for thousands of assignments at once, in the narrowest integers that serve."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import lcm
from typing import Any

import numpy as np

from commutant.core.families.numerators import cleared, integer_type, magnitude
from commutant.core.families.template import AffineEntry
from commutant.core.fields import Array, Field


class Assembler:
    """Turns digits into the integer matrices D·A. Over a finite field the `denominator` D is 1."""

    def __init__(self, field: Field, cells: Sequence[AffineEntry], values: Array | None) -> None:
        self.denominator = 1
        if values is not None and not field.order:
            values, scale = cleared(values)
            of_factors = lcm(*(int(factor.denominator) for cell in cells for _, factor in cell.terms))
            self.denominator = lcm(of_factors * scale, *(int(cell.constant.denominator) for cell in cells))
            cells = [_scaled(cell, self.denominator, self.denominator // scale) for cell in cells]
        largest = max(1, field.order or 0, 0 if values is None else magnitude(values))
        reach = max(abs(cell.constant) + largest * sum(abs(factor) for _, factor in cell.terms) for cell in cells)
        self._field = field
        self._sum_type = integer_type(max(reach, largest))
        self._size = len(cells)
        self.dtype = entry_type(field) if field.order else self._sum_type
        self._values = None if values is None else values.astype(self.dtype)
        self._consecutive = (
            values is not None and self.dtype.kind != "O" and (np.diff(values.astype(object)) == 1).all()
        )
        # Cells that differ only in their parameters are filled in together.
        alike = defaultdict(list)
        for row, cell in enumerate(cells):
            alike[cell.constant, tuple(factor for _, factor in cell.terms)].append([row, *(j for j, _ in cell.terms)])
        self._forms = [(*form, [*map(_index, np.array(rows).T)]) for form, rows in alike.items()]

    def __call__(self, digits: Array, entries: Array | None = None) -> Array:
        """Return matrices as columns of n² entries, from columns of digits. They go into `entries` if that is given."""
        chosen = self._chosen(digits)
        entries = np.empty((self._size, digits.shape[1]), self.dtype) if entries is None else entries
        for constant, factors, (rows, *parameters) in self._forms:
            if not constant and factors == (1,):
                entries[rows] = chosen[parameters[0]]
            else:
                entries[rows] = self._value(constant, zip(factors, (chosen[j] for j in parameters), strict=True))
        return entries

    def _chosen(self, digits: Array) -> Array:
        if self._values is not None and not self._consecutive:
            return self._values.take(digits)
        # Adding is many times quicker than looking up.
        alike = digits.dtype.kind == "u" and digits.itemsize == self.dtype.itemsize and self.dtype.kind != "O"
        chosen = digits.view(self.dtype) if alike else digits.astype(self.dtype)
        return chosen if self._values is None or not self._values[0] else np.asarray(chosen + self._values[0])

    def _value(self, total: Any, terms: Iterable[tuple[Any, Array]]) -> Any:
        field = self._field
        if field.degree == 1 and (self._sum_type.kind == "i" or field.dtype is object):
            total += sum(chosen.astype(self._sum_type) * factor for factor, chosen in terms)
            return total - total // field.order * field.order if field.order else total
        for factor, chosen in terms:
            if field.characteristic == 2 and factor == 1:
                total = chosen ^ total
            else:
                total = field.add(field.array(total), field.multiply(field.array([factor]), field.array(chosen)))
        return total


def entry_type(field: Field) -> np.dtype[Any]:
    """Return the narrowest type for the elements of a finite field."""
    return np.min_scalar_type(field.order - 1) if field.order and field.dtype is not object else np.dtype(object)


def _index(rows: Array) -> Array | slice:
    """A slice spares NumPy a copy."""
    return slice(rows[0], rows[-1] + 1) if (np.diff(rows) == 1).all() else rows


def _scaled(cell: AffineEntry, of_constant: int, of_terms: int) -> AffineEntry:
    return AffineEntry(int(cell.constant * of_constant), tuple((j, int(factor * of_terms)) for j, factor in cell.terms))
