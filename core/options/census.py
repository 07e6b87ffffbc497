"""The table of a census's options. `docs/maintainers/extending.md` shows how to add one."""

from dataclasses import dataclass
from typing import Any

from commutant.core.options import ValueKind, option
from commutant.core.options.measures import MeasureOptions
from commutant.core.values import Entry, Rows

TALLIES = ("class", "degrees", "dimension")
VISITS = ("all", "orbits")
ENGINES = ("fast", "smith")
AUTO = "auto"


@dataclass(frozen=True, kw_only=True)
class FamilyOptions:
    """Which matrices are counted. `listing` describes those of a file."""

    field: int | str
    n: int | None = None
    family: str = option(ValueKind.FAMILY, "One of those that `families` lists.", default="all", metavar="NAME")
    template: str | None = option(
        ValueKind.TEMPLATE,
        "A family of your own: a grid of * and entries such as 2*a+c.",
        metavar="FILE",
        example="a b\n-b 2*a+1",
    )
    span: tuple[Rows, ...] | None = option(
        ValueKind.MATRICES, "The family is the span of these matrices.", metavar="FILE"
    )
    commuting_with: tuple[Rows, ...] | None = option(
        ValueKind.MATRICES, "Only the members that commute with all of these matrices.", metavar="FILE"
    )
    entries: tuple[Entry, ...] | None = option(
        ValueKind.ELEMENTS, "The values of the parameters, as in --entries=-1,0,1.", metavar="LIST", example="-1,0,1"
    )
    listing: Any = None


@dataclass(frozen=True, kw_only=True)
class CensusOptions(MeasureOptions, FamilyOptions):
    """A family, a measure, and how the matrices are enumerated and tallied."""

    sample: int | None = option(
        ValueKind.INTEGER, "Draw N matrices uniformly, and estimate.", metavar="N", example="all"
    )
    seed: int | None = option(ValueKind.INTEGER, "The seed of the sample. 0 if not given.", metavar="S", example="0")
    tally: str = option(
        ValueKind.CHOICE,
        "class, degrees or dimension. auto is by class while at most a million are possible.",
        default=AUTO,
        metavar="BY",
        choices=(AUTO, *TALLIES),
    )
    visit: str = option(
        ValueKind.CHOICE,
        "all, or orbits. auto is by orbits above 10^9 matrices, where that pays.",
        default=AUTO,
        metavar="WAY",
        choices=(AUTO, *VISITS),
    )
    engine: str = option(
        ValueKind.CHOICE,
        "fast, or smith for the paper's route on every matrix.",
        default="fast",
        metavar="NAME",
        choices=ENGINES,
    )
