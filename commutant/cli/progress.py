"""Showing how far a job has come: a bar on a terminal, and an occasional line anywhere else."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from commutant.cli.output import say
from commutant.store.jobs import Job

_LINE_SECONDS = 10


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    >>> duration(4.2), duration(200), duration(1e6)
    ('4 s', '3.3 min', '11.6 days')
    """
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.0f} s"


def rate_text(rate: float) -> str:
    """Return a rate to three digits or so.

    >>> rate_text(0.25), rate_text(12_345_678)
    ('0.25/s', '12.3M/s')
    """
    prefix, size = next(((p, s) for p, s in (("T", 1e12), ("G", 1e9), ("M", 1e6), ("k", 1e3)) if rate >= s), ("", 1))
    return f"{float(f'{rate / size:.3g}'):g}{prefix}/s"


def percent_done(job: Job) -> str:
    """Return the finished part of a job, rounded down so that 100% means all of it."""
    return f"{1000 * job.completed // job.total / 10:.1f}%"


def pace(job: Job) -> str:
    """Return the rate and the time left, or what the job is doing if it has none."""
    if job.active and job.completed >= job.total:
        return "checking"
    if job.seconds_left is None:
        return str(job.status)
    return f"{rate_text(job.rate)}, {duration(job.seconds_left)} left"


@contextmanager
def progress_display() -> Iterator[Callable[[Job], None]]:
    """Give a function that shows a job's progress on standard error."""
    with _bar() if sys.stderr.isatty() else _lines() as show:
        yield show


@contextmanager
def _bar() -> Iterator[Callable[[Job], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = (BarColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("starting", total=None)

        def show(job: Job) -> None:
            # Between two shards nobody is at work for a moment, which should not blank the rate.
            if job.rate or job.completed in (0, job.total):
                text = f"{percent_done(job)}  {pace(job)}"
                bar.update(task, description=text, completed=job.completed, total=job.total if job.completed else None)

        yield show


@contextmanager
def _lines() -> Iterator[Callable[[Job], None]]:
    due = time.monotonic() + _LINE_SECONDS

    def show(job: Job) -> None:
        nonlocal due
        if job.rate and time.monotonic() > due:
            due = time.monotonic() + _LINE_SECONDS
            say(f"job {job.id}: {percent_done(job)}, {pace(job)}")

    yield show
