"""Commuting triples and classes of commuting pairs, beside GAP.

Each row has an empty database and two workers. Its time is that of both commands, of which the second reuses the jobs.
A dry run comes first, and leaves the kernels compiled.
GAP sums the sizes of centralizers inside the centralizer of each class of GL(n, q). Arguments pick rows by number.
"""

import subprocess
import sys
import tempfile
import time

from peers import gap, report
from services import Site

from commutant.core.values import polynomial_text

WORK = [("2..8", "2"), ("2..7", "3"), ("2..5", "2..23"), ("2..10", "2"), ("2..8", "3"), ("2..6", "2..27")]
GAP_SECONDS = 60
# By Burnside's lemma, with the commuting pairs of an algebra as the sum of its elements' centralizers.
GAP_SCRIPT = """
F := GF({q});; all := Basis(FullMatrixAlgebra(F, {n}));; G := GL({n}, {q});;
Solutions := function(basis, a) return NullspaceMat(List(basis, x -> Concatenation(a * x - x * a))); end;;
Pairs := function(g) local basis;
    basis := List(Solutions(all, g), c -> LinearCombination(all, c));
    if Length(basis) = Length(all) then
        return Sum(OrbitsDomain(G, Elements(FullMatrixAlgebra(F, {n}))),
            o -> Length(o) * {q}^Length(Solutions(all, o[1])));
    fi;
    return Sum(Elements(F^Length(basis)), c -> {q}^Length(Solutions(basis, c * basis)));
end;;
Print(Sum(ConjugacyClasses(G), c -> Size(c) * Pairs(Representative(c))) / Size(G), "\\n");
"""


def command(sizes, fields):
    return f"tuples -n {sizes} -q {fields} --commuting --workers 2"


def estimated(sizes, fields):
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        return site.json(f"{command(sizes, fields)} --dry-run")["seconds"]


def counted(sizes, fields):
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        line = command(sizes, fields)
        started = time.perf_counter()
        pairs, triples = (site.json(f"{line} --length {length}", timeout=7200) for length in (2, 3))
        return time.perf_counter() - started, pairs, triples


def row(sizes, fields):
    estimate = estimated(sizes, fields)
    seconds, pairs, triples = counted(sizes, fields)
    if fits := [fit for fit in pairs["fits"] if fit["quantity"] == "classes"]:
        found = [f"n = {fit['n']}: {polynomial_text(fit['polynomial'], 'q')} ({fit['confirmed_by']})" for fit in fits]
    else:
        both = zip(pairs["cells"], triples["cells"], strict=True)
        found = [f"n = {pair['n']}: {pair['classes']}, {triple['tuples']}" for pair, triple in both]
    return sizes, fields, f"{seconds:.0f} s", f"{estimate:.0f} s", "; ".join(found), pairs["strength"]


def gap_rows(q=2):
    """Yield each size that GAP finishes, and the first that it does not."""
    for n in range(3, 9):
        seconds, pairs, _ = counted(n, q)
        started = time.perf_counter()
        try:
            classes = int(gap(GAP_SCRIPT.format(n=n, q=q), GAP_SECONDS))
        except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
            yield n, f"{seconds:.1f} s", f"no answer in {GAP_SECONDS} s and 4 GB"
            return
        assert classes == pairs["cells"][0]["classes"]
        yield n, f"{seconds:.1f} s", f"{time.perf_counter() - started:.1f} s"


if __name__ == "__main__":
    chosen = [int(number) for number in sys.argv[1:]] or range(len(WORK) + 1)
    if 0 in chosen:
        report("Classes of commuting pairs over GF(2)", ("n", "Commutant", "GAP"), gap_rows())
    header = ("n", "q", "Time", "Dry run", "Classes of pairs, and triples", "Strength")
    report("Commuting tuples", header, (row(*WORK[number - 1]) for number in chosen if number))
