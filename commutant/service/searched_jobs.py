"""What a query asks for, and the jobs that can answer it.

The mathematics takes long to load, so only the queries that need it import it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from typing import Any, Self

from commutant.core.errors import InputError
from commutant.core.families.catalogue import named_family
from commutant.core.limits import MAX_VISITED, whole_number
from commutant.core.options import options_of
from commutant.core.options.conditions import CONDITIONS, ROW_KEYS, normal_conditions
from commutant.core.options.measures import ORDINARY, MeasureChoice, MeasureOptions
from commutant.core.values import plural
from commutant.store.database import Database
from commutant.store.jobs import Job, list_jobs
from commutant.store.names import resolve

Notify = Callable[[str], None]


@dataclass(frozen=True, kw_only=True)
class Query:
    """Which jobs to search, `conditions` on their rows, an order, and a page.

    Only verified jobs are searched: a sample only if it is the `job` or `samples` is set, and a census with another
    measure only if it is the `job` or has this `measure`. `sort` is a list of names with commas between, each with a
    leading minus for descending order.
    """

    job: int | str | None = None
    n: int | None = None
    field: str | None = None
    family: str | None = None
    name_contains: str | None = None
    samples: bool = False
    sort: str | None = None
    limit: int | None = None
    offset: int = 0
    measure: MeasureChoice = dataclass_field(default_factory=MeasureChoice)
    conditions: Mapping[str, Any] = dataclass_field(default_factory=dict)

    @classmethod
    def of(cls, **given: Any) -> Self:
        """Return the query with these keywords: its own fields, a measure's option, and conditions."""
        own = {name: given.pop(name) for name in QUERY_KEYWORDS if name in given}
        for name in ("n", "limit", "offset"):
            if own.get(name) is not None:
                own[name] = whole_number(name, own[name], 0, MAX_VISITED)
        if own.get("field") is not None:
            from commutant.core.fields import parse_field

            own["field"] = parse_field(own["field"]).name
        if own.get("name_contains") is not None:
            from commutant.readers.limits import require_name

            own["name_contains"] = require_name(str(own["name_contains"]))
        family = own.get("family")
        if family is not None or given.get("within") is not None:
            _require_known_names(family, given.get("within"))
        measure = MeasureChoice.of({name: given.pop(name, None) for name in options_of(MeasureOptions)})
        return cls(**own, measure=measure, conditions=normal_conditions(given))


QUERY_KEYWORDS = ("job", "n", "field", "family", "name_contains", "samples", "sort", "limit", "offset")


def _require_known_names(family: object, within: object) -> None:
    from commutant.core.families.affine import TEMPLATE
    from commutant.core.families.listing import FILE
    from commutant.core.families.spans import COMMUTING, SPAN
    from commutant.core.families.subspaces import require_known_name

    if family is not None and (name := str(family).removesuffix(COMMUTING)) not in (TEMPLATE, FILE, SPAN):
        named_family(name)
    require_known_name(within)


def needed_columns(conditions: Iterable[str], keys: Iterable[str] = ()) -> set[str]:
    """Return the columns that a job's rows must have for some conditions and keys."""
    return {CONDITIONS[name].needs for name in conditions} | {ROW_KEYS[key] for key in keys if key in ROW_KEYS}


def tallies_with(columns: set[str], measure: MeasureChoice | None = None) -> list[str]:
    """Return the tallies whose rows have some columns, from the coarsest."""
    kind = ORDINARY if measure is None else measure.kind
    return [tally for tally, recorded in kind.columns.items() if columns.issubset(recorded)]


def jobs_text(jobs: Sequence[int]) -> str:
    """Return "job 3" or "jobs 3, 4"."""
    more = f" and {len(jobs) - 10:,} more" if len(jobs) > 10 else ""
    return f"{plural(len(jobs), 'job')} {', '.join(map(str, jobs[:10]))}{more}"


def searched_jobs(
    database: Database, query: Query, keys: Sequence[str], notify: Notify, *, counting: bool = False
) -> list[Job]:
    """Return the jobs to search, and tell of those that the query names but that are left out.

    An empty answer could pass for a count of 0. So this raises `InputError`, with the remedy, if no job records what
    is asked. For a query that is `counting`, it does so whatever the reason why all jobs are left out.
    """
    jobs = _named_jobs(database, query, notify)

    def leave_out(unfit: Iterable[Job], why: str, remedy: str, *, required: bool = True) -> None:
        left_out = [job.id for job in unfit]
        if not left_out:
            return
        if required and len(left_out) == len(jobs):
            raise InputError(f"no job can answer this query; {remedy}. Left out, as {why}: {jobs_text(left_out)}")
        notify(f"left out, as {why}: {jobs_text(left_out)}")
        jobs[:] = [job for job in jobs if job.id not in left_out]

    other_measures = {job.measure.option: job.measure.kind.phrase for job in jobs if not job.measure.is_ordinary}
    if query.job is None and query.measure.is_ordinary:
        for option, phrase in other_measures.items():
            unnamed = (job for job in jobs if job.measure.option == option)
            why = f"counted {phrase} (name it to include them)"
            leave_out(unnamed, why, f"give --{option} or --job", required=counting)
    unfinished = (job for job in jobs if not job.verified)
    leave_out(unfinished, "unfinished or failed", "wait for the job, or resume it", required=counting)
    if query.job is None and not query.samples:
        why = "sampled (ask for samples to include them)"
        leave_out((job for job in jobs if not job.exact), why, "give --samples or --job", required=counting)

    for name in (*query.conditions, *keys):
        if name in CONDITIONS and CONDITIONS[name].only_over_rationals:
            finite = (job for job in jobs if job.field != "Q")
            leave_out(finite, "over a finite field", f"'{name}' has a meaning only over Q")
    needed = needed_columns(query.conditions, keys)
    lacking = [job for job in jobs if not needed.issubset(job.columns)]
    census = f"this needs a census with --tally {tallies_with(needed)[0]}"
    pairs = (job for job in lacking if job.kind == "pairs")
    leave_out(pairs, "made of pairs of tuples", "ask only about n and the dimension")
    for option, phrase in other_measures.items():
        unfit = (job for job in lacking if job.measure.option == option)
        leave_out(unfit, f"tallied only by the dimension {phrase}", f"{census} and no --{option}")
    leave_out((job for job in lacking if job in jobs), "tallied too coarsely for this query", census)
    if sampled := [job.id for job in jobs if not job.exact]:
        notify(f"the counts of {jobs_text(sampled)} are from a sample, not exact")
    return jobs


def _named_jobs(database: Database, query: Query, notify: Notify) -> list[Job]:
    """Return the jobs that have the query's number, n, field, family and measure."""
    if query.job is not None:
        job = resolve(database, query.job, notify)
        job.require_result()
        jobs = [job]
    else:
        jobs = [job for job in list_jobs(database) if job.kind != "pairs"]
    jobs = [job for job in jobs if query.field in (None, job.field) and query.family in (None, job.family)]
    jobs = [job for job in jobs if job.n is None or query.n in (None, job.n)]
    return [job for job in jobs if query.measure.is_ordinary or _has_measure(job, query.measure)]


def _has_measure(job: Job, asked: MeasureChoice) -> bool:
    """Say whether a job's own census, with the option as it was typed, would be that job."""
    from commutant.core.jobs.census import Census

    if job.measure.option != asked.option:
        return False
    options = {name: value for name, value in job.request.items() if name != "kind"}
    try:
        return Census(**options | asked.values).measure.value == job.measure.value
    except InputError:
        return False
