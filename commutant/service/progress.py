"""Showing how far a job has come: a bar on a terminal or in a notebook, and an occasional line anywhere else."""

import importlib
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from commutant.service.job_reports import fraction_done, progress_line
from commutant.service.logs import say
from commutant.store.jobs import Job
from commutant.writers.numbers import duration

_LINE_SECONDS = 10


@contextmanager
def progress_display() -> Iterator[Callable[[Job], None]]:
    """Give a function that shows a job's progress on standard error."""
    display = _bar if sys.stderr.isatty() else _notebook_bar if _in_kernel() else _lines
    with display() as show:
        yield show


def walk_display() -> Callable[[float], None]:
    """Return a function that now and then says what part of a walk is done, between the lines that it prints."""
    began = due = time.monotonic()

    def show(fraction: float) -> None:
        nonlocal due
        sys.stdout.flush()
        if 0 < fraction < 1 and (now := time.monotonic()) > due + _LINE_SECONDS / 2:
            due = now
            say(f"walked {fraction:.1%}, {duration((now - began) * (1 - fraction) / fraction)} left")

    return show


def copy_display() -> Callable[[str, int, int], None]:
    """Return a function that says how far a copy of a database has come: now and then, and at the end of each pass."""
    due = 0.0

    def show(verb: str, done: int, total: int) -> None:
        nonlocal due
        due = due or time.monotonic() + 1
        if done == total or time.monotonic() > due:
            due = time.monotonic() + _LINE_SECONDS / 2
            say(f"{verb} {done:,} of {total:,} rows")

    return show


def _in_kernel() -> bool:
    """A script may import ipykernel, as nbclient does, without running in one."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@contextmanager
def _bar() -> Iterator[Callable[[Job], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    console = Console(stderr=True)
    columns = (BarColumn(min(max(console.width - 36, 3), 40)), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=console, transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("starting", total=None)

        def show(job: Job) -> None:
            # Between two tasks nobody is at work for a moment, which should not blank the rate.
            if job.pace or job.done in (0, job.extent):
                text = progress_line(job)
                bar.update(task, description=text, completed=fraction_done(job), total=1 if job.done else None)

        yield show


@contextmanager
def _notebook_bar() -> Iterator[Callable[[Job], None]]:
    notebook = importlib.import_module("IPython.display")
    handle = notebook.display(notebook.HTML(""), display_id=True)

    def show(job: Job) -> None:
        bar = f'<progress value="{fraction_done(job)}"></progress>'
        handle.update(notebook.HTML(f"{bar} job {job.id}: {progress_line(job)}"))

    yield show


@contextmanager
def _lines() -> Iterator[Callable[[Job], None]]:
    due = time.monotonic() + _LINE_SECONDS

    def show(job: Job) -> None:
        nonlocal due
        if job.pace and time.monotonic() > due:
            due = time.monotonic() + _LINE_SECONDS
            say(f"job {job.id}: {progress_line(job)}")

    yield show
