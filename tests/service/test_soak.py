"""A short soak. `benchmarks/soak.py` is the long one."""

import hosts
from storm import FAULTS, Storm


def test_every_fault_leaves_every_job_exact(tmp_path):
    hosts.require()
    with Storm(tmp_path, ("orbits", "batch", "census")) as storm:
        # Idle workers send the broker nothing, and so are not told by its new host that their connections are gone.
        storm.run_errand("batch")
        storm.strike("power cut", "broker")
        storm.run_errand("batch")
        storm.blow(sum(sum(victims.values()) for victims in FAULTS.values()), seed=1)
    assert storm.faults.keys() == {(how, what) for how in FAULTS for what in FAULTS[how]}
    assert (storm.wrong, storm.complaints()) == ([], [])
    assert storm.exact.keys() == set(storm.kinds)
