"""What a query asks for: its conditions, the jobs that can answer them, and the same in the store's terms."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from commutant.core.census.limits import MAX_VISITED, whole_number
from commutant.core.errors import InputError
from commutant.core.families.catalogue import named_family
from commutant.core.families.subspaces import SAME, as_subspace, normal_subspace
from commutant.core.fields import Field, Polynomial, parse_field
from commutant.core.matrix.analysis import checked_form
from commutant.core.values import Coefficients, Entry
from commutant.readers.entries.conversion import Entries
from commutant.readers.polynomials import read_polynomial
from commutant.store import search
from commutant.store.database import Database
from commutant.store.jobs import Job, list_jobs
from commutant.store.names import resolve
from commutant.writers.wording import Wording

# From the coarsest tally to the finest, with what each records beyond those before it.
_TALLIES = {
    "within": ("n", "dimension"),
    "dimension": ("cyclic",),
    "degrees": ("factors", "degrees"),
    "class": ("nilpotent", "invertible", "semisimple", "rank", "satisfies", "matrix", *search.POLYNOMIAL_KEYS),
}
_MOST_DIVISORS = 5000
_NUMBER = re.compile(r"(?<![\w^])(?<!\*\*)(?<!\^ )[0-9]{1,9}")

Notify = Callable[[str], None]


@dataclass(frozen=True, kw_only=True)
class Query:
    """Conditions on rows, all of which must hold, with their order and a page of them.

    Only verified jobs are searched: a sample only if it is the `job` or `samples` is set, and a census inside a
    subspace only if it is the `job` or `within` names that subspace. `sort` is a list of names with commas between,
    each with a leading minus for descending order.
    """

    job: int | str | None = None
    n: int | None = None
    field: int | str | None = None
    family: str | None = None
    within: str | None = None
    dimension: int | None = None
    min_dimension: int | None = None
    max_dimension: int | None = None
    characteristic_polynomial: str | Sequence[Entry] | None = None
    minimal_polynomial: str | Sequence[Entry] | None = None
    satisfies: str | Sequence[Entry] | None = None
    rank: int | None = None
    factors: int | None = None
    nilpotent: bool | None = None
    invertible: bool | None = None
    cyclic: bool | None = None
    semisimple: bool | None = None
    matrix: Any = None
    samples: bool = False
    sort: str | None = None
    limit: int | None = None
    offset: int = 0

    def __post_init__(self) -> None:
        for name in ("n", "rank", "factors", "dimension", "min_dimension", "max_dimension", "limit", "offset"):
            value = getattr(self, name)
            if value is not None:
                most = 2**31 - 1 if name in ("n", "rank", "factors") else MAX_VISITED
                object.__setattr__(self, name, whole_number(name.replace("_", " "), value, 0, most))
        if self.field is not None:
            object.__setattr__(self, "field", parse_field(self.field).name)
        if self.family is not None and self.family not in ("template", "file"):
            named_family(self.family)
        if self.within not in (None, SAME) and re.fullmatch(r"[A-Za-z][\w-]+", str(self.within)):
            named_family(str(self.within))


def dimension_range(text: str | None) -> tuple[int | None, int | None]:
    """Return the ends of a dimension or a range as people type it.

    >>> dimension_range("5"), dimension_range("6..10"), dimension_range("..9")
    ((5, 5), (6, 10), (None, 9))
    """
    found = re.fullmatch(r"([0-9]{1,18})?(?:(\.\.|[-:])([0-9]{1,18})?)?", "".join((text or "").split()))
    if found is None:
        raise InputError(f"{text!r} is not a dimension or a range; write 5, 5..9, 5.. or ..9")
    least, most = (int(end) if end else None for end in (found[1], found[3] if found[2] else found[1]))
    return least, most


def largest_number(text: str) -> int:
    """Return the largest integer in a polynomial or a template that is no exponent and no part of a name."""
    return max(map(int, _NUMBER.findall(text)), default=0)


def fineness(job: Job) -> int:
    """Return a number that is larger for a job whose rows record more."""
    return list(_TALLIES).index(_tally(job))


def tallies_for(query: Query, keys: Sequence[str] = ()) -> list[str]:
    """Return the tallies that can answer a query, from the coarsest. "within" is that of a census inside a subspace."""
    asked = {name for name, value in vars(query).items() if value is not None}.union(keys)
    return list(_TALLIES)[max(i for i, names in enumerate(_TALLIES.values()) if not i or asked.intersection(names)) :]


def jobs_text(jobs: Sequence[int]) -> str:
    """Return "job 3" or "jobs 3, 4"."""
    more = f" and {len(jobs) - 10:,} more" if len(jobs) > 10 else ""
    return f"job{'s' * (len(jobs) > 1)} {', '.join(map(str, jobs[:10]))}{more}"


def searched_jobs(
    database: Database, query: Query, keys: Sequence[str], notify: Notify, *, counting: bool = False
) -> list[Job]:
    """Return the jobs to search, and tell of those that the query names but that are left out.

    An empty answer could pass for a count of 0. So this raises `InputError`, with the remedy, if no job records what
    is asked. For a query that is `counting`, it does so whatever the reason why all jobs are left out.
    """
    jobs = _named_jobs(database, query, notify)

    def keep(condition: Callable[[Job], bool], why: str, remedy: str, *, required: bool = True) -> None:
        left_out = [job.id for job in jobs if not condition(job)]
        if not left_out:
            return
        if required and len(left_out) == len(jobs):
            raise InputError(f"no job can answer this query; {remedy}. Left out, as {why}: {jobs_text(left_out)}")
        notify(f"left out, as {why}: {jobs_text(left_out)}")
        jobs[:] = filter(condition, jobs)

    if query.job is None and query.within is None:
        why = "counted within a subspace (name it to include them)"
        keep(lambda job: not job.subspace, why, "give --within or --job", required=counting)
    keep(lambda job: job.verified, "unfinished or failed", "wait for the job, or resume it", required=counting)
    if query.job is None and not query.samples:
        why = "sampled (ask for samples to include them)"
        keep(lambda job: job.exact, why, "give --samples or --job", required=counting)
    needed = tallies_for(query, keys)
    if "within" not in needed:
        census = f"this needs a census with --tally {needed[0]}"
        keep(lambda job: job.kind != "pairs", "made of pairs of tuples", "ask only about n and the dimension")
        keep(lambda job: not job.subspace, "tallied only by the dimension in a subspace", f"{census} and no --within")
        keep(lambda job: _tally(job) in needed, "tallied too coarsely for this query", census)
    if sampled := [job.id for job in jobs if not job.exact]:
        notify(f"the counts of {jobs_text(sampled)} are from a sample, not exact")
    return jobs


def criteria(database: Database, query: Query, jobs: Sequence[Job], notify: Notify) -> search.Criteria:
    """Return a query's conditions on the rows of some jobs. Polynomials and matrices are read in each job's field."""
    equal = {"n": query.n, "dimension": query.dimension, "rank": query.rank, "factor_count": query.factors}
    found = search.Criteria(
        jobs,
        equal={name: value for name, value in equal.items() if value is not None},
        flags={name: bool(value) for name in search.FLAGS if (value := getattr(query, name)) is not None},
    )
    if (query.min_dimension, query.max_dimension) != (None, None):
        most = MAX_VISITED if query.max_dimension is None else query.max_dimension
        found = replace(found, dimensions=(query.min_dimension or 0, most))

    def polynomial(given: Any, field: Field) -> Coefficients:
        f = read_polynomial(given, field)
        if field.degree > 1 and isinstance(given, str) and (code := largest_number(given)) >= field.characteristic:
            words = Wording(field)
            notify(f"over {field.name}, {code} is the code of {words.element(code)}, so this is {words.polynomial(f)}")
        return f

    def monic(given: Any, field: Field) -> list[Coefficients]:
        f = polynomial(given, field)
        if not f:
            raise InputError(f"the polynomial is zero over {field.name}, and no matrix has it")
        if f[-1] != 1:
            g = field.polynomial(f)
            f = field.coefficients(g * (1 / g.leading_coefficient()))
            notify(f"over {field.name} the polynomial is made monic: {Wording(field).polynomial(f)}")
        return [f]

    def divisors(given: Any, field: Field) -> Collection[Coefficients]:
        own = replace(found, jobs=[job for job in jobs if job.field == field.name])
        return _divisors(database, own, field, field.polynomial(polynomial(given, field)))

    def its_class(matrix: Any, field: Field) -> list[Any]:
        read = Entries(field).array(matrix)
        if field.degree > 1 and (query.field, query.job) == (None, None) and (read >= field.characteristic).any():
            notify(f"over {field.name}, the matrix's numbers are codes, and {field.characteristic} is that of α")
        return [checked_form(field, read)[0].invariant_factors]

    fields = sorted({job.field for job in jobs}) or [str(query.field or "Q")]
    asked: list[tuple[str, Callable[[Any, Field], Any], Any]] = [
        ("characteristic_polynomial", monic, query.characteristic_polynomial),
        ("minimal_polynomial", monic, query.minimal_polynomial),
        ("minimal_polynomial", divisors, query.satisfies),
        ("invariant_factors", its_class, query.matrix),
    ]
    read = [(column, _by_field(fields, how, given, notify)) for column, how, given in asked if given is not None]
    return replace(found, polynomials=read)


def _named_jobs(database: Database, query: Query, notify: Notify) -> list[Job]:
    """Return the jobs that have the query's number, n, field, family and subspace."""
    if query.job is not None:
        job = resolve(database, query.job, notify)
        job.require_result()
        jobs = [job]
    else:
        jobs = [job for job in list_jobs(database) if job.kind != "pairs"]
    jobs = [job for job in jobs if query.field in (None, job.field) and query.family in (None, job.family)]
    jobs = [job for job in jobs if job.n is None or query.n in (None, job.n)]
    return [job for job in jobs if query.within is None or _is_within(job, query.within)]


def _tally(job: Job) -> str:
    return "within" if job.subspace else job.tally


def _is_within(job: Job, within: str) -> bool:
    if job.subspace is None or job.n is None:
        return False
    if within == SAME:
        return job.subspace == (as_subspace(job.request["template"]) if job.family == "template" else job.family)
    try:
        return job.subspace == normal_subspace(parse_field(job.field), job.n, within)
    except InputError:
        return False


def _divisors(database: Database, rows: search.Criteria, field: Field, f: Polynomial) -> list[Coefficients]:
    """Return the minimal polynomials that divide f: all of its divisors if they are few, or else those of the rows."""
    largest = max((job.n or f.degree() for job in rows.jobs), default=0)
    if 0 <= f.degree() <= 200:
        found = [field.polynomial([1])]
        for g, exponent in f.factor()[1]:
            powers = [(g * (1 / g.leading_coefficient())) ** e for e in range(exponent + 1)]
            found = [h * power for h in found for power in powers if h.degree() + power.degree() <= largest]
            if len(found) > _MOST_DIVISORS:
                break
        else:
            return list(map(field.coefficients, found))
    return [g for g in search.distinct_values(database, rows, "minimal_polynomial") if f % field.polynomial(g) == 0]


def _by_field(fields: Sequence[str], read: Callable[[Any, Field], Any], given: Any, notify: Notify) -> dict[str, Any]:
    """Read a value in each field in which it has a meaning. It is an error only if it has none."""
    values = {}
    errors = {}
    for name in fields:
        try:
            values[name] = read(given, parse_field(name))
        except InputError as error:
            errors[name] = error
    if not values:
        raise errors[fields[0]]
    if errors:
        notify(f"left out, as a condition has no meaning there: the jobs over {', '.join(errors)}")
    return values
