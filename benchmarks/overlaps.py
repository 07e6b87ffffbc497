"""Seeded pairs of real commands that race on one job. Arguments: the number of pairs, and the seed.

One command of a pair reads the job and the other changes it. The reader must print all of its answer or fail, and the
job must not end as failed. Half of the pairs run on each kind of database.
"""

import multiprocessing
import os
import random
import re
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing

from peers import report
from services import Postgres, Site

from commutant.cli import main
from commutant.store.jobs import UnknownJobError

CENSUS = "census -n 2 -q 23 --family upper-triangular --fresh --json --detach"
READERS = [
    "export {job} --format csv",
    "export {job} --format bundle",
    "results {job} --json",
    "query --job {job} --format jsonl",
    "query --job {job} --sort -count --json",
    "query --job {job} --group-by rank --json",
    "verify {job} --recount",
]
CHANGERS = ["delete {job} --yes", "verify {job} --recount", "verify {job} --recompute 1", "cancel {job}"]
LONGEST_DELAY = 0.15
FORK = multiprocessing.get_context("fork")


def start(site, line, output, delay=0.0):
    """Run a command in a copy of this process, which has loaded the libraries already."""

    def run():
        os.environ.update(site.environment)
        os.dup2(os.open(site.folder / output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 1)
        os.dup2(os.open(site.folder / "errors.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND), 2)
        sys.argv[1:] = line.split()
        time.sleep(delay)
        main()

    site.database.close()
    process = FORK.Process(target=run)
    process.start()
    return process


def output_of(site, line):
    start(site, line, "reader.out").join()
    return (site.folder / "reader.out").read_text()


def extent(text):
    """Return the numbers of lines and of rows, and the last character. Checks and times may rightly differ."""
    return text.count("\n"), text.count("count"), text.rstrip()[-1:]


def race(site, draw):
    """Run one pair on a new job, and return its commands and what became of the reader."""
    job = int(re.search(r'"job": (\d+)', output_of(site, CENSUS))[1])
    assert site.ended(job).verified
    reader, changer = draw.choice(READERS), draw.choice(CHANGERS)
    is_verifying = reader.startswith("verify")
    whole = None if is_verifying else output_of(site, reader.format(job=job))
    delay = draw.uniform(-LONGEST_DELAY / 4, LONGEST_DELAY)
    reading = start(site, reader.format(job=job), "reader.out", max(-delay, 0))
    changing = start(site, changer.format(job=job), "changer.out", max(delay, 0))
    reading.join()
    changing.join()
    printed = (site.folder / "reader.out").read_text()
    try:
        if not site.ended(job).verified:
            return changer, "WRONGLY FAILED"
    except UnknownJobError:
        assert changer.startswith("delete")
    if reading.exitcode:
        return changer, "error"
    if is_verifying:
        return changer, "whole" if re.search(r"passed +recount .* [1-9][0-9,]* rows", printed) else "CUT IN SILENCE"
    without_checks = (re.sub(r'"checks": \[.*?\}\]', "", text) for text in (whole, printed))
    return changer, "whole" if len(set(map(extent, without_checks))) == 1 else "CUT IN SILENCE"


if __name__ == "__main__":
    pairs, seed = [*map(int, sys.argv[1:]), *(200, 0)[len(sys.argv) - 1 :]]
    import commutant.exports.bundles
    import commutant.service.recounts  # noqa: F401

    draw, outcomes = random.Random(seed), Counter()
    with closing(Postgres()) as postgres:
        for url in (None, postgres.new_database()):
            with tempfile.TemporaryDirectory() as folder, Site(folder, url) as site:
                site.run("migrate")
                site.start_broker()
                site.start("scheduler")
                site.start_worker()
                outcomes.update(race(site, draw) for _ in range(pairs // 2))
                assert "Traceback" not in (site.folder / "errors.log").read_text()
    kinds = ["whole", "error", "CUT IN SILENCE", "WRONGLY FAILED"]
    rows = ([changer.format(job="J"), *(outcomes[changer, kind] for kind in kinds)] for changer in CHANGERS)
    report(f"What the reader gave in {pairs} pairs with seed {seed}", ["Changer", *map(str.lower, kinds)], rows)
    sys.exit(any(kind.isupper() for _, kind in outcomes))
