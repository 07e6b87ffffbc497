"""The quotient of kⁿ by the span of some rows, with maps that cost n² times the number of those rows."""

import numpy as np

from commutant.core.fields import Array, Field


class Quotient:
    """kⁿ / S, where S is spanned by as many leading groups of `group` rows as are independent together.

    One elimination gives a basis of kⁿ: the rows of S, the later rows that are independent of those before them, and
    unit vectors. The last two kinds are the basis of the quotient.

    `subspace` holds the rows of S, and a row of kⁿ times `coordinates` gives its coefficients on them.
    """

    def __init__(self, field: Field, rows: Array, group: int) -> None:
        count, n = rows.shape
        reduced, pivots = field.rref(np.concatenate([rows, field.identity(count)], axis=1))
        rank = sum(pivot < n for pivot in pivots)
        recipes = reduced[:rank, n:]
        dependent = []
        if rank < count:
            # Reduced from the right, each relation ends in a row that depends on earlier ones, and removes it.
            relations, ends = field.rref(reduced[rank:, n:][:, ::-1])
            dependent = [count - 1 - end for end in ends]
            recipes = field.subtract(recipes, field.matmul(recipes[:, dependent], relations[:, ::-1]))
        size = min(dependent, default=count) // group * group
        later = sorted(set(range(size, count)).difference(dependent))
        self.field = field
        self._pivots = pivots[:rank]
        self._free = np.array(sorted(set(range(n)).difference(self._pivots)), dtype=np.intp)
        self._later = rows[later]
        # Row i is the class of the unit vector at pivot i. The other unit vectors are basis elements.
        self._classes = np.hstack([recipes[:, later], field.negative(reduced[:rank, self._free])])
        self.subspace = rows[:size]
        self.coordinates = field.zeros(n, size)
        self.coordinates[self._pivots] = recipes[:, :size]

    def induced(self, m: Array) -> Array:
        """Return the action on the quotient of a matrix that leaves S invariant."""
        field = self.field
        later = len(self._later)
        images = np.concatenate([field.matmul(self._later, m), m[self._free]])
        classes = field.matmul(images.take(self._pivots, axis=1), self._classes)
        classes[:, later:] = field.add(classes[:, later:], images.take(self._free, axis=1))
        return classes

    def lift(self, classes: Array) -> Array:
        """Return rows of kⁿ that lie in the given classes."""
        field = self.field
        later = len(self._later)
        units = field.zeros(len(classes), len(self.coordinates))
        units[:, self._free] = classes[:, later:]
        return field.add(units, field.matmul(classes[:, :later], self._later)) if later else units
