"""What the client returns: typed values that a DataFrame takes and that a notebook displays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, TypeVar

from commutant.api.checks import CheckList, passed, shown
from commutant.api.display import ROWS_SHOWN, Displayed, Table, ends
from commutant.core.checks import Check
from commutant.core.options import options_of
from commutant.core.options.measures import Figures, MeasureOptions
from commutant.core.values import counted
from commutant.exports.tables import cell_text, field_notes
from commutant.service import rows
from commutant.service.job_reports import status_document
from commutant.store.jobs import Job
from commutant.writers.numbers import brief_integer, share_cells

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_JOB_COLUMNS = ("job", "name", "title", "status", "phase", "completed", "total", "error")
_ROW_COLUMNS = (
    *("job", "name", "field", "family", *options_of(MeasureOptions), "n", "exact"),
    *("dimension", "count", "invariant_factors", "similar", "graph6"),
)

Item = TypeVar("Item")


@dataclass(frozen=True)
class Status(Displayed):
    """A job at one moment, with the keys of `commutant status --json`."""

    job: int
    status: str
    total: int
    completed: int
    visited: int
    phase: str | None
    name: str | None
    kind: str
    title: str
    field: str
    priority: int
    rate: float
    seconds_left: float | None
    submitted: str
    finished: str | None
    error: str | None
    imported: bool
    recount: "Status | None" = None

    @classmethod
    def of(cls, job: Job) -> "Status":
        recount = None if job.recount is None else cls.of(job.recount)
        values: dict[str, Any] = status_document(job) | {"recount": recount}
        return cls(**values)

    def _blocks(self) -> Iterator[str | Table]:
        return _blocks([self], _JOB_COLUMNS)


class Row(Displayed, rows.Row):
    """A census's similarity class, a batch's matrix or a pair of tuples, with the keys of `commutant query --json`."""

    def _blocks(self) -> Iterator[str | Table]:
        given = [(name, value) for name, value in vars(self).items() if value is not None and name != "checks"]
        # A transformation is written as a witness is.
        lines = [(name, _text(name.replace("transformation", "witness"), value, self.field)) for name, value in given]
        yield Table((), lines)
        yield from field_notes([vars(self)])


class _Listed(Displayed, list[Item]):
    """A list that shows as a table, as its slices do."""

    _columns: Sequence[str] = ()

    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        return type(self)(super().__getitem__(index)) if isinstance(index, slice) else super().__getitem__(index)

    def _blocks(self) -> Iterator[str | Table]:
        return _blocks(self, self._columns)


class Jobs(_Listed[Status]):
    """A list of statuses."""

    _columns = _JOB_COLUMNS


class Rows(_Listed[Row]):
    """A list of rows."""

    _columns = _ROW_COLUMNS

    @classmethod
    def of(cls, found: Iterable[rows.Row]) -> Self:
        def displayed(values: dict[str, Any]) -> Row:
            return Row(**values)

        return cls(displayed(vars(row) | {"checks": CheckList(shown(row.checks))}) for row in found)


class Sums(_Listed[dict[str, Any]]):
    """A list of groups, each with its keys, `entries`, `exact`, `rows`, `count` and `jobs`."""


@dataclass(frozen=True)
class _Distribution:
    job: int
    name: str | None
    title: str
    total: int
    exact: bool
    notices: tuple[str, ...]
    dimensions: dict[int, int]
    intervals: dict[int, tuple[float, float]] | None
    checks: list[Check] = field(repr=False)
    rows: Rows = field(repr=False)
    visited: int


@dataclass(frozen=True, kw_only=True)
class Results(Displayed, Figures, _Distribution):
    """A verified job. For a sample, `exact` is False and `intervals` has each share's 95% confidence interval.

    `labels` says what each of its figures counts.
    """

    strength: str
    labels: dict[str, str] = field(repr=False)

    def plot(self) -> "Figure":
        """Return the distribution of dimensions as a Matplotlib bar chart, on a logarithmic scale."""
        from commutant.exports.charts import distribution_figure

        return distribution_figure(self._heading(), self.dimensions, exact=self.exact)

    def _heading(self) -> str:
        return (f"{self.name}: " if self.name else "") + self.title

    def _blocks(self) -> Iterator[str | Table]:
        def cells(dimension: int) -> list[str]:
            count = self.dimensions[dimension]
            interval = self.intervals[dimension] if self.intervals else None
            return [str(dimension), brief_integer(count), *share_cells(count, self.total, interval)]

        yield f"job {self.job}, {self._heading()}"
        header = ["dimension", "count", "share"]
        yield Table([*header, "95% interval"] if self.intervals else header, [*self.dimensions], cells)
        for name, label in self.labels.items():
            yield f"{label}: {brief_integer(getattr(self, name))}"
        yield from self.notices
        by_class = self.rows[0].family is not None and self.rows[0].invariant_factors is not None
        rows = counted(len(self.rows), "similarity class", "similarity classes") if by_class else None
        yield f"{rows or counted(len(self.rows), 'row')}; {passed(self.checks)}"
        yield f"strength: {self.strength}"


def _blocks(values: Sequence[Any], columns: Iterable[str] = ()) -> Iterator[str | Table]:
    """Yield a table of those columns that hold anything, and what α is in its polynomials."""

    def record(value: Any) -> Mapping[str, Any]:
        return value if isinstance(value, dict) else vars(value)

    def cells(value: Any) -> list[str]:
        found = record(value)
        return [_text(name, found.get(name), found.get("field")) for name in used]

    records = [record(value) for value in ends(values, ROWS_SHOWN) if value is not None]
    columns = columns or dict.fromkeys(name for each in records for name in each)
    used = [name for name in columns if any(each.get(name) is not None for each in records)]
    yield Table([name.replace("_", " ") for name in used], values, cells)
    if any(name == "invariant_factors" or name.endswith("_polynomial") for name in used):
        yield from field_notes(records)


def _text(column: str, value: Any, field: str | None) -> str:
    return brief_integer(value) if column in ("count", "total", "completed") else cell_text(column, value, field)
