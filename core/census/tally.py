"""How many matrices fell under each key, and which came first.

A key is short text. By class it is the invariant factors, `1,1|2,3,1`; by degrees it is `1,2`; by dimension, `5`.
"""

import io
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal

from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import Coefficients

Grain = Literal["class", "degrees", "dimension"]


def key_of(grain: Grain, invariant_factors: Sequence[Coefficients]) -> str:
    """Return the key under which a matrix with these invariant factors is counted.

    >>> [key_of(grain, [(1, 1), (2, 3, 1)]) for grain in ("class", "degrees", "dimension")]
    ['1,1|2,3,1', '1,2', '5']
    """
    if grain == "class":
        return "|".join([",".join(map(str, f)) for f in invariant_factors])
    degrees = [len(f) - 1 for f in invariant_factors]
    return ",".join(map(str, degrees)) if grain == "degrees" else str(centralizer_dimension(degrees))


def factors_of(key: str) -> tuple[Coefficients, ...]:
    """Return the invariant factors that a key by class stands for."""
    return tuple(tuple(c if "/" in c else int(c) for c in f.split(",")) for f in key.split("|"))


class Tally:
    """Counts and first indices by key. Each pair is packed in one integer, as there may be a million keys."""

    def __init__(self) -> None:
        self._entries: dict[str, int] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, key: str, count: int, first: int) -> None:
        """Count more matrices under a key."""
        if (known := self._entries.get(key)) is not None:
            count, first = count + (known >> 64), min(first, known % 2**64)
        self._entries[key] = count << 64 | first

    def pop(self, key: str) -> tuple[int, int] | None:
        """Remove a key, and return its count and first index."""
        return divmod(self._entries.pop(key), 2**64) if key in self._entries else None

    def __iter__(self) -> Iterator[tuple[str, int, int]]:
        """Yield each key with its count and first index, by rising first index."""
        for key in sorted(self._entries, key=lambda key: self._entries[key] % 2**64):
            yield key, *divmod(self._entries[key], 2**64)


def pack(tally: Tally, audited: Mapping[int, str]) -> bytes:
    """Return a shard's payload, which is compressed text.

    It has a line `index key` for each audited matrix, an empty line, and a line `key count first` for each key.
    """
    text = io.BytesIO()
    text.writelines(f"{index} {key}\n".encode() for index, key in sorted(audited.items()))
    text.write(b"\n")
    text.writelines(f"{key} {count} {first}\n".encode() for key, count, first in tally)
    return zlib.compress(text.getbuffer(), 4)


def unpack(payload: bytes) -> tuple[dict[int, str], Iterable[tuple[str, int, int]]]:
    """Return the audited keys by index, and a stream of the tally's entries. Damage raises `ValueError`."""
    lines = _lines(payload)
    audited = {int(index): key for index, key in iter(lambda: next(lines, []), [])}
    return audited, ((key, int(count), int(first)) for key, count, first in lines)


def _lines(payload: bytes) -> Iterator[list[str]]:
    try:
        text = zlib.decompress(payload)
    except zlib.error as error:
        raise ValueError(str(error)) from error
    return (line.decode().split() for line in io.BytesIO(text))
