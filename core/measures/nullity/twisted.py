"""The measure of `--twist T`: the dimension of the twisted centralizer {X : AX = T·XA}.

These X are the intertwiners of T·A with A. So the dimension is the same on a similarity class, and every move keeps it.
For T = 1 it is that of the centralizer, and for T = 0 it is n times the nullity of A.
"""

from collections.abc import Mapping
from typing import Any

from commutant.core.errors import InputError
from commutant.core.families.family import Family
from commutant.core.families.subspaces import normal_subspace, subspace
from commutant.core.fields import Array, Element, Field, parse_element
from commutant.core.matrix.subspaces import Commutation
from commutant.core.measures.measure import pair_count
from commutant.core.measures.nullity.measure import NullityMeasure, Solutions
from commutant.core.options.census import CensusOptions
from commutant.core.specification import Figure
from commutant.core.tuples.intertwiners import intertwiners
from commutant.core.tuples.pair import Pair
from commutant.core.values import Entry


class Twisted(NullityMeasure):
    """The equation is AX = T·XA, for X among all matrices."""

    subject = "the twisted centralizer"

    def __init__(self, family: Family, options: CensusOptions) -> None:
        super().__init__(family, options)
        twist, self.value = _read_twist(self.field, options.twist)
        all_matrices = subspace(self.field, self.n, normal_subspace(self.field, self.n, "all"))
        self.equation = Commutation(all_matrices, twist)

    @classmethod
    def solve(cls, field: Field, matrix: Array, value: Any) -> Solutions:
        twist, normal_value = _read_twist(field, value)
        found = intertwiners(Pair(field, [field.multiply(matrix, field.array([twist]))], [matrix]))
        if found.basis is None:
            raise InputError(f"the dimension is {found.dimension:,}, and a basis would have more than 2^25 entries")
        return Solutions(normal_value, f"dimension of the X with AX = {normal_value}·XA", found.basis, found.checks)

    @property
    def allows_shifts(self) -> bool:
        return False

    @property
    def title_ending(self) -> str:
        return f", twisted by {self.value}"

    @property
    def notices(self) -> list[str]:
        return [f"Dimensions are those of {{X : AX = {self.value}·XA}}.", *super().notices]

    def figures(self, dimensions: Mapping[int, int]) -> list[Figure]:
        q = self.field.order
        if q is None:
            return []
        return [Figure("twisted_pairs", pair_count(q, dimensions), f"A in {self.family.place}, X any matrix")]


def _read_twist(field: Field, given: Any) -> tuple[Element, Entry]:
    """Return T as an element, and as it is stored."""
    twist = parse_element(field, given, "the twist")
    return twist, field.rows(field.array([[twist]]))[0][0]
