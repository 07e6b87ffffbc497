"""The table of measures: the option that asks for each, what its rows record, and the figures that it gives.

`docs/maintainers/extending.md` shows how to add one.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from commutant.core.errors import InputError
from commutant.core.options import ValueKind, option, options_of
from commutant.core.values import Entry


@dataclass(frozen=True, kw_only=True)
class MeasureOptions:
    """At most one of these is set. With none, the measure is that of an ordinary census."""

    within: str | None = option(
        ValueKind.SUBSPACE,
        "Centralizers inside a subspace: same, a family, or a file of a template or a basis.",
        metavar="W",
    )
    twist: Entry | None = option(ValueKind.ELEMENT, "The dimension of {X : AX = T·XA}.", metavar="T", example="-1")


@dataclass(frozen=True, kw_only=True)
class Figures:
    """The numbers that follow from an exact distribution of dimensions. Those that a census lacks are None."""

    commuting_pairs: int | None = None
    conjugacy_classes: int | None = None
    twisted_pairs: int | None = None


@dataclass(frozen=True)
class MeasureKind:
    """A measure's class in `core.measures`, and the columns that its rows have under each tally, from the coarsest.

    `phrase` tells people how its jobs differ from ordinary ones. `sql_mark` makes the column `jobs.subspace` from the
    option's value. Users' SQL relies on that column being NULL only for ordinary centralizers.
    """

    implementation: str
    columns: Mapping[str, tuple[str, ...]]
    phrase: str = ""
    sql_mark: str = "{}"


_DIMENSION = ("n", "dimension", "count")
_CYCLIC = (*_DIMENSION, "cyclic")
_DEGREES = (*_CYCLIC, "degrees")
ORDINARY = MeasureKind(
    "similarity.measure.SimilarityMeasure",
    {"dimension": _CYCLIC, "degrees": _DEGREES, "class": (*_DEGREES, "invariant_factors")},
)
MEASURES = {
    "within": MeasureKind("nullity.within.Within", {"dimension": _DIMENSION}, "within a subspace"),
    "twist": MeasureKind("nullity.twisted.Twisted", {"dimension": _DIMENSION}, "with a twist", "twist {}"),
}


@dataclass(frozen=True)
class MeasureChoice:
    """The measure of a job or of a request: the `option` that chose it, with its `value`, or neither.

    >>> choice = MeasureChoice.of({"n": 3, "within": "symmetric"})
    >>> choice.values, choice.kind.columns["dimension"]
    ({'within': 'symmetric'}, ('n', 'dimension', 'count'))
    """

    option: str | None = None
    value: Entry | None = None

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """Return the measure that some options, or a stored specification, ask for."""
        given = [name for name in options_of(MeasureOptions) if values.get(name) is not None]
        if len(given) > 1:
            raise InputError(f"a census has one measure; give --{given[0]} or --{given[1]}, not both")
        return cls(given[0], values[given[0]]) if given else cls()

    @property
    def is_ordinary(self) -> bool:
        """Whether the dimensions are those of centralizers among all matrices."""
        return self.option is None

    @property
    def kind(self) -> MeasureKind:
        return ORDINARY if self.option is None else MEASURES[self.option]

    @property
    def values(self) -> dict[str, Any]:
        """The option with its value, as results and rows show it. An ordinary census has none."""
        return {} if self.option is None else {self.option: self.value}

    @property
    def sql_mark(self) -> str | None:
        return None if self.option is None else self.kind.sql_mark.format(self.value)
