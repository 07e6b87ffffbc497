"""What people do with their results at the command line: ask, list, rename, delete, import and print."""

import itertools
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import programs
import pytest
import stored
from services import COMMAND, until
from vectors import DATA

from commutant.core.jobs.census import Census
from commutant.settings import Settings
from commutant.store.database import Database
from commutant.store.submission import submit_job

PUBLISHED = json.loads((DATA / "published.json").read_text())


@pytest.fixture
def home(cli):
    with Database.open(Settings.from_environment().database_url) as database:
        yield database


def matches(cli, conditions):
    return sum(row["count"] for row in cli(f"query {conditions} --json").json)


def test_satisfies_counts_what_multiplying_every_matrix_counts(cli, home):
    stored.census(home, n=3, field=3)
    a = np.array(list(itertools.product(range(3), repeat=9))).reshape(-1, 3, 3)
    values = {"x^2-x": a @ a - a, "2x^2+1": 2 * a @ a + np.eye(3, dtype=int), "x^3": a @ a @ a, "0": 0 * a, "1": a**0}
    for polynomial, value in values.items():
        assert matches(cli, f"--satisfies '{polynomial}'") == (~(value % 3).any(axis=(1, 2))).sum()
    assert matches(cli, "--satisfies x^2-x") == matches(cli, "--minpoly x^2-x") + 2
    # Every invertible matrix has an order that divides 312, and the polynomial is too long to factor.
    assert matches(cli, "--satisfies x^312-1") == 26 * 24 * 18


def test_a_polynomial_is_made_monic_with_a_note(cli, home):
    stored.census(home, n=2, field=5)
    assert matches(cli, "--charpoly 2x^2+4") == matches(cli, "--charpoly x^2+2") == 20
    assert "made monic: x^2 + 2" in cli("query --minpoly 2x^2+4").err


def test_the_published_numbers_over_q_are_one_query_each(cli, home):
    job, table = stored.census(home, n=4, field="Q", entries=(0, 1)), PUBLISHED[0]["by_n"]
    keys = {"charpoly": "characteristic_polynomials", "minpoly": "minimal_polynomials", "class": "classes"}
    for key, name in keys.items():
        assert cli(f"query --job {job.id} --distinct {key} --json").json == {"distinct": table[name]["4"]}
    for flag, name in {"cyclic": "cyclic", "nilpotent": "nilpotent", "not-invertible": "singular"}.items():
        assert [group["count"] for group in cli(f"query --{flag} --group-by q --json").json] == [table[name]["4"]]
    sequences = {entry["source"]: entry["by_n"].get("4") for entry in PUBLISHED}
    assert matches(cli, "--semisimple") == sequences["OEIS A091472"]
    assert [group["count"] for group in cli("query --group-by rank --json").json] == sequences["OEIS A064230"]


def test_polynomials_over_different_fields_are_different(cli, home):
    for q in (2, 3, 4):
        stored.census(home, n=2, field=q)
    assert [cli(f"query --distinct {key}").out for key in ("charpoly", "q", "rank")] == ["29\n", "3\n", "3\n"]
    assert len(cli("query --group-by charpoly,q --json").json) == 4 + 9 + 16


def test_sums_keep_a_polynomial_apart_only_if_alpha_is_in_it(cli, home):
    for q in (3, 4, 8):
        stored.census(home, n=2, field=q)
    groups = cli("query --group-by charpoly --json").json
    found = {(*group["characteristic_polynomial"], group["field"]): group["count"] for group in groups}
    # q² matrices are nilpotent, and q² + q have two given eigenvalues.
    assert found[0, 0, 1, None] == 9 + 16 + 64
    assert [found[0, 2, 1, f"GF({q})"] for q in (3, 4, 8)] == [12, 20, 72]
    header = cli("query --group-by class --format csv").out.splitlines()[0]
    assert header == "invariant_factors,entries,exact,rows,count,jobs,field"


def test_a_job_that_cannot_count_distinct_values_is_refused_and_not_zero(cli, home):
    stored.census(home, n=2, field=3, tally="degrees")
    assert "needs a census with --tally class" in cli("query --job 1 --distinct charpoly", status=2).err
    assert cli("query --job 1 --distinct degrees").out == "2\n"


@pytest.mark.parametrize("keys", ["n", "dimension,q", "charpoly"])
def test_an_empty_table_of_sums_has_the_header_of_a_full_one(cli, home, keys):
    stored.census(home, n=2, field=4)
    header, *groups = cli(f"query --group-by {keys} --format csv").out.splitlines()
    assert groups
    assert cli(f"query --group-by {keys} --dimension 3 --format csv").out.splitlines() == [header]


def test_dimensions_inside_a_subspace_are_never_mixed_with_others(cli, home):
    for within in (None, "same", "symmetric"):
        stored.census(home, n=3, field=2, family="upper-triangular", within=within)
    printed = cli("query --group-by n --json")
    assert [(group["count"], group["jobs"]) for group in printed.json] == [(64, [1])]
    assert "within a subspace (name it to include them): jobs 2, 3" in printed.err
    for within, job in (("same", 2), ("upper-triangular", 2), ("symmetric", 3)):
        assert {row["job"] for row in cli(f"query --within {within} --json").json} == {job}
    assert {(row["cyclic"], row["within"]) for row in cli("query --job 3 --json").json} == {(None, "symmetric")}
    assert "and no --within" in cli("query --job 3 --cyclic --json", status=2).err
    assert all(cli(f"export 3 --table {table}").out.count("within") == 1 for table in ("rows", "dimensions"))


def test_gf4_is_written_in_alpha_for_people_only(cli, home):
    stored.census(home, n=2, field=4)
    text = cli("query --charpoly 'x^2 + αx' --witness").out
    assert ("x^2 + αx  " in text, "[0, 0; 0, α]" in text, "GF(4), where α^2 + α + 1 = 0" in text) == (True,) * 3
    assert "2 is the code of α, so this is x + α" in cli("query --satisfies x+2").err
    assert cli("query --satisfies x^2+x").err == ""
    assert cli("query --charpoly x^2+2x --json").json[0]["invariant_factors"] == [[0, 2, 1]]
    assert r"$x^{2} + \alpha x$" in cli("export 1 --format latex --table rows").out


@pytest.mark.parametrize("options", [{}, {"tally": "dimension"}, {"visit": "orbits"}, {"sample": 5}], ids=str)
def test_members_are_the_familys_matrices_in_the_class(cli, home, options):
    stored.census(home, n=4, field=3, family="symmetric", **options)
    a = np.zeros((3**10, 4, 4), int)
    a[:, *np.triu_indices(4)] = a.transpose(0, 2, 1)[:, *np.triu_indices(4)] = list(
        itertools.product(range(3), repeat=10)
    )
    # Over GF(3), an idempotent of size 4 and trace 2 has rank 2.
    expected = a[~((a @ a - a) % 3).any(axis=(1, 2)) & (a.trace(axis1=1, axis2=2) % 3 == 2)].tolist()
    Path("e.txt").write_text("1 0 1 0\n0 1 0 0\n0 0 0 0\n0 0 0 0")
    assert cli("members 1 --matrix e.txt --json").json["matrices"] == expected
    assert cli("members 1 --matrix e.txt --limit 3 --json").json["matrices"] == expected[:3]


def test_members_of_batches_repeating_templates_and_absent_classes(cli, home):
    stored.batch(home, [[[0, 1], [0, 0]], [[1]], [[0, 0], [3, 0]], [[0, 0], [0, 0]]], 5)
    stored.census(home, field=3, template="0 a+b\n0 0")
    assert cli("members 1 --matrix -", stdin="0 2\n0 0").out == "[0, 1; 0, 0]\n[0, 0; 3, 0]\n"
    assert cli("members 2 --matrix -", stdin="0 2\n0 0").out == "[0, 1; 0, 0]\n[0, 2; 0, 0]\n"
    assert cli("members 2 --matrix - --json", stdin="1 0\n0 0").json["matrices"] == []
    assert "those of job 2 are 2×2" in cli("members 2 --matrix -", stdin="[[1]]", status=2).err


def test_members_checks_the_count_and_warns_of_a_long_walk(cli, home):
    stored.census(home, n=2, field=2)
    stored.census(home, n=3, field=127, sample=10)
    with home.write() as connection:
        connection.exec_driver_sql("UPDATE findings SET count = count + 1 WHERE job_id = 1")
    assert "met 3 members" in cli("members 1 --matrix -", stdin="0 1\n0 0", status=1).err
    zero = json.dumps([[0] * 3] * 3)
    assert "give a limit" in cli("members 2 --matrix -", stdin=zero, status=2).err
    printed = cli("members 2 --matrix - --limit 1", stdin=zero)
    assert (printed.out, f"long walk: up to {2**62:,} matrices" in printed.err) == (
        "[0, 0, 0; 0, 0, 0; 0, 0, 0]\n",
        True,
    )


def test_names_say_what_happened_to_them(cli):
    def named(n, name):
        return cli(f"census -n {n} -q 2 --detach --name {name}").err

    assert "name" not in named(1, "a")
    assert "job 1 is named 'a' too; the name means the later one, job 2" in named(2, "a")
    assert "job 1 was named 'a', and is now named 'b'" in named(1, "b")
    assert "the name '2' is a number" in cli("rename b 2").err
    printed = cli("status 2 --json")
    assert (printed.json["job"], "job 1 has that name" in printed.err) == (2, True)
    assert cli("rename 1 '' --json").json["name"] is None


def test_delete_asks_first_and_frees_the_space(cli, home):
    stored.census(home, n=2, field=2)
    stored.batch(home, np.random.default_rng(0).integers(5, size=(4000, 4, 4)), 5)

    def size():
        return sum(path.stat().st_size for path in Path("home").glob("commutant.db*"))

    before = size()
    for answer in ("", "n\n"):
        assert "job 2 is kept" in cli("delete 2", stdin=answer, status=2).err
    cli("delete 2", stdin="y\n")
    assert size() < before / 4
    assert [job["job"] for job in cli("jobs --json").json] == [1]
    assert cli("delete 1 --yes --json").json == {"job": 1, "deleted": True}
    assert cli("census -n 2 -q 2 --detach --json").json["job"] == 3


def test_deleting_a_job_under_its_workers_ends_its_command_and_leaves_nothing(site):
    site.run("migrate")
    waiting = site.start(f"census -n 2 -q 3 --sample {10**13} --workers 1")
    until(lambda: site.sql("SELECT * FROM shards"))
    site.run("delete 1 --yes")
    assert (waiting.wait(60), waiting.log().splitlines()[-1]) == (1, "error: job 1 has been deleted")
    assert [table for table in ("jobs", "tasks", "shards", "slices") if site.sql(f"SELECT * FROM {table}")] == []


def test_a_bundle_becomes_a_marked_job_that_answers_queries_but_no_request(cli, home, monkeypatch):
    stored.census(home, n=3, field=2, name="theirs")
    stored.batch(home, {"é": [["1/2", 1], [0, 3]]}, "Q")
    rows = cli("query --json").json
    for job in (1, 2):
        cli(f"export {job} -o {job}.json")
    monkeypatch.setenv("COMMUTANT_HOME", "mine")
    edited = Path("1.json").read_text().replace('{"count": 1,', '{"count": 2,', 1)
    assert "digest" in cli("import -", stdin=edited, status=1).err
    assert [cli(f"import {job}.json --json").json["imported"] for job in (1, 2)] == [True, True]
    assert cli("query --json").json == rows
    assert "imported before, as job 1" in cli("import 1.json").err
    assert cli("jobs").out.count("(imported)") == 2
    assert all(cli(f"verify {job} --json").json["verified"] for job in ("theirs", 2))
    assert "no shards" in cli("verify 1 --recompute 1", status=2).err
    assert cli("census -n 3 -q 2 --detach --json").json["job"] == 3


def test_a_result_ends_in_one_line_and_a_failure_shows_in_full(cli, home):
    stored.census(home, n=2, field=3)
    count, short = len(cli("results 1 --json").json["checks"]), cli("results 1").out
    assert (short.splitlines()[-1], short.count("passed")) == (f"all {count} checks passed", 1)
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


def test_a_walk_that_goes_on_says_that_orbits_would_be_quicker(cli):
    walk = "census -n 7 -q 2 --detach"
    assert ["quicker" in cli(line).err for line in (f"{walk} --visit all", walk)] == [False, True]
    assert ["quicker" in cli(line).err for line in (f"{walk} --visit orbits", walk)] == [False, False]


def test_the_list_of_jobs_names_the_phase_that_a_percentage_is_of(cli, home):
    stored.finish(home, submit_job(home, Census(n=2, field=317, sample=100_000, tally="class")), until="prove")
    assert "0.0% of proving" in cli("jobs").out
