"""A small space of matrices that holds every intertwiner, over a finite field.

Let A be a polynomial in the Lᵢ, and B the same polynomial in the Rᵢ. As in the paper, a U with U·A = B·U is given
by the images of the generators of A's cyclic subspaces, and a generator that f(A) kills may go to any vector that
f(B) kills. An intertwiner also has U·Lᵢ·v = Rᵢ·U·v. So a generator that the Lᵢ reach from earlier ones needs no
unknowns of its own: "spinning" the few that are left, the seeds, gives a basis, and its images follow from theirs.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from commutant.core.fields import Array, Field, Polynomial
from commutant.core.fields.row_space import RowSpace
from commutant.core.matrix.invariants import primary_parts
from commutant.core.paper.forms import RationalForm
from commutant.core.tuples.pair import Pair
from commutant.core.tuples.single import blocks
from commutant.core.tuples.stacks import batches, packed
from commutant.core.values import Coefficients

# How many A are tried at most. Any A gives the right answer; a good one gives few unknowns.
ATTEMPTS = 10


@dataclass(frozen=True, eq=False)
class Branch:
    """The basis vectors, as rows, that one seed adds, and the rows that span the seed's possible images.

    They come in levels, the seed first. The products of a level with all Lᵢ are listed by vector and then by i;
    `steps` says which of them make the next level.
    """

    prime: Coefficients
    vectors: Array
    steps: list[list[int]]
    candidates: Array

    def images(self, pair: Pair) -> Array:
        """Return a packed stack: for each candidate, the matrix whose columns are the images of `vectors`."""
        field = pair.field
        n = pair.shape[0]
        action = _action(pair.right)
        stacks = [packed(field, field.zeros(0, n, len(self.vectors)))]
        for run in batches(field, len(self.candidates), action.shape[1] * max(map(len, self.steps), default=1)):
            level = self.candidates[run, None]
            levels = [packed(field, level)]
            for step in self.steps:
                level = field.matmul(level.reshape(-1, n), action).reshape(len(level), -1, n)[:, step]
                levels.append(packed(field, level))
            stacks.append(np.concatenate(levels, axis=1).transpose(0, 2, 1))
        return np.concatenate(stacks)


def spin(pair: Pair, source: random.Random) -> list[Branch]:
    """Return branches whose vectors are a basis of the left side's space."""
    tried: list[list[Branch]] = []
    for forms in islice(_elements(pair, source), ATTEMPTS):
        parts = primary_parts(pair.field, forms[0].invariant_factors)
        primes = sorted(parts, key=lambda prime: (len(prime) - 1) * sum(parts[prime]))
        tried.append(_branches(pair, *forms, {prime: parts[prime] for prime in primes}))
        used = dict.fromkeys(branch.prime for branch in tried[-1])
        if len(used) > 1:
            # Seeds that were needed late may reach the early ones.
            tried.append(_branches(pair, *forms, {prime: parts[prime] for prime in reversed(used)}))
        # Stop when the search has cost about as much as the best start will.
        if min(map(_effort, tried)) <= len(tried) * (32 * pair.entries + 2**18):
            break
    return min(tried, key=_effort)


def _effort(branches: list[Branch]) -> int:
    unknowns = sum(len(branch.candidates) for branch in branches)
    return unknowns**2 + sum(branch.candidates.size * len(branch.vectors) for branch in branches)


def _elements(pair: Pair, source: random.Random) -> Iterator[tuple[RationalForm, RationalForm]]:
    """Yield the forms of choices of A and B: first L₁ and R₁, then combinations of ever longer words."""
    field = pair.field
    words = pair.couples
    yield pair.forms(0)
    while True:
        first = source.choice(words)
        second = source.choice(words)
        words.append((field.matmul(first[0], second[0]), field.matmul(first[1], second[1])))
        weights = field.random(source, 1, len(words))
        a, b = (
            field.matmul(weights, np.array(side).reshape(len(words), -1)).reshape(side[0].shape)
            for side in zip(*words, strict=True)
        )
        yield Pair(field, [a], [b]).forms(0)


def _branches(
    pair: Pair, source: RationalForm, target: RationalForm, parts: dict[Coefficients, tuple[int, ...]]
) -> list[Branch]:
    """Spin the generators of the cyclic subspaces that belong to these primes, until they reach everything."""
    field = pair.field
    m = pair.shape[1]
    action = _action(pair.left)
    reached = RowSpace(field, m)
    branches = list[Branch]()
    largest_first = blocks(source)[::-1]
    kernels: dict[tuple[Coefficients, int], Array] = {}
    for prime, exponents in parts.items():
        for (f, columns), exponent in zip(largest_first, exponents, strict=False):
            if not len(reached.free):
                return branches
            annihilator = field.polynomial(prime) ** exponent
            seed = _multiples(field, source.transformation[:, columns], field.polynomial(f) // annihilator, 1)
            if not reached.select(seed):
                continue
            levels = [seed]
            steps = []
            while step := reached.select(products := field.matmul(levels[-1], action).reshape(-1, m)):
                levels.append(products[step])
                steps.append(step)
            if (prime, exponent) not in kernels:
                kernels[prime, exponent] = _kernel(target, annihilator)
            branches.append(Branch(prime, np.vstack(levels), steps, kernels[prime, exponent]))
    return branches


def _kernel(form: RationalForm, f: Polynomial) -> Array:
    """Return the paper's basis, as rows, of the vectors that f kills: xᵗ·g / gcd(f, g) in the block of each g."""
    field = form.field
    rows = []
    for coefficients, columns in blocks(form):
        g = field.polynomial(coefficients)
        shared = g.gcd(f)
        rows.append(_multiples(field, form.transformation[:, columns], g // shared, shared.degree()))
    return np.vstack(rows)


def _multiples(field: Field, cyclic_basis: Array, q: Polynomial, count: int) -> Array:
    """Return as rows the vectors q, x·q, … of a cyclic subspace whose basis 1, x, x², … is given as columns."""
    coefficients = field.array(field.coefficients(q))
    shifts = field.zeros(count, cyclic_basis.shape[1])
    for t in range(count):
        shifts[t, t : t + len(coefficients)] = coefficients
    return field.matmul(shifts, cyclic_basis.T)


def _action(matrices: Sequence[Array]) -> Array:
    """Return the matrix that takes a row v to the products with each matrix, side by side."""
    return np.hstack([matrix.T for matrix in matrices])
