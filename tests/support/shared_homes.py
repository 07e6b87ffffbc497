"""A home folder on which `commutant up --share` runs."""

import os
from pathlib import Path

import programs
from services import COMMAND, Site, until

from commutant.settings import Settings
from commutant.store.database import Database


def gated(gate):
    """Return a patch with which a worker holds each shard for as long as a file exists."""
    return f"""
import os, time
from commutant.core.jobs.census import Census
def work(self, phase, start, stop, stored_job, check_cancelled, work=Census.work):
    while phase == "classify" and os.path.exists({str(gate)!r}):
        time.sleep(0.05)
        check_cancelled()
    return work(self, phase, start, stop, stored_job, check_cancelled)
Census.work = work
"""


class SharedHome(Site):
    """Its commands know only COMMUTANT_HOME. After `up`, its `database` is the cluster's."""

    def __init__(self, folder, **variables):
        self.home = Path(folder) / "the home"
        super().__init__(folder, home=self.home, **variables)
        del self.environment["COMMUTANT_DATABASE_URL"]
        if "TEST_POSTGRES" in os.environ:
            self.environment["PATH"] += os.pathsep + os.environ["TEST_POSTGRES"]
        else:
            # This comes with Debian's PostgreSQL. The one that comes with the tests is built without TLS.
            programs.require("pg_createcluster")
            programs.require("openssl")
        self.file = self.home / "cluster.json"

    def up(self, host, *, prefix=()):
        """Start the cluster without workers, and wait for the line that it prints."""
        process = self.spawn([*prefix, *COMMAND, "up", f"--share={host}", "--workers=0", "--port=0"])
        until(lambda: process.output() or process.poll() is not None, 120)
        assert process.poll() is None, process.log()
        self.database.close()
        if self.database.is_sqlite:
            self.url = Settings.from_environment(cluster=self.file).database_url
            self.database = Database(self.url)
        return process

    def elsewhere(self, file=None):
        """Return the environment of a machine that has nothing but a cluster file."""
        return self.environment | {"COMMUTANT_HOME": "/dev/null/none", "COMMUTANT_CLUSTER": str(file or self.file)}

    def holders(self):
        """Return the workers that hold tasks."""
        return {worker for (worker,) in self.sql("SELECT worker FROM tasks WHERE token IS NOT NULL")}
