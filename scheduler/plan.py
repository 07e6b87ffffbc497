"""Which shards to cut next, and how large. No I/O.

Jobs are served by priority and then by start-time fair queueing: each job has a turn, which advances by the expected
seconds of every shard cut from it, and the lowest virtual time goes first. Equal priorities thus get equal time.
"""

import math
import zlib
from dataclasses import replace

from commutant.store.tasks import Backlog, Cut, Uncut

# As fractions of the aimed-for length of a shard.
_SHORTEST_TAIL = 0.04
_UNMEASURED = 0.01
# Tasks a second that a whole cluster asks of its database: in the long run, and while a phase ends.
_STEADY_RATE = 40
_PEAK_RATE = 100
_WIDEST_WINDOW = 128
# Beyond so many processes the steady rate falls, to leave the database time for their leases and for newcomers.
_LARGE_CLUSTER = 2000


def window(slots: int) -> int:
    """Return how many tasks are kept waiting for so many worker processes."""
    return min(max(slots, 1), _WIDEST_WINDOW) + 1


def shard_seconds(slots: int, wanted: float) -> float:
    """Return the mean length of a shard: as `wanted`, or longer if so many processes would commit too often.

    >>> [shard_seconds(slots, 2) for slots in (2, 80, 2000, 8000)]
    [2, 2, 50.0, 400.0]
    """
    rate = _STEADY_RATE / math.sqrt(max(slots / _LARGE_CLUSTER, 1))
    return max(wanted, slots / rate)


def shard_size(job: Uncut, slots: int, seconds: float) -> int:
    """Return the size of a job's next shard: `seconds` of work, and less near the end so that all finish together."""
    remaining = job.total - job.cut
    # Of W seconds of work in tasks of √(W/R), at R a second, the last is handed out as the first ends.
    quickest = math.sqrt(remaining * job.rate / _PEAK_RATE)
    share = max(remaining / max(2 * slots - 1, 1), job.rate * seconds * _SHORTEST_TAIL, quickest)
    # Lengthened shards differ in length. Otherwise those that began together would all be committed together.
    scatter = 0.5 + zlib.crc32(b"%d" % job.cut) / 2**32
    length = seconds + (shard_seconds(slots, seconds) - seconds) * scatter
    size = min(int(job.rate * length), int(share) + job.smallest_shard, job.largest_shard)
    return min(max(size - size % job.smallest_shard, job.smallest_shard), remaining)


def plan(backlog: Backlog, slots: int, seconds: float) -> list[Cut]:
    """Return the cuts that fill the window. Tasks that would be served after a cut do not stand in its way."""
    room = window(slots)
    # A newcomer goes ahead of what is waiting, but gets no credit for the time before it came.
    lead = (room + 1) * shard_seconds(slots, seconds)
    jobs = [replace(job, virtual_time=max(job.virtual_time, job.leading_time - lead)) for job in backlog.uncut]
    waiting = [(-priority, virtual_time) for priority, virtual_time in backlog.waiting]
    cuts: list[Cut] = []
    while jobs:
        job = min(jobs, key=lambda job: (-job.priority, job.virtual_time))
        place = (-job.priority, job.virtual_time)
        if sum(other <= place for other in waiting) >= room:
            break
        size = shard_size(job, slots, seconds)
        next_time = job.virtual_time + (size / job.rate if job.rate else seconds * _UNMEASURED)
        cuts.append(Cut(job.job_id, job.phase, job.priority, job.virtual_time, next_time, job.cut, job.cut + size))
        waiting.append(place)
        jobs.remove(job)
        if job.cut + size < job.total:
            jobs.append(replace(job, cut=job.cut + size, virtual_time=next_time))
    return cuts
