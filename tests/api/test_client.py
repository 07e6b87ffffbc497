"""`commutant.Client`, on its own embedded workers."""

import numpy as np
import pandas as pd
import pytest
from vectors import dimensions_of

import commutant


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with commutant.Client(home=tmp_path_factory.mktemp("client"), workers=1) as opened:
        yield opened


def test_a_census_is_followed_and_its_rows_fill_a_dataframe(client):
    seen = []
    results = client.wait(client.census(3, 3, name="<script>"), progress=seen.append)
    assert (seen[-1].status, results.dimensions) == ("done", dimensions_of(3, 3))
    assert pd.DataFrame(results.rows).groupby("dimension")["count"].sum().to_dict() == dimensions_of(3, 3)
    assert sum(row.count for row in client.query(results, nilpotent=True)) == 3**6
    assert pd.DataFrame(client.sums("invertible", "<script>"))["count"].tolist() == [3**9 - 11232, 11232]
    for shown in (results, client.status(results)):
        assert "&lt;script&gt;" in shown._repr_html_()
    assert "x^3 + 2x + 1" in client.query(results, characteristic_polynomial="x^3-x+1")._repr_html_()


def test_a_batch_keeps_names_and_order(client):
    results = client.wait(client.batch({"zero": np.zeros((2, 2), dtype=int), "one": [[1]]}, 5), progress=False)
    assert [(row.name, row.invariant_factors) for row in results.rows] == [
        ("zero", [[0, 1], [0, 1]]),
        ("one", [[4, 1]]),
    ]
    before = len(client.jobs())
    with pytest.raises(commutant.InputError, match=r"record 2: .*not square"):
        client.batch([[[1]], [[1, 2]]], 5)
    assert len(client.jobs()) == before


def test_a_job_times_out_and_is_cancelled(client):
    job = client.census(5, 3, engine="smith")
    with pytest.raises(TimeoutError):
        client.wait(job, timeout=0.2)
    assert client.cancel(job).status == "cancelled"
    with pytest.raises(commutant.CommutantError, match="is cancelled"):
        client.wait(job)
