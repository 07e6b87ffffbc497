"""No commit waits for its job's row, and every task is counted all the same."""

from contextlib import contextmanager

import empty_databases
import pytest
import small_jobs
import stored
from vectors import dimensions_of

from commutant.store import tasks
from commutant.store.copying import copy_jobs
from commutant.store.counters import count_all_notes
from commutant.store.database import Database
from commutant.store.jobs import find_job, list_jobs
from commutant.store.removal import delete_job
from commutant.store.results import read_dimensions
from commutant.store.trust import withdraw_worker


@pytest.fixture
def database(postgres):
    # A statement that had to wait would fail.
    url = empty_databases.new_postgresql(postgres) + "&options=-c%20lock_timeout%3D2s"
    with Database.open(url) as opened, small_jobs.cut_finely():
        yield opened


@contextmanager
def locked(database):
    with database.read() as connection:
        connection.exec_driver_sql("UPDATE jobs SET activity = NULL")
        yield


def commit_behind_a_lock(database, job_id, workers):
    stored.cut(database, job_id, len(workers))
    leases = [tasks.claim(database, None, worker, 1, 60) for worker in workers]
    with locked(database):
        for lease in leases:
            stored.do(database, lease)
        count_all_notes(database)


def finishes_exactly(database, job_id):
    job = stored.finish(database, job_id)
    return job.verified and job.completed == job.visited == 2**16 and read_dimensions(database, job_id)


def test_the_scheduler_counts_what_was_committed_behind_a_lock(database):
    job_id = small_jobs.submit(database, "census")
    commit_behind_a_lock(database, job_id, ["one@here"] * 3)
    assert (find_job(database, job_id).completed, tasks.claim(database, None, "one@here", 1, 60)) == (0, None)
    for _ in range(2):
        count_all_notes(database)
        assert find_job(database, job_id).completed == 2**16
    assert finishes_exactly(database, job_id) == dimensions_of(4, 2)


@pytest.mark.parametrize("phase", ["classify", "merge", "prove"])
def test_a_withdrawal_takes_the_uncounted_tasks_into_account(database, phase):
    job_id = small_jobs.submit(database, "census")
    stored.finish(database, job_id, "bad@there", until=phase)
    commit_behind_a_lock(database, job_id, ["bad@there"])
    assert withdraw_worker(database, "there") == {job_id: 1}
    count_all_notes(database)
    assert find_job(database, job_id).completed == 0
    assert finishes_exactly(database, job_id) == dimensions_of(4, 2)


def test_uncounted_tasks_are_copied_and_deleted_with_their_job(database, tmp_path):
    job_id = small_jobs.submit(database, "census")
    commit_behind_a_lock(database, job_id, ["one@here", "two@here"])
    copy_jobs(database.url, url := f"sqlite:///{tmp_path}/copy.db", lambda *progress: None)
    with Database.open(url) as copy:
        count_all_notes(copy)
        assert finishes_exactly(copy, job_id) == dimensions_of(4, 2)
    delete_job(database, job_id)
    assert list(list_jobs(database)) == []
