"""A whole service on this machine, as an object. It needs no `__main__` guard, and dies with this process."""

import json
import multiprocessing
import os
import shutil
import subprocess
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any, Self

from commutant.core.errors import InputError
from commutant.service.supervisor import ServiceOptions, main
from commutant.service.valkey import broker_command, broker_url, private_folder
from commutant.settings import Settings
from commutant.worker.resources import available_cpus

MAX_WORKERS = 1024


def worker_count(wanted: int | None) -> int:
    """Return how many worker processes to run: one for each core that this process may use, unless told."""
    if wanted is None:
        return available_cpus()
    if not 1 <= wanted <= MAX_WORKERS:
        raise InputError(f"{wanted} is no number of workers; give 1 to {MAX_WORKERS}")
    return wanted


class EmbeddedService:
    """A scheduler and workers, with a broker of their own unless the settings name one.

    A private service works only on the jobs given to `serve`, and keeps its messages for `messages`. A public one
    works on every job, and logs to standard error. The constructor returns at once, while the service starts.

    A `forked` one need not load again what this process has loaded. That takes a process without threads that has
    never opened a database.
    """

    def __init__(
        self,
        settings: Settings,
        workers: int | None,
        *,
        private: bool = True,
        web: Sequence[str] | None = None,
        forked: bool = False,
    ) -> None:
        # The supervisor counts the CPUs, which needs Celery. With a broker that others can reach, 0 workers will do.
        if workers is not None and not (workers == 0 and settings.broker_url and not private):
            worker_count(workers)
        self._folder = private_folder()
        try:
            if settings.broker_url is None:
                broker_command(self._folder)
            self.broker_url = settings.broker_url or broker_url(self._folder)
            environment = {"OPENBLAS_NUM_THREADS": "1"} | dict(os.environ) | settings.environment()
            with (self._folder / "service.log").open("ab") as log:
                errors = log.fileno() if private else None
                self._process = _Fork(environment, errors) if forked else _spawn(environment, errors)
                self._log = open(log.name, errors="replace")  # noqa: SIM115 - read until `close`
        except BaseException:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise
        self._send(asdict(ServiceOptions(str(self._folder), workers, private, web)))

    def serve(self, job_ids: Collection[int]) -> None:
        """Have a private service work on these jobs, and no others."""
        self._send(sorted(job_ids))

    def messages(self) -> list[str]:
        """Return what a private service has said since the last call."""
        return self._log.read().splitlines()

    @property
    def running(self) -> bool:
        """False once the service has given up."""
        return self._process.poll() is None

    def wait(self) -> int:
        """Block until the service gives up, and return its exit status."""
        return self._process.wait()

    def close(self) -> None:
        """Stop every process of the service."""
        if self._log.closed:
            return
        self._process.terminate()
        assert self._process.stdin is not None
        self._process.stdin.close()
        try:
            self._process.wait(10)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._log.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _send(self, message: object) -> None:
        assert self._process.stdin is not None
        # A service that has died shows in `running`, with its last words in `messages`.
        with suppress(BrokenPipeError):
            os.write(self._process.stdin.fileno(), json.dumps(message).encode() + b"\n")


def _spawn(environment: dict[str, str], errors: int | None) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-Pm", "commutant.service.supervisor"]
    # In a session of its own, since Ctrl-C is for the caller, which decides what becomes of the service.
    streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": errors}
    return subprocess.Popen(command, env=environment, start_new_session=True, **streams)


class _Fork:
    """What `_spawn` gives, as a copy of this process."""

    def __init__(self, environment: dict[str, str], errors: int | None) -> None:
        reading, writing = os.pipe()
        self.stdin = open(writing, "wb")  # noqa: SIM115 - written until the service is closed
        self._child = multiprocessing.get_context("fork").Process(target=self._run, args=(environment, reading, errors))
        self._child.start()
        os.close(reading)
        self.terminate = self._child.terminate
        self.kill = self._child.kill

    def _run(self, environment: dict[str, str], reading: int, errors: int | None) -> None:
        os.setsid()
        self.stdin.close()
        for number, source in enumerate((reading, os.open(os.devnull, os.O_WRONLY), errors or 2)):
            os.dup2(source, number)
        os.environ.update(environment)
        main()

    def poll(self) -> int | None:
        return self._child.exitcode

    def wait(self, timeout: float | None = None) -> int:
        self._child.join(timeout)
        if self._child.exitcode is None:
            raise subprocess.TimeoutExpired("the supervisor", timeout or 0)
        return self._child.exitcode
