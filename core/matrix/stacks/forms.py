"""The rational forms of a stack over any field, and their proofs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix import cyclic_summands
from commutant.core.matrix.stacks.certificates import bases_hold, forms_hold
from commutant.core.matrix.stacks.factors import StackedFactors
from commutant.core.matrix.stacks.finite_forms import Solved, finite_forms
from commutant.core.matrix.stacks.rational_forms import rational_forms
from commutant.core.paper import transformation
from commutant.core.paper.forms import RationalForm

_SMITH_LIMIT = 12
_PART_ENTRIES = 2**21


@dataclass(frozen=True, eq=False)
class StackedForms:
    """Claims about a stack of matrices, as `RationalForm` is about one."""

    matrices: Array
    factors: StackedFactors
    transformations: Array

    def proved(self, ring: LaneArithmetic, *, bases: bool) -> Array:
        """Say which claims are proved, if asked with the paper's basis. The others need not be wrong."""
        proved = np.zeros(len(self.matrices), bool)
        for rows, chain in self.factors.chains(ring):
            a = ring.lanes(self.matrices[rows])
            proved[rows] = forms_hold(ring, a, chain, ring.lanes(self.transformations[rows]))
            if bases:
                proved[rows] &= bases_hold(ring, a, chain)
        return proved


def suits_lanes(ring: LaneArithmetic, n: int) -> bool:
    """Say whether n×n matrices are quicker on lanes than one by one."""
    return n <= (16 if ring.field.order is None else 32 if ring.in_words else 6)


def parts(count: int, n: int) -> Iterator[slice]:
    """Cut so many n×n matrices into stacks of bounded memory."""
    step = max(1, _PART_ENTRIES // max(n * n, 32))
    return (slice(at, at + step) for at in range(0, count, step))


def stacked_forms(ring: LaneArithmetic, stack: Array) -> StackedForms:
    """Return the forms of a stack that is not empty. The few that lanes miss are found one by one."""
    found: list[Solved] = []
    missing = np.ones(len(stack), bool)
    if suits_lanes(ring, stack.shape[1]):
        found += (finite_forms if ring.field.order else rational_forms)(ring, stack)
    for solved in found:
        missing[solved.rows] = False
    found += (_alone(ring, stack, row) for row in np.flatnonzero(missing).tolist())
    order = np.argsort(np.concatenate([solved.rows for solved in found]), kind="stable")
    factors = [StackedFactors.of(solved.chain) for solved in found]
    coefficients, ends, transformations = (
        np.concatenate(arrays).take(order, axis=0)
        for arrays in (
            [f.coefficients for f in factors],
            [f.ends for f in factors],
            [s.transformation.T for s in found],
        )
    )
    return StackedForms(stack, StackedFactors(coefficients, ends), transformations)


def single_form(field: Field, matrix: Array) -> RationalForm:
    """Return one form from the quicker route. What proves it is its certificate, which no route has a part in."""
    return (transformation.rational_form if len(matrix) <= _SMITH_LIMIT else cyclic_summands.rational_form)(
        field, matrix
    )


def _alone(ring: LaneArithmetic, stack: Array, row: int) -> Solved:
    ring.check_cancelled()
    form = single_form(ring.field, ring.field.array(stack[row]))
    chain = [ring.lanes(ring.field.array([f])) for f in form.invariant_factors]
    return Solved(np.array([row]), chain, ring.lanes(form.transformation[None]))
