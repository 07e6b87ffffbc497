"""Whole censuses, every matrix classified, beside PARI's matfrobenius(A, 1).

The command runs on one core with one worker, and its time includes start-up, queue, database and checks. Kernels and
bytecode are cached. PARI gets uniform matrices from the same family, made before its clock starts. Arguments pick
rows by number.
"""

import compileall
import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from engines import family_of
from peers import gp, report
from services import Site
from vectors import CENSUSES

from commutant.core.families.samples import Sample

# A command gets the best of three runs, as PARI does, unless its runs have taken so long.
REPEATED_SECONDS = 9
WORK = [
    {"n": 6, "field": 2},
    {"n": 4, "field": 3},
    {"n": 3, "field": 11},
    {"n": 4, "field": 4},
    {"n": 4, "field": 7, "family": "symmetric"},
    {"n": 12, "field": 2, "sample": 10**8},
    {"n": 12, "field": 101, "sample": 10**7},
    {"n": 7, "field": 3, "family": "strictly-upper-triangular", "sample": 10**8},
    {"n": 14, "field": 2, "family": "tridiagonal", "sample": 5 * 10**7, "tally": "degrees"},
]


def pari_rate(source, seconds=0.3, effort=10**6):
    """Return PARI's best rate in three runs of some seconds each, on the first `effort`/n³ matrices of a source."""
    field, stack = source.field, source.stack(np.arange(min(effort // source.n**3, 4096)))
    texts = ("[" + ";".join(",".join(map(str, row)) for row in matrix) + "]" for matrix in stack.tolist())
    p = field.characteristic
    element = f"Mod(e, {p})" if p else "e"
    if field.degree > 1:
        element = f"subst(Pol(digits(e, {p})), x, g) * g^0"
    script = f"""
        g = ffgen({field.order or 2}); v = [apply(e -> {element}, M) | M <- [{",".join(texts)}]];
        run() = my(t = getabstime(), k = 0); \\
            while(getabstime() - t < {1000 * seconds}, for(i = 1, #v, matfrobenius(v[i], 1)); k += #v); \\
            1000 * k \\ (getabstime() - t);
        print(vecmax(vector(3, r, run())))
    """
    return int(gp(script))


def cache_bytecode():
    for package in ("commutant", "core", "migrations", "scheduler", "store", "worker"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)


def command_seconds(*arguments, workers=1):
    """Return the time of a census with its kernels cached, and its result. That has its dry run under "estimate"."""
    cache_bytecode()
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        estimate = site.json(f"census --dry-run --workers {workers}", *arguments)
        site.run("migrate")
        times = []
        while len(times) < 3 and sum(times) < REPEATED_SECONDS:
            started = time.perf_counter()
            result = site.json(f"census --fresh --workers {workers}", *arguments)
            times.append(time.perf_counter() - started)
            assert result["verified"]
    return min(times), result | {"estimate": estimate}


def compared(sample, *arguments):
    """Return the result of a census, and its row. PARI runs on the sample before and after, and gets its best rate."""
    before, (elapsed, result) = pari_rate(sample), command_seconds(*arguments)
    rate, peer = result["total"] / elapsed, max(before, pari_rate(sample))
    return result, (f"{elapsed:.1f} s", f"{rate / 1e6:,.1f}M/s", f"{peer / 1e3:,.1f}k/s", f"{rate / peer:,.0f}×")


def row(options):
    name, n, q = options.get("family", "all"), options["n"], options["field"]
    arguments = [f"--{key}={value}" if key != "n" else f"-n{value}" for key, value in options.items()]
    result, figures = compared(Sample(family_of(name, n, q), 0), *arguments, "--visit=all")
    known = [vector for vector in CENSUSES if (vector.get("family"), vector["n"], vector["q"]) == (name, n, q)]
    assert "sample" in options or all(result["dimensions"] == vector["dimensions"] for vector in known)
    return result["title"] + f", by {options['tally']}" if "tally" in options else result["title"], *figures


def on_one_core(rows):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    report("Whole command on one core", ("Census", "Time", "Commutant", "PARI", "Ratio"), rows)


if __name__ == "__main__":
    on_one_core(map(row, [WORK[int(number) - 1] for number in sys.argv[1:]] or WORK))
