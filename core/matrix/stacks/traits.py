"""What a row says about its invariant factors: `matrix.invariants.traits` for thousands of rows."""

from collections import defaultdict
from functools import partial, reduce
from typing import Any

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix.stacks.column_texts import polynomial_texts
from commutant.core.matrix.stacks.elimination import rank
from commutant.core.matrix.stacks.factors import Chain, StackedFactors, degrees_of
from commutant.core.matrix.stacks.forms import suits_lanes
from commutant.core.matrix.stacks.polynomials import derivative, is_zero, product, shifts
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.rows import to_json


def describe(ring: LaneArithmetic, factors: StackedFactors) -> dict[str, list[Any]]:
    """Return the columns of a row set that follow from the factors, other than the factors themselves."""
    columns: dict[str, Array] = defaultdict(lambda: np.empty(len(factors), object))
    for rows, chain in factors.chains(ring):
        for name, values in _description(ring, chain).items():
            columns[name][rows] = values
    return {name: column.tolist() for name, column in columns.items()}


def _description(ring: LaneArithmetic, chain: Chain) -> dict[str, Any]:
    degrees = degrees_of(chain)
    minimal = chain[-1]
    texts = polynomial_texts(minimal)
    characteristic = reduce(partial(product, ring), chain)
    return {
        "n": sum(degrees),
        "dimension": centralizer_dimension(degrees),
        "degrees": to_json(degrees),
        "characteristic_polynomial": polynomial_texts(characteristic) if len(chain) > 1 else texts,
        "minimal_polynomial": texts,
        "rank": sum(degrees) - sum(f[0] == 0 for f in chain),
        "nilpotent": is_zero(minimal[:-1]),
        "invertible": minimal[0] != 0,
        "semisimple": _is_squarefree(ring, minimal),
    }


def _is_squarefree(ring: LaneArithmetic, f: Array) -> Array:
    """Say where f′ is a unit modulo f. Over Q a rank can only say yes, so FLINT decides the rest."""
    degree = len(f) - 1
    squarefree = np.zeros(f.shape[1], bool)
    if suits_lanes(ring, degree) and f.dtype != object and f.shape[1] > degree:
        modular, image = ring.residues(f)
        squarefree = rank(modular, shifts(modular, derivative(modular, image), image, degree)) == degree
        if ring.field.order:
            return np.asarray(squarefree)
    for lane in np.flatnonzero(~squarefree).tolist():
        ring.check_cancelled()
        polynomial = ring.field.polynomial(f[:, lane].tolist())
        squarefree[lane] = polynomial.gcd(polynomial.derivative()).degree() == 0
    return squarefree
