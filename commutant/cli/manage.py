"""`rename`, `delete` and `import`."""

import sys
from typing import Annotated

import typer

from commutant.cli.options import AsJson, JobReference
from commutant.cli.output import print_json
from commutant.cli.running import open_session
from commutant.core.errors import InputError

commands = typer.Typer()


@commands.command()
def rename(
    job: JobReference,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The new name. An empty one takes the name away.")],
    as_json: AsJson = False,
) -> None:
    """Give a job another name."""
    from commutant.cli.reports import print_status

    with open_session() as session:
        print_status(session.rename(session.job(job).id, name), as_json=as_json)


@commands.command()
def delete(
    job: JobReference,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    as_json: AsJson = False,
) -> None:
    """Delete a job for good, and free its space."""
    from commutant.cli.reports import heading

    with open_session() as session:
        found = session.job_to_delete(job)
        if not yes:
            print(
                f"{heading(found)}\nIt is {found.status}. Delete it for good? [y/N] ",
                end="",
                file=sys.stderr,
                flush=True,
            )
            if not (sys.stdin and sys.stdin.readline().strip().lower() in ("y", "yes")):
                raise InputError(f"job {found.id} is kept; answer y, or add --yes, to delete it")
        session.delete(found.id)
    if as_json:
        print_json({"job": found.id, "deleted": True})
    else:
        print(f"deleted {heading(found)}")


@commands.command("import")
def import_(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A bundle that `export` wrote. - is standard input.")],
    as_json: AsJson = False,
) -> None:
    """Verify a bundle, and keep it as a job that can be queried."""
    from commutant.cli.reports import print_status
    from commutant.cli.tables import check_summary
    from commutant.exports.bundles import import_bundle
    from commutant.service.job_reports import strength_of
    from commutant.store.results import read_checks

    with open_session() as session:
        job = session.job(import_bundle(session.database, file, session.notify))
        print_status(job, as_json=as_json)
        if not as_json:
            checks = read_checks(session.database, job.id)
            print(check_summary(checks, strength=strength_of(job, checks)))
