"""Inside one worker: the slowest named family for each size and field, and the time to compile.

Families are sampled, which is slower than walking them and also suits those that are too small to time. PARI gets the
sample's first matrices. Arguments pick the fields, such as `2 Q`.
"""

import os
import sys
import tempfile
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from census import pari_rate
from engines import engine_for, family_of
from peers import report

from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.samples import Sample
from commutant.core.fields import parse_field
from commutant.core.measures.similarity import engine_choice
from commutant.core.values import never_cancelled

FIELDS = sys.argv[1:] or ["2", "3", "4", "101", "Q"]
SIZES = range(4, 17)


def seconds(source, count, tally_kind, repeats=3):
    engine, times = engine_for(source.field, source.n, tally_kind), []
    for _ in range(repeats):
        started = time.process_time()
        engine.classify(source, 0, count, tally_kind, (), never_cancelled)
        times.append(time.process_time() - started)
    return min(times)


def slowest(n, q):
    ratios = {}
    for name in (name for name, family in FAMILIES.items() if family.exists(n)):
        sample, count = Sample(family_of(name, n, q, [0, 1] if q == "Q" else None), 0), max(2**25 // n**3, 2**14)
        ratios[name] = count / seconds(sample, count, "degrees") / pari_rate(sample, seconds=0.015, effort=2**17)
    name = min(ratios, key=ratios.get)
    return f"{ratios[name]:,.0f}× {name}"


def compilation(n, q):
    engine_choice._loaded.clear()
    started = time.process_time()
    engine_for(field := parse_field(q), n)
    return f"{n}×{n} over {field}", f"{time.process_time() - started:.1f} s"


if __name__ == "__main__":
    header = ("n", *(parse_field(q).name if q != "Q" else "{0, 1} ⊂ Q" for q in FIELDS))
    rows = ((n, *(slowest(n, q) for q in FIELDS)) for n in SIZES)
    report("The slowest named family by degrees, against PARI", header, rows)
    with tempfile.TemporaryDirectory() as os.environ["XDG_CACHE_HOME"]:
        shapes = ((4, 3), (6, 2), (7, 2), (16, 2), (4, 9), (10, "Q"), (32, 256), (32, 2**31 - 1), (32, 2**30))
        report("First use, with the known-answer test", ("Kernel", "Time"), (compilation(n, q) for n, q in shapes))
