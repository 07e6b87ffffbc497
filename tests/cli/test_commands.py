"""The command line: its JSON, its errors, and what it writes for other systems."""

import json
import subprocess
import sys
from pathlib import Path

import programs
import pytest
import typer
from vectors import MATRICES

from commutant.cli.app import application

A = "0 1 3\n3 2 4\n0 0 4"
PASTED = [next(c for c in MATRICES if c["field"] == q and len(c["matrix"]) == n) for q in (5, 9, "Q") for n in (1, 7)]


def test_analyze_prints_the_keys_of_the_interface(cli):
    found = cli("analyze - -q 5 --basis --smith --json", stdin=A).json
    assert found.keys() >= {"matrix", "invariant_factors", "form", "transformation", "dimension", "basis", "checks"}
    assert (found["form"], len(found["basis"])) == ([[4, 0, 0], [0, 0, 3], [0, 1, 2]], 5)
    assert found["smith"]["diagonal"] == [[1], [1, 1], [2, 3, 1]]


def test_not_similar_is_an_answer(cli):
    Path("zero.txt").write_text("0 0\n0 0")
    verdict = cli("similar zero.txt - -q 2 --json", stdin="[[0,1],[0,0]]").json
    assert (verdict["similar"], verdict["conjugator"]) == (False, None)
    assert "invariant factors" in verdict["reason"]
    assert cli("intertwiners zero.txt - -q 2 --json", stdin="[[0]]").json["basis"] == [[[1, 0]], [[0, 1]]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("census -n 2 -q 6", "6 is not a prime power"),
        ("census -n 2 -q 1", "1 is not a prime power"),
        ("census -n 0 -q 2", "n must be at least 1"),
        ("census -n 8 -q 2 --visit all", "18,446,744,073,709,551,616 matrices"),
        ("census -n 1000000 -q 3", "above the limit"),
        ("census -n 2 -q 65537 --tally class", f"at least {65537**2 + 65537:,} rows, above the limit"),
        ("census -n 3 -q 65537 --family traceless --tally class", f"at least {65537**2:,} rows, above the limit"),
        ("census -n 2 -q Q", "Q is infinite"),
        ("census -n 2 -q 3 --family round", "not a family"),
        ("census -n 2 -q 2 --entries=-1,1", "the same element"),
        ("census -n 2 -q 2 --seed 3", "a seed belongs to a sample"),
        ("census -n 2 -q 2 --workers 0", "no number of workers"),
        ("census -q 2 --template missing.txt", "cannot be read"),
        ("batch - -q 5", "record 2"),
        ("status 7", "there is no job"),
        ("verify missing.json", "cannot be read"),
        ("query --dimension many", "not a dimension"),
        ("analyze - -q 5 --format maple", "not a format"),
        ("serve --host 192.0.2.1", "COMMUTANT_TOKEN"),
        ("worker", "COMMUTANT_BROKER_URL is not set"),
    ],
)
def test_bad_input_is_one_line_and_stores_nothing(cli, line, words):
    printed = cli(line, stdin="[[1]]\n[[1, 2], [3]]", status=2)
    assert (printed.out, len(printed.err.splitlines())) == ("", 1)
    assert words in printed.err
    assert cli("jobs --json").json == []


def test_an_unwritable_folder_is_one_line(cli, monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("COMMUTANT_HOME", "file/home")
    (line,) = cli("census -n 2 -q 2", status=2).err.splitlines()
    assert "set COMMUTANT_HOME" in line


def test_a_detached_job_is_listed_cancelled_and_resumed(cli):
    submitted = cli("census -n 7 -q 2 --detach --name '\x1b[2J' --json").json
    assert (submitted["status"], submitted["total"], submitted["completed"]) == ("queued", 2**49, 0)
    assert "\x1b" not in cli("jobs").out
    assert cli("cancel 1 --json").json["status"] == "cancelled"
    assert "is cancelled" in cli("results 1", status=1).err
    assert cli("resume 1 --detach --json").json["status"] == "queued"


def test_a_dry_run_measures_and_stores_nothing(cli):
    estimate = cli("census -n 3 -q 3 --dry-run --json").json
    assert estimate["total"] == 3**9
    assert estimate["seconds"] > estimate["total"] / estimate["rate"] / estimate["workers"] > 0
    assert not Path("home").exists()


def test_families_show_their_patterns_and_sizes(cli):
    listed = {family["family"]: family for family in cli("families -n 3 -q 2 --json").json}
    assert len(listed) == 13
    assert (listed["circulant"]["template"], listed["circulant"]["total"]) == ("a0 a1 a2\na2 a0 a1\na1 a2 a0", 8)


def test_every_command_has_help_and_a_whole_summary_in_a_group(cli):
    commands, overview = typer.main.get_command(application()).commands, " ".join(cli("--help").out.split())
    assert len(commands) > 20
    for name, command in commands.items():
        assert f"commutant {name}" in cli(f"{name} --help").out
        assert command.hidden or f"{name} {command.help.splitlines()[0]}" in overview


@pytest.mark.parametrize(
    ("line", "spared"),
    [
        ("--help", {"numpy", "flint", "sqlalchemy", "celery", "fastapi"}),
        ("census -n 2 -q 2 --detach", {"commutant.readers", "celery", "fastapi"}),
    ],
)
def test_a_small_command_loads_only_what_it_needs(cli, line, spared):
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from commutant.cli import main; main()"
    loaded = subprocess.check_output([sys.executable, "-Pc", script, *line.split()], text=True).splitlines()[-1].split()
    assert "typer" in loaded
    assert not spared & set(loaded)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("program", "test"),
    [
        (
            ["gp", "-q", "-f"],
            "print(A*P == P*R && A*basis[#basis] == basis[#basis]*A "
            "&& x - A == U*D*V && charpoly(A) == characteristic_polynomial)",
        ),
        (
            ["gap", "-q", "-b"],
            "Print(Number([A*P = P*R and ForAll(basis, B -> A*B = B*A) and x*A^0 - A = U*D*V "
            "and CharacteristicPolynomial(A) = characteristic_polynomial], IdFunc));",
        ),
    ],
    ids=["pari", "gap"],
)
def test_the_output_pastes_into_its_system(cli, request, program, test):
    programs.require(program[0])
    line = f"analyze - --basis --smith --format {request.node.callspec.id} -q"
    script = "".join(cli(f"{line} {c['field']}", stdin=json.dumps(c["matrix"])).out + test + "\n" for c in PASTED)
    answer = subprocess.run(program, input=script, text=True, capture_output=True)
    assert "".join(answer.stdout.split()) == "1" * len(PASTED), answer.stderr


@pytest.mark.parametrize("case", PASTED, ids=lambda case: str(case["field"]))
@pytest.mark.parametrize("name", ["sage", "gap"])
def test_a_written_matrix_reads_back(cli, case, name):
    written = cli(f"analyze - -q {case['field']} --format {name}", stdin=json.dumps(case["matrix"])).out
    (line,) = [line for line in written.splitlines() if line.startswith("A ")]
    line = line.replace("matrix(F,", "matrix(")
    assert cli(f"analyze - -q {case['field']} --json", stdin=line).json["matrix"] == case["matrix"]


def test_latex_has_fractions_and_no_limit_on_columns(cli):
    written = cli("analyze - -q Q --format latex", stdin="-1/2 0\n1 3").out
    assert "\\left(\\begin{array}{rr}\n-\\frac{1}{2} & 0 \\\\\n1 & 3\n\\end{array}\\right)" in written
    assert r"x^{2} - \frac{5}{2} x - \frac{3}{2}" in written
