"""Krylov sequences v, v·M, v·M², … of row vectors, and the order of a vector: the least monic f with v·f(M) = 0."""

from bisect import bisect
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.matrix.progress import report

# Squaring M costs about as much as this many steps of a single vector.
_SQUARING_STEPS = 64
# An order is first sought among this many steps, which is enough where invariant factors are many.
_TRIAL_STEPS = 12
# Above this size, such short cuts repay their trials.
LARGE = 48


@dataclass(frozen=True)
class Completion:
    """Rows that complete a Krylov sequence to a basis. The columns of `images` are their images in that basis."""

    rows: Array
    images: Array


@dataclass(frozen=True)
class Orbit:
    """A row's order f, and its Krylov stack up to the power deg f."""

    order: Polynomial
    stack: Array
    completion: Completion | None = None


class Operator:
    """The action v → v·M of a square matrix on rows. It keeps M, M², M⁴, … ready for further products."""

    def __init__(self, field: Field, matrix: Array) -> None:
        self.field = field
        self.size = len(matrix)
        self.apply = field.multiplier(matrix)
        self._squares = [self.apply]
        self._last_square = matrix

    def krylov(self, vectors: Array, length: int) -> Array:
        """Return the stack of vectors·Mᵗ for t < length."""
        block = vectors
        level = 0
        # BLAS is slow on a few rows, so the block of rows is doubled first, as Keller-Gehrig does.
        while self.field.favours_blocks and length >> level > _SQUARING_STEPS and len(block) < 32:
            block = np.concatenate([block, self._squares[level](block)])
            level += 1
            if level == len(self._squares):
                self._last_square = self._squares[-1](self._last_square)
                self._squares.append(self.field.multiplier(self._last_square))
        stack = np.empty((((length - 1) >> level) + 1, *block.shape), dtype=block.dtype)
        stack[0], step = block, self._squares[level]
        for t in range(1, len(stack)):
            if t % 64 == 0:
                report("Krylov sequence", t, len(stack))
            stack[t] = step(stack[t - 1])
        return stack.reshape(-1, *vectors.shape)[:length]

    def orbit(self, vector: Array, bound: int, spare: Array | None = None) -> Orbit:
        """Return the orbit of one row, whose order probably has degree at most `bound`.

        If the sequence is long and some of the `spare` rows complete it, the same elimination finds their images.
        """
        field = self.field
        n = self.size
        trials = [min(bound, n), n]
        for steps in [_TRIAL_STEPS, *trials] if trials[0] > LARGE else trials:
            stack = self.krylov(vector, steps + 1)
            rows = stack[:, 0]
            if steps == n and spare is not None:
                rows = np.concatenate([rows, spare, self.apply(spare)])
            if steps > LARGE:
                report("minimal polynomial")
            reduced, pivots = field.rref(rows.T)
            degree = bisect(pivots, steps)
            if degree <= steps:
                break
        order = field.polynomial([*field.negative(reduced[:degree, degree]).tolist(), 1])
        completion = None
        if spare is not None and degree < len(pivots) == n and pivots[-1] <= n + len(spare):
            completion = Completion(rows[pivots[degree:]], reduced[:, np.array(pivots[degree:]) + len(spare)])
        return Orbit(order, stack[: degree + 1], completion)


def evaluate(field: Field, f: Polynomial, stack: Array) -> Array:
    """Return vectors·f(M), from their Krylov stack."""
    coefficients = field.array([field.coefficients(f)])
    terms = stack[: coefficients.size].reshape(coefficients.size, -1)
    return field.matmul(coefficients, terms).reshape(stack.shape[1:])
