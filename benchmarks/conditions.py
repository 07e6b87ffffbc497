"""Conditions: `count` by formula, and queries over the 777,329 classes of 6×6 matrices over {0, 1}, beside PARI.

Times are those of the whole command. PARI factors the same characteristic polynomials, which it has read beforehand.
The census takes minutes. An argument names a home folder that holds it already.
"""

import sys
import tempfile
import time
from pathlib import Path

from peers import gp, report
from services import Site

COUNTS = [
    "-n 30 -q 2 --invertible",
    "-n 30 -q 2 --satisfies x^12*(x+1)^9*(x^2+x+1)^4",
    "-n 30 -q 2 --not-cyclic --not-semisimple --not-separable --not-split --not-irreducible --not-invertible",
    "-n 30 -q 2 --order 27720 --not-cyclic --factors 3",
    "-n 12 --invertible",
    "-n 12 --not-cyclic --not-semisimple --not-separable --not-split --not-irreducible --not-invertible",
]
WITHOUT_FACTORING = ["--separable", "--not-unipotent", "--det 1", "--trace 3", "--order 6", "--count 2.."]
COMPUTED = ["--irreducible --group-by n", "--split --group-by n", "--real --group-by n"]


def seconds(site, line):
    started = time.perf_counter()
    site.run(line)
    return time.perf_counter() - started


def pari_seconds(site, job, folder):
    texts = site.sql(f"SELECT characteristic_polynomial FROM findings WHERE job_id = {job}")
    path = Path(folder) / "polynomials"
    path.write_text("".join(f"Polrev({text})\n" for (text,) in texts))
    return (
        int(gp(f'v = readvec("{path}"); t = getabstime(); for(i = 1, #v, factor(v[i])); print(getabstime() - t)'))
        / 1000
    )


def query_rows(site, job, pari):
    yield "starting the command", f"{seconds(site, f'query --job {job} --nilpotent --group-by n'):.1f} s", "", ""
    for condition in WITHOUT_FACTORING:
        yield f"`{condition}`", f"{seconds(site, f'query --job {job} {condition} --group-by n'):.1f} s", "", ""
    for options in COMPUTED:
        first, again = (seconds(site, f"query --job {job} {options}") for _ in range(2))
        yield f"`{options}`", f"{first:.1f} s", f"{again:.1f} s", f"{first / pari:.2f}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        url = f"sqlite:///{sys.argv[1]}/commutant.db" if sys.argv[1:] else None
        with Site(folder, url) as site:
            rows = ((f"`{options}`", f"{seconds(site, f'count {options}'):.1f} s") for options in COUNTS)
            report("count", ("Options", "Time"), rows)
            job = site.json("census -n 6 -q Q --entries=0,1 --tally class --detach")["job"]
            site.run("census -n 6 -q Q --entries=0,1 --tally class", timeout=3600)
            pari = pari_seconds(site, job, folder)
            header = ("Query", "First time", "Again", "Of PARI's time")
            report(f"Queries; PARI factors in {pari:.1f} s", header, query_rows(site, job, pari))
