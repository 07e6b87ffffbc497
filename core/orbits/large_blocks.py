"""What a group does to GF(q)ᵈ, where that has too many vectors for a table. Its elements are given as d×d matrices."""

from collections.abc import Iterator

import flint
import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.row_space import RowSpace
from commutant.core.fields.small_matrices import SmallMatrices
from commutant.core.matrix.factoring import factor
from commutant.core.paper.smith import invariant_factors

# The eigenvectors of so many elements are tried.
_ELEMENTS_TRIED = 8


def vector_names(arithmetic: SmallMatrices, first: Array, second: Array, vector: Array) -> Array:
    """Return for each i and j the number whose digits are first[i]·second[j]·vector."""
    return _numbers(arithmetic, _images(arithmetic, first, second, vector))


def line_names(arithmetic: SmallMatrices, first: Array, second: Array, vector: Array) -> Array:
    """Return the same for the multiple of each image whose first non-zero digit is 1."""
    images = _images(arithmetic, first, second, vector)
    leading = np.take_along_axis(images, (images != 0).argmax(axis=1)[:, None], axis=1)
    return _numbers(arithmetic, arithmetic.multiply(images, arithmetic.reciprocals[leading.astype(np.int64)]))


def line_with_short_orbit(arithmetic: SmallMatrices, first: Array, second: Array) -> Array:
    """Return a vector whose line has few images under the products of two lists of random elements.

    A line with a short orbit has a large stabiliser, so it is often an eigenvector of a random element.
    """
    best = np.eye(first.shape[-1], dtype=np.int64)[0]
    fewest = len(np.unique(line_names(arithmetic, first, second, best)))
    for vector in _eigenvectors(arithmetic.field, first[:_ELEMENTS_TRIED]) if fewest > 1 else ():
        count = len(np.unique(line_names(arithmetic, first, second, vector)))
        # Lines of one orbit differ a little by chance.
        if count < fewest - len(first) // 4 or count <= fewest // 2:
            best = vector
            fewest = count
    return np.asarray(best)


def singer_cycle(arithmetic: SmallMatrices, matrices: Array) -> int | None:
    """Return the number of the first matrix of the order qᵈ − 1. Its powers take any non-zero vector to any other."""
    d = matrices.shape[-1]
    order = arithmetic.order**d - 1
    numbers = np.flatnonzero(_is_identity(_powers(arithmetic, matrices, order)))
    for prime, _ in flint.fmpz(order).factor():
        numbers = numbers[~_is_identity(_powers(arithmetic, matrices[numbers], order // int(prime)))]
    return int(numbers[0]) if len(numbers) else None


def _images(arithmetic: SmallMatrices, first: Array, second: Array, vector: Array) -> Array:
    """Return the images, indexed by i, the digit and j."""
    d = len(vector)
    halfway = arithmetic.matmul(second, vector.astype(arithmetic.dtype)[:, None])[:, :, 0]
    return arithmetic.matmul(first.reshape(-1, d), halfway.T).reshape(len(first), d, len(second))


def _numbers(arithmetic: SmallMatrices, digits: Array) -> Array:
    return np.asarray(arithmetic.order ** np.arange(digits.shape[1]) @ digits.astype(np.int64))


def _eigenvectors(field: Field, matrices: Array) -> Iterator[Array]:
    """Yield one eigenvector for each eigenvalue in the field of each matrix."""
    identity = field.identity(matrices.shape[-1])
    for matrix in matrices.astype(np.int64):
        for prime, _ in factor(field, field.polynomial(invariant_factors(field, matrix)[-1])):
            if prime.degree() == 1:
                constant = field.array(field.coefficients(prime)[:1])
                equations = RowSpace.spanned(field, field.add(matrix, field.multiply(identity, constant)))
                yield equations.solutions(field.identity(len(equations.free))[:1])[0]


def _powers(arithmetic: SmallMatrices, matrices: Array, exponent: int) -> Array:
    powers = matrices
    for bit in f"{exponent:b}"[1:]:
        powers = arithmetic.matmul(powers, powers)
        if bit == "1":
            powers = arithmetic.matmul(powers, matrices)
    return powers


def _is_identity(matrices: Array) -> Array:
    return np.asarray((matrices == np.eye(matrices.shape[-1])).all(axis=(1, 2)))
