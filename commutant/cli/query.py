"""`query`."""

import sys
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import Annotated, Any

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson
from commutant.cli.output import print_json
from commutant.cli.running import open_session
from commutant.cli.table_options import Typed, with_tables
from commutant.cli.tables import table
from commutant.core.errors import InputError
from commutant.core.options import options_of
from commutant.core.options.conditions import Conditions
from commutant.core.options.measures import MeasureOptions
from commutant.service.logs import say

commands = typer.Typer()

_ROWS_SHOWN = 200
_OF_THE_JOB = ("job", "name", "field", "family", *options_of(MeasureOptions), "n")
_SHOWN = (*_OF_THE_JOB, "exact", "dimension", "count")
_ANSWERS = ("invariant_factors", "degrees", "similar")
_NUMBERS = ("job", "n", "dimension", "count", "rows", "rank", "factors", "each", "order")


@commands.command()
@with_tables
def query(
    *,
    job: Annotated[str | None, typer.Option("--job", metavar="JOB", help="One job. All if not given.")] = None,
    n: Annotated[int | None, typer.Option("-n", metavar="N", help="The size of the matrices.")] = None,
    field: Annotated[str | None, typer.Option("-q", "--field", metavar="FIELD", help="The field.")] = None,
    family: Annotated[str | None, typer.Option(metavar="NAME", help="The family of a census.")] = None,
    measure: Annotated[Typed, MeasureOptions],
    conditions: Annotated[Typed, Conditions],
    samples: Annotated[bool, typer.Option("--samples", help="Include sampled jobs, marked as not exact.")] = False,
    group_by: Annotated[
        str | None,
        typer.Option(metavar="KEYS", help="Sum by keys such as n,dimension; also q, family, type and any condition."),
    ] = None,
    distinct: Annotated[
        str | None, typer.Option(metavar="KEY", help="Count the values of a key such as charpoly, minpoly or class.")
    ] = None,
    witness: Annotated[bool, typer.Option("--witness", "--witnesses", help="Show a matrix of each row.")] = False,
    sort: Annotated[str | None, typer.Option(metavar="KEYS", help="Sort by keys such as n,-count.")] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Print at most so many rows.")] = None,
    offset: Annotated[int, typer.Option(metavar="N", help="Pass over so many rows first.")] = 0,
    output: Annotated[str, typer.Option("--format", metavar="NAME", help="text, json, csv, jsonl or latex.")] = "text",
    as_json: AsJson = False,
) -> None:
    """Search, sum and count the rows of verified jobs."""
    from commutant.exports.tables import TABLE_FORMATS
    from commutant.service.queries import count_distinct, find_rows, sum_table
    from commutant.service.rows import COLUMNS, Row
    from commutant.service.searched_jobs import Query

    output = "json" if as_json else output
    if output not in ("text", "json", *TABLE_FORMATS):
        raise InputError(f"{output!r} is not a format; the formats are text, json, {', '.join(TABLE_FORMATS)}")
    if distinct is not None and (group_by, sort, limit, offset) != (None, None, None, 0):
        raise InputError("--distinct gives one number; leave out --group-by, --sort, --limit and --offset")
    if witness and (group_by, distinct) != (None, None):
        raise InputError("a sum has no witness; leave out --witness")
    with open_session() as session:
        found = None if job is None else session.job(job)
        over = field or (found.field if found else None)
        asked = Query.of(
            job=found.id if found else None,
            n=n,
            field=field,
            family=family,
            **measure.read(over),
            **conditions.read(over),
            samples=samples,
            sort=sort,
            limit=_ROWS_SHOWN + 1 if output == "text" and limit is None and group_by is None else limit,
            offset=offset,
        )
        if distinct is not None:
            with showing_activity():
                number = count_distinct(session.database, asked, distinct, say)
            _print_number(number, output)
        elif group_by is None:
            with showing_activity():
                rows = find_rows(session.database, asked, say)
                first = list(islice(rows, 1))
            records = map(Row.record, chain(first, rows))
            shown = [*_SHOWN, *_ANSWERS, "graph6", "witness"] if witness else [*_SHOWN, *_ANSWERS]
            _print(records, output, COLUMNS, shown=shown, cut=limit is None)
        else:
            with showing_activity():
                sums = sum_table(session.database, asked, group_by, say)
            _print(sums.groups, output, sums.columns, rows_are_classes=sums.rows_are_classes)


def _print_number(number: int, output: str) -> None:
    if output == "text":
        print(number)
    elif output == "json":
        print_json({"distinct": number})
    else:
        _print([{"distinct": number}], output, ["distinct"])


def _print(
    records: Iterable[dict[str, Any]],
    output: str,
    empty_header: Sequence[str],
    *,
    shown: Iterable[str] = (),
    cut: bool = False,
    rows_are_classes: bool = False,
) -> None:
    """Print rows, of which people are `shown` some columns, or sums. A CSV table of none has the `empty_header`."""
    from commutant.exports.tables import cell_text, field_notes, table_pieces

    if output == "json":
        print_json(iter(records))
        return
    if output in ("csv", "jsonl"):
        records = iter(records)
        first = list(islice(records, 1))
        sys.stdout.writelines(
            table_pieces(output, list(first[0] if first else empty_header), chain(first, records), "")
        )
        return
    found = list(records)
    if not found:
        say("no rows match")
        return
    columns = [name for name in shown or found[0] if _tells(name, found)]
    if output == "latex":
        # Witnesses need the room of the columns that say the same in every row.
        same = [name for name in _OF_THE_JOB if "witness" in columns and name in columns and _is_constant(name, found)]
        caption = ", ".join(["Centralizers", *(f"{name} {cell_text(name, found[0][name])}" for name in same)])
        sys.stdout.writelines(table_pieces(output, [name for name in columns if name not in same], found, caption))
        return
    printed = found[:_ROWS_SHOWN] if cut else found
    cells = ([cell_text(name, record.get(name), record.get("field")) for name in columns] for record in printed)
    header = ["classes" if name == "rows" and rows_are_classes else name.replace("_", " ") for name in columns]
    print(table([header, *cells], right=[i for i, name in enumerate(columns) if name in _NUMBERS]))
    if any(
        name in ("invariant_factors", "witness", "det", "trace") or name.endswith("_polynomial") for name in columns
    ):
        sys.stdout.writelines(f"{note}\n" for note in field_notes(printed))
    if len(found) > len(printed):
        say(f"these are the first {_ROWS_SHOWN} rows; --limit and --offset give others, and --json gives all")


def _is_constant(column: str, records: list[dict[str, Any]]) -> bool:
    return all(record.get(column) == records[0].get(column) for record in records)


def _tells(column: str, records: list[dict[str, Any]]) -> bool:
    """Say whether a column is worth its width."""
    if column == "exact":
        return not all(record["exact"] for record in records)
    if column == "order":
        return True
    if column == "degrees":
        return any(record["degrees"] and not record.get("invariant_factors") for record in records)
    return any(record.get(column) is not None for record in records)
