"""Searching and summing the rows of results, through the indexes of `findings`.

No stream holds a transaction while it waits for its reader. Each is whole, or ends with `ResultChangedError`.
"""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from sqlalchemy import (
    ARRAY,
    BigInteger,
    ColumnElement,
    Select,
    any_,
    bindparam,
    case,
    false,
    func,
    literal,
    or_,
    select,
    true,
    tuple_,
)

from commutant.core.options.conditions import FLAGS, Range
from commutant.core.rows import StoredRow, row_of_line, to_json
from commutant.core.specification import END
from commutant.core.values import Entry
from commutant.store.consistency import unchanged, whole
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.store.models import WholeNumber, dimensions, findings, lookups
from commutant.store.rows import LINE
from commutant.store.spooling import spooled_rows

if TYPE_CHECKING:
    from commutant.core.fields import Field

SORT_COLUMNS = {
    "job": findings.c.job_id,
    "n": findings.c.n,
    "dimension": findings.c.dimension,
    "count": findings.c["count"],
    "rank": findings.c.rank,
    "factors": findings.c.factor_count,
    "name": findings.c.name,
}
POLYNOMIAL_KEYS = ("characteristic_polynomial", "minimal_polynomial", "invariant_factors")
_COLUMNS: dict[str, ColumnElement[Any]] = {
    name: SORT_COLUMNS[name] for name in ("n", "dimension", "rank", "factors")
} | {name: findings.c[name] for name in (*FLAGS, *POLYNOMIAL_KEYS, "degrees", "count")}
_COLUMNS["separable"] = (findings.c.cyclic == true()) & (findings.c.semisimple == true())
# Beyond so many places, the rows are read and not looked up.
_MOST_LOOKED_UP = 200_000


@dataclass
class Criteria:
    """Conditions on the rows of some jobs. Each is a pair of a key and what its value must be.

    In `by_field`, the value must be one of those that the row's field allows, and in `excluded` none of them. A row's
    name must contain `name_part`, where A to Z count as a to z.
    """

    jobs: Sequence[Job]
    flags: list[tuple[str, bool]] = field(default_factory=list)
    ranges: list[tuple[str, Range]] = field(default_factory=list)
    by_field: list[tuple[str, Mapping[str, Collection[Any]]]] = field(default_factory=list)
    excluded: list[tuple[str, Mapping[str, Collection[Any]]]] = field(default_factory=list)
    name_part: str | None = None


def has_column(key: str) -> bool:
    """Say whether rows store a key, so that it need not be computed."""
    return key in _COLUMNS


def search(
    database: Database, criteria: Criteria, order: Sequence[tuple[str, bool]], limit: int | None, offset: int
) -> Iterator[tuple[int, StoredRow]]:
    """Yield rows with their job's number, by the (column, descending) of `order`, then by job and position."""
    keys = [
        (key.desc() if down else key.asc()).nulls_last() for name, down in order for key in _sorting(database, name)
    ]
    # To save a sort, SQLite would scan a whole job rather than look up several values. An expression stops that.
    several = any(ends.least != ends.most for key, ends in criteria.ranges if key == "dimension")
    needs_sorting = several or criteria.by_field
    if not (needs_sorting or order or offset) and limit is None:
        yield from _in_stored_order(database, criteria)
        return
    job = findings.c.job_id + 0 if needs_sorting else findings.c.job_id
    query = _matching(database, criteria, select(findings.c.job_id, *LINE)).order_by(*keys, job, findings.c.position)
    for row in spooled_rows(database, query.limit(limit).offset(offset or None), criteria.jobs):
        yield row[0], row_of_line(row[1:])


def sums(database: Database, criteria: Criteria, keys: Sequence[str]) -> Iterator[tuple[int, dict[str, Any], int, int]]:
    """Yield a job's number, the values of the keys, and the numbers of rows and of matrices that have them."""
    # A sum stays within one job, so SQLite's own integers hold it unless that job is larger than they are.
    exact = func.exact_sum if database.is_sqlite and any(job.total >= 2**63 for job in criteria.jobs) else func.sum
    columns = [findings.c.job_id, *(_column(database, criteria, key) for key in keys)]
    query = select(*columns, func.count(), exact(findings.c["count"], type_=WholeNumber)).group_by(*columns)
    for job_id, *values, rows, count in spooled_rows(database, _matching(database, criteria, query), criteria.jobs):
        decoded = map(_decoded, values)
        yield job_id, dict(zip(keys, decoded, strict=True)), rows, count


def distinct_values(database: Database, criteria: Criteria, key: str) -> Iterator[Any]:
    """Yield each value that a key has in the rows."""
    query = _matching(database, criteria, select(_column(database, criteria, key)).distinct())
    return (_decoded(value) for (value,) in spooled_rows(database, query, criteria.jobs) if value is not None)


def count_values(database: Database, criteria: Criteria, keys: Sequence[str]) -> int:
    """Return how many values some keys take together in the rows. With no keys, that is 1 if there are rows."""
    columns = [_column(database, criteria, key) for key in keys]
    query = select(*columns).distinct() if keys else select(findings.c.job_id).limit(1)
    values = _matching(database, criteria, query.where(*(column.is_not(None) for column in columns))).subquery()
    with unchanged(database, *criteria.jobs), database.read() as connection:
        return connection.execute(select(func.count()).select_from(values)).scalar_one()


def batch_classes(database: Database, job: Job) -> Iterator[StoredRow]:
    """Yield the first row of each class in a batch, with the count of the whole class."""
    sums = select(func.min(findings.c.position).label("first"), func.count().label("members"))
    classes = sums.where(findings.c.job_id == job.id).group_by(findings.c.invariant_factors).subquery()
    columns = (classes.c.members if column.name == "count" else column for column in LINE)
    query = select(*columns).where(findings.c.job_id == job.id, findings.c.position == classes.c.first)
    return map(row_of_line, spooled_rows(database, query.order_by(classes.c.first), [job]))


def find_row(database: Database, job_id: int, position: int) -> StoredRow | None:
    """Return one row of a job."""
    with database.read() as connection:
        row = connection.execute(select(*LINE).filter_by(job_id=job_id, position=position)).first()
    return None if row is None else row_of_line(row)


def _in_stored_order(database: Database, criteria: Criteria) -> Iterator[tuple[int, StoredRow]]:
    """Read a page at a time. An index has the rows in this order, so the first comes at once and none is spooled."""
    for job in sorted(criteria.jobs, key=lambda job: job.id):
        query = _matching(database, replace(criteria, jobs=[job]), select(*LINE))
        for row in whole(database, job, database.stream(query, findings.c.position)):
            yield job.id, row_of_line(row)


def _decoded(value: Any) -> Any:
    return _as_tuples(json.loads(value)) if isinstance(value, str) else value


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _column(database: Database, criteria: Criteria, key: str) -> ColumnElement[Any]:
    if key in _COLUMNS:
        return _COLUMNS[key]
    from commutant.store.properties import compute_property, property_column

    for job in criteria.jobs:
        compute_property(database, job, key)
    return property_column(key)


def _sorting(database: Database, name: str) -> list[ColumnElement[Any]]:
    """Counts that SQLite holds as text come after its integers, but among themselves must go by length first."""
    column = SORT_COLUMNS[name]
    return [func.length(column), column] if name == "count" and database.is_sqlite else [column]


def _matching(database: Database, criteria: Criteria, query: Select[*tuple[Any, ...]]) -> Select[*tuple[Any, ...]]:
    ids = [job.id for job in criteria.jobs]
    conditions = [_among(findings.c.job_id, ids)]
    conditions += [_COLUMNS[key] == (true() if value else false()) for key, value in criteria.flags]
    conditions += [_in_range(database, key, ends, ids) for key, ends in criteria.ranges]
    if criteria.name_part:
        conditions.append(findings.c.name.icontains(criteria.name_part, autoescape=True))
    for key, by_field in criteria.by_field:
        if key in POLYNOMIAL_KEYS:
            conditions += _polynomial_conditions(database, key, by_field, criteria.jobs)
        else:
            conditions.append(_has_value(database, key, by_field, criteria.jobs))
    conditions += [~_has_value(database, key, by_field, criteria.jobs) for key, by_field in criteria.excluded]
    return query.where(*conditions)


def _has_value(
    database: Database, key: str, by_field: Mapping[str, Collection[Any]], among: Sequence[Job]
) -> ColumnElement[bool]:
    from commutant.core.fields import parse_field
    from commutant.store.properties import compute_property, has_property

    alternatives: list[ColumnElement[bool]] = []
    for over, values in by_field.items():
        jobs = [job for job in among if job.field == over]
        of_jobs = _among(findings.c.job_id, [job.id for job in jobs])
        if key in _COLUMNS:
            alternatives.append(_one_of(database, _COLUMNS[key], list(map(to_json, values))) & of_jobs)
        elif key in ("det", "trace"):
            alternatives += [_has_coefficient(key, parse_field(over), value) & of_jobs for value in values]
        else:
            for job in jobs:
                compute_property(database, job, key)
            alternatives.append(has_property(key, [job.id for job in jobs], list(map(to_json, values))))
    return or_(false(), *alternatives)


def _has_coefficient(key: str, over: Field, value: Entry) -> ColumnElement[bool]:
    """Read a determinant or a trace off the characteristic polynomial's text, [±det, …, −trace, 1]."""
    from commutant.core.matrix.properties import negative

    text = findings.c.characteristic_polynomial
    same = to_json(value)
    opposite = to_json(negative(over, value))
    if key == "trace":
        return text.like(f"%,{opposite},1]") | (text == f"[{opposite},1]")
    return case((findings.c.n % 2 == 0, text.like(f"[{same},%")), else_=text.like(f"[{opposite},%"))


def _count_in_range(database: Database, ends: Range) -> ColumnElement[bool]:
    """Compare counts as `_sorting` orders them."""
    keys = tuple_(*_sorting(database, "count"))

    def bound(count: int) -> ColumnElement[Any]:
        length = [literal(len(str(count)))] if database.is_sqlite else []
        return tuple_(*length, literal(count, WholeNumber))

    at_least = keys >= bound(ends.least or 0)
    return at_least if ends.most is None else at_least & (keys <= bound(ends.most))


def _in_range(database: Database, key: str, ends: Range, job_ids: Sequence[int]) -> ColumnElement[bool]:
    if key == "count":
        return _count_in_range(database, ends)
    least = min(ends.least or 0, END)
    most = END if ends.most is None else min(ends.most, END)
    column = _COLUMNS[key]
    if least == most:
        return column == literal(least, BigInteger)
    if key != "dimension":
        return column.between(literal(least, BigInteger), literal(most, BigInteger))
    # Planners trust an index for a list of values, and not for a range.
    met = select(dimensions.c.dimension).where(dimensions.c.dimension.between(least, most))
    with database.read() as connection:
        values = connection.scalars(met.where(_among(dimensions.c.job_id, job_ids)).distinct()).all()
    return _among(column, values)


def _polynomial_conditions(
    database: Database, name: str, by_field: Mapping[str, Collection[Any]], among: Sequence[Job]
) -> list[ColumnElement[bool]]:
    from commutant.store.polynomial_index import look_up

    conditions = [_has_value(database, name, by_field, among)]
    texts = {to_json(f[-1] if name == "invariant_factors" else f) for values in by_field.values() for f in values}
    column = "minimal_polynomial" if name == "invariant_factors" else name
    found = look_up(database, _among(lookups.c.job_id, [job.id for job in among]), column, texts, _MOST_LOOKED_UP)
    if found is not None:
        conditions.append(_among(findings.c.job_id, sorted(found)))
        positions = sorted({position for listed in found.values() for position in listed})
        if len(found) * len(positions) <= _MOST_LOOKED_UP:
            conditions.append(_one_of(database, findings.c.position, positions))
    return conditions


def _one_of(database: Database, column: ColumnElement[Any], values: list[Any]) -> ColumnElement[bool]:
    """Return column ∈ values, with a long list as one parameter."""
    if len(values) <= 20:
        return column.in_(values)
    if database.is_sqlite:
        return column.in_(select(func.json_each(to_json(values)).table_valued("value").c.value))
    return column == any_(literal(values, ARRAY(column.type)))


def _among(column: ColumnElement[int], values: Sequence[int]) -> ColumnElement[bool]:
    """Return column ∈ values, with the integers written into the statement: they may outnumber its parameters."""
    return column.in_(bindparam(None, list(values), column.type, expanding=True, literal_execute=True))
