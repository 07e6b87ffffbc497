"""Naming, listing, deleting and importing jobs."""

from pathlib import Path

import numpy as np
import stored
from services import until

from commutant.core.jobs.census import Census
from commutant.store.submission import submit_job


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


def test_a_walk_that_goes_on_says_that_orbits_would_be_quicker(cli):
    walk = "census -n 7 -q 2 --detach"
    assert ["quicker" in cli(line).err for line in (f"{walk} --visit all", walk)] == [False, True]
    assert ["quicker" in cli(line).err for line in (f"{walk} --visit orbits", walk)] == [False, False]


def test_the_list_of_jobs_names_the_phase_that_a_percentage_is_of(cli, home):
    stored.finish(home, submit_job(home, Census(n=2, field=317, sample=100_000, tally="class")), until="prove")
    assert "0.0% of proving" in cli("jobs").out
