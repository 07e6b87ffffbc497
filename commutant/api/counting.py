"""`commutant.count`: a whole space's distribution of dimensions, by formula."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import factorial
from typing import Generic, TypeVar, overload

import flint

from commutant.api.checks import Checks, passed, shown
from commutant.api.display import Displayed, Table, clipped
from commutant.core.checks import Check, require
from commutant.core.counting import closed_forms
from commutant.core.errors import InputError
from commutant.core.fields import finite_order
from commutant.core.limits import whole_number
from commutant.core.values import polynomial_text
from commutant.writers.numbers import brief_integer, share_text

MAX_N = 64
MAX_POLYNOMIAL_N = 30
# The time grows with the size of the answer, which has about n²/2 counts of n²·log₂ q bits.
MAX_WORK = 2 * 10**8

Number = TypeVar("Number", int, list[int])


@dataclass(frozen=True)
class Count(Displayed, Generic[Number]):
    """Counts over all n×n matrices. Without a `q`, each is a polynomial in q: its coefficients, constant first."""

    n: int
    q: int | None
    total: Number
    dimensions: dict[int, Number]
    classes: Number
    cyclic: Number
    commuting_pairs: Number
    checks: tuple[Check, ...]

    def _blocks(self) -> Iterator[str | Table]:
        def cells(dimension: int) -> list[str]:
            number: int | list[int] = self.dimensions[dimension]
            return [str(dimension), _brief(number), *_share(number, self.total)]

        yield f"all {self.n}×{self.n} matrices over GF({self.q or 'q'}): {_brief(self.total)}"
        yield Table(
            ["dimension", "matrices", "share"] if self.q else ["dimension", "matrices"], [*self.dimensions], cells
        )
        yield f"similarity classes: {_brief(self.classes)}"
        yield f"cyclic matrices: {_brief(self.cyclic)}"
        yield f"commuting pairs (A and X any matrices): {_brief(self.commuting_pairs)}"
        yield passed(self.checks)


@overload
def count(n: int, q: int | str) -> Count[int]: ...
@overload
def count(n: int, q: None = None) -> Count[list[int]]: ...
def count(n: int, q: int | str | None = None) -> Count[int] | Count[list[int]]:
    """Return how many n×n matrices over GF(q) have each centralizer dimension, without visiting one.

    A matrix commutes with q^dim others, which ties the distribution to the number of commuting pairs:

    >>> counted = count(3, 2)
    >>> counted.dimensions, counted.classes
    ({3: 412, 5: 98, 9: 2}, 14)
    >>> sum(number * 2**dimension for dimension, number in counted.dimensions.items()) == counted.commuting_pairs
    True
    >>> count(2).dimensions
    {2: [0, -1, 0, 0, 1], 4: [0, 1]}
    """
    if q is None:
        return _polynomials(whole_number("n, without a field,", n, 1, MAX_POLYNOMIAL_N))
    n = whole_number("n", n, 1, MAX_N)
    order = finite_order(q)
    if n**4 * order.bit_length() > MAX_WORK:
        largest = int((MAX_WORK / order.bit_length()) ** 0.25)
        raise InputError(f"n = {n} is too large for a field of this size; n may be at most {largest}")
    return _numbers(n, order)


def _numbers(n: int, q: int) -> Count[int]:
    dimensions = closed_forms.dimension_counts(n, q)
    total = q ** (n * n)
    pairs = closed_forms.commuting_pairs(n, q)
    commuting = flint.fmpz_poly([dimensions.get(d, 0) for d in range(n * n + 1)])(q)
    checks = require(
        [
            Check("totals", sum(dimensions.values()) == total, "the counts add up to q^(n²)"),
            Check("commuting-pairs", commuting == pairs, "Σ count·q^dimension is Feit and Fine's number of pairs"),
        ]
    )
    return Count(n, q, total, dimensions, closed_forms.class_count(n, q), dimensions[n], pairs, Checks(shown(checks)))


def _polynomials(n: int) -> Count[list[int]]:
    shape = _numbers(n, 2)

    def values_at(q: int) -> list[int]:
        at = _numbers(n, q)
        return [at.total, at.classes, at.commuting_pairs, *at.dimensions.values()]

    total, classes, pairs, *counts = map(list, closed_forms.polynomials_in_q(values_at, bits=factorial(n).bit_length()))
    dimensions = dict(zip(shape.dimensions, counts, strict=True))
    at_two = {d: sum(c << i for i, c in enumerate(f)) for d, f in dimensions.items()}
    agreement = Check("values", at_two == shape.dimensions, "at q = 2 the polynomials give the counts found directly")
    checks = Checks(shown(require([*shape.checks, agreement])))
    return Count(n, None, total, dimensions, classes, dimensions[n], pairs, checks)


def _share(number: int | list[int], total: int | list[int]) -> list[str]:
    return [share_text(number, total)] if isinstance(number, int) and isinstance(total, int) else []


def _brief(number: int | list[int]) -> str:
    return brief_integer(number) if isinstance(number, int) else clipped(polynomial_text(tuple(number), "q"))
