"""The centralizer C(A) = {X : AX = XA}: its dimension (the paper's Proposition 2.5) and basis (Theorem 3.1)."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.fields.linear import left_products, right_products
from commutant.core.paper.forms import RationalForm, companion
from commutant.core.values import Coefficients


def centralizer_dimension(degrees: Sequence[int]) -> int:
    """Return dim C(A) from the degrees of the invariant factors, by Frobenius's formula.

    >>> centralizer_dimension([2, 3])
    9
    """
    return sum((2 * i + 1) * degree for i, degree in enumerate(sorted(degrees, reverse=True)))


def generating_polynomial(field: Field, target: Coefficients, source: Coefficients) -> Polynomial:
    """Return target / gcd(target, source). For invariant factors fᵢ and fⱼ it is the paper's qᵢⱼ: 1 or fᵢ/fⱼ."""
    f = field.polynomial(target)
    return f // f.gcd(field.polynomial(source))


def block_basis(field: Field, target: Coefficients, source: Coefficients) -> Array:
    """Return the stack Q, C·Q, C²·Q, …: a basis of all X with C·X = X·C(source), where C = C(target).

    Q = [q | C·q | C²·q | …] is the generating matrix. The generating vector q holds every coefficient of the
    generating polynomial, the leading 1 included. For invariant factors the stack has min(deg fᵢ, deg fⱼ) elements.
    """
    q = field.coefficients(generating_polynomial(field, target, source))
    height = len(target) - 1
    width = len(source) - 1
    count = len(target) - len(q)
    if count == 0:
        return field.zeros(0, height, width)
    # Column t is Cᵗ·q. Until its leading 1 reaches the last row, that is q shifted down.
    orbit = field.zeros(height, count + width - 1)
    orbit[:, :count] = field.array([(0,) * t + q + (0,) * (count - 1 - t) for t in range(count)]).T
    block = companion(field, target)
    for t in range(count, count + width - 1):
        orbit[:, t : t + 1] = field.matmul(block, orbit[:, t - 1 : t])
    return np.array([orbit[:, t : t + width] for t in range(count)])


def canonical_basis(field: Field, invariant_factors: Sequence[Coefficients]) -> Array:
    """Return the stack that is a basis of C(R): each element is one `block_basis` element, and zero elsewhere."""
    degrees = [len(f) - 1 for f in invariant_factors]
    edges = list(accumulate(degrees, initial=0))
    basis = field.zeros(centralizer_dimension(degrees), edges[-1], edges[-1])
    at = 0
    for i, target in enumerate(invariant_factors):
        for j, source in enumerate(invariant_factors):
            blocks = block_basis(field, target, source)
            basis[at : at + len(blocks), edges[i] : edges[i + 1], edges[j] : edges[j + 1]] = blocks
            at += len(blocks)
    return basis


def centralizer_basis(form: RationalForm) -> Array:
    """Return the stack that is a basis of C(A) = P·C(R)·P⁻¹."""
    field = form.field
    inverse = form.require_inverse()
    basis = canonical_basis(field, form.invariant_factors)
    return right_products(field, left_products(field, form.transformation, basis), inverse)
