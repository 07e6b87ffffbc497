"""A recount belongs to its job, and several commands may ask for it at once."""

import json
import signal

import pytest
import stored
from services import Site, until
from sqlalchemy import func, select

from commutant import Client
from commutant.api.censuses import census_job
from commutant.core.errors import CommutantError
from commutant.core.jobs.recount import Recount
from commutant.service.recounts import begin_recount, end_recount
from commutant.store import models, tasks
from commutant.store.jobs import cancel_job, find_job, read_specification
from commutant.store.recounts import adopt_recounts
from commutant.store.removal import delete_job
from commutant.store.results import read_checks, read_dimensions, verify_job
from commutant.store.submission import submit_job

# Makes a command leave a file once it waits for a job.
ANNOUNCING = """
import os, pathlib
from commutant.service.session import Session
serve = Session.serve
Session.serve = lambda *arguments: (serve(*arguments), pathlib.Path(f"waiting-{os.getpid()}").touch())
"""


@pytest.fixture
def job(database):
    return stored.census(database, n=2, field=3)


def counted(database, job):
    return stored.finish(database, begin_recount(database, job).id)


def numbers(database):
    with database.read() as connection:
        return connection.scalars(select(models.jobs.c.id).order_by(models.jobs.c.id)).all()


def is_empty(database):
    with database.read() as connection:
        return not any(connection.scalar(select(func.count()).select_from(t)) for t in models.metadata.sorted_tables)


def meanwhile(monkeypatch, action):
    """Have something happen once, just as a comparison begins to read."""
    compare = Recount.compare

    def late(*arguments):
        monkeypatch.setattr(Recount, "compare", compare)
        action()
        return compare(*arguments)

    monkeypatch.setattr(Recount, "compare", late)


@pytest.mark.parametrize("sound", [True, False])
def test_the_later_of_two_comparisons_gets_the_outcome_of_the_first(database, job, monkeypatch, sound):
    if not sound:
        with database.write() as connection:
            connection.exec_driver_sql("UPDATE findings SET count = count + 1")
    second, first = counted(database, job), []
    assert begin_recount(database, job).id == second.id
    meanwhile(monkeypatch, lambda: first.append(end_recount(database, job, second)))
    check = end_recount(database, job, second)
    assert [check] == first
    assert check.passed == sound
    assert check in read_checks(database, job.id)
    assert (find_job(database, job.id).verified, numbers(database)) == (sound, [job.id])


def test_a_recount_that_is_deleted_during_the_comparison_gives_no_outcome(database, job, monkeypatch):
    second = counted(database, job)
    meanwhile(monkeypatch, lambda: delete_job(database, second.id))
    with pytest.raises(CommutantError, match="the recount of job 1 has been deleted"):
        end_recount(database, job, second)
    assert "recount" not in [check.name for check in verify_job(database, job)]

    assert end_recount(database, job, counted(database, job)).passed
    job = find_job(database, job.id)
    second = counted(database, job)
    meanwhile(monkeypatch, lambda: delete_job(database, second.id))
    assert end_recount(database, job, second) is None


def test_a_job_that_is_deleted_during_the_comparison_leaves_nothing_and_gets_no_recount(database, job, monkeypatch):
    second = counted(database, job)
    meanwhile(monkeypatch, lambda: delete_job(database, job.id))
    with pytest.raises(CommutantError, match="job 1 has been deleted"):
        end_recount(database, job, second)
    with pytest.raises(CommutantError, match="job 1 was deleted"):
        begin_recount(database, job)
    assert is_empty(database)


def test_a_running_recount_is_cancelled_and_deleted_with_its_own_job_alone(database, job):
    twin = stored.census(database, n=2, field=3, fresh=True)
    second, other = begin_recount(database, job), begin_recount(database, twin)
    stored.cut(database, second.id)
    lease = tasks.claim(database, [second.id], "test@here", 1, 60)
    assert find_job(database, job.id).recount.status == "running"
    cancel_job(database, job.id)
    assert [find_job(database, each.id).status for each in (job, second, other)] == ["done", "cancelled", "queued"]
    assert begin_recount(database, job).id == second.id
    delete_job(database, job.id)
    assert tasks.renew_all(database, {lease.token: lease.id}, 60) == set()
    assert numbers(database) == [twin.id, other.id]


def test_the_recount_of_a_file_is_deleted_with_its_inputs(database):
    with census_job({"field": 2}, [[[1, 0], [0, 1]], [[0, 1], [0, 0]]]) as (census, inputs):
        job = stored.finish(database, submit_job(database, census, inputs=inputs))
    assert end_recount(database, job, counted(database, job)).passed
    begin_recount(database, job)
    delete_job(database, job.id)
    assert is_empty(database)


def test_recounts_of_release_0_2_0_go_to_their_jobs_or_are_deleted(url, database, job):
    gone = stored.census(database, n=2, field=3, tally="degrees")
    # That release submitted a recount like any job, and stored its total as the count of dimension 0.
    old, _ = (submit_job(database, Recount.of(read_specification(database, each.id))) for each in (job, gone))
    stored.finish(database, old)
    assert read_dimensions(database, old) == {}
    with database.write() as connection:
        connection.execute(models.dimensions.insert().values(job_id=old, dimension=0, count=81))
    delete_job(database, gone.id)

    with Client(database_url=url) as client:
        assert client.status(job.id).recount.job == old
    adopt_recounts(database)
    assert numbers(database) == [job.id, old]
    assert all(check.passed for check in verify_job(database, find_job(database, old)))
    assert end_recount(database, job, begin_recount(database, job)).passed
    assert numbers(database) == [job.id]


def test_a_recount_shows_in_the_status_of_its_job(cli, url, database, job, monkeypatch):
    monkeypatch.setenv("COMMUTANT_DATABASE_URL", url)
    assert cli("status 1 --json").json["recount"] is None
    second = begin_recount(database, job)
    assert "recount: queued at 0.0%" in cli("status 1").out
    assert "done, recount queued" in cli("jobs").out
    assert [each["recount"]["job"] for each in cli("jobs --json").json] == [second.id]
    cancelled = cli("cancel 1 --json")
    assert (cancelled.json["status"], cancelled.json["recount"]["status"], cancelled.err) == ("done", "cancelled", "")
    counted(database, job)
    assert "not compared yet" in cli("status 1").out
    assert "is a recount" in cli(f"results {second.id}", status=1).err


def test_two_commands_share_a_recount_and_outlast_ctrl_c_on_a_third(tmp_path, url, database, job):
    with Site(tmp_path, url) as site:
        site.start_broker()
        interrupted, *others = commands = [site.start("verify 1 --recount --json", patch=ANNOUNCING) for _ in range(3)]
        until(lambda: all((tmp_path / f"waiting-{command.pid}").exists() for command in commands))
        interrupted.send_signal(signal.SIGINT)
        assert interrupted.wait(60) == 130
        assert "`commutant cancel 1` stops it" in interrupted.log()
        assert (site.job(1).recount.status, numbers(database)) == ("queued", [1, 2])
        site.start("scheduler")
        site.start_worker()
        for command in others:
            assert command.wait(120) == 0, command.log()
            details = {check["name"]: check["detail"] for check in json.loads(command.output())["checks"]}
            # There are q² + q similarity classes of 2×2 matrices.
            assert details["recount"].endswith("gave the same 12 rows")
        assert numbers(database) == [1]
