"""The measure of a census inside a subspace W: the dimension of {X ∈ W : AX = XA}."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from commutant.core.census import wording
from commutant.core.checks import Check
from commutant.core.families.sources import Source
from commutant.core.fields import Array
from commutant.core.fields.lanes import arithmetic
from commutant.core.kernels.shape import MAX_ORDER
from commutant.core.matrix.stacks.column_texts import read_matrices
from commutant.core.matrix.subspaces import Subspace
from commutant.core.measures.engines import Engine
from commutant.core.measures.nullity import count_checks
from commutant.core.measures.similarity import rows, totals
from commutant.core.measures.similarity.measure import Similarity
from commutant.core.measures.similarity.witness_checks import Members
from commutant.core.measures.tally import Tally, TallyKind
from commutant.core.rows import RowSet
from commutant.core.values import CancellationCheck

# The kernel holds a vector for each coordinate of a system's entries, so this keeps it to tens of megabytes.
_MAX_COORDINATES = 2**19


@dataclass(frozen=True)
class Eliminating:
    """The engine for any field and size. It finds each centralizer, where the audit finds only a rank."""

    space: Subspace

    def classify(
        self,
        source: Source,
        start: int,
        stop: int,
        tally_kind: TallyKind,
        watched: Collection[int],
        check_cancelled: CancellationCheck,
    ) -> tuple[Tally, dict[int, str]]:
        tallies = []
        seen = dict[int, str]()
        for at in range(start, stop, 256):
            indices = np.arange(at, min(at + 256, stop))
            keys = []
            for matrix in source.stack(indices):
                check_cancelled()
                keys.append(str(len(self.space.centralizer(source.field.array(matrix)))))
            seen.update((index, key) for index, key in enumerate(keys, at) if index in watched)
            tallies.append(Tally.of(keys, np.ones_like(indices), indices))
        return Tally.sum(tallies), seen


@dataclass(frozen=True)
class Within(Similarity):
    """Its rows are those of an ordinary tally by dimension. If W is the whole space, so are its engine and totals."""

    space: Subspace

    @property
    def nanoseconds(self) -> float:
        if self._by_frobenius:
            return super().nanoseconds
        if not self._by_kernel:
            return 2 * self.audit_nanoseconds
        field = self.space.field
        p = field.characteristic
        coordinates = field.degree * self.space.dimension
        each = 0.01 if p == 2 else 0.03 if field.order == 3 else 0.12 if p < 180 else 0.5 if p < 2**15 else 15
        return 2 + each * coordinates**2 * max(1, self.space.dimension / 60)

    @property
    def audit_nanoseconds(self) -> float:
        field = self.space.field
        d = self.space.dimension
        n = self.space.n
        return (50_000 + (40 + d) * d * n * n) * (1 if field.order and field.dtype is not object else 20)

    @property
    def notices(self) -> list[str]:
        notices = [wording.restriction(self.request, self.space.dimension), *wording.repetition(self.request)]
        if self._by_frobenius:
            notices += filter(None, [self._workload.slow_reason])
        elif self.request.engine == "fast" and not self._by_kernel:
            notices.append(
                "The kernel for ranks takes finite fields GF(p^k) of order below 2^31 with k·n²·dim W up to 2^19, so "
                "this census falls back to plain elimination, which is much slower."
            )
        return notices

    def engine(self, notify: Callable[[str], None]) -> Engine:
        if self._by_frobenius:
            return super().engine(notify)
        if not self._by_kernel:
            return Eliminating(self.space)
        from commutant.core.kernels.builder.compiler import chosen_target
        from commutant.core.measures.nullity.rank_engine import tested_engine

        family = None if self.request.listing else self.request.affine
        return tested_engine(self.space, family, chosen_target(), self.nanoseconds)

    def audit(self, matrix: Array) -> str:
        return str(self.space.nullity(matrix))

    def check_witnesses(self, row_set: RowSet, members: Members, check_cancelled: CancellationCheck) -> list[Check]:
        field = self.space.field
        checks = dict[str, Check]()
        for line in row_set.lines():
            row = RowSet.of_lines([line])
            stack, read = read_matrices(arithmetic(field, check_cancelled), self.space.n, row.witness)
            position = row.position[0]
            stack = field.array(stack)
            placed = read[0] and type(position) is int and 0 <= position < 2**63
            belongs = bool(placed and members(np.array([position]), stack)[0])
            membership = Check("membership", belongs, "it is in the family, and in a walk at its index")
            for check in (membership, *(self._check_row(row, stack[0]) if belongs else ())):
                if check.name not in checks or checks[check.name].passed:
                    blame = f"matrix {position}, the witness of {row.dimension[0]}, fails: " * (not check.passed)
                    checks[check.name] = replace(check, detail=blame + check.detail)
        return list(checks.values())

    def sum_up(self, row_set: RowSet, check_cancelled: CancellationCheck) -> totals.Totals:
        if self._is_whole:
            return super().sum_up(row_set, check_cancelled)
        return totals.Totals(dimensions=tuple(zip(row_set.dimension, row_set.count, strict=True)))

    def check_totals(
        self, summed: totals.Totals, row_sets: Callable[[], Iterable[RowSet]], check_cancelled: CancellationCheck
    ) -> list[Check]:
        if self._is_whole:
            return super().check_totals(summed, row_sets, check_cancelled)
        counts = dict(summed.dimensions)
        family = self.request.affine
        return [*count_checks.check_totals(family, self.space, counts, is_group=self._is_group)]

    def figures(self, dimensions: Mapping[int, int]) -> dict[str, int]:
        figures = super().figures(dimensions)
        if self._is_group:
            figures["conjugacy_classes"] = figures["commuting_pairs"] // self.request.total
        return figures

    @property
    def _is_whole(self) -> bool:
        return self.space.dimension == self.space.n**2

    @property
    def _by_frobenius(self) -> bool:
        return self._is_whole and self.request.engine == "fast"

    @property
    def _by_kernel(self) -> bool:
        field = self.space.field
        fits = 0 < (field.order or 0) <= MAX_ORDER and field.degree * self.space.basis.size <= _MAX_COORDINATES
        return fits and self.request.engine == "fast"

    @cached_property
    def _is_group(self) -> bool:
        return self.request.listing is None and count_checks.is_group(self.request.affine, self.space)

    def _check_row(self, row: RowSet, witness: Array) -> Iterator[Check]:
        basis = self.space.centralizer(witness)
        count = row.count[0]
        right = rows.coarse_row("dimension", str(len(basis)), count, row.position[0], self.space.field.rows(witness))
        described = list(row.lines()) == list(RowSet.of([right]).lines()) and type(count) is int and count > 0
        yield Check("description", described, "its row has the dimension of its centralizer in W")
        yield from self.space.check_centralizer(witness, basis)
