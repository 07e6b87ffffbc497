"""A hundred seeded random kills, under censuses that must all come out exact. An argument gives another seed."""

import random
import signal
import sys
import tempfile
import time
from collections import Counter

from peers import report
from services import Postgres, Site, family, send, until
from vectors import dimensions_of

from commutant.core.jobs.census import Census
from commutant.store.database import Database
from commutant.store.results import read_dimensions
from commutant.store.submission import submit_job

KILLS = 100
VICTIMS = {"pool child": 4, "worker": 3, "scheduler": 2, "broker": 1, "PostgreSQL": 1}


def soak(site, server, source):
    Database.open(site.url).close()
    starts = {"broker": site.start_broker, "scheduler": lambda: site.start("scheduler"), "worker": site.start_worker}
    parts = [(name, starts[name]()) for name in ("broker", "scheduler", "worker", "worker")]
    jobs, kills = [], Counter()
    for victim in source.choices(list(VICTIMS), list(VICTIMS.values()), k=KILLS):
        if not jobs or not until(lambda: site.job(jobs[-1])).active:
            jobs.append(until(lambda: submit_job(site.database, Census(n=4, field=4), fresh=True)))
        time.sleep(source.uniform(0, 1.5))
        kills[victim] += 1
        if victim == "PostgreSQL":
            server.crash()
            server.start()
            continue
        at = source.choice([i for i, (name, _) in enumerate(parts) if name == victim.replace("pool child", "worker")])
        if victim == "pool child":
            send(family(parts[at][1].pid)[1:], signal.SIGKILL)
        else:
            site.kill(parts[at][1])
            parts[at] = victim, starts[victim]()
            # A part that meets an outage while it starts ends with an error, and nothing here would restart it.
            until(lambda at=at, victim=victim: victim == "broker" or parts[at][1].log())
    exact = [
        site.ended(job, 600).verified and read_dimensions(site.database, job) == dimensions_of(4, 4) for job in jobs
    ]
    return ", ".join(f"{count} {name}" for name, count in kills.most_common()), len(jobs), sum(exact)


if __name__ == "__main__":
    seed, server = int(sys.argv[1]) if sys.argv[1:] else 0, Postgres()
    try:
        with (
            tempfile.TemporaryDirectory() as folder,
            Site(folder, server.new_database(), shard_seconds=0.3, lease_seconds=3) as site,
        ):
            result = soak(site, server, random.Random(seed))
    finally:
        server.close()
    report(f"Soak with seed {seed}, on all 4×4 matrices over GF(4)", ("Kills", "Censuses", "Exact"), [result])
    sys.exit(result[1] != result[2])
