"""`migrate --to`: every job arrives whole or none does, and the source stays as it was."""

import signal
import sqlite3
import tracemalloc
from contextlib import closing

import pytest
import small_jobs
import stored
from services import Site
from sqlalchemy import insert, select
from vectors import DATA, dimensions_of

from commutant import CheckError, InputError
from commutant.store import copying, models, tasks
from commutant.store.copying import copy_jobs
from commutant.store.database import Database
from commutant.store.jobs import find_job, list_jobs
from commutant.store.processes import Role, announce, list_processes
from commutant.store.removal import delete_job
from commutant.store.results import read_dimensions, verify_job
from commutant.store.trust import withdraw_worker

DYING = """
import os, signal
from commutant.store import copying
copying._check_tables = lambda *arguments: os.kill(os.getpid(), signal.SIGKILL)
"""


def silently(verb, done, total):
    pass


def content(database):
    with database.read() as connection:
        tables = models.metadata.sorted_tables
        return {table.name: sorted(connection.execute(select(table)).all(), key=repr) for table in tables}


@pytest.fixture
def other(url, postgres, tmp_path):
    """An empty database of the other kind."""
    return postgres.new_database() if url.startswith("sqlite") else f"sqlite:///{tmp_path}/other/commutant.db"


def test_jobs_in_every_state_arrive_and_go_on(database, other):
    finished = [stored.finish(database, small_jobs.submit(database, kind)) for kind in ("orbits", "batch")]
    with small_jobs.cut_finely():
        running = small_jobs.submit(database, "census")
        stored.cut(database, running, 4)
        stored.do(database, tasks.claim(database, None, "one@here", 1, 3600))
        tasks.claim(database, None, "two@here", 1, 3600)
    for name in ("two@here", "bad@there"):
        announce(database, Role.WORKER, name, 3600)
    withdraw_worker(database, "there")
    with database.write() as connection:
        connection.execute(insert(models.dimensions).values(job_id=running, dimension=99, count=3**200))
    delete_job(database, deleted := small_jobs.submit(database, "sample"))
    before = content(database)

    assert copy_jobs(database.url, other, silently) == 3
    assert content(database) == before
    with Database.open(other) as copy:
        after = content(copy)
        assert [name for name in before if before[name] != after[name]] == ["jobs", "processes", "tasks"]
        assert [find_job(copy, job.id) for job in finished] == finished
        assert all(check.passed for job in finished for check in verify_job(copy, job))
        assert list_processes(copy) == []
        assert tasks.claim(copy, None, "bad@there", 1, 60) is None
        with copy.write() as connection:
            connection.exec_driver_sql("DELETE FROM dimensions WHERE dimension = 99")
        assert stored.finish(copy, running).verified
        assert read_dimensions(copy, running) == dimensions_of(4, 2)
        assert stored.census(copy, n=2, field=2).id == deleted + 1
        with pytest.raises(InputError, match="already holds 4 job"):
            copy_jobs(database.url, other, silently)


def test_a_killed_copy_leaves_no_job_and_can_be_made_again(database, other, tmp_path):
    stored.census(database, n=3, field=2)
    with Site(tmp_path, database.url) as site, Database(other) as copy:
        assert site.start(f"migrate --to {other}", patch=DYING).wait(60) == -signal.SIGKILL
        assert list(list_jobs(copy)) == []
        done = site.run("migrate --json --to", other)
        assert '"jobs": 1' in done.stdout
        assert "checked" in done.stderr
        assert read_dimensions(copy, 1) == dimensions_of(3, 2)


def test_a_copy_that_differs_is_not_kept(database, other, monkeypatch):
    def miscopy(target, table, columns):
        if table is models.dimensions:
            columns["count"] = [count + 1 for count in columns["count"]]
        return bulk_insert(target, table, columns)

    bulk_insert = copying.bulk_insert
    monkeypatch.setattr(copying, "bulk_insert", miscopy)
    stored.census(database, n=2, field=2)
    with pytest.raises(CheckError, match="table dimensions"):
        copy_jobs(database.url, other, silently)
    with Database(other) as copy:
        assert list(list_jobs(copy)) == []


def test_memory_stays_flat(database, other):
    job = small_jobs.submit(database, "census")
    with database.write() as connection:
        for position in range(80):
            connection.execute(insert(models.inputs).values(job_id=job, position=position, record=bytes(2**19)))
    Database.open(other).close()
    tracemalloc.start()
    try:
        copy_jobs(database.url, other, silently)
        assert tracemalloc.get_traced_memory()[1] < 24 * 2**20
    finally:
        tracemalloc.stop()


def test_a_source_of_an_earlier_release_is_not_upgraded(url, other, postgres):
    script = (DATA / "release-0.1.0" / f"states.{url.partition(':')[0]}.sql").read_text()
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(script)
    else:
        postgres.execute(script, url)
    count = copy_jobs(url, other, silently)
    with Database(url) as source, Database.open(other) as copy:
        with pytest.raises(InputError, match="already holds"):
            copy_jobs(other, url, silently)
        assert source.revision() == "0001"
        assert len(jobs := list(list_jobs(copy))) == count > 1
        assert all(check.passed for job in jobs if job.verified for check in verify_job(copy, job))


@pytest.mark.parametrize(
    "target", ["copy.db", "", "redis://:hunter2@localhost", "postgresql://me:hunter2/x@localhost/db"]
)
def test_a_bad_target_is_named_and_not_quoted(cli, target):
    error = cli(f"migrate --to '{target}'", status=2).err
    assert "the target's URL" in error
    assert "hunter2" not in error


def test_a_tilde_in_the_targets_url_makes_no_folder_of_that_name(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("migrate")
    assert "$HOME" in cli("migrate --to sqlite:///~/copy/commutant.db", status=2).err
    assert not (tmp_path / "~").exists()
