"""The proof that a stored plan's moves keep its family. It uses plain products and ranks, and none of the search."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from commutant.core.checks import Check
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import equal, left_products, right_products
from commutant.core.orbits.plan import Trunk
from commutant.core.orbits.problem import AffineSpace, Problem


def check_moves(problem: Problem, trunk: Trunk) -> list[Check]:
    """Return the check that each of a trunk's moves is invertible, and keeps the family and the subspace."""
    faults = (
        f"move {number} {fault}"
        for number, move in enumerate(trunk.moves, 1)
        if (fault := _fault(problem, move.matrix, move.transposes) or _scaling_fault(problem, move.scale))
    )
    kept = "the family onto itself" if problem.within is None else "the family and the subspace onto themselves"
    kinds = "a conjugation, perhaps of the transpose"
    if any(move.scale != 1 for move in trunk.moves):
        kinds += ", or a scaling"
    claim = f"each of the plan's {len(trunk.moves)} moves is {kinds}, that maps {kept}"
    return [
        Check.of(
            "moves",
            next(faults, None),
            claim if trunk.moves else "the plan uses no move",
            informative=bool(trunk.moves),
        )
    ]


def _fault(problem: Problem, matrix: Array, transposes: bool) -> str | None:
    family = problem.family
    field = problem.family.field
    n = problem.family.n
    if matrix.shape != (n, n) or (inverse := field.inverse(matrix)) is None:
        return f"is not an invertible {n}×{n} matrix"

    def images(rows: Array) -> Array:
        stack = rows.reshape(-1, n, n).transpose(0, 2, 1) if transposes else rows.reshape(-1, n, n)
        return right_products(field, left_products(field, matrix, stack), inverse).reshape(rows.shape)

    constant = family.constant.ravel()
    directions = family.directions(range(family.parameters))
    if family.values is not None:
        if not _permutes(AffineSpace(field, constant, directions, family.values).centred, images):
            return "does not permute the assignments of the family's parameters"
    elif not _spans(field, directions, np.vstack([images(directions), field.subtract(images(constant), constant)])):
        return "does not map the family onto itself"
    if problem.within is not None and len(within := field.array(problem.within)):
        return None if _spans(field, within, images(within)) else "does not map the subspace onto itself"
    return None


def _scaling_fault(problem: Problem, scale: int) -> str | None:
    family = problem.family
    if scale == 1:
        return None
    if not problem.allows_scaling or family.values is not None or not 0 < scale < family.radix:
        return "is a scaling that changes what is counted"
    is_linear = _spans(family.field, family.directions(range(family.parameters)), family.constant.ravel())
    return None if is_linear else "does not map the family onto itself"


def _spans(field: Field, rows: Array, others: Array) -> bool:
    return field.rank(np.vstack([rows, others])) == field.rank(rows)


def _permutes(space: AffineSpace, images: Callable[[Array], Array]) -> bool:
    """Say whether a move fixes the origin, and permutes the sets of matrices that the parameters add to it."""
    field = space.field
    values = space.values
    assert values is not None

    def summands(directions: Array) -> Counter[object]:
        supports = (np.flatnonzero(row != 0) for row in directions)
        return Counter(
            (support.tobytes(), frozenset(field.rows(field.multiply(values[:, None], row[support]))))
            for row, support in zip(directions, supports, strict=True)
        )

    return equal(images(space.origin), space.origin) and summands(images(space.directions)) == summands(
        space.directions
    )
