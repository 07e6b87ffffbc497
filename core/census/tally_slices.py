"""Tallies as they are stored: in compressed slices, each of a range of buckets, so that any part can be summed alone.

A key's bucket is the top 16 bits of its hash. A slice's data is zlib's compression of a line of JSON, [entries, width
of a key, width of a count], then the keys, the counts and the first indices. Each of those arrays stands byte column
by byte column, which compresses well, and its numbers are little-endian.
"""

import json
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from commutant.core.errors import CheckError, LimitError
from commutant.core.fields import Array
from commutant.core.limits import MAX_CLASSES
from commutant.core.measures.tally import Tally
from commutant.core.specification import TallySlice
from commutant.core.stored.tallies import key_hashes
from commutant.core.values import CancellationCheck

BUCKETS = 2**16
# About this many entries are in a slice, and are summed at once.
_SLICE_ENTRIES = 2**13
_SUM_ENTRIES = 2**19

Reader = Callable[[int, int], Iterable[TallySlice]]


def cut(tally: Tally, low: int = 0, high: int = BUCKETS) -> Iterator[TallySlice]:
    """Yield the slices of a tally whose keys lie in these buckets."""
    for a, b in _ranges(low, high, len(tally) / _SLICE_ENTRIES):
        part = _part(tally, a, b)
        if len(part):
            yield TallySlice(a, b, len(part), encode(part))


def summed(read: Reader, low: int, high: int, check_cancelled: CancellationCheck) -> Tally:
    """Return the sum of the stored slices, in these buckets."""

    def parts() -> Iterator[Tally]:
        for stored in read(low, high):
            check_cancelled()
            yield _part(decode(stored.data), low, high)

    return Tally.sum(parts())


def sums(read: Reader, entries: int, check_cancelled: CancellationCheck) -> Iterator[tuple[Tally, int, int]]:
    """Yield the sum of slices that have `entries` in all, a range of buckets at a time, with that range."""
    for low, high in _ranges(0, BUCKETS, entries / _SUM_ENTRIES):
        yield summed(read, low, high, check_cancelled), low, high


def folded(read: Reader, entries: int, check_cancelled: CancellationCheck) -> Iterator[TallySlice]:
    """Yield the slices of that sum."""
    classes = 0
    for tally, low, high in sums(read, entries, check_cancelled):
        classes = classes + len(tally)
        require_room(classes, high)
        yield from cut(tally, low, high)


def buckets_for(entries: int, wanted: int = _SUM_ENTRIES) -> int:
    """Return how many buckets hold about `wanted` of so many entries."""
    return min(max(BUCKETS * wanted // max(entries, 1), 1), BUCKETS)


def require_room(classes: int, buckets: int) -> None:
    """Stop a census if the classes in its first buckets show that it has met too many. Hashes spread them evenly."""
    if classes - 6 * classes**0.5 * (buckets < BUCKETS) > MAX_CLASSES * buckets / BUCKETS:
        raise LimitError(
            f"this census has met more than {MAX_CLASSES:,} classes, which is the limit; "
            "count with --tally degrees or --tally dimension"
        )


def encode(tally: Tally) -> bytes:
    """Return the data of a slice."""
    keys = tally.keys.astype(f"S{np.strings.str_len(tally.keys).max(initial=1)}")
    width = max(-(-int(tally.counts.max(initial=0)).bit_length() // 8), 1)
    if tally.counts.dtype == object:
        counts = np.frombuffer(b"".join([count.to_bytes(width, "little") for count in tally.counts.tolist()]), np.uint8)
    else:
        counts = tally.counts.astype("<i8").view(np.uint8).reshape(-1, 8)[:, :width]
    arrays = keys.view(np.uint8), counts, tally.firsts.astype("<i8").view(np.uint8)
    columns = (array.reshape(len(tally), -1).T.tobytes() for array in arrays)
    packer = zlib.compressobj(1, strategy=zlib.Z_RLE)
    return packer.compress(b"".join([f"[{len(tally)},{keys.itemsize},{width}]\n".encode(), *columns])) + packer.flush()


def decode(data: bytes) -> Tally:
    """Undo `encode`, or raise `CheckError`. The entries come in the order in which they were given."""
    try:
        line, _, body = zlib.decompress(data).partition(b"\n")
        entries, key_width, width = json.loads(line)
        columns = np.frombuffer(body, np.uint8).reshape(key_width + width + 8, entries)
    except (zlib.error, ValueError, TypeError):
        raise CheckError("a stored tally is damaged") from None
    keys = _items(columns[:key_width], f"S{key_width}")
    if width < 8:
        counts = _items(np.pad(columns[key_width:-8], ((0, 8 - width), (0, 0))), "<i8")
    else:
        rows = columns[key_width:-8].T.tobytes()
        counts = np.array(
            [int.from_bytes(rows[at : at + width], "little") for at in range(0, len(rows), width)], object
        )
    return Tally(keys, key_hashes(keys), counts, _items(columns[-8:], "<i8"))


def _items(columns: Array, kind: str) -> Array:
    return np.ascontiguousarray(columns.T).view(kind).ravel()


def _ranges(low: int, high: int, parts: float) -> Iterator[tuple[int, int]]:
    """Cut a range of buckets into at least so many parts, a power of two, so that different tallies' cuts agree."""
    count = min(1 << int(parts).bit_length(), high - low)
    return pairwise(low + (high - low) * i // count for i in range(count + 1))


def _part(tally: Tally, low: int, high: int) -> Tally:
    start = np.searchsorted(tally.hashes, np.uint64(low << 48))
    return tally[start : len(tally) if high == BUCKETS else np.searchsorted(tally.hashes, np.uint64(high << 48))]
