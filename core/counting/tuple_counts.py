"""Counting k-tuples of n×n matrices over GF(q), and their classes under simultaneous similarity.

Write w_k(A) for the number of k-tuples inside the centralizer of A: all of them, or the commuting ones. Then

- the commuting k-tuples number Σ_A w_{k−1}(A), over all matrices A;
- the classes of k-tuples number Σ_A w_k(A) / |GL_n(q)|, over the invertible A, by Burnside's lemma.

A centralizer is the product of those of its primary parts. The part of type λ at an irreducible of degree d has the
centralizer of a nilpotent matrix of type λ over GF(q^d). So both sums are coefficients of the cycle index

    Π_f Σ_λ w(λ, q^deg f) · u^(deg f · |λ|) / a(λ, q^deg f),

where a counts the units of that centralizer. Only its commuting pairs have no formula, and take a census.

Commuting tuples split by their joint eigenvalues. So their series is a product of the series of nilpotent tuples, with
a factor for each closed point of affine k-space. Taking logarithms gives the nilpotent tuples, and their classes.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import flint

from commutant.core.checks import Check
from commutant.core.counting import closed_forms
from commutant.core.counting.class_sizes import primary_unit_count
from commutant.core.counting.cycle_index import irreducible_count
from commutant.core.counting.partitions import Partition, partitions
from commutant.core.errors import InputError
from commutant.core.fields import Element
from commutant.core.limits import whole_number
from commutant.core.matrix.progress import report
from commutant.core.paper.centralizer import centralizer_dimension

# The type of a nilpotent matrix, and the order of its field.
PrimaryType = tuple[Partition, int]
# The coefficients of a power series in u, constant first.
_Series = list[Element]

_LONGEST_COMMUTING = 3
_LONGEST = 1000


@dataclass(frozen=True)
class TupleKind:
    """Which tuples are counted."""

    length: int = 2
    commuting: bool = False
    nilpotent: bool = False

    def __post_init__(self) -> None:
        whole_number("the length", self.length, 1, _LONGEST)
        if self.nilpotent and not self.commuting:
            raise InputError("nilpotent tuples are counted only among the commuting ones; add --commuting")
        if self.commuting and self.length > _LONGEST_COMMUTING:
            raise InputError(
                "commuting tuples are out of reach from length 4 on, and their classes from length 3 on: "
                "they need the commuting triples inside each centralizer, which no census counts"
            )

    @property
    def words(self) -> str:
        """Such as "commuting pairs"."""
        noun = {2: "pairs", 3: "triples"}.get(self.length, f"{self.length}-tuples")
        return "commuting " * self.commuting + "nilpotent " * self.nilpotent + noun

    @property
    def has_classes(self) -> bool:
        """Whether the method reaches the classes."""
        return not self.commuting or self.length < _LONGEST_COMMUTING

    def censuses_needed(self, n: int, q: int) -> Iterator[PrimaryType]:
        """Yield the types whose centralizers' commuting pairs are needed, and have no formula."""
        for degree in range(1, n + 1) if self.commuting and self.length > 1 else ():
            for size in range(1, n // degree + 1):
                yield from ((each, q**degree) for each in partitions(size) if _pairs_by_formula(each, 2) is None)


class TupleCounter:
    """Counts tuples of one kind. `pairs` has the commuting pairs in the centralizer of each type that it needs."""

    def __init__(self, kind: TupleKind, pairs: Mapping[PrimaryType, int]) -> None:
        self._kind = kind
        self._pairs = pairs

    def tuples(self, n: int, q: int) -> Element:
        """Return the number of tuples. It is a fraction, which is whole unless something is wrong."""
        length = self._kind.length
        if not self._kind.commuting:
            return flint.fmpq(q) ** (length * n * n)
        return self._coefficient(n, q, length - 1, invertible=False) * primary_unit_count((1,) * n, q)

    def classes(self, n: int, q: int) -> Element:
        """Return the number of classes, likewise."""
        return self._coefficient(n, q, self._kind.length, invertible=True)

    def _coefficient(self, n: int, q: int, inner_length: int, *, invertible: bool) -> Element:
        def logarithm(size: int, order: int) -> _Series:
            return self._logarithm(size, order, inner_length, invertible=invertible)

        series = self._nilpotent_logarithm(n, q, logarithm) if self._kind.nilpotent else logarithm(n, q)
        return _exponential(series)[n]

    def _logarithm(self, n: int, q: int, inner_length: int, *, invertible: bool) -> _Series:
        """Return the logarithm of the cycle index with the weight w_k, for k = `inner_length`."""
        total = [flint.fmpq(0)] * (n + 1)
        for degree in range(1, n + 1):
            order = q**degree
            primary = []
            for size in range(n // degree + 1):
                report("summing over the types", size, n + 1)
                weights = ((self._weight(each, order, inner_length), each) for each in partitions(size))
                primary.append(sum(flint.fmpq(weight, primary_unit_count(each, order)) for weight, each in weights))
            count = irreducible_count(degree, q) - (invertible and degree == 1)
            for size, term in enumerate(_logarithm(primary)):
                total[size * degree] += count * term
        return total

    def _nilpotent_logarithm(self, n: int, q: int, of_all: Callable[[int, int], _Series]) -> _Series:
        """Take away the closed points of higher degree. What is left belongs to the q^k points of degree 1."""
        points = q**self._kind.length
        total = of_all(n, q)
        for degree in range(2, n + 1):
            for size, term in enumerate(self._nilpotent_logarithm(n // degree, q**degree, of_all)):
                total[size * degree] -= irreducible_count(degree, points) * term
        return [term / points for term in total]

    def _weight(self, partition: Partition, order: int, length: int) -> int:
        if self._kind.commuting and length == 2:
            return _pairs_by_formula(partition, order) or self._pairs[partition, order]
        return int(order ** (length * centralizer_dimension(partition)))


def check_sum(kind: TupleKind, n: int, q: int) -> list[Check]:
    """Check that the same sums give known numbers for shorter tuples, which need no census."""
    pairs = TupleCounter(TupleKind(2, commuting=True), {}).tuples(n, q)
    single = TupleCounter(replace(kind, length=1), {})
    checks = [
        Check("feit-fine", pairs == closed_forms.commuting_pairs(n, q), "the same sum gives Feit and Fine's pairs")
    ]
    if kind.nilpotent:
        is_right = (single.tuples(n, q), single.classes(n, q)) == (q ** (n * n - n), len(partitions(n)))
        return [*checks, Check("length-one", is_right, "the same sum gives the nilpotent matrices and their classes")]
    is_right = single.classes(n, q) == closed_forms.class_count(n, q)
    return [*checks, Check("length-one", is_right, "the same sum gives the similarity classes of single matrices")]


def _pairs_by_formula(partition: Partition, order: int) -> int | None:
    """The centralizer of one block is commutative, and that of the zero matrix holds all matrices."""
    if len(partition) <= 1:
        return int(order ** (2 * sum(partition)))
    return closed_forms.commuting_pairs(len(partition), order) if partition[0] == 1 else None


def _logarithm(series: _Series) -> _Series:
    """By F′ = (log F)′·F, for a series that starts with 1."""
    result = [flint.fmpq(0)]
    for m in range(1, len(series)):
        result.append(series[m] - sum((j * result[j] * series[m - j] for j in range(1, m)), flint.fmpq(0)) / m)
    return result


def _exponential(series: _Series) -> _Series:
    result = [flint.fmpq(1)]
    for m in range(1, len(series)):
        result.append(sum(j * series[j] * result[m - j] for j in range(1, m + 1)) / m)
    return result
