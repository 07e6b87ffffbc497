"""Tuples of matrices with known structure, for the tests of intertwiners and similarity."""

import random

import numpy as np
from conjugates import conjugate

from commutant.core.fields import parse_field
from commutant.core.fields.linear import direct_sum
from commutant.core.tuples.pair import Pair


def pair_of(field, left, right):
    field = parse_field(field)
    return Pair(field, *([field.array(matrix) for matrix in side] for side in (left, right)))


def summed(field, summands):
    return [direct_sum(field, blocks) for blocks in zip(*summands, strict=True)]


def disguised(field, left, right, seed=0):
    """Return the pair of the direct sums of two lists of summands, each shuffled and in a random basis."""
    source = random.Random(seed)
    sides = (summed(field, source.sample(side, len(side))) for side in (left, right))
    return Pair(field, *([conjugate(field, matrix, seed + i) for matrix in side] for i, side in enumerate(sides)))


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
    """Return two indecomposable pairs that are not similar, though they are matrix by matrix.

    Each is (N, X) for one Jordan block N, with X = N or N + N². Only N's centralizer could conjugate them, and it
    fixes X.
    """
    n = field.array(np.eye(3, k=1, dtype=int))
    return [n, n], [n, field.add(n, field.matmul(n, n))]
