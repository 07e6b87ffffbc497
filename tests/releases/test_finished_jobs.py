"""Today's code gives the identities, digests, seals and samples that a release stored for its finished jobs."""

import json

import pytest
from releases.product import RELEASES, Product, read_manifest

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name, scope="module")

JOB = "SELECT identity, specification, kind, field, n, family, subspace, exact, total FROM jobs WHERE id = {}"
INPUTS = "SELECT position, size, record FROM inputs WHERE job_id = {} ORDER BY position"
LATEST_ALIKE = "SELECT max(id) FROM jobs WHERE identity = (SELECT identity FROM jobs WHERE id = {})"
ROWS = (
    "SELECT position, name, n, dimension, count, invariant_factors, degrees, factor_count, characteristic_polynomial, "
    'minimal_polynomial, rank, nilpotent, invertible, cyclic, semisimple, witness, "similar" '
    "FROM findings WHERE job_id = {} ORDER BY position"
)


@pytest.fixture(scope="module")
def manifest(release):
    return read_manifest(release)


@pytest.fixture
def old(release, manifest, tmp_path_factory):
    """The release's database."""
    with Product(tmp_path_factory.mktemp("old"), manifest["files"]) as product:
        product.restore(release / "finished.sqlite.sql.xz")
        yield product


@pytest.fixture
def new(manifest, tmp_path):
    """An empty database, with a broker and no workers."""
    with Product(tmp_path, manifest["files"]) as product:
        product.start_broker()
        yield product


def test_each_request_stores_the_same_identity_specification_and_inputs(manifest, old, new):
    for line, old_job in manifest["finished"].items():
        new_job = new.submit(f"{line} --fresh")
        assert new.rows(JOB.format(new_job)) == old.rows(JOB.format(old_job)), line
        assert new.rows(INPUTS.format(new_job)) == old.rows(INPUTS.format(old_job)), line


def test_each_bundle_is_exported_with_the_same_contents_and_digest(manifest, old):
    for line, text in manifest["bundles"].items():
        exported = old.command(f"export {manifest['finished'][line]} --format bundle")
        assert json.loads(exported) == json.loads(text), line


def test_each_bundle_is_imported_with_the_identity_and_rows_of_its_job(manifest, old, new):
    for line, text in manifest["bundles"].items():
        (new.folder / "bundle.json").write_text(text)
        new_job = json.loads(new.command("import bundle.json --json"))["job"]
        for query in (JOB, INPUTS, ROWS):
            assert new.rows(query.format(new_job)) == old.rows(query.format(manifest["finished"][line])), line
        assert new.sql(f"SELECT imported FROM jobs WHERE id = {new_job}") == [(json.loads(text)["digest"],)]


def test_each_shard_is_computed_again_with_the_same_digest_and_each_recount_is_found(manifest, old):
    """A shard's digest covers the first index of each class, so it fixes the order of a walk and a sample's stream."""
    old.start_service()
    # Release 0.2.0 did not record whose a recount was, so it goes to the latest census of the same work.
    recounted = {manifest["finished"][line] for line in manifest["finished recounts"]}
    recounted |= {old.sql(LATEST_ALIKE.format(job))[0][0] for job in recounted}
    with old.client() as client:
        for line, job in manifest["finished"].items():
            recount = job in recounted
            checks = {check.name: check.passed for check in client.verify(job, recompute=1, recount=recount)}
            assert all(checks.values()), (line, checks)
            assert ("recount" in checks) == recount, line
    assert old.sql("SELECT job_id FROM shards WHERE recomputed_digest IS NULL OR recomputed_digest != digest") == []
    # A recount is deleted once it has been compared. One that was not found would still be there.
    assert old.sql("SELECT id FROM jobs WHERE kind = 'recount'") == []
