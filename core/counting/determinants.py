"""Determinants and traces for the cycle index.

The mark of a matrix is the pair of its determinant and its trace. The mark of a direct sum is the product of the
determinants and the sum of the traces. What is not asked for is left at 1 or 0, so that there are fewer marks.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from math import gcd

from commutant.core.counting.cycle_index import Irreducibles, Marks
from commutant.core.counting.restrictions import Restriction
from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.matrix.factoring import factor
from commutant.core.matrix.progress import report
from commutant.core.matrix.properties import negative
from commutant.core.values import Coefficients

Mark = tuple[int, int]

# The work grows with the square of n times the number of marks.
_MOST_WORK = 3000
_MOST_ROOTS_OF_UNITY = 5000


class Marking:
    """The marks of n×n matrices over a finite field, for a determinant other than 0, a trace, or both."""

    def __init__(self, field: Field, n: int, det: int | None, trace: int | None) -> None:
        self._field = field
        self._n = n
        self._q = field.order or 0
        self._determinants = range(1, 2 if det is None else self._q)
        self._traces = range(1 if trace is None else self._q)
        size = (self._determinants.stop - 1) * self._traces.stop
        if size * max(n, 2) > _MOST_WORK:
            raise InputError(
                f"over {field.name} a determinant or a trace has {size:,} values to tell apart, and at n = {n} the "
                f"formula can manage {_MOST_WORK // max(n, 2):,}; take a smaller field or size"
            )
        elements = field.array(range(self._q if size > 1 else 2))
        self._products = field.multiply(elements[:, None], elements[None, :]).tolist()
        self._sums = field.add(elements[:, None], elements[None, :]).tolist()
        self.marks = Marks((1, 0), (det or 1, trace or 0), self._combine)
        self._by_degree = self._all_irreducibles()

    def of(self, f: Coefficients) -> Mark:
        """Return the mark of a companion matrix."""
        det = f[0] if len(f) % 2 else negative(self._field, f[0])
        trace = negative(self._field, f[-2])
        # A determinant of 0 has no mark. Where determinants matter, the irreducible x is ruled out.
        return (int(det) or 1) if len(self._determinants) > 1 else 1, int(trace) if len(self._traces) > 1 else 0

    def unnamed(self, restriction: Restriction) -> Iterator[Irreducibles]:
        """Do what `Restriction.unnamed` does, with the irreducibles of each mark apart."""
        named = dict(restriction.named)
        for alike in restriction.unnamed(self._field, self._n, self._q):
            if restriction.period:
                counts = Counter(self.of(f) for f in self._dividing(alike.degree, restriction.period) if f not in named)
            else:
                counts = self._by_degree[alike.degree].copy()
                counts.subtract(self.of(f) for f in named if len(f) - 1 == alike.degree)
            yield from (Irreducibles(alike.degree, count, alike.partitions, mark) for mark, count in (+counts).items())

    def _combine(self, a: Mark, b: Mark) -> Mark:
        return self._products[a[0]][b[0]], self._sums[a[1]][b[1]]

    def _all_irreducibles(self) -> dict[int, Counter[Mark]]:
        """Count the irreducibles by degree and mark.

        Take the monic polynomials of degree m that x does not divide. From m = 2 on, they are spread evenly over all
        marks. The irreducibles are what is left of them after the products of irreducibles of lower degree.
        """
        all_marks = list(product(self._determinants, self._traces))
        products: list[Counter[Mark]] = [Counter({(1, 0): 1}), *(Counter() for _ in range(self._n))]
        by_degree = {}
        for degree in range(1, self._n + 1):
            report("counting irreducible polynomials", degree - 1, self._n)
            if degree == 1:
                by_degree[1] = Counter(self.of((constant, 1)) for constant in range(1, self._q))
            else:
                each = (self._q - 1) * self._q ** (degree - 1) // len(all_marks)
                by_degree[degree] = Counter({mark: each - products[degree][mark] for mark in all_marks})
            for mark, count in by_degree[degree].items():
                self._multiply_in(products, degree, mark, count)
        by_degree[1][self.of((0, 1))] += 1
        return by_degree

    def _multiply_in(self, products: list[Counter[Mark]], degree: int, mark: Mark, count: int) -> None:
        """Let the products use so many more irreducibles, each any number of times."""
        for total in range(self._n, degree - 1, -1):
            power = (1, 0)
            ways = 1
            for used in range(1, total // degree + 1):
                power = self._combine(power, mark)
                ways = ways * (count + used - 1) // used
                for other, number in products[total - used * degree].items():
                    products[total][self._combine(power, other)] += ways * number

    def _dividing(self, degree: int, period: int) -> list[Coefficients]:
        roots = gcd(period, self._q**degree - 1)
        if roots > _MOST_ROOTS_OF_UNITY:
            raise InputError("this order is too large to be counted together with a determinant or a trace")
        factors = factor(self._field, self._field.polynomial([0, 1]) ** roots - 1)
        return [self._field.coefficients(f) for f, _ in factors if f.degree() == degree]
