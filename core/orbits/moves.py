"""Moves, and the exact test that one keeps a problem."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.linear import equal, left_products, right_products
from commutant.core.orbits.problem import AffineSpace


@dataclass(frozen=True, eq=False)
class Move:
    """A → g·A·g⁻¹ for an invertible `matrix` g, with Aᵀ in place of A if it `transposes`.

    The one move with a `scale` other than 1 is A → scale·A. It is known to keep its problem, and takes no test here.
    """

    field: Field
    matrix: Array
    transposes: bool = False
    scale: int = 1

    @cached_property
    def indices(self) -> Array | None:
        """The row of each column's one non-zero entry, if the matrix is monomial."""
        columns, rows = np.nonzero(self.matrix.T != 0)
        return rows if len(columns) == len(self.matrix) else None

    @cached_property
    def positions(self) -> tuple[Array, Array]:
        """For a monomial matrix, where each of the n² entries goes, and by what it is multiplied."""
        field = self.field
        n = len(self.matrix)
        indices = self.indices
        assert indices is not None
        scales = self.matrix[indices, np.arange(n)]
        places = indices[:, None] * n + indices
        factors = np.broadcast_to(scales, (n, n))
        if np.any(scales != 1):
            factors = field.multiply(scales[:, None], field.array([field.reciprocal(scale) for scale in scales]))
        return (places.T.ravel(), factors.T.ravel()) if self.transposes else (places.ravel(), factors.ravel())

    def images(self, rows: Array) -> Array:
        """Return the images of matrices that are given as rows of n² entries."""
        field = self.field
        n = len(self.matrix)
        if self.indices is not None:
            places, factors = self.positions
            return (rows if np.all(factors == 1) else field.multiply(rows, factors))[:, np.argsort(places)]
        stack = rows.reshape(-1, n, n)
        inverse = field.inverse(self.matrix)
        assert inverse is not None
        stack = stack.transpose(0, 2, 1) if self.transposes else stack
        return right_products(field, left_products(field, self.matrix, stack), inverse).reshape(rows.shape)

    def keeps(self, space: AffineSpace) -> bool:
        """Say whether the move maps a space over the whole field onto itself."""
        images = self.images(np.vstack([space.origin, space.directions]))
        images[0] = self.field.subtract(images[0], space.origin)
        return not np.any(space.span.reduced(images) != 0)

    def fixes(self, space: AffineSpace) -> bool:
        """Say whether the move leaves every matrix of a space as it is."""
        if self.indices is None:
            rows = np.vstack([space.origin, space.directions])
            return equal(self.images(rows), rows)
        (rows, positions) = space.terms
        (places, factors) = self.positions
        moved = self.field.multiply(space.directions[rows, positions], factors[positions])
        origin = space.origin[None]
        return equal(space.directions[rows, places[positions]], moved) and equal(self.images(origin), origin)


class Relabelling:
    """Reads monomial moves as permutations of a space's *choices*: choice j·radix + d gives parameter j its value d."""

    def __init__(self, space: AffineSpace) -> None:
        self.space = space = space.centred
        self._values = np.arange(space.field.order or 0) if space.values is None else space.values
        rows, positions = space.terms
        self._coefficients = space.directions[rows, positions]
        self._edges = np.searchsorted(rows, np.arange(len(space.directions) + 1))
        self._choices: dict[Hashable, list[dict[Hashable, int]]] = defaultdict(list)
        for parameter, (key, multiples) in enumerate(self._lines(positions, self._coefficients)):
            self._choices[key].append({value: parameter * len(multiples) + d for d, value in enumerate(multiples)})

    def permutation(self, move: Move) -> list[int] | None:
        """Return the image of each choice, or None if the move does more than permute them."""
        space = self.space
        if move.indices is None or not equal(move.images(space.origin[None])[0], space.origin):
            return None
        (places, factors) = move.positions
        positions = space.terms[1]
        unused = {key: iter(choices) for key, choices in self._choices.items()}
        images: list[int] = []
        for key, multiples in self._lines(
            places[positions], space.field.multiply(self._coefficients, factors[positions])
        ):
            if key not in unused or (choices := next(unused[key], None)) is None:
                return None
            images += [choices[value] for value in multiples]
        return images

    def _lines(self, positions: Array, coefficients: Array) -> Iterator[tuple[Hashable, list[Hashable]]]:
        """Yield for each direction B a key of the set of its multiples t·B, and the first entry of each of those."""
        field = self.space.field
        rows = self.space.terms[0]
        order = np.lexsort((positions, rows))
        leading = coefficients[order][self._edges[:-1]]
        scales = field.array([field.reciprocal(entry) for entry in leading])
        places = positions[order].tolist()
        entries = field.rows(field.multiply(coefficients[order], scales[rows])[None])
        multiples = field.rows(field.multiply(leading[:, None], self._values))
        for (start, stop), firsts in zip(pairwise(self._edges.tolist()), multiples, strict=True):
            yield (tuple(places[start:stop]), entries[0][start:stop], frozenset(firsts)), list(firsts)
