"""Closed forms for all n×n matrices over GF(q), and their polynomials in q."""

from collections.abc import Callable, Sequence
from math import comb, factorial

import flint

from commutant.core.counting.cycle_index import Irreducibles, Marks, count_by_dimension, irreducible_count, phi_values
from commutant.core.errors import CheckError
from commutant.core.fields import Element, Polynomial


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
    return count_by_dimension(n, q, [Irreducibles(d, irreducible_count(d, q)) for d in range(1, n + 1)], Marks())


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


def rational_polynomials_in_q(n: int, values_at: Callable[[int], Sequence[Element]]) -> list[Polynomial]:
    """Return the same for counts over n×n matrices whose coefficients may be fractions.

    Those come from the numbers of irreducible polynomials, and n! clears their denominators.

    >>> rational_polynomials_in_q(2, lambda q: [irreducible_count(2, q)])
    [1/2*x^2 + (-1/2)*x]
    """
    scale = factorial(n)

    def scaled_values(q: int) -> list[int]:
        return [int(flint.fmpq(scale * value).floor()) for value in values_at(q)]

    scaled = polynomials_in_q(scaled_values, bits=2 * scale.bit_length() + 8)
    return [flint.fmpq_poly(list(f)) / scale for f in scaled]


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
    phi = phi_values(n, q)
    for i in range(1, n + 1):
        for m in range(n, i - 1, -1):
            for b in range(1, m // i + 1):
                series[m] += (
                    series[m - i * b] * (phi[m] / phi[m - i * b] / phi[b]) * flint.fmpz(q) ** (b * (b + 3) // 2)
                )
    return int(series[n] * flint.fmpz(q) ** comb(n, 2))
