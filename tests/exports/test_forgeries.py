"""A bundle whose counts were changed fails, although its digest was made anew. A sound one says how strong it is."""

import json
from pathlib import Path

import pytest
import stored
from vectors import DATA

from commutant.core.stored.bundles import BundleDigest
from commutant.settings import Settings
from commutant.store.database import Database


def export(cli, **options):
    with Database.open(Settings.from_environment().database_url) as database:
        job = stored.census(database, **options)
    return cli(f"export {job.id} --format bundle").json


def save(bundle):
    digest = BundleDigest()
    for key, value in bundle.items():
        for element in value if key in ("inputs", "rows") else [] if key == "digest" else [value]:
            digest.add(key, element)
    Path("bundle.json").write_text(json.dumps(bundle | {"digest": str(digest)}))


def exchange_counts(bundle, first, second):
    assert first["dimension"] == second["dimension"]
    first["count"], second["count"] = second["count"], first["count"]
    save(bundle)


def failed(printed):
    return {check["name"] for check in printed.json["checks"] if not check["passed"]}


def test_two_rows_of_a_whole_space_by_degrees_cannot_be_exchanged(cli):
    bundle = export(cli, n=6, field=2, tally="degrees")
    exchange_counts(bundle, *(row for row in bundle["rows"] if row["degrees"] in ([1, 1, 4], [3, 3])))
    assert "degrees" in failed(cli("verify bundle.json --json", status=1))


def test_two_classes_of_a_nilpotent_family_cannot_be_exchanged(cli):
    bundle = export(cli, n=6, field=3, family="strictly-upper-triangular", visit="orbits")
    exchange_counts(bundle, *(row for row in bundle["rows"] if row["degrees"] in ([1, 1, 4], [3, 3])))
    assert failed(cli("verify bundle.json --json", status=1)) == {"frequencies"}
    assert "frequencies" in cli("import bundle.json", status=1).err


def test_a_referee_makes_the_plan_again_from_the_bundle(cli):
    bundle = export(cli, n=4, field=3, family="symmetric", visit="orbits")
    assert cli("results 1 --json").json["strength"] == "plan certified"
    assert "made again" in cli("verify 1 --plan").out
    assert "plan certified" in cli("export 1 --format latex").out
    save(bundle)
    assert cli("verify bundle.json").out.endswith("strength: its plan has no certificate here, counted elsewhere\n")
    assert cli("verify bundle.json --plan --json").json["strength"] == "plan certified, counted elsewhere"
    save(bundle | {"plan": "0" * 64})
    assert failed(cli("verify bundle.json --plan --json", status=1)) == {"plan"}
    del bundle["plan"]
    save(bundle)
    assert "--recount" in cli("verify bundle.json --plan", status=2).err


@pytest.mark.parametrize(
    ("options", "strength"),
    [
        ({"tally": "degrees"}, "confirmed by formula, every matrix visited"),
        ({"visit": "orbits"}, "confirmed by formula, plan certified"),
        ({"family": "symmetric"}, "every matrix visited"),
        ({"sample": 50}, "an estimate from a random sample"),
    ],
)
def test_a_result_ends_with_its_strength_and_hides_checks_that_cannot_fail(cli, options, strength):
    export(cli, n=3, field=2, **options)
    checks = cli("results 1 --json").json["checks"]
    lines = cli("results 1 --checks").out.splitlines()
    assert lines[-2:] == [f"all {sum(check['informative'] for check in checks)} checks passed", f"strength: {strength}"]
    assert [line.split()[1] for line in lines if line.startswith("passed")] == [
        check["name"] for check in checks if check["informative"]
    ]


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_an_old_bundle_is_compared_with_a_sample_too(cli, release):
    checks = cli(f"verify {DATA}/release-{release}/bundle.json --json").json["checks"]
    assert ("frequencies", True) in [(check["name"], check["passed"]) for check in checks]
