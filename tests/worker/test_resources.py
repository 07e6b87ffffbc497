"""How many CPUs a worker takes, and how many files it may open."""

import os
import resource

import pytest
from celery.utils import sysinfo

from commutant import CommutantError
from commutant.worker.resources import available_cpus, raise_file_limit


@pytest.mark.parametrize(
    ("quota", "variables", "expected"),
    [
        ("max", {}, 16),
        ("250000", {}, 3),
        ("max", {"SLURM_CPUS_ON_NODE": "8"}, 8),
        ("max", {"SLURM_CPUS_ON_NODE": "64"}, 16),
        ("max", {"SLURM_CPUS_ON_NODE": "8", "SLURM_CPUS_PER_TASK": "2"}, 2),
        ("max", {"SLURM_CPUS_ON_NODE": "8", "SLURM_GTIDS": "4,5"}, 4),
        ("max", {"SLURM_CPUS_ON_NODE": "junk", "SLURM_CPUS_PER_TASK": "0"}, 16),
    ],
)
def test_the_least_of_affinity_quota_and_grant_counts(tmp_path, monkeypatch, quota, variables, expected):
    (tmp_path / "cpu.max").write_text(f"{quota} 100000")
    (tmp_path / "own").write_text("0::/\n")
    monkeypatch.setattr(sysinfo, "CGROUP_ROOT", str(tmp_path))
    monkeypatch.setattr(sysinfo, "PROC_SELF_CGROUP", str(tmp_path / "own"))
    monkeypatch.setattr(sysinfo, "available_cpu_count", lambda: 16)
    monkeypatch.setattr(os, "environ", variables)
    assert available_cpus() == expected


def test_the_limit_of_open_files_is_raised_or_named():
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, limits[1]))
    try:
        raise_file_limit(200)
        assert resource.getrlimit(resource.RLIMIT_NOFILE)[0] > 13 + 6 * 200
        with pytest.raises(CommutantError, match="ulimit -Hn"):
            raise_file_limit(10**6)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
