"""How many n×n matrices over GF(q), and how many classes, meet some conditions.

The conditions have the names of the table of conditions, and plain values of the field. That of `matrix` is its
invariant factors.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from commutant.core.counting.cycle_index import Irreducibles, Marks, count_by_dimension
from commutant.core.counting.determinants import Marking
from commutant.core.counting.restrictions import restrictions
from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.options.conditions import CONDITIONS, Range


@dataclass(frozen=True)
class Matches:
    """The numbers of matrices and of classes, by dimension."""

    matrices: dict[int, int]
    classes: dict[int, int]


class Question:
    """Conditions on all n×n matrices. Over Q they stand for the same conditions over every finite field."""

    def __init__(self, field: Field, n: int, conditions: Mapping[str, Any]) -> None:
        self.field = field
        self.n = n
        self.conditions = conditions
        self.dimension_ranges: list[Range] = []
        rest = []
        for name, value in conditions.items():
            if (CONDITIONS[name].key or name) == "dimension":
                self.dimension_ranges.append(CONDITIONS[name].range_of(value))
            elif name == "det":
                rest.append(("invertible", value != 0))
            elif name == "order" and value == 1:
                rest.append(("satisfies", field.coefficients(field.polynomial([0, 1]) - 1)))
            elif name != "trace":
                rest.append((name, value))
        det = conditions.get("det") or None
        trace = conditions.get("trace")
        if field.order is None:
            _require_polynomial(det, trace, conditions.get("order", 1))
        self.terms = restrictions(field, n, rest)
        if field.order is None:
            self._require_same_roots_in_all_fields()
        is_marked = field.order is not None and (det, trace) != (None, None)
        self.marking = Marking(field, n, det, trace) if is_marked else None

    def products(self, q: int) -> Iterator[tuple[int, list[Irreducibles]]]:
        """Yield the coefficients and the factors of the products whose sum is the answer over GF(q)."""
        for restriction, coefficient in self.terms.items():
            named = restriction.named_partitions(self.field)
            mark_of = self.marking.of if self.marking else lambda f: None
            factors = [Irreducibles(len(f) - 1, 1, partitions, mark_of(f)) for f, partitions in named.items()]
            factors += self.marking.unnamed(restriction) if self.marking else restriction.unnamed(self.field, self.n, q)
            yield coefficient, factors

    def by_dimension(self, q: int, *, classes: bool) -> dict[int, int]:
        """Return the matrices or the classes that meet all conditions but those on the dimension."""
        marks = self.marking.marks if self.marking else Marks()
        total: Counter[int] = Counter()
        for coefficient, factors in self.products(q):
            for dimension, count in count_by_dimension(self.n, 1 if classes else q, factors, marks).items():
                total[dimension] += coefficient * count
        return {dimension: count for dimension, count in sorted(total.items()) if count}

    def of_wanted_dimensions(self, counts: Mapping[int, int]) -> dict[int, int]:
        """Return those of some counts by dimension that meet the conditions on the dimension."""
        return {d: count for d, count in counts.items() if all(d in wanted for wanted in self.dimension_ranges)}

    def matches(self, q: int) -> Matches:
        """Return the answer over GF(q)."""
        return Matches(*(self.of_wanted_dimensions(self.by_dimension(q, classes=flag)) for flag in (False, True)))

    def _require_same_roots_in_all_fields(self) -> None:
        named = {f for restriction in self.terms for f in restriction.named_partitions(self.field)}
        roots = [f[0] for f in named if len(f) == 2 and isinstance(f[0], int)]
        if len(roots) < len(named):
            raise _no_polynomial("how a polynomial in the conditions factors depends on q")
        if roots and max(roots) - min(roots) > 1:
            raise _no_polynomial(f"the eigenvalues {-max(roots)} and {-min(roots)} are equal in some characteristic")


def _require_polynomial(det: int | None, trace: int | None, order: int) -> None:
    if det is not None:
        raise _no_polynomial("the scalar matrices with a determinant are as many as its n-th roots, which depends on q")
    if trace is not None:
        raise _no_polynomial("the scalar matrices with a trace depend on whether the characteristic divides n")
    if order > 1:
        raise _no_polynomial(f"the number of roots of unity of order {order} depends on q modulo {order}")


def _no_polynomial(reason: str) -> InputError:
    return InputError(f"these counts need not be polynomials in q: {reason}; give a field with -q")
