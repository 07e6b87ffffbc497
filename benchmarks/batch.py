"""`commutant batch` on random 6×6 matrices over GF(5), on all cores, and the other costs of a whole command."""

import tempfile
import time
from contextlib import suppress

import numpy as np
from peers import best_seconds, peak_megabytes, report
from services import Site, family


def watched(site, line):
    """Return the seconds of a command, and the most memory that any one of its processes took."""
    started, command, megabytes = time.perf_counter(), site.start(line), 0
    while command.poll() is None:
        with suppress(OSError, IndexError):
            megabytes = max(megabytes, *(peak_megabytes(process.pid) for process in family(command.pid)), 0)
        time.sleep(0.25)
    assert command.returncode == 0, command.log()
    return f"{time.perf_counter() - started:.0f} s", f"{megabytes} MB"


def rows():
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        for line in (
            "--help",
            "census -n 2 -q 2 --fresh",
            "census -n 4 -q 3 --fresh",
            "count -n 30 -q 101",
            "census -n 7 -q 2 --detach --fresh",
        ):
            yield f"`{line.removesuffix(' --fresh')}`", f"{best_seconds(lambda line=line: site.run(line)):.2f} s", ""
        yield "`census -n 6 -q 2`", *watched(site, "census -n 6 -q 2")
    for count in (10**5, 10**6):
        with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
            np.save(site.folder / "batch.npy", np.random.default_rng(0).integers(5, size=(count, 6, 6), dtype=np.int8))
            yield f"`batch`, {count:,} matrices", *watched(site, "batch batch.npy -q 5")


if __name__ == "__main__":
    report("Whole commands", ("Command", "Time", "Largest process"), rows())
