"""Jobs with many rows, as whole commands on SQLite, beside PARI's `matfrobenius(A, 2)` on 6×6 matrices over GF(5).

A census of up to a million rows gets the best of three runs.
"""

import os
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np
from peers import gp, peak_megabytes, report
from services import Site, family

from commutant.store.database import UnavailableError
from commutant.store.jobs import list_jobs
from commutant.store.rows import count_rows

# `verify` uses them all.
CORES = len(os.sched_getaffinity(0))
PARI = """
A = vector(20000, i, matrix(6, 6, j, k, Mod(random(5), 5))); t = getabstime();
for(i = 1, #A, matfrobenius(A[i], 2)); print(getabstime() - t)
"""


@dataclass
class Run:
    rows: int
    seconds: float
    closing: float
    megabytes: int
    stored: int


@contextmanager
def laptop():
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        site.run("migrate")
        yield site


def watched(site, line):
    """Run a command on job 1. Closing is all that follows the last shard, and the memory is the largest process's."""
    started, command, megabytes, classified = time.perf_counter(), site.start(line), 0, None
    while command.poll() is None:
        with suppress(OSError, IndexError, UnavailableError):
            megabytes = max(megabytes, *(peak_megabytes(process.pid) for process in family(command.pid)), 0)
            if classified is None and any(job.classified for job in list_jobs(site.database)):
                classified = time.perf_counter()
        time.sleep(0.1)
    ended = time.perf_counter()
    assert command.returncode == 0, command.log()
    with site.database.read() as connection:
        pages, free, size = (
            connection.exec_driver_sql(f"PRAGMA {name}").scalar()
            for name in ("page_count", "freelist_count", "page_size")
        )
    closing = ended - (classified or ended)
    return Run(count_rows(site.database, 1), ended - started, closing, megabytes, (pages - free) * size // 10**6)


def rows(pari):
    def row(name, run, workers=1):
        figures = f"{run.rows / run.seconds / workers / pari:.2f}×", f"{run.megabytes} MB", f"{run.stored:,} MB"
        closing = f"{run.closing:.1f} s" if name.startswith("`census") else ""
        return name, workers, f"{run.rows:,}", f"{run.seconds:.1f} s", closing, *figures

    with laptop() as site:
        np.save(site.folder / "batch.npy", np.random.default_rng(0).integers(5, size=(10**6, 6, 6), dtype=np.int8))
        yield row("`batch`, 6×6 over GF(5) from .npy", watched(site, "batch batch.npy -q 5 --workers 1"))
        yield row("`verify` of that", watched(site, "verify 1"), CORES)
    for q, sample, workers in ((317, 3_000_000, 1), (997, 30_000_000, 1), (997, 30_000_000, 2), (2311, 30_000_000, 2)):
        line, runs = f"census -n 2 -q {q} --sample {sample} --tally class", []
        for last in [False, False, True] if q < 1000 else [True]:
            with laptop() as site:
                site.run(f"{line} --dry-run")
                runs.append(watched(site, f"{line} --workers {workers}"))
                if last:
                    yield row(f"`{line}`", min(runs, key=lambda run: run.seconds), workers)
                if last and (q, workers) == (997, 1):
                    yield row("`verify` of that", watched(site, "verify 1"), CORES)
                    site.run("export 1 -o bundle.json")
                    yield row("`verify` of its bundle", watched(site, "verify bundle.json"), CORES)


if __name__ == "__main__":
    rate = 20_000 * 1000 / int(gp(PARI))
    header = ("Command", "Cores", "Rows", "Time", "Closing", "Rows per core, to PARI", "Largest process", "Stored")
    report(f"Jobs with many rows; PARI does {rate:,.0f} a second", header, rows(rate))
