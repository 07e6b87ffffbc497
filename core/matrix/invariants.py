"""What follows from a matrix's invariant factors."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import prod

from commutant.core.fields import Field
from commutant.core.matrix.factoring import factor
from commutant.core.rows import Traits
from commutant.core.values import Coefficients


def traits(field: Field, invariant_factors: Sequence[Coefficients]) -> Traits:
    """Return the characteristic and minimal polynomials, the rank, and the properties that they decide."""
    minimal = invariant_factors[-1]
    last = field.polynomial(minimal)
    powers = (field.polynomial(f) ** count for f, count in Counter(invariant_factors[:-1]).items())
    characteristic = field.coefficients(prod(powers, start=last))
    return Traits(
        characteristic_polynomial=characteristic,
        minimal_polynomial=minimal,
        rank=len(characteristic) - 1 - sum(f[0] == 0 for f in invariant_factors),
        nilpotent=all(c == 0 for c in minimal[:-1]),
        invertible=minimal[0] != 0,
        # Finite fields and Q are perfect, so a polynomial is squarefree exactly when it is coprime to its derivative.
        semisimple=last.gcd(last.derivative()).degree() == 0,
    )


def primary_parts(field: Field, invariant_factors: Sequence[Coefficients]) -> dict[Coefficients, tuple[int, ...]]:
    """Return, for each monic irreducible f, the partition λ(f): the elementary divisors are the f^λᵢ.

    >>> from commutant.core.fields import parse_field
    >>> primary_parts(parse_field(2), [(0, 1), (0, 0, 1, 1)])
    {(0, 1): (2, 1), (1, 1): (1,)}
    """
    parts: dict[Coefficients, list[int]] = {}
    for f, count in Counter(reversed(invariant_factors)).items():
        for irreducible, exponent in factor(field, field.polynomial(f)):
            parts.setdefault(field.coefficients(irreducible), []).extend([exponent] * count)
    return {f: tuple(parts[f]) for f in sorted(parts, key=lambda f: (len(f), field.array(f[::-1]).tolist()))}


def elementary_divisors(field: Field, parts: Mapping[Coefficients, tuple[int, ...]]) -> list[Coefficients]:
    """Return the f^λᵢ of these primary parts, by irreducible and then by rising exponent."""
    return [field.coefficients(field.polynomial(f) ** exponent) for f in parts for exponent in reversed(parts[f])]
