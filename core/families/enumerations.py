"""Which matrix stands at each index of a census, and for how many it stands."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.families.numerators import join
from commutant.core.families.sources import Source
from commutant.core.fields import Array, Field


@dataclass(frozen=True)
class WeightedRange:
    """The `size` matrices of a source, at the indices from `origin` on. Each stands for `weight` of the family's."""

    origin: int
    size: int
    source: Source
    weight: int = 1

    def within(self, start: int, stop: int) -> tuple[int, int]:
        """Return the source's own indices of the part that lies in a range."""
        return max(start - self.origin, 0), min(stop - self.origin, self.size)


class Enumeration(ABC):
    """`size` indices, in ranges that each have one source and one weight."""

    def __init__(self, field: Field, size: int) -> None:
        self.field = field
        self.size = size

    @abstractmethod
    def ranges(self, start: int, stop: int) -> Iterator[WeightedRange]:
        """Yield, in order, the ranges that reach into [start, stop)."""

    def stack(self, indices: Array) -> Array:
        """Return the matrices at some rising indices."""
        parts = []
        done = 0
        # Starting afresh at each index that is wanted next passes over what lies between.
        while done < len(indices):
            before = done
            for part in self.ranges(int(indices[done]), int(indices[done]) + 1):
                reached = int(np.searchsorted(indices, part.origin + part.size))
                parts.append(part.source.stack(indices[done:reached] - part.origin))
                done = reached
            if done == before:
                raise LookupError(f"no matrix is stored for the index {indices[done]}")
        return join(self.field, parts)

    def members(self, positions: Array, stack: Array) -> Array:
        """Say which of some matrices stand at their positions."""
        indices, places = np.unique(positions.clip(0, self.size - 1), return_inverse=True)
        return np.asarray((indices[places] == positions) & (self.stack(indices)[places] == stack).all(axis=(1, 2)))


class WholeSource(Enumeration):
    """One source from end to end: a walk or a sample."""

    def __init__(self, source: Source, size: int) -> None:
        super().__init__(source.field, size)
        self._whole = WeightedRange(0, size, source)

    def ranges(self, start: int, stop: int) -> Iterator[WeightedRange]:
        yield self._whole
