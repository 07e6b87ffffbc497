"""The intertwiners over Q, rebuilt from those modulo primes, so that no number grows beyond those of the answer.

Reduction modulo p can only lower ranks. So no prime has fewer intertwiners than Q has, and all but finitely many have
the same reduced echelon basis. A rebuilt basis that intertwines over Q is therefore complete, whatever the primes.
"""

from collections.abc import Callable, Iterator
from itertools import count
from math import isqrt, lcm

import flint
import numpy as np

from commutant.core.errors import CommutantError
from commutant.core.fields import RATIONALS, Array, Field, finite_field
from commutant.core.tuples.equations import Enclosure
from commutant.core.tuples.pair import Pair

# Products modulo primes of about this size are exact in floating point.
FIRST_PRIME = 2**20
# The most entries of a basis modulo one prime.
LIFTING_LIMIT = 2**25

# Given a prime field and an echelon basis over it, returns the integer combinations of its elements to rebuild.
Choice = Callable[[Field, Array], Array]


def lift(pair: Pair, choose: Choice | None = None) -> Array:
    """Return a stack of integer intertwiners: a basis, or multiples of the chosen combinations of one."""
    best = None
    for field, rows, pivots in _echelon_bases(pair):
        p = field.characteristic
        # A prime that disagrees with Q has more pivots, or later ones.
        if best is None or (len(pivots), pivots) < best:
            best = (len(pivots), pivots)
            residues = np.zeros((), dtype=object)
            modulus = 1
            due = 0
            weights = choose(field, rows) if choose else None
        elif (len(pivots), pivots) > best:
            continue
        wanted = rows if weights is None else field.matmul(weights % p, rows)
        residues = residues + modulus * ((wanted - residues) % p * pow(modulus, -1, p) % p)
        modulus *= p
        if modulus.bit_length() >= due:
            due = modulus.bit_length() * 5 // 4
            rebuilt = _rebuilt(residues, modulus)
            if rebuilt is not None and pair.violation(stack := rebuilt.reshape(-1, *pair.shape)) is None:
                return stack
    raise AssertionError("there are infinitely many primes")


def primitive(matrix: Array) -> Array:
    """Return the multiple of a non-zero rational matrix whose entries are coprime integers, the first one positive."""
    numerators = flint.fmpq_poly(matrix.ravel().tolist()).numer()
    sign = 1 if next(entry for entry in matrix.flat if entry) > 0 else -1
    scale = flint.fmpq(sign * lcm(*{int(entry.q) for entry in matrix.flat}), numerators.content())
    return np.asarray(matrix * scale)


def _echelon_bases(pair: Pair) -> Iterator[tuple[Field, Array, list[int]]]:
    # A common denominator for Lᵢ and Rᵢ changes no intertwiner.
    scales = [lcm(*{int(entry.q) for matrix in couple for entry in matrix.flat}) for couple in pair.couples]
    integers = np.frompyfunc(int, 1, 1)
    left, right = (
        [integers(matrix * scale) for matrix, scale in zip(side, scales, strict=True)]
        for side in (pair.left, pair.right)
    )
    for p in (p for p in count(FIRST_PRIME) if flint.fmpz(p).is_prime()):
        field = finite_field(p)
        space = Enclosure(Pair(field, *([field.array(a % p) for a in side] for side in (left, right)))).space()
        if space.dimension * pair.entries > LIFTING_LIMIT:
            raise CommutantError(
                f"these tuples have about {space.dimension:,} independent intertwiners, too many to hold over Q; "
                "if they are direct sums, give the summands separately"
            )
        basis = np.concatenate([field.zeros(0, *pair.shape), *space.stacks()])
        yield field, *field.rref(basis.reshape(-1, pair.entries))


def _rebuilt(residues: Array, modulus: int) -> Array | None:
    """Return the primitive integer rows that are proportional to these, or None if the modulus is too small."""
    bound = isqrt(modulus // 2)
    rows = []
    for row in residues:
        denominator = 1
        while len(large := np.flatnonzero(abs(row := (row + bound) % modulus - bound) > bound)):
            factor = _denominator(row[large[0]], modulus, bound)
            denominator *= factor
            if denominator > bound:
                return None
            row = row * factor
        if not row.any():
            return None
        rows.append(primitive(RATIONALS.array(row)))
    return np.array(rows, dtype=object).reshape(residues.shape)


def _denominator(residue: int, modulus: int, bound: int) -> int:
    """Return a d for which d·residue is congruent to a number within the bound, by Euclid's algorithm."""
    r0 = modulus
    d0 = 0
    r1 = residue
    d1 = 1
    while r1 > bound:
        quotient = r0 // r1
        (r0, d0), (r1, d1) = (r1, d1), (r0 - quotient * r1, d0 - quotient * d1)
    return abs(d1)
