"""The command with nothing configured: it starts a broker, a scheduler and Celery workers of its own."""

import json
import signal

import pytest
from services import SLEEPING_ENGINE, family, gone, until
from vectors import MATRICES, TUPLES, dimensions_of

SLOW = "census -n 5 -q 2 --family symmetric --engine smith --workers 2 --json"


def dimensions(document):
    return {int(dimension): count for dimension, count in document["dimensions"].items()}


@pytest.mark.slow
def test_a_census_is_computed_stored_and_verified(site):
    site.forks = False
    result = site.json("census -n 4 -q 3")
    site.forks = True
    assert (result["status"], result["verified"], result["completed"]) == ("done", True, 3**16)
    assert dimensions(result) == dimensions_of(4, 3)
    assert len(result["classes"]) == 129
    assert result["classes"][0] == {
        "invariant_factors": [[0, 1]] * 4,
        "dimension": 16,
        "count": 1,
        "witness": [[0] * 4] * 4,
    }
    assert {"coverage", "audit", "class-sizes", "nullity"} <= {check["name"] for check in result["checks"]}
    again = site.run("census -n 4 -q 3")
    assert "is stored" in again.stderr
    assert "40,622,472" in again.stdout
    assert site.json("verify 1 --recompute 0.2")["verified"]
    site.sql("UPDATE findings SET count = count - 1 WHERE position = 1")
    assert "FAILED  merge" in site.run("verify 1", status=1).stdout
    assert site.json("results 1", status=1)["dimensions"] == {}


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_command_leaves_no_process_and_goes_on_from_its_shards(site, number):
    site.environment["COMMUTANT_SHARD_SECONDS"] = "0.1"
    site.run("migrate")
    command = site.start(SLOW, patch=SLEEPING_ENGINE)
    until(lambda: site.sql("SELECT id FROM shards"))
    processes = family(command.pid)
    assert len(processes) >= 7
    command.send_signal(number)
    assert command.wait() == (130 if number == signal.SIGINT else -number)
    until(lambda: gone(processes), 10)
    kept = site.sql("SELECT id, worker, digest FROM shards")
    assert site.job(1).active
    (site.folder / "hurry").touch()
    again = site.start(SLOW, patch=SLEEPING_ENGINE)
    assert again.wait() == 0, again.log()
    assert dimensions(json.loads(again.output())) == dimensions_of(5, 2, "symmetric")
    assert set(kept) < set(site.sql("SELECT id, worker, digest FROM shards"))


def test_commands_at_once_on_a_new_database_all_finish(site):
    commands = [site.start(f"census -n 3 -q {q} --workers 1 --json") for q in (3, 4, 4)]
    for command, q in zip(commands, (3, 4, 4), strict=True):
        assert command.wait() == 0, command.log()
        assert dimensions(json.loads(command.output())) == dimensions_of(3, q)


def test_a_batch_comes_back_in_order(site):
    cases = [case for case in MATRICES if case["field"] == 9] * 20
    lines = [json.dumps({"name": f"m{i}", "matrix": case["matrix"]}) for i, case in enumerate(cases)]
    result = site.json("batch - -q 9", input="\n".join(lines))
    found = result["matrices"]
    assert [(row["witness"], row["count"]) for row in result["classes"]] == [
        (case["matrix"], 20) for case in cases[: len(cases) // 20]
    ]
    assert [(row["name"], row["invariant_factors"], row["dimension"]) for row in found] == [
        (f"m{i}", case["invariant_factors"], case["dimension"]) for i, case in enumerate(cases)
    ]


@pytest.mark.slow
def test_a_batch_of_pairs_stores_its_verdicts(site):
    cases = [case for case in TUPLES if case["field"] == 3]
    text = json.dumps([{"left": case["left"], "right": case["right"]} for case in cases])
    found = site.json("batch - -q 3", input=text)["pairs"]
    assert [(row["similar"], row["dimension"], row["conjugator"] is not None) for row in found] == [
        (case["similar"], case["intertwiner_dimension"], case["similar"]) for case in cases
    ]
    assert site.json("verify 1")["verified"]


@pytest.mark.slow
def test_a_shard_whose_record_is_missing_fails_its_job_and_is_named(site):
    site.run("batch - -q 5 --detach", input="[[1]]")
    site.sql("DELETE FROM inputs")
    (check,) = site.json("resume 1", status=1)["checks"]
    assert (check["name"], check["passed"], check["detail"][:12]) == ("computation", False, "shard [0, 1)")
