"""The permutations of rows and columns that may keep a template, found by refining colours as nauty does.

Colours only prune the search. Each permutation that it meets is put to the exact test, and it may give up early.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array
from commutant.core.orbits.problem import AffineSpace

# The search ends after this many rounds of refinement, and one branch of it after this many false candidates.
_MOST_ROUNDS = 1500
_MOST_FAILURES = 4


@dataclass(frozen=True)
class _Picture:
    """What a permutation has to keep: the n×n `colours`, and each of the `partitions` of the entries into classes."""

    colours: Array
    partitions: Array

    @classmethod
    def of(cls, spaces: Sequence[AffineSpace], n: int) -> "_Picture":
        colours = []
        partitions = []
        for space in spaces:
            field = space.field
            (rows, positions) = space.terms
            coefficients = space.directions[rows, positions]
            terms: list[list[tuple[int, Hashable, Hashable]]] = [[] for _ in range(n * n)]
            sizes = np.maximum(coefficients, field.negative(coefficients))
            for position, *term in zip(positions, rows, *field.rows(np.array([coefficients, sizes])), strict=True):
                terms[position].append((term[0], term[1], term[2]))
            entries = list(zip(field.rows(space.origin[None])[0], terms, strict=True))
            if space.values is None:
                colours.append(_numbered(None if cell else constant for constant, cell in entries))
            else:
                colours.append(_numbered((constant, frozenset(t[2] for t in cell)) for constant, cell in entries))
            partitions.append(_numbered((constant, *cell) for constant, cell in entries))
            partitions.append(_numbered(tuple(term[0] for term in cell) for cell in terms))
        kinds = _numbered(zip(np.eye(n).flat, *colours, strict=True))
        return cls(kinds.reshape(n, n).astype(np.uint64), np.reshape(partitions, (-1, n, n)))

    def transposed(self) -> "_Picture":
        return _Picture(self.colours.T, self.partitions.swapaxes(1, 2))

    def sharpened(self, indices: Array) -> Array:
        """Return colours of the indices that also tell what lies in their rows and columns."""
        entries = _scrambled(self.colours + _scrambled(indices)[:, None] + indices)
        for classes in self.partitions:
            sums = np.zeros(classes.size, np.uint64)
            np.add.at(sums, classes.ravel(), entries.ravel())
            entries = _scrambled(entries + _scrambled(sums)[classes])
        return _scrambled(_scrambled(entries.sum(axis=0)) + entries.sum(axis=1))

    def matches(self, other: "_Picture", images: Array) -> bool:
        """Say whether entry (i, j) here looks like entry (images[i], images[j]) there."""
        for mine, theirs in zip(self.partitions, other.partitions[:, images][:, :, images], strict=True):
            renamed = np.zeros(mine.size, np.int64)
            renamed[mine] = theirs
            if np.any(renamed[mine] != theirs):
                return False
        return bool(np.all(self.colours == other.colours[images][:, images]))


def _numbered(keys: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _scrambled(words: Array) -> Array:
    words = (words + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    return np.asarray((words ^ words >> np.uint64(29)) * words)


class PermutationSearch:
    """Offers `accept` the images of the indices, and whether to transpose first, until it has taken generators."""

    def __init__(self, spaces: Sequence[AffineSpace], n: int, accept: Callable[[Array, bool], bool]) -> None:
        self._picture = _Picture.of(spaces, n)
        self._accept = accept
        self._rounds = self._failures = 0
        # Marking the first d indices of the base gives the colours `_path[d]`. Marking all tells every index apart.
        self._base: list[int] = []
        self._path = [self._refined(self._picture, np.zeros(n, np.uint64))]
        while len(alike := np.flatnonzero((self._path[-1][:, None] == self._path[-1]).sum(axis=0) > 1)):
            self._base.append(int(alike[0]))
            self._path.append(self._marked(self._picture, self._path[-1], self._base[-1]))

    def run(self) -> None:
        """Search from the smallest stabiliser of the base outwards, and then for one move that transposes."""
        orbits = np.arange(len(self._path[0]))
        for depth, index in reversed(list(enumerate(self._base))):
            colours = self._path[depth]
            for image in np.flatnonzero(colours == colours[index]):
                if orbits[image] == orbits[index] or self._rounds > _MOST_ROUNDS:
                    continue
                self._failures = 0
                found = self._extended(self._picture, depth + 1, self._marked(self._picture, colours, image))
                for a, b in enumerate(() if found is None else found):
                    orbits[orbits == orbits[a]] = orbits[b]
        self._rounds = min(self._rounds, _MOST_ROUNDS * 3 // 4)
        self._failures = 0
        transposed = self._picture.transposed()
        self._extended(transposed, 0, self._refined(transposed, np.zeros(len(orbits), np.uint64)))

    def _extended(self, picture: _Picture, depth: int, colours: Array) -> Array | None:
        """Return an accepted permutation that takes the colours of the path at this depth to those of `picture`."""
        mine = np.argsort(self._path[depth], kind="stable")
        theirs = np.argsort(colours, kind="stable")
        if np.any(self._path[depth][mine] != colours[theirs]):
            return None
        images = theirs[np.argsort(mine)]
        if self._picture.matches(picture, images):
            transposes = picture is not self._picture
            if self._accept(images, transposes):
                return images
            self._failures += 1
        for image in np.flatnonzero(colours == self._path[depth][self._base[depth]]) if self._base[depth:] else ():
            if self._rounds > _MOST_ROUNDS or self._failures >= _MOST_FAILURES:
                break
            found = self._extended(picture, depth + 1, self._marked(picture, colours, image))
            if found is not None:
                return found
        return None

    def _marked(self, picture: _Picture, colours: Array, index: int | np.integer) -> Array:
        return self._refined(picture, colours + (np.arange(len(colours)) == index))

    def _refined(self, picture: _Picture, colours: Array) -> Array:
        while True:
            self._rounds += 1
            before = len(set(colours.tolist()))
            colours = picture.sharpened(colours)
            if len(set(colours.tolist())) <= before:
                return colours
