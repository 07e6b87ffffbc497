"""The check `frequencies`: an exact census is compared with a uniform sample of its family, which uses no plan.

A row with the share p is met k times in N draws. By Chernoff's bound, a result at least as far from N·p, on that side,
has a chance of at most exp(−N·D), where D is the relative entropy of k/N to p. A row fails if that is below its part of
`FALSE_ALARM`. Rows of like size are tested together as well, since each of a million small rows is seldom drawn.

A family that is no larger than the sample would be is walked instead, and the counts must be equal.
"""

from collections.abc import Callable, Iterator
from math import log

import numpy as np

from commutant.core.checks import Check
from commutant.core.families.affine import AffineFamily
from commutant.core.families.samples import Sample
from commutant.core.families.sources import Source
from commutant.core.fields import Array
from commutant.core.measures.measure import Measure
from commutant.core.measures.tally import Tally
from commutant.core.values import CancellationCheck

# The chance that a correct job fails is below this. The factor of ten allows for rounding.
FALSE_ALARM = 1e-12 / 10
_LEAST_DRAWS = 64
_DRAWS_AT_ONCE = 2**18
_WALKED_AT_ONCE = 2**22
# Drawing an entry, and spelling a key that is new to a tally.
_ENTRY_NANOSECONDS = 1
_KEY_NANOSECONDS = 2000


def check_frequencies(
    measure: Measure,
    family: AffineFamily,
    hashes: Array,
    counts: Array,
    key_of_row: Callable[[int], str],
    *,
    seed: int,
    seconds: float,
    check_cancelled: CancellationCheck,
) -> Check:
    """Compare rows, given by their keys' `hashes` and their `counts`, with as many matrices as take about `seconds`."""
    new_keys = min(len(hashes) / _DRAWS_AT_ONCE, 1)
    each = measure.nanoseconds + new_keys * _KEY_NANOSECONDS
    walks = family.size <= max(seconds * 1e9 / each, _LEAST_DRAWS)
    size = family.size if walks else max(int(seconds * 1e9 / (each + _ENTRY_NANOSECONDS * family.n**2)), _LEAST_DRAWS)
    source = family.as_cell() if walks else Sample(family, seed)

    order = np.argsort(hashes)
    hashes = hashes[order]
    counts = counts[order].astype(object)
    met = np.zeros(len(hashes), np.int64)
    step = _WALKED_AT_ONCE if walks and new_keys < 1 else _DRAWS_AT_ONCE
    for tally in _tallies(measure, source, size, step, check_cancelled):
        places = np.searchsorted(hashes, tally.hashes).clip(max=len(hashes) - 1)
        for key, _, _ in tally[hashes[places] != tally.hashes]:
            return Check("frequencies", False, f"the family has matrices under {key}, which has no row")
        met[places] += tally.counts

    if walks:
        wrong = np.flatnonzero(met != counts)
        faults = (f"the row of {key_of_row(int(hashes[i]))} has {counts[i]}, but a walk met {met[i]}" for i in wrong)
        claim = f"a walk through all {size:,} matrices of the family gave the same counts"
        return Check.of("frequencies", next(faults, None), claim)
    claim = f"{size:,} matrices drawn uniformly from the family, with no plan, agree with the counts"
    return Check.of("frequencies", _sample_fault(family.size, hashes, counts, met, key_of_row), claim)


def _tallies(
    measure: Measure, source: Source, size: int, step: int, check_cancelled: CancellationCheck
) -> Iterator[Tally]:
    engine = measure.engine(lambda notice: None)
    for start in range(0, size, step):
        yield engine.classify(source, start, min(start + step, size), measure.tally_kind, (), check_cancelled)[0]


def _sample_fault(total: int, hashes: Array, counts: Array, met: Array, key_of_row: Callable[[int], str]) -> str | None:
    draws = int(met.sum())
    bits = np.array([count.bit_length() for count in counts.tolist()])
    # np.unique would load NumPy's masked arrays, which a small census would notice.
    groups = [np.flatnonzero(bits == length) for length in sorted(set(bits.tolist()))]
    stated = np.concatenate([counts, np.array([counts[group].sum() for group in groups], dtype=object)])
    found = np.concatenate([met, [met[group].sum() for group in groups]])
    # Each test has two sides.
    limit = log(2 * len(stated) / FALSE_ALARM)
    surprise = _surprise(found, draws, stated, total) + _surprise(draws - found, draws, total - stated, total)
    worst = int(surprise.argmax())
    if surprise[worst] <= limit:
        return None
    what = f"the row of {key_of_row(int(hashes[worst]))}" if worst < len(counts) else "a group of rows of like size"
    return f"{what} was met {found[worst]:,} times in {draws:,} draws, not about {draws * stated[worst] / total:,.1f}"


def _surprise(found: Array, draws: int, stated: Array, total: int) -> Array:
    """Return k·log(k/(N·p)), one of the two terms of N·D. A share is never rounded down to 0."""
    shares = np.maximum((stated / total).astype(float), 1e-300)
    return np.asarray(found * np.log(np.maximum(found, 1) / (draws * shares)))
