"""Censuses by orbits, beside the plain walk and PARI's matfrobenius(A, 1).

The command runs with two workers, and its time includes start-up, planning, database and checks. Kernels are cached.
Neither peer could finish, so each is timed on one core, on matrices from all over the family, and credited with twice
that rate. Arguments pick rows by number; the last takes minutes, and runs only if it is picked.
"""

import json
import sys
import time
from math import log

import numpy as np
from census import command_seconds, pari_rate
from engines import engine_for, family_of
from peers import best_seconds, report
from vectors import DATA

from commutant.core import orbits
from commutant.core.census import plan_phase
from commutant.core.families.samples import Sample
from commutant.core.families.sources import Cells
from commutant.core.jobs.census import Census
from commutant.core.values import never_cancelled

WORKERS = 2
WORK = [
    ("symmetric", 9, 2),
    ("symmetric", 10, 2),
    ("symmetric", 11, 2),
    ("symmetric", 7, 3),
    ("all", 7, 2),
    ("all", 8, 2),
    ("strictly-upper-triangular", 9, 3),
    ("strictly-upper-triangular", 10, 3),
    ("all", 9, 2),
    ("strictly-upper-triangular", 11, 3),
]
KNOWN = {(v.get("family"), v["n"], v["q"]): v["dimensions"] for v in json.loads((DATA / "reach.json").read_text())}


def walk_rate(family):
    """Return the kernels' rate on runs of the plain walk that start at random matrices."""
    field, free = family.field, int(log(2**20 if family.radix == 2 else 2**15, family.radix))
    points = Sample(family, 0).stack(np.arange(16)).reshape(16, -1)
    cells, engine = Cells(field, points, family.as_cell().directions[-free:], None), engine_for(field, family.n)
    return cells.size / best_seconds(lambda: engine.classify(cells, 0, cells.size, "class", (), never_cancelled), 3)


def planning_seconds(name, n, q):
    """Return the CPU's time for a plan alone, and for the same plan with its certificate."""
    problem = Census(family=name, n=n, field=q).problem
    started = time.process_time()
    trunk = orbits.trunk(problem, never_cancelled)
    orbits.encode_segments(orbits.refine(problem, trunk, 0, trunk.branches, never_cancelled))
    planned = time.process_time()
    top = plan_phase.plan(problem, never_cancelled)
    plan_phase.refine(problem, top.payload, 0, top.size, never_cancelled)
    return planned - started, time.process_time() - planned


def certificate_row(name, n, q):
    return f"{name} {n}×{n}, GF({q})", *(f"{seconds:.1f} s" for seconds in planning_seconds(name, n, q))


def row(name, n, q):
    family = family_of(name, n, q)
    seconds, result = command_seconds(f"--family={name}", f"-n{n}", f"-q{q}", workers=WORKERS)
    assert result["dimensions"] == KNOWN.get((name, n, q), result["dimensions"])
    ratios = (family.size / seconds / WORKERS / rate for rate in (walk_rate(family), pari_rate(Sample(family, 0))))
    size = f"{q}^{family.parameters}"
    return result["title"], size, f"{result['visited']:,}", f"{seconds:.1f} s", *(f"{ratio:.1e}×" for ratio in ratios)


if __name__ == "__main__":
    chosen = [WORK[int(number) - 1] for number in sys.argv[1:]] or WORK[:-1]
    header = ("Census", "Matrices", "Classified", "Time", "Against the walk", "Against PARI")
    report("Whole command on two cores", header, (row(*work) for work in chosen))
    header = ("Census", "Plan", "Plan and certificate")
    report("Planning on one core", header, (certificate_row(*work) for work in chosen))
