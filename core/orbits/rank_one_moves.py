"""The matrices I + u·vᵀ that may keep a template over a whole field: transvections and reflections.

Candidates are sifted in bulk on a few random members of each space. Those that remain still need the exact test.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from commutant.core.fields import Array
from commutant.core.fields.small_matrices import SmallMatrices
from commutant.core.orbits.problem import AffineSpace
from commutant.core.orbits.seeded_random import SeededRandom

_REFLECTIONS = 10
# A form is solved for in n² unknowns.
_LARGEST_FORM = 12


class RankOneMoves:
    """The search among n×n matrices, for the spaces over one small field."""

    def __init__(self, spaces: Sequence[AffineSpace], n: int, seeded_random: SeededRandom) -> None:
        self.spaces = spaces
        self.n = n
        self.seeded_random = seeded_random
        self.field = spaces[0].field
        self.arithmetic = SmallMatrices(self.field, n)

    def transvections(self) -> Iterator[Array]:
        """Yield the I + c·Eᵢⱼ for c = 1 and a generator of the field, less commutators of the others."""
        n = self.n
        identity = self.field.identity(self.n)
        rows, columns = np.nonzero(1 - identity)
        for scale in (1, self.field.characteristic)[: self.field.degree]:
            kept = self._sifted(scale * identity[rows], identity[columns])
            edges = np.zeros((n, n), bool)
            edges[rows[kept], columns[kept]] = True
            for i, j in sorted(np.argwhere(edges).tolist(), key=lambda edge: -abs(edge[0] - edge[1])):
                edges[i, j] = not np.any(edges[i] & edges[:, j])
            yield from (self._matrix(scale * identity[i], identity[j]) for i, j in np.argwhere(edges))

    def reflections(self, supports: Sequence[Array]) -> Iterator[Array]:
        """Yield isometries of the dot product and of the family's own forms, along vectors with these supports."""
        for form in self._forms():
            for support in supports:
                u, v = self._isometries(form, support)
                yield from (
                    self._matrix(u[k], v[k]) for k in self._sifted(u, v)[: min(_REFLECTIONS, 2 * support.sum())]
                )

    def _forms(self) -> Iterator[Array]:
        """Yield I, and any other matrix J for which a few members A of the family have AᵀJ = ±JA."""
        field = self.field
        n = self.n
        identity = self.field.identity(self.n)
        yield identity
        if n > _LARGEST_FORM:
            return
        members = self._members(self.spaces[0], 4).swapaxes(1, 2)
        left = np.kron(members, identity).reshape(-1, n * n)
        right = np.kron(identity, members).reshape(-1, n * n)
        for combine in (field.subtract, field.add)[: field.characteristic - 1]:
            equations, pivots = field.rref(combine(left, right))
            form = self.seeded_random.below(self.arithmetic.order - 1, n * n) + 1
            form[pivots] = 0
            form[pivots] = field.negative(field.matmul(equations, form[:, None]))[:, 0]
            if np.any(form != form[0] * identity.ravel()):
                yield form.reshape(n, n)

    def _isometries(self, form: Array, support: Array) -> tuple[Array, Array]:
        """Return rows u and v = c·Jᵀu: reflections where uᵀJu ≠ 0, and transvections where it is 0."""
        field = self.field
        q = self.arithmetic.order
        u = self.seeded_random.below(q, min(2048, 4 * _REFLECTIONS * q), self.n) * support
        if field.characteristic == 2 and q > 2:
            self._make_isotropic(u, form, support)
        v = field.matmul(u, form)
        norms = self._dots(u, v)
        minus_two = field.array(-2 % field.characteristic)
        scales = field.multiply(self.arithmetic.reciprocals[norms].astype(np.int64), minus_two)
        scales[norms == 0] = self.seeded_random.below(q - 1, int(np.sum(norms == 0))) + 1
        kept = np.flatnonzero((scales != 0) & (np.count_nonzero(u, axis=1) > 1))[: 4 * _REFLECTIONS]
        return u[kept], field.multiply(v[kept], scales[kept, None])

    def _make_isotropic(self, u: Array, form: Array, support: Array) -> None:
        """Change one coordinate of each row, so that uᵀJu = 0. Characteristic 2 has no reflections to use instead.

        For a symmetric J, adding t to coordinate i adds Jᵢᵢ·t² to uᵀJu, and every element has a square root.
        """
        field = self.field
        usable = np.flatnonzero(form.diagonal() * support)
        if not len(usable):
            return
        i = usable[0]
        norms = self._dots(u, field.matmul(u, form))
        roots = self.arithmetic.multiply(norms, self.arithmetic.reciprocals[form[i, i]])
        # In GF(2^k), squaring k times changes nothing.
        for _ in range(field.degree - 1):
            roots = self.arithmetic.multiply(roots, roots)
        u[:, i] = field.add(u[:, i], roots)

    def _sifted(self, u: Array, v: Array) -> Array:
        """Return the numbers of the invertible candidates that keep some members of each space, and move the first."""
        field = self.field
        n = self.n
        dtype = self.arithmetic.dtype
        determinants = field.add(self._dots(u, v), field.array(1))
        # The inverse of I + u·vᵀ is I + u·wᵀ.
        w = field.multiply(v, field.negative(self.arithmetic.reciprocals[determinants].astype(np.int64))[:, None])
        alive = np.flatnonzero(determinants)
        moves = np.zeros(len(u), bool)
        for space in self.spaces:
            for member in self._members(space, 2 + 24 // self.arithmetic.order.bit_length()):
                if not len(alive):
                    return alive
                down, across, back = (a[alive].astype(dtype) for a in (u[:, :, None], v[:, None], w[:, None]))
                change = self._through(down, across, back, member.astype(dtype)).reshape(-1, n * n).astype(np.int64)
                if space is self.spaces[0]:
                    moves[alive] |= change.any(axis=1)
                alive = alive[~space.span.reduced(change).any(axis=1)]
        return np.asarray(alive[moves[alive]])

    def _through(self, u: Array, v: Array, w: Array, matrix: Array) -> Array:
        """Return (I + u·v)·A·(I + u·w) − A for columns u and rows v and w."""
        add = self.arithmetic.add
        matmul = self.arithmetic.matmul
        first = matmul(u, matmul(v, matrix))
        return add(first, matmul(matmul(add(matrix, first), u), w))

    def _members(self, space: AffineSpace, count: int) -> Array:
        members = np.tile(space.origin, (count, 1))
        if len(space.directions):
            choices = self.seeded_random.below(self.arithmetic.order, count, len(space.directions))
            members = self.field.add(members, self.field.matmul(choices, space.directions))
        return members.reshape(count, self.n, self.n)

    def _dots(self, u: Array, v: Array) -> Array:
        dtype = self.arithmetic.dtype
        return self.arithmetic.matmul(u[:, None].astype(dtype), v[:, :, None].astype(dtype)).ravel().astype(np.int64)

    def _matrix(self, u: Array, v: Array) -> Array:
        return self.field.add(self.field.identity(self.n), self.field.multiply(u[:, None], v))
