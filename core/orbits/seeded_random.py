"""Seeded choices. They come from PCG64's raw stream, which NumPy never changes, so a plan is the same everywhere."""

from math import prod

import numpy as np

from commutant.core.fields import Array


class SeededRandom:
    """A stream of choices, named by some natural numbers. No count depends on them, only how soon it is found."""

    def __init__(self, *name: int) -> None:
        self._stream = np.random.PCG64(np.random.SeedSequence(name))

    def below(self, bound: int, *shape: int) -> Array:
        """Return nearly uniform integers from 0 to `bound` − 1, for a bound of up to 2³¹."""
        halves = np.asarray(self._stream.random_raw(prod(shape))) >> np.uint64(32)
        return np.asarray((halves.astype(np.int64) * bound >> 32).reshape(shape))

    def shuffled(self, count: int) -> Array:
        """Return the numbers below `count` in a random order."""
        return np.argsort(self.below(2**31, count), kind="stable")
