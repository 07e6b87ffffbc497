"""Whole censuses beside PARI's matfrobenius(A, 1).

The command runs on one core with one worker, and its time includes start-up, queue, database and checks. Kernels are
cached. PARI gets uniform matrices from the same family, made before its clock starts. Arguments pick rows by number.
"""

import os
import sys
import tempfile
import time

from peers import gp, report
from services import Site
from vectors import CENSUSES

from commutant.core.jobs.census import Census

WORK = [
    {"n": 6, "field": 2},
    {"n": 5, "field": 2},
    {"n": 4, "field": 3},
    {"n": 3, "field": 11},
    {"n": 4, "field": 4},
    {"n": 4, "field": 7, "family": "symmetric"},
    {"n": 12, "field": 2, "sample": 10**8},
    {"n": 12, "field": 101, "sample": 10**7},
]


def pari_rate(census):
    q, n = int(census.field[3:-1]), census.n
    one = f"Mod(1, {q})" if q != 4 else "ffgen(4)^0"
    entry = "if(i <= j, M[i, j], M[j, i])" if census.family == "symmetric" else "M[i, j]"
    count = 4_000_000 // n**3
    script = f"""
        one = {one}; v = vector({count}, k, M = matrix({n}, {n}, i, j, random(one)); matrix({n}, {n}, i, j, {entry}));
        print(vecmin(vector(3, r, gettime(); for(k = 1, #v, matfrobenius(v[k], 1)); gettime())))
    """
    return count / int(gp(script)) * 1000


def seconds(options, census, cpu):
    arguments = [f"--{name}={value}" if name != "n" else f"-n{value}" for name, value in options.items()]
    with tempfile.TemporaryDirectory() as folder, Site(folder, cpu=cpu) as site:
        site.run("census --dry-run", *arguments)
        site.run("migrate")
        started = time.perf_counter()
        result = site.json("census --workers 1", *arguments)
        elapsed = time.perf_counter() - started
    known = [v for v in CENSUSES if (v.get("family"), v["n"], v["q"]) == (census.family, census.n, options["field"])]
    assert result["verified"]
    assert all(result["dimensions"] == vector["dimensions"] for vector in known)
    return elapsed


def row(options):
    census = Census(**options)
    peer, times = pari_rate(census), []
    for cpu in ("host", "no-avx512"):
        times.append(seconds(options, census, cpu))
        # On a shared machine PARI's rate can halve for a while, so it gets its best of three.
        peer = max(peer, pari_rate(census))
    host, without = times
    rate = census.total / host
    ratios = f"{rate / peer:,.0f}×", f"{census.total / without / peer:,.0f}×"
    return census.title, f"{host:.1f} s", f"{rate / 1e6:,.1f}M/s", f"{peer / 1e3:,.1f}k/s", *ratios


if __name__ == "__main__":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    chosen = [WORK[int(number) - 1] for number in sys.argv[1:]] or WORK
    header = ("Census", "Time", "Commutant", "PARI", "Ratio", "Without AVX-512")
    report("Whole command on one core", header, map(row, chosen))
