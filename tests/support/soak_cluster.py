"""The soak: a cluster of five hosts does small jobs while seeded faults strike it, some of them at once.

A fault waits for a task of a kind and phase that has had few, and falls on whatever that task depends on. The seed
fixes the faults and their lengths, but not the timing. Nothing is mended but by starting again what was killed.
"""

import json
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from itertools import cycle
from pathlib import Path

import psutil
import small_jobs
from hosts import Network
from services import Postgres, Site, children_named, family, gone, send, until
from shared_homes import SharedHome

from commutant.service.valkey import broker_command
from commutant.store import trust
from commutant.store.database import Database, UnavailableError

FAULTS = {
    "kill": {"pool process": 5, "worker": 3, "scheduler": 2, "broker": 1, "database": 1},
    "freeze": {"pool process": 4, "worker": 2, "scheduler": 1, "broker": 1, "database": 1},
    "partition": {"worker": 3, "scheduler": 1, "broker": 1, "database": 1},
    "lost replies": {"worker": 3},
    "power cut": {"worker": 1, "scheduler": 1, "broker": 1, "database": 1},
}
DECK = [(how, what) for how, victims in FAULTS.items() for what, times in victims.items() for _ in range(times)]
# The second worker is large enough to give up its connections between tasks.
COMMANDS = {"scheduler": "scheduler", "small": "worker --concurrency 2", "large": "worker --concurrency 5"}
SERVERS = {"database": "postgres", "broker": "valkey-server"}
LEASE_SECONDS, STALL_SECONDS, JOBS_AT_ONCE = 1.5, 180, 3
# Every fiftieth fault outlasts all the time-outs of the connections.
LONG_SECONDS = 18
HELD = "SELECT name, phase, duty, pid FROM tasks JOIN jobs ON jobs.id = job_id WHERE token IS NOT NULL AND attempts < 3"


class SoakCluster(ExitStack):
    def __init__(self, folder, kinds=tuple(small_jobs.KINDS)):
        super().__init__()
        self.folder, self.kinds, self.pids = Path(folder), kinds, {}
        self.faults, self.struck, self.exact, self.wrong, self.standstill = Counter(), Counter(), Counter(), [], 0
        self._calm, self._ordering, self._down = threading.Event(), threading.Lock(), set()

    def __enter__(self):
        try:
            self._build()
        except BaseException:
            self.close()
            raise
        return self

    def inject_faults(self, count, seed, deck=DECK):
        """Strike so many times, going through a deck of faults in random orders. Then wait for the jobs under way."""
        seeded_random, kinds = random.Random(seed), cycle(self.kinds)
        faults = [fault for _ in range(0, count, len(deck)) for fault in seeded_random.sample(deck, len(deck))][:count]
        with ThreadPoolExecutor(JOBS_AT_ONCE + 3) as threads:
            running = [threads.submit(self._run_jobs, kinds) for _ in range(JOBS_AT_ONCE)]
            try:
                for number, (how, what) in enumerate(faults, 1):
                    victim, pid = until(lambda what=what: self._aim(what), STALL_SECONDS)
                    self.faults[how, what] += 1
                    self._down.add(victim)
                    seconds = seeded_random.uniform(0.1, 1.6) * LEASE_SECONDS if number % 50 else LONG_SECONDS
                    running.append(threads.submit(self.strike, how, victim, pid, seconds))
                    time.sleep(seeded_random.uniform(0, 0.6))
                    if number % len(deck) == 0:
                        self._call_roll()
                    for ended in [future for future in running if future.done()]:
                        running.remove(ended)
                        ended.result()
            finally:
                self._calm.set()
            for future in running:
                future.result()

    def complaints(self):
        """Return the lines of the logs that tell of an error that was not foreseen."""
        lines = (line for name in COMMANDS for line in (self.folder / f"{name}.log").read_text().splitlines())
        return [line for line in lines if "Traceback" in line or "failed:" in line.partition("cannot use")[0]]

    def _build(self):
        self.enter_context(small_jobs.cut_finely())
        self._start_servers()
        site = self.site
        command, pipe = [sys.executable, Path(__file__).with_name("soak_processes.py"), *self.kinds], subprocess.PIPE
        self._starter = self.enter_context(
            subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=site.environment, cwd=self.folder)
        )
        self.callback(lambda: [send(family(self.pids[name]), signal.SIGKILL) for name in self.pids.keys() & COMMANDS])
        self._expected = json.loads(self._starter.stdout.readline())
        for name in COMMANDS:
            self._start(name)

    def _start_servers(self):
        self.hosts = hosts = self.enter_context(closing(Network("database", "broker", *COMMANDS)))
        with hosts["database"].entered():
            self.postgres = self.enter_context(closing(Postgres(hosts["database"].address)))
        self.site = site = self.enter_context(Site(self.folder, self.postgres.url(), lease_seconds=LEASE_SECONDS))
        Database.open(site.url).close()
        site.environment["COMMUTANT_DATABASE_URL"] = f"postgresql://postgres@{hosts['database'].address}/postgres"
        site.environment["COMMUTANT_BROKER_URL"] = f"redis://{hosts['broker'].address}"
        self.pids["database"] = self.postgres.process.pid
        self._start("broker")

    def _start(self, name):
        host, log = self.hosts[name], self.folder / f"{name}.log"
        if name in COMMANDS:
            self._start_command(name, host, log)
            return
        with host.entered():
            if name == "database":
                self.postgres.start()
                self.pids[name] = self.postgres.process.pid
            else:
                listening = ["--port", "6379", "--bind", host.address, "--protected-mode", "no", "--unixsocket", ""]
                self.pids[name] = self.site.spawn([*broker_command(self.folder), *listening]).pid

    def _start_command(self, name, host, log):
        """A command that meets an outage as it starts ends with an error, and is then run again, as Compose does."""
        log.touch()
        while True:
            seen = log.stat().st_size
            with self._ordering:
                order = {"line": COMMANDS[name], "host": host.path, "log": str(log)}
                print(json.dumps(order), file=self._starter.stdin, flush=True)
                self.pids[name] = int(self._starter.stdout.readline())
            said = until(lambda seen=seen: log.read_bytes()[seen:], STALL_SECONDS)
            if not said.startswith((b"error: cannot", b"error: the shared cluster")):
                return
            time.sleep(0.3)

    def _held(self):
        """Yield the kind and part of each task in hand, with its worker and process."""
        for kind, phase, duty, pid in self.site.sql(HELD):
            with suppress(psutil.NoSuchProcess):
                parent = psutil.Process(pid).ppid()
                yield from (
                    ((kind, small_jobs.part_of(phase, duty)), name, pid)
                    for name in COMMANDS
                    if self.pids[name] == parent
                )

    def _call_roll(self):
        """Require every worker to take a task in a lull, since one could hide that the other is stuck."""
        until(lambda: not self._down, STALL_SECONDS)
        for name in COMMANDS.keys() - {"scheduler"}:
            until(lambda name=name: name in [worker for _, worker, _ in self._held()], 60)

    def _aim(self, what):
        """Return the host to strike, and the pool process if it is only that, once a fitting task is in hand."""
        if len(self._down) > 1 or what in self._down or "database" in self._down:
            return None
        for patience in range(6):
            held = [(self.struck[task[0]], *task) for task in self._held() if task[1] not in self._down]
            if held and (min(held)[0] * len(self.struck) <= self.struck.total() or patience == 5):
                _, cell, worker, pid = min(held)
                self.struck[cell] += 1
                return worker if what in ("worker", "pool process") else what, pid if what == "pool process" else None
            time.sleep(0.1)
        return None

    def strike(self, how, victim, pid=None, seconds=0):
        hosts, processes = self.hosts, family(pid or self.pids[victim])
        assert pid or not gone(processes), f"the {victim} ended by itself"
        if how in ("kill", "power cut"):
            if how == "power cut":
                hosts.unplug(hosts[victim])
            self.postgres.crash() if victim == "database" else send(processes, signal.SIGKILL)
            until(lambda: gone(processes))
            if how == "power cut":
                hosts.reboot(victim)
            if not pid:
                self._start(victim)
        else:
            harm, heal = {
                "freeze": (lambda: send(processes, signal.SIGSTOP), lambda: send(processes, signal.SIGCONT)),
                "partition": (lambda: hosts.unplug(hosts[victim]), lambda: hosts.plug(hosts[victim])),
                "lost replies": (
                    lambda: hosts.disconnect("database", victim),
                    lambda: hosts.connect("database", victim),
                ),
            }[how]
            harm()
            time.sleep(seconds)
            heal()
        self._down.discard(victim)

    def _run_jobs(self, kinds):
        while not self._calm.is_set():
            self.run_job(next(kinds))

    def run_job(self, kind):
        database = self.site.database
        job = self._wait(until(lambda: small_jobs.submit(database, kind), STALL_SECONDS), lambda job: not job.active)
        if kind in ("orbits", "batch") and job.verified:
            until(lambda: trust.queue_recomputation(database, job.id, 0.4), STALL_SECONDS)
            job = self._wait(job.id, lambda job: not (job.verified and trust.count_recomputation(database, job.id)))
        if (
            job.verified
            and until(lambda: small_jobs.result_of(database, job.id), STALL_SECONDS) == self._expected[kind]
        ):
            self.exact[kind] += 1
        else:
            self.wrong.append(f"job {job.id}, {kind}: {job.error or 'another result'}")

    def _wait(self, job_id, is_over):
        state, since = None, time.monotonic()
        while time.monotonic() - since < STALL_SECONDS:
            with suppress(UnavailableError):
                job = self.site.job(job_id)
                self.standstill = max(self.standstill, time.monotonic() - since)
                if is_over(job):
                    return job
                if state != (job.phase, job.done):
                    state, since = (job.phase, job.done), time.monotonic()
            time.sleep(0.25)
        raise TimeoutError(f"job {job_id} has stalled at {state}: {self.site.sql('SELECT * FROM tasks')}")


class SharedSoakCluster(SoakCluster):
    """The same, with both servers on the host "database", where `up --share` runs them and starts them again."""

    def _start_servers(self):
        self.hosts = self.enter_context(closing(Network("database", "observer", *COMMANDS)))
        self.enter_context(self.hosts["observer"].entered())
        self.site = self.enter_context(SharedHome(self.folder, lease_seconds=LEASE_SECONDS))
        self._up()
        self.site.environment["COMMUTANT_CLUSTER"] = str(self.site.file)

    def _up(self):
        with self.hosts["database"].entered():
            self._leader = self.site.up(self.hosts["database"].address)

    def _server(self, name):
        """Return the processes of a server, once it runs."""
        assert self._leader.poll() is None, self._leader.log()
        return [process for server in children_named(self._leader.pid, SERVERS[name]) for process in family(server.pid)]

    def _aim(self, what):
        return None if what in SERVERS and self._down & SERVERS.keys() else super()._aim(what)

    def strike(self, how, victim, pid=None, seconds=0):
        if victim not in SERVERS:
            super().strike(how, victim, pid, seconds)
            return
        host, processes = self.hosts["database"], until(lambda: self._server(victim))
        if how == "kill":
            send(processes, signal.SIGKILL)
            until(lambda: gone(processes) and self._server(victim))
        elif how == "freeze":
            send(processes, signal.SIGSTOP)
            time.sleep(seconds)
            send(processes, signal.SIGCONT)
        elif how == "partition":
            self.hosts.unplug(host)
            time.sleep(seconds)
            self.hosts.plug(host)
        else:
            self.hosts.unplug(host)
            self.site.kill(self._leader)
            self.hosts.reboot("database")
            self._up()
        self._down.discard(victim)
