"""Counting n×n matrices over GF(q), or their classes, by centralizer dimension, without visiting one.

A class is a partition λ(f) for each monic irreducible f, and has |GL_n(q)| / Π_f a(λ(f), q^deg f) matrices, where
a(λ, Q) counts the automorphisms of the primary part. So with u marking size and t marking dimension,

    Σ_n Σ_A t^dim C(A) · uⁿ / |GL_n(q)|  =  Π_f F_f,     F_f = Σ_λ u^(d·|λ|) · t^(d·dim λ) / a(λ, q^d),

where d is the degree of f, and λ runs over the partitions that f may have. This is the cycle index of Kung and Stong.

As a(λ, Q) is Q^dim λ over a product of factors 1 − Q⁻ⁱ, and dim C(A) − m is even, the series are written in
z = (t/q)², with (t/q)ᵐ taken into uᵐ. With φ_m = (q − 1)(q² − 1)…(qᵐ − 1), a series is the list of its coefficients of
uᵐ/φ_m. Those are polynomials in z over the integers, with numbers half as long as the counts.

Classes are counted by the same series with every weight set to 1. That is what a `base` of 1 in place of q means.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import accumulate
from math import comb
from operator import mul
from typing import Any

import flint

from commutant.core.counting.partitions import conjugate
from commutant.core.fields import Element, Polynomial
from commutant.core.matrix.progress import report

UNBOUNDED = 2**62

_Series = list[Polynomial]
_Terms = dict[int, Polynomial]


@dataclass(frozen=True)
class Partitions:
    """The partitions whose size, number of parts and largest part lie in some ranges. It may be `exactly` one."""

    size: range = range(UNBOUNDED)
    parts: range = range(UNBOUNDED)
    largest: range = range(UNBOUNDED)
    exactly: tuple[int, ...] | None = None

    def __and__(self, other: "Partitions") -> "Partitions":
        ranges = [overlap(getattr(self, name), getattr(other, name)) for name in ("size", "parts", "largest")]
        return Partitions(ranges[0], ranges[1], ranges[2], self.exactly or other.exactly)

    def __contains__(self, partition: tuple[int, ...]) -> bool:
        in_ranges = sum(partition) in self.size and len(partition) in self.parts
        return in_ranges and max(partition, default=0) in self.largest and self.exactly in (None, partition)


ALL_PARTITIONS = Partitions()


def overlap(a: range, b: range) -> range:
    """Return the numbers that lie in both of two ranges."""
    return range(max(a.start, b.start), min(a.stop, b.stop))


@dataclass(frozen=True)
class Irreducibles:
    """So many irreducibles of one degree, which may each have any of some partitions.

    The `mark` is their element of a group, such as their determinant. A class has the product of its factors' marks.
    """

    degree: int
    count: int
    partitions: Partitions = ALL_PARTITIONS
    mark: Hashable = None


@dataclass(frozen=True)
class Marks:
    """A group of marks, and the one that a class must have. By default there is only one."""

    identity: Hashable = None
    wanted: Hashable = None
    combine: Callable[[Any, Any], Hashable] = lambda a, b: None


@cache
def irreducible_count(degree: int, q: int) -> int:
    """Return the number of monic irreducible polynomials of a degree, by Gauss's formula q^d = Σ_{e|d} e·N_e."""
    return int(q**degree - sum(e * irreducible_count(e, q) for e in range(1, degree) if degree % e == 0)) // degree


def count_by_dimension(n: int, base: int, irreducibles: Sequence[Irreducibles], marks: Marks) -> dict[int, int]:
    """Return how many matrices over GF(`base`) are made of some irreducibles, or for a base of 1 how many classes.

    >>> all_of_them = [Irreducibles(1, 2), Irreducibles(2, 1)]
    >>> count_by_dimension(2, 2, all_of_them, Marks()), count_by_dimension(2, 1, all_of_them, Marks())
    ({2: 14, 4: 2}, {2: 4, 4: 2})
    """
    phi = phi_values(n, base)
    series: dict[Hashable, _Terms] = {marks.identity: {0: flint.fmpz_poly([1])}}
    # The factor of the lowest degree is by far the longest. It comes last, when only one coefficient is needed.
    ordered = sorted(irreducibles, key=lambda each: (-each.degree, each.count))
    for number, each in enumerate(ordered, 1):
        report("multiplying the series", number - 1, len(ordered))
        is_last = number == len(ordered)
        product: dict[Hashable, _Terms] = defaultdict(lambda: defaultdict(flint.fmpz_poly))
        for own_mark, factor in _factor_by_mark(n, base, each, marks).items():
            for other_mark, terms in series.items():
                mark = marks.combine(own_mark, other_mark)
                if not is_last or mark == marks.wanted:
                    for m in [n] if is_last else range(min(factor), n + 1):
                        product[mark][m] += _product_coefficient(factor, terms, m, phi)
        series = product
    coefficients = series.get(marks.wanted, {}).get(n, flint.fmpz_poly()).coeffs()
    scaled = {n + 2 * e: count for e, count in enumerate(coefficients) if count}
    q = flint.fmpz(base)
    return {dimension: int(count * q ** comb(n, 2) / q**dimension) for dimension, count in scaled.items()}


def phi_values(n: int, base: int) -> list[Element]:
    """Return φ_0, …, φ_n."""
    return list(accumulate((max(base**i - 1, 1) for i in range(1, n + 1)), mul, initial=flint.fmpz(1)))


def _factor_by_mark(n: int, base: int, irreducibles: Irreducibles, marks: Marks) -> dict[Hashable, _Terms]:
    """Return the product of the series F_f of some irreducibles, with its terms sorted by their marks."""
    d = irreducibles.degree
    phi = phi_values(n, base)
    own_phi = phi_values(n // d, base**d)
    by_mark: dict[Hashable, _Terms] = defaultdict(dict)
    mark = marks.identity
    for j, f in enumerate(_power(n // d, base**d, irreducibles.partitions, irreducibles.count)):
        if f:
            by_mark[mark][d * j] = f.inflate(d) * (phi[d * j] / own_phi[j])
        mark = marks.combine(mark, irreducibles.mark)
    return by_mark


@lru_cache(maxsize=256)
def _power(size: int, base: int, partitions: Partitions, exponent: int) -> _Series:
    """Return G = F^exponent, from F·G′ = exponent·F′·G. That needs the empty partition, unless the exponent is 1."""
    series = _primary_series(size, base, partitions)
    if exponent == 1:
        return series
    power = [series[0]]
    phi = phi_values(size, base)
    for m in range(1, size + 1):
        report("counting all matrices", m**5, (size + 1) ** 5)
        weighted = {j: series[j] * (j * exponent - (m - j)) for j in range(1, m + 1)}
        power.append(_product_coefficient(weighted, dict(enumerate(power)), m, phi) / m)
    return power


def _primary_series(size: int, base: int, partitions: Partitions) -> _Series:
    """Return F for one irreducible, whose m-th coefficient stands for the allowed nilpotent m×m matrices."""
    most_parts = min(size, partitions.parts.stop - 1)
    series = [flint.fmpz_poly() for _ in range(size + 1)]
    if partitions.exactly:
        if partitions.exactly in partitions and sum(partitions.exactly) <= size:
            series[sum(partitions.exactly)] = _term(partitions.exactly, base)
        return series
    # Those whose largest part is too small are taken away again.
    for sign, bound in ((1, partitions.largest.stop - 1), (-1, partitions.largest.start - 1)):
        if bound >= 0 and partitions.largest:
            for m, by_nullity in enumerate(_nilpotent_series(size, base, most_parts, min(bound, size))):
                if m in partitions.size:
                    series[m] += sign * sum(f for nullity, f in by_nullity.items() if nullity in partitions.parts)
    return series


def _term(partition: tuple[int, ...], base: int) -> Polynomial:
    """Return the term of one partition. Each k equal parts bring the factor q^(k(k+1)/2) / φ_k."""
    phi = phi_values(sum(partition), base)
    weight = phi[-1]
    for k in Counter(partition).values():
        weight = weight * base ** comb(k + 1, 2) / phi[k]
    return flint.fmpz_poly([weight]).left_shift(sum(comb(column, 2) for column in conjugate(partition)))


@lru_cache(maxsize=128)
def _nilpotent_series(size: int, base: int, most_parts: int, largest: int) -> list[_Terms]:
    """Return the series of the partitions within two bounds, by their size m and then by their number of parts c.

    That is the nullity, and the first part of λ′. The rest of λ′ belongs to a matrix of size m − c and some nullity
    c − k, and then λ has k parts equal to 1, which bring the factor q^(k(k+1)/2) / φ_k.
    """
    by_nullity: list[_Terms] = [{0: flint.fmpz_poly([1])}, *({} for _ in range(size))]
    if largest == 0:
        return by_nullity
    rest = by_nullity if largest == size else _nilpotent_series(size, base, most_parts, largest - 1)
    phi = phi_values(size, base)
    q = flint.fmpz(base)
    for m in range(1, size + 1):
        report("counting nilpotent matrices", m**5, (size + 1) ** 5)
        for c in range(-(-m // largest), min(m, most_parts) + 1):
            ratio = phi[m] / phi[m - c]
            terms = (f * (ratio / phi[c - e] * q ** comb(c - e + 1, 2)) for e, f in rest[m - c].items() if e <= c)
            by_nullity[m][c] = sum(terms, flint.fmpz_poly()).left_shift(comb(c, 2))
    return by_nullity


def _product_coefficient(left: _Terms, right: _Terms, m: int, phi: list[Element]) -> Polynomial:
    """Return the m-th coefficient of a product."""
    total = flint.fmpz_poly()
    for j in left:
        if right.get(m - j):
            shorter, longer = sorted((left[j], right[m - j]), key=len)
            total += shorter * (phi[m] / phi[m - j] / phi[j]) * longer
    return total
