"""The Celery application, on the broker and the database that the environment names.

While its pool runs, the main process holds no connection to the database: SQLite's locks do not survive a fork.
"""

import gc
import json
import logging
import os
import shutil
import sys
import tempfile
import threading
import warnings
from contextlib import suppress
from dataclasses import astuple
from functools import cache, partial
from pathlib import Path
from typing import Any

from celery import signals
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown

from commutant.broker import TICKET, celery_app, check_broker, unreachable
from commutant.core.errors import CommutantError
from commutant.settings import Settings, without_secrets
from commutant.store.database import Database
from commutant.store.processes import new_name, require_same_release, sign_off
from commutant.store.sharing import open_database
from commutant.worker.departure import Departure
from commutant.worker.heartbeat import WorkerPool
from commutant.worker.resources import available_cpus, raise_file_limit
from commutant.worker.runner import Runner
from commutant.worker.shared_state import reserve

log = logging.getLogger(__name__)

# The processes of a pool learn of it from the environment, however they are started.
_POOL = "_COMMUTANT_POOL"
# Tickets that a busy worker holds are missed by an idle one.
_MOST_PREFETCHED = 4
_starting = threading.Lock()
_settings = Settings.from_environment()


class _PatientConsumer(Consumer):  # type: ignore[misc]
    """Looks for a lost broker every second and for ever, where Celery's own pauses grow to half a minute."""

    def __init__(self, *arguments: Any, initial_prefetch_count: int, **options: Any) -> None:
        if _settings.cluster is not None:
            # The broker of a shared cluster takes tickets alone, also from Celery's own command.
            options |= {"without_gossip": True, "without_heartbeat": True, "without_mingle": True, "task_events": False}
        super().__init__(*arguments, initial_prefetch_count=min(initial_prefetch_count, _MOST_PREFETCHED), **options)
        # Celery would advise, at each loss of the broker, on a setting that is made below.
        warnings.simplefilter("ignore", CPendingDeprecationWarning)

    def start(self) -> None:
        # The pool is running by now, and has no task yet.
        self.app.departure.arm(self.controller.pidlock)
        super().start()

    def ensure_connected(self, connection: Any) -> Any:
        errors: list[Exception] = []

        def report(error: Exception, pause: float) -> None:
            if not errors:
                errors.append(error)
                log.warning("%s; trying again", unreachable(app.conf.broker_url, error))

        connection.ensure_connection(report, interval_start=1, interval_step=1, interval_max=1, callback=maybe_shutdown)
        return super().ensure_connected(connection)


app = celery_app(_settings.broker_url)
app.conf.update(
    broker_channel_error_retry=True,
    broker_connection_retry_on_startup=True,
    # A process that is spawned, and not forked, has to load this module itself.
    imports=[__name__],
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_concurrency=available_cpus(),
    worker_consumer=_PatientConsumer,
    worker_enable_prefetch_count_reduction=False,
    worker_enable_remote_control=False,
    worker_prefetch_multiplier=1,
    worker_proc_alive_timeout=60,
)


@cache
def _runner() -> Runner:
    # Counts may have any length.
    sys.set_int_max_str_digits(0)
    return Runner(_settings, _pool())


def _pool() -> WorkerPool:
    return WorkerPool(*json.loads(os.environ[_POOL]))


@app.task(name=TICKET)  # type: ignore[untyped-decorator]
def work(scope: list[int] | None = None) -> None:
    """Redeem a ticket."""
    with _starting:
        runner = _runner()
    runner.work(scope)


class _FatalErrors(logging.Filter):
    """Keeps the error that ends Celery's worker. Celery only logs that error, with its traceback."""

    def __init__(self) -> None:
        super().__init__()
        self.error: BaseException | None = None

    def filter(self, record: logging.LogRecord) -> bool:
        if record.levelno < logging.CRITICAL or not record.exc_info:
            return True
        self.error = record.exc_info[1]
        return False


def run_worker(
    concurrency: int, name: str, shared_state: Path | None = None, *, idle_seconds: float | None = None
) -> int:
    """Run a worker until it is told to stop, and return its exit status. The caller has set up logging.

    An embedded worker is given the path of its `shared_state`. With `idle_seconds`, it ends after so long without work.
    Raise `CommutantError` with the cause if Celery cannot start or cannot go on.
    """
    _prepare_pool(name, concurrency, shared_state, idle_seconds)
    signals.setup_logging.connect(lambda **details: None, weak=False)
    # Celery warns root, who runs most containers and many single-user machines, though only JSON is accepted.
    warnings.simplefilter("ignore", SecurityWarning)
    worker = app.Worker(
        hostname=name,
        concurrency=concurrency,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    fatal = _FatalErrors()
    logging.getLogger("celery.worker").addFilter(fatal)
    worker.start()
    if fatal.error is not None:
        reason = without_secrets(f"{type(fatal.error).__name__}: {fatal.error}", _settings.broker_url)
        raise CommutantError(f"Celery cannot run the worker: {reason}")
    return int(worker.exitcode or 0)


def _prepare_pool(name: str, size: int, shared_state: Path | None = None, idle_seconds: float | None = None) -> None:
    raise_file_limit(size)
    embedded = shared_state is not None
    if shared_state is None:
        try:
            folder = tempfile.mkdtemp(prefix="commutant-board-")
        except OSError:
            # A container may have no other place to write to.
            folder = tempfile.mkdtemp(prefix="commutant-board-", dir="/dev/shm")
        # Celery's pool makes a temporary folder, which it does not remove when it is killed.
        tempfile.tempdir = folder
        shared_state = Path(folder) / "board"
    reserve(str(shared_state))
    pool = WorkerPool(name, size, str(shared_state), embedded)
    os.environ[_POOL] = json.dumps(astuple(pool))
    app.departure = Departure(_settings, pool, idle_seconds, partial(_remove_files, pool))


def _remove_files(pool: WorkerPool) -> None:
    # The folder of an embedded worker is its supervisor's.
    if not pool.embedded:
        shutil.rmtree(Path(pool.shared_state).parent, ignore_errors=True)


def _before_pool(sender: Any, **details: object) -> None:
    if _POOL not in os.environ:
        # Started by Celery's own command, which would log an exception here and go on.
        try:
            if not _settings.broker_url:
                raise CommutantError("a worker needs a broker: set COMMUTANT_BROKER_URL or COMMUTANT_CLUSTER")
            with open_database(_settings) as database:
                require_same_release(database)
            check_broker(_settings.broker_url)
            if not isinstance(sender.concurrency, int):
                sender.concurrency = available_cpus()
            _prepare_pool(new_name(), sender.concurrency)
        except CommutantError as error:
            sys.exit(f"error: {error}")
    # What is loaded by now stays, and collecting it would only copy the pages that the pool shares.
    gc.freeze()
    gc.enable()
    # A row set is many objects and no cycles.
    gc.set_threshold(100_000)


def _after_pool(**details: object) -> None:
    _remove_files(_pool())
    with suppress(CommutantError), Database(_settings.database_url) as database:
        sign_off(database, _pool().name)


signals.worker_init.connect(_before_pool)
signals.worker_process_init.connect(lambda **details: _runner(), weak=False)
signals.worker_shutdown.connect(_after_pool)
