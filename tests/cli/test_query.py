"""`commutant query`."""

import itertools
import json

import numpy as np
import pytest
import stored
from vectors import DATA

PUBLISHED = json.loads((DATA / "published.json").read_text())


def matches(cli, conditions):
    return sum(row["count"] for row in cli(f"query {conditions} --json").json)


def test_satisfies_counts_what_multiplying_every_matrix_counts(cli, home):
    stored.census(home, n=3, field=3)
    a = np.array(list(itertools.product(range(3), repeat=9))).reshape(-1, 3, 3)
    values = {"x^2-x": a @ a - a, "2x^2+1": 2 * a @ a + np.eye(3, dtype=int), "x^3": a @ a @ a, "0": 0 * a, "1": a**0}
    for polynomial, value in values.items():
        assert matches(cli, f"--satisfies '{polynomial}'") == (~(value % 3).any(axis=(1, 2))).sum()
    assert matches(cli, "--satisfies x^2-x") == matches(cli, "--minpoly x^2-x") + 2
    # Every invertible matrix has an order that divides 312, and the polynomial is too long to factor.
    assert matches(cli, "--satisfies x^312-1") == 26 * 24 * 18


def test_a_polynomial_is_made_monic_with_a_note(cli, home):
    stored.census(home, n=2, field=5)
    assert matches(cli, "--charpoly 2x^2+4") == matches(cli, "--charpoly x^2+2") == 20
    assert "made monic: x^2 + 2" in cli("query --minpoly 2x^2+4").err


def test_the_published_numbers_over_q_are_one_query_each(cli, home):
    job, table = stored.census(home, n=4, field="Q", entries=(0, 1)), PUBLISHED[0]["by_n"]
    keys = {"charpoly": "characteristic_polynomials", "minpoly": "minimal_polynomials", "class": "classes"}
    for key, name in keys.items():
        assert cli(f"query --job {job.id} --distinct {key} --json").json == {"distinct": table[name]["4"]}
    for flag, name in {"cyclic": "cyclic", "nilpotent": "nilpotent", "not-invertible": "singular"}.items():
        assert [group["count"] for group in cli(f"query --{flag} --group-by q --json").json] == [table[name]["4"]]
    sequences = {entry["source"]: entry["by_n"].get("4") for entry in PUBLISHED}
    assert matches(cli, "--semisimple") == sequences["OEIS A091472"]
    assert [group["count"] for group in cli("query --group-by rank --json").json] == sequences["OEIS A064230"]


def test_polynomials_over_different_fields_are_different(cli, home):
    for q in (2, 3, 4):
        stored.census(home, n=2, field=q)
    assert [cli(f"query --distinct {key}").out for key in ("charpoly", "q", "rank")] == ["29\n", "3\n", "3\n"]
    assert len(cli("query --group-by charpoly,q --json").json) == 4 + 9 + 16


def test_sums_keep_a_polynomial_apart_only_if_alpha_is_in_it(cli, home):
    for q in (3, 4, 8):
        stored.census(home, n=2, field=q)
    groups = cli("query --group-by charpoly --json").json
    found = {(*group["characteristic_polynomial"], group["field"]): group["count"] for group in groups}
    # q² matrices are nilpotent, and q² + q have two given eigenvalues.
    assert found[0, 0, 1, None] == 9 + 16 + 64
    assert [found[0, 2, 1, f"GF({q})"] for q in (3, 4, 8)] == [12, 20, 72]
    header = cli("query --group-by class --format csv").out.splitlines()[0]
    assert header == "invariant_factors,entries,exact,rows,count,jobs,field"


def test_a_job_that_cannot_count_distinct_values_is_refused_and_not_zero(cli, home):
    stored.census(home, n=2, field=3, tally="degrees")
    assert "needs a census with --tally class" in cli("query --job 1 --distinct charpoly", status=2).err
    assert cli("query --job 1 --distinct degrees").out == "2\n"


@pytest.mark.parametrize("keys", ["n", "dimension,q", "charpoly"])
def test_an_empty_table_of_sums_has_the_header_of_a_full_one(cli, home, keys):
    stored.census(home, n=2, field=4)
    header, *groups = cli(f"query --group-by {keys} --format csv").out.splitlines()
    assert groups
    assert cli(f"query --group-by {keys} --dimension 3 --format csv").out.splitlines() == [header]


def test_dimensions_inside_a_subspace_are_never_mixed_with_others(cli, home):
    for within in (None, "same", "symmetric"):
        stored.census(home, n=3, field=2, family="upper-triangular", within=within)
    printed = cli("query --group-by n --json")
    assert [(group["count"], group["jobs"]) for group in printed.json] == [(64, [1])]
    assert "within a subspace (name it to include them): jobs 2, 3" in printed.err
    for within, job in (("same", 2), ("upper-triangular", 2), ("symmetric", 3)):
        assert {row["job"] for row in cli(f"query --within {within} --json").json} == {job}
    assert {(row["cyclic"], row["within"]) for row in cli("query --job 3 --json").json} == {(None, "symmetric")}
    assert "and no --within" in cli("query --job 3 --cyclic --json", status=2).err
    assert all(cli(f"export 3 --table {table}").out.count("within") == 1 for table in ("rows", "dimensions"))


def test_gf4_is_written_in_alpha_for_people_only(cli, home):
    stored.census(home, n=2, field=4)
    text = cli("query --charpoly 'x^2 + αx' --witness").out
    assert ("x^2 + αx  " in text, "[0, 0; 0, α]" in text, "GF(4), where α^2 + α + 1 = 0" in text) == (True,) * 3
    assert "2 is the code of α, so this is x + α" in cli("query --satisfies x+2").err
    assert cli("query --satisfies x^2+x").err == ""
    assert cli("query --charpoly x^2+2x --json").json[0]["invariant_factors"] == [[0, 2, 1]]
    assert r"$x^{2} + \alpha x$" in cli("export 1 --format latex --table rows").out
