"""The test that an engine passes, in each process, before it counts anything."""

import random
from collections.abc import Iterator, Sequence
from itertools import islice
from math import prod
from typing import TypeAlias

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.families.sources import Listed
from commutant.core.fields import Array, Field
from commutant.core.fields.base import Polynomial
from commutant.core.kernels.separating_ranks import class_code
from commutant.core.measures.engines import Engine
from commutant.core.measures.similarity.finite_engine import FiniteEngine
from commutant.core.measures.similarity.rational_engine import RationalEngine
from commutant.core.measures.tally import TallyKind, key_of
from commutant.core.paper.forms import canonical_matrix
from commutant.core.values import Coefficients, never_cancelled

_Built: TypeAlias = Iterator[tuple[Array, tuple[Coefficients, ...]]]


def check_known_answers(engine: Engine, field: Field, n: int, tally_kind: TallyKind) -> None:
    """Raise `CheckError` unless an engine gives some matrices their known invariant factors.

    The bit-sliced screen's codes are named by another kernel, so they are tested apart. So are a screen's ways with
    matrices that differ only in their last rows, and with strictly upper triangular ones.
    """
    _check(engine, field, n, tally_kind, known_matrices(field, n, random.Random(n)))
    if isinstance(engine, RationalEngine) and engine.screened:
        _check(engine, field, n, tally_kind, _strictly_upper(field, n, random.Random(n)))


def _check(engine: Engine, field: Field, n: int, tally_kind: TallyKind, built: _Built) -> None:
    matrices, answers = zip(*islice(built, 8 * -(-32 // n)), strict=True)
    # Copies fill more than the widest vector of bits.
    copies = 600 // len(matrices) if field.order and field.characteristic <= 3 else 1
    source = Listed(field, np.tile(matrices, (copies, 1, 1)))
    answers = answers * copies
    count = len(answers)
    _, seen = engine.classify(source, 0, count, tally_kind, range(count), never_cancelled)
    keys = [key_of(tally_kind, factors) for factors in answers]
    results = [(index, seen[index], key) for index, key in enumerate(keys)]
    if isinstance(engine, FiniteEngine):
        known = [f"the code {class_code(n, f)}" for f in answers[: len(matrices)]] if engine.bit_sliced else keys
        for said in engine.screen_answers(source, len(matrices), tally_kind):
            results += [(index, given, known[index]) for index, given in said.items()]
    for index, given, right in results:
        if given != right:
            raise CheckError(
                f"the kernel for {n}×{n} matrices over {field} failed its known-answer test: it gave {given} to "
                f"{matrices[index % len(matrices)].tolist()}, which belongs under {right}"
            )


def known_matrices(field: Field, n: int, source: random.Random) -> _Built:
    """Yield random matrices without end, each with the invariant factors that it was built to have."""
    while True:
        # A few irreducibles or not, used again and again, give the repeated factors on which kernels go wrong.
        pool = [field.polynomial([*_small(field, source, degree), 1]) for degree in (1, 1, 2, 3, n)]
        chain: list[list[Polynomial]] = [[] for _ in range(min(n, source.choice([1, 1, 2, 2, 3, 4, n])))]
        room = n
        while room:
            factor = source.choice(pool)
            depth = len(chain) if room == n else source.randint(1, len(chain))
            if factor.degree() * depth <= room:
                room -= factor.degree() * depth
                for product in chain[-depth:]:
                    product.append(factor)
        yield _conjugate(field, _linked(field, chain), source), tuple(field.coefficients(prod(f)) for f in chain)


def _strictly_upper(field: Field, n: int, source: random.Random) -> _Built:
    """Yield nilpotent Jordan forms over Q, each conjugated by a few steps that keep it upper triangular."""
    while True:
        cuts = sorted(source.sample(range(1, n), source.randrange(n)))
        matrix = np.diag([int(i not in cuts) for i in range(1, n)], 1)
        for i, j in (sorted(source.sample(range(n), 2)) for _ in range(n)):
            matrix[i] += matrix[j]
            matrix[:, j] -= matrix[:, i]
        sizes = sorted(np.diff([0, *cuts, n]))
        yield field.array(matrix), tuple(field.coefficients(field.polynomial([0] * size + [1])) for size in sizes)


def _small(field: Field, source: random.Random, count: int) -> list[int]:
    return [source.randrange(field.order) if field.order else source.randint(-1, 1) for _ in range(count)]


def _linked(field: Field, chain: Sequence[Sequence[Polynomial]]) -> Array:
    """Return a cyclic block for each product: its factors' companion matrices, with a 1 from each to the next."""
    matrix = canonical_matrix(field, [field.coefficients(f) for product in chain for f in product])
    at = 0
    for product in chain:
        for place, factor in enumerate(product):
            if place:
                matrix[at, at - 1] = field.element(1)
            at += factor.degree()
    return matrix


def _conjugate(field: Field, matrix: Array, source: random.Random) -> Array:
    """Over Q, the change of basis is sparse and unimodular, so that the entries stay small integers."""
    n = len(matrix)
    back = None
    while back is None:
        if field.order:
            change = field.random(source, n, n)
        else:
            order = source.sample(range(n), n)
            change = field.array((np.identity(n, int) + np.diag(np.array(_small(field, source, n - 1), int), 1))[order])
        back = field.inverse(change)
    return field.matmul(field.matmul(change, matrix), back)
