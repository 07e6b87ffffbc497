"""`commutant sweep` and `Client.sweep`, with real workers."""

import json
import signal

import pytest
from services import SLEEPING_ENGINE, until

from commutant import Client, InputError
from commutant.service.session import Session


def dimensions(cell):
    return {int(dimension): count for dimension, count in cell["dimensions"].items()}


def test_the_command_runs_ordinary_jobs_and_reuses_them(cli):
    line = "sweep -n 1..2 -q 2,3,4,5"
    assert cli("census -n 2 -q 3 --detach --json").json["job"] == 1
    left = cli(f"{line} --detach --name small --json")
    assert ({cell["status"] for cell in left.json["cells"]}, "commutant up" in left.err) == ({"queued"}, True)
    found = cli(f"{line} --workers 1 --json").json
    cell = found["cells"][5]
    assert (cell["n"], cell["field"], cell["job"], cell["dimensions"]) == (2, "GF(3)", 1, {"2": 78, "4": 3})
    scalars = {"n": 2, "quantity": "dimension 4", "fields": "all", "polynomial": [0, 1], "confirmed_by": 2}
    assert scalars | {"more_fields": 0} in found["fits"]
    assert cli("status 'small n = 2 over GF(3)' --json").json["job"] == 1

    again = cli(f"{line} --nilpotent")
    assert "8 of 8 cells are stored" in again.err
    assert ["5", "1", "25"] in [text.split() for text in again.out.splitlines()]
    assert "GF(5), matches: 1, 25 " in " ".join(again.out.split())
    assert "GF(5), matching classes: 1, 2 " in " ".join(again.out.split())
    assert "conjecture, agrees with 3 further fields" in again.out
    jordan = cli(f"{line} --matrix - --format csv", stdin="0 1\n0 0")
    assert [text.split(",")[-2] for text in jordan.out.splitlines()[5:]] == [str(q * q - 1) for q in (2, 3, 4, 5)]
    assert "Every fit is a conjecture" in jordan.err
    assert r"\begin{tabular}" in cli(f"{line} --format latex").out
    assert cli(f"{line} --checks").out.count("\njob ") == 8

    prices = cli("sweep -n 2 -q 5,7 --dry-run --json").json
    assert [(cell["total"], cell["seconds"] > 0) for cell in prices["cells"]] == [(625, False), (2401, True)]
    assert len(cli("jobs --json").json) == 8


def test_a_cell_that_is_too_large_is_named_and_nothing_is_queued(cli):
    for more in ("", "--dry-run"):
        assert "error: n = 40 over GF(2): " in cli(f"sweep -n 2,40 -q 2,3 {more}", status=2).err
    assert "not a format" in cli("sweep -n 2 -q 2 --format png", status=2).err
    assert "over GF(3): standard input: " in cli("sweep --from - -q 2,3", stdin="1/3 0\n0 1", status=2).err
    assert cli("jobs --json").json == []


def test_an_interrupted_sweep_goes_on_from_its_shards(site):
    site.environment["COMMUTANT_SHARD_SECONDS"] = "0.1"
    site.run("migrate")
    line = "sweep -n 3 -q 2,4 --engine smith --family symmetric --workers 1 --json"
    command = site.start(line, patch="import signal; signal.signal(signal.SIGINT, signal.default_int_handler)")
    until(lambda: site.sql("SELECT id FROM shards WHERE job_id = 2"))
    command.send_signal(signal.SIGINT)
    assert command.wait() == 130
    assert "the same command keeps the finished censuses" in command.log()
    kept = site.sql("SELECT id, worker, digest FROM shards")
    again = site.start(line, patch=SLEEPING_ENGINE)
    assert again.wait() == 0, again.log()
    cells = json.loads(again.output())["cells"]
    assert [(cell["job"], dimensions(cell)) for cell in cells] == [
        (job, {3: q**6 - q**4, 5: q**4 - q, 9: q}) for job, q in ((1, 2), (2, 4))
    ]
    assert set(kept) < set(site.sql("SELECT id, worker, digest FROM shards"))


def test_a_sweep_prints_its_table_though_cells_are_deleted_while_it_waits(cli, monkeypatch):
    wait = Session.wait

    def delete_and_wait(session, job_id, *options):
        if job_id == 2:
            session.delete(1)
            session.delete(3)
        return wait(session, job_id, *options)

    monkeypatch.setattr(Session, "wait", delete_and_wait)
    printed = cli("sweep -n 2 -q 2,3,5 --workers 1 --json", status=1)
    cells = printed.json["cells"]
    assert [(cell["status"], dimensions(cell)) for cell in cells] == [
        ("deleted", {}),
        ("done", {2: 78, 4: 3}),
        ("deleted", {}),
    ]
    assert "2 of 3 cells were deleted; the same command tries again" in printed.err


def test_the_client_sweeps_and_a_notebook_shows_it(tmp_path):
    seen = []
    with Client(home=tmp_path, workers=1) as client:
        sweep = client.sweep(range(1, 3), [2, 3, 4, 5, 7], nilpotent=True, progress=seen.append)
        assert [(fit.n, fit.polynomial) for fit in sweep.fits] == [(1, [1]), (2, [0, 0, 1]), (1, [1]), (2, [2])]
        assert seen[-1].status == "done"
        assert "<td>q^2</td><td>conjecture, agrees with 2 further fields</td>" in sweep._repr_html_()
        assert client.results(sweep.cells[-1].job).total == 7**4

        listed = client.sweep(
            field="2,3,Q", matrices=iter([[[0, 2], [0, 0]], [[0, 3], [0, 0]]]), rank=1, engine="smith"
        )
        assert [cell.matches for cell in listed.cells] == [1, 1, 2]
        diagonal = client.sweep(field=[2, 3], template=[["a", 0], [0, "b"]])
        assert [cell.dimensions for cell in diagonal.cells] == [{2: 2, 4: 2}, {2: 6, 4: 3}]
        with pytest.raises(TimeoutError, match="the same call goes on"):
            client.sweep(5, 2, engine="smith", timeout=0, progress=False)
        assert not client.sweep(5, 2, engine="smith", wait=False).ended
        with pytest.raises(InputError, match="'famly' is no option"):
            client.sweep(2, 2, famly="symmetric")
