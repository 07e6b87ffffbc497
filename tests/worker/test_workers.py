"""A worker as a whole: how its pool starts, its heartbeat, and what it asks of the database."""

import signal
import time
from pathlib import Path

import pytest
from services import Site, family, until

from commutant.core.jobs.census import Census
from commutant.store.jobs import cancel_job
from commutant.store.processes import list_processes
from commutant.store.removal import delete_job
from commutant.store.submission import submit_job

SPAWNING = """
import commutant.worker.app
commutant.worker.app.app.conf.worker_pool_start_method = "spawn"
"""
FAULTY_HEART = """
import itertools
from commutant.worker import heartbeat
announce, beats = heartbeat.announce, itertools.count()
heartbeat.announce = lambda *arguments, **options: 1 / (next(beats) > 2) and announce(*arguments, **options)
"""
SLOW_DATABASE = """
import time
from commutant.worker import heartbeat
announce = heartbeat.announce
heartbeat.announce = lambda *arguments, **options: time.sleep(0.6) or announce(*arguments, **options)
"""
ENDLESS = """
import time
from commutant.core.jobs.census import Census
def work(self, phase, start, stop, evidence, pulse):
    while True:
        time.sleep(0.2)
        pulse()
Census.work, Census.prepare = work, lambda self, notify: None
"""


@pytest.fixture
def cluster(tmp_path, postgres):
    with Site(tmp_path, postgres.new_database(), lease_seconds=3) as site:
        site.start_broker()
        yield site


def test_a_spawned_process_writes_numbers_of_any_length(cluster):
    # The least limit that Python takes. The determinant has more digits.
    cluster.environment["PYTHONINTMAXSTRDIGITS"] = "640"
    worker = cluster.start_worker(patch=SPAWNING)
    cluster.start("scheduler")
    result = cluster.json("batch - -q Q", input=f"[[{'7' * 400}, 1], [0, {'9' * 400}]]")
    assert result["verified"]
    assert result["matrices"][0]["invariant_factors"][0][0] in (number := int("7" * 400) * int("9" * 400), str(number))
    assert any("spawn_main" in " ".join(process.cmdline()) for process in family(worker.pid))


def test_an_error_in_a_heartbeat_is_logged_once_and_the_heart_beats_on(cluster):
    worker = cluster.start_worker(patch=FAULTY_HEART)
    assert worker.log().count("a heartbeat failed: ZeroDivisionError") == 1
    worker.send_signal(signal.SIGTERM)
    assert worker.wait(60) == 0
    assert list_processes(cluster.database) == []
    assert list(Path(cluster.folder).glob("commutant-board-*")) == []


def test_a_slow_database_gets_fewer_heartbeats_and_longer_leases(cluster):
    cluster.start_worker(patch=SLOW_DATABASE)
    remaining = "SELECT alive_until - date_part('epoch', clock_timestamp()) FROM processes"
    until(lambda: cluster.sql(remaining)[0][0] > 2 * 3)


def test_a_busy_worker_of_sixteen_processes_has_one_connection_and_one_heartbeat(cluster, postgres):
    cluster.environment["PGAPPNAME"] = "worker"
    worker = cluster.start_worker(16, patch=ENDLESS)
    del cluster.environment["PGAPPNAME"]
    cluster.start("scheduler")
    job = submit_job(cluster.database, Census(n=7, field=2, visit="all"))

    def leases():
        return cluster.sql("SELECT token, lease_until FROM tasks WHERE token IS NOT NULL ORDER BY 1")

    held = until(lambda: len(found := leases()) == 16 and found)
    time.sleep(4)
    assert [token for token, _ in leases()] == [token for token, _ in held]
    until(lambda: len({end for _, end in leases()}) == 1, 10)
    connections = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'worker'"
    until(lambda: postgres.execute(connections) == [(1,)], 10)
    assert cluster.sql("SELECT slots FROM processes WHERE role = 'worker'") == [(16,)]

    cancel_job(cluster.database, job)
    until(lambda: not leases(), 10)
    job = submit_job(cluster.database, Census(n=7, field=2, visit="all"))
    until(lambda: len(leases()) == 16)
    delete_job(cluster.database, job)
    until(lambda: worker.log().count("gave up a task") == 32, 10)
    assert len(worker.log().splitlines()) == 33
