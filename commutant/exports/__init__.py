"""Stored results as files: tables, charts, and bundles that can be checked with no database."""

from collections.abc import Iterable, Iterator
from typing import Any

from commutant.core.errors import InputError
from commutant.exports.tables import TABLE_FORMATS, row_columns, table_pieces
from commutant.service.job_reports import intervals, strength_of
from commutant.service.rows import COLUMNS, Row
from commutant.store.consistency import unchanged, whole
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.store.results import read_checks, read_dimensions
from commutant.store.rows import read_rows

FORMATS = (*TABLE_FORMATS, "svg", "png", "bundle")


def export(database: Database, job: Job, kind: str, table: str | None = None) -> Iterator[bytes]:
    """Return a verified job as a stream, which ends with `ResultChangedError` if the job changes meanwhile.

    `table` is "rows" or "dimensions"; only LaTeX takes the latter by default.
    """
    from commutant.exports.bundles import bundle_pieces

    if kind not in FORMATS:
        raise InputError(f"{kind!r} is not a format; the formats are {', '.join(FORMATS)}")
    if table not in (None, "rows", "dimensions"):
        raise InputError(f"{table!r} is not a table; a job has the tables rows and dimensions")
    job.require_result()
    caption = (f"{job.name}: " if job.name else "") + job.title
    if kind == "bundle":
        return map(str.encode, bundle_pieces(database, job))
    with unchanged(database, job):
        dimensions = read_dimensions(database, job.id)
        if kind == "latex":
            caption += f"; {strength_of(job, read_checks(database, job.id))}"
    if kind in ("svg", "png"):
        from commutant.exports.charts import chart

        return iter([chart(caption, dimensions, kind, exact=job.exact)])
    if table == "dimensions" or (table is None and kind == "latex"):
        records = _distribution(job, dimensions)
        in_caption = ("job", "job_name", "exact", *job.measure.values, *job.definition) if kind == "latex" else ()
        columns = [name for name in records[0] if name not in in_caption]
        return map(str.encode, table_pieces(kind, columns, records, caption))
    findings = whole(database, job, read_rows(database, job.id))
    return row_table(job, (Row.of(job, stored_row) for stored_row in findings), kind, caption)


def row_table(job: Job, rows: Iterable[Row], kind: str, caption: str = "") -> Iterator[bytes]:
    """Return some rows of a job in one of `TABLE_FORMATS`."""
    of_the_job = {"job_name": job.name, "template": job.definition.get("template")}
    extra = ["graph6"] if job.request.get("listing", {}).get("graphs") else []
    extra += job.measure.values
    if of_the_job["template"]:
        extra.append("template")
    columns = row_columns(job.kind) if kind == "latex" else ["job", "job_name", *COLUMNS[1:], *extra]
    return map(str.encode, table_pieces(kind, columns, (vars(row) | of_the_job for row in rows), caption))


def _distribution(job: Job, dimensions: dict[int, int]) -> list[dict[str, Any]]:
    ends = {} if job.exact else intervals(dimensions)
    return [
        {"job": job.id, "job_name": job.name, "exact": job.exact, "dimension": dimension, "count": count}
        | {"share": count / job.total}
        | job.measure.values
        | dict(zip(("share_low", "share_high"), ends.get(dimension, ()), strict=False))
        | job.definition
        for dimension, count in dimensions.items()
    ]
