"""Real Octave, R and Maxima print random matrices, and each comes back exactly or is refused with its cause.

`make displays` runs this. It is no part of `make test`, because the programs are slow to install.
"""

import json
import os
import random
import subprocess
from collections import Counter
from fractions import Fraction

import programs
import pytest
from readers.displays import SAMPLE, must_be_read, outcome

CUT = "@@@"
MATRICES_OF_A_KIND = 6

# Each kind draws one entry. All are far enough from a shorter number for rounding to leave a trace in the text.
KINDS = {
    "small": lambda source: source.randint(0, 9),
    "negative": lambda source: source.randint(-999, 999),
    "wide": lambda source: source.randint(-9999, 9999),
    "sparse": lambda source: source.choice([0, 0, source.randint(-20, 20)]),
    "large": lambda source: source.randint(-(10 ** source.randint(1, 15)), 10**7),
    "nearly round": lambda source: source.randint(1, 9) * 10 ** source.randint(5, 14) + source.randint(0, 9),
    "tiny": lambda source: Fraction(source.randint(-99, 99), 10 ** source.randint(3, 12)),
    "quarters": lambda source: Fraction(source.randint(-40, 40), 4),
    "fractions": lambda source: Fraction(source.randint(-99, 99), source.randint(1, 30)),
    "long decimals": lambda source: Fraction(source.randint(-(10**10), 10**10), 10 ** source.randint(7, 10)),
}

OCTAVE = {
    "short": "format short; A",
    "long": "format long; A",
    "short g": "format short g; A",
    "short e": "format short e; A",
    "rat": "format rat; A",
    "disp": "format short; disp(A)",
    "sparse": "format short; S = sparse(A)",
    "mat2str": "disp(mat2str(A, 17))",
    "save": "save -text saved A; printf('%s', fileread('saved'))",
    "csvwrite": "csvwrite('saved', A); printf('%s', fileread('saved'))",
}
R = {
    "print": "print(A)",
    "named": "print(named)",
    "data frame": "print(as.data.frame(A))",
    "dput": "dput(A)",
    "write.csv": "write.csv(named)",
    "write.table": "write.table(A, row.names = FALSE, col.names = FALSE)",
    "sparse": "print(S)",
    "summary": "print(summary(S))",
    "writeMM": "writeMM(S, 'saved'); writeLines(readLines('saved'))",
}
MAXIMA = {
    "drawn": "display2d: true$ print(A)$",
    "linear": "display2d: false$ print(A)$",
    "floats": "display2d: false$ print(float(A))$",
    "grind": "grind(A)$",
}


def matrices(seed):
    source = random.Random(seed)
    for kind, entry in KINDS.items():
        for _ in range(MATRICES_OF_A_KIND):
            n = source.randint(14, 18) if kind == "wide" else source.randint(2, 5)
            yield kind, [[str(entry(source)) for _ in range(n)] for _ in range(n)]


def octave_script(rows):
    typed = "; ".join(map(", ".join, rows))
    return f"A = [{typed}];\n" + "".join(f"{printer}\ndisp('{CUT}')\n" for printer in OCTAVE.values())


def r_script(rows):
    typed = ",\n".join(f"c({', '.join(row)})" for row in rows)
    setting = (
        f"library(Matrix); A <- rbind({typed}); S <- as(as(A, 'generalMatrix'), 'CsparseMatrix')\n"
        "named <- A; dimnames(named) <- list(paste0('r', 1:nrow(A)), paste0('c', 1:nrow(A)))\n"
    )
    return setting + "".join(f"{printer}; cat('{CUT}\\n')\n" for printer in R.values())


def maxima_script(rows):
    typed = ", ".join(f"[{', '.join(row)}]" for row in rows)
    return f"A: matrix({typed})$\n" + "".join(f'{printer} ?princ("{CUT}")$ ?terpri()$\n' for printer in MAXIMA.values())


PROGRAMS = {
    "octave": (["--quiet", "--no-gui", "--norc"], octave_script, OCTAVE),
    "Rscript": (["-"], r_script, R),
    "maxima": (["--very-quiet"], maxima_script, MAXIMA),
}


def printed(program, folder, seed):
    """Start a program once, and return a case for each matrix and each way to print it."""
    options, script, printers = PROGRAMS[program]
    drawn = list(matrices(seed))
    command, commands = [programs.require(program), *options], "".join(script(rows) for _, rows in drawn)
    output = subprocess.run(command, input=commands, cwd=folder, capture_output=True, text=True, check=True).stdout
    cases = [
        {"program": program, "printer": printer, "kind": kind, "matrix": rows}
        for kind, rows in drawn
        for printer in printers
    ]
    return [case | {"text": text} for case, text in zip(cases, output.split(f"{CUT}\n")[:-1], strict=True)]


def keep_sample(program, cases):
    """Keep the shortest print of each printer and kind, in place of the program's earlier ones."""
    kept = [json.loads(line) for line in SAMPLE.read_text().splitlines()] if SAMPLE.exists() else []
    longest_first = sorted(cases, key=lambda case: -len(case["text"]))
    shortest = {(case["printer"], case["kind"]): case for case in longest_first}
    kept = [case for case in kept if case["program"] != program] + [shortest[key] for key in sorted(shortest)]
    SAMPLE.write_text("".join(json.dumps(case, separators=(",", ":")) + "\n" for case in kept))


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_printed_matrix_comes_back_exactly_or_is_refused_with_its_cause(tmp_path, program):
    cases = printed(program, tmp_path, int(os.environ.get("SEED") or 1))
    faults = []
    for case in cases:
        case["outcome"] = outcome(tmp_path / "printed", case)
        if case["outcome"] != "exact" and (must_be_read(case) or case["outcome"] != "refused"):
            faults.append(f"{case['printer']}, {case['kind']}: {case['outcome']}\n{case['text']}")
    print(program, dict(Counter(case["outcome"].split()[0] for case in cases)))
    assert not faults, f"{len(faults)} of {len(cases)}, such as:\n" + "\n".join(faults[:5])
    if os.environ.get("KEEP"):
        keep_sample(program, cases)
