"""The order of a centralizer's unit group and the size of a similarity class, over GF(q).

A class is a partition λ(f) for each monic irreducible f. With Q = q^deg f and mᵢ the number of parts equal to i,
C(A) has q^dim · Π_f Π_i Π_{j=1..mᵢ} (1 − Q^−j) invertible elements, and the class has |GL_n(q)| over that many.

These numbers can have millions of digits. They are held as products of q and the qⁱ − 1, so that most factors cancel.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

import flint

from commutant.core.fields import Element
from commutant.core.matrix.progress import report
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import Coefficients

PrimaryParts = Mapping[Coefficients, tuple[int, ...]]
# The exponent of q at 0, and that of qⁱ − 1 at i.
_Factors = Counter[int]


def unit_group_order(parts: PrimaryParts, q: int) -> int:
    """Return the number of invertible matrices that commute with A."""
    report("order of the unit group")
    return int(_value(_unit_factors(parts), q))


def primary_unit_count(partition: Sequence[int], q: int) -> int:
    """Return a(λ, q), the number of invertible matrices that commute with a nilpotent one of type λ.

    >>> primary_unit_count((1, 1), 2)  # the order of GL(2, 2)
    6
    """
    return int(_value(_unit_factors({(0, 1): tuple(partition)}), q))


def class_size(parts: PrimaryParts, q: int) -> int:
    """Return the number of matrices similar to A.

    >>> class_size({(0, 1): (2,)}, 3)  # the non-zero nilpotent 2×2 matrices
    8
    """
    n = sum((len(f) - 1) * sum(partition) for f, partition in parts.items())
    group = _general_linear_factors(n)
    units = _unit_factors(parts)
    return int(_value(group - units, q) // _value(units - group, q))


def _general_linear_factors(n: int) -> _Factors:
    return Counter({0: n * (n - 1) // 2} | dict.fromkeys(range(1, n + 1), 1))


def _unit_factors(parts: PrimaryParts) -> _Factors:
    factors: _Factors = Counter()
    for f, partition in parts.items():
        degree = len(f) - 1
        exponents = [degree * j for m in Counter(partition).values() for j in range(1, m + 1)]
        factors.update(exponents)
        factors[0] += degree * centralizer_dimension(partition) - sum(exponents)
    return factors


def _value(factors: _Factors, q: int) -> Element:
    base = flint.fmpz(q)
    terms = [(base**i - 1) ** exponent for i, exponent in factors.items() if i] or [flint.fmpz(1)]
    # Numbers of like size are multiplied first.
    while len(terms) > 1:
        terms = [a * b for a, b in zip(terms[::2], [*terms[1::2], 1], strict=False)]
    return terms[0] * base ** factors[0]
