"""Censuses of the strictly upper triangular matrices within themselves, beside PARI's ranks and GAP's class numbers.

A command's time includes start-up, queue, database and checks. Kernels are cached. The arguments `ranks` and
`classes` pick tables, and one such as `12,2` asks for that class number alone.
"""

import json
import os
import subprocess
import sys
import tempfile
import time

from peers import best_seconds, gap, gp, report
from services import Site
from vectors import DATA

from commutant.core.jobs.census import Census
from commutant.core.values import never_cancelled

STRICT = "strictly-upper-triangular"
GROUPS = [(7, 2), (8, 2), (9, 2), (10, 2), (11, 2), (6, 3), (7, 3), (8, 3)]
GAP_SECONDS = 30
PUBLISHED = next(t["by_n"] for t in json.loads((DATA / "published.json").read_text()) if "A007976" in t["source"])


def timed(line):
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        site.run("census -n 3 -q 2 --dry-run --within same --family", STRICT)
        site.run("migrate")
        started = time.perf_counter()
        result = site.json(line, "--family", STRICT, "--within", "same")
        return result, time.perf_counter() - started


def pari_rate(n):
    """PARI gets the systems ready made, without the equations that are always 0 = 0."""
    script = f"""
        P = [[i, j] | i <- [1..{n}]; j <- [i + 1..{n}]]; Q = [p | p <- P, p[2] - p[1] > 1];
        S(A) = matrix(#Q, #P, r, c, my([i, j] = Q[r], [k, l] = P[c]); A[i, k] * (l == j) - (i == k) * A[l, j]);
        v = vector(1000, t, S(matrix({n}, {n}, i, j, (i < j) * random(2))) * Mod(1, 2));
        print(vecmin(vector(3, r, gettime(); for(s = 1, 50, for(k = 1, #v, matrank(v[k]))); gettime())))
    """
    return 50_000 / int(gp(script)) * 1000


def ranks(n=8):
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    census, peer = Census(n=n, field=2, family=STRICT, within="same"), pari_rate(n)
    engine, cells = census.measure.engine(print), census.affine.as_cell()
    alone = best_seconds(lambda: engine.classify(cells, 0, cells.size, "dimension", (), never_cancelled), 2)
    result, whole = timed(f"census -n {n} -q 2 --visit all --workers 1")
    assert result["conjugacy_classes"] == PUBLISHED[str(n)]
    os.sched_setaffinity(0, cores)
    for name, seconds in (("The engine", alone), ("The whole command", whole)):
        rate = census.total / seconds
        yield name, f"{seconds:.1f} s", f"{rate / 1e6:.0f}M/s", f"{peer / 1e3:.0f}k/s", f"{rate / peer:,.0f}×"


def gap_classes(n, q):
    """GAP gets the group as a polycyclic one before its clock starts."""
    script = f"""
        shear := function(i) local m; m := IdentityMat({n}); m[i][i + 1] := 1; return m * Z({q})^0; end;;
        G := Image(IsomorphismPcGroup(Image(IsomorphismPermGroup(Group(List([1 .. {n - 1}], shear))))));;
        t := Runtime();; k := NrConjugacyClasses(G);; Print(k, " ", Runtime() - t, "\\n"); QUIT;
    """
    try:
        count, milliseconds = map(int, gap(script, GAP_SECONDS).split())
    except subprocess.TimeoutExpired:
        return None
    return count, milliseconds / 1000


def classes(groups, beyond_gap):
    for n, q in groups:
        result, seconds = timed(f"census -n {n} -q {q} --workers 2")
        count, peer = result["conjugacy_classes"], None if q in beyond_gap else gap_classes(n, q)
        assert q != 2 or count == PUBLISHED[str(n)]
        assert peer is None or peer[0] == count
        words = f"{peer[1]:.1f} s" if peer else "not tried" if q in beyond_gap else f"over {GAP_SECONDS} s"
        if peer is None:
            beyond_gap.add(q)
        yield f"U{n}({q})", f"{count:,}", f"{result['visited']:,}", f"{seconds:.1f} s", words


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["ranks", "classes"]
    single = [tuple(map(int, word.split(","))) for word in wanted if "," in word]
    if "ranks" in wanted:
        report("8×8 over GF(2), every matrix, one core", ("Part", "Time", "Commutant", "PARI", "Ratio"), ranks())
    if single or "classes" in wanted:
        rows = classes(single or GROUPS, {q for _, q in single})
        header = ("Group", "Conjugacy classes", "Classified", "Time", "GAP, one core")
        report("Class numbers on two cores", header, rows)
