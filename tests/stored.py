"""Fills a database in this process, for tests of what is stored. The tests of the queue use real workers instead."""

from itertools import pairwise

from commutant.api.records import record_job
from commutant.core.jobs.census import Census
from commutant.core.values import no_pulse
from commutant.store import tasks
from commutant.store.jobs import Action, find_job, read_specification
from commutant.store.results import close_job
from commutant.store.shards import commit_shard
from commutant.store.submission import read_inputs, submit_job


def cut(database, job_id, pieces=1):
    """Queue the whole of a job as so many tasks."""
    job = find_job(database, job_id)
    edges = sorted({job.total * i // pieces for i in range(pieces + 1)})
    cuts = [tasks.Cut(job_id, job.priority, i, i + 1, a, b) for i, (a, b) in enumerate(pairwise(edges))]
    tasks.add_tasks(database, cuts)


def do(database, lease):
    specification = read_specification(database, lease.job_id)
    if lease.action is Action.CLOSE:
        close_job(database, lease, specification, no_pulse)
    else:
        inputs = list(read_inputs(database, lease.job_id, lease.start, lease.stop))
        commit_shard(database, lease, specification.compute(lease.start, lease.stop, inputs, no_pulse), 0.01)


def finish(database, job_id, worker="test@here"):
    while lease := tasks.claim(database, [job_id], worker, 1, 60):
        do(database, lease)
    return find_job(database, job_id)


def census(database, *, pieces=1, name=None, fresh=False, **options):
    job_id = submit_job(database, Census(**options), name=name, fresh=fresh)
    cut(database, job_id, pieces)
    return finish(database, job_id)


def batch(database, records, field, *, pieces=1, name=None):
    with record_job(records, field) as (specification, inputs):
        job_id = submit_job(database, specification, inputs=inputs, name=name)
    cut(database, job_id, pieces)
    return finish(database, job_id)
