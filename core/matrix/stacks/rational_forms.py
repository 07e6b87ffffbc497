"""Rational forms on lanes over Q. The factors are guessed modulo a prime, and kept only with a proved transformation.

Block i of P is spun from a vector that fᵢ(A) kills. Almost all choices of such vectors make P invertible.
"""

import random
from collections.abc import Iterator
from functools import cache

import numpy as np

from commutant.core.fields import Array, finite_field
from commutant.core.fields.lanes import LaneArithmetic, arithmetic
from commutant.core.fields.lanes.prime import WIDE_ORDER
from commutant.core.fields.lanes.rational import cleared, narrowed
from commutant.core.matrix.stacks.certificates import forms_hold
from commutant.core.matrix.stacks.elimination import identities, integer_kernel
from commutant.core.matrix.stacks.factors import Chain, StackedFactors, degrees_of
from commutant.core.matrix.stacks.finite_forms import Solved, finite_forms

_PRIME = WIDE_ORDER - 27
# The weights of a trial's vectors are at most this large. Small ones keep P short.
_WEIGHTS = (2, 9, 99, 999)


def rational_forms(ring: LaneArithmetic, stack: Array) -> Iterator[Solved]:
    """Yield the forms of the matrices whose factors have coefficients below 2⁴⁹ once denominators are cleared."""
    n = stack.shape[1]
    parts = [cleared(ring.lanes(stack[part])) for part in ring.slices(len(stack), n * n)]
    integers, denominators = (np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True))
    # The determinant of a matrix with larger entries seldom fits.
    hopeful = np.flatnonzero(np.abs(integers).max(axis=(0, 1)) <= 2 ** (56 // n + 1))
    integers = narrowed(integers.take(hopeful, axis=-1))
    guessed, factors = _guess(arithmetic(finite_field(_PRIME), ring.check_cancelled), integers.T)
    for rows, chain in factors.chains(ring):
        for found in _transform(ring, hopeful[guessed[rows]], integers.take(guessed[rows], axis=-1), chain):
            yield _divided(ring, found, denominators[found.rows])


def _guess(modular: LaneArithmetic, stack: Array) -> tuple[Array, StackedFactors]:
    """Return some rows of a stack of integers, and their likely factors."""
    coefficients = np.zeros(stack.shape[:2], np.int64)
    ends = np.zeros(stack.shape[:2], bool)
    for found in finite_forms(modular, modular.reduce(stack)):
        factors = StackedFactors.of(found.chain)
        coefficients[found.rows] = modular.reduce(factors.coefficients + _PRIME // 2) - _PRIME // 2
        ends[found.rows] = factors.ends
    rows = np.flatnonzero(ends[:, -1])
    return rows, StackedFactors(coefficients, ends)[rows]


def _transform(ring: LaneArithmetic, rows: Array, a: Array, chain: Chain) -> Iterator[Solved]:
    """Yield the lanes for which some trial gives a P that proves the factors."""
    n = len(a)
    degrees = degrees_of(chain)
    waiting = np.arange(len(rows))
    smaller = {d: f for d, f in zip(degrees, chain, strict=True) if d < degrees[-1]}
    kernels = {d: integer_kernel(ring, _value(ring, f, a).transpose(1, 0, 2)) for d, f in smaller.items()}
    kernels[degrees[-1]] = identities(n, a)
    for bound in _WEIGHTS:
        matrix = a.take(waiting, axis=-1)
        columns = []
        for degree, weights in zip(degrees, _weights(n, bound), strict=False):
            seed = ring.apply(kernels[degree].take(waiting, axis=-1), weights)
            columns.append(narrowed(seed // np.maximum(np.gcd.reduce(seed), 1)))
            for _ in range(degree - 1):
                columns.append(ring.apply(matrix, columns[-1]))
        tried = Solved(rows[waiting], [f.take(waiting, axis=-1) for f in chain], np.stack(columns))
        holds = forms_hold(ring, matrix, tried.chain, tried.transformation)
        yield tried.where(holds)
        waiting = waiting[~holds]
        if not len(waiting):
            return


@cache
def _weights(n: int, bound: int) -> Array:
    source = random.Random(bound)
    return np.array([source.randint(-bound, bound) for _ in range(n * n)]).reshape(n, n, 1)


def _value(ring: LaneArithmetic, f: Array, a: Array) -> Array:
    """Return f(A), by Horner's rule."""
    one = identities(len(a), a)
    value = ring.multiply_add(one, f[-2], a)
    for coefficient in f[-3::-1] if len(f) > 2 else ():
        value = ring.multiply_add(one, coefficient, np.stack([ring.apply(a, column) for column in value]))
    return value


def _divided(ring: LaneArithmetic, found: Solved, denominators: Array) -> Solved:
    """Return the forms of the matrices A/denominator, given those of A."""
    if (denominators == 1).all():
        return found
    ring.check_cancelled()
    degrees = degrees_of(found.chain)
    powers = np.stack([ring.field.array(denominators) ** -t for t in range(degrees[-1] + 1)])
    steps = [t for degree in degrees for t in range(degree)]
    chain = [f * powers[: len(f)][::-1] for f in found.chain]
    return Solved(found.rows, chain, found.transformation * powers[steps, None])
