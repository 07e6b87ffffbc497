"""Polynomials in q that a count appears to follow, by exact interpolation.

Any k values lie on a polynomial of degree below k. If its degree is d, then d + 1 of them determine it and the others
agree with it. It is given only when `FURTHER_FIELDS` do. Even then it is a conjecture, and it speaks only for the
residues that its own fields have.

>>> fit({q: q * q + q - 1 for q in (2, 3, 4, 5, 7)}, degree=3)
[Fit(fields='all', polynomial=[-1, 1, 1], confirmed_by=2, more_fields=0)]
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import flint

from commutant.core.counting.residues import SPLITS, covered_by
from commutant.core.values import Entry

FURTHER_FIELDS = 2


@dataclass(frozen=True)
class Fit:
    """What a count does on some `fields`: "all", or conditions on q in words.

    The `polynomial` is constant first, and agrees with `confirmed_by` fields beyond those that determine it. It is None
    if those are too few, and then about `more_fields` are needed. That is None if the counts rule out every polynomial.
    """

    fields: str
    polynomial: list[Entry] | None
    confirmed_by: int
    more_fields: int | None


def fit(counts: Mapping[int, int], degree: int, undefined: Collection[int] = ()) -> list[Fit]:
    """Return the fits of counts by q that cannot outgrow q^degree, on the coarsest split that explains the most fields.

    Where splits explain equally many, one that more fields could complete goes before one that is ruled out.
    The quantity does not exist over the fields whose orders are `undefined`, so no fit speaks of them.
    """
    tried = []
    for split in SPLITS:
        classes: dict[str, dict[int, int]] = {}
        for q in sorted(counts):
            classes.setdefault(split(q), {})[q] = counts[q]
        fits = []
        explained = 0
        for name, own in sorted(classes.items()):
            found = _fit_class(name, own, degree)
            if found.polynomial:
                explained += len(own)
            if found.polynomial or any(split(q) == name for q in undefined):
                found = replace(found, fields=covered_by(own, undefined))
            fits.append(found)
        if explained == len(counts):
            return fits
        tried.append((explained, all(found.more_fields is not None for found in fits), fits))
    return max(tried, key=lambda outcome: outcome[:2])[2]


def _fit_class(name: str, counts: dict[int, int], degree: int) -> Fit:
    coefficients = _interpolate(counts)
    if len(coefficients) > degree + 1:
        return Fit(name, None, 0, None)
    spare = len(counts) - len(coefficients)
    if spare >= FURTHER_FIELDS:
        return Fit(name, coefficients, spare, 0)
    needed = len(coefficients) if spare else max(len(coefficients), min(_growth(counts), degree) + 1)
    return Fit(name, None, 0, needed + FURTHER_FIELDS - len(counts))


def _interpolate(counts: dict[int, int]) -> list[Entry]:
    """Return the polynomial of least degree through the counts, by Newton's form. Zero is a constant like any other."""
    polynomial = flint.fmpq_poly()
    vanishing = flint.fmpq_poly([1])
    for q, count in counts.items():
        polynomial += vanishing * ((count - polynomial(q)) / vanishing(q))
        vanishing *= flint.fmpq_poly([-q, 1])
    return [int(c.p) if c.q == 1 else str(c) for c in polynomial.coeffs()] or [0]


def _growth(counts: dict[int, int]) -> int:
    """Guess the degree from the slope of the last two counts on logarithmic axes, but not far above their size."""
    points = [(math.log(q), math.log(count)) for q, count in counts.items() if count > 0]
    if not points:
        return 0
    (x, y) = points[-1]
    (before_x, before_y) = points[-2] if len(points) > 1 else (0, 0)
    slope = (y - before_y) / (x - before_x) if x > before_x else math.inf
    return round(min(slope, y / x + 1))
