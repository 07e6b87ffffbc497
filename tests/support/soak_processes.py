"""Starts schedulers and workers for the soak by forking, so that a restart costs no imports and no compiling.

It first does every small job undisturbed, and prints the results. Then each line of input orders a process, and is
answered with its number. Workers dawdle in their tasks and transactions, so that faults have time to find them there.
"""

import gc
import importlib
import json
import os
import random
import signal
import sys
import time

import hosts
import small_jobs
import stored
from sqlalchemy import Engine, event

from commutant.cli import main
from commutant.store.database import Database
from commutant.worker import runner

LOADED = (
    "celery.apps.worker celery.concurrency.prefork celery.worker.consumer celery.worker.components psycopg "
    "kombu.transport.redis sqlalchemy.dialects.postgresql.psycopg commutant.scheduler.loop commutant.service.session"
)


def undisturbed(kinds):
    with Database.open("sqlite:///undisturbed.db") as database:
        for kind in kinds:
            job = stored.finish(database, small_jobs.submit(database, kind), pieces=2)
            assert job.verified, job.error
            yield kind, small_jobs.result_of(database, job.id)


def dawdle():
    perform = runner.perform
    runner.perform = lambda *arguments: time.sleep(random.uniform(0, 0.4)) or perform(*arguments)
    event.listen(Engine, "commit", lambda connection: time.sleep(0.1) if random.random() < 0.15 else None)


def become(line, host, log):
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for number, path in enumerate((os.devnull, log, log)):
            os.dup2(os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND), number)
        hosts.enter(host)
        sys.argv[1:] = line.split()
        main()
    except Exception:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(1)


if __name__ == "__main__":
    for module in LOADED.split():
        importlib.import_module(module)
    with small_jobs.cut_finely():
        print(json.dumps(dict(undisturbed(sys.argv[1:]))), flush=True)
        dawdle()
        gc.freeze()
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        for order in sys.stdin:
            print(os.fork() or become(**json.loads(order)), flush=True)
