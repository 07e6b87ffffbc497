"""The counts of tuples, as far as their jobs have come. They are shown as a sweep's counts are."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import takewhile
from typing import Any, Self

from commutant.core.checks import Check, combined, require
from commutant.core.counting.closed_forms import rational_polynomials_in_q
from commutant.core.counting.fitting import fit
from commutant.core.counting.tuple_counts import PrimaryType, TupleCounter, TupleKind, check_sum
from commutant.core.fields import RATIONALS
from commutant.core.strength import strength_summary
from commutant.service.sweeps import EVERY_FIELD, Cell, Conjecture, SweepResult, Terms, read_cell
from commutant.service.tuple_grid import TupleGrid
from commutant.store.database import Database
from commutant.store.jobs import Job

TUPLES = "tuples"
CLASSES = "classes"
_PRINTED = ("n", "field", "q", TUPLES, CLASSES, "jobs", "status")


@dataclass(frozen=True, kw_only=True)
class TupleCell(Cell):
    """The counts for one size and field, and the `jobs` that they rest on. Without a `q` they are polynomials."""

    tuples: Any
    classes: Any
    jobs: list[int]


@dataclass(frozen=True)
class TupleCounts(SweepResult):
    """`censuses` has a cell for each job."""

    kind: TupleKind
    censuses: list[Cell]
    checks: list[Check]

    @classmethod
    def of(cls, database: Database, grid: TupleGrid, jobs: Sequence[Job | None]) -> Self:
        """Return what the jobs of a grid's points give, or raise `CheckError`."""
        kind = grid.kind
        censuses = [read_cell(database, point.census, job, {}) for point, job in zip(grid.points, jobs, strict=True)]
        by_type = dict(zip(grid.types, censuses, strict=True))
        checks: list[Check] = []
        cells: list[Cell] = []
        for n in grid.sizes:
            cells += [_cell(kind, n, q, by_type, checks) for q in grid.orders] or [_polynomial_cell(kind, n, checks)]
        title = f"{kind.words} of n×n matrices"
        found = cls(title, True, True, cells, [], [], {}, "", kind, censuses, list(require(combined(checks))))
        found.fits.extend(found._fits() if len(grid.orders) > 1 else ())
        found.notices.extend(found._limits(grid))
        found.notices.extend(found.notices_on_fits())
        return found

    def quantities(self, n: int | None = None) -> list[str]:
        return [TUPLES, CLASSES] if self.kind.has_classes else [TUPLES]

    def label(self, quantity: str) -> str:
        return self.kind.words if quantity == TUPLES else f"classes of {self.kind.words}"

    def caption(self, quantity: str) -> str:
        return "their number" if quantity == TUPLES else "their classes under simultaneous similarity"

    @property
    def census_cells(self) -> list[Cell]:
        return self.censuses

    @property
    def strength(self) -> str:
        if not self.censuses:
            return "by formula"
        of_censuses = strength_summary(cell.strength for cell in self.censuses)
        return f"a formula, summed over censuses: {of_censuses or 'none is done'}"

    @property
    def sequences(self) -> list[Terms]:
        found = []
        for field in dict.fromkeys(cell.field for cell in self.cells if cell.q):
            cells = list(takewhile(lambda cell: cell.done, (cell for cell in self.cells if cell.field == field)))
            for name in self.quantities() if len(cells) > 1 else ():
                found.append(Terms(field, name, [cell.n for cell in cells], [cell.value(name) or 0 for cell in cells]))
        return found

    @property
    def records(self) -> list[dict[str, Any]]:
        """The cells as they are printed."""
        return [{name: getattr(cell, name) for name in _PRINTED} for cell in self.cells]

    def document(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "cells": self.records,
            "fits": list(map(asdict, self.fits)),
            "checks": list(map(asdict, self.checks)),
            "notices": self.notices,
            "strength": self.strength,
        }

    def _fits(self) -> Iterator[Conjecture]:
        for n in self.sizes:
            for name in self.quantities():
                counts = {cell.q: cell.value(name) or 0 for cell in self.cells if cell.n == n and cell.q and cell.done}
                yield from (Conjecture(n, name, **vars(found)) for found in fit(counts, self.kind.length * n * n))

    def _limits(self, grid: TupleGrid) -> Iterator[str]:
        for point, cell in zip(grid.points, self.censuses, strict=True):
            if cell.lost:
                yield f"Job {cell.job}, for {point.name}, has no result: {cell.error or f'it was {cell.status}'}"
        if not self.kind.has_classes:
            yield f"The {self.label(CLASSES)} are out of reach: they need the commuting triples in each centralizer."
        if not grid.orders and any(self.kind.censuses_needed(grid.sizes[-1], 2)):
            missing = self.label(self.quantities()[-1])
            yield f"From n = 3 on, the {missing} have no formula. Give some fields, and they are counted and fitted."
        if len(grid.orders) > 1 and not (self.kind.commuting and self.kind.length > 2):
            yield f"The number of {self.kind.words} has a formula. Leave out the fields to get it, as a polynomial."


def _cell(kind: TupleKind, n: int, q: int, by_type: Mapping[PrimaryType, Cell], checks: list[Check]) -> TupleCell:
    """Return the counts over one field, and add their checks."""
    needed = {each: by_type[each] for each in kind.censuses_needed(n, q)}
    unfinished = sorted((cell for cell in needed.values() if not cell.done), key=lambda cell: not cell.lost)
    counter = TupleCounter(kind, {each: cell.commuting_pairs or 0 for each, cell in needed.items()})
    has_tuples = not unfinished or kind.length == 2
    fractions = [
        counter.tuples(n, q) if has_tuples else None,
        counter.classes(n, q) if kind.has_classes and not unfinished else None,
    ]
    is_whole = all(count is None or (count.q == 1 and count > 0) for count in fractions)
    checks += [*check_sum(kind, n, q), Check("whole", is_whole, "the sums of fractions are positive whole numbers")]
    tuples, classes = (None if count is None else int(count.p) for count in fractions)
    status = unfinished[0].status if unfinished else "done"
    jobs = sorted(cell.job for cell in needed.values() if cell.job)
    return TupleCell(n, f"GF({q})", q, None, status, None, 0, {}, tuples=tuples, classes=classes, jobs=jobs)


def _polynomial_cell(kind: TupleKind, n: int, checks: list[Check]) -> TupleCell:
    """Return those counts that need no census as polynomials in q, and add their checks."""
    counter = TupleCounter(kind, {})
    by_formula = not any(kind.censuses_needed(n, 2))

    def polynomial(count: Any) -> list[Any]:
        (found,) = rational_polynomials_in_q(n, lambda q: [count(n, q)])
        return list(RATIONALS.coefficients(found))

    tuples = polynomial(counter.tuples) if by_formula or kind.length == 2 else None
    classes = polynomial(counter.classes) if by_formula and kind.has_classes else None
    checks += check_sum(kind, n, 3)
    return TupleCell(n, EVERY_FIELD, None, None, "done", None, 0, {}, tuples=tuples, classes=classes, jobs=[])
