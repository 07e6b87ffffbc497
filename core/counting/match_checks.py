"""The checks of a count with conditions, by two methods that do not use the series of `cycle_index`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import accumulate, product, zip_longest
from math import prod
from operator import mul
from typing import Any

import flint

from commutant.core.checks import Check
from commutant.core.counting.class_sizes import class_size, primary_unit_count
from commutant.core.counting.closed_forms import class_count
from commutant.core.counting.cycle_index import Irreducibles, Partitions
from commutant.core.counting.matches import Matches, Question
from commutant.core.counting.partitions import partitions
from commutant.core.fields import Element, Field, Polynomial
from commutant.core.matrix.properties import PROPERTIES, SimilarityClass
from commutant.core.options.conditions import CONDITIONS, Comparison
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import Coefficients, counted

_MOST_LISTED = 1500


def checked_matches(question: Question, q: int) -> tuple[Matches, list[Check]]:
    """Return the answer to a question over its finite field, and the checks that apply to it."""
    matrices = question.by_dimension(q, classes=False)
    classes = question.by_dimension(q, classes=True)
    found = Matches(question.of_wanted_dimensions(matrices), question.of_wanted_dimensions(classes))
    listing = _check_by_listing(question, found)
    checks = [listing] if listing else []
    if question.marking is None:
        checks.append(_check_by_plain_series(question, q, sum(matrices.values()), sum(classes.values())))
    return found, checks


def _check_by_listing(question: Question, found: Matches) -> Check | None:
    """List the classes, and test each as `query` would. If they are too many, do so at a smaller size."""
    field = question.field
    q = field.order or 0
    sizes = [n for n in range(1, question.n + 1) if class_count(n, q) <= _MOST_LISTED]
    if not sizes:
        return None
    n = sizes[-1]
    by_formula = found if n == question.n else Question(field, n, question.conditions).matches(q)
    matrices: Counter[int] = Counter()
    classes: Counter[int] = Counter()
    for each in _all_classes(field, n):
        if all(_meets(each, name, value) for name, value in question.conditions.items()):
            matrices[_dimension(each)] += class_size(each.primary_parts, q)
            classes[_dimension(each)] += 1
    claim = f"testing each of the {counted(class_count(n, q), 'class', 'classes')} gives the same counts"
    if n < question.n:
        claim = f"at n = {n}, {claim} as the formula"
    fault = None if Matches(dict(matrices), dict(classes)) == by_formula else f"at n = {n}, the listed classes disagree"
    return Check.of("listed-classes", fault, claim, informative=n == question.n or bool(classes))


def _check_by_plain_series(question: Question, q: int, matrices: int, classes: int) -> Check:
    """Count again without the dimensions, in fractions and by Hall's formula."""
    n = question.n
    totals = []
    for is_weighted in (True, False):
        terms = (sign * _coefficient(n, q if is_weighted else 1, factors) for sign, factors in question.products(q))
        totals.append(sum(terms) * (primary_unit_count((1,) * n, q) if is_weighted else 1))
    fault = None if totals == [matrices, classes] else "a series without dimensions gives other totals"
    return Check.of("matches", fault, "a second series, without dimensions, gives the same totals")


def _coefficient(n: int, base: int, factors: Sequence[Irreducibles]) -> Element:
    series = flint.fmpq_poly([1])
    for each in factors:
        spread = [0] * (n + 1)
        spread[:: each.degree] = _hall_series(n // each.degree, base**each.degree, each.partitions)
        series = (series * _power(flint.fmpq_poly(spread), each.count, n)).truncate(n + 1)
    return series[n]


def _power(f: Polynomial, exponent: int, n: int) -> Polynomial:
    """By the binomial theorem."""
    if exponent == 1:
        return f
    total = term = flint.fmpq_poly([1])
    for k in range(1, n + 1):
        term = (term * (f - 1)).truncate(n + 1) * flint.fmpq(exponent - k + 1, k)
        total = total + term
    return total


@cache
def _hall_series(size: int, base: int, allowed: Partitions) -> list[Any]:
    """Return Σ 1/a(λ, Q) by the size of λ, where a(λ, Q) = Π_i Q^(λ′ᵢ²) · (1 − 1/Q)…(1 − 1/Q^mᵢ)."""
    sums = [flint.fmpq(0)] * (size + 1)
    if allowed.exactly:
        if allowed.exactly in allowed and sum(allowed.exactly) <= size:
            sums[sum(allowed.exactly)] = flint.fmpq(1, primary_unit_count(allowed.exactly, base) if base > 1 else 1)
        return sums
    factors = (flint.fmpq(base**k, max(base**k - 1, 1)) for k in range(1, size + 1))
    of_repeats = list(accumulate(factors, mul, initial=flint.fmpq(1)))
    # The parts are chosen from the largest down. A state is their sum and their number.
    states = {(0, 0): flint.fmpq(1)}
    for part in range(min(size, allowed.largest.stop - 1), 0, -1):
        after: dict[tuple[int, int], Element] = defaultdict(flint.fmpq)
        for (total, parts), weight in states.items():
            for repeats in range(min((size - total) // part, allowed.parts.stop - 1 - parts) + 1):
                if parts or not repeats or part in allowed.largest:
                    column = parts + repeats
                    after[total + repeats * part, column] += weight * of_repeats[repeats] / base ** (column**2)
        states = after
    for (total, parts), weight in states.items():
        if total in allowed.size and parts in allowed.parts and (parts or 0 in allowed.largest):
            sums[total] += weight
    return sums


def _all_classes(field: Field, n: int) -> Iterator[SimilarityClass]:
    for lower_coefficients in product(range(field.order or 0), repeat=n):
        factors = field.polynomial([*lower_coefficients, 1]).factor()[1]
        for choice in product(*(partitions(exponent) for _, exponent in factors)):
            layers = zip_longest(*choice, fillvalue=0)
            falling = (prod(f**e for (f, _), e in zip(factors, layer, strict=True)) for layer in layers)
            yield SimilarityClass(field, tuple(map(field.coefficients, falling))[::-1])


def _dimension(matrices: SimilarityClass) -> int:
    return sum((len(f) - 1) * centralizer_dimension(parts) for f, parts in matrices.primary_parts.items())


def _meets(matrices: SimilarityClass, name: str, wanted: Any) -> bool:
    condition = CONDITIONS[name]
    key = condition.key or name
    if key == "dimension":
        return _dimension(matrices) in condition.range_of(wanted)
    if condition.comparison is Comparison.DIVIDES:
        return bool(matrices.field.polynomial(wanted) % matrices.field.polynomial(matrices.minimal_polynomial) == 0)
    if key in PROPERTIES:
        return bool(PROPERTIES[key](matrices) == wanted)
    factors: tuple[Coefficients, ...] = matrices.invariant_factors
    columns: Mapping[str, Any] = {"invariant_factors": factors, "factors": len(factors), "cyclic": len(factors) == 1}
    return bool(wanted == (columns[key] if key in columns else getattr(matrices.traits, key)))
