"""Databases that earlier releases really wrote open whole, and their jobs go on from their stored shards."""

import hashlib
import signal
import sqlite3
import zlib
from contextlib import closing

import pytest
import stored
from services import Site
from vectors import DATA, dimensions_of

from commutant import count
from commutant.api.records import record_job
from commutant.core.jobs.census import Census
from commutant.exports.bundles import import_bundle
from commutant.store import trust
from commutant.store.database import Database
from commutant.store.jobs import list_jobs, read_specification, resume_job
from commutant.store.results import read_dimensions, verify_job
from commutant.store.rows import read_rows
from commutant.store.submission import submit_job

RELEASES = sorted(path.parent for path in DATA.glob("release-*/database.sql"))
DOCUMENTED = {
    "jobs": "id, name, kind, title, specification, identity, field, n, family, exact, status, error, total, completed, "
    "version, submitted_at, finished_at",
    "dimensions": "job_id, dimension, count",
    "findings": "job_id, position, name, n, dimension, count, invariant_factors, degrees, factor_count, rank, cyclic, "
    'characteristic_polynomial, minimal_polynomial, nilpotent, invertible, witness, transformation, "similar", reason',
    "checks": "job_id, position, name, passed, detail",
    "shards": "job_id, start, stop, worker, version, seconds, digest",
}


def restore(url, script, request):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
            connection.executescript(script.read_text())
    else:
        request.getfixturevalue("postgres").execute(script.read_text(), url)


@pytest.fixture
def old(url, request):
    """A database of release 0.1.0 with jobs in every state, not yet migrated."""
    restore(url, DATA / "release-0.1.0" / f"states.{url.partition(':')[0]}.sql", request)
    return url


def documented(url, tables=DOCUMENTED):
    with Database(url) as database, database.read() as connection:
        run = connection.exec_driver_sql
        return {table: run(f"SELECT {DOCUMENTED[table]} FROM {table} ORDER BY 1, 2, 3").all() for table in tables}


def by_name(database):
    return {job.name: job for job in list_jobs(database)}


def answers(database, job):
    return [(row.dimension, row.count, row.invariant_factors, row.similar) for row in read_rows(database, job.id)]


def test_the_documented_columns_keep_their_values(old):
    before = documented(old)
    with Database.open(old) as database:
        assert all(check.passed for job in list_jobs(database) if job.verified for check in verify_job(database, job))
    after = documented(old)
    assert [table for table in DOCUMENTED if table != "checks" and before[table] != after[table]] == []


def test_jobs_in_every_state_go_on_from_their_shards(old):
    before = documented(old, ["shards"])["shards"]
    with Database.open(old) as database:
        assert {job.status for job in list_jobs(database)} == {"queued", "running", "done", "failed", "cancelled"}
        for job in list(list_jobs(database)):
            resume_job(database, job.id)
            assert stored.finish(database, job.id, pieces=2).verified, job.name
        jobs = by_name(database)
        for job in jobs.values():
            assert all(check.passed for check in verify_job(database, job)), job.name
            if job.kind == "census" and job.exact and job.field != "Q":
                assert read_dimensions(database, job.id) == count(job.n, job.field).dimensions, job.name
        for half, whole in (("half a sample", "sample"), ("half a batch", "batch"), ("half the pairs", "pairs")):
            assert answers(database, jobs[half]) == answers(database, jobs[whole])
    assert set(before) < set(documented(old, ["shards"])["shards"])


def test_asking_again_finds_the_old_job(old):
    with Database.open(old) as database:
        jobs = by_name(database)
        assert submit_job(database, Census(n=2, field=4)) == jobs["done"].id
        assert submit_job(database, Census(n=3, field=3, tally="degrees")) == jobs["cancelled"].id
        assert submit_job(database, Census(n=2, field="Q", entries=(1, 0))) == jobs["recomputing"].id
        matrices = {row.name: row.witness for row in read_rows(database, jobs["batch"].id)}
        pairs = [{"left": [[[0, 1], [0, 0]]], "right": [[[0, 0], [k, 0]]]} for k in (0, 1, 2, 0)]
        for name, records, field in (("batch", matrices, 5), ("pairs", pairs, 3)):
            with record_job(records, field) as (specification, inputs):
                assert submit_job(database, specification, inputs=inputs) == jobs[name].id


def test_old_shards_are_recomputed_alike_whatever_zlib_compressed_them(old):
    with Database(old) as database, database.write() as connection:
        mark = "?" if database.is_sqlite else "%s"
        for key, payload in connection.exec_driver_sql("SELECT id, payload FROM shards WHERE job_id = 1").all():
            other = zlib.compress(zlib.decompress(payload), 0)
            update = f"UPDATE shards SET payload = {mark}, digest = {mark} WHERE id = {key}"
            connection.exec_driver_sql(update, (other, hashlib.sha256(other).hexdigest()))
    with Database.open(old) as database:
        for job in [job for job in list_jobs(database) if job.verified]:
            assert trust.queue_recomputation(database, job.id, 1) > 1
            checks = {check.name: check.passed for check in verify_job(database, stored.finish(database, job.id))}
            assert "recomputation" in checks
            assert all(checks.values()), job.name


@pytest.mark.parametrize("statement", ["ADD COLUMN visited", "SET duty = 'advance'"])
def test_a_killed_migration_leaves_a_database_that_opens(old, tmp_path, statement):
    before = documented(old)
    kill = (
        "import os, sqlalchemy as sa\n"
        "sa.event.listen(sa.Engine, 'after_cursor_execute', "
        f"lambda connection, cursor, sql, *rest: {statement!r} in sql and os.kill(os.getpid(), 9))"
    )
    with Site(tmp_path, old) as site:
        assert site.start("migrate", patch=kill).wait() == -signal.SIGKILL
        assert site.sql("SELECT version_num FROM alembic_version") == [("0001",)]
    with Database.open(old) as database:
        assert documented(old) == before
        assert stored.finish(database, by_name(database)["running"].id).verified


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_real_workers_finish_what_a_release_left(release, site, request):
    restore(site.url, release / "database.sql", request)
    with Database.open(site.url) as database:
        jobs = by_name(database)
        assert jobs.keys() >= {"whole", "template", "sample", "batch", "pairs", "unfinished"}
        assert read_dimensions(database, jobs["whole"].id) == dimensions_of(3, 2)
        for job in jobs.values():
            if job.verified:
                assert all(check.passed for check in verify_job(database, job))
            else:
                assert job.completed or job.phase == "plan"
                expected = dimensions_of(job.n, read_specification(database, job.id).field.order)
                assert site.json("resume", job.name)["dimensions"] == {str(d): x for d, x in expected.items()}
        assert import_bundle(database, str(release / "bundle.json"), print) > max(job.id for job in jobs.values())
