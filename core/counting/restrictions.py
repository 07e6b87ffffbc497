"""Conditions on classes, as restrictions on the partition of each irreducible. The cycle index can count those.

A condition that is no such restriction is a sum of them with signs. "Not cyclic" is all classes less the cyclic ones.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from math import gcd, prod
from typing import Any

import flint

from commutant.core.counting.cycle_index import (
    ALL_PARTITIONS,
    UNBOUNDED,
    Irreducibles,
    Partitions,
    irreducible_count,
    overlap,
)
from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.matrix.factoring import factor
from commutant.core.matrix.invariants import primary_parts
from commutant.core.matrix.properties import unipotent_polynomial
from commutant.core.values import Coefficients

_X = (0, 1)
_ABSENT = Partitions(size=range(1))


@dataclass(frozen=True)
class Restriction:
    """The classes in which `every` irreducible has one of some partitions, and `named` ones one of their own.

    An irreducible may occur if it has one of the `degrees`, is among the `only` ones, and divides x^`period` − 1. Every
    irreducible divides x⁰ − 1.
    """

    every: Partitions = ALL_PARTITIONS
    named: frozenset[tuple[Coefficients, Partitions]] = frozenset()
    degrees: range = range(1, UNBOUNDED)
    only: frozenset[Coefficients] | None = None
    period: int = 0

    def __and__(self, other: "Restriction") -> "Restriction":
        named = dict(self.named)
        for f, partitions in other.named:
            named[f] = named.get(f, partitions) & partitions
        lists = [each.only for each in (self, other) if each.only is not None]
        return Restriction(
            self.every & other.every,
            frozenset(named.items()),
            overlap(self.degrees, other.degrees),
            frozenset.intersection(*lists) if lists else None,
            gcd(self.period, other.period),
        )

    def named_partitions(self, field: Field) -> dict[Coefficients, Partitions]:
        """Return the partitions of each irreducible that is named in any way."""
        named = dict.fromkeys(self.only or (), ALL_PARTITIONS) | dict(self.named)
        return {f: own & (self.every if self._allows(field, f) else _ABSENT) for f, own in named.items()}

    def unnamed(self, field: Field, n: int, q: int) -> Iterator[Irreducibles]:
        """Yield the other irreducibles that may occur in an n×n matrix over GF(q), by degree."""
        if self.only is not None:
            return
        for degree in range(self.degrees.start, min(self.degrees.stop, n + 1)):
            count = _dividing(degree, q, self.period) if self.period else irreducible_count(degree, q)
            count -= sum(len(f) - 1 == degree and self._allows(field, f) for f, _ in self.named)
            if count:
                yield Irreducibles(degree, count, self.every)

    def _allows(self, field: Field, f: Coefficients) -> bool:
        if len(f) - 1 not in self.degrees or (self.only is not None and f not in self.only):
            return False
        return not self.period or field.polynomial([0, 1]).pow_mod(self.period, field.polynomial(f)) == 1


Terms = Mapping[Restriction, int]


def restrictions(field: Field, n: int, conditions: Iterable[tuple[str, Any]]) -> Terms:
    """Return restrictions with coefficients, whose sum stands for the classes that meet all of some conditions."""
    terms: Terms = {Restriction(): 1}
    for name, value in conditions:
        combined: Counter[Restriction] = Counter()
        for (a, a_sign), (b, b_sign) in product(terms.items(), _terms(field, n, name, value).items()):
            combined[a & b] += a_sign * b_sign
        terms = {restriction: sign for restriction, sign in combined.items() if sign}
    return terms


def _terms(field: Field, n: int, name: str, value: Any) -> Terms:
    if value is False:
        terms = Counter({Restriction(): 1})
        terms.subtract(_terms(field, n, name, True))
        return terms
    if name == "factors":
        at_most = [Restriction(Partitions(parts=range(most + 1))) for most in (value, value - 1)]
        return {at_most[0]: 1, at_most[1]: -1} if value else {}
    if name == "matrix":
        return _one_class(field, value)
    if name == "order":
        return _exact_order(field, n, value)
    return {_restriction(field, n, name, value): 1}


def _restriction(field: Field, n: int, name: str, value: Any) -> Restriction:
    match name:
        case "cyclic":
            return Restriction(Partitions(parts=range(2)))
        case "semisimple":
            return Restriction(Partitions(largest=range(2)))
        case "separable":
            return Restriction(Partitions(parts=range(2), largest=range(2)))
        case "irreducible":
            return Restriction(degrees=_exactly(n))
        case "split":
            return Restriction(degrees=_exactly(1))
        case "nilpotent":
            return Restriction(only=frozenset([_X]))
        case "unipotent":
            return Restriction(only=frozenset([unipotent_polynomial(field, 1)]))
        case "invertible":
            return Restriction(named=frozenset([(_X, _ABSENT)]))
        case "rank":
            return Restriction(named=frozenset([(_X, Partitions(parts=_exactly(n - value)))]))
        case "characteristic_polynomial":
            return _made_of({f: Partitions(size=_exactly(e)) for f, e in _factors(field, value)})
        case "minimal_polynomial":
            return _made_of({f: Partitions(largest=_exactly(e)) for f, e in _factors(field, value)})
        case "satisfies" if not value:
            return Restriction()
        case "satisfies":
            return _made_of({f: Partitions(largest=range(e + 1)) for f, e in _factors(field, value)})
    raise InputError(f"there is no formula for the condition '{name}'; run a census, and ask `query`")


def _exact_order(field: Field, n: int, order: int) -> Terms:
    """By Möbius inversion, from the matrices with Aᵏ = I for the divisors k of the order."""
    q = field.order or 0
    p = field.characteristic
    primes = [int(prime) for prime, _ in flint.fmpz(order).factor()]
    if any(prime != p and all(pow(q, d, prime) != 1 for d in range(1, n + 1)) for prime in primes):
        return {}
    terms = {}
    for count in range(len(primes) + 1):
        for chosen in combinations(primes, count):
            period = order // prod(chosen)
            # Each irreducible factor of xᵏ − 1 occurs as often as the power of p in k says.
            repeats = gcd(period, p ** period.bit_length())
            terms[Restriction(Partitions(largest=range(repeats + 1)), period=period // repeats)] = (-1) ** count
    return terms


def _one_class(field: Field, invariant_factors: tuple[Coefficients, ...]) -> Terms:
    parts = primary_parts(field, invariant_factors)
    return {_made_of({f: Partitions(exactly=partition) for f, partition in parts.items()}): 1}


@cache
def _dividing(degree: int, q: int, period: int) -> int:
    """Return how many irreducibles of a degree divide x^period − 1, from its number of roots in GF(q^degree)."""
    in_subfields = sum(e * _dividing(e, q, period) for e in range(1, degree) if degree % e == 0)
    return (gcd(period, q**degree - 1) - in_subfields) // degree


def _made_of(named: Mapping[Coefficients, Partitions]) -> Restriction:
    return Restriction(named=frozenset(named.items()), only=frozenset(named))


def _factors(field: Field, f: Coefficients) -> list[tuple[Coefficients, int]]:
    return [(field.coefficients(g), exponent) for g, exponent in factor(field, field.polynomial(f))]


def _exactly(number: int) -> range:
    return range(max(number, 0), max(number + 1, 0))
