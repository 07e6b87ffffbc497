"""Work that a command shares among processes gives what one process gives."""

import json
import subprocess
import sys

import pytest
import vectors

from commutant.exports.bundle_rows import EXPORTED_ROW, line_of, parsed_line
from commutant.worker.resources import available_cpus

SCRIPT = """
import json, os, signal, sys
import commutant
from commutant.service import all_cores
all_cores.ALONE_SECONDS = 0
parent = os.getpid()

def square(number):
    if number == 20 and os.getpid() != parent:
        os.kill(os.getpid(), signal.SIGKILL)
    return number**2, os.getpid() != parent

print(json.dumps(list(all_cores.AllCores()(square, range(40)))))
"""
COMMAND = """
from commutant.cli import main
from commutant.core.jobs import census
from commutant.service import all_cores, members
from commutant.store import rows
all_cores.ALONE_SECONDS, census._ROWS_IN_PAGE, rows._CHECKED_AT_ONCE, members._STEP_SECONDS = 0, 5, 5, 1e-5
main()
"""


@pytest.mark.skipif(sys.platform != "linux" or available_cpus() < 2, reason="needs Linux and two cores")
def test_results_come_in_order_even_if_a_child_is_killed():
    output = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, check=True, timeout=60).stdout
    squares, in_children = zip(*json.loads(output), strict=True)
    assert squares == tuple(number**2 for number in range(40))
    assert any(in_children)
    assert not in_children[20]


@pytest.mark.slow
def test_commands_that_share_their_pages_among_processes_give_the_same(site, tmp_path):
    def shared(*words):
        command = [sys.executable, "-c", COMMAND, *words, "--json"]
        return json.loads(subprocess.run(command, env=site.environment, capture_output=True, check=True).stdout)

    bundle, matrix = tmp_path / "bundle.json", tmp_path / "matrix.txt"
    matrix.write_text("0 1 0\n0 0 0\n0 0 0\n")
    site.json("census -n 3 -q 3")
    site.run(f"export 1 --format bundle -o {bundle}")
    assert shared("verify", "1")["checks"] == site.json("verify 1")["checks"]
    assert shared("verify", str(bundle)) == site.json(f"verify {bundle}")
    # A nilpotent matrix of rank 1 is a line, a plane through it and a scalar.
    members = shared("members", "1", "--matrix", str(matrix))["matrices"]
    assert len(members) == 13 * 4 * 2
    assert members == sorted(members)


def test_a_row_that_is_cut_out_of_its_text_is_the_row_that_is_parsed():
    rows = [row for path in sorted(vectors.DATA.glob("release-*/**/*bundle*.json")) for row in rows_of(path)]
    check = {"name": "form", "passed": True, "detail": "P⁻¹AP = R"}
    rows += [rows[0] | {"name": "α 1", "checks": [check], "transformation": [["-1/2", 0]]}]
    texts = [json.dumps(row, sort_keys=True) for row in rows]
    assert sum(bool(EXPORTED_ROW.fullmatch(text)) for text in texts) > 10
    assert [line_of(text) for text in texts] == [parsed_line(text) for text in texts]
    # The digest would spell each of these otherwise.
    for old, new in [(": ", ":"), ("0", "-0"), ("1", "01"), ("\\u03b1", "\\u03B1"), ("form", "\\u0066orm")]:
        assert EXPORTED_ROW.fullmatch(texts[-1])
        assert not EXPORTED_ROW.fullmatch(texts[-1].replace(old, new))


def rows_of(path):
    return json.loads(path.read_text())["rows"]


def test_work_that_nobody_waits_for_is_broken_off():
    script = """
import time
from commutant.service import all_cores
all_cores.ALONE_SECONDS = 0
results = all_cores.AllCores()(lambda number: time.sleep(0.2 if number < 3 else 600), range(20))
[next(results) for _ in range(3)]
results.close()
"""
    assert subprocess.run([sys.executable, "-Pc", script], capture_output=True, timeout=60, check=True).stderr == b""


def test_a_light_command_does_not_load_the_mathematics(site):
    site.run("census -n 2 -q 3")
    for words in ("jobs", "query --job 1", "query --nilpotent --json", "query --group-by dimension"):
        command = [sys.executable, "-X", "importtime", "-m", "commutant", *words.split()]
        imports = subprocess.run(command, env=site.environment, capture_output=True, check=True, text=True).stderr
        assert "sqlalchemy" in imports
        assert "numpy" not in imports, words
