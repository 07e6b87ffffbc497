"""All U with U·A = B·U: the paper's basis, extended to two matrices through the gcds of their invariant factors."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, pairwise

from commutant.core.fields import Array
from commutant.core.paper.centralizer import block_basis
from commutant.core.paper.forms import RationalForm
from commutant.core.tuples.stacks import MatrixSpace, batches, sandwich
from commutant.core.values import Coefficients


def blocks(form: RationalForm) -> list[tuple[Coefficients, slice]]:
    """Return each invariant factor with the columns of P that span its cyclic subspace."""
    edges = pairwise(accumulate(form.degrees, initial=0))
    return [(f, slice(*edge)) for f, edge in zip(form.invariant_factors, edges, strict=True)]


def single_space(source: RationalForm, target: RationalForm) -> MatrixSpace:
    """Return the intertwiners from one matrix to another. Their dimension is Σ deg gcd(fᵢ, gⱼ)."""
    field = source.field
    dimension = sum(
        often * times * field.polynomial(f).gcd(field.polynomial(g)).degree()
        for f, often in Counter(source.invariant_factors).items()
        for g, times in Counter(target.invariant_factors).items()
    )

    def stacks() -> Iterator[Array]:
        between = cache(block_basis)
        inverse = source.require_inverse()
        for g, rows in blocks(target):
            for f, columns in blocks(source):
                stack = between(field, g, f)
                for run in batches(field, len(stack), len(source.matrix) * len(target.matrix)):
                    yield sandwich(field, target.transformation[:, rows], stack[run], inverse[columns])

    return MatrixSpace(dimension, stacks)
