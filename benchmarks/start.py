"""Small commands, beside a Python that only imports SQLAlchemy and Typer. They run in turn, and give medians."""

import subprocess
import sys
import tempfile
from statistics import median

from census import cache_bytecode
from peers import best_seconds, report
from services import Site

IMPORTS = "import sqlalchemy, typer"
LINES = ["jobs", "query --job 1", "query --group-by dimension", "query --nilpotent", "census -n 2 -q 2 --fresh"]
ROUNDS = 11


def rows(site):
    site.run("census -n 3 -q 2")
    site.run(LINES[-1])
    work = {IMPORTS: lambda: subprocess.run([sys.executable, "-c", IMPORTS], check=True)}
    work |= {line: lambda line=line: site.run(line) for line in LINES}
    rounds = [{name: best_seconds(run, 1) for name, run in work.items()} for _ in range(ROUNDS)]
    for name in work:
        seconds = median(times[name] for times in rounds)
        yield f"`{name}`", f"{seconds:.2f} s", f"{median(times[name] / times[IMPORTS] for times in rounds):.2f}×"


if __name__ == "__main__":
    cache_bytecode()
    with tempfile.TemporaryDirectory() as folder, Site(folder) as site:
        report("Small commands", ("Command", "Time", "To the imports"), rows(site))
