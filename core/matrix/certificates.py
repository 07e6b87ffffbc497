"""The checks that prove a rational form and a centralizer basis right, whichever route produced them."""

from itertools import pairwise

import numpy as np

from commutant.core.checks import Check
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import equal, left_products, right_products
from commutant.core.matrix.sparsity import SMALL, times_sparse, without_shared_scalars
from commutant.core.paper.centralizer import centralizer_basis, centralizer_dimension
from commutant.core.paper.forms import RationalForm
from commutant.core.paper.smith import SmithForm, characteristic_matrix

# X → AX − XA is an n²×n² matrix, so its rank is taken only up to this n.
NULLITY_LIMIT = 8


def certify(form: RationalForm) -> list[Check]:
    """Return the checks of the form and, if it is right, of the paper's basis, element by element."""
    checks = check_form(form)
    if all(check.passed for check in checks):
        checks += check_basis(form, centralizer_basis(form))
    return checks


def check_form(form: RationalForm) -> list[Check]:
    """Prove the invariant factors: a chain of divisors whose companion blocks are similar to A is unique."""
    field = form.field
    a = form.matrix
    p = form.transformation
    chain = Check("divisibility", _is_chain(form), "the invariant factors are monic, and each divides the next")
    if not chain.passed:
        return [chain]
    if p.shape != a.shape:
        similar = invertible = False
    elif _first_row_generates(form) and _intertwines(field, a, p, form.form):
        similar = invertible = True
    else:
        similar, invertible = conjugates(field, a, p, form.form)
    return [chain, Check("similarity", similar, "A·P = P·R"), Check("invertibility", invertible, "P is invertible")]


def conjugates(field: Field, a: Array, t: Array, b: Array) -> tuple[bool, bool]:
    """Say whether A·T = T·B, and whether T is invertible."""
    a, t, b = without_shared_scalars(a, t, b)
    if not len(t):
        return True, True
    return _intertwines(field, a, t, b), field.rank(t) == len(t)


def check_basis(form: RationalForm, basis: Array) -> list[Check]:
    """Prove that a stack of matrices is a basis of C(A), given that the form is right."""
    field = form.field
    a = form.matrix
    n = len(form.matrix)
    dimension = centralizer_dimension(form.degrees)
    commutes = equal(left_products(field, a, basis), right_products(field, basis, a))
    checks = [
        Check("commutation", commutes, "every basis element commutes with A"),
        Check("independence", field.rank(basis.reshape(-1, n * n)) == len(basis), "the basis is independent"),
        Check("dimension", len(basis) == dimension, "the basis has Frobenius's dimension"),
    ]
    if n <= NULLITY_LIMIT:
        agrees = commutator_nullity(field, a) == dimension
        checks.append(Check("nullity", agrees, "that dimension is the nullity of X → AX − XA"))
    return checks


def check_smith(form: RationalForm, smith: SmithForm) -> list[Check]:
    """Prove a Smith form, given that the rational form is right.

    If the diagonal has the invariant factors, its product is det(xI − A), so both transforms have constant determinant.
    """
    field = form.field
    n = len(form.matrix)
    diagonal = [(1,)] * (n - len(form.invariant_factors)) + list(form.invariant_factors)
    scaled = [[entry * d for entry, d in zip(row, smith.diagonal, strict=True)] for row in smith.left]
    columns = list(zip(*smith.right, strict=True))
    zero = field.polynomial([])
    product = [
        [sum((a * b for a, b in zip(row, column, strict=True) if a and b), zero) for column in columns]
        for row in scaled
    ]
    return [
        Check("smith-product", product == characteristic_matrix(field, form.matrix), "xI − A = U·D·V"),
        Check(
            "smith-diagonal",
            list(map(field.coefficients, smith.diagonal)) == diagonal,
            "D holds the invariant factors that the other route proved, so U and V are unimodular",
        ),
    ]


def commutator_nullity(field: Field, matrix: Array) -> int:
    """Return dim C(A) from its definition, with no theory."""
    n = len(matrix)
    left, right = field.zeros(2, n, n, n, n)
    diagonal = np.arange(n)
    left[:, diagonal, :, diagonal] = matrix
    right[diagonal, :, diagonal, :] = matrix.T
    return n * n - field.rank(field.subtract(left, right).reshape(n * n, n * n))


def _is_chain(form: RationalForm) -> bool:
    factors = form.invariant_factors
    if sum(form.degrees) != len(form.matrix) or any(len(f) < 2 or f[-1] != 1 for f in factors):
        return False
    polynomial = form.field.polynomial
    return not any(polynomial(g) % polynomial(f) for f, g in pairwise(factors) if f != g)


def _intertwines(field: Field, a: Array, t: Array, b: Array) -> bool:
    return equal(field.matmul(a, t), times_sparse(field, t, b))


def _first_row_generates(form: RationalForm) -> bool:
    """Prove without elimination, where that is slow, that P is invertible if A·P = P·R for one companion matrix R.

    The kernel of P is then an ideal of k[x]/(f), on which P's first row s vanishes. With N/f = Σ sₜ·x⁻ᵗ⁻¹, the row
    vanishes on the ideal of g only if f divides g·N. So where N is coprime to f, the kernel is zero.
    """
    field = form.field
    n = len(form.matrix)
    if (field.dtype is not object and field.degree == 1) or n <= SMALL or len(form.invariant_factors) > 1:
        return False
    f = field.polynomial(form.invariant_factors[0])
    row = field.polynomial(form.transformation[0, ::-1])
    return bool(f.gcd((f * row).right_shift(n)).degree() == 0)
