"""The properties of rows that have no column. Each is computed when a query first needs it, and then kept.

They are stored by rising position, a page at a time. So memory stays flat, and an interrupted query loses one page.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, select, tuple_

from commutant.core.fields import parse_field
from commutant.core.matrix.progress import listening, report
from commutant.core.matrix.properties import PROPERTIES, SimilarityClass
from commutant.core.rows import to_json
from commutant.core.specification import END
from commutant.store.bulk_insert import bulk_insert
from commutant.store.consistency import lock_unchanged
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.store.models import findings, jobs, properties

_PAGE = 8192
# Keeps a page short where each row is slow.
_ENTRIES_IN_PAGE = 2**19
_TEXTS = {True: "true", False: "false"}


def property_column(key: str) -> ColumnElement[Any]:
    """Return a property of the rows of `findings`, as JSON. `compute_property` must have run for their jobs."""
    same_row = properties.c.job_id == findings.c.job_id, properties.c.position == findings.c.position
    return select(properties.c.value).where(*same_row, properties.c.key == key).scalar_subquery().label(f"of_{key}")


def has_property(key: str, job_ids: Sequence[int], texts: Sequence[str]) -> ColumnElement[bool]:
    """Return the condition that a row is of one of some jobs, and that its property is one of some JSON texts."""
    wanted = properties.c.job_id.in_(job_ids), properties.c.key == key, properties.c.value.in_(texts)
    found = select(properties.c.job_id, properties.c.position).where(*wanted)
    return tuple_(findings.c.job_id, findings.c.position).in_(found)


def compute_property(database: Database, job: Job, key: str) -> None:
    """Store a property for all rows of a verified job that still lack it."""
    done = total = 0
    while True:
        with database.read() as connection:
            last = _last_position(connection, job.id, key)
            positions, factors = _rows_after(connection, job.id, job.n, last)
            if not positions:
                return
            remaining = findings.c.job_id == job.id, findings.c.position > last
            total = total or connection.execute(select(func.count()).where(*remaining)).scalar_one()
        report(f"computing '{key}' for the rows of job {job.id}", done, total)
        size = len(positions)
        values = _values(job.field, key, factors)
        columns: dict[str, Sequence[Any]] = {
            "job_id": [job.id] * size,
            "key": [key] * size,
            "position": positions,
            "value": values,
        }
        insert_page = bulk_insert(database, properties, columns)
        with database.write() as connection:
            lock_unchanged(connection, job)
            # Another query may have stored this page meanwhile.
            if _last_position(connection, job.id, key) == last:
                insert_page(connection)
        done += size


def wrong_properties(database: Database, job_id: int) -> Iterator[int]:
    """Yield the positions of rows that have a wrong stored property."""
    with database.read() as connection:
        field, n = connection.execute(select(jobs.c.field, jobs.c.n).where(jobs.c.id == job_id)).one()
        ends = {key: _last_position(connection, job_id, key) for key in PROPERTIES}
    for key, end in ends.items():
        last = -END
        while last < end:
            with database.read() as connection:
                positions, factors = _rows_after(connection, job_id, n, last)
                if not positions:
                    break
                own = select(properties.c.position, properties.c.value).filter_by(job_id=job_id, key=key)
                in_page = own.where(properties.c.position.between(positions[0], positions[-1]))
                stored = {row.position: row.value for row in connection.execute(in_page)}
            right = zip(positions, _values(field, key, factors), strict=True)
            yield from (position for position, value in right if position <= end and stored.get(position, "") != value)
            last = positions[-1]


def _last_position(connection: Connection, job_id: int, key: str) -> int:
    last = connection.scalar(select(func.max(properties.c.position)).filter_by(job_id=job_id, key=key))
    return -END if last is None else int(last)


def _rows_after(connection: Connection, job_id: int, n: int | None, last: int) -> tuple[list[int], list[str]]:
    """Return the positions and the invariant factors of a page of rows."""
    page = max(1, min(_PAGE, _ENTRIES_IN_PAGE // (n or 32) ** 2))
    query = select(findings.c.position, findings.c.invariant_factors).filter_by(job_id=job_id)
    query = query.where(findings.c.position > last).order_by(findings.c.position).limit(page)
    rows = connection.execute(query).cursor.fetchall()
    return [row[0] for row in rows], [row[1] for row in rows]


def _values(field_name: str, key: str, invariant_factors: Sequence[str]) -> list[str | None]:
    field = parse_field(field_name)
    compute = PROPERTIES[key]
    rows = json.loads(f"[{','.join(invariant_factors)}]")
    # The stages of one row would hide the progress of all.
    with listening(lambda stage, done, total: None):
        values = [compute(SimilarityClass(field, tuple(map(tuple, factors)))) for factors in rows]
    return [_TEXTS[value] if type(value) is bool else None if value is None else to_json(value) for value in values]
