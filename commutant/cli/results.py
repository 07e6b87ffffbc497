"""`query` and `export`."""

import re
import sys
from collections.abc import Iterable
from itertools import islice
from typing import Annotated, Any

import typer

from commutant.cli.options import AsJson, JobReference
from commutant.cli.output import print_json
from commutant.cli.running import open_session
from commutant.cli.tables import table
from commutant.core.errors import InputError
from commutant.service.logs import say

commands = typer.Typer()

_ROWS_SHOWN = 200
_SHOWN = (
    "job",
    "name",
    "field",
    "family",
    "n",
    "exact",
    "dimension",
    "count",
    "invariant_factors",
    "degrees",
    "similar",
)
_NUMBERS = ("job", "n", "dimension", "count", "rows", "rank", "factors")


def _flag(name: str, meaning: str) -> Any:
    return typer.Option(f"--{name}/--not-{name}", help=meaning, show_default=False)


@commands.command()
def query(
    job: Annotated[str | None, typer.Option("--job", metavar="JOB", help="One job. All if not given.")] = None,
    n: Annotated[int | None, typer.Option("-n", metavar="N", help="The size of the matrices.")] = None,
    field: Annotated[str | None, typer.Option("-q", "--field", metavar="FIELD", help="The field.")] = None,
    family: Annotated[str | None, typer.Option(metavar="NAME", help="The family of a census.")] = None,
    dimension: Annotated[
        str | None, typer.Option(metavar="D", help="A centralizer's dimension, or a range: 5..9, 5.. or ..9.")
    ] = None,
    charpoly: Annotated[
        str | None, typer.Option(metavar="F", help="The characteristic polynomial, such as x^2+1.")
    ] = None,
    minpoly: Annotated[str | None, typer.Option(metavar="F", help="The minimal polynomial.")] = None,
    rank: Annotated[int | None, typer.Option(metavar="R", help="The rank.")] = None,
    factors: Annotated[int | None, typer.Option(metavar="K", help="The number of invariant factors.")] = None,
    nilpotent: Annotated[bool | None, _flag("nilpotent", "Some power is zero.")] = None,
    invertible: Annotated[bool | None, _flag("invertible", "The rank is n.")] = None,
    cyclic: Annotated[bool | None, _flag("cyclic", "There is one invariant factor.")] = None,
    semisimple: Annotated[bool | None, _flag("semisimple", "The minimal polynomial is squarefree.")] = None,
    matrix: Annotated[str | None, typer.Option(metavar="FILE", help="Find the class of this matrix.")] = None,
    samples: Annotated[bool, typer.Option("--samples", help="Include sampled jobs, marked as not exact.")] = False,
    group_by: Annotated[
        str | None, typer.Option(metavar="KEYS", help="Sum by keys such as n,dimension; also job, field, family, rank.")
    ] = None,
    sort: Annotated[str | None, typer.Option(metavar="KEYS", help="Sort by keys such as n,-count.")] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Print at most so many rows.")] = None,
    offset: Annotated[int, typer.Option(metavar="N", help="Pass over so many rows first.")] = 0,
    output: Annotated[str, typer.Option("--format", metavar="NAME", help="text, json, csv, jsonl or latex.")] = "text",
    as_json: AsJson = False,
) -> None:
    """Search and sum the classes and batch results of verified jobs."""
    from commutant.core.fields import parse_field
    from commutant.exports.tables import TABLE_FORMATS
    from commutant.readers import read_matrix
    from commutant.service.queries import Query, find_rows, sum_rows

    output = "json" if as_json else output
    if output not in ("text", "json", *TABLE_FORMATS):
        raise InputError(f"{output!r} is not a format; the formats are text, json, {', '.join(TABLE_FORMATS)}")
    least, most = _range(dimension)
    with open_session() as session:
        over = parse_field(field or (session.job(job).field if job else "Q"))
        asked = Query(
            job=job,
            n=n,
            field=field,
            family=family,
            min_dimension=least,
            max_dimension=most,
            characteristic_polynomial=charpoly,
            minimal_polynomial=minpoly,
            rank=rank,
            factors=factors,
            nilpotent=nilpotent,
            invertible=invertible,
            cyclic=cyclic,
            semisimple=semisimple,
            matrix=None if matrix is None else over.rows(read_matrix(matrix, over)),
            samples=samples,
            sort=sort,
            limit=_ROWS_SHOWN + 1 if output == "text" and limit is None and group_by is None else limit,
            offset=offset,
        )
        if group_by is None:
            _print(map(vars, find_rows(session.database, asked, say)), output, cut=limit is None)
        else:
            _print(sum_rows(session.database, asked, group_by, say), output, cut=False)


@commands.command()
def export(
    job: JobReference,
    output: Annotated[
        str | None, typer.Option("-o", "--output", metavar="FILE", help="Where to write. Standard output if not given.")
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option("--format", metavar="NAME", help="csv, jsonl, latex, svg, png or bundle. FILE's ending tells it."),
    ] = None,
    part: Annotated[
        str | None, typer.Option("--table", metavar="NAME", help="rows or dimensions. Rows by default, but in LaTeX.")
    ] = None,
) -> None:
    """Write a verified job as a table, a chart, or a bundle that `verify` checks."""
    from commutant import exports
    from commutant.exports.files import format_of, save

    output = None if output == "-" else output
    kind = kind or (format_of(output) if output else "csv")
    if kind == "png" and output is None and sys.stdout.isatty():
        raise InputError("a PNG is no text; give a file with -o")
    with open_session() as session:
        pieces = exports.export(session.database, session.job(job), kind, part)
        if output is None:
            sys.stdout.buffer.writelines(pieces)
        else:
            save(output, pieces)


def _range(text: str | None) -> tuple[int | None, int | None]:
    found = re.fullmatch(r"([0-9]{1,18})?(?:(\.\.|[-:])([0-9]{1,18})?)?", "".join((text or "").split()))
    if found is None:
        raise InputError(f"{text!r} is not a dimension or a range; write 5, 5..9, 5.. or ..9")
    least, most = (int(end) if end else None for end in (found[1], found[3] if found[2] else found[1]))
    return least, most


def _print(records: Iterable[dict[str, Any]], output: str, *, cut: bool) -> None:
    from commutant.exports.tables import cell_text, table_pieces
    from commutant.service.rows import Row

    if output == "json":
        print_json(iter(records))
        return
    if output in ("csv", "jsonl"):
        columns = list(records[0]) if isinstance(records, list) and records else list(Row.__dataclass_fields__)
        sys.stdout.writelines(table_pieces(output, columns, records, ""))
        return
    found = list(records)
    if not found:
        say("no rows match")
        return
    columns = [name for name in (_SHOWN if "witness" in found[0] else found[0]) if _tells(name, found)]
    if output == "latex":
        sys.stdout.writelines(table_pieces(output, columns, found, "Centralizers"))
        return
    cells = (
        [cell_text(name, record[name]) for name in columns] for record in islice(found, _ROWS_SHOWN if cut else None)
    )
    header = [name.replace("_", " ") for name in columns]
    print(table([header, *cells], right=[i for i, name in enumerate(columns) if name in _NUMBERS]))
    if cut and len(found) > _ROWS_SHOWN:
        say(f"these are the first {_ROWS_SHOWN} rows; --limit and --offset give others, and --json gives all")


def _tells(column: str, records: list[dict[str, Any]]) -> bool:
    """Say whether a column is worth its width."""
    if column == "exact":
        return not all(record["exact"] for record in records)
    if column == "degrees":
        return any(record["degrees"] and not record["invariant_factors"] for record in records)
    return any(record[column] is not None for record in records)
