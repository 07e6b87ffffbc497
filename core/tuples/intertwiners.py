"""The checked space of all U with U·Lᵢ = Rᵢ·U."""

from dataclasses import dataclass

import numpy as np

from commutant.core.checks import Check, require
from commutant.core.fields import Array
from commutant.core.tuples.equations import Enclosure
from commutant.core.tuples.lifting import lift, primitive
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.single import single_space
from commutant.core.tuples.stacks import MatrixSpace, batches, weight

# A basis with more entries than this in all is not written out.
BASIS_LIMIT = 2**25
# Up to this many entries of U, the system with one unknown for each is solved as a check.
NULLITY_LIMIT = 100


@dataclass(frozen=True, eq=False)
class IntertwinerSpace:
    """A dimension, a stack that is a basis unless it would be too large, and the checks that they passed."""

    dimension: int
    basis: Array | None
    checks: tuple[Check, ...]


def intertwiners(pair: Pair) -> IntertwinerSpace:
    """Return the intertwiners, or raise `CheckError`.

    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> intertwiners(Pair(field, [field.array([[2]])], [field.array([[2, 1], [0, 2]])])).basis.shape
    (1, 2, 1)
    """
    field = pair.field
    space, completeness = checked_space(pair)
    if space.dimension * pair.entries * weight(field) > BASIS_LIMIT:
        return IntertwinerSpace(space.dimension, None, (completeness,))
    basis = np.concatenate([field.zeros(0, *pair.shape), *space.stacks()])
    if field.order is None:
        basis = np.array(list(map(primitive, basis)), dtype=object).reshape(basis.shape)
    elif len(pair.essential.left) > 1:
        # The echelon form does not depend on the random choices that found the space.
        basis = field.rref(basis.reshape(-1, pair.entries))[0].reshape(-1, *pair.shape)
    return IntertwinerSpace(space.dimension, basis, require([*check_basis(pair, basis, space.dimension), completeness]))


def checked_space(pair: Pair) -> tuple[MatrixSpace, Check]:
    """Return the intertwiners with the check of their dimension, or raise `CheckError`."""
    space = _space(pair)
    return space, require([check_dimension(pair, space.dimension)])[0]


def check_basis(pair: Pair, basis: Array, dimension: int) -> list[Check]:
    """Prove that a stack holds `dimension` independent intertwiners."""
    field = pair.field
    flat = basis.reshape(-1, pair.entries)
    intertwine = not any(pair.violation(basis[run]) for run in batches(field, len(basis), pair.entries))
    # Rows that start in different columns are independent.
    staggered = flat.any(axis=1).all() and len(set(flat.astype(bool).argmax(axis=1))) == len(flat)
    independent = len(flat) == dimension and bool(staggered or field.rank(flat) == dimension)
    return [
        Check("intertwining", intertwine, "every basis element U has U·Lᵢ = Rᵢ·U for all i"),
        Check("independence", independent, "the basis is independent, and as long as the dimension"),
    ]


def check_dimension(pair: Pair, dimension: int) -> Check:
    """Compare a dimension with that of a second computation."""
    if pair.entries <= NULLITY_LIMIT:
        return Check("nullity", pair.nullity() == dimension, "the dimension is the nullity of U → (U·Lᵢ − Rᵢ·U)")
    claim = "a second computation, on the transposed tuples from right to left, gives the same dimension"
    return Check("duality", _space(pair.transposed()).dimension == dimension, claim)


def _space(pair: Pair) -> MatrixSpace:
    pair = pair.essential
    if len(pair.left) == 1:
        return single_space(*pair.forms(0))
    if pair.field.order is not None:
        return Enclosure(pair).space()
    basis = lift(pair)
    return MatrixSpace(len(basis), lambda: iter([basis]))
