"""What linear algebra predicts of a whole family: its traces, its scalar matrices and its symmetries."""

from collections import Counter
from functools import reduce

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array, Element, Field


def repeats(family: AffineFamily, q: int) -> int:
    """Return how many assignments over the whole field give each matrix."""
    return int(q ** (family.parameters - family.rank))


def _scales(family: AffineFamily) -> bool:
    return family.values is None and family.field.order != 2 and family.spans(family.constant)


def _shifts(family: AffineFamily) -> bool:
    return family.values is None and family.spans(family.field.identity(family.n))


def moves(family: AffineFamily) -> list[tuple[Element, Element]]:
    """Return pairs (a, b) for which A → a·A + b·I maps the family onto itself."""
    field = family.field
    found = []
    if _scales(family):
        found.append((field.element(2 if field.degree == 1 else field.characteristic), field.element(0)))
    if _shifts(family):
        found.append((field.element(1), field.element(1)))
    if family.values is not None and field.characteristic != 2 and not any(family.constant.flat):
        negatives = field.negative(family.values).tolist()
        if set(negatives) == set(family.values.tolist()):
            found.append((field.element(-1), field.element(0)))
    return found


def orbit_size(family: AffineFamily, q: int) -> int:
    """Return the assignments in an orbit of scaling and adding multiples of I, which fix no matrix but scalars."""
    return repeats(family, q) * (q - 1 if _scales(family) else 1) * (q if _shifts(family) else 1)


def scalar_count(family: AffineFamily, q: int) -> int:
    """Return how many assignments over the whole field give a scalar matrix."""
    field = family.field
    with_identity = np.vstack([family.directions(range(family.parameters)), field.identity(family.n).ravel()])
    rank = field.rank(with_identity)
    solvable = field.rank(np.vstack([with_identity, family.constant.ravel()])) == rank
    return int(q ** (family.parameters + 1 - rank)) if solvable else 0


def trace_counts(family: AffineFamily) -> dict[Element, int]:
    """Return how many assignments give each trace. It is affine in the parameters, so this is a convolution."""
    field = family.field
    n = family.n
    slopes = _sum(field, family.directions(range(family.parameters))[:, :: n + 1])
    offset = _sum(field, np.diagonal(family.constant)[None]).item()
    if family.values is None:
        return dict.fromkeys(range(family.radix), family.size // family.radix) if any(slopes) else {offset: family.size}
    counts: Counter[Element] = Counter({offset: 1})
    for slope in slopes:
        sums = field.add(field.array(list(counts))[:, None], field.multiply(field.array([slope]), family.values))
        before = counts
        counts = Counter()
        for count, traces in zip(before.values(), sums.tolist(), strict=True):
            for trace in traces:
                counts[trace] += count
    return counts


def _sum(field: Field, a: Array) -> Array:
    """Add up the columns of a matrix."""
    return reduce(field.add, a.T)
