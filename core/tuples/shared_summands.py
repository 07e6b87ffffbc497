"""Taking a shared direct summand off both sides, or showing that there is none.

Let f intertwine from left to right and g from right to left. By Fitting's lemma the left side is the direct sum of
the image and the kernel of a high power of g·f, and f maps that image isomorphically to a summand of the right
side. So the sides share a summand exactly when some g·f is not nilpotent. By the Krull–Schmidt theorem they are
then similar exactly when what remains of them is.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from commutant.core.checks import Check
from commutant.core.errors import CheckError
from commutant.core.fields import Array, Field
from commutant.core.fields.linear import right_products
from commutant.core.tuples.pair import Pair


@dataclass(frozen=True, eq=False)
class Splitting:
    """Projections onto what remains of each side, and an intertwiner `match` between the summands taken off."""

    pair: Pair
    size: int
    match: Array
    left_rest: Array
    right_rest: Array

    @classmethod
    def start(cls, pair: Pair) -> "Splitting":
        """Return the splitting that has taken nothing off."""
        identity = pair.field.identity(pair.shape[0])
        return cls(pair, 0, pair.field.zeros(*pair.shape), identity, identity)

    @property
    def complete(self) -> bool:
        """True if nothing remains, so that `match` is a conjugator."""
        return self.size == len(self.match)

    def extended(self, f: Array, g: Array) -> "Splitting":
        """Return this splitting with the summand that f and g find in what remains, if they find any."""
        field = self.pair.field
        f = _product(field, self.right_rest, f, self.left_rest)
        g = _product(field, self.left_rest, g, self.right_rest)
        columns, rows = _factors(field, _stable_power(field, field.matmul(g, f)))
        if not len(rows):
            return self
        left = _projection(field, columns, rows)
        right = _projection(field, field.matmul(f, columns), field.matmul(rows, g))
        match = field.add(self.match, field.matmul(f, left))
        rests = field.subtract(self.left_rest, left), field.subtract(self.right_rest, right)
        return Splitting(self.pair, self.size + len(rows), match, *rests)

    def remainder(self) -> tuple[Pair, Array, Array]:
        """Return the pair that remains, and the A and B for which its conjugator U gives ours as match + A·U·B."""
        field = self.pair.field
        (into_left, onto_left), (into_right, onto_right) = (
            _factors(field, e) for e in (self.left_rest, self.right_rest)
        )
        left = [_product(field, onto_left, matrix, into_left) for matrix in self.pair.left]
        right = [_product(field, onto_right, matrix, into_right) for matrix in self.pair.right]
        return Pair(field, left, right), into_right, onto_left

    def check(self) -> Check:
        """Prove that both sides are direct sums of what remains and of summands that `match` makes similar."""
        pair = self.pair
        field = self.pair.field
        u = self.match
        passed = (
            all(
                np.array_equal(field.matmul(e, e), e)
                and field.rank(e) == len(e) - self.size
                and side.doubled().violation(e[None]) is None
                for side, e in ((pair, self.left_rest), (pair.swapped(), self.right_rest))
            )
            and pair.violation(u[None]) is None
            and field.rank(u) == self.size
            and not field.matmul(u, self.left_rest).any()
            and not field.matmul(self.right_rest, u).any()
        )
        return Check("summands", passed, "what was taken off is a direct summand of each side, and the two are similar")


def is_nilpotent(field: Field, forth: Sequence[Array], back: Sequence[Array]) -> bool:
    """Return whether the products g·f generate a nilpotent algebra, for f and g in two lists of packed stacks.

    The spaces V, G·F·V, G·F·G·F·V, … fall until they stop, and they stop at zero exactly in that case.
    """
    rows = field.identity(forth[0].shape[2])
    while len(rows):
        following = _image(field, back, _image(field, forth, rows))
        if len(following) == len(rows):
            return False
        rows = following
    return True


def find_splitting(pair: Pair, forth: Sequence[Array], back: Sequence[Array]) -> Splitting:
    """Take a summand off, given bases of all intertwiners each way whose products are not a nilpotent algebra.

    Those f for which the left ideal G·f is nilpotent form a subspace, so some f of the basis lies outside it. Its
    G·f is an algebra, and by Wedderburn's theorem an algebra that nilpotent matrices span is nilpotent. So one of
    the g·f splits. This needs the whole of G: a space of nilpotent span that is no algebra may hold other matrices.
    """
    field = pair.field
    start = Splitting.start(pair)
    for f in (f for stack in forth for f in stack if not is_nilpotent(field, [f[None]], back)):
        for g in (g for stack in back for g in stack):
            splitting = start.extended(field.array(f), field.array(g))
            if splitting.size:
                return splitting
    raise CheckError("the check 'summands' failed: the sides share a summand, but no intertwiner splits it off")


def _image(field: Field, stacks: Sequence[Array], rows: Array) -> Array:
    """Return rows that are a basis of the span of the images of the given rows under all matrices of the stacks."""
    image = field.zeros(0, stacks[0].shape[1])
    for stack in stacks:
        products = right_products(field, field.array(stack), rows.T).transpose(0, 2, 1)
        image = field.rref(np.vstack([image, *products]))[0]
    return image


def _stable_power(field: Field, matrix: Array) -> Array:
    """Return a power whose image and kernel are complements."""
    rank = field.rank(matrix)
    while (lower := field.rank(square := field.matmul(matrix, matrix))) < rank:
        matrix = square
        rank = lower
    return matrix


def _factors(field: Field, matrix: Array) -> tuple[Array, Array]:
    """Return independent columns and independent rows whose product is the matrix."""
    rows, pivots = field.rref(matrix)
    return matrix[:, pivots], rows


def _projection(field: Field, columns: Array, rows: Array) -> Array:
    """Return the projection onto the span of the columns, along the kernel of the rows."""
    middle = field.inverse(field.matmul(rows, columns))
    if middle is None:
        raise CheckError("the check 'summands' failed: the image and the kernel of a stable power meet")
    return _product(field, columns, middle, rows)


def _product(field: Field, *matrices: Array) -> Array:
    return reduce(field.matmul, matrices)
