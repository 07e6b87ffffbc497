"""The command in a shell: pipes, redirection and completion."""

import os
import subprocess
from pathlib import Path

import pytest
import stored
from services import COMMAND


def test_a_closed_pipe_is_silent_and_a_full_disk_is_one_line(cli, home):
    stored.census(home, n=2, field=3)
    reader, writer = os.pipe()
    os.close(reader)
    for line in ("--help", "results 1", "export 1"):
        done = subprocess.run([*COMMAND, *line.split()], stdout=writer, stderr=subprocess.PIPE, text=True)
        assert (done.returncode, done.stderr) == (141, "")
    os.close(writer)
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "query", "--json"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "error: cannot write the output: No space left on device\n")


@pytest.mark.parametrize(
    ("typed", "offered"), [("mem", "members"), ("query --sat", "--satisfies"), ("census --family hes", "hessenberg")]
)
def test_bash_completes_commands_options_and_families(cli, typed, offered):
    program = Path(COMMAND[0]).with_name("commutant")
    script = (
        f'eval "$({program} --show-completion)"; COMP_WORDS=(commutant {typed}); COMP_CWORD={len(typed.split())}; '
        f'_commutant_completion {program}; echo "${{COMPREPLY[@]}}"'
    )
    assert subprocess.check_output(["bash", "-c", script], text=True).split() == [offered]
