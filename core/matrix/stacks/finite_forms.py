"""Rational forms on lanes over a finite field, by spinning seeds until the space is full.

A seed v is followed by A·v, A²·v, … until a relation f(A)·v = Σ gᵢ(A)·vᵢ ties it to the earlier seeds. If each seed has
the largest order that is possible modulo those before it, the f are the invariant factors, f divides every gᵢ, and
v − Σ (gᵢ/f)(A)·vᵢ spins a block of P. A matrix takes the first trial of a fixed list for which that is so. Its form
therefore does not depend on the matrices beside it.
"""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import LaneArithmetic
from commutant.core.matrix.stacks.certificates import is_chain
from commutant.core.matrix.stacks.elimination import identities, picked, pivots
from commutant.core.matrix.stacks.factors import Chain, alike, monic, spans
from commutant.core.matrix.stacks.polynomials import divide, is_zero

_TRIALS = 128


@dataclass(frozen=True, eq=False)
class Solved:
    """The forms of some `rows` of a stack, on lanes."""

    rows: Array
    chain: Chain
    transformation: Array

    def where(self, kept: Array) -> "Solved":
        """Return the lanes that a mask keeps."""
        chain = [f.compress(kept, axis=-1) for f in self.chain]
        return Solved(self.rows[kept], chain, self.transformation.compress(kept, axis=-1))


def finite_forms(ring: LaneArithmetic, stack: Array) -> Iterator[Solved]:
    """Yield the forms of the matrices for which some trial succeeds."""
    n = stack.shape[1]
    waiting = np.ones(len(stack), bool)
    trial = 0
    while len(rows := np.flatnonzero(waiting)) and trial < _TRIALS:
        # Once few matrices are left, a pass costs no more for several trials of each.
        room = ring.width(n * n) // (2 * len(rows))
        trials = range(trial, min(trial + max(1, min(room, 4 * trial + 4)), _TRIALS))
        seeds = ring.array(np.stack([_seeds(ring.field, n, number) for number in trials], axis=-1))
        for part in ring.slices(len(rows), n * n):
            basis, relations, ends = _best_spin(ring, ring.lanes(stack[rows[part]]), seeds)
            for group in alike(np.packbits(ends, axis=0)):
                ring.check_cancelled()
                blocks = spans(ends[:, group[0]])
                if (np.diff(np.diff(blocks).ravel()) <= 0).all():
                    found = _split(ring, rows[part][group], basis.take(group, -1), relations.take(group, -1), blocks)
                    waiting[found.rows] = False
                    yield found
        trial = trials.stop


@lru_cache(maxsize=4 * _TRIALS)
def _seeds(field: Field, n: int, trial: int) -> Array:
    """Return a seed for each column at which a block may start. Those of trial 0 are zero, and become unit vectors."""
    source = random.Random(trial)
    return field.array([source.randrange(field.order or 0) if trial else 0 for _ in range(n * n)]).reshape(n, n)


def _best_spin(ring: LaneArithmetic, a: Array, seeds: Array) -> tuple[Array, ...]:
    """Return each matrix's first spin among those whose early blocks are longest. If any succeeds, that one does."""
    count = a.shape[-1]
    trials = seeds.shape[-1]
    if trials == 1:
        return _spin(ring, a, seeds)
    spun = _spin(ring, a.repeat(trials, axis=-1), np.tile(seeds, count))
    best = np.lexsort(spun[-1][::-1].reshape(-1, count, trials))[:, 0] + trials * np.arange(count)
    return tuple(array.take(best, axis=-1) for array in spun)


def _spin(ring: LaneArithmetic, a: Array, seeds: Array) -> tuple[Array, ...]:
    """Return a basis K, the coordinates of each A·K[t] where they involve only K[:t + 1], and where they do.

    `reader` maps K[:t] to the first t unit vectors, and the unit vectors `free[t:]` to the others.
    """
    n = len(a)
    count = a.shape[-1]
    basis = np.empty_like(a)
    relations = np.empty_like(a)
    ends = np.ones((n, count), bool)
    reader = identities(n, a)
    free = np.repeat(np.arange(n, dtype=np.uint8)[:, None], count, axis=1)
    vector = coordinates = np.zeros_like(a[0])
    for t in range(n):
        fresh = ends[t - 1]
        if fresh.any():
            vector = np.where(fresh, seeds[t], vector)
            coordinates = np.where(fresh, ring.apply(reader, seeds[t]), coordinates)
            inside = np.flatnonzero(is_zero(coordinates[t:]))
            unit = free[t, inside], inside
            vector[unit], coordinates[t, inside] = ring.reduce(ring.add(vector[unit], np.ones(1, a.dtype))), 1
        places = pivots(coordinates[t:]) + t * count
        row = ring.multiply(picked(reader, places), ring.inverse(coordinates.take(places)))
        reader.reshape(n, -1)[:, places] = reader[:, t]
        coordinates.put(places, coordinates[t])
        free.put(places, free[t])
        reader = ring.multiply_add(row[:, None], ring.negative(coordinates), reader)
        reader[:, t], basis[t] = row, vector
        vector = ring.apply(a, vector)
        relations[t] = coordinates = ring.apply(reader, vector)
        ends[t] = is_zero(coordinates[t + 1 :])
    return basis, relations, ends


def _split(ring: LaneArithmetic, rows: Array, basis: Array, relations: Array, blocks: list[tuple[int, int]]) -> Solved:
    """Return the forms of those lanes, all with the same blocks, whose trial succeeded."""
    chain: list[Array] = []
    columns: list[Array] = []
    succeeded = np.ones(len(rows), bool)
    for start, stop in reversed(blocks):
        relation = monic(ring.negative(relations[stop - 1, :stop]))
        chain.append(relation[start:])
        if not start:
            columns.extend(basis[:stop])
            continue
        # The gᵢ lie end to end in the relation. One division does for all, if no quotient reaches into the next.
        seed, rest = divide(ring, relation, chain[-1])
        overlaps = [seed[end - stop + start : end] for _, end in blocks if end <= start]
        succeeded &= is_zero(np.concatenate([rest, *overlaps]))
        columns.extend(ring.apply(basis[t : t + len(seed)], seed) for t in range(stop - start))
    return Solved(rows, chain, np.stack(columns)).where(succeeded & is_chain(ring, chain))
