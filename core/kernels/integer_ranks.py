"""Emits code that finds the degrees of the invariant factors of integer matrices from ranks, with no prime.

If the matrices are strictly upper triangular, the ranks of their powers give their Jordan blocks. Otherwise the rank
of I, A, …, Aⁿ⁻¹ is the largest degree, which settles the others if it is 1, n − 1 or n. For n = 4, traces mostly
settle the case that is left.

Elimination has no division: a row r becomes p·r − f·s, for an earlier row s with the pivot p. Lanes wrap round, but
what is not zero in a lane is not zero, and what was eliminated is. So the rank that is found is never too high. It is
exact if nothing wrapped: entries lie in [−8, 8), so that 16 of their products add up, and all other factors in
[−128, 128). A matrix that needs an exact rank and fails that test is left unsettled.

Layout: a matrix in each lane of 16 bits, row by row. A result is the ends of a record, or 2ⁿ for one that is unsettled.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations, pairwise
from operator import add, or_

from commutant.core.kernels.builder.ir import Memory, Operand, Value

_ENTRY_LIMIT = 8
_FACTOR_LIMIT = 128
# Any vector gives right answers. One without small relations is cyclic for nearly every cyclic matrix.
_VECTOR = (1, 10946, 23333, 4099, 30011, 17502)


class IntegerRanks:
    """Emits either way for the matrix `a`, which stays as it is."""

    def __init__(self, n: int, a: Memory) -> None:
        self.code = code = a.code
        self.n = n
        self.a = a
        self.kind = a.type
        self.one = code.value(a.type, 1)
        self.power = code.array(a.type, n * n)
        self.rows = code.array(a.type, n**3)
        # A bit is set here by each factor that is out of its range.
        self.excess = code.variable(a.type, 0)
        for i in code.count(0, n):
            for j, entry in enumerate(self._factors([a[i * n + j] for j in range(n)], _ENTRY_LIMIT)):
                self.power[i * n + j] = entry

    def by_powers(self) -> Value:
        """Return the ends of a strictly upper triangular matrix."""
        # Aᵏ is zero outside its first n − k rows and last n − k columns. Its sparse last rows go first.
        n = self.n
        ranks = [self.code.value(self.kind, self.n)]
        for k in range(1, n):
            for i in self.code.count(0, size := n - k):
                for j in range(size):
                    self.rows[(size - 1 - i) * size + j] = self.power[i * n + k + j]
                self._multiply(i, {j: range(k, j) for j in range(k + 1, n)})
            ranks.append(self._rank(size, size))
        # So many blocks have the size k or more. The j largest together have the size Σ min(blocks, j).
        blocks = [*(high - low for high, low in pairwise(ranks)), ranks[-1]]
        sizes = (reduce(add, (count.least(j) for count in blocks)) for j in range(1, n + 1))
        return self.excess.get().equals(0).choose(reduce(or_, (self.one << (size - 1 & 15) for size in sizes)), 2**n)

    def by_largest_degree(self) -> Value:
        """Return the ends of any matrix. I is eliminated at once, with the first entry as its pivot."""
        n = self.n
        width = self.n**2 - 1
        traces = self.code.array(self.kind, self.n)
        for k in self.code.count(0, n - 1):
            traces[k] = reduce(add, (self.power[i * (n + 1)] for i in range(n)))
            for cell in range(1, n * n):
                self.rows[k * width + cell - 1] = self.power[cell] - (0 if cell % (n + 1) else self.power[0])
            for i in self.code.count(0, (k < n - 2).choose(self.code.value(k.type, n), 0)):
                self._multiply(i, dict.fromkeys(range(n), range(n)))
        rank = self._rank(n - 1, width)
        cyclic = self.one << n - 1
        ends = rank.equals(n - 2).choose(cyclic | cyclic >> 1, rank.equals(0).choose(self.one * (2**n - 1), 2**n))
        ends = self.excess.get().equals(0).choose(ends, 2**n)
        if n == 4:
            ends = rank.equals(1).choose(self._by_moments(*(traces[k] for k in range(3))), ends)
        return rank.equals(n - 1).choose(cyclic, ends)

    def _by_moments(self, t1: Value, t2: Value, t3: Value) -> Value:
        """Return the ends of a 4×4 matrix whose largest degree is 2, from the traces of its powers.

        Unless it has a single eigenvalue, the degrees are 2, 2 exactly if the eigenvalues' third central moment is 0.
        """
        # Up to this limit, the third moment fits a lane.
        t3, rest = self._factors([t3, 6 * t2 - t1 * t1], 512)
        ends = (8 * t3).equals(t1 * rest).choose(self.one * 0b1010, 0b1110)
        return (self.excess.get().equals(0) & (4 * t2).differs(t1 * t1)).choose(ends, 2**self.n)

    def _multiply(self, i: Value, terms: dict[int, range]) -> None:
        """Multiply some entries of row i of the power by A, each with the terms that may not be zero."""
        n = self.n
        used = sorted(set().union(*terms.values()))
        row = dict(zip(used, self._factors([self.power[i * n + k] for k in used]), strict=True))
        for j, inner in terms.items():
            self.power[i * n + j] = reduce(add, (row[k] * self.a[k * n + j] for k in inner))

    def _rank(self, count: int, width: int) -> Value:
        """Return the rank of the first `rows`, destroying them. A row's pivot is its first entry that is not zero."""
        code = self.code
        rank = self.code.variable(self.kind, 0)
        for above in code.count(0, count):
            s = self._row(above, width)
            masks = [x.differs(0) for x in s]
            pivot = _first(masks, s)
            rank.set(rank.get() + pivot.least(1))
            p = pivot.equals(0).choose(self.one, pivot)
            for below in code.count(above + 1, count):
                r = self._factors(self._row(below, width))
                f = _first(masks, r)
                for j in range(width):
                    self.rows[below * width + j] = p * r[j] - f * s[j]
            with code.when(above + 1 < count):
                self._factors(s)
        return rank.get()

    def _row(self, i: Operand, width: int) -> list[Value]:
        return [self.rows[i * width + j] for j in range(width)]

    def _factors(self, numbers: Sequence[Value], limit: int = _FACTOR_LIMIT) -> Sequence[Value]:
        """Note in which lanes some numbers leave the range from −limit up to limit, and return them."""
        if numbers:
            self.excess.set(self.excess.get() | reduce(or_, (x + limit for x in numbers)) & -2 * limit)
        return numbers


def has_cyclic_vector(n: int, a: Memory) -> Value:
    """Return the flag that det(v, A·v, …, Aⁿ⁻¹·v) is not zero in its lane, for one fixed v. Then A is cyclic.

    Laplace's expansion takes every minor once. It needs no pivot, and holds for entries of any size.
    """
    column = [a.code.value(a.type, entry) for entry in _VECTOR[:n]]
    minors: dict[tuple[int, ...], Value] = {(i,): entry for i, entry in enumerate(column)}
    for order in range(2, n + 1):
        column = [reduce(add, (a[i * n + j] * column[j] for j in range(n))) for i in range(n)]
        terms = {
            rows: [column[i] * minors[rows[:at] + rows[at + 1 :]] for at, i in enumerate(rows)]
            for rows in combinations(range(n), order)
        }
        minors = {rows: reduce(add, each[::2]) - reduce(add, each[1::2]) for rows, each in terms.items()}
    (determinant,) = minors.values()
    return determinant.differs(0)


def _first(flags: Sequence[Value], numbers: Sequence[Value]) -> Value:
    """Return the first number whose flag is set, or else the last."""
    return reduce(lambda later, j: flags[j].choose(numbers[j], later), range(len(numbers) - 1)[::-1], numbers[-1])
