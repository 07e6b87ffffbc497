"""Fills a database in this process, for tests of what is stored. The tests of the queue use real workers instead."""

from itertools import pairwise

from commutant.api.records import record_job
from commutant.core.jobs.census import Census
from commutant.core.values import never_cancelled
from commutant.store import tasks
from commutant.store.jobs import find_job, read_specification
from commutant.store.submission import submit_job
from commutant.worker.task_work import perform


def cut(database, job_id, pieces=1, *, at=()):
    """Queue what is left of a job's phase as so many tasks, and say whether anything was."""
    for job in tasks.read_backlog(database, [job_id], 1).uncut:
        edges = sorted({*at, *(job.cut + (job.total - job.cut) * i // pieces for i in range(pieces + 1))})
        cuts = [tasks.Cut(job_id, job.phase, job.priority, i, i + 1, a, b) for i, (a, b) in enumerate(pairwise(edges))]
        tasks.add_tasks(database, cuts)
        return True
    return False


def do(database, lease):
    perform(database, lease, read_specification(database, lease.job_id), never_cancelled).commit()


def finish(database, job_id, worker="test@here", *, pieces=1, until=None):
    """Do a job's tasks to its end, or until it reaches a phase."""
    while (job := find_job(database, job_id)).phase != until:
        if lease := tasks.claim(database, [job_id], worker, 1, 60):
            do(database, lease)
        elif not cut(database, job_id, pieces):
            break
    return job


def census(database, *, pieces=1, name=None, fresh=False, **options):
    return finish(database, submit_job(database, Census(**options), name=name, fresh=fresh), pieces=pieces)


def batch(database, records, field, *, pieces=1, name=None):
    with record_job(records, field) as (specification, inputs):
        return finish(database, submit_job(database, specification, inputs=inputs, name=name), pieces=pieces)
