"""Real workers finish the jobs that a release left in every phase, from what they had stored."""

import json
from collections import Counter

import numpy as np
import pytest
from releases.product import RELEASES, Product, read_manifest
from vectors import DATA, MATRICES, TUPLES, dimensions_of

SHARDS = "SELECT job_id, start, stop, worker, digest FROM shards"
WITHIN = json.loads((DATA / "within.json").read_text())
(TWISTED,) = [v for v in json.loads((DATA / "twisted.json").read_text()) if (v["n"], v["q"], v["twist"]) == (2, 5, 2)]


def dimensions_within(family, n, q):
    (vector,) = [v for v in WITHIN if (v["family"], v["within"], v["n"], v["q"]) == (family, "same", n, q)]
    return {int(dimension): count for dimension, count in vector["dimensions"].items()}


def dimensions_of_sample(seed, blocks):
    """Draw 2×2 matrices over GF(3) as the stream is defined. A scalar matrix has dimension 4, and any other 2."""
    scalars = 0
    for block in range(blocks):
        stream = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(block,)))
        digits = stream.random_raw(4096).astype("<u8").view("<u2") // (2**16 // 3)
        while len(again := np.flatnonzero(digits == 3)):
            digits[again] = stream.random_raw(-(-len(again) // 4)).astype("<u8").view("<u2")[: len(again)] // (
                2**16 // 3
            )
        a, b, c, d = digits.reshape(4, 4096)
        scalars += int(np.sum((a == d) & (b == 0) & (c == 0)))
    return {2: 4096 * blocks - scalars, 4: scalars}


def vectors_of_records(files):
    """Return the vectors of the batch's matrices and of the pairs, in the order of their files."""
    matrices = [
        next(v for v in MATRICES if (v["field"], v["matrix"]) == (5, record["matrix"]))
        for record in json.loads(files["matrices-5.json"])
    ]
    pairs = [
        next(v for v in TUPLES if (v["field"], v["left"], v["right"]) == (3, record["left"], record["right"]))
        for record in json.loads(files["pairs-3.json"])
    ]
    return matrices, pairs


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_unfinished_job_ends_with_the_right_counts_and_keeps_its_shards(release, url, tmp_path, request):
    manifest = read_manifest(release)
    matrices, pairs = vectors_of_records(manifest["files"])
    q = 1009
    expected = {
        "walk": dimensions_of(3, 3),
        "orbits": dimensions_of(4, 3, "symmetric"),
        "within": dimensions_within("traceless", 3, 3),
        "within by orbits": dimensions_within("strictly-upper-triangular", 4, 3),
        # The q scalar matrices; and those with the Jordan blocks a, a, b or (a, a), a.
        "large field": {3: q**9 - q - (five := q**3 * (q**3 - 1) + q * (q**3 - 1) * (q + 1)), 5: five, 9: q},
        "twist": {int(dimension): count for dimension, count in TWISTED["dimensions"].items()},
        "sample": dimensions_of_sample(seed=7, blocks=2),
        "file": dimensions_of(2, 3),
        "many classes": {2: 67**4 - 67, 4: 67},
        "batch": Counter(vector["dimension"] for vector in matrices),
        "pairs": Counter(vector["intertwiner_dimension"] for vector in pairs),
    }
    dialect = url.partition(":")[0]
    postgres = request.getfixturevalue("postgres") if dialect == "postgresql" else None
    with Product(tmp_path, manifest["files"], url) as product:
        product.restore(release / f"unfinished.{dialect}.sql.xz", postgres)
        old_shards = set(product.sql(SHARDS))
        product.start_service()
        with product.client() as client:
            for left in manifest["unfinished"]:
                if left["state"] == "cancelled":
                    client.resume(left["job"])
            product.wait_for_all_jobs()
            assert product.sql("SELECT id, error FROM jobs WHERE status != 'done'") == []
            assert old_shards < set(product.sql(SHARDS))

            for left in manifest["unfinished"]:
                results = client.results(left["job"])
                assert results.dimensions == expected[left["kind"]], left
                if left["kind"] == "batch":
                    factors = [list(map(list, row.invariant_factors)) for row in results.rows]
                    assert factors == [vector["invariant_factors"] for vector in matrices], left
                if left["kind"] == "pairs":
                    assert [row.similar for row in results.rows] == [vector["similar"] for vector in pairs], left
                if left["state"] == "inside classify":
                    assert all(check.passed for check in client.verify(left["job"])), left

            for left in manifest["unfinished recounts"]:
                checks = {check.name: check.passed for check in client.verify(left["census"], recount=True)}
                assert checks["recount"], left
        # A recount is deleted once it has been compared. One that was not found would still be there.
        assert product.sql("SELECT id FROM jobs WHERE kind = 'recount'") == []
