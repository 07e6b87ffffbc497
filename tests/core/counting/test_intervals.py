"""The confidence intervals of samples."""

from math import comb

import pytest
from censuses import run
from engines import family_of, tally_of
from vectors import dimensions_of

from commutant.core.counting.intervals import confidence_interval
from commutant.core.families.samples import Sample
from commutant.core.jobs.census import Census


@pytest.mark.parametrize(("total", "shares"), [(200, [0.5, 0.02, 0.0004]), (30, [0.97])])
def test_intervals_cover_every_share_at_their_stated_rate(total, shares):
    intervals = [confidence_interval(k, total) for k in range(total + 1)]
    for share in shares:
        covering = (k for k, (low, high) in enumerate(intervals) if low <= share <= high)
        assert sum(comb(total, k) * share**k * (1 - share) ** (total - k) for k in covering) >= 0.95, share


def test_intervals_of_samples_cover_the_exact_shares():
    exact, covered = dimensions_of(4, 3, "symmetric"), []
    family = family_of("symmetric", 4, 3)
    tallies = [tally_of(Sample(family, seed), 0, 3000, "dimension", screened=False) for seed in range(100)]
    samples = [{int(key): count for key, count, _ in tally} for tally in tallies]
    assert run(Census(n=4, field=3, family="symmetric", sample=3000, seed=7)).dimensions == samples[7]
    for found in samples:
        for dimension in (4, 6, 8, 10):
            low, high = confidence_interval(found.get(dimension, 0), 3000)
            covered.append(low <= exact[dimension] / 3**10 <= high)
    # Three standard deviations either side of 95%, with room above for the intervals' discreteness.
    assert 0.917 <= sum(covered) / len(covered) < 0.995
