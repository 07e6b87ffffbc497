"""The Jordan form J of a matrix A, generalised where a polynomial does not split, with a transformation: A·T = T·J.

J has a block for each elementary divisor fᵉ. It has e companion matrices of f down its diagonal, and the square above
each but the first holds a single 1, in its top right corner. For f = x − λ that is Jordan's block, with ones above λ.

If fᵉ divides the invariant factor F exactly, the block's basis in k[x]/(F) is the xᵗ·F/fʲ, for j = 1 … e and t < deg f.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import flint

from commutant.core.checks import Check, require
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import pattern
from commutant.core.matrix.certificates import conjugates
from commutant.core.matrix.progress import report
from commutant.core.paper.forms import RationalForm, companion
from commutant.core.values import Coefficients

Parts = Mapping[Coefficients, tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class JordanForm:
    """J, T and the checks that prove them."""

    form: Array
    transformation: Array
    checks: tuple[Check, ...]


def jordan_form(rational: RationalForm, parts: Parts) -> JordanForm:
    """Return the checked Jordan form, with its blocks in the order of the elementary divisors, or raise `CheckError`.

    >>> from commutant.core.fields import RATIONALS
    >>> from commutant.core.matrix.analysis import checked_form
    >>> rational, _ = checked_form(RATIONALS, RATIONALS.array([[5, 1], [-1, 3]]))
    >>> found = jordan_form(rational, {(-4, 1): (2,)})
    >>> RATIONALS.rows(found.form), RATIONALS.rows(found.transformation)
    (((4, 1), (0, 4)), ((1, 1), (-1, 0)))
    """
    report("Jordan form")
    field = rational.field
    form = jordan_matrix(rational.field, parts)
    transformation = _transformation(rational, parts)
    report("checking the Jordan form")
    similar, invertible = conjugates(field, rational.matrix, transformation, form)
    checks = [
        Check("jordan-similarity", similar, "A·T = T·J"),
        Check("jordan-invertibility", invertible, "T is invertible"),
    ]
    return JordanForm(form, transformation, require(checks))


def jordan_matrix(field: Field, parts: Parts) -> Array:
    """Return J."""
    n = sum((len(f) - 1) * sum(partition) for f, partition in parts.items())
    form = field.zeros(n, n)
    block = cache(lambda f: companion(field, f))
    for f, exponent, _, span in _blocks(parts):
        d = len(f) - 1
        for at in range(span.start, span.start + exponent * d, d):
            form[at : at + d, at : at + d] = block(f)
            if at > span.start:
                form[at - d, at + d - 1] = field.element(1)
    return form


def _blocks(parts: Parts) -> Iterator[tuple[Coefficients, int, int, range]]:
    """Yield f and e for each block, the number of its invariant factor counted back from −1, and its columns."""
    at = 0
    for f, partition in parts.items():
        for number, exponent in enumerate(reversed(partition), -len(partition)):
            yield f, exponent, number, range(at, at := at + exponent * (len(f) - 1))


def _transformation(rational: RationalForm, parts: Parts) -> Array:
    field = rational.field
    factors = rational.invariant_factors
    n = len(rational.matrix)
    held: list[list[tuple[Coefficients, int]]] = [[] for _ in factors]
    places: list[list[int]] = [[] for _ in factors]
    for f, exponent, number, span in _blocks(parts):
        held[number].append((f, exponent))
        places[number] += span
    # T is built by rows, as its transpose, since those are quicker to move.
    sequences = rational.transformation.T
    rows = field.zeros(n, n)
    starts = accumulate(rational.degrees, initial=0)
    change = cache(_change_of_basis)
    for factor, divisors, place, start in zip(factors, held, places, starts, strict=False):
        sequence = sequences[start : start + len(place)]
        if len(divisors) > 1 or divisors[0][1] > 1:
            sequence = field.matmul(change(field, factor, tuple(divisors)), sequence)
        rows[place] = sequence
    if field.order is None:
        for *_, span in _blocks(parts):
            _make_primitive(rows[span.start : span.stop])
    return rows.T


def _change_of_basis(field: Field, factor: Coefficients, divisors: tuple[tuple[Coefficients, int], ...]) -> Array:
    """Return the rows xᵗ·F/fʲ."""
    rows = field.zeros(len(factor) - 1, len(factor) - 1)
    at = 0
    whole = field.polynomial(factor)
    for f, exponent in divisors:
        quotient = whole
        irreducible = field.polynomial(f)
        for _ in range(exponent):
            report("Jordan form", at, len(rows))
            quotient //= irreducible
            coefficients = field.array(field.coefficients(quotient))
            for t in range(len(f) - 1):
                rows[at + t, t : t + len(coefficients)] = coefficients
            at += len(f) - 1
    return rows


def _make_primitive(vectors: Array) -> None:
    """Scale a block's rational vectors together, in place, to coprime integers of which the first is positive."""
    used = pattern(vectors)
    entries = flint.fmpq_poly(vectors[used].tolist())
    scale = flint.fmpq(entries.denom(), entries.numer().content())
    vectors[used] *= scale if entries[0] > 0 else -scale
