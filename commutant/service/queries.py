"""Answers from the stored results. The command line, the client and the web server all get them here."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from commutant.core.errors import InputError
from commutant.core.options.conditions import ROW_KEYS, SPELLINGS
from commutant.service.conditions import criteria
from commutant.service.rows import Row
from commutant.service.searched_jobs import Notify, Query, jobs_text, needed_columns, searched_jobs, tallies_with
from commutant.store import search
from commutant.store.database import Database
from commutant.store.jobs import Job

_JOB_KEYS = ("job", "field", "family")
GROUP_KEYS = (*_JOB_KEYS, *ROW_KEYS)
_SPELLINGS = {"q": "field", **SPELLINGS, "class": "invariant_factors", "classes": "invariant_factors"}
# Their values are made of a field's elements.
_FIELD_KEYS = (*search.POLYNOMIAL_KEYS, "det", "trace")
# A group's `count` is its sum, so the count of one row has another name there.
_EACH = "each"
# What two jobs that count the same matrices may differ in.
_WAYS = {"engine": 0, "tally": 0, "visit": 0}


def find_rows(database: Database, query: Query, notify: Notify) -> Iterator[Row]:
    """Return the rows that a query asks for, as a stream. A bad query is refused before the first row."""
    order = _order(query.sort, tuple(search.SORT_COLUMNS))
    by_id = {job.id: job for job in searched_jobs(database, query, (), notify)}
    conditions = criteria(database, query, list(by_id.values()), notify)
    found = search.search(database, conditions, order, query.limit, query.offset)
    return (Row.of(by_id[job_id], stored_row) for job_id, stored_row in found)


@dataclass(frozen=True)
class SumTable:
    """The `groups` of `sum_rows`, and the `columns` that they have, or would have if there were any."""

    columns: list[str]
    groups: list[dict[str, Any]]
    rows_are_classes: bool


def sum_rows(database: Database, query: Query, by: str | Sequence[str], notify: Notify) -> list[dict[str, Any]]:
    """Return, for each value of the keys, its number of `rows`, its `count` of matrices and the `jobs` they are from.

    A set of matrices that was counted twice is summed once. Samples, jobs with `entries` and those of each other
    measure are summed apart. So is a polynomial with α in it, whose numbers are codes that only its `field` explains.
    """
    return sum_table(database, query, by, notify).groups


def sum_table(database: Database, query: Query, by: str | Sequence[str], notify: Notify) -> SumTable:
    """Do what `sum_rows` says, and name the columns."""
    keys = _keys(by, "group by")
    names = [_EACH if key == "count" else key for key in keys]
    order = _order(query.sort, (*names, "rows", "count"))
    jobs = searched_jobs(database, query, keys, notify, counting=True)
    if not jobs and query.job is None:
        notify("no stored job has this n, field, family and subspace, so nothing was summed; run its census first")
    by_id = {job.id: job for job in (jobs if "job" in keys else _without_repeats(jobs))}
    polynomials = [key for key in keys if key in _FIELD_KEYS]
    coded = _coded_fields(jobs) if polynomials else {}
    conditions = criteria(database, query, list(by_id.values()), notify)
    groups: dict[str, dict[str, Any]] = {}
    for job_id, values, rows, count in search.sums(database, conditions, [key for key in keys if key not in _JOB_KEYS]):
        job = by_id[job_id]
        values |= _job_values(job)
        head = {name: values[key] for name, key in zip(names, keys, strict=True)} | job.measure.values
        head |= {"entries": job.request.get("entries"), "exact": job.exact}
        with_alpha = job.field in coded and _largest([head[key] for key in polynomials]) >= coded[job.field]
        group = groups.setdefault(
            repr((head, job.field if with_alpha else None)), head | {"rows": 0, "count": 0, "jobs": []}
        )
        if coded:
            group["field"] = job.field if group.get("field", job.field) == job.field else None
        group.update(rows=group["rows"] + rows, count=group["count"] + count, jobs=sorted([*group["jobs"], job_id]))
    found = list(groups.values())
    if mixed := next((group["jobs"] for group in found if _may_overlap([by_id[i] for i in group["jobs"]])), None):
        notify(f"{jobs_text(mixed)} are summed together, and may share matrices; group by family or job as well")
    for name, descending in reversed([*order, *((name, False) for name in names)]):
        found.sort(key=lambda group: _sortable(group[name]), reverse=descending)
    columns = list(names)
    columns += query.measure.values | {name: None for job in jobs for name in job.measure.values}
    columns += ["entries", "exact", "rows", "count", "jobs"]
    if coded and "field" not in keys:
        columns.append("field")
    by_class = all(job.kind == "census" and job.tally == "class" for job in by_id.values())
    of_one_job = all(len(group["jobs"]) == 1 for group in found)
    return SumTable(columns, found[query.offset :][: query.limit], by_class and of_one_job)


def count_distinct(database: Database, query: Query, of: str | Sequence[str], notify: Notify) -> int:
    """Return how many values some keys take in the rows that a query asks for.

    Polynomials over different fields are different, and so are dimensions of different measures.
    """
    keys = _keys(of, "count the values of")
    if not keys:
        raise InputError(f"give a key whose values to count; the keys are {', '.join(GROUP_KEYS)}")
    # Unlike an empty list, a 0 would pass for an answer.
    jobs = searched_jobs(database, query, keys, notify, counting=True)
    if not jobs:
        tally = tallies_with(needed_columns(query.conditions, keys))[0]
        finer = "" if tally == "dimension" else f"; this needs a census with --tally {tally}"
        raise InputError(f"no job that was searched has these values to count{finer}")
    apart = [key for key in _JOB_KEYS if key in keys or (key == "field" and set(keys) & set(_FIELD_KEYS))]
    parts = defaultdict(list)
    for job in jobs:
        parts[*(_job_values(job)[key] for key in apart), "dimension" in keys and job.measure].append(job)
    if len(_without_repeats(jobs)) > 1 and "job" not in keys:
        notify(f"the values are counted over {jobs_text([job.id for job in jobs])} together")
    conditions = criteria(database, query, jobs, notify)
    in_rows = [key for key in keys if key not in _JOB_KEYS]
    return sum(search.count_values(database, replace(conditions, jobs=part), in_rows) for part in parts.values())


def _coded_fields(jobs: Sequence[Job]) -> dict[str, int]:
    """Return the characteristic of each of the jobs' fields whose elements are written as codes."""
    from commutant.core.fields import parse_field

    return {job.field: field.characteristic for job in jobs if (field := parse_field(job.field)).degree > 1}


def _largest(numbers: Any) -> int:
    return max(map(_largest, numbers), default=0) if isinstance(numbers, list | tuple) else int(numbers or 0)


def _job_values(job: Job) -> dict[str, Any]:
    return {"job": job.id, "field": job.field, "family": job.family}


def _without_repeats(jobs: Sequence[Job]) -> list[Job]:
    """Of the jobs that count the same matrices keep the finest, and then the latest that was computed here."""
    ranked = sorted(jobs, key=lambda job: (len(job.columns), not job.imported, job.id))
    return list({json.dumps(job.request | _WAYS, sort_keys=True): job for job in ranked}.values())


def _may_overlap(jobs: Sequence[Job]) -> bool:
    return any(a.field == b.field and (a.n == b.n or None in (a.n, b.n)) for i, a in enumerate(jobs) for b in jobs[:i])


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _key(name: str) -> str:
    return _SPELLINGS.get(name, str(name).replace("-", "_"))


def _keys(given: str | Sequence[str], verb: str) -> list[str]:
    named = map(_key, _names(given) if isinstance(given, str) else given)
    keys = list(dict.fromkeys("count" if key == _EACH else key for key in named))
    if unknown := [key for key in keys if key not in GROUP_KEYS]:
        raise InputError(f"cannot {verb} {unknown[0]!r}; the keys are {', '.join([*GROUP_KEYS, *_SPELLINGS][:-1])}")
    return keys


def _order(sort: str | None, names: Sequence[str]) -> list[tuple[str, bool]]:
    order = [(_key(name.removeprefix("-")), name.startswith("-")) for name in _names(sort or "")]
    if unknown := [name for name, _ in order if name not in names]:
        raise InputError(f"cannot sort by {unknown[0]!r}; the keys are {', '.join(names)}, with - for descending")
    return list(dict(order).items())


def _sortable(value: Any) -> Any:
    """Put None last, and shorter names and polynomials first, so that GF(5) comes before GF(11)."""
    if isinstance(value, tuple):
        return False, len(value), [_sortable(c) if isinstance(c, tuple) else (len(str(c)), str(c)) for c in value[::-1]]
    if isinstance(value, str) and re.fullmatch(r"-?[0-9]+/[0-9]+", value):
        value = Fraction(value)
    return value is None, len(value) if isinstance(value, str) and value.startswith("GF") else 0, value or 0
