"""Tuples of matrices with known structure, for the tests of intertwiners and similarity."""

import random

import numpy as np

from commutant.core.fields import parse_field
from commutant.core.linear import direct_sum
from commutant.core.wild.pair import Pair


def pair_of(field, left, right):
    field = parse_field(field)
    return Pair(field, *([field.array(matrix) for matrix in side] for side in (left, right)))


def summed(field, summands):
    return [direct_sum(field, blocks) for blocks in zip(*summands, strict=True)]


def conjugated(field, matrices, source):
    """Return the tuple in a random basis."""
    n = len(matrices[0])
    while (undo := field.inverse(p := field.random(source, n, n))) is None:
        pass
    return [field.matmul(field.matmul(p, matrix), undo) for matrix in matrices]


def disguised(field, left, right, seed=0):
    """Return the pair of the direct sums of two lists of summands, each shuffled and in a random basis."""
    source = random.Random(seed)
    sides = (summed(field, source.sample(side, len(side))) for side in (left, right))
    return Pair(field, *(conjugated(field, side, source) for side in sides))


def summand(field, source, n, length=2, kind="dense"):
    """Return a random tuple: dense, triangular (so rarely semisimple), nilpotent, or with all products zero."""
    rows, columns = np.indices((n, n))
    zero = {
        "dense": rows < 0,
        "triangular": rows > columns,
        "nilpotent": rows >= columns,
        "square-zero": (rows >= n // 2) | (columns < n // 2),
    }[kind]
    return [np.where(zero, field.element(0), field.random(source, n, n)) for _ in range(length)]


def twins(field):
    """Return two indecomposable triples that are not similar, though their matrices and all four dimensions agree.

    Each is (N, N², X) for one Jordan block N, with X = N or N + N². They commute, and only N's centralizer could
    conjugate them, which fixes X. The intertwiners each way are the multiples of N, of dimension 2.
    """
    n = field.array(np.eye(3, k=1, dtype=int))
    return [n, n], [n, field.add(n, field.matmul(n, n))]
