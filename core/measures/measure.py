"""What every measure offers to a census."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping

from commutant.core.checks import Check
from commutant.core.families.affine import AffineFamily
from commutant.core.families.family import Family
from commutant.core.fields import Array
from commutant.core.measures.engines import Engine
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.measures.totals import RowSets, Totals
from commutant.core.options.census import CensusOptions
from commutant.core.rows import RowSet
from commutant.core.specification import Figure
from commutant.core.values import CancellationCheck, Entry

# Says, for some positions and a stack of matrices, which are the family's matrices at those positions.
Membership = Callable[[Array, Array], Array]
MEMBERSHIP_CLAIM = "it is in the family, and in a walk at its index"


class Measure(ABC):
    """A function from the matrices of a family to keys, with the means to compute, audit, store and prove it.

    The constructor validates the options that concern the measure. `value` is its own option in normal form. Its times
    only size tasks, plans and estimates: no result depends on them.
    """

    value: Entry | None = None
    tally_kind: TallyKind
    # Whether `check_totals` confirms every row of a whole space.
    has_formula = False
    # What its dimensions are those of.
    subject = "the centralizer"

    def __init__(self, family: Family, options: CensusOptions) -> None:
        self.family = family
        self.field = family.field
        self.n = family.n
        self.options = options
        self.total = options.sample or family.size

    # In words.

    @property
    def title_ending(self) -> str:
        """What follows the family and the field in a census's title."""
        return ""

    @property
    @abstractmethod
    def notices(self) -> list[str]:
        """What a reader of the results should know."""

    @abstractmethod
    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        """Return the numbers that follow from an exact distribution."""

    # The maps that preserve it. Those are the conjugations, perhaps of the transpose, that keep `invariant_subspace`.

    @property
    def invariant_subspace(self) -> Array | None:
        """Rows of n² entries whose span a move must map onto itself, if there is such a demand."""
        return None

    @property
    def allows_scaling(self) -> bool:
        """Whether a·A has the key of A, for every a ≠ 0."""
        return self.tally_kind != "class"

    @property
    def allows_shifts(self) -> bool:
        """Whether A + Z has the key of A, for every Z that is scalar or commutes with all of `invariant_subspace`."""
        return self.tally_kind != "class"

    # Sizes and costs.

    @property
    @abstractmethod
    def possible_rows(self) -> int:
        """The most rows that the result can have. Where that is over a million, it may be any number that is too."""

    def require_few_rows(self) -> None:  # noqa: B027 - most measures have few keys
        """Raise `InputError` if the census is known beforehand to have more rows than it may."""

    @property
    @abstractmethod
    def nanoseconds(self) -> float:
        """A rough time for the engine to classify a matrix."""

    @property
    @abstractmethod
    def representative_seconds(self) -> float:
        """The time that the planner assumes for a matrix of a plan. It is fixed, so that plans stay the same."""

    @property
    @abstractmethod
    def audit_nanoseconds(self) -> float:
        """A rough time for `audit`."""

    # Computing.

    @abstractmethod
    def engine(self, notify: Callable[[str], None]) -> Engine:
        """Return what classifies the matrices, compiled and tested."""

    @abstractmethod
    def audit(self, matrix: Array) -> str:
        """Return one matrix's key, by a route that the engine does not use."""

    @abstractmethod
    def row_set(self, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck) -> RowSet:
        """Return a row for each entry of a tally, given the matrices at its first indices."""

    # Checking.

    @abstractmethod
    def check_witnesses(self, row_set: RowSet, members: Membership, check_cancelled: CancellationCheck) -> list[Check]:
        """Return one check for each thing that is proved of every witness."""

    @abstractmethod
    def sum_up(self, family: AffineFamily, row_set: RowSet, check_cancelled: CancellationCheck) -> Totals:
        """Return what `check_totals` needs to know of some proved rows of a whole family."""

    @abstractmethod
    def check_totals(
        self, family: AffineFamily, summed: Totals, row_sets: RowSets, check_cancelled: CancellationCheck
    ) -> list[Check]:
        """Return the checks of what is known of a whole family's counts in advance."""


def pair_count(q: int, dimensions: Mapping[int, int]) -> int:
    """Return the number of pairs (A, X), where each A has q^dimension matrices X."""
    return sum(count * int(q**dimension) for dimension, count in dimensions.items())
