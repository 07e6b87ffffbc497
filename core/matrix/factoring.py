"""Factoring a polynomial. FLINT does it, except where Berlekamp's method on this package's matrices is far quicker.

For a squarefree f over GF(q), the g with g^q = g mod f are those that are constant modulo each irreducible factor. They
form a space whose dimension is the number of factors, and a random one tells about half of the factors from the rest.
"""

import random
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.matrix.krylov import Operator
from commutant.core.matrix.progress import report
from commutant.core.matrix.residues import shifts, vector

# The degrees above which FLINT is slower, over extension fields and over GF(2). Over other fields it is not.
_EXTENSION_DEGREE = 48
_BINARY_DEGREE = 1200


def factor(field: Field, f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the monic irreducible factors of f with their exponents."""
    if (field.degree > 1 and f.degree() > _EXTENSION_DEGREE) or (field.order == 2 and f.degree() > _BINARY_DEGREE):
        return [(g, e) for part, e in f.factor_squarefree()[1] for g in _berlekamp(field, _monic(part))]
    return [(_monic(g), e) for g, e in f.factor()[1]]


def _monic(f: Polynomial) -> Polynomial:
    return f * (1 / f.leading_coefficient())


def _berlekamp(field: Field, f: Polynomial) -> list[Polynomial]:
    if f.degree() <= _EXTENSION_DEGREE:
        return [g for g, _ in f.factor()[1]]
    fixed = _fixed_space(field, f)
    source = random.Random(0)
    pieces = [f]
    while len(pieces) < len(fixed):
        report("splitting into factors", len(pieces), len(fixed))
        g = field.polynomial(field.matmul(field.random(source, 1, len(fixed)), fixed)[0].tolist())
        for test in _tests(field, f, g):
            pieces = [half for piece in pieces for half in _halves(piece, test % piece)]
            if len(pieces) == len(fixed):
                break
    return pieces


def _fixed_space(field: Field, f: Polynomial) -> Array:
    """Return a basis of the g with g^q = g mod f."""
    n = f.degree()
    frobenius = vector(field, field.polynomial([0, 1]).pow_mod(field.order, f), n)
    times = Operator(field, shifts(field, frobenius[None], field.coefficients(f), n)[:, 0])
    moved = times.krylov(vector(field, field.polynomial([1]), n)[None], n)[:, 0]
    np.fill_diagonal(moved, field.subtract(moved.diagonal(), field.array([1])))
    reduced, pivots = field.rref(moved.T)
    free = np.delete(np.arange(n), pivots)
    basis = field.zeros(len(free), n)
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = field.negative(reduced[:, free].T)
    return basis


def _tests(field: Field, f: Polynomial, g: Polynomial) -> Iterator[Polynomial]:
    """Yield polynomials that vanish where g is a square or, in characteristic 2, where αⁱ·g has trace zero."""
    if field.characteristic > 2:
        yield g.pow_mod(field.characteristic**field.degree // 2, f) - 1
        return
    conjugates = list(accumulate(range(field.degree - 1), lambda h, _: h * h % f, initial=g))
    for i in range(field.degree):
        scale = field.polynomial([2**i]).leading_coefficient()
        yield sum(h * scale ** (2**j) for j, h in enumerate(conjugates))


def _halves(f: Polynomial, test: Polynomial) -> list[Polynomial]:
    return [f] if test.degree() < 1 or (common := f.gcd(test)).degree() < 1 else [common, f // common]
