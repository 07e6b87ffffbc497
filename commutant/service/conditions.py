"""From a query's conditions to the store's criteria."""

from collections.abc import Sequence

from commutant.core.options import ValueKind
from commutant.core.options.conditions import CONDITIONS, Range
from commutant.service.searched_jobs import Notify, Query
from commutant.store import search
from commutant.store.database import Database
from commutant.store.jobs import Job


def criteria(database: Database, query: Query, jobs: Sequence[Job], notify: Notify) -> search.Criteria:
    """Return a query's conditions on the rows of some jobs."""
    found = search.Criteria(jobs, name_part=query.name_contains)
    if query.n is not None:
        found.ranges.append(("n", Range(query.n, query.n)))
    for name, value in query.conditions.items():
        condition = CONDITIONS[name]
        key = condition.key or name
        if condition.kind is ValueKind.FLAG and search.has_column(key):
            found.flags.append((key, value))
        elif condition.kind in (ValueKind.INTEGER, ValueKind.RANGE) and search.has_column(key):
            found.ranges.append((key, condition.range_of(value)))
        else:
            # It loads the mathematics, which takes longer than most queries.
            from commutant.service.field_conditions import add_condition

            add_condition(database, query, found, name, notify)
    return found
