"""From the Smith form to the rational canonical form and its transformation (the paper's Theorem 4.3)."""

from collections.abc import Sequence

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.paper.forms import RationalForm
from commutant.core.paper.smith import generators


def phi(field: Field, matrix: Array, y: Sequence[Polynomial]) -> Array:
    """Return the column φ(Σ xⁱ·vᵢ) = Σ Aⁱ·vᵢ, by Horner's rule."""
    entries = [field.coefficients(f) for f in y]
    length = max(map(len, entries))
    v = field.array([entry + (0,) * (length - len(entry)) for entry in entries])
    image = v[:, -1:]
    for i in reversed(range(length - 1)):
        image = field.add(field.matmul(matrix, image), v[:, i : i + 1])
    return image


def rational_form(field: Field, matrix: Array) -> RationalForm:
    """Return the invariant factors fᵢ of A and P = [φ(yᵢ) | A·φ(yᵢ) | …], where yᵢ are the columns of γ₁."""
    factors = []
    columns = []
    for f, y in generators(field, matrix):
        factors.append(field.coefficients(f))
        columns.append(phi(field, matrix, y))
        for _ in range(f.degree() - 1):
            columns.append(field.matmul(matrix, columns[-1]))
    return RationalForm(field, matrix, tuple(factors), np.concatenate(columns, axis=1))
