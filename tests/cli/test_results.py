"""How a result is printed for people."""

import subprocess
from pathlib import Path

import programs
import stored


def test_a_result_ends_in_one_line_and_a_failure_shows_in_full(cli, home):
    stored.census(home, n=2, field=3)
    count, short = sum(check["informative"] for check in cli("results 1 --json").json["checks"]), cli("results 1").out
    assert short.splitlines()[-2:] == [
        f"all {count} checks passed",
        "strength: confirmed by formula, every matrix visited",
    ]
    assert short.count("passed") == 1
    assert cli("results 1 --checks").out.count("\npassed ") == count
    with home.write() as connection:
        connection.exec_driver_sql("UPDATE dimensions SET count = 99 WHERE dimension = 4")
    assert "\npassed " in cli("verify 1", status=1).out
    assert "FAILED  totals  dimension 4 is stored with the count 99" in cli("results 1", status=1).out


def test_bars_fit_forty_columns(cli, home, monkeypatch):
    stored.census(home, n=4, field=2)
    monkeypatch.setenv("COLUMNS", "40")
    assert max(len(line) for line in cli("results 1").out.splitlines() if "█" in line) == 40


def test_latex_compiles_with_any_name_and_thousands_of_rows(cli, home):
    name = "α_1² Erdős & Ü ≤ 中 😀 \\input{x} $% [x] ß ﬁ ½ x₂ ℤ ǻ"
    stored.census(home, n=2, field=64, sample=6000, name=name)
    stored.batch(home, {name: [["1/2"]], "[x": [[1]], "*": [[2]]}, "Q")
    lines = ("export 1 --table rows", "export 1", "export 2 --table rows", "query --job 1 --limit 50 --witness")
    body = "".join(cli(f"{line} --format latex").out for line in lines)
    assert body.count("\\\\\n") > 3000
    Path("t.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    done = subprocess.run(
        [programs.require("pdflatex"), "-interaction=nonstopmode", "t.tex"], capture_output=True, errors="replace"
    )
    assert done.returncode == 0, done.stdout[-2000:]
    assert [
        words for words in ("Overfull \\vbox", "Float too large", "Missing character") if words in done.stdout
    ] == []
