"""Matrices and factors as the texts of a row set's columns, and back.

Reading is lenient, and a text counts as read only if writing the result gives that very text again.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.fields.lanes.rational import narrowed
from commutant.core.fields.texts import lines, marks, numbers_in
from commutant.core.matrix.stacks.factors import StackedFactors

_PIECE_ENTRIES = 2**15


def matrix_texts(ring: LaneArithmetic, stack: Array) -> list[str]:
    """Return the JSON of each matrix."""
    n = stack.shape[1]
    after = marks(*(([","] * (n - 1) + ["],["]) * n)[:-1], "]]")
    pieces = (_quick(stack[piece]).reshape(-1, n * n) for piece in _pieces(ring, len(stack), n * n))
    return [text for piece in pieces for text in _split(lines(piece, after, opening="[[", quoted=True))]


def factor_texts(ring: LaneArithmetic, factors: StackedFactors) -> list[str]:
    """Return the JSON of each matrix's factors."""
    pieces = (factors[piece] for piece in _pieces(ring, *factors.ends.shape))
    return [text for piece in pieces for text in _split(piece.lines("[[", "],[", "]]", quoted=True))]


def polynomial_texts(f: Array) -> list[str]:
    """Return the JSON of monic polynomials on lanes."""
    return _split(lines(f[:-1].T, marks(*[","] * (len(f) - 2), ",1]"), opening="[", quoted=True))


def read_matrices(ring: LaneArithmetic, n: int, texts: Sequence[Any]) -> tuple[Array, Array]:
    """Return a stack, and which texts are exactly its n×n matrices over the field."""
    pieces = []
    for piece in _pieces(ring, len(texts), n * n):
        numbers, _, counts = numbers_in(texts[piece], fractions=ring.field.order is None)
        pieces.append(_elements(ring, _table(numbers, counts, n * n)))
    stack = np.concatenate(pieces).reshape(-1, n, n)
    return stack, agree(matrix_texts(ring, stack), texts)


def read_factors(ring: LaneArithmetic, n: int, texts: Sequence[Any]) -> StackedFactors:
    """Return monic factors of total degree n for each key or JSON text: its own, if it has such."""
    coefficients = []
    ends = []
    for piece in _pieces(ring, len(texts), n):
        numbers, following, counts = numbers_in(texts[piece], fractions=ring.field.order is None)
        low = (following == ord(",")) | (following == ord('"'))
        counts = np.diff(np.append(0, low.cumsum())[counts.cumsum()], prepend=0)
        coefficients.append(_elements(ring, _table(numbers[low], counts, n)))
        ends.append(_table(np.append(~low[1:], True)[: len(low)][low], counts, n))
        ends[-1][:, -1] = True
    return StackedFactors(np.concatenate(coefficients), np.concatenate(ends))


def agree(expected: Sequence[Any], stored: Sequence[Any]) -> Array:
    """Say in which rows two columns are equal."""
    if list(expected) == list(stored):
        return np.ones(len(stored), bool)
    return np.array([a == b for a, b in zip(expected, stored, strict=True)], dtype=bool)


def _pieces(ring: LaneArithmetic, count: int, entries: int) -> Iterator[slice]:
    step = max(1, _PIECE_ENTRIES // entries)
    for at in range(0, count, step):
        ring.check_cancelled()
        yield slice(at, at + step)


def _quick(numbers: Array) -> Array:
    return narrowed(numbers) if numbers.dtype == object else numbers


def _split(text: bytes) -> list[str]:
    return text.decode().split("\n")[:-1]


def _table(values: Array, counts: Array, width: int) -> Array:
    """Deal out values to rows, so many to each. A row that would not get `width` of them gets zeros."""
    full = counts == width
    if full.all():
        return values.reshape(-1, width)
    table = np.zeros((len(counts), width), values.dtype)
    table[full] = values[full.repeat(counts)].reshape(-1, width)
    return table


def _elements(ring: LaneArithmetic, numbers: Array) -> Array:
    """Return numbers as elements, with 0 for any that is none."""
    q = ring.field.order
    if q and not 0 <= int(numbers.min()) <= int(numbers.max()) < q:
        numbers = np.where((numbers >= 0) & (numbers < q), numbers, 0)
    return ring.array(numbers)
