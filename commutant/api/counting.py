"""`commutant.count`: a whole space's distribution of dimensions, by formula."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from math import factorial
from typing import Any, Generic, TypeVar, overload

import flint

from commutant.api.checks import Checks, passed, shown
from commutant.api.display import Displayed, Table, clipped
from commutant.core.checks import Check, require
from commutant.core.counting import closed_forms
from commutant.core.counting.match_checks import checked_matches
from commutant.core.counting.matches import Matches, Question
from commutant.core.errors import InputError
from commutant.core.fields import Field, Polynomial, finite_order, parse_field
from commutant.core.limits import whole_number
from commutant.core.options.conditions import condition_words, normal_conditions
from commutant.core.values import polynomial_text
from commutant.writers.numbers import brief_integer, share_text

MAX_N = 64
MAX_POLYNOMIAL_N = 30
# The time grows with the size of the answer, which has about n²/2 counts of n²·log₂ q bits.
MAX_WORK = 2 * 10**8

Number = TypeVar("Number", int, list[int])


@dataclass(frozen=True)
class Count(Displayed, Generic[Number]):
    """Counts over all n×n matrices. Without a `q`, each is a polynomial in q: its coefficients, constant first.

    With `conditions`, the `dimensions` are those of the `matches`. A coefficient may then be a fraction, as text.
    """

    n: int
    q: int | None
    total: Number
    dimensions: dict[int, Number]
    classes: Number
    cyclic: Number
    commuting_pairs: Number
    checks: tuple[Check, ...]
    conditions: str | None = None
    matches: Number | None = None
    matching_classes: Number | None = None

    def document(self) -> dict[str, Any]:
        """Return what `count --json` prints."""
        return {name: value for name, value in vars(self).items() if value is not None or name == "q"}

    def _blocks(self) -> Iterator[str | Table]:
        def cells(dimension: int) -> list[str]:
            number: int | list[int] = self.dimensions[dimension]
            return [str(dimension), _brief(number), *_share(number, self.matches or self.total)]

        yield f"all {self.n}×{self.n} matrices over GF({self.q or 'q'}): {_brief(self.total)}"
        if self.matches is not None and self.matching_classes is not None:
            yield f"matrices that match ({self.conditions}): {_brief(self.matches)}"
            yield f"similarity classes that match: {_brief(self.matching_classes)}"
        yield Table(
            ["dimension", "matrices", "share"] if self.q else ["dimension", "matrices"], [*self.dimensions], cells
        )
        if self.conditions is None:
            yield f"similarity classes: {_brief(self.classes)}"
            yield f"cyclic matrices: {_brief(self.cyclic)}"
            yield f"commuting pairs (A and X any matrices): {_brief(self.commuting_pairs)}"
        yield passed(self.checks)


@overload
def count(n: int, q: int | str, **conditions: Any) -> Count[int]: ...
@overload
def count(n: int, q: None = None, **conditions: Any) -> Count[list[int]]: ...
def count(n: int, q: int | str | None = None, **conditions: Any) -> Count[int] | Count[list[int]]:
    """Return how many n×n matrices over GF(q) have each centralizer dimension, without visiting one.

    A matrix commutes with q^dim others, which ties the distribution to the number of commuting pairs:

    >>> counted = count(3, 2)
    >>> counted.dimensions, counted.classes
    ({3: 412, 5: 98, 9: 2}, 14)
    >>> sum(number * 2**dimension for dimension, number in counted.dimensions.items()) == counted.commuting_pairs
    True
    >>> count(2).dimensions
    {2: [0, -1, 0, 0, 1], 4: [0, 1]}

    The `conditions` are those of a query:

    >>> count(4, 2, invertible=True).matching_classes
    14
    """
    asked = normal_conditions(conditions)
    if q is None:
        n = whole_number("n, without a field,", n, 1, MAX_POLYNOMIAL_N)
        return _matching_polynomials(_question(parse_field("Q"), n, asked), asked) if asked else _polynomials(n)
    n = whole_number("n", n, 1, MAX_N)
    order = finite_order(q)
    if n**4 * order.bit_length() > MAX_WORK:
        largest = int((MAX_WORK / order.bit_length()) ** 0.25)
        raise InputError(f"n = {n} is too large for a field of this size; n may be at most {largest}")
    return _matching_numbers(_question(parse_field(order), n, asked), asked) if asked else _numbers(n, order)


def _question(field: Field, n: int, asked: Mapping[str, Any]) -> Question:
    from commutant.service.condition_values import value_in_field

    if "count" in asked or "real" in asked:
        why = "--count is about the rows of a job" if "count" in asked else "--real has a meaning only over Q"
        raise InputError(f"{why}; run a census, and ask `query`")
    values = {name: value_in_field(name, value, field, warnings.warn) for name, value in asked.items()}
    if field.order is None and values.get("satisfies") and values["satisfies"][-1] not in (1, -1):
        raise InputError("without a field, the polynomial of --satisfies must be monic; give a field with -q")
    if "matrix" in values and field.order is None:
        raise InputError("the class of a matrix depends on the field; give one with -q")
    return Question(field, n, values)


def _matching_numbers(question: Question, asked: Mapping[str, Any]) -> Count[int]:
    q = question.field.order or 0
    whole = _numbers(question.n, q)
    found, checks = checked_matches(question, q)
    is_bounded = all(0 < count <= whole.dimensions.get(d, 0) for d, count in found.matrices.items())
    checks.append(Check("bounds", is_bounded, "no dimension has more matches than matrices"))
    return replace(
        whole,
        dimensions=found.matrices,
        checks=Checks([*whole.checks, *shown(require(checks))]),
        conditions=_words(asked),
        matches=sum(found.matrices.values()),
        matching_classes=sum(found.classes.values()),
    )


def _matching_polynomials(question: Question, asked: Mapping[str, Any]) -> Count[list[int]]:
    n = question.n
    whole = _polynomials(n)

    def values_of(found: Matches) -> list[int]:
        totals = [sum(found.matrices.values()), sum(found.classes.values())]
        return [*totals, *(found.matrices.get(d, 0) for d in whole.dimensions)]

    polynomials = closed_forms.rational_polynomials_in_q(n, lambda q: values_of(question.matches(q)))
    matches, classes, *counts = polynomials
    found, checks = checked_matches(_question(parse_field(2), n, asked), 2)
    checks = [replace(check, detail=f"over GF(2), {check.detail}") for check in checks]
    agrees = [f(2) for f in polynomials] == values_of(found)
    checks.append(Check("match-values", agrees, "at q = 2 the polynomials give the matches found over GF(2)"))

    def listed(f: Polynomial) -> list[Any]:
        return list(question.field.coefficients(f))

    return replace(
        whole,
        dimensions={d: listed(f) for d, f in zip(whole.dimensions, counts, strict=True) if f},
        checks=Checks([*whole.checks, *shown(require(checks))]),
        conditions=_words(asked),
        matches=listed(matches),
        matching_classes=listed(classes),
    )


def _words(asked: Mapping[str, Any]) -> str:
    return ", ".join(condition_words(name, value) for name, value in asked.items())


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
