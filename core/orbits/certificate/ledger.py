"""A sum of cells with whole coefficients, to which only true equations are added."""

import hashlib
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array


class Ledger(ABC):
    """Every map must also keep the span of the rows `within`, if there are any."""

    def __init__(self, family: AffineFamily, within: Array | None) -> None:
        self.family = family
        self.field = family.field
        self.n = family.n
        self.within = within
        self.splits = 0
        self._weights: dict[str, dict[Hashable, int]] = defaultdict(lambda: defaultdict(int))

    def add_family(self) -> None:
        """Put in the whole family, with the weight 1."""
        family = self.family
        self.add_cells(family.constant.reshape(1, -1), family.directions(range(family.parameters)), [1])

    @abstractmethod
    def add_cells(self, points: Array, directions: Array, weights: Iterable[int]) -> None:
        """Put in cells of one shape. A negative weight takes a cell out."""

    @abstractmethod
    def apply(self, split: Any) -> None:
        """Check a split, and replace its cells by the smaller ones. Raise `CheckError` if it is not sound."""

    def balance(self) -> int:
        """Return Σ weight · SHA-256(cell) over what is left. The balances of all parts of a plan must add up to 0."""
        total = 0
        for shape, weights in self._weights.items():
            for point, weight in weights.items():
                if weight:
                    total += weight * int.from_bytes(hashlib.sha256(f"{shape} {point!r}".encode()).digest())
        return total

    def _enter(self, shape: str, points: Array, weights: Iterable[int]) -> None:
        """Add weights. Equal cells must come with the same shape, and with equal points of one type."""
        if points.dtype == object or not points.size:
            keys = [" ".join(map(str, point)) for point in points]
        else:
            keys = np.ascontiguousarray(points).view(f"V{points.itemsize * points.shape[1]}").ravel().tolist()
        known = self._weights[shape]
        for key, weight in zip(keys, weights, strict=True):
            known[key] += weight


def shape_digest(rows: Array) -> str:
    """Return a short name for some rows of field elements, whatever the type of their array."""
    places = np.flatnonzero(rows != 0)
    entries = " ".join(map(str, rows.ravel()[places].tolist()))
    return hashlib.sha256(f"{rows.shape} {places.tolist()} {entries}".encode()).hexdigest()
