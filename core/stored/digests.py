"""SHA-256 digests of payloads and of the inputs of jobs."""

import hashlib
from collections.abc import Iterable


def digest(content: bytes) -> str:
    """Return the digest of some bytes, such as the payload of a shard. Since 0.1.0."""
    return hashlib.sha256(content).hexdigest()


def records_digest(blocks: Iterable[tuple[int, bytes]]) -> tuple[int, str]:
    """Return how many records there are, and the digest of their lines. Since 0.1.0.

    A block is a number of records and their lines. The digest does not depend on where the blocks end.
    """
    count = 0
    state = hashlib.sha256()
    for size, lines in blocks:
        count += size
        state.update(lines + b"\n")
    return count, state.hexdigest()


class ListingDigest:
    """The digest of the packed blocks of a census's listed matrices. Since 0.2.0."""

    def __init__(self) -> None:
        self._state = hashlib.sha256()

    def add(self, block: bytes) -> None:
        """Take in the next block."""
        self._state.update(block)

    def __str__(self) -> str:
        return self._state.hexdigest()


def listing_block_size(entries: int) -> int:
    """Return how many listed matrices of so many entries make a block. Their digest depends on it. Since 0.2.0."""
    return min(2**16, 2**22 // entries)


def cells_digest(step_digests: Iterable[str]) -> str:
    """Return the digest of a plan's cells, from those of its steps of `refine`, in order. Since 0.3.0."""
    return digest(" ".join(step_digests).encode())
