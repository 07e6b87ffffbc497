"""A real Slurm of one node. Start it as root, on a host of `hosts.Network`."""

import os
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import programs
from services import until

CONFIGURATION = """
ClusterName=test
SlurmctldHost={name}({address})
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire=5
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,sched_min_interval=0,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName={name} NodeAddr={address} CPUs=64 RealMemory=256000
PartitionName=all Nodes=ALL Default=YES State=UP
"""


@contextmanager
def running(site, address):
    """Give a function that runs one of Slurm's commands and returns its output. The daemons end with the site."""
    for program in ("munged", "slurmctld", "slurmd", "sbatch", "scancel", "scontrol", "sinfo", "squeue"):
        programs.require(program)
    # A short path, since sockets go there.
    with tempfile.TemporaryDirectory(prefix="commutant-slurm-") as folder:
        for name in ("state", "spool"):
            Path(folder, name).mkdir()
        Path(folder, "munge.key").write_bytes(os.urandom(128))
        Path(folder, "munge.key").chmod(0o600)
        configuration = Path(folder, "slurm.conf")
        name = socket.gethostname().partition(".")[0]
        configuration.write_text(CONFIGURATION.format(name=name, address=address, folder=folder))
        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        site.spawn(["munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files])
        until(Path(folder, "munge.socket").exists)
        for daemon in ("slurmctld", "slurmd"):
            site.spawn([daemon, "-D"], SLURM_CONF=str(configuration))

        def run(*command, environment=site.environment):
            variables = environment | {"SLURM_CONF": str(configuration)}
            return subprocess.check_output(command, env=variables, cwd=site.folder, text=True, timeout=60).strip()

        until(lambda: run("sinfo", "--noheader", "--format=%t") == "idle")
        try:
            yield run
        finally:
            run("scancel", "--user=root")
            until(lambda: not run("squeue", "--noheader"))
