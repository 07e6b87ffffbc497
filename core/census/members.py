"""The matrices of a family that lie in one class, found by the census's own engine and each proved by its form."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.errors import CheckError, ShardTooLargeError
from commutant.core.families.enumerations import Enumeration
from commutant.core.families.sources import Source
from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import arithmetic
from commutant.core.matrix.stacks.forms import stacked_forms
from commutant.core.measures.engines import Engine, general_route
from commutant.core.measures.tally import key_of
from commutant.core.values import Mapper, never_cancelled

# Below so many matrices for each member, asking for every key is quicker than halving.
_SPARSE = 256
_MOST_ASKED = 2**14


@dataclass(frozen=True)
class Search:
    """Looks for the matrices with a `key` by class, at most `step` indices between two calls of `progress`."""

    engine: Engine
    key: str
    step: int
    progress: Callable[[int], None]

    def stacks(self, enumeration: Enumeration, start: int, stop: int, mapper: Mapper = map) -> Iterator[Array]:
        """Yield the members in a range, in order."""

        def search(piece: range) -> tuple[int, list[Array]]:
            return piece.stop, [
                self._proved(enumeration.field, part.source.stack(indices))
                for part in enumeration.ranges(piece.start, piece.stop)
                for indices in self._found(part.source, *part.within(piece.start, piece.stop))
            ]

        for reached, stacks in mapper(search, self._pieces(start, stop)):
            yield from stacks
            self.progress(reached)

    def _pieces(self, start: int, stop: int) -> Iterator[range]:
        """Cut a range into pieces that grow, so that the first members come soon."""
        size = min(self.step, 4096)
        while start < stop:
            yield range(start, min(start + size, stop))
            start += size
            size = min(2 * size, self.step)

    def _found(self, source: Source, low: int, high: int) -> Iterator[Array]:
        try:
            tally, _ = self.engine.classify(source, low, high, "class", (), never_cancelled)
        except ShardTooLargeError:
            yield from self._found_in_halves(source, low, high)
            return
        for _, count, first in tally[tally.keys == self.key.encode()]:
            if count == 1:
                yield np.array([first])
            elif high - first <= min(_SPARSE * count, _MOST_ASKED):
                _, keys = self.engine.classify(source, first, high, "class", range(first, high), never_cancelled)
                yield np.array(sorted(index for index, key in keys.items() if key == self.key))
            else:
                yield from self._found_in_halves(source, first, high)

    def _found_in_halves(self, source: Source, low: int, high: int) -> Iterator[Array]:
        middle = (low + high) // 2
        yield from self._found(source, low, middle)
        yield from self._found(source, middle, high)

    def _proved(self, field: Field, stack: Array) -> Array:
        ring = arithmetic(field, never_cancelled)
        forms = stacked_forms(ring, stack)
        for matrix in stack[~(forms.proved(ring, bases=False) & (forms.factors.keys() == self.key.encode()))]:
            key = key_of("class", general_route(field, field.array(matrix)))
            if key != self.key:
                raise CheckError(f"a matrix was listed under {self.key}, but belongs under {key}")
        return stack
