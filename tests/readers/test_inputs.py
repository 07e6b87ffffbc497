"""The files of tests/data/inputs, each with its command and what that must give."""

import json
import shlex
from pathlib import Path

import pytest

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
# The files that have a right value but may be refused, and are: each by its own name.
CAUSES = {
    "galois_power.txt": "powers of a primitive element",
    "hex_rows.txt": "hexadecimal",
    "tournament_line.txt": "tournament",
}


@pytest.mark.slow
@pytest.mark.parametrize("case", json.loads((INPUTS / "index.json").read_text()), ids=lambda case: case["file"])
def test_a_file_gives_its_matrix_or_is_refused(cli, case):
    words = [str(INPUTS / word) if (INPUTS / word).is_file() else word for word in case["words"]]
    if words[0] == "census":
        words.append("--dry-run")
    line = shlex.join([*words, "--json"])
    if "expect" in case and not (case.get("refuse") and case["file"] in CAUSES):
        answer = cli(line).json
        assert {key: answer[key] for key in case["expect"]} == case["expect"]
    else:
        _, name, reason = cli(line, status=2).err.partition(case["file"])
        assert name
        assert CAUSES.get(case["file"], case.get("names", "")) in reason
