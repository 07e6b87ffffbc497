"""The proof of a split into cosets.

Suppose that X·Y = 0 and X·A·Y = 0 for all X and Y of a linear space, and all A of a cell. Then conjugation by I + X is
A → A + XA − AX, these maps form a group, and XA − AX is the same all along an orbit.

Suppose also that for each of r coordinates there is an X with this property: for every A of the cell, XA − AX is a
direction of the cell whose first non-zero coordinate is that one. Then those X translate the r coordinates by a
triangular matrix. So each orbit has exactly one matrix at which all r are 0, and qʳ matrices in all.
"""

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.orbits.certificate.products import product
from commutant.core.orbits.certificate.splits import CosetSplit, demand


def check_translations(field: Field, split: CosetSplit, spanning: Array, functions: Array, n: int) -> None:
    """Check those suppositions.

    The rows `spanning` are the directions and the shifts. The `functions` are the equations of their span, and then the
    coordinates of the directions.
    """
    nilpotents = split.nilpotents.reshape(-1, n, n)
    _check_products(field, nilpotents, np.vstack([field.identity(n).ravel(), spanning, split.points]).reshape(-1, n, n))
    outside = functions.shape[1] - len(split.directions)
    is_used = split.cleared >= 0
    targets = split.cleared + outside

    # The free coordinates of A must not reach the target, nor anything before it.
    reached = np.asarray(commutator_values(field, nilpotents, spanning, functions).any(axis=0))
    horizons = np.where(reached.any(axis=1), reached.argmax(axis=1), functions.shape[1])
    is_late = horizons <= targets[:, :, None]
    is_unknown = (is_late & (split.combinations != 0)).any(axis=2)
    demand(not (is_used & is_unknown).any(), "a translation depends on the free coordinates")

    (occupied,) = np.nonzero(split.points.any(axis=0))
    table = commutator_values(field, nilpotents, field.identity(n * n)[occupied], functions)
    (columns,) = np.nonzero(table.any(axis=(0, 1)))
    demand(len(columns), "a translation is zero")
    of_points = product(field, split.points[:, occupied], table[:, :, columns].reshape(len(occupied), -1))
    moved = product(field, split.combinations, of_points.reshape(len(split.points), len(nilpotents), -1)) != 0
    is_right = moved.any(axis=2) & (columns[moved.argmax(axis=2)] == targets)
    demand(is_right[is_used].all(), "a translation does not begin at the coordinate that it is to clear")


def commutator_values(field: Field, nilpotents: Array, rows: Array, functions: Array) -> Array:
    """Return the values of some linear functions at XA − AX, for each row A and each X."""
    n = nilpotents.shape[-1]
    matrices = rows.reshape(-1, 1, n, n)
    left = product(field, nilpotents, matrices).astype(np.int64)
    right = product(field, matrices, nilpotents).astype(np.int64)
    commutators = field.subtract(left, right).reshape(-1, n * n)
    (read,) = np.nonzero(commutators.any(axis=0))
    values = product(field, commutators[:, read], functions[read])
    return values.reshape(len(rows), len(nilpotents), functions.shape[1])


def _check_products(field: Field, nilpotents: Array, matrices: Array) -> None:
    """Check that X·A·Y = 0. It is enough to take a basis of all rows of the X, and one of all columns of the Y."""
    n = nilpotents.shape[-1]
    rows = field.rref(nilpotents.reshape(-1, n))[0]
    columns = field.rref(nilpotents.swapaxes(1, 2).reshape(-1, n))[0].T
    halfway = product(field, matrices.reshape(-1, n), columns).reshape(len(matrices), n, -1)
    demand(not product(field, rows, halfway).any(), "a generator does not act by a translation")
