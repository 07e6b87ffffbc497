"""Computing one shard of a census, and the checks on shards' results.

A shard's payload is JSON: the digest of its tally, its number of matrices and its checksum. Those outlast the tally's
slices, which are folded into others. Its receipt is JSON too: the key under which each audited index was counted.
"""

import json
import random
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from commutant.core.census import tally_slices
from commutant.core.checks import Check
from commutant.core.errors import CheckError
from commutant.core.families.enumerations import Enumeration
from commutant.core.measures.measure import Measure
from commutant.core.measures.tally import Tally
from commutant.core.rows import to_json
from commutant.core.specification import CLASSIFY, Outcome, Phase, Shard
from commutant.core.stored.tallies import shard_payload
from commutant.core.values import CancellationCheck

MOST_CLASSES = 2**21
_LEAST_AUDITED = 4
_MOST_AUDITED = 256
_SUMS = "the tallies add up to the range"
_AUDIT = "a seeded sample was counted where a second route puts it"


def classifying(measure: Measure, indices: int) -> Phase:
    """Return the phase of the shards. Each pays for the classes that it meets, so with many even the least is long."""
    least = max(1, int(max(20e6, 1500 * min(measure.possible_rows, 2**20)) / measure.nanoseconds))
    return Phase(CLASSIFY, indices, least, least * 2**14)


def compute_shard(
    measure: Measure, enumeration: Enumeration, start: int, stop: int, check_cancelled: CancellationCheck
) -> Outcome:
    """Classify a range, and check the result."""
    engine = measure.engine(lambda _: None)
    watched = _audit_sample(measure, start, stop)
    audited: dict[int, str] = {}
    faults: list[str | None] = []
    covered = 0

    def tallies() -> Iterator[Tally]:
        nonlocal covered
        for part in enumeration.ranges(start, stop):
            origin = part.origin
            (low, high) = part.within(start, stop)
            own = watched[bisect_left(watched, origin + low) : bisect_left(watched, origin + high)]
            asked = frozenset(index - origin for index in own)
            tally, seen = engine.classify(part.source, low, high, measure.tally_kind, asked, check_cancelled)
            audited.update((index, seen[index - origin]) for index in own)
            faults.append(_sum_fault(tally, low, high))
            covered += high - low
            yield tally.weighted(part.weight, origin)

    tally = Tally.sum(tallies(), MOST_CLASSES)
    faults.append(None if covered == stop - start else f"{covered} of its matrices are stored, not {stop - start}")
    sums = Check.of("shard-sums", next(filter(None, faults), None), _SUMS)
    return outcome(
        tally, audited, (sums, Check.of("audit", _audit_fault(measure, enumeration, audited, check_cancelled), _AUDIT))
    )


def outcome(tally: Tally, audited: Mapping[int, str], checks: tuple[Check, ...] = ()) -> Outcome:
    """Return a shard's result as it is stored."""
    payload = shard_payload(tally.digest, tally.total, tally.checksum)
    return Outcome(payload, tally.total, to_json(audited).encode(), checks, tuple(tally_slices.cut(tally)))


def adopt(shard: Shard) -> Outcome:
    """Read a payload of release 0.1.0: compressed lines `index key`, an empty one, and lines `key count first`."""
    try:
        head, _, body = zlib.decompress(shard.payload).partition(b"\n\n")
        audit = head.decode().split()
        words = body.split()
        audited = dict(zip(map(int, audit[::2]), audit[1::2], strict=True))
        tally = Tally.of(np.array(words[::3]), *(np.array(list(map(int, words[i::3]))) for i in (1, 2)))
    except (zlib.error, ValueError, IndexError):
        raise CheckError(f"{shard}: its stored result is damaged") from None
    if fault := _sum_fault(tally, shard.start, shard.stop):
        raise CheckError(f"{shard}: {fault}")
    return outcome(tally, audited)


def stated_sums(shards: Iterable[Shard]) -> tuple[int, int]:
    """Return the number of matrices and the checksum that the sum of the shards' tallies must have."""
    matrices = checksum = 0
    for shard in shards:
        stated = json.loads(shard.payload)
        matrices = matrices + int(stated["matrices"], 16)
        checksum = checksum + int(stated["checksum"], 16)
    return matrices, checksum


def check_audits(
    measure: Measure, enumeration: Enumeration, shards: Iterable[Shard], check_cancelled: CancellationCheck
) -> Check:
    """Repeat the audit of every stored shard."""
    for shard in shards:
        audited = {int(index): key for index, key in json.loads(shard.receipt).items()}
        in_range = audited and all(shard.start <= index < shard.stop for index in audited)
        if (
            fault := _audit_fault(measure, enumeration, audited, check_cancelled)
            if in_range
            else "it has no audit of its range"
        ):
            return Check("audit", False, f"{shard}: {fault}")
    return Check("audit", True, f"in every shard, {_AUDIT}")


def _audit_sample(measure: Measure, start: int, stop: int) -> list[int]:
    """Return the rising indices to audit, which cost about a two-hundredth of the shard."""
    affordable = int((stop - start) * measure.nanoseconds / measure.audit_nanoseconds / 200)
    size = min(max(affordable, _LEAST_AUDITED), _MOST_AUDITED, stop - start)
    return sorted(random.Random(f"{start} {stop}").sample(range(start, stop), size))


def _audit_fault(
    measure: Measure, enumeration: Enumeration, audited: Mapping[int, str], check_cancelled: CancellationCheck
) -> str | None:
    indices = sorted(audited)
    for index, matrix in zip(indices, enumeration.stack(np.array(indices)) if indices else (), strict=True):
        check_cancelled()
        if audited[index] != (right := measure.audit(enumeration.field.array(matrix))):
            return f"matrix {index} was counted under {audited[index]}, but belongs under {right}"
    return None


def _sum_fault(tally: Tally, start: int, stop: int) -> str | None:
    for key, count, first in tally[(tally.counts < 1) | (tally.firsts < start) | (tally.firsts >= stop)]:
        return f"{key} has the count {count} and the first index {first}"
    return None if tally.total == stop - start else f"the tallies add up to {tally.total}, not {stop - start}"
