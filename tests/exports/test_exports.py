"""Tables, charts and bundles."""

import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
import stored
from vectors import dimensions_of

NAME = r"=1+1 <script> \input{x} $_$ 100%"


@pytest.fixture
def home(home):
    stored.census(home, n=3, field=2, name=NAME)
    return home


def test_csv_has_the_counts_and_no_formula(cli, home):
    rows = list(csv.DictReader(io.StringIO(cli("export 1 --table dimensions").out)))
    assert {int(row["dimension"]): int(row["count"]) for row in rows} == dimensions_of(3, 2)
    assert rows[0]["job_name"] == "'" + NAME
    stored.batch(home, {"@cmd": [[-1]], " -2+3": [["1/2"]]}, "Q")
    for line in ("export 2", "query --job 2 --format csv"):
        rows = list(csv.DictReader(io.StringIO(cli(line).out)))
        assert [(row["name"], row["witness"]) for row in rows] == [("'@cmd", "[[-1]]"), ("' -2+3", '[["1/2"]]')]


def test_integers_stay_exact(cli, home):
    with home.write() as connection:
        connection.exec_driver_sql(f"UPDATE findings SET count = {2**62 - 1} WHERE position = 0")
    for line in (
        "export 1",
        "export 1 --format jsonl",
        "export 1 --format latex --table rows",
        "query --group-by rank --json",
    ):
        assert str(2**62 - 1) in cli(line).out


def test_a_name_is_no_latex_command(cli, home):
    table = cli("export 1 --format latex").out
    assert r"\textless{}script\textgreater{} \textbackslash{}input\{x\} \$\_\$ 100\%" in table
    assert "5 & 98 & 0.191406 \\\\" in table


def test_charts_show_the_name_as_text(cli, home):
    cli("export 1 -o chart.svg")
    cli("export 1 -o chart.png")
    assert NAME in "".join(ElementTree.parse("chart.svg").getroot().itertext())
    assert Path("chart.png").read_bytes().startswith(b"\x89PNG")


def test_a_refused_export_leaves_the_file_as_it_was(cli, home):
    Path("kept.csv").write_text("precious")
    cli("census -n 5 -q 2 --detach")
    assert "is queued" in cli("export 2 -o kept.csv", status=1).err
    assert "cannot write" in cli("export 1 -o missing/new.csv", status=2).err
    assert Path("kept.csv").read_text() == "precious"


def test_bundles_of_every_kind_verify_with_no_database(cli, home, monkeypatch):
    stored.census(home, field=5, template="a b\n1 a+b", tally="degrees")
    stored.census(home, n=3, field=3, sample=50)
    stored.batch(home, {"é": [["1/2", 1], [0, 3]]}, "Q")
    stored.batch(home, [{"left": [[1]], "right": [[2]]}, {"left": [[1]], "right": [[1]]}], 3)
    for job in range(1, 6):
        cli(f"export {job} -o {job}.json")
    monkeypatch.setenv("COMMUTANT_DATABASE_URL", "nowhere")
    assert all(cli(f"verify {job}.json --json").json["verified"] for job in range(1, 6))
    resaved = json.dumps(json.loads(Path("4.json").read_text()), indent=3, sort_keys=True, ensure_ascii=False)
    Path("resaved.json").write_text(resaved, encoding="utf-16", newline="\r\n")
    assert cli("verify resaved.json --json").json["verified"]


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [
        ('{"count": 1,', '{"count": 2,', "class-sizes"),
        ('"5": 98', '"5": 99', "totals"),
        ('"witness": [[0, 0, 0], [0, 0, 0], [0, 0, 1]]', '"witness": [[0, 0, 0], [0, 0, 0], [0, 1, 1]]', "membership"),
        ('"n": 3, "position": 0', '"n": 3, "position": "x"', "readable"),
        ('"total": 512', '"total": 513', "specification"),
    ],
)
def test_an_edited_bundle_fails_the_mathematics_as_well_as_the_digest(cli, home, old, new, name):
    checks = cli("verify - --json", stdin=cli("export 1 --format bundle").out.replace(old, new, 1), status=1).json[
        "checks"
    ]
    assert {"digest", name} <= {check["name"] for check in checks if not check["passed"]}


def test_what_is_no_bundle_is_bad_input(cli, home):
    bundle = cli("export 1 --format bundle").out
    assert "not whole JSON" in cli("verify -", stdin=bundle[:3000], status=2).err
    assert "not a bundle" in cli("verify -", stdin=cli("results 1 --json").out, status=2).err
    assert "newer release" in cli("verify -", stdin=bundle.replace('_version": 1', '_version": 2'), status=2).err
