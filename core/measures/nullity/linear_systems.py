"""The linear system of X → AX − t·XA on a subspace W, with entries that are linear forms in A's."""

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.row_space import RowSpace
from commutant.core.kernels.ranks import System
from commutant.core.matrix.subspaces import Commutation

# Equations that follow from others are looked for while all commutators together have at most so many entries.
_MAX_SPANNED_ENTRIES = 2**21


def commutator_system(equation: Commutation, spanning: Array | None) -> System:
    """Return a system that has the map's rank for every A in the span of some rows, or for every A at all."""
    space = equation.space
    field = space.field
    n = space.n
    unknowns, positions = np.nonzero(space.basis)
    values = space.basis[unknowns, positions]
    (i, j) = np.divmod(positions[:, None], n)
    other = np.arange(n)
    # X's entry (i, j) meets A's (other, i) in entry (other, j) of AX, and A's (j, other) in entry (i, other) of XA.
    equations = np.hstack([other * n + j, i * n + other])
    sources = np.hstack([other * n + i, j * n + other])
    coefficients = np.column_stack(
        [values, field.negative(field.multiply(values, field.array([equation.factor])))]
    ).repeat(n, axis=1)
    kept = np.ones_like(sources, bool)
    if spanning is not None:
        kept = np.isin(sources, np.nonzero(spanning)[1]) & _deciding(equation, spanning)[equations]
    sides = _numbered(equations[kept]), _numbered(np.broadcast_to(unknowns[:, None], kept.shape)[kept])
    (columns, column), (rows, row) = sorted(sides, key=lambda side: side[0])
    return System(rows, columns, column * rows + row, sources[kept], coefficients[kept])


def _deciding(equation: Commutation, spanning: Array) -> Array:
    """Return a mask of entries on which no commutator vanishes unless it is zero."""
    space = equation.space
    n = space.n
    if not 0 < len(spanning) * space.basis.size <= _MAX_SPANNED_ENTRIES:
        return np.ones(n * n, bool)
    commutators = np.vstack([equation.images(matrix) for matrix in spanning.reshape(-1, n, n)])
    return np.isin(np.arange(n * n), RowSpace.spanned(space.field, commutators[commutators.any(axis=1)]).pivots)


def _numbered(lines: Array) -> tuple[int, Array]:
    """Return how many lines have terms, and a new number for each term's. The sparsest go first, and fill in least."""
    _, numbers, terms = np.unique(lines, return_inverse=True, return_counts=True)
    return len(terms), np.argsort(np.argsort(terms, kind="stable"))[numbers]
