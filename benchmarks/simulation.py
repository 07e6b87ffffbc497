"""A SIMULATION of a large cluster: how busy do one scheduler, one broker and one PostgreSQL keep its cores?

Those three are real, and so is the workers' code for claims, heartbeats, connections, commits and folds. But a core is
a thread, which sleeps for as long as its shard would take and gives a small tally that was computed once. Tickets reach
the threads through kombu, without Celery's pool.

It shows the middle of a long census. First every core is given a shard, which is not measured. Then each goes on as if
a random part of that shard were done, so that commits come at their full rate from the first second.

Arguments: the numbers of cores, or else 2000, 5000 and 10000.
"""

import multiprocessing
import random
import re
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from statistics import mean

import psutil
from peers import report
from services import Postgres, Site, family, until

from commutant.broker import QUEUE, celery_app
from commutant.core.jobs.census import Census
from commutant.core.specification import CLASSIFY
from commutant.core.values import never_cancelled
from commutant.scheduler.plan import shard_seconds
from commutant.settings import Settings
from commutant.store.database import Database
from commutant.store.shards import commit_task
from commutant.store.submission import submit_job
from commutant.worker import connection_limit, task_work
from commutant.worker.heartbeat import WorkerPool
from commutant.worker.runner import Runner

CORES_A_WORKER, PROCESSES = 100, 20
MOST_SECONDS = 180
JOB = Census(n=4, field=2, sample=2**61)
CONNECTIONS = "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'client backend'"


def serve_tickets(settings, pool):
    runner, free = Runner(settings, pool), threading.Semaphore(pool.size)
    with celery_app(settings.broker_url).connection_for_read() as connection, ThreadPoolExecutor(pool.size) as cores:
        tickets = connection.SimpleQueue(QUEUE, no_ack=True)
        while free.acquire():
            (scope,), *_ = tickets.get().payload
            cores.submit(runner.work, scope).add_done_callback(lambda done: (free.release(), done.result()))


def seconds_of(start, stop):
    return (stop - start) * JOB.measure.nanoseconds * 1e-9


def simulate_workers(settings, pools, outcome, busy, length, measuring):
    def work(self, phase, start, stop, stored_job, check_cancelled):
        seconds = seconds_of(start, stop) * random.uniform(0.8, 1.2)
        with busy.get_lock():
            busy.value += 1
        # The scheduler's first shards are short, since it has to learn the rate.
        if not begun.is_set() and seconds > length / 4:
            begun.wait()
            seconds *= random.random()
        time.sleep(seconds if begun.is_set() else 0)
        with busy.get_lock():
            busy.value -= 1
        check_cancelled()
        return replace(outcome, size=stop - start)

    def begin(linger):
        measuring.wait()
        connection_limit._LINGER_SECONDS = linger
        begun.set()

    # Until the measurement, a worker keeps its connection, which fills the cores sooner.
    begun = threading.Event()
    threading.Thread(target=begin, args=(connection_limit._LINGER_SECONDS,)).start()
    connection_limit._LINGER_SECONDS = 1
    task_work.commit_task = lambda database, lease, result, seconds: commit_task(
        database, lease, result, seconds_of(lease.start, lease.stop)
    )
    Census.work, Census.prepare = work, lambda self, notify: None
    threading.stack_size(2**19)
    with ThreadPoolExecutor(len(pools)) as workers:
        list(workers.map(lambda pool: serve_tickets(settings, pool), pools))


def cpu_seconds(pids):
    seconds = 0
    for process in (process for pid in pids for process in family(pid)):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds


def simulate(cores, site, server):
    parts = {"broker": [site.start_broker().pid], "PostgreSQL": [server.process.pid]}
    settings = Settings(site.url, site.environment["COMMUTANT_BROKER_URL"])
    pools = [
        WorkerPool(f"{i}@simulated", CORES_A_WORKER, f"{site.folder}/{i}.board") for i in range(cores // CORES_A_WORKER)
    ]
    forking, outcome = multiprocessing.get_context("fork"), JOB.work(CLASSIFY, 0, 10_000, None, never_cancelled)
    busy, length, measuring = forking.Value("i"), shard_seconds(cores, Settings.shard_seconds), forking.Event()
    hosts = [
        forking.Process(target=simulate_workers, args=(settings, share, outcome, busy, length, measuring), daemon=True)
        for i in range(PROCESSES)
        if (share := pools[i::PROCESSES])
    ]
    Database.open(site.url).close()
    for host in hosts:
        host.start()
    try:
        scheduler = site.start("scheduler")
        parts |= {"scheduler": [scheduler.pid], "workers": [host.pid for host in hosts]}
        until(lambda: len(site.sql("SELECT name FROM processes")) > len(pools), 300)
        submit_job(site.database, JOB)
        until(lambda: busy.value == cores, 900)
        measuring.set()
        figures = watch(cores, length, site, busy, parts)
        lost = sum(map(int, re.findall(r"queued (\d+) task", scheduler.log())))
        return f"{cores:,}", *figures, lost
    finally:
        for host in hosts:
            host.kill()


def watch(cores, length, site, busy, parts):
    """Watch until nearly every core has had to be given another shard, or for the longest time."""
    started, first = time.monotonic(), site.sql("SELECT count(*) FROM shards")[0][0]
    used, samples = {name: cpu_seconds(pids) for name, pids in parts.items()}, []
    while (seconds := time.monotonic() - started) < min(1.5 * length, MOST_SECONDS):
        samples.append((busy.value / cores, site.sql(CONNECTIONS)[0][0]))
        time.sleep(0.5)
    load = {name: (cpu_seconds(pids) - used[name]) / seconds for name, pids in parts.items()}
    shards = site.sql("SELECT count(*) FROM shards")[0][0] - first
    assert site.job(1).active, site.job(1).error
    shares, connections = zip(*samples, strict=True)
    figures = f"{mean(shares):.1%}", f"{shares[-1]:.1%}", f"{length:.0f} s", f"{shards / seconds:.1f}"
    figures += f"{cores / length:.1f}", max(connections)
    return *figures, *(f"{load[name]:.2f}" for name in ("PostgreSQL", "scheduler", "broker", "workers"))


def run(cores):
    # As in docker-compose.yml.
    server = Postgres(max_connections=500, fsync="on")
    with closing(server), tempfile.TemporaryDirectory() as folder, Site(folder, server.url()) as site:
        return simulate(cores, site, server)


if __name__ == "__main__":
    header = "Cores", "Busy", "At the end", "Shard", "Shards a second", "Needed", "Most connections"
    header += "PostgreSQL", "Scheduler", "Broker", "Workers", "Leases lost"
    title = f"Simulated workers of {CORES_A_WORKER} cores, and the real cores that each part uses"
    report(title, header, map(run, map(int, sys.argv[1:] or [2000, 5000, 10_000])))
