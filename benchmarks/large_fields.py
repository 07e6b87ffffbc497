"""Censuses by dimension over large fields, and the largest over GF(2), each beside the estimate of its dry run.

The command runs with two workers, and its time includes start-up, planning, database and checks. Kernels are cached.
No peer can count these spaces. Arguments pick rows by number.
"""

import sys

from census import command_seconds
from peers import report
from within import PUBLISHED, STRICT

import commutant

WORK = [
    ("all", 3, 1009),
    ("all", 4, 61),
    ("all", 4, 101),
    ("all", 5, 23),
    ("all", 6, 13),
    ("all", 3, 1024),
    ("all", 4, 81),
    ("all", 5, 16),
    ("all", 3, 65536),
    ("all", 4, 256),
    ("all", 5, 64),
    ("all", 4, 1009),
    ("all", 7, 7),
    ("symmetric", 4, 101),
    ("symmetric", 4, 128),
    ("symmetric", 5, 23),
    ("all", 10, 2),
    (STRICT, 12, 2),
]


def agreement(name, n, q, result):
    """Return the name of an independent figure that the result equals."""
    if name == STRICT:
        assert result["conjugacy_classes"] == PUBLISHED[str(n)]
        return f"A007976: {result['conjugacy_classes']:,}"
    if name == "all":
        assert result["dimensions"] == {str(d): count for d, count in commutant.count(n, q).dimensions.items()}
        return "`count`"
    return ""


def row(name, n, q):
    arguments = [f"--family={name}", f"-n{n}", f"-q{q}", "--tally=dimension", *["--within=same"] * (name == STRICT)]
    seconds, result = command_seconds(*arguments, workers=2)
    times = f"{seconds:.1f} s", f"{result['estimate']['seconds']:.1f} s"
    return f"{name} {n}×{n}, GF({q})", f"{result['visited']:,}", *times, agreement(name, n, q, result)


if __name__ == "__main__":
    chosen = [WORK[int(number) - 1] for number in sys.argv[1:]] or WORK
    header = ("Census", "Classified", "Time", "Dry run", "Agrees with")
    report("Whole command on two cores", header, (row(*work) for work in chosen))
