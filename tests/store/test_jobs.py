"""The life of a job in the store, on SQLite and on PostgreSQL."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import stored
from vectors import dimensions_of

from commutant.core.errors import InputError
from commutant.core.jobs.census import Census
from commutant.store import tasks
from commutant.store.jobs import JobStatus, cancel_job, find_job, list_jobs, resume_job
from commutant.store.results import read_dimensions, verify_job
from commutant.store.submission import QueueFullError, submit_job
from commutant.store.trust import withdraw_worker

SMALL = Census(n=3, field=2)


def sql(database, statement):
    with database.write() as connection:
        connection.exec_driver_sql(statement)


def claim(database, worker="one@here", seconds=60):
    return tasks.claim(database, None, worker, 1, seconds)


def queued(database, pieces=1, **options):
    job_id = submit_job(database, SMALL, **options)
    stored.cut(database, job_id, pieces)
    return job_id


def test_the_same_work_is_the_same_job_unless_fresh(database):
    first = submit_job(database, SMALL)
    assert submit_job(database, Census(n=3, field="GF(2)", entries=(1, 0))) == first
    assert submit_job(database, SMALL, fresh=True) != first


def test_a_job_is_found_by_number_or_name(database):
    job_id = submit_job(database, SMALL, name="'; DROP TABLE jobs; --")
    assert find_job(database, str(job_id)) == find_job(database, "'; DROP TABLE jobs; --")
    with pytest.raises(InputError, match="there is no job"):
        find_job(database, 10**30)


def test_the_largest_total_is_stored_exactly(database):
    huge = Census(n=8, field=2, sample=2**62 - 1)
    assert find_job(database, submit_job(database, huge)).total == 2**62 - 1


def test_a_full_queue_refuses_new_work_only(database):
    job_id = submit_job(database, SMALL, most_active=1)
    assert submit_job(database, SMALL, most_active=1) == job_id
    with pytest.raises(QueueFullError):
        submit_job(database, Census(n=2, field=2), most_active=1)
    assert len(list(list_jobs(database))) == 1


def test_each_task_is_claimed_once(database):
    queued(database, 40)
    with ThreadPoolExecutor(4) as pool:
        leases = list(pool.map(lambda _: claim(database), range(48)))
    assert sorted(lease.start for lease in leases if lease) == [512 * i // 40 for i in range(40)]


def test_two_schedulers_cannot_cut_the_same_range(database):
    job_id = queued(database, 2)
    tasks.add_tasks(database, [tasks.Cut(job_id, "classify", 0, 0, 1, 0, 256)])
    assert [bool(claim(database)) for _ in range(3)] == [True, True, False]


def test_an_expired_lease_cannot_commit(database):
    job_id = queued(database)
    late = claim(database, seconds=0.001)
    time.sleep(0.02)
    assert tasks.recover_expired(database) == 1
    second = claim(database, "two@here")
    with pytest.raises(tasks.LeaseLostError):
        stored.do(database, late)
    stored.do(database, second)
    with pytest.raises(tasks.LeaseLostError):
        stored.do(database, second)
    assert stored.finish(database, job_id).verified
    assert read_dimensions(database, job_id) == dimensions_of(3, 2)


def test_a_higher_priority_goes_first(database):
    queued(database)
    urgent = queued(database, fresh=True, priority=1)
    assert claim(database).job_id == urgent


def test_cancelling_ends_the_leases_and_keeps_the_shards(database):
    job_id = queued(database, 4)
    stored.do(database, claim(database))
    lease = claim(database)
    cancel_job(database, job_id)
    assert not tasks.renew_all(database, {lease.token: lease.id}, 60)
    assert claim(database) is None
    tasks.release(database, lease)
    resume_job(database, job_id)
    assert find_job(database, job_id).completed == 128
    assert stored.finish(database, job_id).verified


def test_a_shard_that_keeps_failing_fails_its_job_until_resumed(database):
    job_id = queued(database)
    while lease := claim(database):
        tasks.report_error(database, lease, "out of luck")
    job = find_job(database, job_id)
    assert job.status is JobStatus.FAILED
    assert job.error == "shard [0, 512) failed 3 times, last on worker one@here: out of luck"
    resume_job(database, job_id)
    assert stored.finish(database, job_id).verified


def test_work_of_another_series_is_refused(database):
    queued(database)
    sql(database, "UPDATE jobs SET version = '99.0.0'")
    assert claim(database) is None


def test_withdrawing_a_worker_queues_its_shards_again(database):
    job_id = queued(database, 4)
    stored.do(database, claim(database, "bad@there"))
    stored.finish(database, job_id)
    assert withdraw_worker(database, "there") == {job_id: 1}
    job = find_job(database, job_id)
    assert (job.verified, job.completed, read_dimensions(database, job_id)) == (False, 384, {})
    assert stored.finish(database, job_id).verified


COLUMNS = "job_id, start, stop, worker, version, seconds, digest, checks, payload, matrices, receipt"
DAMAGE = {
    "DELETE FROM shards WHERE start = 128": ("coverage", "no shard covers [128, 256)"),
    f"INSERT INTO shards ({COLUMNS}) SELECT {COLUMNS} FROM shards WHERE start = 128": (
        "coverage",
        "[128, 256) repeats",
    ),
    "UPDATE shards SET digest = 'x' WHERE start = 256": ("coverage", "shard [256, 384)"),
    "UPDATE findings SET count = count + 1 WHERE position = 0": ("class-sizes", "0,1|0,1|0,1 was counted 2 times"),
    "DELETE FROM findings WHERE position = 0": ("merge", "has no row"),
    "UPDATE dimensions SET count = 99 WHERE dimension = 5": ("totals", "dimension 5"),
    "UPDATE findings SET witness = '[[0,0,0],[0,0,0],[0,1,1]]' WHERE position = 1": ("membership", "matrix 1,"),
    "UPDATE findings SET transformation = '[[0,0,0],[0,0,0],[0,0,0]]' WHERE position = 1": (
        "invertibility",
        "matrix 1,",
    ),
    "UPDATE findings SET rank = 3 WHERE position = 0": ("description", "matrix 0,"),
    "UPDATE findings SET cyclic = NOT cyclic WHERE position = 0": ("columns", "position 0"),
    "UPDATE lookups SET minimal_polynomial = characteristic_polynomial": ("columns", "position 0"),
    "DELETE FROM lookups": ("columns", "position 0"),
    "UPDATE findings SET invariant_factors = 'junk' WHERE position = 0": ("description", "matrix 0,"),
}


@pytest.mark.slow
@pytest.mark.parametrize("statement", DAMAGE, ids=range(len(DAMAGE)))
def test_verify_catches_damage_and_fails_the_job(database, statement):
    job = stored.census(database, n=3, field=2, pieces=4)
    assert job.verified
    sql(database, statement)
    name, words = DAMAGE[statement]
    assert words in {check.name: check.detail for check in verify_job(database, job) if not check.passed}[name]
    assert find_job(database, job.id).status is JobStatus.FAILED


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE findings SET dimension = 2 WHERE position = 1",
        "UPDATE findings SET name = 'other' WHERE position = 1",
        "DELETE FROM inputs",
    ],
)
def test_verify_catches_damage_to_a_batch(database, statement):
    job = stored.batch(database, {"a": [[1]], "b": [[0, 0], [0, 0]]}, 5)
    assert all(check.passed for check in verify_job(database, job))
    sql(database, statement)
    assert not all(check.passed for check in verify_job(database, job))
