"""The engine that finds dimensions inside a subspace with the kernel for ranks, and its known-answer test."""

import random
import threading
from collections.abc import Collection
from functools import lru_cache

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.sources import Source
from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.histogram import Histogram
from commutant.core.kernels.ranks import RANK_BITS, Ranks
from commutant.core.kernels.tiles import TileBatch
from commutant.core.matrix.subspaces import Commutation
from commutant.core.measures.nullity.linear_systems import commutator_system
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.values import CancellationCheck

_BATCH = 2**18
_BATCH_NANOSECONDS = 2e7
# The test's matrices are spread over so many lanes, which is more than one vector has.
_TESTED_LANES = 1100


@lru_cache(maxsize=4)
def tested_engine(
    equation: Commutation, family: AffineFamily | None, target: Target, nanoseconds: float
) -> "RankEngine":
    """Return the engine for a family's matrices, or for any, once it has passed its known-answer test."""
    spanning = (
        None if family is None else np.vstack([family.directions(range(family.parameters)), family.constant.ravel()])
    )
    engine = RankEngine(equation, spanning, target, min(_BATCH, int(_BATCH_NANOSECONDS / nanoseconds)))
    check_known_answers(engine, equation, spanning)
    return engine


class RankEngine:
    """It serves the matrices in the span of some rows, or all if those are None, about `most` at a time."""

    def __init__(self, equation: Commutation, spanning: Array | None, target: Target, most: int) -> None:
        space = equation.space
        self._dimension = space.dimension
        self._lock = threading.Lock()
        self.ranks = Ranks(space.field, space.n, commutator_system(equation, spanning), target, most)
        self._histogram = Histogram(space.dimension, RANK_BITS, target, lambda: None)

    def classify(
        self,
        source: Source,
        start: int,
        stop: int,
        tally_kind: TallyKind,
        watched: Collection[int],
        check_cancelled: CancellationCheck,
    ) -> tuple[Tally, dict[int, str]]:
        waiting = sorted(watched, reverse=True)
        seen = {}
        with self._lock:
            self._histogram.take()
            for batch in self.ranks.cutter.batches(source, start, stop):
                check_cancelled()
                self._histogram.add(ranks := self.ranks(batch), batch.origin)
                while waiting and waiting[-1] < batch.origin + batch.size:
                    index = waiting.pop()
                    seen[index] = str(self._dimension - int(ranks[index - batch.origin]))
            met, firsts, counts = self._histogram.take()
        return Tally.of(list(map(str, (self._dimension - met).tolist())), counts, firsts), seen


def check_known_answers(engine: RankEngine, equation: Commutation, spanning: Array | None) -> None:
    """Raise `CheckError` unless the kernel agrees with plain elimination, from the zero matrix up to dense ones."""
    space = equation.space
    field = space.field
    n = space.n
    source = random.Random(space.n)
    cutter = engine.ranks.cutter
    count = 48 if space.basis.size < 2**14 else 8
    terms = n * n if spanning is None else len(spanning)
    matrices = field.random(source, count, terms)
    for number, row in enumerate(matrices):
        row[source.sample(range(terms), terms - int(terms ** (number / (count - 1))) * bool(number))] = 0
    matrices = matrices if spanning is None else field.matmul(matrices, spanning)
    answers = np.array([equation.nullity(matrix) for matrix in matrices.reshape(-1, n, n)])
    chosen = np.array(source.choices(range(count), k=min(_TESTED_LANES, cutter.room)))
    # The kernel adds a base to each matrix of a tile.
    tile = field.subtract(matrices[chosen], matrices[-1])
    base = matrices[-1:]
    given = space.dimension - engine.ranks(TileBatch(0, cutter.planes(tile.T), cutter.planes(base.T).T)).astype(int)
    for lane in np.flatnonzero(given != answers[chosen]):
        raise CheckError(
            f"the kernel for ranks over {field} failed its known-answer test: it gave the dimension {given[lane]} to "
            f"{matrices[chosen[lane]].reshape(n, n).tolist()}, which has {answers[chosen[lane]]}"
        )
