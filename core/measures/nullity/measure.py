"""The part that those measures share which count the solutions X of AX = t·XA in a subspace."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from commutant.core.checks import Check, combined, uninformative
from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.family import Family
from commutant.core.fields import Array, Field
from commutant.core.fields.lanes import arithmetic
from commutant.core.kernels.shape import MAX_ORDER
from commutant.core.matrix.stacks.column_texts import read_matrices
from commutant.core.matrix.subspaces import Commutation
from commutant.core.measures.engines import Engine, OneByOne
from commutant.core.measures.measure import MEMBERSHIP_CLAIM, Measure, Membership
from commutant.core.measures.nullity import count_checks
from commutant.core.measures.rows import census_rows, coarse_row
from commutant.core.measures.tally import Tally
from commutant.core.measures.totals import RowSets, Totals
from commutant.core.options.census import AUTO, CensusOptions
from commutant.core.options.measures import MeasureChoice
from commutant.core.rows import RowSet
from commutant.core.specification import END
from commutant.core.values import CancellationCheck, Entry

# The kernel holds a vector for each coordinate of a system's entries, so this keeps it to tens of megabytes.
_MAX_COORDINATES = 2**19


@dataclass(frozen=True)
class Solutions:
    """What `analyze` gives under such a measure: a proved `basis`, and what to call its dimension.

    `value` is the measure's option in normal form. Each of the `facts` is a key, its label and a number.
    """

    value: Entry | None
    label: str
    basis: Array
    checks: tuple[Check, ...]
    facts: tuple[tuple[str, str, int], ...] = ()


class NullityMeasure(Measure):
    """The dimension of the solutions of an `equation`, which a subclass sets. The rows are by dimension alone."""

    tally_kind = "dimension"
    equation: Commutation

    def __init__(self, family: Family, options: CensusOptions) -> None:
        super().__init__(family, options)
        if options.tally not in (AUTO, "dimension"):
            phrase = MeasureChoice.of(vars(options)).kind.phrase
            raise InputError(
                f"a census {phrase} cannot be tallied by {options.tally!r}, since its rows hold only dimensions; "
                "tally by dimension, or leave out --tally"
            )

    @classmethod
    def solve(cls, field: Field, matrix: Array, value: Any) -> Solutions:
        """Return the solutions for one matrix, given the measure's option, or raise `CheckError`."""
        raise NotImplementedError

    @property
    def notices(self) -> list[str]:
        if self.options.engine != "fast" or self._fits_kernel:
            return []
        return [
            "The kernel for ranks takes finite fields GF(p^k) of order below 2^31 with k·n²·dim W up to 2^19, so "
            "this census falls back to plain elimination, which is much slower."
        ]

    @property
    def possible_rows(self) -> int:
        return min(self.total, self.equation.space.dimension + 1)

    @property
    def nanoseconds(self) -> float:
        if self.options.engine != "fast" or not self._fits_kernel:
            return 2 * self.audit_nanoseconds
        p = self.field.characteristic
        if p == 2 or self.field.order == 3:
            each = 0.01 if p == 2 else 0.03
        else:
            # Lanes of 16, 32 and 64 bits.
            each = 0.12 if p < 180 else 0.5 if p < 2**15 else 15
        return 2 + each * self._operations

    @property
    def representative_seconds(self) -> float:
        p = self.field.characteristic
        each = 1e-11 if p == 2 else 1.2e-10 if 0 < p < 180 else 5e-10
        return 2e-9 + self._operations * each

    @property
    def audit_nanoseconds(self) -> float:
        d = self.equation.space.dimension
        slowness = 1 if self.field.order and self.field.dtype is not object else 20
        return (50_000 + (40 + d) * d * self.n**2) * slowness

    def engine(self, notify: Callable[[str], None]) -> Engine:
        if self.options.engine != "fast" or not self._fits_kernel:
            # It finds a basis, where the audit finds only a rank.
            return OneByOne(lambda field, matrix, tally_kind: str(len(self.equation.solutions(matrix))))
        from commutant.core.kernels.builder.compiler import chosen_target
        from commutant.core.measures.nullity.rank_engine import tested_engine

        family = self.family if isinstance(self.family, AffineFamily) else None
        return tested_engine(self.equation, family, chosen_target(), self.nanoseconds)

    def audit(self, matrix: Array) -> str:
        return str(self.equation.nullity(matrix))

    def row_set(self, tally: Tally, witnesses: Array, check_cancelled: CancellationCheck) -> RowSet:
        return census_rows(self.field, "dimension", tally, witnesses, check_cancelled)

    def check_witnesses(self, row_set: RowSet, members: Membership, check_cancelled: CancellationCheck) -> list[Check]:
        rows = (RowSet.of_lines([line]) for line in row_set.lines())
        return combined(
            check if check.passed else _blamed(check, row)
            for row in rows
            for check in self._check_row(row, members, check_cancelled)
        )

    def sum_up(self, family: AffineFamily, row_set: RowSet, check_cancelled: CancellationCheck) -> Totals:
        return Totals(dimensions=tuple(zip(row_set.dimension, row_set.count, strict=True)))

    def check_totals(
        self, family: AffineFamily, summed: Totals, row_sets: RowSets, check_cancelled: CancellationCheck
    ) -> list[Check]:
        return list(count_checks.check_centre(family, self.equation, dict(summed.dimensions)))

    @property
    def _fits_kernel(self) -> bool:
        coordinates = self.field.degree * self.equation.space.basis.size
        return 0 < (self.field.order or 0) <= MAX_ORDER and coordinates <= _MAX_COORDINATES

    @property
    def _operations(self) -> float:
        """About the vector operations of one elimination, which skips the zeros of a small system."""
        d = self.equation.space.dimension
        return (self.field.degree * d) ** 2 * max(1, d / 60)

    def _check_row(self, row: RowSet, members: Membership, check_cancelled: CancellationCheck) -> Iterator[Check]:
        field = self.field
        stack, is_read = read_matrices(arithmetic(field, check_cancelled), self.n, row.witness)
        stack = field.array(stack)
        position = row.position[0]
        count = row.count[0]
        is_placed = is_read[0] and type(position) is int and 0 <= position <= END
        belongs = bool(is_placed and members(np.array([position]), stack)[0])
        yield Check("membership", belongs, MEMBERSHIP_CLAIM)
        if belongs:
            basis = self.equation.solutions(stack[0])
            right = coarse_row("dimension", str(len(basis)), count, position, field.rows(stack[0]))
            described = list(row.lines()) == list(RowSet.of([right]).lines()) and type(count) is int and count > 0
            yield Check("description", described, "its row has the dimension of its solutions X")
            # The basis is found here and not stored, so these test the check `description` and not the row.
            yield from uninformative(self.equation.check_solutions(stack[0], basis))


def _blamed(check: Check, row: RowSet) -> Check:
    return replace(check, detail=f"matrix {row.position[0]}, the witness of {row.dimension[0]}, fails: {check.detail}")
