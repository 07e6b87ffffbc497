"""A row of a result, as queries, exports and the client give it."""

from dataclasses import dataclass
from typing import Any

from commutant.core.checks import Check
from commutant.core.options.conditions import SPELLINGS
from commutant.core.options.measures import MeasureOptions
from commutant.core.rows import StoredRow, Traits
from commutant.core.values import Entry
from commutant.service.job_reports import graph_of
from commutant.store.jobs import Job


@dataclass(frozen=True)
class _Columns:
    """A class of a census, a matrix of a batch or a pair of tuples. What its job does not record is None.

    `position` is the index of the witness in its job. `exact` is False for a count from a sample. For a pair of
    tuples, `dimension` is that of the intertwiners and `transformation` is the conjugator.
    """

    job: int
    position: int
    name: str | None
    field: str
    family: str | None
    n: int
    exact: bool
    dimension: int
    count: int
    invariant_factors: list[list[Entry]] | None
    degrees: list[int] | None
    characteristic_polynomial: list[Entry] | None
    minimal_polynomial: list[Entry] | None
    rank: int | None
    nilpotent: bool | None
    invertible: bool | None
    cyclic: bool | None
    semisimple: bool | None
    witness: list[list[Entry]] | None
    transformation: list[list[Entry]] | None
    similar: bool | None
    reason: str | None
    checks: list[Check]
    graph6: str | None = None


@dataclass(frozen=True, kw_only=True)
class Row(MeasureOptions, _Columns):
    """A row, with the option of its job's measure if that is not the ordinary one."""

    @classmethod
    def of(cls, job: Job, stored_row: StoredRow) -> "Row":
        """Return a stored row with what its job says about it."""
        traits = vars(stored_row.traits) if stored_row.traits else dict.fromkeys(Traits.__dataclass_fields__)
        values = {name: _listed(value) for name, value in (vars(stored_row) | traits).items() if name != "traits"}
        cyclic = stored_row.dimension == stored_row.n if "cyclic" in job.columns else None
        return cls(
            job=job.id,
            field=job.field,
            family=job.family,
            exact=job.exact,
            cyclic=cyclic,
            **values,
            graph6=graph_of(job, stored_row.witness),
            **job.measure.values,
        )

    def __getitem__(self, key: str) -> Any:
        """Return a column or any other key of `sums`, under any of its spellings."""
        name = SPELLINGS.get(key, key)
        if name in vars(self):
            return vars(self)[name]
        if name == "factors":
            return self.degrees and len(self.degrees)
        from commutant.core.fields import parse_field
        from commutant.core.matrix.properties import PROPERTIES, SimilarityClass

        if name not in PROPERTIES:
            raise KeyError(key)
        field = parse_field(self.field)
        if self.invariant_factors is None or (name == "real" and field.order is not None):
            return None
        return PROPERTIES[name](SimilarityClass(field, tuple(map(tuple, self.invariant_factors))))

    def record(self) -> dict[str, Any]:
        """Return the row as it is printed: with `graph6` and a measure only if it has them."""
        return {name: value for name, value in vars(self).items() if value is not None or name in COLUMNS}


COLUMNS = tuple(name for name in _Columns.__dataclass_fields__ if name != "graph6")


def _listed(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    return list(map(list, value) if value and isinstance(value[0], tuple) else value)
