"""The published tables over Q, each term by a census, its recount and a query.

A term that the stored copy lacks has a star. Two terms of the copy differ from ours, so PARI counts them anew.
"""

import json
import tempfile
import time

from peers import geng, gp, report
from services import Site
from vectors import DATA

TABLES = {table["source"].split()[-1]: table["by_n"] for table in json.loads((DATA / "published.json").read_text())}
DISTINCT = {"characteristic_polynomials": "charpoly", "minimal_polynomials": "minpoly", "classes": "class"}
COUNTED = {"cyclic": "cyclic", "diagonalizable": "semisimple", "singular": "not-invertible", "nilpotent": "nilpotent"}
# The entries and sizes at which the copy has fewer diagonalizable matrices.
DISPUTED = {("{0, 1}", 5): [0, 1], ("{−1, 0, 1}", 4): [-1, 0, 1]}


def diagonalizable(n, entries):
    """Count the matrices with a squarefree minimal polynomial in PARI. Permuting the basis sorts the diagonal."""
    script = f"""
        n = {n}; e = {entries}; size = (#e)^(n^2 - n); total = 0;
        A(d, m) = my(b = digits(m + size, #e), k = 1); matrix(n, n, i, j, e[if(i == j, d[i], b[k++] + 1)]);
        orders(d) = n! / prod(v = 1, #e, (#select(t -> t == v, d))!);
        count(d) = sum(m = 0, size - 1, issquarefree(minpoly(A(d, m))));
        forvec(d = vector(n, i, [1, #e]), total += orders(d) * count(d), 1); print(total)
    """
    return int(gp(script))


def hessenberg(n):
    return "\n".join(" ".join("*" if i <= j else str(int(i == j + 1)) for j in range(n)) for i in range(n))


# A name, the sizes, the options and standard input of a size's census, and the published terms by n.
CASES = (
    (
        "{0, 1}",
        (4, 5, 6),
        lambda n: (f"-n {n} --entries=0,1", ""),
        TABLES["Unstructured_0_1"] | {"diagonalizable": TABLES["A091472"], "ranks": TABLES["A064230"]},
    ),
    (
        "{−1, 0, 1}",
        (4, 5),
        lambda n: (f"-n {n} --entries=-1,0,1", ""),
        TABLES["Unstructured_n1_0_1"] | {"diagonalizable": TABLES["A091470"]},
    ),
    ("Hessenberg", (6,), lambda n: ("--template - --entries=0,1", hessenberg(n)), TABLES["UH_1_Subdiag_0_1"]),
    ("graphs", (9,), lambda n: ("--from -", geng(str(n))), {"characteristic_polynomials": TABLES["A082104"]}),
    ("connected graphs", (9,), lambda n: ("--from -", geng("-c", str(n))), {"cyclic": TABLES["A242952"]}),
)


def row(name, n, options, given, published):
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        started = time.perf_counter()
        site.run(f"census -q Q --tally class {options}", input=given)
        counted = time.perf_counter()
        if recounted := "--from" not in options:
            site.run("verify 1 --recount")
        times = f"{counted - started:.0f} s", f"{time.perf_counter() - counted:.0f} s" * recounted
        found = {term: site.json(f"query --distinct {key}")["distinct"] for term, key in DISTINCT.items()}
        for term, flag in COUNTED.items():
            found[term] = sum(group["count"] for group in site.json(f"query --{flag} --group-by n"))
        if "ranks" in published:
            assert [group["count"] for group in site.json("query --group-by rank")] == published["ranks"][str(n)]
    known = {term: published.get(term, {}).get(str(n)) for term in found}
    marks = {term: "*" * (value is None) for term, value in known.items()}
    if (name, n) in DISPUTED:
        known["diagonalizable"], marks["diagonalizable"] = diagonalizable(n, DISPUTED[name, n]), "†"
    assert all(known[term] in (None, value) for term, value in found.items()), (found, known)
    return name, n, *times, *(f"{value:,}{marks[term]}" for term, value in found.items())


if __name__ == "__main__":
    rows = (row(name, n, *census(n), published) for name, sizes, census, published in CASES for n in sizes)
    report("Published tables over Q", ("Matrices", "n", "Time", "Recount", *DISTINCT, *COUNTED), rows)
