"""Moves that permute the parameters and their values, as all do where the entries come from a set.

An element permutes the n indices and, after them, the choices of a value for a parameter. Its last n + 1 numbers tell
the move itself: the logarithm of each entry of its monomial matrix, and whether it transposes. A cell's shape is its
free parameters, and its point has the digits of the others. A step fixes one orbit of free parameters. Where each is
too long for a table, it passes to the stabiliser of an index.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from math import log

import numpy as np

from commutant.core.families.assembly import entry_type
from commutant.core.families.numerators import cleared, magnitude, narrowed, quotients
from commutant.core.fields import Array
from commutant.core.orbits.certificate.splits import EntriesSplit, LinearSplit, Split
from commutant.core.orbits.diagonal_moves import scalars
from commutant.core.orbits.moves import Move, Relabelling
from commutant.core.orbits.nodes import CellShape, NextStep, Nodes, Recorder
from commutant.core.orbits.orbit_tables import Orbits
from commutant.core.orbits.problem import Problem
from commutant.core.orbits.seeded_random import SeededRandom
from commutant.core.values import CancellationCheck

# Variant 1 prefers the longest orbit of parameters that has at most this many assignments.
_SHORT_TABLE = 512


class PermutationAction:
    """The action on assignments. Variant 1 takes the parameters from the last, and long orbits of them first."""

    image_seconds = 10e-9
    record: Recorder | None = None

    def __init__(self, problem: Problem, seeded_random: SeededRandom, check_cancelled: CancellationCheck) -> None:
        self.space = problem.space
        self.n = problem.family.n
        self.radix = problem.family.radix
        self.seeded_random = seeded_random
        self.check_cancelled = check_cancelled
        self.backwards = bool(problem.variant)
        self._points = np.arange(self.n + len(self.space.directions) * self.radix, dtype=np.int16)
        self._scalars = scalars(self.space)
        self.identity = np.append(self._points, np.zeros(self.n + 1, np.int16))
        self.product_seconds = 3e-9 * len(self._points)

    def multiply(self, a: Array, b: Array) -> Array:
        permutation_a, logarithms_a, transposes_a = self._parts(a)
        permutation_b, logarithms_b, transposes_b = self._parts(b)
        permutation = np.take_along_axis(permutation_a, permutation_b, axis=-1)
        # Moving a transposition past a monomial matrix inverts its entries.
        logarithms = np.take_along_axis(logarithms_a, permutation_b[..., : self.n], axis=-1)
        logarithms += np.where(transposes_a, -logarithms_b, logarithms_b)
        return np.concatenate([permutation, logarithms % len(self._scalars), transposes_a ^ transposes_b], axis=-1)

    def invert(self, a: Array) -> Array:
        permutation, logarithms, transposes = self._parts(a)
        inverse = np.empty_like(permutation)
        np.put_along_axis(inverse, permutation, self._points, axis=-1)
        logarithms = np.take_along_axis(np.where(transposes, logarithms, -logarithms), inverse[..., : self.n], axis=-1)
        return np.concatenate([inverse, logarithms % len(self._scalars), transposes], axis=-1)

    def root(self, moves: Sequence[Move]) -> tuple[CellShape, Array, Array]:
        count = len(self.space.directions)
        relabelling = Relabelling(self.space)
        logarithm = {scalar: exponent for exponent, scalar in enumerate(self._scalars.tolist())}
        elements = []
        for move in moves:
            indices = np.asarray(move.indices)
            choices = self.n + np.asarray(relabelling.permutation(move))
            logarithms = [logarithm[entry] for entry in move.matrix[indices, np.arange(self.n)].tolist()]
            elements.append([*indices, *choices, *logarithms, move.transposes])
        return (np.arange(count),), np.zeros(count, np.int16), np.array(elements, dtype=np.int16)

    def steps(self, nodes: Nodes, largest: int) -> list[NextStep]:
        free = nodes.shape[0][:: -1 if self.backwards else 1]
        generators = nodes.generators
        chosen = self._next_parameters(free, generators, largest)
        narrows = np.any(generators[:, :, : self.n] != self.identity[: self.n], axis=(1, 2))
        alike: dict[bytes, list[int]] = defaultdict(list)
        for number, mask in enumerate(chosen):
            alike[mask.tobytes()].append(number)
        steps = []
        stuck = np.zeros(len(nodes), bool)
        for numbers in alike.values():
            parameters = free[chosen[numbers[0]]]
            size = self.radix ** len(parameters)
            if 1 < size <= largest:
                steps.append(NextStep(np.array(numbers), size, partial(self._split, parameters)))
            else:
                stuck[numbers] = True
        narrows &= stuck & chosen.any(axis=1)
        steps += [
            NextStep(np.flatnonzero(narrows), self.n, self._narrowed),
            NextStep.stop(np.flatnonzero(stuck & ~narrows)),
        ]
        return [step for step in steps if len(step.which)]

    def cells(self, nodes: Nodes) -> tuple[Array, Array]:
        (origin, directions, values) = self._plain
        field = self.space.field
        (free,) = nodes.shape
        fixed = np.delete(np.arange(len(directions)), free)
        if values.dtype != object and not field.order:
            return narrowed(origin + values[nodes.points[:, fixed]] @ directions[fixed]), directions[free]
        chosen = values[nodes.points]
        chosen[:, free] = field.element(0)
        points = field.add(origin, field.matmul(chosen, directions))
        return points.astype(entry_type(field)) if field.order else points, directions[free]

    @cached_property
    def _plain(self) -> tuple[Array, Array, Array]:
        """The origin, directions and values. Over Q they are NumPy's integers, if whole and too small to overflow."""
        space = self.space
        given = space.origin, space.directions, np.arange(self.radix) if space.values is None else space.values
        if space.field.order:
            return given
        origin, directions, values = whole = [quotients(*cleared(array)) for array in given]
        if any(array.dtype == object or magnitude(array) > 2**24 for array in whole):
            return given
        return origin, directions, values.astype(np.int64)

    def _next_parameters(self, free: Array, generators: Array, largest: int) -> Array:
        """Return for each cell the mask of a shortest orbit of free parameters that are moved.

        Those whose values are permuted too come first, since fixing them leaves the fewest cells.
        """
        choices = self._choices(free)
        count = len(free)
        images = generators[:, :, choices]
        orbits = Orbits(self._places(free)[images[..., 0]], self.check_cancelled)
        moved = np.asarray(np.any(images != choices, axis=(1, 3)))
        scaled = np.asarray(np.any((images - self.n) % self.radix != np.arange(self.radix), axis=(1, 3)))
        lengths = orbits.lengths[orbits.labels].reshape(-1, count)
        scaled &= lengths <= log(max(largest, 1), self.radix)
        eligible = np.where(scaled.any(axis=1, keepdims=True), scaled, moved)
        if self.backwards:
            short = lengths * (eligible & (lengths <= log(max(min(largest, _SHORT_TABLE), 1), self.radix)))
            eligible &= short == short.max(axis=1, keepdims=True)
        roots = orbits.smallest(eligible)
        return np.asarray((orbits.labels.reshape(-1, count) == roots[:, None]) & moved)

    def _choices(self, parameters: Array) -> Array:
        return np.asarray(self.n + parameters[:, None] * self.radix + np.arange(self.radix))

    def _places(self, parameters: Array) -> Array:
        """Return for each choice the place of its parameter among these."""
        places = np.zeros(len(self._points), np.int64)
        places[self._choices(parameters)] = np.arange(len(parameters))[:, None]
        return places

    def _split(self, parameters: Array, nodes: Nodes) -> Iterator[Nodes]:
        radix = self.radix
        generators = nodes.generators
        # A point of the table is the sum of what its choices are worth.
        worth = radix ** self._places(parameters) * ((self._points - self.n) % radix)
        images = np.zeros((*generators.shape[:2], 1), np.int64)
        for terms in np.moveaxis(worth[generators[:, :, self._choices(parameters)]], 2, 0):
            images = (terms[..., None] + images[:, :, None]).reshape(*images.shape[:2], -1)
        orbits = Orbits(images, self.check_cancelled, last=self.backwards)
        parents, codes = np.divmod(orbits.roots, orbits.size)
        if self.record:
            self.record(self._certified(parameters, nodes, orbits))
        points = nodes.points[parents]
        points[:, parameters] = codes[:, None] // radix ** np.arange(len(parameters)) % radix
        yield Nodes(
            (np.delete(nodes.shape[0], np.searchsorted(nodes.shape[0], parameters)),),
            points,
            nodes.weights[parents] * orbits.lengths[orbits.roots].astype(object),
            lambda which: orbits.stabilisers(self, generators, orbits.roots[which], self.seeded_random),
        )

    def _parts(self, elements: Array) -> tuple[Array, Array, Array]:
        """Return the permutations, the logarithms, and whether each transposes."""
        return elements[..., : len(self._points)], elements[..., len(self._points) : -1], elements[..., -1:]

    def _certified(self, parameters: Array, nodes: Nodes, orbits: Orbits) -> Split:
        """Return a split as the certificate states it."""
        n = self.n
        owners, numbers = np.nonzero(orbits.needed)
        permutations, logarithms, transposes = self._parts(nodes.generators[owners, numbers])
        parents, codes = np.divmod(orbits.roots, orbits.size)
        common = nodes.weights, owners, transposes[:, 0] != 0, parents, codes
        (free,) = nodes.shape
        indices = permutations[:, :n]
        if self.space.values is not None:
            choices = (permutations[:, n:] - n).reshape(len(owners), len(self.space.directions), self.radix)
            return EntriesSplit(*common, nodes.points, free, parameters, indices, logarithms != 0, choices)
        matrices, inverses = np.zeros((2, len(owners), n, n), np.int64)
        each = np.arange(len(owners))[:, None]
        matrices[each, indices, np.arange(n)] = self._scalars[logarithms]
        inverses[each, np.arange(n), indices] = self._scalars[-logarithms]
        directions = self.space.directions[[*parameters, *np.setdiff1d(free, parameters)]]
        points = self.cells(nodes)[0].astype(np.int64)
        return LinearSplit(*common, points, directions, len(parameters), matrices, inverses)

    def _narrowed(self, nodes: Nodes) -> Iterator[Nodes]:
        generators = nodes.generators
        images = generators[:, :, : self.n]
        orbits = Orbits(images, self.check_cancelled, last=self.backwards)
        roots = orbits.smallest(np.asarray(np.any(images != self.identity[: self.n], axis=1)))
        yield Nodes(
            nodes.shape,
            nodes.points,
            nodes.weights,
            lambda which: orbits.stabilisers(self, generators, roots[which], self.seeded_random),
        )
