"""The systems that Commutant is measured against, and the form of a benchmark's report."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path


def _run(command: list[str], script: str, package: str) -> str:
    if shutil.which(command[0]) is None:
        sys.exit(f"this benchmark needs `{command[0]}`, which Debian ships as {package}")
    return subprocess.run(command, input=script, text=True, capture_output=True, check=True).stdout


def gp(script: str) -> str:
    """Return what PARI/GP prints for a script, on one core."""
    return _run(["gp", "-q", "-f", "--default", "parisize=2G", "--default", "nbthreads=1"], script, "pari-gp")


def gap(script: str) -> str:
    """Return what GAP prints for a script."""
    return _run(["gap", "-q", "-b", "-o", "4g", "--quitonbreak"], script, "gap-core")


def hardware() -> str:
    """Describe this machine in a line."""
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    model = next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def report(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, a row at a time as they are measured."""
    print(f"\n{title} ({hardware()})\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
