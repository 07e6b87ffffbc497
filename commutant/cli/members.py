"""`members`."""

from typing import Annotated

import typer

from commutant.cli.options import AsJson, JobReference
from commutant.cli.output import print_json
from commutant.cli.running import open_session
from commutant.core.values import plural
from commutant.service.logs import say

commands = typer.Typer()


@commands.command()
def members(
    job: JobReference,
    matrix: Annotated[str, typer.Option(metavar="FILE", help="A matrix of the class. - is standard input.")],
    limit: Annotated[int | None, typer.Option(metavar="N", help="List at most so many.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the matrices of a job's family that are in one class."""
    from commutant.core.fields import parse_field
    from commutant.exports.tables import cell_text, field_notes
    from commutant.readers import read_matrix
    from commutant.service.job_reports import graph_of
    from commutant.service.members import find_members
    from commutant.service.progress import walk_display

    with open_session() as session:
        found = session.job(job)
        field = parse_field(found.field)
        search = find_members(
            session.database, found, field.rows(read_matrix(matrix, field)), limit, say, all_cores=True
        )
        matrices = search.matrices(walk_display())
        listed = 0
        if as_json:
            print_json({"job": found.id, "count": search.count, "matrices": matrices})
            return
        for member in matrices:
            print(*filter(None, (graph_of(found, member), cell_text("witness", member, found.field))), sep="  ")
            listed += 1
    among = f" of {search.count:,}" if search.count and listed == limit != search.count else ""
    say(
        "; ".join(
            [f"{listed:,}{among} {'members' if among else plural(listed, 'member')}", *field_notes([vars(found)])]
        )
    )
