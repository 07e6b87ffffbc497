"""How many n×n matrices over GF(q) have invariant factors of given degrees, by the cycle index.

The degrees are a partition of n. Each column of λ(f) gives deg f columns of that partition. So a term of a series here
is a partition, the columns, and multiplying two terms puts their columns together.
"""

from collections import defaultdict
from fractions import Fraction
from math import comb

from commutant.core.counting.class_sizes import primary_unit_count
from commutant.core.counting.cycle_index import irreducible_count
from commutant.core.counting.partitions import Partition, conjugate, partitions

_Series = dict[Partition, Fraction]


def degree_counts(n: int, q: int) -> dict[Partition, int]:
    """Return the count for each tuple of rising degrees.

    >>> degree_counts(3, 2) == {(3,): 412, (1, 2): 98, (1, 1, 1): 2}
    True
    """
    series: _Series = {(): Fraction(1)}
    for d in range(1, n + 1):
        one_irreducible = {
            tuple(sorted(conjugate(partition) * d)): Fraction(1, primary_unit_count(partition, q**d))
            for size in range(1, n // d + 1)
            for partition in partitions(size)
        }
        # Choose the k irreducibles of this degree that occur.
        with_k = series
        series = defaultdict(Fraction, series)
        for k in range(1, n // d + 1):
            with_k = _product(with_k, one_irreducible, n)
            for columns, value in with_k.items():
                series[columns] += comb(irreducible_count(d, q), k) * value
    group_order = primary_unit_count((1,) * n, q)
    whole = {columns: value for columns, value in series.items() if sum(columns) == n and value}
    return {conjugate(columns)[::-1]: int(value * group_order) for columns, value in whole.items()}


def _product(left: _Series, right: _Series, n: int) -> _Series:
    result: _Series = defaultdict(Fraction)
    for some, a in left.items():
        for others, b in right.items():
            if sum(some) + sum(others) <= n:
                result[tuple(sorted(some + others))] += a * b
    return result
