"""Separate schedulers and workers on a broker and PostgreSQL: sharing, trust, and errors."""

import json
import sys
import time

import pytest
from services import Site, free_port, until
from vectors import dimensions_of

from commutant.core.jobs.census import Census
from commutant.store.jobs import cancel_job
from commutant.store.results import read_dimensions
from commutant.store.submission import submit_job

# Moves one matrix from one class to another, which no check of a single shard can see.
MISCOUNTING = """
from commutant.core.census import shards
outcome = shards.outcome
def miscount(tally, *others):
    (a, _, i), (b, _, j) = sorted(tally, key=lambda entry: -entry[1])[:2]
    return outcome(tally.sum([tally, tally.of([a, b], [-1, 1], [i, j])]), *others)
shards.outcome = miscount
"""
WRONG_KERNEL = """
import numpy
from commutant.core.measures.similarity.finite_engine import FiniteEngine
FiniteEngine._class_keys = lambda self, records: numpy.full(records.shape[1], b"0,1")
"""


@pytest.fixture
def cluster(tmp_path, postgres):
    with Site(tmp_path, postgres.new_database(), shard_seconds=0.2, lease_seconds=5) as site:
        site.start_broker()
        yield site


def test_a_small_job_passes_a_huge_one_with_two_schedulers_and_celerys_own_command(cluster):
    waiting = cluster.start("census -n 3 -q 2 --json")
    until(lambda: "no scheduler and no worker is running" in waiting.log())
    huge = cluster.json("census -n 3 -q 31 --visit all --detach")
    assert (huge["status"], huge["total"]) == ("queued", 31**9)
    for _ in range(2):
        cluster.start("scheduler")
    cluster.spawn([sys.executable, "-Pm", "celery", "-A", "commutant.worker", "worker", "--concurrency", "1"])
    assert waiting.wait(120) == 0
    assert json.loads(waiting.output())["dimensions"] == {"3": 412, "5": 98, "9": 2}

    until(lambda: cluster.job(huge["job"]).completed)
    small = submit_job(cluster.database, Census(n=2, field=2))
    assert cluster.ended(small).verified
    assert cluster.job(huge["job"]).active
    assert len(cluster.sql("SELECT id FROM tasks")) <= 6
    assert cluster.sql(f"SELECT count(*) FROM findings WHERE job_id = {huge['job']}") == [(0,)]
    # The rate is that of a worker's last task, and the last of the small job classified nothing.
    until(lambda: [(worker["processes"], worker["rate"] > 0) for worker in cluster.json("workers")] == [(1, True)])

    cancel_job(cluster.database, huge["job"])
    stored = f"SELECT count(*), sum(stop - start) FROM shards WHERE job_id = {huge['job']}"
    [(shards, _)] = cluster.sql(stored)
    time.sleep(1)
    until(lambda: not cluster.sql("SELECT id FROM tasks WHERE token IS NOT NULL"), 10)
    # The one process may finish the shard that it held. The scheduler counts that a moment later.
    [(shards_at_rest, matrices)] = cluster.sql(stored)
    assert shards_at_rest <= shards + 1
    until(lambda: cluster.job(huge["job"]).completed == matrices, 10)


def test_a_bad_worker_is_found_by_recomputing_and_withdrawn(cluster):
    bad = cluster.start_worker(patch=MISCOUNTING)
    cluster.start("scheduler")
    # A sample has no formula that would give the error away.
    job = submit_job(cluster.database, Census(n=3, field=2, sample=5000))
    assert cluster.ended(job).verified
    wrong = cluster.sql("SELECT position, count FROM findings")
    good = cluster.start_worker()
    assert "got different results" in cluster.run("verify 1 --recompute 1", status=1).stderr
    assert [job["status"] for job in cluster.json("withdraw", bad.name)] == ["done"]
    assert cluster.sql("SELECT DISTINCT worker FROM shards") == [(good.name,)]
    assert len(set(wrong) - set(cluster.sql("SELECT position, count FROM findings"))) == 2


def test_a_worker_with_a_wrong_kernel_counts_nothing(cluster):
    bad = cluster.start_worker(patch=WRONG_KERNEL)
    cluster.start("scheduler")
    job = submit_job(cluster.database, Census(n=3, field=2))
    assert "failed its known-answer test" in cluster.ended(job).error
    assert cluster.sql("SELECT id FROM shards") == []
    cluster.kill(bad)
    cluster.start_worker()
    cluster.run(f"resume {job}")
    assert read_dimensions(cluster.database, job) == dimensions_of(3, 2)


@pytest.mark.parametrize(
    ("variable", "url"),
    [
        ("COMMUTANT_DATABASE_URL", "postgresql://user:hunter2@127.0.0.1:{}/results"),
        ("COMMUTANT_BROKER_URL", "redis://:hunter2@127.0.0.1:{}/0"),
    ],
)
def test_an_unreachable_service_is_one_line_without_the_password(cli, monkeypatch, variable, url):
    monkeypatch.setenv(variable, url.format(port := free_port()))
    (line,) = cli("census -n 2 -q 2 --detach", status=1).err.splitlines()
    assert f"127.0.0.1:{port}" in line
    assert "hunter2" not in line
