"""From the shards' tallies to rows, in tasks that any number of workers share.

`MERGE` sums the tallies, a range of buckets to a task, and files each sum again by *page*: a range of first indices,
marked out beforehand so that pages have about as many rows. `describe` then makes the rows of some pages. So a task
meets each of its keys whole, and its witnesses lie together in the family and in the database's indexes.
"""

import json
from collections.abc import Iterable
from functools import partial
from itertools import pairwise

import numpy as np

from commutant.core.census import tally_slices
from commutant.core.families.enumerations import Enumeration
from commutant.core.measures.measure import Measure
from commutant.core.measures.tally import Tally
from commutant.core.rows import RowSet, to_json
from commutant.core.specification import END, Outcome, Phase, StoredJob, TallySlice
from commutant.core.stored.tallies import firsts_checksum
from commutant.core.values import CancellationCheck

MERGE = "merge"
_MOST_PAGES = 512
_SAMPLE_ENTRIES = 2**17

# The matrices of a tally, its checksum, and a like sum of its first indices. That of a union is the sum of theirs.
Fingerprint = tuple[int, int, int]


def fingerprint(tally: Tally) -> Fingerprint:
    """Return three numbers that change with any entry of a tally, but for a chance of about 2⁻⁶⁴."""
    return tally.total, tally.checksum, firsts_checksum(tally.hashes, tally.firsts)


def added(fingerprints: Iterable[Iterable[int]]) -> Fingerprint:
    """Return the fingerprint of the union of some tallies with different keys."""
    matrices, checksum, firsts = map(sum, zip((0, 0, 0), *fingerprints, strict=True))
    return matrices, checksum, firsts


def most_rows(n: int) -> int:
    """Return how many rows a task holds at once."""
    return min(2**21 // (n * n), 40_000)


def merging(n: int, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Phase:
    """Return the phase of merging. Its parameters mark the pages, from the first indices in a sample of the buckets."""
    entries = stored_job.entries()
    sampled = tally_slices.buckets_for(entries, _SAMPLE_ENTRIES)
    firsts = np.sort(tally_slices.summed(stored_job.slices, 0, sampled, check_cancelled).firsts)
    tally_slices.require_room(len(firsts), sampled)
    rows = len(firsts) * tally_slices.BUCKETS // sampled
    page = min(max(2**18 // n**3, 16, rows // _MOST_PAGES), 4096 if rows < 2**21 else most_rows(n), most_rows(n))
    pages = min(-(-rows // page), len(firsts))
    marks = [0, *(int(firsts[len(firsts) * i // pages]) for i in range(1, pages)), END]
    size = tally_slices.buckets_for(entries, 2**18)
    return Phase(MERGE, tally_slices.BUCKETS, size, size, to_json(marks))


def merge(start: int, stop: int, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Outcome:
    """Sum some buckets, and file the sum by page. The payload is its fingerprint."""
    tally = tally_slices.summed(stored_job.slices, start, stop, check_cancelled)
    pages = np.searchsorted(json.loads(stored_job.parameters()), tally.firsts, side="right") - 1
    order = np.argsort(pages, kind="stable")
    numbers, starts = np.unique(pages[order], return_index=True)
    parts = zip(numbers.tolist(), pairwise([*starts.tolist(), len(tally)]), strict=True)
    filed = tuple(TallySlice(page, page + 1, b - a, tally_slices.encode(tally[order[a:b]])) for page, (a, b) in parts)
    return Outcome(to_json(list(map(hex, fingerprint(tally)))).encode(), len(tally), slices=filed)


def merged_fingerprint(stored_job: StoredJob) -> Fingerprint:
    """Return the fingerprint of what the steps of merging found."""
    stated = (json.loads(stored_job.payload(MERGE, step.start)) for step in stored_job.steps(MERGE))
    return added(map(partial(int, base=16), numbers) for numbers in stated)


def by_page(phase: str, n: int, stored_job: StoredJob) -> Phase:
    """Return a phase with an index for each page."""
    rows = sum(step.size for step in stored_job.steps(MERGE))
    tally_slices.require_room(rows, tally_slices.BUCKETS)
    pages = len(json.loads(parameters := stored_job.parameters())) - 1
    return Phase(phase, pages, 1, max(most_rows(n) * pages // max(rows, 1), 1), parameters)


def positions(start: int, stop: int, stored_job: StoredJob) -> tuple[int, int]:
    """Return the range of first indices of some pages."""
    marks = json.loads(stored_job.parameters())
    return marks[start], marks[stop]


def describe(
    measure: Measure,
    enumeration: Enumeration,
    start: int,
    stop: int,
    stored_job: StoredJob,
    check_cancelled: CancellationCheck,
) -> RowSet | None:
    """Return the rows of some pages, if they have any."""
    tally = Tally.sum(tally_slices.decode(stored.data) for stored in stored_job.slices(start, stop, of_steps=True))
    tally = tally[np.argsort(tally.firsts)]
    return measure.row_set(tally, enumeration.stack(tally.firsts), check_cancelled) if len(tally) else None
