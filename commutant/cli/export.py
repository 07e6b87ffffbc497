"""`export`."""

import sys
from typing import Annotated

import typer

from commutant.cli.options import JobReference
from commutant.cli.running import open_session
from commutant.core.errors import InputError

commands = typer.Typer()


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
