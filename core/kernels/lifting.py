"""The invariant factors of integer matrices, from those modulo a few primes. Each answer is proved by a bound.

Let primes with the product M all give factors of the same degrees d₁ ≥ d₂ ≥ …, and let g₁, g₂, … be their least lifts
to the integers. Let G₁, G₂, … be the true factors, largest first. A minor that is not zero modulo a prime is not zero,
so deg G₁ + … + deg Gⱼ ≥ d₁ + … + dⱼ for every j.

- If d₁ = n, the matrix is therefore cyclic. With entries of at most b, Hadamard's inequality bounds coefficient n − i
  of χ by C(n, i)·(√i·b)ⁱ. Once M is above twice that, g₁ = χ.
- Otherwise gⱼ(A) has the rank rⱼ = Σ (dᵢ − dⱼ), summed over i < j, modulo each prime. So M divides its minors of order
  rⱼ + 1. Once M is above the bound of `minors`, they vanish. If the factors before gⱼ are right, so low a rank means
  that Gⱼ divides gⱼ, and then their degrees make them equal.
- The last factor needs no bound if only degrees are wanted: it has at least the degree that the others leave.

A matrix on whose degrees two primes disagree starts again with later primes. So luck decides only the time.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count

import flint
import numpy as np

from commutant.core.errors import CheckError
from commutant.core.families.numerators import integer_type, magnitude
from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.frobenius import FrobeniusKernel, MatrixPool
from commutant.core.kernels.minors import NORM_BITS, MinorBounds
from commutant.core.kernels.records import RecordLayout
from commutant.core.kernels.shape import largest_entry, room_for
from commutant.core.values import CancellationCheck


class Lifter:
    """Classifies integer matrices, with primes just below 2^(bits − 1)."""

    def __init__(self, n: int, bits: int, target: Target, on_compile: Callable[[], None]) -> None:
        self._pool = MatrixPool(FrobeniusKernel(RecordLayout(n, 0), bits, None, target, unpacked=True), on_compile)
        self._bounds = [
            (largest_entry(n, most), MinorBounds(n, width, target, on_compile)) for width, most in NORM_BITS.items()
        ]
        # The matrices are read again after each prime, so they too must stay in the cache.
        self.n = n
        self.bits = bits
        self.room = min(self._pool.kernel.room, room_for(2 * n * n * bits))

    def factors(self, matrices: Array, check_cancelled: CancellationCheck, *, fine: bool) -> tuple[Array, Array]:
        """Return the unpacked records of up to `room` columns. Unless `fine`, the coefficients mean nothing."""
        largest = magnitude(matrices)
        if largest > largest_entry(self.n):
            raise CheckError(f"the kernels were given an entry of {largest.bit_length()} bits, which is too large")
        return self._factors(matrices, largest, primes_below(self.bits), check_cancelled, fine)

    def _factors(
        self, matrices: Array, largest: int, primes: Iterator[int], check_cancelled: CancellationCheck, fine: bool
    ) -> tuple[Array, Array]:
        product = next(primes)
        restarts = np.empty(0, np.intp)
        ends, lifts = map(np.copy, self._modulo(product, matrices, largest))
        needed = self._needed(matrices, largest, ends, lifts, fine)
        waiting = np.flatnonzero(needed >= math.log2(product))
        while len(waiting):
            check_cancelled()
            # Picking out the matrices costs more than classifying a few too many.
            asked = np.arange(len(ends)) if 5 * len(waiting) > 4 * len(ends) else waiting
            new_ends, residues = self._modulo(p := next(primes), _columns(matrices, asked), largest)
            unproved = needed[asked] >= math.log2(product)
            agree = new_ends == ends[asked]
            unequal = (_columns(lifts, asked) != residues).any(axis=0)
            moved = np.flatnonzero(unproved & agree & unequal)
            if len(moved):
                which = asked[moved]
                lifts = lifts.astype(integer_type(max(product * p, 2**62)), copy=False)
                some = _columns(lifts, which)
                steps = _steps(some, product, _columns(residues, moved), p)
                lifts[:, which] = some = some + steps.astype(lifts.dtype) * product
                which = which[changed := np.flatnonzero(steps.any(axis=0))]
                some = _columns(some, changed)
                needed[which] = self._needed(_columns(matrices, which), largest, ends[which], some, fine)
            product = product * p
            restarts = np.append(restarts, asked[unproved & ~agree])
            needed[restarts] = 0
            waiting = asked[needed[asked] >= math.log2(product)]
        if len(restarts):
            ends[restarts], some = self._factors(matrices[:, restarts], largest, primes, check_cancelled, fine)
            lifts = lifts.astype(np.result_type(lifts, some), copy=False)
            lifts[:, restarts] = some
        return ends, lifts

    def _needed(self, matrices: Array, largest: int, ends: Array, lifts: Array, fine: bool) -> Array:
        """Return log₂ of a number that the product of the primes must exceed, for each matrix."""
        bounds = next(bounds for most, bounds in self._bounds if largest <= most)
        cyclic = ends == self._pool.layout.cyclic
        of_cyclic = _cyclic_bits(self.n, largest) if fine else 0
        if 4 * np.count_nonzero(cyclic) < 3 * len(ends):
            needed = bounds.bits(matrices, ends, lifts, with_last=fine)
            return np.where(cyclic, of_cyclic, needed) if fine else needed
        needed = np.full(len(ends), of_cyclic, float)
        others = np.flatnonzero(~cyclic)
        needed[others] = bounds.bits(_columns(matrices, others), ends[others], _columns(lifts, others), with_last=fine)
        return needed

    def _modulo(self, p: int, matrices: Array, largest: int) -> tuple[Array, Array]:
        """Return the ends and the least residues of the coefficients. The next call overwrites them."""
        residues = self._pool.matrices[:, : matrices.shape[1]]
        if largest < 2 ** (self.bits - 1):
            residues.view(f"i{self.bits // 8}")[:] = matrices
        else:
            residues[:] = _residues(matrices.astype(integer_type(2 * max(largest, p))), p)
        records = self._pool.records(matrices.shape[1], p)
        return records[0].view(np.uint32), records[1:]


def _cyclic_bits(n: int, largest: int) -> float:
    """Return a little more than log₂ of twice the bound on the coefficients of χ."""
    squares = (math.comb(n, i) ** 2 * (i * largest**2) ** i for i in range(n + 1))
    return math.log2(max(squares)) / 2 + 1.01


def _steps(lifts: Array, product: int, residues: Array, p: int) -> Array:
    """Return the least multipliers of `product` that take `lifts` to `residues` modulo p."""
    return _least(_residues((residues - _residues(lifts, p).astype(np.int64)) * pow(product, -1, p), p), p)


def _columns(array: Array, rising: Array) -> Array:
    return array if len(rising) == array.shape[1] else array.take(rising, axis=1, mode="clip")


def _residues(numbers: Array, p: int) -> Array:
    # NumPy divides by a constant with vector instructions, but takes remainders one by one.
    return numbers % p if numbers.dtype == object else numbers - numbers // p * p


def _least(residues: Array, p: int) -> Array:
    """Move residues to the range from −p/2 to p/2, in place."""
    for row in residues:
        row -= p // 2 - row >> 63 & p
    return residues


def primes_below(bits: int) -> Iterator[int]:
    """Yield the odd primes below 2^(bits − 1), falling."""
    p = 2 ** (bits - 1)
    while p > 3:
        yield (p := _prime_below(p))
    raise CheckError(f"all the primes of {bits} bits together did not prove a matrix's invariant factors")


@cache
def _prime_below(limit: int) -> int:
    return next(number for number in count(limit - 1, -1) if flint.fmpz(number).is_prime())
