"""Linear algebra over any field, built on its product and its echelon form."""

from collections.abc import Sequence

import numpy as np

from commutant.core.fields import Array, Field


def equal(a: Array, b: Array) -> bool:
    """Say whether two arrays have the same shape and entries. On small ones this is thrice as quick as NumPy's test."""
    return a.shape == b.shape and not np.count_nonzero(a != b)


def direct_sum(field: Field, blocks: Sequence[Array]) -> Array:
    """Return the block diagonal matrix with these square blocks."""
    n = sum(map(len, blocks))
    matrix = field.zeros(n, n)
    at = 0
    for block in blocks:
        matrix[at : at + len(block), at : at + len(block)] = block
        at += len(block)
    return matrix


def left_products(field: Field, matrix: Array, stack: Array) -> Array:
    """Return matrix·X for each X of a 3-dimensional stack, by one product."""
    count, rows, columns = stack.shape
    product = field.matmul(matrix, stack.transpose(1, 0, 2).reshape(rows, count * columns))
    return product.reshape(len(matrix), count, columns).transpose(1, 0, 2)


def right_products(field: Field, stack: Array, matrix: Array) -> Array:
    """Return X·matrix for each X of a 3-dimensional stack, by one product."""
    count, rows, columns = stack.shape
    return field.matmul(stack.reshape(count * rows, columns), matrix).reshape(count, rows, matrix.shape[1])


def pattern(matrix: Array) -> Array:
    """Say which entries of a matrix are not zero.

    Asking an object is slow, and the zeros of a sparse matrix are mostly one object, which its address gives away.
    """
    zeros = [] if matrix.dtype != object or matrix.size < 1024 else [x for x in matrix[len(matrix) // 2] if not x]
    if not zeros:
        return matrix.astype(bool)
    zero = id(zeros[len(zeros) // 2])
    found = np.array([np.frombuffer(row.tobytes(), dtype=np.uintp) != zero for row in matrix])
    found[found] = matrix[found].astype(bool)
    return found
