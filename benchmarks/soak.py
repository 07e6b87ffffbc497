"""A thousand seeded faults under jobs of every kind, which must all come out exact.

Arguments: the number of faults and the seed. With --share, the servers are those of `commutant up --share`.
"""

import sys
import tempfile
import time

from peers import report
from soak_cluster import FAULTS, SharedSoakCluster, SoakCluster

if __name__ == "__main__":
    numbers = [int(argument) for argument in sys.argv[1:] if argument != "--share"]
    count, seed = [*numbers, *(1000, 0)[len(numbers) :]]
    kind = SharedSoakCluster if "--share" in sys.argv else SoakCluster
    started = time.monotonic()
    print(f"The logs are in {(folder := tempfile.mkdtemp(prefix='commutant-soak-'))}", file=sys.stderr)
    with kind(folder) as cluster:
        cluster.inject_faults(count, seed)
        problems = cluster.wrong + cluster.complaints()
    victims = list(FAULTS["kill"])
    rows = ([how, *(cluster.faults[how, what] or "" for what in victims)] for how in FAULTS)
    report(f"{count:,} faults with seed {seed}, in {time.monotonic() - started:.0f} s", ["Fault", *victims], rows)
    parts = sorted({part for _, part in cluster.struck})
    rows = (
        [kind, cluster.exact[kind], *(cluster.struck[kind, part] or "" for part in parts)] for kind in cluster.kinds
    )
    report("Exact jobs, and the faults by the task that they met", ["Kind", "Exact", *parts], rows)
    exact, wrong = cluster.exact.total(), len(cluster.wrong)
    print(f"\n{exact} jobs exact, {wrong} not; none stood still over {cluster.standstill:.0f} s")
    sys.exit("\n".join(problems) or 0)
