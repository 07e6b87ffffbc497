"""The hashes and digests of a census's tallies. All are those of 0.2.0.

A tally has a key for each class, with a count and a first index. Its entries are in the order of their keys' hashes.
"""

import hashlib
from collections.abc import Sequence
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from commutant.core.rows import to_json

# The last step of SplitMix64.
_SHIFTS_AND_FACTORS = ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))
_LAST_SHIFT = 31
# One for each half of a hash of 128 bits.
_ODD_FACTORS = (0x9E3779B97F4A7C15, 0xD1342543DE82EF95)


def key_hashes(keys: NDArray[Any]) -> NDArray[Any]:
    """Return 64 bits for each key, whatever the width of the array."""
    hashes = np.zeros(len(keys), np.uint64)
    for word in _words_from_last(keys):
        hashes = _mixed(hashes ^ word)
    return hashes


def tally_digest(keys: NDArray[Any], counts: NDArray[Any], firsts: NDArray[Any]) -> str:
    """Return the SHA-256 of all entries, whatever the types and widths of the arrays."""
    state = hashlib.sha256(b"\n".join(keys.tolist()))
    if counts.max(initial=0) >= 2**63:
        state.update(repr(counts.tolist()).encode())
    else:
        state.update(counts.astype("<i8").tobytes())
    state.update(firsts.astype("<i8").tobytes())
    return state.hexdigest()


def counts_checksum(hashes: NDArray[Any], counts: NDArray[Any]) -> int:
    """Return Σ count·hash, exactly."""
    return sum(map(mul, counts.tolist(), hashes.tolist()))


def firsts_checksum(hashes: NDArray[Any], firsts: NDArray[Any]) -> int:
    """Return the sum of a hash of each key together with its first index."""
    return sum(_mixed(hashes ^ _mixed(firsts.astype(np.uint64))).tolist())


def shard_payload(digest: str, matrices: int, checksum: int) -> bytes:
    """Return the payload of a census's shard, from its tally's digest, its number of matrices and its checksum."""
    return to_json({"tally": digest, "matrices": hex(matrices), "checksum": hex(checksum)}).encode()


def texts_fingerprint(texts: NDArray[Any], counts: Sequence[int]) -> int:
    """Return Σ count·h(text), with a hash h of 128 bits. The steps of a proof store such sums."""
    words = _words_from_last(texts)
    fingerprint = 0
    for factor in _ODD_FACTORS:
        hashes = np.zeros(len(texts), np.uint64)
        for word in words:
            hashes = _mixed(hashes ^ word * np.uint64(factor))
        fingerprint = (fingerprint << 64) + sum(map(mul, counts, hashes.tolist()))
    return fingerprint


def _words_from_last(texts: NDArray[Any]) -> NDArray[Any]:
    """Return a row for each 64-bit word of the texts. The last comes first, so that padding zeros change no hash."""
    width = -(-texts.itemsize // 8)
    return np.ascontiguousarray(texts, dtype=f"S{8 * width}").view("<u8").reshape(-1, width).T[::-1]


def _mixed(words: NDArray[Any]) -> NDArray[Any]:
    """Apply a bijection of 64-bit words that keeps 0 and spreads every bit."""
    for shift, factor in _SHIFTS_AND_FACTORS:
        words = (words ^ words >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(words ^ words >> np.uint64(_LAST_SHIFT))
