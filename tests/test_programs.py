"""A test gets an optional program through `programs.require`, and in no other way."""

import re
import subprocess
from pathlib import Path

import programs
import pytest

TESTS = Path(__file__).parent


@pytest.mark.parametrize("attempt", ["first", "after another test required it"])
def test_a_program_is_off_the_path_until_it_is_required(attempt):
    with pytest.raises(FileNotFoundError):
        subprocess.run(["make", "--version"])
    programs.require("make")
    assert subprocess.run(["make", "--version"], capture_output=True).returncode == 0


@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip.Exception), ("true", pytest.fail.Exception)])
def test_a_missing_program_skips_a_test_but_fails_it_under_ci(monkeypatch, ci, outcome):
    monkeypatch.setenv("CI", ci)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="no-such-program is not") as ended:
        programs.require("no-such-program")
    assert ended.type is outcome


def test_no_test_looks_for_a_program_itself():
    looking = re.compile(r"""\bwhich\(|import which|["' ]/usr/(local/)?s?bin\b""")
    others = [path for path in TESTS.rglob("*.py") if path.name not in ("programs.py", "test_programs.py")]
    assert others
    assert [path.name for path in others if looking.search(path.read_text())] == []
