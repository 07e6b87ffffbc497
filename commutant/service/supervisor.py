"""The process behind an embedded service: it runs a broker, a scheduler and a worker, and ends with its caller.

The first line of standard input is the `ServiceOptions`, and each later line lists the jobs to work on. Standard input
closes however the caller dies. Then everything here is stopped, and the tasks in hand are given back.
"""

import gc
import json
import logging
import os
import select
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from commutant.core.errors import CommutantError
from commutant.outage import Outage
from commutant.service.child_processes import ChildProcesses
from commutant.service.logs import log_to_stderr
from commutant.service.valkey import broker_command, broker_socket, broker_url
from commutant.settings import Settings
from commutant.worker.resources import available_cpus

log = logging.getLogger("commutant.service")


@dataclass(frozen=True)
class ServiceOptions:
    """What a supervisor is to run. `web` holds the arguments of `commutant serve`, if that is wanted.

    `workers` is a number of processes, or None for one to each CPU.
    """

    folder: str
    workers: int | None
    private: bool
    web: Sequence[str] | None


class Supervisor:
    """Imports what the parts share, once, and forks them."""

    def __init__(self, options: ServiceOptions, settings: Settings) -> None:
        self._options = options
        self._folder = Path(options.folder)
        self._own_broker = settings.broker_url is None
        self._settings = replace(settings, broker_url=broker_url(self._folder)) if self._own_broker else settings
        self._children = ChildProcesses()
        self._names: tuple[str, str] | None = None

    def run(self, lines: Iterator[str | None]) -> None:
        """Keep the parts alive until standard input closes."""
        os.environ.update(self._settings.environment())
        if self._own_broker:
            self._children.start("broker", partial(_become, broker_command(self._folder)))
        if self._options.web is not None:
            self._children.start("web server", partial(self._serve_web, self._options.web))
        import celery.apps.worker  # noqa: F401

        import commutant.scheduler.loop
        import commutant.worker.app  # noqa: F401

        if self._own_broker:
            import kombu.transport.redis  # noqa: F401

            while not broker_socket(self._folder).exists():
                self._children.revive()
                time.sleep(0.01)
        if not self._options.private:
            self._serve(None)
        for line in lines:
            if line is not None:
                self._serve(json.loads(line))
            self._children.revive()

    def stop(self) -> None:
        """End the parts, and tell the database, so that the next command need not wait for their leases."""
        self._children.stop()
        shutil.rmtree(self._folder, ignore_errors=True)
        if self._names is not None:
            from commutant.store.database import Database
            from commutant.store.processes import sign_off
            from commutant.store.tasks import release_all

            with suppress(CommutantError), Database(self._settings.database_url) as database:
                release_all(database, self._names[1])
                for name in self._names:
                    sign_off(database, name)

    def _serve(self, scope: list[int] | None) -> None:
        from commutant.store.processes import new_name

        first = self._names is None
        self._names = self._names or (new_name(private=scope is not None), new_name(private=scope is not None))
        self._children.start("scheduler", partial(self._schedule, self._names[0], scope))
        if first and self._options.workers != 0:
            self._children.start("worker", partial(self._work, self._names[1], scope or []))

    def _wait_for_servers(self) -> None:
        """Wait out an outage, which would otherwise end a part at each start, and so the whole service."""
        from commutant.broker import BrokerUnreachableError, check_broker
        from commutant.store.database import Database, UnavailableError

        outage = Outage(log.warning)
        while not self._options.private:
            try:
                with Database(self._settings.database_url) as database:
                    database.revision()
                if self._settings.broker_url and not self._own_broker:
                    check_broker(self._settings.broker_url)
            except (UnavailableError, BrokerUnreachableError) as error:
                outage.wait(error)
            else:
                outage.end()
                return

    def _serve_web(self, arguments: Sequence[str]) -> None:
        self._wait_for_servers()
        _become([sys.executable, "-Pm", "commutant", "serve", *arguments])

    def _schedule(self, name: str, scope: list[int] | None) -> None:
        from commutant.scheduler.loop import Scheduler
        from commutant.store.database import Database

        self._wait_for_servers()
        gc.freeze()
        gc.enable()
        Scheduler(self._settings, Database.open(self._settings.database_url), name, scope).run()

    def _work(self, name: str, job_ids: list[int]) -> None:
        from commutant.store.database import Database
        from commutant.store.jobs import read_specification
        from commutant.worker.app import run_worker

        self._wait_for_servers()
        # Prepared before the pool is forked, kernels are loaded or compiled once for all of its processes.
        # If that fails, the tasks meet the same error and report it with their job.
        with suppress(Exception), Database(self._settings.database_url) as database:
            for job_id in job_ids[:1]:
                read_specification(database, job_id).prepare(partial(log.warning, "%s"))
        # Celery's pool makes a temporary folder, which it does not remove when it is killed.
        tempfile.tempdir = str(self._folder)
        status = run_worker(self._options.workers or available_cpus(), name, self._folder / "board")
        if status:
            raise CommutantError(f"Celery's worker ended with status {status}")


def _become(command: list[str]) -> None:
    os.execv(command[0], command)


def _input_lines() -> Iterator[str | None]:
    """Yield the lines of standard input, and None whenever there has been none for a moment."""
    caller = os.getppid()
    text = b""
    # A caller that has forked shares its end of the pipe, which then stays open when it dies.
    while os.getppid() == caller:
        if not select.select([0], [], [], 0.2)[0]:
            yield None
        elif data := os.read(0, 1 << 16):
            *lines, text = (text + data).split(b"\n")
            yield from map(bytes.decode, lines)
        else:
            return


def main() -> None:
    """Run the service that the first line of standard input orders."""
    # Start-up is nearly all imports, which make no garbage.
    gc.disable()
    sys.set_int_max_str_digits(0)
    lines = _input_lines()
    first = next(filter(None, lines), None)
    if first is None:
        return
    options = ServiceOptions(**json.loads(first))
    log_to_stderr(terse=options.private)
    supervisor = Supervisor(options, Settings.from_environment())
    status = 0
    try:
        signal.signal(signal.SIGTERM, lambda *details: sys.exit())
        supervisor.run(lines)
    except CommutantError as error:
        log.error("%s", error)
        status = 1
    except Exception:
        log.exception("the service crashed")
        status = 1
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        supervisor.stop()
        os._exit(status)


if __name__ == "__main__":
    main()
