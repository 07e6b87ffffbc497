"""What every family of matrices offers to a census."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from commutant.core.checks import Check
from commutant.core.families.enumerations import Enumeration
from commutant.core.fields import Field
from commutant.core.specification import StoredResult
from commutant.core.values import Entry


class Family(ABC):
    """Some n×n matrices over a field, in a fixed order. A matrix may occur more than once.

    `name` is what queries know it by, and `place` is what a sentence calls it.
    """

    name: str
    field: Field
    n: int
    place = "the family"

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of matrices, with repetitions."""

    @property
    @abstractmethod
    def bound(self) -> int:
        """Over Q, the largest absolute value of an entry once the denominators are cleared. Otherwise 0."""

    @abstractmethod
    def words(self, shape: str) -> str:
        """Return the family in words, such as "symmetric 3×3 matrices" for the shape "3×3"."""

    @property
    def notices(self) -> list[str]:
        """What a reader of the results should know."""
        return []

    @abstractmethod
    def walk(self, stored_result: StoredResult) -> Enumeration:
        """Return every matrix, in order."""

    def check_inputs(self, stored_result: StoredResult) -> list[Check]:
        """Return the checks that what a job has stored of the family is intact."""
        return []


def entries_text(entries: Sequence[Entry]) -> str:
    """Return the values of the parameters as a title shows them.

    >>> entries_text([0, 1]), entries_text(range(20))
    ('{0, 1}', '{20 values}')
    """
    shown = ", ".join(map(str, entries)) if len(entries) <= 8 else f"{len(entries)} values"
    return f"{{{shown}}}"
