"""A process is killed in every phase of a job, just before each commit and just after the last. No count changes."""

from pathlib import Path

import pytest
import small_jobs
import stored
from services import Site
from vectors import dimensions_of

from commutant.store.database import Database
from commutant.store.results import read_dimensions

# The first process to come to each point dies there, and leaves a file with the point's name.
SUICIDAL = f"""
import os, signal, sys, threading
sys.path.append({str(Path(small_jobs.__file__).parent)!r})
import small_jobs, celery.apps.worker, sqlalchemy
from commutant.worker.runner import Runner
(cutting := small_jobs.cut_finely()).__enter__()
with small_jobs.KINDS["census"]() as (census, _):
    census.prepare(print)
here, attempt = threading.local(), Runner._attempt

def die_once(point):
    try:
        open(f"{{here.part}}.{{point}}.killed", "x").close()
    except FileExistsError:
        return
    os.kill(os.getpid(), signal.SIGKILL)

@sqlalchemy.event.listens_for(sqlalchemy.Engine, "commit")
def before_commit(connection):
    if getattr(here, "part", None):
        here.commits += 1
        die_once(here.commits)

def watched(self, lease, *others):
    here.part, here.commits = f"{{lease.job_id}}.{{small_jobs.part_of(lease.phase, lease.duty)}}", 0
    try:
        queued = attempt(self, lease, *others)
        die_once("after")
        return queued
    finally:
        here.part = None

Runner._attempt = watched
"""
CLOSING = ["classify", "merge", "prove"]


@pytest.mark.parametrize(
    ("kind", "phases", "server"),
    [
        ("census", CLOSING, False),
        ("orbits", ["plan", "refine", *CLOSING], True),
        ("batch", ["classify"], False),
        ("batch", ["classify"], True),
    ],
)
def test_kills_in_every_phase_change_no_count(kind, phases, server, tmp_path, postgres):
    url = postgres.new_database() if server else None
    with Site(tmp_path, url, lease_seconds=1.5) as site, Database.open(site.url), small_jobs.cut_finely():
        undisturbed = stored.finish(site.database, small_jobs.submit(site.database, kind)).id
        site.start_broker()
        site.start("scheduler")
        site.start("worker --concurrency 2", patch=SUICIDAL)
        job = site.ended(small_jobs.submit(site.database, kind), 240)
        assert job.verified, job.error
        assert small_jobs.result_of(site.database, job.id) == small_jobs.result_of(site.database, undisturbed)
        assert kind == "batch" or read_dimensions(site.database, job.id) == dimensions_of(4, 2)
    parts = [*phases, *(f"end of {phase}" for phase in phases), *["fold"] * (kind != "batch")]
    struck = {tuple(path.name.split(".")[1:3]) for path in tmp_path.glob("*.killed")}
    assert struck >= {(part, "1") for part in parts} | {(phase, "after") for phase in phases}
    # Between storing its rows and ending the task.
    assert kind == "batch" or ("prove", "2") in struck
