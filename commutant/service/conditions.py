"""From a query's conditions to the store's criteria. Polynomials and matrices are read in each job's own field."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Field, Polynomial, parse_field
from commutant.core.matrix.analysis import checked_form
from commutant.core.options import ValueKind
from commutant.core.options.conditions import CONDITIONS, Comparison, Condition, Range
from commutant.core.values import Coefficients
from commutant.readers.entries.conversion import Entries
from commutant.readers.polynomials import read_polynomial
from commutant.service.searched_jobs import Notify, Query
from commutant.store import search
from commutant.store.database import Database
from commutant.store.jobs import Job
from commutant.writers.wording import Wording

_MOST_DIVISORS = 5000
_NUMBER = re.compile(r"(?<![\w^])(?<!\*\*)(?<!\^ )[0-9]{1,9}")


def criteria(database: Database, query: Query, jobs: Sequence[Job], notify: Notify) -> search.Criteria:
    """Return a query's conditions on the rows of some jobs."""
    found = search.Criteria(jobs)
    if query.n is not None:
        found.ranges.append(("n", Range(query.n, query.n)))
    fields = sorted({job.field for job in jobs}) or [query.field or "Q"]
    for name, value in query.conditions.items():
        condition = CONDITIONS[name]
        key = condition.key or name
        if condition.kind is ValueKind.FLAG:
            found.flags.append((key, value))
        elif condition.kind in (ValueKind.INTEGER, ValueKind.RANGE):
            found.ranges.append((key, condition.range_of(value)))
        else:
            allowed = partial(_allowed_values, database, query, condition, found, notify)
            found.by_field.append((key, _by_field(fields, allowed, value, notify)))
    return found


def largest_number(text: str) -> int:
    """Return the largest integer in a polynomial or a template that is no exponent and no part of a name."""
    return max(map(int, _NUMBER.findall(text)), default=0)


def _allowed_values(
    database: Database,
    query: Query,
    condition: Condition,
    rows: search.Criteria,
    notify: Notify,
    given: Any,
    field: Field,
) -> Collection[Any]:
    """Return the values of its key that a condition allows over one field."""
    if condition.kind is ValueKind.MATRIX:
        matrix = Entries(field).array(given)
        if field.degree > 1 and (query.field, query.job) == (None, None) and (matrix >= field.characteristic).any():
            notify(f"over {field.name}, the matrix's numbers are codes, and {field.characteristic} is that of α")
        return [checked_form(field, matrix)[0].invariant_factors]
    f = _polynomial(given, field, notify)
    if condition.comparison is Comparison.DIVIDES:
        own = replace(rows, jobs=[job for job in rows.jobs if job.field == field.name])
        return _divisors(database, own, field, field.polynomial(f))
    return [_monic(f, field, notify)]


def _polynomial(given: Any, field: Field, notify: Notify) -> Coefficients:
    f = read_polynomial(given, field)
    code = largest_number(given) if isinstance(given, str) else 0
    if field.degree > 1 and code >= field.characteristic:
        words = Wording(field)
        notify(f"over {field.name}, {code} is the code of {words.element(code)}, so this is {words.polynomial(f)}")
    return f


def _monic(f: Coefficients, field: Field, notify: Notify) -> Coefficients:
    if not f:
        raise InputError(f"the polynomial is zero over {field.name}, and no matrix has it")
    if f[-1] != 1:
        g = field.polynomial(f)
        f = field.coefficients(g * (1 / g.leading_coefficient()))
        notify(f"over {field.name} the polynomial is made monic: {Wording(field).polynomial(f)}")
    return f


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
