"""Text output shows the matrix that was read."""

import pytest


@pytest.mark.parametrize("command", ["analyze {0}", "similar {0} {0}", "intertwiners {0} {0}", "batch {0} --workers 1"])
def test_text_says_what_was_read(cli, tmp_path, command):
    (path := tmp_path / "sage").write_text("[z2 + 1  z2]\n[0  1]\n")
    out = "".join(cli(command.format(path) + " -q 4").out.split())
    assert "GF(4)" in out
    assert "[α+1,α;0,1]" in out if command.startswith("batch") else "2×2" in out and "[α+1α][01]" in out
