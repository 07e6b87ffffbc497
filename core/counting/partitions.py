"""Partitions, as tuples of falling parts."""

from collections.abc import Sequence
from functools import cache

Partition = tuple[int, ...]


@cache
def partitions(size: int, largest: int | None = None) -> tuple[Partition, ...]:
    """Return the partitions of a size, whose parts may be bounded.

    >>> partitions(4, largest=2)
    ((2, 2), (2, 1, 1), (1, 1, 1, 1))
    """
    if size == 0:
        return ((),)
    firsts = range(size if largest is None else min(size, largest), 0, -1)
    return tuple((first, *rest) for first in firsts for rest in partitions(size - first, first))


def conjugate(partition: Sequence[int]) -> Partition:
    """Return the partition whose rows are this one's columns.

    >>> conjugate((3, 1))
    (2, 1, 1)
    """
    return tuple(sum(part > column for part in partition) for column in range(max(partition, default=0)))
