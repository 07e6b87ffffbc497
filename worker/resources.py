"""What a worker may use of its machine: processors, threads of BLAS, and open files."""

import os
from contextlib import suppress

from commutant.core.errors import CommutantError

# Celery's main process holds so many files for each process of its pool, and fewer than so many others.
_FILES_A_PROCESS = 6
_OTHER_FILES = 32
# Asked for in turn where the system names no hard limit. macOS refuses more than the second.
_AMPLE_FILES = (65_536, 10_240)


def available_cpus() -> int:
    """Return how many CPUs this process was given: the least of its affinity, its cgroup's quota and Slurm's grant."""
    from celery.utils.sysinfo import cpu_budget

    limits = [int(cpu_budget().count)]
    # Slurm need not enforce its grant. `srun` may start several tasks on a node, which then share the node's CPUs.
    tasks_on_node = len(os.environ.get("SLURM_GTIDS", "0").split(","))
    for variable, sharers in (("SLURM_CPUS_PER_TASK", 1), ("SLURM_CPUS_ON_NODE", tasks_on_node)):
        text = os.environ.get(variable, "")
        if text.isdecimal() and int(text) > 0:
            limits.append(max(int(text) // sharers, 1))
    return min(limits)


def limit_blas_threads() -> None:
    """Leave parallel work to the processes. This has no effect once NumPy is loaded."""
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")


def raise_file_limit(processes: int) -> None:
    """Raise the limit of open files as far as it goes, or raise `CommutantError` if that is too little for a pool."""
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return
    for wanted in _AMPLE_FILES:
        limit = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        if limit > soft:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (limit, hard))
                soft = limit
    needed = _OTHER_FILES + _FILES_A_PROCESS * processes
    if needed > soft:
        raise CommutantError(
            f"{processes} processes need {needed:,} open files, and the limit is {soft:,}; "
            "raise `ulimit -Hn`, or run several workers with a lower --concurrency"
        )
