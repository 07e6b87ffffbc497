"""The rational canonical form in about n³ field operations, by splitting off cyclic summands.

Let f be the minimal polynomial, of degree d. Vectors whose first d Krylov steps are independent span a sum of copies of
k[x]/(f), and it has an invariant complement. One round splits off as many copies as a batch of random vectors gives,
and the next goes on in the complement. A round that removes s dimensions costs about n²·s.

Vectors are rows here, acted on by M = Aᵀ. Random choices are seeded and then tested, so they decide only the time taken
and which of the valid transformations comes out.
"""

import random
from collections.abc import Callable
from functools import cache

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.matrix import nearly_cyclic
from commutant.core.matrix.krylov import LARGE, Operator, Orbit, evaluate
from commutant.core.matrix.progress import report
from commutant.core.matrix.quotients import Quotient
from commutant.core.matrix.sparsity import spare_indices
from commutant.core.paper.forms import RationalForm

# Enough random vectors are tried that a proper divisor of the minimal polynomial passes about once in 2^this.
PROBE_BITS = 8
# A Krylov sequence that lacks fewer dimensions than this is completed at once.
_SPARE_ROWS = 16

# Returns that many random rows of that length.
Draw = Callable[[int, int], Array]


# Invariant factors, and the Krylov rows that realise them.
_Decomposition = tuple[list[Polynomial], Array]


def rational_form(field: Field, matrix: Array) -> RationalForm:
    """Return the invariant factors of A and a transformation. `certificates.check_form` proves them."""
    spare = spare_indices(matrix)
    if len(spare):
        return _beside_scalar(field, matrix, spare)
    source = cache(lambda: random.Random(0))
    found, rows = _decompose(field, matrix.T, len(matrix), len(matrix), lambda *shape: field.random(source(), *shape))
    # Equal factors of one round are one object.
    coefficients = {key: field.coefficients(f) for key, f in {id(f): f for f in found}.items()}
    return RationalForm(field, matrix, tuple(coefficients[id(f)] for f in found), rows.T)


def _beside_scalar(field: Field, matrix: Array, spare: Array) -> RationalForm:
    """Return the form of λI ⊕ B, where x − λ divides every invariant factor of B, from that of B."""
    n = len(matrix)
    m = len(spare)
    kept = np.delete(np.arange(n), spare)
    rest = rational_form(field, matrix[np.ix_(kept, kept)])
    linear = field.coefficients(field.polynomial([field.negative(matrix[spare[:1], spare[:1]])[0], 1]))
    transformation = field.zeros(n, n)
    transformation[spare, np.arange(m)] = field.element(1)
    transformation[kept, m:] = rest.transformation
    return RationalForm(field, matrix, (linear,) * m + rest.invariant_factors, transformation)


def _decompose(field: Field, m: Array, bound: int, batch: int, draw: Draw) -> _Decomposition:
    """Decompose M, whose minimal polynomial probably has degree at most `bound`, up to `batch` copies at a time."""
    n = len(m)
    if not np.count_nonzero(m[0, 1:]) and np.array_equal(m, field.multiply(m[:1, :1], field.identity(n))):
        return [field.polynomial([field.negative(m[0, :1])[0], 1])] * n, field.identity(n)
    operator = Operator(field, m)
    first = field.zeros(1, n)
    first[0, 0] = field.element(1)
    # Over Q and large fields, a sequence that nearly fills the space fills it.
    start = operator.orbit(first, bound, draw(_SPARE_ROWS, n) if n > LARGE and field.dtype is not object else None)
    if start.completion:
        return nearly_cyclic.decompose(operator, start, start.completion)
    while True:
        orbit = _largest_order(operator, start, bound, batch, draw)
        f = orbit.order
        stack = orbit.stack
        if f.degree() == n:
            return [f], stack[:n, 0]
        if found := _split(field, m, f, stack[: f.degree(), : min(batch, n // f.degree())], draw):
            return found


def _largest_order(operator: Operator, ours: Orbit, bound: int, batch: int, draw: Draw) -> Orbit:
    """Improve an orbit until its order f is almost surely the minimal polynomial.

    Unless that vector is cyclic, random ones that f kills follow it in the stack: a batch, or enough to fill the space.
    """
    field = operator.field
    n = operator.size
    probes = -(-PROBE_BITS // ((field.order or 16).bit_length() - 1))
    while (degree := (f := ours.order).degree()) < n:
        # A few probes go first, since a poor first vector leaves room for many copies of its small order.
        others = operator.krylov(draw(probes, n), degree + 1)
        images = evaluate(field, f, others)
        if not np.count_nonzero(images) and (missing := min(batch, n // degree) - 1 - probes) > 0:
            others = np.concatenate([others, operator.krylov(draw(missing, n), degree + 1)], axis=1)
            images = evaluate(field, f, others)
        if not np.count_nonzero(images):
            return Orbit(f, np.concatenate([ours.stack, others], axis=1))
        # If w·f(M) has order g, then w is the better vector at the primes of g, and ours is at the other primes.
        at = images.nonzero()[0][0]
        g = operator.orbit(images[at : at + 1], max(1, min(bound, n) - degree)).order
        coprime = _coprime_part(f, g)
        better = field.add(evaluate(field, f // coprime, ours.stack), evaluate(field, coprime, others[:, at : at + 1]))
        ours = Orbit(f * g, operator.krylov(better, degree + g.degree() + 1))
    return ours


def _coprime_part(f: Polynomial, g: Polynomial) -> Polynomial:
    """Return the largest divisor of f that is coprime to g."""
    while (shared := f.gcd(g)).degree() > 0:
        f = f // shared
        g = shared * shared
    return f


def _split(field: Field, m: Array, f: Polynomial, stack: Array, draw: Draw) -> _Decomposition | None:
    """Split off the leading independent Krylov sequences, and decompose the rest. Give None if f is not minimal."""
    d, tried, n = stack.shape
    report(f"splitting off cyclic subspaces, {n:,} dimensions left")
    quotient = Quotient(field, stack.transpose(1, 0, 2).reshape(-1, n), d)
    summand = quotient.subspace
    copies = len(quotient.subspace) // d
    if len(summand) == n:
        return [f] * copies, summand
    projection = _projection(field, m, f, quotient.coordinates[:, d - 1 :: d])
    if projection is None:
        return None
    # Candidates beyond the number of copies are wasted, so a full batch is tried again only after one had no waste.
    factors, rows = _decompose(field, quotient.induced(m), d, n if copies == tried else 2 * copies, draw)
    if f % factors[-1]:
        return None
    lifted = quotient.lift(rows)
    complement = field.subtract(lifted, field.matmul(field.matmul(lifted, projection), summand))
    return factors + [f] * copies, np.concatenate([complement, summand])


def _projection(field: Field, m: Array, f: Polynomial, last: Array) -> Array | None:
    """Return the columns that give a row's coordinates in the summand, along an invariant complement.

    `last` reads the coefficient of x^(d−1) in each copy of k[x]/(f). That of xᵗ is then read by (f div xᵗ⁺¹)(M)·last,
    and these columns have an invariant kernel if f(M)·last = 0. Otherwise the result is None.
    """
    d = f.degree()
    n = len(m)
    padded = field.array(field.coefficients(f) + (0,) * d)
    quotients = padded[np.arange(d + 1)[:, None] + np.arange(d + 1)]  # Row t is f div xᵗ.
    readers = field.matmul(quotients, Operator(field, m.T).krylov(last.T, d + 1).reshape(d + 1, -1))
    if np.count_nonzero(readers[0]):
        return None
    return readers[1:].reshape(d, -1, n).transpose(2, 1, 0).reshape(n, -1)
