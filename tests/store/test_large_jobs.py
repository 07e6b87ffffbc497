"""Jobs with many classes or very large counts, at a small scale: folding, limits, digests and exact sums."""

import csv
import io
import json
import zlib

import numpy as np
import stored
from vectors import dimensions_of

from commutant.core.census import shards, tally_slices
from commutant.core.jobs.census import Census
from commutant.exports import export
from commutant.exports.bundles import import_bundle
from commutant.service.job_reports import results_document
from commutant.service.queries import find_rows, sum_rows
from commutant.service.searched_jobs import Query
from commutant.store import stored_tallies, tasks, trust
from commutant.store.jobs import JobStatus, find_job
from commutant.store.results import read_dimensions, verify_job
from commutant.store.submission import submit_job


def one(database, statement):
    with database.read() as connection:
        return connection.exec_driver_sql(statement).scalar_one()


def sound(database, job):
    return all(check.passed for check in verify_job(database, job))


def test_folded_shards_take_room_by_class_and_can_be_withdrawn_and_recomputed(database, monkeypatch):
    monkeypatch.setattr(stored_tallies, "FOLD_COUNT", 3)
    job_id = submit_job(database, Census(n=3, field=3))
    stored.cut(database, job_id, 24)
    for _ in range(8):
        stored.do(database, tasks.claim(database, None, "bad@there", 1, 60))
    assert stored.finish(database, job_id).verified
    # Each of the 24 shards meets most of the 39 classes.
    assert one(database, "SELECT sum(entries) FROM slices") <= 4 * 39
    assert trust.queue_recomputation(database, job_id, 1) == 24
    assert sound(database, stored.finish(database, job_id, "third@here"))
    assert 0 < trust.withdraw_worker(database, "there")[job_id] <= 8
    assert sound(database, stored.finish(database, job_id))
    assert read_dimensions(database, job_id) == dimensions_of(3, 3)


def test_a_census_past_the_limit_stops_early_and_names_a_coarser_tally(database, monkeypatch):
    monkeypatch.setattr(stored_tallies, "FOLD_COUNT", 2)
    monkeypatch.setattr(tally_slices, "MAX_CLASSES", 60)
    job_id = submit_job(database, Census(n=2, field=13, tally="class"))
    stored.cut(database, job_id, 13)
    job = stored.finish(database, job_id)
    assert (job.status, job.completed < job.total / 2) == (JobStatus.FAILED, True)
    assert "more than 60 classes" in job.error
    assert "--tally degrees" in job.error


def test_a_shard_that_meets_too_many_classes_is_halved(database, monkeypatch):
    monkeypatch.setattr(shards, "MOST_CLASSES", 10)
    job = stored.census(database, n=2, field=3)
    assert one(database, "SELECT count(*) FROM shards") > 1
    assert read_dimensions(database, job.id) == dimensions_of(2, 3)


def test_digests_depend_on_neither_zlib_nor_numpys_generator(database, monkeypatch):
    matrices = np.random.default_rng(1).integers(5, size=(3, 40, 40)).tolist() + [np.eye(9, dtype=int).tolist()] * 20
    jobs = [stored.census(database, n=3, field=5, sample=500, pieces=2), stored.batch(database, matrices, 5, pieces=2)]
    compress, compressobj = zlib.compress, zlib.compressobj
    monkeypatch.setattr(zlib, "compress", lambda data, *level: compress(data, 0))
    monkeypatch.setattr(zlib, "compressobj", lambda *level, **strategy: compressobj(0))
    monkeypatch.setattr(np.random, "default_rng", lambda seed=None: np.random.Generator(np.random.SFC64(seed)))
    for job in jobs:
        assert trust.queue_recomputation(database, job.id, 1) == 2
        assert sound(database, stored.finish(database, job.id, "other@there"))
    assert one(database, "SELECT count(recomputed_digest) FROM shards") == 4


def test_counts_beyond_64_bits_are_exact_everywhere(database, tmp_path):
    # Such a matrix is cyclic when its superdiagonal has no zero.
    q, options = 211, {"n": 5, "family": "strictly-upper-triangular", "tally": "class"}
    cyclic, job = (q - 1) ** 4 * q**6, stored.census(database, field=q, **options)
    assert stored.census(database, field=2, **options).verified
    assert (job.verified, job.total, job.completed) == (True, q**10, q**10)
    assert read_dimensions(database, job.id)[5] == results_document(database, job)["dimensions"]["5"] == cyclic
    counts = [row.count for row in find_rows(database, Query.of(sort="-count"), print)]
    assert (counts, counts[0], counts[2] > 2**63) == (sorted(counts, reverse=True), cyclic, True)
    assert [group["count"] for group in sum_rows(database, Query.of(), "n", print)] == [q**10 + 2**10]
    written = {kind: b"".join(export(database, job, kind)) for kind in ("csv", "jsonl", "latex", "bundle", "svg")}
    assert str(cyclic) in {row["count"] for row in csv.DictReader(io.StringIO(written["csv"].decode()))}
    assert cyclic in {json.loads(line)["count"] for line in written["jsonl"].splitlines()}
    assert f"5 & {cyclic} &".encode() in written["latex"]
    (tmp_path / "b.json").write_bytes(written["bundle"])
    imported = find_job(database, import_bundle(database, str(tmp_path / "b.json"), print))
    assert (imported.total, imported.visited, sound(database, imported)) == (q**10, job.visited, True)
