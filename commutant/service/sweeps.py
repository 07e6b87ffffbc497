"""What a sweep has found so far: the counts of its cells, and the polynomials in q that they appear to follow.

It is read from stored jobs, and waits for nothing. Only exact, verified counts over finite fields are fitted.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import chain, takewhile
from typing import Any, Self

from commutant.core.counting.fitting import fit
from commutant.core.counting.residues import ALL, first_untried_residue, lies_in, shared_residue
from commutant.core.families.family import entries_text
from commutant.core.jobs.census import Census
from commutant.core.options.conditions import condition_words
from commutant.core.options.measures import Figures
from commutant.core.specification import Figure
from commutant.core.strength import strength_summary
from commutant.core.values import Entry, counted, polynomial_text
from commutant.service.job_reports import strength_of
from commutant.service.queries import sum_rows
from commutant.service.searched_jobs import Query
from commutant.service.sweep_grid import Grid, job_if_stored
from commutant.store.consistency import ResultChangedError, unchanged
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.store.results import read_checks, read_dimensions

MATCHES = "matches"
MATCHING_CLASSES = "matching classes"
ABSENT = "not submitted"
DELETED = "deleted"
EVERY_FIELD = "GF(q)"


@dataclass(frozen=True)
class _Place:
    """One census of a sweep. It has counts only while its `status` is "done". `q` is None for Q."""

    n: int
    field: str
    q: int | None
    job: int | None
    status: str
    error: str | None
    total: int
    dimensions: dict[int, int]


@dataclass(frozen=True, kw_only=True)
class Cell(Figures, _Place):
    """A census with its figures, and with the numbers of its matrices and classes that meet the sweep's conditions.

    Only an exact tally by class knows its `matching_classes`.
    """

    matches: int | None = None
    matching_classes: int | None = None
    strength: str | None = None

    @property
    def done(self) -> bool:
        return self.status == "done"

    @property
    def lost(self) -> bool:
        """Whether its job has ended without a result, or was deleted while the sweep went on."""
        return self.status in ("failed", "cancelled", DELETED)

    def value(self, quantity: str) -> int | None:
        """Return a quantity such as "dimension 5", if it is known. A dimension that no matrix has counts 0."""
        if quantity.startswith("dimension "):
            return self.dimensions.get(int(quantity.split()[1]), 0) if self.done else None
        found: int | None = getattr(self, quantity.replace(" ", "_"))
        return found


@dataclass(frozen=True)
class Conjecture:
    """What a `quantity` at size `n` does on some `fields`. The rest is as in a `Fit`."""

    n: int
    quantity: str
    fields: str
    polynomial: list[Entry] | None
    confirmed_by: int
    more_fields: int | None

    @property
    def formula(self) -> str | None:
        """The polynomial as people write it."""
        return None if self.polynomial is None else polynomial_text(tuple(self.polynomial), "q")

    @property
    def verdict(self) -> str:
        """How far the fields support it, in words."""
        if self.polynomial is not None:
            return f"conjecture, agrees with {self.confirmed_by} further fields"
        if self.more_fields is None:
            return "no polynomial fits"
        return f"no fit yet; needs about {counted(self.more_fields, 'more field')}"

    @property
    def where(self) -> str:
        """The fields, in words that stand alone."""
        return "all q" if self.fields == ALL else self.fields

    def covers(self, q: int) -> bool:
        """Say whether GF(q) is among its fields."""
        return lies_in(q, self.fields)


@dataclass(frozen=True)
class Terms:
    """A quantity over one field, by rising n."""

    field: str
    quantity: str
    sizes: list[int]
    terms: list[int]

    @property
    def line(self) -> str:
        """The terms, as a search of the OEIS takes them."""
        return ", ".join(map(str, self.terms))


@dataclass(frozen=True)
class SweepResult:
    """A sweep at one moment. With conditions it is `conditional`, and its quantities count what matches them.

    `figures` has, for each quantity that is one, the figure of some cell. That says what it counts. The
    dimensions are those of the `subject`.
    """

    title: str
    exact: bool
    conditional: bool
    cells: list[Cell]
    fits: list[Conjecture]
    notices: list[str]
    figures: dict[str, Figure]
    subject: str

    @classmethod
    def read(cls, database: Database, grid: Grid, jobs: Sequence[Job | None] | None = None) -> Self:
        """Return what the jobs of a grid's points have found. Unless they are given, they are the stored ones."""
        censuses = [point.census for point in grid.points]
        jobs = grid.stored(database) if jobs is None else jobs
        cells = [read_cell(database, census, job, grid.conditions) for census, job in zip(censuses, jobs, strict=True)]
        figures = {
            figure.quantity: figure
            for census, cell in zip(censuses, cells, strict=True)
            for figure in (census.figures(cell.dimensions) if cell.done else ())
        }
        found = cls(
            _title(grid), censuses[0].exact, bool(grid.conditions), cells, [], [], figures, censuses[0].measure.subject
        )
        for census in censuses[:: len(grid.fields)] if found.exact else ():
            found.fits.extend(found._fit(census, grid))
        # Programs for release 0.2.0 find the fits that it had in the same places.
        found.fits.sort(key=lambda fit: fit.quantity == MATCHING_CLASSES)
        found.notices.extend(found._notices(grid))
        return found

    @property
    def sizes(self) -> list[int]:
        return sorted({cell.n for cell in self.cells})

    @property
    def is_in_q(self) -> bool:
        """Whether the counts are polynomials in q, and not numbers."""
        return self.cells[0].field == EVERY_FIELD

    @property
    def census_cells(self) -> list[Cell]:
        """A cell for each census that the counts rest on."""
        return self.cells

    @property
    def ended(self) -> bool:
        """Whether no cell is waiting or running."""
        return not any(cell.status in ("queued", "running") for cell in self.census_cells)

    def quantities(self, n: int | None = None) -> list[str]:
        """Return the quantities that some cell has, of one size or of any."""
        if self.conditional:
            has_classes = any(cell.matching_classes is not None for cell in self.cells)
            return [MATCHES, MATCHING_CLASSES] if has_classes else [MATCHES]
        cells = [cell for cell in self.cells if n in (None, cell.n)]
        dimensions = sorted({dimension for cell in cells for dimension in cell.dimensions})
        figures = [name for name in self.figures if any(cell.value(name) is not None for cell in cells)]
        return [f"dimension {dimension}" for dimension in dimensions] + figures

    @property
    def strength(self) -> str:
        """How strong the counts of the finished cells are."""
        return strength_summary(cell.strength for cell in self.cells)

    def label(self, quantity: str) -> str:
        """Return a quantity as people are told of it."""
        return self.figures[quantity].label if quantity in self.figures else quantity

    def caption(self, quantity: str) -> str:
        """Return the caption of a table of matches."""
        unit = (
            "similarity classes" if quantity == MATCHING_CLASSES else "matrices" if self.exact else "sampled matrices"
        )
        return f"{unit} that match"

    @property
    def records(self) -> list[dict[str, Any]]:
        """The cells as lines of one table."""
        place = ("n", "field", "q", "job", "status")
        return [
            {name: getattr(cell, name) for name in place}
            | {"exact": self.exact}
            | {name: cell.value(name) for name in self.quantities()}
            for cell in self.cells
        ]

    @property
    def sequences(self) -> list[Terms]:
        """For each field, the chief quantity by n, as far as it is known without a gap."""
        found = []
        for field in dict.fromkeys(cell.field for cell in self.cells if self.exact):
            cells = list(takewhile(lambda cell: cell.done, (cell for cell in self.cells if cell.field == field)))
            quantity = "counts by dimension"
            terms = [*chain.from_iterable(cell.dimensions.values() for cell in cells)]
            for name in (*self.figures, MATCHES):
                known = [value for cell in cells if (value := cell.value(name)) is not None]
                if len(known) == len(cells):
                    quantity = name
                    terms = known
            if len(cells) > 1:
                found.append(Terms(field, quantity, [cell.n for cell in cells], terms))
            classes = [cell.matching_classes for cell in cells if cell.matching_classes is not None]
            if len(classes) == len(cells) > 1:
                found.append(Terms(field, MATCHING_CLASSES, [cell.n for cell in cells], classes))
        return sorted(found, key=lambda terms: terms.quantity == MATCHING_CLASSES)

    def document(self) -> dict[str, Any]:
        """Return what `sweep --json` prints."""
        document = asdict(self) | {"sequences": list(map(asdict, self.sequences))}
        del document["figures"], document["subject"]
        for cell in document["cells"]:
            cell["dimensions"] = {str(dimension): count for dimension, count in cell["dimensions"].items()}
        return document

    def _fit(self, census: Census, grid: Grid) -> Iterator[Conjecture]:
        n = census.n
        # The census drops entries that are its whole field, but the grid has other fields too.
        fixed = census.whole_family is None or grid.options.get("entries") is not None
        parameters = 0 if fixed else census.affine.parameters
        for quantity in self.quantities(n):
            values = {cell.q: cell.value(quantity) for cell in self.cells if cell.n == n and cell.q and cell.done}
            counts = {q: value for q, value in values.items() if value is not None}
            undefined = values.keys() - counts.keys()
            # There are q^parameters matrices at most.
            degree = parameters + (n * n if quantity in self.figures and self.figures[quantity].counts_pairs else 0)
            for found in fit(counts, degree, undefined):
                yield Conjecture(n, quantity, **vars(found))

    def _notices(self, grid: Grid) -> Iterator[str]:
        for cell in self.cells:
            if cell.lost:
                reason = cell.error or f"it was {cell.status}"
                yield f"Job {cell.job}, n = {cell.n} over {cell.field}, is left out: {reason}"
        templates = (
            point.census for point in grid.points if point.census.options.template or point.census.options.span
        )
        repeating = defaultdict(list)
        for census in templates:
            for notice in census.family.notices:
                repeating[notice].append(str(census.field))
        yield from (f"Over {', '.join(fields)}: {notice}" for notice, fields in repeating.items())
        if not self.exact:
            yield "These are counts in random samples, not exact ones, and samples are never fitted."
            return
        if grid.options.get("entries") is not None:
            yield "The entries stay the same as q grows, so the counts follow the characteristic more than q."
        if encoded := grid.encoded:
            yield (
                f"Over {', '.join(field.name for field in encoded)}, a number from the characteristic up encodes a "
                "polynomial in α, so the question asked there may not be the one asked over the other fields."
            )
        if any(cell.q is None for cell in self.cells):
            yield "Q has no order q, so it is in no fit."
        yield from self.notices_on_fits()

    def notices_on_fits(self) -> Iterator[str]:
        """Yield what the fits say nothing of."""
        if any(found.polynomial for found in self.fits):
            orders = {cell.q for cell in self.cells if cell.q and cell.done}
            if residue := shared_residue(orders):
                yield f"Every field here has {residue}, so the fits say nothing of other q."
            yield (
                "The fits heed q mod 3 and mod 4. A count can depend on other residues too, "
                f"and no field here has {first_untried_residue(orders)}."
            )


def read_cell(database: Database, census: Census, job: Job | None, conditions: dict[str, Any]) -> Cell:
    """Return what a census's job has found by now."""
    n = census.n
    field = str(census.field)
    q = census.field.order
    if job is None:
        return Cell(n, field, q, None, ABSENT, None, census.total, {})
    # A job that is deleted or reopened while it is read loses its rows, and that must not read as a count of 0.
    while now := job_if_stored(database, job.id):
        with suppress(ResultChangedError), unchanged(database, now):
            dimensions, figures = _counts(database, census, now, conditions) if now.verified else ({}, {})
            return Cell(n, field, q, now.id, str(now.status), now.error, census.total, dimensions, **figures)
    return Cell(n, field, q, job.id, DELETED, None, census.total, {})


def _counts(
    database: Database, census: Census, job: Job, conditions: dict[str, Any]
) -> tuple[dict[int, int], dict[str, Any]]:
    """Return a verified job's distribution, and the figures of its cell."""
    dimensions = read_dimensions(database, job.id)
    figures: dict[str, Any] = {figure.name: figure.value for figure in census.figures(dimensions)}
    figures["strength"] = strength_of(job, read_checks(database, job.id))
    if conditions:
        groups = sum_rows(database, Query.of(job=job.id, **conditions), "job", lambda message: None)
        figures[MATCHES] = sum(group["count"] for group in groups)
        if job.exact and job.tally == "class":
            figures["matching_classes"] = sum(group["rows"] for group in groups)
    return dimensions, figures


def _title(grid: Grid) -> str:
    """Return the title of a cell's census without what varies, and the conditions."""
    census = grid.points[0].census
    has_one_size = len(grid.points) == len(grid.fields)
    words = census.words(f"{census.n}×{census.n}" if has_one_size else "n×n")
    if (twist := grid.options.get("twist")) is not None:
        # Each field has its own name for it: −1 is 2 only in characteristic 3.
        words = words.removesuffix(str(census.measure.value)) + str(twist)
    parts = [words]
    if entries := grid.options.get("entries"):
        parts.append(f"entries in {entries_text(entries)}")
    parts += (condition_words(name, value) for name, value in grid.conditions.items())
    return "; ".join(parts)
