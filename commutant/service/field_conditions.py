"""The conditions whose values are read in each job's own field, such as polynomials and matrices."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Field, Polynomial, parse_field
from commutant.core.matrix.properties import unipotent_polynomial
from commutant.core.options import ValueKind
from commutant.core.options.conditions import CONDITIONS, Comparison
from commutant.core.values import Coefficients
from commutant.readers.entries.conversion import Entries
from commutant.service.condition_values import value_in_field
from commutant.service.searched_jobs import Notify, Query
from commutant.store import search
from commutant.store.database import Database

_MOST_DIVISORS = 5000
_HIGHEST_FACTORED = 200


def add_condition(database: Database, query: Query, found: search.Criteria, name: str, notify: Notify) -> None:
    """Add one of a query's conditions to some criteria."""
    jobs = found.jobs
    value = query.conditions[name]
    key = CONDITIONS[name].key or name
    fields = sorted({job.field for job in jobs}) or [query.field or "Q"]
    # The first two could be computed like any other property, but their polynomials are few and indexed.
    if name == "unipotent":
        sizes = {job.n for job in jobs}
        if None in sizes:
            sizes = set(search.distinct_values(database, search.Criteria(jobs), "n"))
        powers = {over: [unipotent_polynomial(parse_field(over), n) for n in sizes] for over in fields}
        (found.by_field if value else found.excluded).append(("characteristic_polynomial", powers))
    elif name == "order" and value <= _HIGHEST_FACTORED:
        minimal = {over: _of_order(database, found, parse_field(over), value) for over in fields}
        found.by_field.append(("minimal_polynomial", minimal))
    else:
        allowed = partial(_allowed_values, database, query, name, found, notify)
        found.by_field.append((key, _by_field(fields, allowed, value, notify)))


def _allowed_values(
    database: Database, query: Query, name: str, rows: search.Criteria, notify: Notify, given: Any, field: Field
) -> Collection[Any]:
    """Return the values of its key that a condition allows over one field."""
    condition = CONDITIONS[name]
    value = value_in_field(name, given, field, notify)
    is_field_unnamed = field.degree > 1 and (query.field, query.job) == (None, None)
    has_matrix = condition.kind is ValueKind.MATRIX
    if has_matrix and is_field_unnamed and (Entries(field).array(given) >= field.characteristic).any():
        notify(f"over {field.name}, the matrix's numbers are codes, and {field.characteristic} is that of α")
    if condition.comparison is Comparison.DIVIDES:
        return _divisors(database, rows, field, field.polynomial(value))
    return [value]


def _of_order(database: Database, rows: search.Criteria, field: Field, order: int) -> list[Coefficients]:
    """Return the minimal polynomials of the matrices that have an order."""
    x = field.polynomial([0, 1])
    lower = [x**k - 1 for k in range(1, order) if order % k == 0]
    divisors = _divisors(database, rows, field, x**order - 1)
    return [f for f in divisors if all(g % field.polynomial(f) != 0 for g in lower)]


def _divisors(database: Database, rows: search.Criteria, field: Field, f: Polynomial) -> list[Coefficients]:
    """Return the minimal polynomials that divide f: all of its divisors if they are few, or else those of the rows."""
    rows = replace(rows, jobs=[job for job in rows.jobs if job.field == field.name])
    largest = max((job.n or f.degree() for job in rows.jobs), default=0)
    if 0 <= f.degree() <= _HIGHEST_FACTORED:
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
