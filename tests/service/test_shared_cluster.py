"""`up --share` on one machine, as an ordinary user: who gets in, what is kept secret, and how workers come and go."""

import json
import os
import shlex
import signal
import socket
import stat
import subprocess
import sys
import time
from dataclasses import replace
from itertools import chain
from pathlib import Path

import programs
import psutil
import psycopg
import pytest
import redis
import small_jobs
from services import COMMAND, ask, children_named, family, gone, send, until
from shared_homes import SharedHome, gated
from vectors import dimensions_of

from commutant import Client, CommutantError, InputError
from commutant.cluster_file import ClusterFile
from commutant.service import postgres
from commutant.settings import Settings
from commutant.store.processes import list_processes
from commutant.store.results import read_dimensions

CERTIFICATE = "-----BEGIN CERTIFICATE-----\nAAAA\n-----END CERTIFICATE-----\n"
OTHER_RELEASE = "import commutant; commutant.__version__ = '0.99.0'\n"


def as_ordinary_user():
    """Return the words that make root an ordinary user who can still read this Python, where the kernel allows that."""
    if os.geteuid() != 0:
        return []
    prefix = [programs.require("unshare"), "--user", "--map-user=1000", "--map-group=1000"]
    return prefix if subprocess.run([*prefix, "true"], capture_output=True).returncode == 0 else []


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with SharedHome(tmp_path_factory.mktemp("shared"), lease_seconds=2) as site:
        site.leader = site.up("127.0.0.1", prefix=as_ordinary_user())
        site.secrets = ClusterFile.read(site.file)
        yield site


def test_it_prints_one_line_and_writes_a_private_file(shared):
    assert shlex.split(shared.leader.output()) == [f"COMMUTANT_CLUSTER={shared.file}", "commutant", "worker"]
    assert stat.S_IMODE(shared.file.stat().st_mode) == 0o600
    assert stat.S_IMODE((shared.home / "shared-cluster").stat().st_mode) == 0o700
    assert "already running" in shared.run("up --share 127.0.0.1", status=1).stderr


def test_the_servers_listen_on_the_one_address(shared):
    sockets = chain.from_iterable(ask(family(shared.leader.pid), psutil.Process.net_connections))
    listening = {tuple(found.laddr) for found in sockets if found.status == psutil.CONN_LISTEN}
    assert {address for address, _ in listening} == {"127.0.0.1"}
    assert {port for _, port in listening} >= {shared.secrets.database_port, shared.secrets.broker_port}


def test_the_database_takes_only_tls_and_the_password(shared):
    account = {"host": "127.0.0.1", "port": shared.secrets.database_port, "user": "commutant", "dbname": "commutant"}
    account |= {"password": shared.secrets.database_password, "sslmode": "require"}
    with psycopg.connect(**account) as connection:
        assert connection.execute("SHOW is_superuser").fetchone() == ("off",)
    for change in ({"sslmode": "disable"}, {"password": "wrong"}, {"user": "postgres"}, {"dbname": "postgres"}):
        with pytest.raises(psycopg.OperationalError, match=r"pg_hba|password authentication"):
            psycopg.connect(**account | change)


def test_the_broker_takes_only_the_password_and_celerys_commands(shared):
    with pytest.raises(redis.AuthenticationError):
        redis.Redis("127.0.0.1", shared.secrets.broker_port, retry=None).ping()
    with redis.Redis.from_url(shared.secrets.broker_url) as client:
        assert client.ping()
        for command in ("CONFIG GET dir", "EVAL return 0", "KEYS *", "SET commutant2 1", "LPUSH other 1", "FLUSHALL"):
            with pytest.raises(redis.exceptions.NoPermissionError):
                client.execute_command(*command.split())


def test_another_certificate_or_password_is_refused(shared, tmp_path):
    with (tmp_path / "lock").open("w") as lock:
        other = postgres.Postgres(tmp_path, lock.fileno())._make_certificate()
    for change in ({"certificate": other}, {"database_password": "hunter2"}):
        replace(shared.secrets, **change).write(tmp_path / "copy.json")
        with pytest.raises(CommutantError, match="does not match") as refusal:
            Client(cluster=tmp_path / "copy.json")
        assert not any(secret in str(refusal.value) for secret in ("hunter2", shared.secrets.database_password))


def test_a_worker_of_another_release_gives_up_at_its_start_or_later(shared):
    refused = shared.start("worker", patch=OTHER_RELEASE)
    assert refused.wait(60) == 1
    assert "this is 0.99.0" in refused.log()
    worker = shared.start_worker()
    (version,) = shared.sql("SELECT DISTINCT version FROM processes")[0]
    shared.sql("UPDATE processes SET version = '0.99.0' WHERE role = 'scheduler'")
    try:
        assert worker.wait(60) == 1
    finally:
        shared.sql(f"UPDATE processes SET version = '{version}'")
    assert "runs release 0.99.0" in worker.log()


def test_a_later_release_does_not_upgrade_the_cluster_under_it(shared):
    later = shared.start("jobs", patch="from commutant import migrations; migrations.REVISIONS += ('9999',)")
    assert later.wait(60) == 1
    assert "runs an earlier release" in later.log()


def test_sigterm_gives_the_tasks_back_and_celerys_own_command_finishes_them(shared, tmp_path):
    (tmp_path / "gate").touch()
    worker = shared.start_worker(2, patch=gated(tmp_path / "gate"))
    with small_jobs.cut_finely():
        job = small_jobs.submit(shared.database, "census")
    until(lambda: len(shared.sql("SELECT id FROM tasks WHERE token IS NOT NULL")) == 2)
    pool = family(worker.pid)
    worker.terminate()
    assert worker.wait(30) == 0
    assert shared.sql("SELECT DISTINCT token, attempts FROM tasks") == [(None, 0)]
    assert worker.name not in [member.name for member in list_processes(shared.database)]
    assert until(lambda: gone(pool))

    shared.environment.pop("OPENBLAS_NUM_THREADS")
    command = ["bash", "-c", 'ulimit -Sn 30; exec "$@"', "-", sys.executable, "-Pm", "celery", "-A", "commutant.worker"]
    celery = shared.spawn([*command, "worker"], **shared.elsewhere(), SLURM_CPUS_ON_NODE="1")
    assert shared.ended(job).verified
    assert read_dimensions(shared.database, job) == dimensions_of(4, 2)
    assert [member.processes for member in list_processes(shared.database) if member.role == "worker"] == [1]
    # Its own thread and its heartbeat's. BLAS would add one for each further core.
    assert [process.num_threads() for process in family(celery.pid)] == [2, 2]
    secrets = shared.secrets.database_password, shared.secrets.broker_password
    processes = [*family(shared.leader.pid), *family(celery.pid)]
    seen = ask(processes, lambda process: f"{process.cmdline()} {process.environ()}")
    celery.terminate()
    assert celery.wait(30) == 0
    seen += [process.log() + process.output() for process in shared.processes]
    seen += [path.read_text() for kind in ("log", "conf") for path in shared.home.glob(f"*/*.{kind}")]
    assert not [text for text in seen if any(secret in text for secret in secrets)]
    assert not list(shared.folder.glob("commutant-board-*"))


def test_a_worker_leaves_when_idle_but_not_in_a_long_task(shared, tmp_path):
    (gate := tmp_path / "gate").touch()
    with Client(cluster=shared.file) as client:
        job = client.census(3, 2, visit="all", fresh=True)
        worker = shared.start("worker --concurrency 1 --idle-exit 1.5", patch=gated(gate))
        until(shared.holders)
        lease = "SELECT max(lease_until) FROM tasks"
        claimed = shared.sql(lease)[0][0]
        until(lambda: shared.sql(lease)[0][0] > claimed + 2)
        gate.unlink()
        assert worker.wait(60) == 0
        assert client.results(job).dimensions == dimensions_of(3, 2)
    assert "without work" in worker.log()


def test_servers_that_die_are_started_again(shared):
    def servers():
        return children_named(shared.leader.pid, "postgres", "valkey-server")

    killed = servers()
    assert len(killed) == 2
    for process in killed:
        process.kill()
    until(lambda: gone(killed) and len(servers()) == 2 and shared.sql("SELECT 1"))


def test_a_part_that_dies_while_the_database_is_away_waits_for_it(shared):
    leader = psutil.Process(shared.leader.pid)
    (supervisor,) = [child for child in leader.children() if "commutant.service.supervisor" in child.cmdline()]
    (database,) = children_named(leader.pid, "postgres")
    # While the leader is frozen, it cannot start the database again.
    leader.suspend()
    recoveries = shared.leader.log().count("working again")
    try:
        killed = [*family(database.pid), *supervisor.children()]
        send(killed, signal.SIGKILL)
        until(lambda: gone(killed))
        time.sleep(2)
        assert not gone([supervisor])
    finally:
        leader.resume()
    until(lambda: shared.leader.log().count("working again") >= recoveries + 2)


def test_once_stopped_commands_say_so_and_store_nothing_elsewhere(shared):
    worker = shared.start("worker --concurrency 1 --idle-exit 3")
    until(lambda: any(member.role == "worker" for member in list_processes(shared.database)))
    processes = family(shared.leader.pid)
    shared.leader.send_signal(signal.SIGTERM)
    assert shared.leader.wait(60) == 0
    assert until(lambda: gone(processes))
    for line in ("census -n 2 -q 2", "worker", f"migrate --to sqlite:///{shared.folder}/copy.db"):
        assert "is stopped" in shared.run(line, status=1).stderr
    assert not (shared.home / "commutant.db").exists()
    assert worker.wait(60) == 1
    assert "giving up: cannot" in worker.log()
    with socket.create_server(("127.0.0.1", shared.secrets.broker_port)):
        taken = shared.spawn([*COMMAND, "up", "--share=127.0.0.1", "--port=0"])
        assert taken.wait(60) == 1
    assert f"has taken port {shared.secrets.broker_port}" in taken.log()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("up --share 0.0.0.0", "every address"),
        ("up --share 'a b'", "no known name"),
        ("up --share ''", "no known name"),
        ("up --share 127.0.0.1 --workers -1", "no number of workers"),
        ("up --port 0 --workers 0", "no number of workers"),
        ("worker --idle-exit nan", "above 0"),
    ],
)
def test_bad_arguments_make_no_cluster(cli, tmp_path, arguments, cause):
    handler = signal.getsignal(signal.SIGTERM)
    assert cause in cli(arguments, status=2).err
    signal.signal(signal.SIGTERM, handler)
    assert not list(tmp_path.glob("home/*cluster*"))


def test_without_postgresql_it_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setattr(postgres, "_PLACES", ())
    with pytest.raises(CommutantError, match="without root, run `conda create"):
        postgres.Postgres(tmp_path, 0)


def test_data_is_opened_only_by_its_own_major_version(tmp_path):
    (tmp_path / "PG_VERSION").write_text("11\n")
    with pytest.raises(CommutantError, match=r"PostgreSQL 11, which made.*postgresql=11"):
        postgres.Postgres(tmp_path, 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text[:-20], "not a cluster file"),
        (lambda text: "[]", "not a cluster file"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "another release"),
        (lambda text: text.replace("5432", "true"), "no valid database_port"),
        (lambda text: text.replace("::1", "a/b?c"), "no valid host"),
        (lambda text: json.dumps(json.loads(text) | {"certificate": ""}), "no valid certificate"),
    ],
)
def test_a_damaged_file_is_named_and_not_quoted(tmp_path, change, cause):
    ClusterFile("::1", 5432, "hunter2", 6379, "hunter2", CERTIFICATE).write(path := tmp_path / "cluster.json")
    assert Settings.from_environment(cluster=path).broker_url == "redis://:hunter2@[::1]:6379/0"
    path.write_text(change(path.read_text()))
    with pytest.raises(InputError, match=cause) as refusal:
        Client(cluster=path)
    assert "hunter2" not in str(refusal.value)


def test_arguments_override_the_variables_and_the_file_overrides_the_urls(tmp_path, monkeypatch):
    ClusterFile("node", 5432, "one", 6379, "two", CERTIFICATE).write(path := tmp_path / "cluster.json")
    monkeypatch.setenv("COMMUTANT_CLUSTER", str(path))
    monkeypatch.setenv("COMMUTANT_DATABASE_URL", "sqlite:////elsewhere.db")
    assert Settings.from_environment().database_url.startswith("postgresql://commutant:one@node:5432/")
    for argument in ({"home": tmp_path}, {"database_url": "sqlite:////other.db"}):
        settings = Settings.from_environment(**argument)
        assert (settings.database_url[:6], settings.broker_url, settings.cluster) == ("sqlite", None, None)
    with pytest.raises(InputError, match="give no URL"):
        Settings.from_environment(cluster=path, database_url="sqlite:////other.db")
    with pytest.raises(InputError, match="cannot read the cluster file"):
        Settings.from_environment(cluster=Path(tmp_path, "missing.json"))
