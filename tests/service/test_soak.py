"""A short soak of a shared cluster. `benchmarks/soak.py` is the long one."""

import hosts
from soak_cluster import DECK, FAULTS, SharedSoakCluster


def test_every_fault_leaves_every_job_exact(tmp_path):
    hosts.require()
    with SharedSoakCluster(tmp_path, ("orbits", "batch", "census")) as cluster:
        # Idle workers send the broker nothing, and so are not told by its new host that their connections are gone.
        cluster.run_job("batch")
        cluster.strike("power cut", "broker")
        cluster.run_job("batch")
        each_once = list(dict.fromkeys(DECK))
        cluster.inject_faults(len(each_once), seed=1, deck=each_once)
    assert cluster.faults.keys() == {(how, what) for how in FAULTS for what in FAULTS[how]}
    assert (cluster.wrong, cluster.complaints()) == ([], [])
    assert cluster.exact.keys() == set(cluster.kinds)
