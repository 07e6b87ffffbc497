"""What classifies a census's matrices."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from commutant.core.families.sources import Source
from commutant.core.fields import Array, Field
from commutant.core.matrix.analysis import checked_form
from commutant.core.measures.tally import Tally, TallyKind, key_of
from commutant.core.values import CancellationCheck, Coefficients

Route = Callable[[Field, Array], tuple[Coefficients, ...]]


def general_route(field: Field, matrix: Array) -> tuple[Coefficients, ...]:
    """Return the invariant factors as `analyze` finds them, for any size and field."""
    return checked_form(field, matrix)[0].invariant_factors


class Engine(Protocol):
    """Classifies every matrix of a range."""

    def classify(
        self,
        source: Source,
        start: int,
        stop: int,
        tally_kind: TallyKind,
        watched: Collection[int],
        check_cancelled: CancellationCheck,
    ) -> tuple[Tally, dict[int, str]]:
        """Return the tally of [start, stop), and the key under which each `watched` index was counted."""


@dataclass(frozen=True)
class OneByOne:
    """The engine for any field and size. `key` gives the key of one matrix under a kind of tally."""

    key: Callable[[Field, Array, TallyKind], str]

    @classmethod
    def by_route(cls, route: Route) -> "OneByOne":
        """Return the engine that finds each matrix's invariant factors by a route."""
        return cls(lambda field, matrix, tally_kind: key_of(tally_kind, route(field, matrix)))

    def classify(
        self,
        source: Source,
        start: int,
        stop: int,
        tally_kind: TallyKind,
        watched: Collection[int],
        check_cancelled: CancellationCheck,
    ) -> tuple[Tally, dict[int, str]]:
        field = source.field
        tallies = []
        seen = {}
        for at in range(start, stop, 1024):
            indices = np.arange(at, min(at + 1024, stop))
            keys = []
            for index, matrix in enumerate(source.stack(indices), at):
                check_cancelled()
                keys.append(self.key(field, field.array(matrix), tally_kind))
                if index in watched:
                    seen[index] = keys[-1]
            tallies.append(Tally.of(keys, np.ones_like(indices), indices))
        return Tally.sum(tallies), seen
