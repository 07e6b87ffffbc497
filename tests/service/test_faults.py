"""No count is lost under a fault. Each strikes a running census, which must go on by itself and come out exact."""

import resource
import signal
import time
from contextlib import contextmanager

import psutil
import pytest
from services import SLEEPING_ENGINE, Site, family, send, until
from vectors import dimensions_of

from commutant.core.jobs.census import Census
from commutant.store.database import Database
from commutant.store.results import read_dimensions
from commutant.store.submission import submit_job

TWICE = """
from celery import Celery
once = Celery.send_task
Celery.send_task = lambda *arguments, **options: [once(*arguments, **options) for _ in range(2)]
"""


@contextmanager
def running_cluster(folder, url):
    with Site(folder, url, shard_seconds=0.1, lease_seconds=2) as site:
        Database.open(site.url).close()
        site.broker = site.start_broker()
        site.scheduler = site.start("scheduler")
        site.worker = site.start_worker(2, patch=SLEEPING_ENGINE)
        yield site


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, postgres):
    with running_cluster(tmp_path_factory.mktemp("faults"), postgres.new_database()) as site:
        yield site


@contextmanager
def in_mid_job(site):
    """Run the body while a census is under way. Afterwards work must go on within 30 s, to the exact counts."""
    hurry = site.folder / "hurry"
    hurry.unlink(missing_ok=True)
    job = submit_job(site.database, Census(n=5, field=2, family="symmetric", engine="smith"), fresh=True)
    until(lambda: site.job(job).completed)
    yield job
    completed = until(lambda: site.job(job).completed)
    assert completed < 2**15, "the job was over before the fault"
    until(lambda: site.job(job).completed > completed, 30)
    hurry.touch()
    assert site.ended(job).verified
    assert read_dimensions(site.database, job) == dimensions_of(5, 2, "symmetric")


def holder(site):
    """Freeze a process that holds a lease, and return it."""
    while True:
        (pid,), *_ = until(lambda: site.sql("SELECT pid FROM tasks WHERE token IS NOT NULL"))
        (process,) = [process for process in family(site.worker.pid) if process.pid == pid]
        process.suspend()
        time.sleep(0.05)
        if site.sql(f"SELECT id FROM tasks WHERE pid = {pid}"):
            return process
        process.resume()


def test_a_pool_child_is_killed(cluster):
    with in_mid_job(cluster):
        holder(cluster).kill()


def test_a_whole_worker_is_killed(cluster):
    with in_mid_job(cluster):
        holder(cluster)
        cluster.kill(cluster.worker)
        cluster.worker = cluster.start_worker(2, patch=SLEEPING_ENGINE)


def test_the_scheduler_is_killed(cluster):
    with in_mid_job(cluster):
        cluster.kill(cluster.scheduler)
        cluster.scheduler = cluster.start("scheduler")


def test_a_worker_frozen_past_its_lease_wakes_and_cannot_commit(cluster):
    with in_mid_job(cluster) as job:
        frozen = holder(cluster)
    shards = cluster.sql(f"SELECT id FROM shards WHERE job_id = {job}")
    frozen.resume()
    until(lambda: f"gave up a task of job {job}" in cluster.worker.log())
    assert cluster.sql(f"SELECT id FROM shards WHERE job_id = {job}") == shards
    assert cluster.job(job).completed == 2**15


def test_the_broker_restarts_empty(cluster):
    with in_mid_job(cluster):
        cluster.kill(cluster.broker)
        until(lambda: "cannot reach the broker" in cluster.scheduler.log())
        cluster.broker = cluster.start_broker()
    assert "Warning" not in cluster.worker.log()


def test_the_broker_freezes_until_its_clients_give_up(cluster):
    with in_mid_job(cluster):
        send(family(cluster.broker.pid), signal.SIGSTOP)
        until(lambda: "Timeout" in cluster.scheduler.log())
        send(family(cluster.broker.pid), signal.SIGCONT)


def test_every_message_is_delivered_twice(cluster):
    cluster.kill(cluster.scheduler)
    cluster.scheduler = cluster.start("scheduler", patch=TWICE)
    with in_mid_job(cluster) as job:
        pass
    assert cluster.sql(f"SELECT sum(stop - start) FROM shards WHERE job_id = {job}") == [(2**15,)]


def test_postgresql_crashes_and_restarts(cluster, postgres):
    with in_mid_job(cluster):
        postgres.crash()
        until(lambda: "cannot use the database" in cluster.scheduler.log())
        postgres.start()


def test_postgresql_refuses_writes_for_lack_of_space(cluster, postgres):
    with in_mid_job(cluster):
        postgres.execute(
            "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN RAISE 'No space left on device' USING ERRCODE = 'disk_full'; END $$;"
            "CREATE TRIGGER no_space BEFORE INSERT ON shards FOR EACH ROW EXECUTE FUNCTION refuse()",
            cluster.url,
        )
        until(lambda: "No space left" in cluster.worker.log())
        postgres.execute("DROP FUNCTION refuse CASCADE", cluster.url)


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="needs Linux, to limit another process")
def test_sqlite_cannot_write_its_file(tmp_path):
    with running_cluster(tmp_path, None) as site, in_mid_job(site):
        pool = family(site.worker.pid)
        for process in pool:
            process.rlimit(resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
        until(lambda: "cannot use the database" in site.worker.log())
        for process in pool:
            process.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
