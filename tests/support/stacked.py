"""Stacks of awkward matrices, and their rows by the paper's route, one at a time."""

import random
from dataclasses import replace

import numpy as np
from conjugates import conjugate

from commutant.core.fields.linear import direct_sum
from commutant.core.matrix.invariants import traits
from commutant.core.measures.tally import Tally, key_of
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.paper.smith import invariant_factors
from commutant.core.rows import COLUMNS, RowSet, StoredRow

# One field for each arithmetic, and the primes on either side of each change of type.
FIELDS = [
    2,
    3,
    23,
    29,
    5791,
    5801,
    379625047,
    379625083,
    2**50 - 27,
    2**61 - 1,
    2**89 - 1,
    4,
    9,
    256,
    3**5,
    3**6,
    2**9,
    5**7,
    "Q",
]


def assorted(field, n, count, seed=0):
    """Return dense, sparse, nilpotent, permutation and scalar matrices, and conjugates of repeated blocks."""
    source = random.Random(seed)

    def draw(size, density=1.0):
        low, high = (0, field.order) if field.order else (-2, 3)
        entries = [source.randrange(low, high) if source.random() < density else 0 for _ in range(size * size)]
        return field.array(entries).reshape(size, size)

    def repeated():
        blocks = []
        while room := n - sum(map(len, blocks)):
            fitting = [block for block in blocks if len(block) <= room and source.random() < 0.6]
            blocks.append(fitting[0] if fitting else draw(source.randint(1, min(room, 3)), 0.6))
        matrix = direct_sum(field, blocks)
        return conjugate(field, matrix, source.random()) if field.order else matrix

    kinds = [
        lambda: draw(n),
        lambda: draw(n, 0.2),
        lambda: np.triu(draw(n, 0.5), 1),
        lambda: field.identity(n)[source.sample(range(n), n)],
        lambda: field.multiply(draw(1), field.identity(n)),
        repeated,
        repeated,
    ]
    return field.array(np.array([kinds[i % len(kinds)]() for i in range(count)]))


def paper_row(field, matrix, position, **more):
    """Return a matrix's row, but for the transformation, which is a choice."""
    factors = tuple(invariant_factors(field, matrix))
    degrees = tuple(len(f) - 1 for f in factors)
    answer = {"degrees": degrees, "invariant_factors": factors, "traits": traits(field, factors)}
    return StoredRow(
        position, len(matrix), centralizer_dimension(degrees), witness=field.rows(matrix), **answer, **more
    )


def paper_tally(field, stack, tally_kind="class"):
    keys = [key_of(tally_kind, invariant_factors(field, matrix)) for matrix in stack]
    return Tally.of(keys, [1] * len(stack), range(len(stack)))


def answers(row_set):
    """Return a sheet's lines as text, so that types count too, without the transformations."""
    return list(map(repr, replace(row_set, transformation=[None] * len(row_set)).lines()))


def changed(row_set, row, **values):
    lines = [dict(zip(COLUMNS, line, strict=True)) for line in row_set.lines()]
    lines[row].update(values)
    return RowSet.of_lines(line.values() for line in lines)
