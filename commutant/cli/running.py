"""What every command that runs a job does: submit it, wait with a progress bar, and print the results."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from commutant.cli.tables import printable
from commutant.service.logs import say

if TYPE_CHECKING:
    from commutant.core.specification import Specification
    from commutant.service.session import Session
    from commutant.store.jobs import Job
    from commutant.store.submission import Inputs


def run_job(
    specification: Specification,
    *,
    inputs: Inputs | None = None,
    workers: int | None,
    detach: bool,
    fresh: bool,
    priority: int,
    name: str | None,
    as_json: bool,
    checks: bool = False,
) -> None:
    """Submit a job, or find the stored one, and see it through unless `detach`."""
    with open_session(workers, computing=not detach) as session:
        session.check_broker()
        job = session.submit(specification, inputs=inputs, fresh=fresh, priority=priority, name=name)
        see_through(session, job, detach=detach, as_json=as_json, checks=checks)


@contextmanager
def open_session(workers: int | None = None, *, computing: bool = False) -> Iterator[Session]:
    """Give a session on the environment's settings. One for `computing` has its private service under way."""
    from commutant.service.embedded import EmbeddedService
    from commutant.settings import Settings

    settings = Settings.from_environment()
    # Only a process that has not loaded the store yet is sure to have no database open.
    forked = sys.platform == "linux" and threading.active_count() == 1 and "commutant.store" not in sys.modules
    from commutant.service.session import Session

    with ExitStack() as stack:
        # The service loads Celery while this process opens the database.
        early = computing and settings.broker_url is None
        service = stack.enter_context(EmbeddedService(settings, workers, forked=forked)) if early else None
        yield stack.enter_context(
            Session(settings, workers=workers, notify=lambda message: say(printable(message)), service=service)
        )


def see_through(session: Session, job: Job, *, detach: bool, as_json: bool, checks: bool) -> None:
    """Wait for a job and print its results, or with `detach` print its status at once."""
    from commutant.cli.reports import print_results, print_status

    if detach:
        print_status(job, as_json=as_json)
        if job.active and (absence := session.absence(job)):
            alone = f"job {job.id} waits for `commutant up` or `commutant resume {job.id}` to run it"
            say(absence if session.settings.broker_url else alone)
        return
    if job.verified:
        say(f"job {job.id} is stored; --fresh computes it anew")
    job = wait_for(session, job)
    session.close()
    print_results(session.database, job, as_json=as_json, listed=checks)


def wait_for(session: Session, job: Job) -> Job:
    """Return a job once it has ended, showing its progress meanwhile."""
    from commutant.service.job_reports import progress_text
    from commutant.service.progress import progress_display

    if not job.active:
        return job
    try:
        session.serve(job.id)
        if job.visited:
            say(f"job {job.id} goes on from {progress_text(job)}")
        with progress_display() as show:
            return session.wait(job.id, show)
    except KeyboardInterrupt:
        if session.settings.broker_url:
            say(f"job {job.id} goes on without this command; `commutant cancel {job.id}` stops it")
        else:
            say(f"interrupted; the same command, or `commutant resume {job.id}`, goes on from the stored shards")
        raise
