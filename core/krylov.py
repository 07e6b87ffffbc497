"""Krylov sequences v, v·M, v·M², … of row vectors, and the order of a vector: the least monic f with v·f(M) = 0."""

import numpy as np

from commutant.core.fields import Array, Field, Polynomial

# Squaring M costs about as much as this many steps of a single vector.
_SQUARING_STEPS = 64
# An order is first sought among this many steps, which is enough where invariant factors are many.
_TRIAL_STEPS = 12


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
        block, level = vectors, 0
        # BLAS is slow on a few rows, so the block of rows is doubled first, as Keller-Gehrig does.
        while self.field.dtype is not object and length >> level > _SQUARING_STEPS and len(block) < 16:
            block = np.concatenate([block, self._squares[level](block)])
            level += 1
            if level == len(self._squares):
                self._last_square = self._squares[-1](self._last_square)
                self._squares.append(self.field.multiplier(self._last_square))
        blocks, step = [block], self._squares[level]
        for _ in range((length - 1) >> level):
            blocks.append(step(blocks[-1]))
        return np.concatenate(blocks).reshape(-1, *vectors.shape)[:length]

    def order(self, vector: Array, bound: int) -> tuple[Polynomial, Array]:
        """Return the order of one row, whose degree is probably at most `bound`, and its Krylov stack that far."""
        field, trials = self.field, [min(bound, self.size), self.size]
        for steps in [_TRIAL_STEPS, *trials] if trials[0] > 4 * _TRIAL_STEPS else trials:
            stack = self.krylov(vector, steps + 1)
            reduced, pivots = field.rref(stack[:, 0].T)
            if (degree := len(pivots)) <= steps:
                break
        return field.polynomial([*field.negative(reduced[:, degree]).tolist(), 1]), stack[: degree + 1]


def evaluate(field: Field, f: Polynomial, stack: Array) -> Array:
    """Return vectors·f(M), from their Krylov stack."""
    coefficients = field.array([field.coefficients(f)])
    terms = stack[: coefficients.size].reshape(coefficients.size, -1)
    return field.matmul(coefficients, terms).reshape(stack.shape[1:])
