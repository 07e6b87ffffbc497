"""Commands on stored jobs."""

import os
from contextlib import nullcontext
from typing import TYPE_CHECKING, Annotated

import typer

from commutant.cli.options import AsJson, Checks, Detach, JobReference, Workers
from commutant.cli.output import print_json
from commutant.cli.running import open_session, see_through
from commutant.cli.tables import check_summary, printable, table
from commutant.core.errors import InputError
from commutant.service.logs import say

if TYPE_CHECKING:
    from commutant.store.jobs import Job

commands = typer.Typer()


@commands.command()
def jobs(as_json: AsJson = False) -> None:
    """List the stored jobs."""
    from commutant.cli.reports import title
    from commutant.service.job_reports import progress_text, status_document

    with open_session() as session:
        stored = session.jobs()
    if as_json:
        print_json([status_document(job) for job in stored])
    elif stored:
        rows = [(job.id, _standing(job), progress_text(job), job.name or "-", title(job)) for job in stored]
        print(table([("job", "status", "progress", "name", "title"), *rows], right=(0, 2)))
    else:
        say("no jobs are stored; try `commutant census -n 3 -q 2`")


@commands.command()
def status(job: JobReference, as_json: AsJson = False) -> None:
    """Show how far a job has come."""
    from commutant.cli.reports import print_status

    with open_session() as session:
        print_status(session.job(job), as_json=as_json)


@commands.command()
def results(job: JobReference, checks: Checks = False, as_json: AsJson = False) -> None:
    """Print a finished job's results and checks."""
    from commutant.cli.reports import print_results

    with open_session() as session:
        print_results(session.database, session.job(job), as_json=as_json, listed=checks)


@commands.command()
def verify(
    job: Annotated[str, typer.Argument(metavar="JOB", help="A job's number or name, or an exported bundle.")],
    recompute: Annotated[
        float,
        typer.Option(
            metavar="FRACTION",
            help="Also repeat this fraction of the shards, on another worker where there is one.",
            show_default=False,
        ),
    ] = 0.0,
    recount: Annotated[
        bool, typer.Option("--recount", help="Also count again by another plan, and compare row by row.")
    ] = False,
    plan: Annotated[
        bool, typer.Option("--plan", help="Also make the plan of a census by orbits again, and check its certificate.")
    ] = False,
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Check a job again from what is stored, or a bundle with no database at all."""
    if job == "-" or (not job.isdigit() and (os.path.isfile(job) or job.endswith(".json"))):
        if recompute or recount:
            raise InputError("a bundle holds no shards to repeat; run its census again instead")
        _verify_bundle(job, as_json, plan=plan)
        return
    from commutant.cli.reports import heading
    from commutant.service.job_reports import status_document, strength_of
    from commutant.service.progress import progress_display

    with open_session(workers) as session:
        job_id = session.job(job).id
        with progress_display() if recount else nullcontext(lambda job: None) as show:
            checks = session.verify(job_id, recompute, recount=recount, plan=plan, progress=show)
        checked = session.job(job_id)
    strength = strength_of(checked, checks)
    if as_json:
        print_json(status_document(checked) | {"verified": checked.verified, "checks": checks, "strength": strength})
    else:
        print(heading(checked), check_summary(checks, listed=True, strength=strength), sep="\n\n")
    checked.require_result()


@commands.command()
def cancel(job: JobReference, as_json: AsJson = False) -> None:
    """Stop a job or its recount, and keep the finished shards."""
    from commutant.cli.reports import print_status

    with open_session() as session:
        found = session.job(job)
        recounting = found.recount is not None and found.recount.active
        if not found.active and not recounting:
            say(f"job {found.id} had already ended")
        print_status(session.cancel(found.id), as_json=as_json)


@commands.command()
def resume(
    job: JobReference, workers: Workers = None, detach: Detach = False, checks: Checks = False, as_json: AsJson = False
) -> None:
    """Go on with an interrupted, cancelled or failed job."""
    with open_session(workers, computing=not detach) as session:
        session.check_broker()
        see_through(session, session.resume(session.job(job).id), detach=detach, as_json=as_json, checks=checks)


def _standing(job: "Job") -> str:
    if job.recount is None:
        return job.status
    return f"{job.status}, recount {'not compared' if job.recount.verified else job.recount.status}"


def _verify_bundle(path: str, as_json: bool, *, plan: bool) -> None:
    from commutant.core.checks import require
    from commutant.core.strength import strength as strength_of
    from commutant.exports.bundles import verify_bundle

    specification, checks = verify_bundle(path, plan=plan, notify=say)
    verified = all(check.passed for check in checks)
    strength = strength_of(specification.document(), checks, counted_here=False) if verified else None
    if as_json:
        head = {"title": specification.title, "verified": verified, "exact": specification.exact}
        print_json(head | {"checks": checks, "strength": strength})
    else:
        print(printable(specification.title), check_summary(checks, listed=True, strength=strength), sep="\n\n")
    require(checks)
