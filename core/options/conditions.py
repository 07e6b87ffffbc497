"""The table of conditions on rows, for `query`, `sweep` and `count`.

`docs/maintainers/extending.md` shows how to add one.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from commutant.core.errors import InputError
from commutant.core.limits import MAX_VISITED, whole_number
from commutant.core.options import Option, ValueKind, options_of
from commutant.core.values import Entry

Polynomial = str | Sequence[Entry]


class Comparison(Enum):
    """How a row's value of a key is compared with what was asked."""

    EQUALS = auto()
    AT_LEAST = auto()
    AT_MOST = auto()
    DIVIDES = auto()


@dataclass(frozen=True)
class Condition(Option):
    """A condition compares a row's value of a `key` with what was asked. Without one, it is a key itself.

    Only jobs whose rows have the column that it `needs` can answer it, and perhaps `only_over_rationals`.
    """

    needs: str = "invariant_factors"
    key: str = ""
    comparison: Comparison = Comparison.EQUALS
    only_over_rationals: bool = False

    def range_of(self, value: "int | Range") -> "Range":
        """Return the numbers that a condition on a whole number allows."""
        if isinstance(value, Range):
            return value
        least = None if self.comparison is Comparison.AT_MOST else value
        most = None if self.comparison is Comparison.AT_LEAST else value
        return Range(least, most)


def condition(kind: ValueKind, help: str, **details: Any) -> Any:
    """Return a field of the table. The details are those of a `Condition`."""
    return Condition(kind, help, **details).as_field()


def flag(help: str, **details: Any) -> Any:
    """Return the field of a property that a row has or lacks."""
    return condition(ValueKind.FLAG, help, **details)


def _bound_on_dimension(help: str, label: str, comparison: Comparison) -> Any:
    details = {"needs": "dimension", "key": "dimension", "comparison": comparison}
    return condition(ValueKind.INTEGER, help, label=label, hidden=True, **details)


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """All of those that are not None must hold."""

    dimension: int | str | None = condition(
        ValueKind.RANGE,
        "A centralizer's dimension, or a range: 5..9, 5.. or ..9.",
        metavar="D",
        example="6..10",
        needs="dimension",
    )
    min_dimension: int | None = _bound_on_dimension("The least dimension.", "dimension at least", Comparison.AT_LEAST)
    max_dimension: int | None = _bound_on_dimension("The largest dimension.", "dimension at most", Comparison.AT_MOST)
    characteristic_polynomial: Polynomial | None = condition(
        ValueKind.POLYNOMIAL,
        "The characteristic polynomial, such as x^2+1.",
        metavar="F",
        example="x^2+1",
        spelling="charpoly",
    )
    minimal_polynomial: Polynomial | None = condition(
        ValueKind.POLYNOMIAL, "The minimal polynomial.", metavar="F", spelling="minpoly"
    )
    satisfies: Polynomial | None = condition(
        ValueKind.POLYNOMIAL,
        "F(A) = 0, as x^2-x for the idempotents.",
        metavar="F",
        example="x^2-x",
        key="minimal_polynomial",
        comparison=Comparison.DIVIDES,
    )
    matrix: Any = condition(
        ValueKind.MATRIX, "The class of this matrix.", metavar="FILE", label="similar to", key="invariant_factors"
    )
    rank: int | None = condition(ValueKind.INTEGER, "The rank.", metavar="R")
    factors: int | None = condition(ValueKind.INTEGER, "The number of invariant factors.", metavar="K", needs="degrees")
    nilpotent: bool | None = flag("Some power is zero.")
    invertible: bool | None = flag("The rank is n.")
    cyclic: bool | None = flag("There is one invariant factor.", needs="cyclic")
    semisimple: bool | None = flag("Diagonalizable over an extension field. Over the field itself, add --split.")
    separable: bool | None = flag("The characteristic polynomial is squarefree.")
    irreducible: bool | None = flag("The characteristic polynomial is irreducible.")
    split: bool | None = flag("All eigenvalues lie in the field.")
    unipotent: bool | None = flag("The characteristic polynomial is (x-1)^n.")
    real: bool | None = flag("All eigenvalues are real. Over Q only.", only_over_rationals=True)
    det: Entry | None = condition(ValueKind.ELEMENT, "The determinant.", metavar="V", label="determinant")
    trace: Entry | None = condition(ValueKind.ELEMENT, "The trace.", metavar="V")
    order: int | None = condition(ValueKind.INTEGER, "The least K with A^K = I.", metavar="K")
    count: int | str | None = condition(
        ValueKind.RANGE,
        "How many of the job's matrices a row has, or a range.",
        metavar="C",
        example="2..",
        needs="count",
    )


CONDITIONS: Mapping[str, Condition] = options_of(Conditions)
# The flags that every row by class carries.
FLAGS = ("nilpotent", "invertible", "cyclic", "semisimple")
# The keys by which rows are grouped, each with the column that it needs.
ROW_KEYS = {"n": "n"} | {name: each.needs for name, each in CONDITIONS.items() if not each.key}
ROW_KEYS |= {"invariant_factors": "invariant_factors", "degrees": "degrees", "type": "invariant_factors"}
SPELLINGS = {each.spelling: name for name, each in CONDITIONS.items() if each.spelling} | {"determinant": "det"}


@dataclass(frozen=True)
class Range:
    """The whole numbers from `least` to `most`. An end that is None is open."""

    least: int | None
    most: int | None

    def __contains__(self, number: int) -> bool:
        return (self.least is None or self.least <= number) and (self.most is None or number <= self.most)

    def __str__(self) -> str:
        if self.least is None or self.most is None:
            return f"at least {self.least or 0}" if self.most is None else f"at most {self.most}"
        return str(self.least) if self.least == self.most else f"{self.least} to {self.most}"


def parse_range(name: str, given: object) -> Range:
    """Return a whole number, or a range as people type it.

    >>> [str(parse_range("dimension", given)) for given in (5, "6..10", "..9")]
    ['5', '6 to 10', 'at most 9']
    """
    if isinstance(given, Range):
        return given
    if not isinstance(given, str):
        number = whole_number(name, given, 0)
        return Range(number, number)
    found = re.fullmatch(r"([0-9]{1,4000})?(?:(\.\.|[-:])([0-9]{1,4000})?)?", "".join(given.split()))
    if found is None:
        raise InputError(f"{given[:40]!r} is not a {name} or a range; write 5, 5..9, 5.. or ..9")
    least, most = (int(end) if end else None for end in (found[1], found[3] if found[2] else found[1]))
    if least is not None and most is not None and least > most:
        raise InputError(f"the range {given} holds no {name}; write {most}..{least}")
    return Range(least, most)


def normal_conditions(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the conditions that have a value, under their own names. Numbers and ranges are validated.

    The rest has a meaning only in a field.
    """
    conditions = {}
    for spelling, value in given.items():
        name = SPELLINGS.get(spelling, spelling)
        if name not in CONDITIONS:
            raise InputError(f"{spelling!r} is no condition; they are {', '.join(CONDITIONS)}")
        if value is None:
            continue
        if name in conditions:
            raise InputError(f"{name} is given twice, under two spellings")
        match CONDITIONS[name].kind:
            case ValueKind.FLAG:
                value = bool(value)
            case ValueKind.INTEGER:
                value = whole_number(name.replace("_", " "), value, int(name == "order"), MAX_VISITED)
            case ValueKind.RANGE:
                value = parse_range(name, value)
        conditions[name] = value
    return conditions


def condition_words(name: str, value: Any) -> str:
    """Return a condition as a title states it.

    >>> condition_words("nilpotent", False), condition_words("min_dimension", 5)
    ('not nilpotent', 'dimension at least 5')
    """
    label = CONDITIONS[name].label or name.replace("_", " ")
    if isinstance(value, bool):
        return label if value else f"not {label}"
    text = " ".join(str(value).split())
    return f"{label} {text if len(text) <= 80 else text[:79] + '…'}"
