"""A shared cluster whose machines are network namespaces: from a laptop's jobs to other hosts, to Slurm, and home."""

import re
import shutil
import signal
import sys
from contextlib import closing
from pathlib import Path

import hosts
import programs
import pytest
import slurm
import small_jobs
import stored
from services import family, gone, send, until
from shared_homes import SharedHome, gated
from vectors import dimensions_of

from commutant import Client, CommutantError
from commutant.settings import sqlite_url
from commutant.store import tasks
from commutant.store.database import Database
from commutant.store.jobs import find_job
from commutant.store.processes import Role, announce, list_processes, sign_off
from commutant.store.results import read_dimensions

MANUAL = (Path(__file__).parents[2] / "docs" / "cluster.md").read_text()
NODES = ("one", "two", "three")


@pytest.fixture
def network():
    hosts.require()
    with closing(hosts.Network("login", *NODES)) as opened, opened["login"].entered():
        yield opened


def test_a_half_done_census_moves_to_three_hosts_survives_kill_9_and_comes_home(network, tmp_path):
    login = network["login"]
    (gate := tmp_path / "gate").touch()
    site = SharedHome(tmp_path, lease_seconds=2)
    with site, Database.open(sqlite_url(site.home)) as laptop, small_jobs.cut_finely():
        job = small_jobs.submit(laptop, "census")
        stored.cut(laptop, job, 8)
        while find_job(laptop, job).completed < 2**15:
            stored.do(laptop, tasks.claim(laptop, None, "early@laptop", 1, 3600))
        tasks.claim(laptop, None, "killed@laptop", 1, 3600)

        announce(laptop, Role.SCHEDULER, "busy@laptop", 3600)
        refused = site.start(f"up --share {login.address} --port 0", patch=login.patch)
        assert refused.wait(60) == 1
        assert "another command is working" in refused.log()
        assert [path.name for path in site.home.glob("*cluster*")] == ["shared-cluster.lock"]
        sign_off(laptop, "busy@laptop")

        leader = site.up(login.address)
        with pytest.raises(CommutantError, match="moved to the shared cluster"):
            small_jobs.submit(laptop, "census")
        stale = site.run(f"resume {job}", status=1, env=site.environment | {"COMMUTANT_DATABASE_URL": laptop.url})
        assert "read-only and out of date" in stale.stderr
        copy = Path(shutil.copy(site.file, tmp_path / "copy.json"))
        at_home = site.environment
        site.environment = site.elsewhere(copy)
        workers = [site.start_worker(patch=network[node].patch + gated(gate)) for node in NODES]
        site.environment = at_home
        names = {worker.name for worker in workers}
        until(lambda: site.holders() == names)

        send(family(leader.pid), signal.SIGKILL)
        leader.wait()
        with pytest.raises(CommutantError, match="is stopped"):
            Client(home=site.home)
        leader = site.up(login.address)
        assert site.file.read_text() == copy.read_text()
        until(lambda: site.holders() == names)
        gate.unlink()
        assert site.ended(job).verified
        shards = dict(site.sql("SELECT worker, count(*) FROM shards GROUP BY worker"))
        assert (shards["early@laptop"], shards.keys()) == (4, names | {"early@laptop"})

        with Client(home=site.home) as client:
            assert client.migrate(f"sqlite:///{tmp_path}/back/commutant.db") == 1
        processes = family(leader.pid)
        leader.kill()
        until(lambda: gone(processes))
    with Client(home=tmp_path / "back") as client:
        assert client.results(job).dimensions == dimensions_of(4, 2)
        assert all(check.passed for check in client.verify(job))


def test_the_manuals_script_on_slurm_with_one_job_cancelled_and_one_requeued(network, tmp_path):
    (script,) = re.findall(r"^```sh\n(#!/bin/bash\n#SBATCH.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
    (tmp_path / "workers.sh").write_text(script)
    # The command that the script finds holds its shards until the test has struck.
    (gate := tmp_path / "gate").touch()
    (command := tmp_path / "commutant").write_text(
        f"#!{sys.executable} -P\n{gated(gate)}\nfrom commutant.cli import main; main()"
    )
    command.chmod(0o755)
    with SharedHome(tmp_path, lease_seconds=30) as site, slurm.running(site, network["login"].address) as run:
        site.up(network["login"].address)
        with small_jobs.cut_finely():
            job = small_jobs.submit(site.database, "census")
        environment = site.elsewhere() | {"PATH": f"{tmp_path}:{site.environment['PATH']}"}
        submit = [programs.locate("sbatch"), "--parsable", "--cpus-per-task=1"]
        array = run(*submit, "workers.sh", environment=environment)
        first = until(lambda: len(holders := site.holders()) == 4 and holders, 120)
        # A worker may take a task before it has announced itself.
        until(lambda: [each.processes for each in list_processes(site.database) if each.role == "worker"] == [1] * 4)

        run("scancel", f"{array}_1")
        run("scontrol", "requeue", f"{array}_2")
        # Well within their leases, two workers have given their shards back, and the requeued one has a new name.
        until(lambda: len(site.holders() & first) == 2, 20)
        until(lambda: len(site.holders() - first) == 1, 120)
        assert site.sql("SELECT DISTINCT attempts FROM tasks") == [(0,)]
        gate.unlink()
        assert site.ended(job).verified
        assert read_dimensions(site.database, job) == dimensions_of(4, 2)
        assert len(site.sql("SELECT DISTINCT worker FROM shards")) == 3
