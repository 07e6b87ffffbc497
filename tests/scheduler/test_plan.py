"""Which shards are cut next."""

from collections import Counter
from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from commutant.scheduler.plan import plan, window
from commutant.store.tasks import Backlog, Uncut

HUGE = Uncut(
    1,
    0,
    virtual_time=0,
    leading_time=0,
    phase="classify",
    cut=0,
    total=10**15,
    smallest_shard=10,
    largest_shard=10**12,
    rate=1e6,
)


def test_the_window_is_bounded_whatever_the_size():
    assert len(plan(Backlog([HUGE], []), 8, 2)) == window(8)
    assert plan(Backlog([HUGE], [(0, 0)] * window(8)), 8, 2) == []


def test_a_newcomer_goes_ahead_of_a_full_window():
    old, new = replace(HUGE, virtual_time=1000, leading_time=1000), replace(HUGE, job_id=2, leading_time=1000, total=10)
    assert [cut.job_id for cut in plan(Backlog([old, new], [(0, 994), (0, 996), (0, 998)]), 2, 2)] == [2]


def test_equal_priorities_get_equal_time_and_a_higher_one_gets_all():
    slow = replace(HUGE, job_id=2, rate=1e3)
    assert Counter(cut.job_id for cut in plan(Backlog([HUGE, slow], []), 19, 2)) == {1: 10, 2: 10}
    assert {cut.job_id for cut in plan(Backlog([HUGE, replace(slow, priority=1)], []), 19, 2)} == {2}


@given(st.integers(1, 10**4), st.integers(1, 100), st.floats(0, 1e4), st.integers(0, 8))
def test_the_cuts_tile_the_range(total, smallest, rate, slots):
    job = replace(HUGE, total=total, smallest_shard=smallest, rate=rate)
    while job.cut < total:
        for cut in plan(Backlog([job], []), slots, 2):
            assert job.cut == cut.start < cut.stop <= total
            job = replace(job, cut=cut.stop, virtual_time=cut.next_time)


def test_shards_lengthen_with_the_cluster_so_that_commits_do_not_quicken():
    for slots, seconds in ((2, 2), (80, 2), (2000, 50), (8000, 400)):
        cuts = plan(Backlog([HUGE], []), slots, 2)
        lengths = [(cut.stop - cut.start) / HUGE.rate for cut in cuts]
        assert 0.9 * seconds < sum(lengths) / len(lengths) < 1.1 * seconds
        assert max(lengths) - min(lengths) >= 0.9 * (seconds - 2)
        assert len(cuts) <= 129


def test_a_small_job_is_not_cut_to_dust_for_a_large_cluster():
    job, cuts = replace(HUGE, total=10**10), []
    while job.cut < job.total:
        cuts += plan(Backlog([job], []), 10_000, 2)
        job = replace(job, cut=cuts[-1].stop)
    assert 1000 < len(cuts) < 3000
