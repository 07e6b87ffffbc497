"""The exact distribution of centralizer dimensions over all n×n matrices over GF(q), without visiting one.

A class is a partition λ(f) for each monic irreducible f, and has |GL_n(q)| / Π_f a(λ(f), q^deg f) matrices, where
a(λ, Q) counts the automorphisms of the primary part. So with u marking size and t marking dimension,

    Σ_n Σ_A t^dim C(A) · uⁿ / |GL_n(q)|  =  Π_d F_d^N_d,     F_d = Σ_λ u^(d·|λ|) · t^(d·dim λ) / a(λ, q^d),

where N_d is the number of monic irreducibles of degree d. This is the cycle index of Kung and Stong.

As a(λ, Q) is Q^dim λ over a product of factors 1 − Q⁻ⁱ, and dim C(A) − m is even, the series are written in
z = (t/q)², with (t/q)ᵐ taken into uᵐ. With φ_m = (q − 1)(q² − 1)…(qᵐ − 1), a series is the list of its coefficients of
uᵐ/φ_m. Those are polynomials in z over the integers, with numbers half as long as the counts.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from math import comb
from operator import mul

import flint

from commutant.core.errors import CheckError
from commutant.core.fields import Element, Polynomial
from commutant.core.matrix.progress import report

_Series = list[Polynomial]
_Terms = dict[int, Polynomial]


@cache
def irreducible_count(degree: int, q: int) -> int:
    """Return the number of monic irreducible polynomials of a degree, by Gauss's formula q^d = Σ_{e|d} e·N_e."""
    return int(q**degree - sum(e * irreducible_count(e, q) for e in range(1, degree) if degree % e == 0)) // degree


def class_count(n: int, q: int) -> int:
    """Return the number of similarity classes, the coefficient of uⁿ in Π 1/(1 − q·uⁱ).

    >>> class_count(6, 2)
    166
    """
    counts = [1] + [0] * n
    for part in range(1, n + 1):
        for m in range(part, n + 1):
            counts[m] += q * counts[m - part]
    return counts[n]


def dimension_counts(n: int, q: int) -> dict[int, int]:
    """Return how many n×n matrices over GF(q) have each centralizer dimension. Any integer q ≥ 2 will do.

    >>> dimension_counts(3, 2)
    {3: 412, 5: 98, 9: 2}
    """
    base = flint.fmpz(q)
    phi = _phi(n, q)
    series = {0: flint.fmpz_poly([1])}
    # The factor for d = 1 is by far the longest. It comes last, when only one coefficient of the product is needed.
    for d in range(n, 0, -1):
        power = _power(_primary_series(n // d, q**d), irreducible_count(d, q), q**d)
        own = _phi(n // d, q**d)
        factor = {d * j: f.inflate(d) * (phi[d * j] / own[j]) for j, f in enumerate(power)}
        series = {m: _product_coefficient(factor, series, m, phi) for m in (range(n + 1) if d > 1 else [n])}
    scaled = {n + 2 * e: count for e, count in enumerate(series[n].coeffs()) if count}
    return {dimension: int(count * base ** comb(n, 2) / base**dimension) for dimension, count in scaled.items()}


def polynomials_in_q(values_at: Callable[[int], Sequence[int]], bits: int) -> list[tuple[int, ...]]:
    """Return the integer polynomials, constant first, of which `values_at(q)` gives the values.

    Their coefficients are the signed digits of the values at q = 2^bits, if `bits` is enough. Two other values of q
    test that, and `bits` is doubled until it is.

    >>> polynomials_in_q(lambda q: [q**2 - 300 * q], bits=4)
    [(0, -300, 1)]
    """
    tests = {q: values_at(q) for q in (3, 101)}
    for size in (-(-bits // 8) << doublings for doublings in range(4)):
        found = [_signed_digits(value, size) for value in values_at(256**size)]
        if all([flint.fmpz_poly(list(f))(q) for f in found] == list(values) for q, values in tests.items()):
            return found
    raise CheckError("the counts are not polynomials in q with integer coefficients")


def _signed_digits(value: int, size: int) -> tuple[int, ...]:
    """Return digits of `size` bytes. With half the base added to each, they are the plain digits of a number."""
    half = 1 << 8 * size - 1
    count = value.bit_length() // (8 * size) + 2
    raised = (value + int.from_bytes(half.to_bytes(size) * count)).to_bytes(size * count, "little")
    digits = [int.from_bytes(raised[at : at + size], "little") - half for at in range(0, len(raised), size)]
    return tuple(map(int, flint.fmpz_poly(digits).coeffs()))


def commuting_pairs(n: int, q: int) -> int:
    """Return the number of pairs with AB = BA by the formula of Feit and Fine, which knows nothing of dimensions.

    The series of these numbers is the product, over all i, of Σ_b q^(b²+b) · u^(i·b) / |GL_b(q)|.

    >>> [commuting_pairs(n, 2) for n in (1, 2, 3)]
    [4, 88, 7456]
    """
    series = [flint.fmpz(1)] + [flint.fmpz(0)] * n
    phi = _phi(n, q)
    for i in range(1, n + 1):
        for m in range(n, i - 1, -1):
            for b in range(1, m // i + 1):
                series[m] += (
                    series[m - i * b] * (phi[m] / phi[m - i * b] / phi[b]) * flint.fmpz(q) ** (b * (b + 3) // 2)
                )
    return int(series[n] * flint.fmpz(q) ** comb(n, 2))


def _phi(n: int, q: int) -> list[Element]:
    return list(accumulate((q**i - 1 for i in range(1, n + 1)), mul, initial=flint.fmpz(1)))


def _primary_series(size: int, q: int) -> _Series:
    """Return F for one irreducible with q residues, whose m-th coefficient stands for the nilpotent m×m matrices.

    They are sorted by nullity c, the first part of λ′. The rest of λ′ belongs to a matrix of size m − c and some
    nullity c − k, and then λ has k parts equal to 1, which bring the factor q^(k(k+1)/2) / φ_k.
    """
    by_nullity = [{0: flint.fmpz_poly([1])}]
    phi = _phi(size, q)
    base = flint.fmpz(q)
    for m in range(1, size + 1):
        report("counting nilpotent matrices", m**5, (size + 1) ** 5)
        by_nullity.append({})
        for c in range(1, m + 1):
            ratio = phi[m] / phi[m - c]
            terms = by_nullity[m - c].items()
            total: Polynomial = sum(f * (ratio / phi[c - e] * base ** comb(c - e + 1, 2)) for e, f in terms if e <= c)
            by_nullity[m][c] = total.left_shift(comb(c, 2))
    return [sum(counts.values()) for counts in by_nullity]


def _power(series: _Series, exponent: int, q: int) -> _Series:
    """Return G = F^exponent, from F·G′ = exponent·F′·G."""
    power = [series[0]]
    phi = _phi(len(series), q)
    for m in range(1, len(series)):
        report("counting all matrices", m**5, len(series) ** 5)
        weighted = {j: series[j] * (j * exponent - (m - j)) for j in range(1, m + 1)}
        power.append(_product_coefficient(weighted, dict(enumerate(power)), m, phi) / m)
    return power


def _product_coefficient(left: _Terms, right: _Terms, m: int, phi: list[Element]) -> Polynomial:
    """Return the m-th coefficient of a product."""
    total = flint.fmpz_poly()
    for j in left:
        if right.get(m - j):
            shorter, longer = sorted((left[j], right[m - j]), key=len)
            total += shorter * (phi[m] / phi[m - j] / phi[j]) * longer
    return total
