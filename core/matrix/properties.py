"""The properties of a similarity class that queries ask about, each a function of its invariant factors."""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, lru_cache
from math import lcm
from typing import Any

import flint

from commutant.core.errors import InputError
from commutant.core.fields import Field, Polynomial
from commutant.core.matrix.invariants import primary_parts, traits
from commutant.core.matrix.primitive_roots import group_primes
from commutant.core.rows import Traits
from commutant.core.values import Coefficients, Entry

_SCREENING_PRIMES = (2, 3, 5, 7, 11, 13, 17)
_SMALL_ROOTS = (1, -1, 2, -2, 3, -3)
_CACHED = 2**17


class SimilarityClass:
    """The matrices over a field that have some invariant factors."""

    def __init__(self, field: Field, invariant_factors: tuple[Coefficients, ...]) -> None:
        self.field = field
        self.invariant_factors = invariant_factors
        self.minimal_polynomial = invariant_factors[-1]

    @property
    def n(self) -> int:
        return sum(len(f) - 1 for f in self.invariant_factors)

    @cached_property
    def traits(self) -> Traits:
        """The characteristic polynomial, the rank, and the flags that every row stores."""
        return traits(self.field, self.invariant_factors)

    @cached_property
    def primary_parts(self) -> dict[Coefficients, tuple[int, ...]]:
        """The partition of each irreducible factor."""
        return primary_parts(self.field, self.invariant_factors)


def is_separable(matrices: SimilarityClass) -> bool:
    """Say whether the characteristic polynomial is squarefree."""
    return len(matrices.invariant_factors) == 1 and matrices.traits.semisimple


def is_irreducible(matrices: SimilarityClass) -> bool:
    """Say whether the characteristic polynomial is irreducible."""
    f = matrices.minimal_polynomial
    if len(matrices.invariant_factors) > 1 or (f[0] == 0 and len(f) > 2):
        return False
    if matrices.field.order is None and len(f) > 2 and str not in map(type, f):
        return _is_irreducible_over_integers(f)
    return [exponent for _, exponent in matrices.field.polynomial(f).factor()[1]] == [1]


def is_split(matrices: SimilarityClass) -> bool:
    """Say whether all eigenvalues lie in the field."""
    if matrices.field.order is None and not is_real(matrices):
        return False
    return all(g.degree() == 1 for g, _ in matrices.field.polynomial(matrices.minimal_polynomial).factor()[1])


def is_unipotent(matrices: SimilarityClass) -> bool:
    """Say whether 1 is the only eigenvalue."""
    return matrices.minimal_polynomial == unipotent_polynomial(matrices.field, len(matrices.minimal_polynomial) - 1)


def is_real(matrices: SimilarityClass) -> bool:
    """Say whether all eigenvalues of a matrix over Q are real.

    By Sturm's theorem, they are if the degrees in his sequence fall by one and its leading coefficients are positive.
    """
    f = matrices.field.polynomial(matrices.minimal_polynomial)
    g = f.derivative()
    while g:
        if g.degree() != f.degree() - 1 or g.leading_coefficient() < 0:
            return False
        f, g = g, -(f % g)
    return True


def determinant(matrices: SimilarityClass) -> Entry:
    """Return the determinant."""
    constant = matrices.traits.characteristic_polynomial[0]
    return negative(matrices.field, constant) if matrices.n % 2 else constant


def trace(matrices: SimilarityClass) -> Entry:
    """Return the trace."""
    return negative(matrices.field, matrices.traits.characteristic_polynomial[-2])


def multiplicative_order(matrices: SimilarityClass) -> int | None:
    """Return the least k > 0 with Aᵏ = I, or None if there is none."""
    field = matrices.field
    if matrices.minimal_polynomial[0] == 0:
        return None
    if field.order is None:
        return _rational_order(matrices)
    # A Jordan block of size s has the order of its eigenvalue times the least power of p that reaches s.
    largest_block = max(partition[0] for partition in matrices.primary_parts.values())
    power_of_p = 1
    while power_of_p < largest_block:
        power_of_p *= field.characteristic
    return power_of_p * lcm(*(_order_of_root(field, f) for f in matrices.primary_parts))


def green_type(matrices: SimilarityClass) -> tuple[tuple[int, tuple[int, ...]], ...]:
    """Return Green's type: the degree and the partition of each irreducible factor, in rising order."""
    return tuple(sorted((len(f) - 1, partition) for f, partition in matrices.primary_parts.items()))


# Under the names that they have in the table of conditions.
PROPERTIES: Mapping[str, Callable[[SimilarityClass], Any]] = {
    "separable": is_separable,
    "irreducible": is_irreducible,
    "split": is_split,
    "unipotent": is_unipotent,
    "real": is_real,
    "det": determinant,
    "trace": trace,
    "order": multiplicative_order,
    "type": green_type,
}


@lru_cache(_CACHED)
def negative(field: Field, entry: Entry) -> Entry:
    """Return −entry."""
    return field.coefficients(-field.polynomial([entry, 1]))[0]


@cache
def unipotent_polynomial(field: Field, degree: int) -> Coefficients:
    """Return (x − 1)^degree."""
    return field.coefficients((field.polynomial([0, 1]) - 1) ** degree)


def _is_irreducible_over_integers(f: tuple[Any, ...]) -> bool:
    """Two quick tests decide most polynomials, and only the rest are factored.

    The first looks for a small root. The second uses that a factor over the integers is a product of factors modulo
    each prime: often no proper degree suits them all.
    """
    polynomial = flint.fmpz_poly(list(f))
    if any(f[0] % root == 0 and polynomial(root) == 0 for root in _SMALL_ROOTS):
        return False
    trivial_degrees = 1 | 1 << len(f) - 1
    possible = -1
    for p in _SCREENING_PRIMES:
        possible &= _degrees_of_divisors(tuple([c % p for c in f]), p)
        if possible == trivial_degrees:
            return True
    return [exponent for _, exponent in polynomial.factor()[1]] == [1]


@lru_cache(_CACHED)
def _degrees_of_divisors(f: tuple[int, ...], p: int) -> int:
    """Return a number whose bit d is set if f has a divisor of degree d modulo p."""
    degrees = 1
    for g, exponent in flint.nmod_poly(list(f), p).factor()[1]:
        for _ in range(exponent):
            degrees |= degrees << g.degree()
    return degrees


def _rational_order(matrices: SimilarityClass) -> int | None:
    """The order is finite if the minimal polynomial is a product of distinct cyclotomic polynomials."""
    f = matrices.minimal_polynomial
    if f[0] not in (1, -1) or str in map(type, f):
        return None
    orders = [g.is_cyclotomic() if exponent == 1 else 0 for g, exponent in flint.fmpz_poly(list(f)).factor()[1]]
    return lcm(*orders) or None


@lru_cache(_CACHED)
def _order_of_root(field: Field, irreducible: Coefficients) -> int:
    degree = len(irreducible) - 1
    f: Polynomial = field.polynomial(irreducible)
    x = field.polynomial([0, 1]) % f
    order: int = field.characteristic ** (field.degree * degree) - 1
    try:
        primes = group_primes(field, [degree])[degree]
    except InputError:
        raise InputError(
            f"an order is out of reach: it needs the prime factors of {field.order}^{degree} − 1"
        ) from None
    for prime in primes:
        while order % prime == 0 and x.pow_mod(order // prime, f) == 1:
            order //= prime
    return order
