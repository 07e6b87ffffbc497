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

from commutant.core.census import slices
from commutant.core.census.itineraries import Itinerary
from commutant.core.census.measures import Measure
from commutant.core.census.tally import Tally
from commutant.core.findings import Sheet, to_json
from commutant.core.specification import END, Evidence, Outcome, Slice, Stage
from commutant.core.stored.tallies import firsts_checksum
from commutant.core.values import Pulse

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


def merging(n: int, evidence: Evidence, pulse: Pulse) -> Stage:
    """Return the phase of merging. Its brief marks the pages, from the first indices in a sample of the buckets."""
    entries = evidence.entries()
    sampled = slices.buckets_for(entries, _SAMPLE_ENTRIES)
    firsts = np.sort(slices.summed(evidence.slices, 0, sampled, pulse).firsts)
    slices.require_room(len(firsts), sampled)
    rows = len(firsts) * slices.BUCKETS // sampled
    page = min(max(2**18 // n**3, 16, rows // _MOST_PAGES), 4096 if rows < 2**21 else most_rows(n), most_rows(n))
    pages = min(-(-rows // page), len(firsts))
    marks = [0, *(int(firsts[len(firsts) * i // pages]) for i in range(1, pages)), END]
    size = slices.buckets_for(entries, 2**18)
    return Stage(MERGE, slices.BUCKETS, size, size, to_json(marks))


def merge(start: int, stop: int, evidence: Evidence, pulse: Pulse) -> Outcome:
    """Sum some buckets, and file the sum by page. The payload is its fingerprint."""
    tally = slices.summed(evidence.slices, start, stop, pulse)
    pages = np.searchsorted(json.loads(evidence.brief()), tally.firsts, side="right") - 1
    order = np.argsort(pages, kind="stable")
    numbers, starts = np.unique(pages[order], return_index=True)
    parts = zip(numbers.tolist(), pairwise([*starts.tolist(), len(tally)]), strict=True)
    filed = tuple(Slice(page, page + 1, b - a, slices.encode(tally[order[a:b]])) for page, (a, b) in parts)
    return Outcome(to_json(list(map(hex, fingerprint(tally)))).encode(), len(tally), slices=filed)


def merged_fingerprint(evidence: Evidence) -> Fingerprint:
    """Return the fingerprint of what the steps of merging found."""
    stated = (json.loads(evidence.payload(MERGE, step.start)) for step in evidence.steps(MERGE))
    return added(map(partial(int, base=16), numbers) for numbers in stated)


def by_page(phase: str, n: int, evidence: Evidence) -> Stage:
    """Return a phase with an index for each page."""
    rows = sum(step.size for step in evidence.steps(MERGE))
    slices.require_room(rows, slices.BUCKETS)
    pages = len(json.loads(brief := evidence.brief())) - 1
    return Stage(phase, pages, 1, max(most_rows(n) * pages // max(rows, 1), 1), brief)


def positions(start: int, stop: int, evidence: Evidence) -> tuple[int, int]:
    """Return the range of first indices of some pages."""
    marks = json.loads(evidence.brief())
    return marks[start], marks[stop]


def describe(
    measure: Measure, itinerary: Itinerary, start: int, stop: int, evidence: Evidence, pulse: Pulse
) -> Sheet | None:
    """Return the rows of some pages, if they have any."""
    tally = Tally.sum(slices.decode(stored.data) for stored in evidence.slices(start, stop, of_steps=True))
    tally = tally[np.argsort(tally.firsts)]
    return measure.sheet(tally, itinerary.stack(tally.firsts), pulse) if len(tally) else None
