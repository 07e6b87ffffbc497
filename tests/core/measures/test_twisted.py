"""Twisted centralizers: the X with AX = T·XA."""

import json

import numpy as np
import pytest
from censuses import census_of, run
from vectors import DATA, dimensions_of

import commutant
from commutant.core.errors import InputError
from commutant.core.jobs.census import Census

VECTORS = json.loads((DATA / "twisted.json").read_text())


@pytest.mark.parametrize("visit", ["all", "orbits"])
@pytest.mark.parametrize("vector", VECTORS, ids=lambda v: f"{v['family']}-{v['n']}-{v['q']}")
def test_a_census_has_the_dimensions_that_pari_found(vector, visit):
    done = run(census_of(vector, twist=vector["twist"], visit=visit))
    assert not done.failures()
    assert done.dimensions == {int(dimension): count for dimension, count in vector["dimensions"].items()}
    figures = {figure.name: figure.value for figure in done.census.figures(done.dimensions)}
    assert figures == {"twisted_pairs": vector["twisted_pairs"]}


def test_the_twist_1_gives_the_centralizer():
    assert run(Census(n=3, field=3, twist=1)).dimensions == dimensions_of(3, 3)


def test_equal_twists_are_one_job_and_no_ordinary_one():
    identities = [Census(n=2, field=5, tally="dimension", twist=t).identity(()) for t in (-1, "4", "1/4", 0, None)]
    assert [identities.index(identity) for identity in identities] == [0, 0, 0, 3, 4]


def test_a_twist_goes_with_no_other_measure_and_no_finer_tally():
    with pytest.raises(InputError, match="--within or --twist, not both"):
        Census(n=2, field=5, twist=2, within="symmetric")
    with pytest.raises(InputError, match="tally by dimension"):
        Census(n=2, field=5, twist=2, tally="class")


def test_the_matrices_that_anticommute_with_one_matrix():
    matrix = np.diag([1, -1, -1, 2])
    found = commutant.analyze(matrix, 7, twist=-1)
    assert found.dimension == 4
    assert not any(((matrix @ x + x @ matrix) % 7).any() for x in found.basis)


def test_every_front_end_keeps_twisted_rows_apart(cli, tmp_path):
    cells = cli("sweep -n 2 -q 3,5 --twist 2 --workers 1 --json").json["cells"]
    assert (cells[1]["twisted_pairs"], cells[1]["commuting_pairs"]) == (VECTORS[0]["twisted_pairs"], None)
    result = cli("results 2 --json").json
    assert (result["twist"], "commuting_pairs" in result) == (2, False)
    assert cli("query --json").json == []
    rows = cli("query -q 5 --twist=-3 --json").json
    assert {(row["twist"], row["cyclic"]) for row in rows} == {(2, None)}
    assert "--twist" in cli("query --job 2 --nilpotent", status=2).err
    with commutant.Client() as client, client._session.database.read() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM jobs WHERE subspace IS NULL").scalar() == 0
