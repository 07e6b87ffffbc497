"""How many matrices fell under each key, and which came first.

A key is short text. By class it is the invariant factors, `1,1|2,3,1`; by degrees it is `1,2`; by dimension, `5`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal

import numpy as np

from commutant.core.errors import ShardTooLargeError
from commutant.core.fields import Array
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.stored.tallies import counts_checksum, key_hashes, tally_digest
from commutant.core.values import Coefficients

TallyKind = Literal["class", "degrees", "dimension"]


def key_of(tally_kind: TallyKind, invariant_factors: Sequence[Coefficients]) -> str:
    """Return the key under which a matrix with these invariant factors is counted.

    >>> [key_of(tally_kind, [(1, 1), (2, 3, 1)]) for tally_kind in ("class", "degrees", "dimension")]
    ['1,1|2,3,1', '1,2', '5']
    """
    if tally_kind == "class":
        return "|".join([",".join(map(str, f)) for f in invariant_factors])
    degrees = [len(f) - 1 for f in invariant_factors]
    return ",".join(map(str, degrees)) if tally_kind == "degrees" else str(centralizer_dimension(degrees))


def factors_of(key: str) -> tuple[Coefficients, ...]:
    """Return the invariant factors that a key by class stands for."""
    return tuple(tuple(c if "/" in c else int(c) for c in f.split(",")) for f in key.split("|"))


@dataclass(frozen=True, eq=False)
class Tally:
    """Distinct `keys`, as bytes, in the order of their `hashes`, with their `counts` and `firsts` indices.

    Counts are int64 where they fit, and Python's integers beyond.

    >>> tally = Tally.of(["5", "3", "5"], [1, 2, 4], [7, 8, 2])
    >>> sorted(tally), tally.weighted(2**70).total == 7 * 2**70
    ([('3', 2, 8), ('5', 5, 2)], True)
    """

    keys: Array
    hashes: Array
    counts: Array
    firsts: Array

    @classmethod
    def of(cls, keys: Array | Sequence[str], counts: Array | Sequence[int], firsts: Array | Sequence[int]) -> "Tally":
        """Return the tally of some entries, in which a key may occur several times."""
        keys = np.asarray(keys, dtype="S")
        counts = counts if isinstance(counts, np.ndarray) else np.array(counts, dtype=object)
        return _collected(keys, key_hashes(keys), counts, np.asarray(firsts, dtype=np.int64))

    @classmethod
    def sum(cls, tallies: Iterable["Tally"], most: float = inf) -> "Tally":
        """Return the sum of a stream of tallies, or raise `ShardTooLargeError` if it has more than `most` keys."""
        held = [cls.of([], [], [])]
        waiting = 0
        for tally in tallies:
            held.append(tally)
            waiting = waiting + len(tally)
            if waiting > min(max(len(held[0]), 2**16), most / 4):
                held = [_joined(held, most)]
                waiting = 0
        return _joined(held, most)

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, which: slice | Array) -> "Tally":
        return Tally(self.keys[which], self.hashes[which], self.counts[which], self.firsts[which])

    def __iter__(self) -> Iterator[tuple[str, int, int]]:
        return zip(map(bytes.decode, self.keys.tolist()), self.counts.tolist(), self.firsts.tolist(), strict=True)

    @property
    def total(self) -> int:
        """The number of matrices."""
        return sum(self.counts.tolist())

    @property
    def checksum(self) -> int:
        """Σ count·hash, exactly. That of a sum is the sum of theirs, so it vouches for a tally that was folded."""
        return counts_checksum(self.hashes, self.counts)

    @property
    def digest(self) -> str:
        """The SHA-256 of all entries, whatever the types and widths of the arrays."""
        return tally_digest(self.keys, self.counts, self.firsts)

    def weighted(self, weight: int, origin: int = 0) -> "Tally":
        """Return the tally with each matrix standing for `weight` of them, and its indices counted from `origin`."""
        counts = self.counts if int(self.counts.max(initial=1)) * weight < 2**63 else self.counts.astype(object)
        return Tally(self.keys, self.hashes, counts * weight, self.firsts + origin)


def _joined(tallies: Sequence[Tally], most: float) -> Tally:
    whole, *others = used = [tally for tally in tallies if len(tally)] or tallies[:1]
    if others:
        whole = _collected(*(np.concatenate([getattr(part, name) for part in used]) for name in Tally.__annotations__))
    if len(whole) > most:
        raise ShardTooLargeError(f"more than {most:,} classes were met")
    return whole


def _collected(keys: Array, hashes: Array, counts: Array, firsts: Array) -> Tally:
    # Floats only choose the type, with room to spare for their rounding.
    size = sum(map(abs, counts.tolist())) if counts.dtype == object else np.abs(counts).sum(dtype=float)
    counts = counts.astype(np.int64 if size < 1.5 * 2**62 else object, copy=False)
    if not len(keys):
        return Tally(keys, hashes, counts, firsts)
    order = np.argsort(hashes, kind="stable")
    hashes = hashes[order]
    keys = keys[order]
    new = np.append(True, keys[1:] != keys[:-1])
    if (new[1:] & (hashes[1:] == hashes[:-1])).any():
        # Different keys share a hash, and their entries may be interleaved.
        again = np.lexsort((keys, hashes))
        order = order[again]
        keys = keys[again]
        new = np.append(True, keys[1:] != keys[:-1])
    at = np.flatnonzero(new)
    return Tally(keys[at], hashes[at], np.add.reduceat(counts[order], at), np.minimum.reduceat(firsts[order], at))
