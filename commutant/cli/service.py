"""Commands that run the service, and look after it."""

from __future__ import annotations

import os
import shlex
import signal
import socket
import sys
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from commutant.cli.options import AsJson, Detach, Host, Port, Workers
from commutant.cli.output import print_json
from commutant.cli.running import open_session, wait_for
from commutant.cli.tables import printable, table
from commutant.core.errors import CommutantError, InputError
from commutant.service.logs import say
from commutant.writers.numbers import rate_text

if TYPE_CHECKING:
    from commutant.settings import Settings

commands = typer.Typer()


@commands.command()
def worker(
    concurrency: Annotated[
        int | None, typer.Option(metavar="N", help="Processes to compute with. One per available CPU if not given.")
    ] = None,
    idle_exit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="End with status 0 after so long without work.")
    ] = None,
) -> None:
    """Compute shards for the cluster that is set."""
    from commutant.worker.resources import limit_blas_threads, raise_file_limit

    limit_blas_threads()
    from commutant.service.embedded import worker_count
    from commutant.store.processes import new_name

    if idle_exit is not None and not idle_exit > 0:
        raise InputError(f"--idle-exit is {idle_exit:g}; it must be a number of seconds above 0")
    count = worker_count(concurrency)
    raise_file_limit(count)
    name = new_name()
    _join_cluster(f"worker {name} with {count} process(es)", same_release=True)
    from commutant.worker.app import run_worker

    raise typer.Exit(run_worker(count, name, idle_seconds=idle_exit))


@commands.command()
def scheduler() -> None:
    """Hand out shards to the workers. Several schedulers may run at once."""
    from commutant.scheduler.loop import Scheduler
    from commutant.store.database import Database
    from commutant.store.processes import new_name, sign_off

    name = new_name()
    settings = _join_cluster(f"scheduler {name}")
    signal.signal(signal.SIGTERM, lambda *details: sys.exit())
    with Database(settings.database_url) as database:
        try:
            Scheduler(settings, database, name).run()
        finally:
            with suppress(CommutantError):
                sign_off(database, name)


@commands.command()
def up(
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", help="Workers to start. One per core if not given. With --share it may be 0."),
    ] = None,
    host: Host = "127.0.0.1",
    port: Port = 8000,
    share: Annotated[
        str | None,
        typer.Option(metavar="HOST", help="Run PostgreSQL too, and let other machines join at this name or address."),
    ] = None,
) -> None:
    """Run broker, scheduler, workers and web server on this machine."""
    from commutant.service.embedded import EmbeddedService
    from commutant.settings import address
    from commutant.store.database import sqlite_warning
    from commutant.web.listening import listen

    signal.signal(signal.SIGTERM, lambda *details: sys.exit())
    if share is not None:
        _share(share, workers, host, port)
    listen(host, port).close()
    with open_session() as session:
        session.check_broker()
    with EmbeddedService(session.settings, workers, private=False, web=_web_options(host, port)) as service:
        say(f"serving the jobs in {session.database.address}; Ctrl-C stops")
        if session.settings.broker_url is None:
            say(
                f"to have waiting commands use these workers: export COMMUTANT_BROKER_URL={address(service.broker_url)}"
            )
        if session.database.is_sqlite and (warning := sqlite_warning()):
            say(warning)
        service.wait()
    raise CommutantError("the service stopped")


def _web_options(host: str, port: int) -> list[str]:
    return [f"--host={host}", f"--port={port}"]


def _is_listening(host: str, port: int) -> bool:
    with suppress(OSError), socket.create_connection((host, port), timeout=5):
        return True
    return False


def _share(shared_host: str, workers: int | None, host: str, port: int) -> NoReturn:
    """Run the shared cluster of the home folder until this process is told to stop."""
    from commutant.service.embedded import EmbeddedService, worker_count
    from commutant.service.logs import log_to_stderr
    from commutant.service.shared_cluster import SharedCluster
    from commutant.settings import address, home_folder
    from commutant.store.processes import Role
    from commutant.web.listening import listen

    if os.environ.get("COMMUTANT_DATABASE_URL"):
        raise InputError("--share runs a database of its own in the home folder; unset COMMUTANT_DATABASE_URL")
    if workers is not None and workers != 0:
        worker_count(workers)
    log_to_stderr()
    with SharedCluster(home_folder(), shared_host) as cluster:
        listen(host, port).close()
        settings = cluster.start()
        with EmbeddedService(settings, workers, private=False, web=_web_options(host, port)) as service:
            roles = [Role.SCHEDULER] if workers == 0 else list(Role)
            while not (cluster.has_announced(roles) and (port == 0 or _is_listening(host, port))):
                if not service.running:
                    raise CommutantError("the service stopped")
                time.sleep(0.2)
            path = cluster.publish()
            say(f"serving the jobs in {address(settings.database_url)}; Ctrl-C stops")
            say("on each other machine, with this file or a copy of it, run:")
            print(f"COMMUTANT_CLUSTER={shlex.quote(str(path))} commutant worker", flush=True)
            while service.running:
                cluster.revive()
                time.sleep(0.2)
    raise CommutantError("the service stopped")


@commands.command()
def migrate(
    to: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Copy all jobs into this empty database: sqlite:////path or postgresql://…"),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Create or upgrade the database's tables, or copy its jobs --to another."""
    from commutant.migrations import REVISIONS
    from commutant.service.migration import copy_database
    from commutant.settings import Settings, address

    document: dict[str, object] = {"schema": REVISIONS[-1]}
    if to is None:
        with open_session() as session:
            line = f"{session.database.address} has schema {REVISIONS[-1]}"
    else:
        settings = Settings.from_environment()
        count = copy_database(settings, to)
        document["jobs"] = count
        line = f"copied {count:,} job(s) from {address(settings.database_url)} to {address(to)}, and checked the copy"
    if as_json:
        print_json(document)
    else:
        print(printable(line))


@commands.command()
def workers(as_json: AsJson = False) -> None:
    """List the workers that are alive, with version and rate."""
    from commutant.service.job_reports import worker_document
    from commutant.store.processes import Role, list_processes

    with open_session() as session:
        members = list_processes(session.database)
    alive = [member for member in members if member.role is Role.WORKER]
    if as_json:
        print_json([worker_document(member) for member in alive])
        return
    if alive:
        rows = [(w.name, w.version, w.processes, "withdrawn" if w.withdrawn else rate_text(w.rate)) for w in alive]
        print(table([("worker", "version", "processes", "rate"), *rows], right=(2, 3)))
    say(f"{len(alive)} worker(s) and {len(members) - len(alive)} scheduler(s) are alive")


@commands.command()
def withdraw(
    worker: Annotated[str, typer.Argument(metavar="WORKER", help="A worker's name, or a host for all workers on it.")],
    workers: Workers = None,
    detach: Detach = False,
    as_json: AsJson = False,
) -> None:
    """Bar a bad worker, and have its shards computed again."""
    from commutant.service.job_reports import status_document
    from commutant.store.trust import withdraw_worker

    with open_session(workers) as session:
        # Jobs that were still under way may take any time, so only those that had ended are waited for.
        ended = {job.id for job in session.jobs() if not job.active and job.classified}
        shards = withdraw_worker(session.database, printable(worker))
        say(f"withdrew {sum(shards.values()):,} shard(s) of {len(shards)} job(s)")
        touched = [session.job(job_id) for job_id in shards]
        touched = [wait_for(session, job) if job.id in ended and not detach else job for job in touched]
    if as_json:
        print_json([status_document(job) | {"withdrawn": shards[job.id]} for job in touched])
    elif touched:
        rows = [(job.id, f"{shards[job.id]:,}", job.status, job.title) for job in touched]
        print(table([("job", "withdrawn", "status", "title"), *rows], right=(0, 1)))
    for job in touched:
        if job.error:
            job.require_result()


@commands.command(hidden=True)
def alive(role: str) -> None:
    """Succeed if a worker or scheduler on this host is announcing itself. For the health checks of containers."""
    from commutant.store.processes import list_processes

    with open_session() as session:
        members = list_processes(session.database)
    if not any(member.role == role and member.name.endswith(f"@{socket.gethostname()}") for member in members):
        raise CommutantError(f"no {printable(role)} is alive on this host")


def _join_cluster(who: str, *, same_release: bool = False) -> Settings:
    """Make sure that the broker and the database answer, and start the log."""
    import logging

    from commutant.service.logs import log_to_stderr
    from commutant.settings import Settings, address
    from commutant.store.processes import require_same_release

    broker_url = Settings.from_environment().broker_url
    if broker_url is None:
        raise InputError(
            "COMMUTANT_BROKER_URL is not set; set it or COMMUTANT_CLUSTER, "
            "or run everything on this machine with `commutant up`"
        )
    with open_session() as session:
        session.check_broker()
        if same_release:
            require_same_release(session.database)
    log_to_stderr()
    logging.getLogger(__name__).info("%s, on %s and %s", who, address(broker_url), session.database.address)
    return session.settings
