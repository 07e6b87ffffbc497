"""Families from a basis: `--span` and `--commuting-with`."""

import json
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from censuses import run

from commutant import InputError, analyze
from commutant.api.option_values import python_values
from commutant.core.fields import parse_field
from commutant.core.jobs.census import Census
from commutant.core.matrix.jordan import jordan_matrix
from commutant.core.options.census import CensusOptions
from commutant.readers.subspaces import read_subspace

VECTORS = json.loads((Path(__file__).parents[2] / "data" / "commuting.json").read_text())


def in_a_random_basis(q, parts):
    field = parse_field(q)
    matrix = jordan_matrix(field, parts)
    source = np.random.default_rng(0)
    while (inverse := field.inverse(change := source.integers(q, size=matrix.shape))) is None:
        pass
    return field.rows(field.matmul(change, field.matmul(matrix, inverse)))


@pytest.mark.parametrize("visit", ["all", "orbits"])
@pytest.mark.parametrize("vector", [each for each in VECTORS if "commuting_with" in each], ids=lambda each: each["q"])
def test_centralizers_within_themselves(vector, visit):
    done = run(Census(field=vector["q"], commuting_with=[vector["commuting_with"]], within="same", visit=visit))
    assert done.dimensions == {int(dimension): count for dimension, count in vector["dimensions"].items()}


@pytest.mark.parametrize(
    ("q", "parts"), [(2, {(0, 1): (2, 2, 1)}), (4, {(0, 1): (2, 1), (1, 1): (1, 1)}), (3, {(1, 0, 1): (1, 1)})]
)
def test_orbits_agree_with_the_walk_and_witnesses_commute(q, parts):
    field = parse_field(q)
    matrix = in_a_random_basis(q, parts)
    walked, planned = (run(Census(field=q, commuting_with=[matrix], visit=visit)) for visit in ("all", "orbits"))
    assert {row.invariant_factors: row.count for row in planned.findings} == {
        row.invariant_factors: row.count for row in walked.findings
    }
    for row in planned.findings:
        a, x = field.array(matrix), field.array(row.witness)
        assert (field.matmul(a, x) == field.matmul(x, a)).all()


def test_a_random_basis_gains_as_much_as_jordans():
    parts = {(0, 1): (2, 2, 1, 1, 1)}
    field = parse_field(3)
    in_both = [field.rows(jordan_matrix(field, parts)), in_a_random_basis(3, parts)]
    jordan, random = (Census(field=3, commuting_with=[each], within="same").survey.visited for each in in_both)
    assert random < 10 * jordan < 3**29 / 10**6


def test_a_dependent_list_gives_each_matrix_once_and_the_same_job():
    a, b, total = [[1, 2], [0, 1]], [[0, 1], [1, 0]], [[1, 3], [1, 1]]
    census = Census(field=5, span=[a, a, b, total])
    assert (census.total, census.identity(())) == (25, Census(field=5, span=[total, b]).identity(()))


def test_members_of_a_family_with_a_constant():
    swap = np.array([[0, 1, 0], [1, 0, 0], [0, 0, 1]])
    members = (np.array([[a, 1, b], [c, d, e], [b, f, 2]]) for a, b, c, d, e, f in product(range(3), repeat=6))
    right = Counter(analyze(each, 3).dimension for each in members if (each @ swap == swap @ each).all())
    assert run(Census(field=3, template="a 1 b\nc d e\nb f 2", commuting_with=[swap.tolist()])).dimensions == right
    with pytest.raises(InputError, match="no member"):
        Census(field=3, template="a 1\n0 a", commuting_with=[[[0, 1], [1, 0]]])


def test_over_q_the_output_names_the_basis():
    with pytest.raises(InputError, match="--entries"):
        Census(field="Q", span=[[[1, 0], [0, 2]]])
    census = Census(field="Q", span=[[[2, 0], [0, 4]], [[1, 0], [0, 2]], [[0, "1/2"], [0, 1]]], entries=(0, 1))
    assert "[2*t1, 1/2*t2; 0, 4*t1+t2]" in census.notices[-1]


def test_python_takes_the_basis_of_an_analysis():
    matrix = in_a_random_basis(3, {(0, 1): (2, 1)})
    basis = analyze(matrix, 3).basis
    by_basis = Census(field=3, **python_values({"span": basis, "within": basis}, CensusOptions, 3))
    by_matrix = Census(field=3, within="same", **python_values({"commuting_with": matrix}, CensusOptions, 3))
    assert run(by_basis).dimensions == run(by_matrix).dimensions == {3: 234, 5: 9}  # The centre has dimension 2.


@pytest.mark.parametrize(
    "text",
    [
        "[[[1,0],[0,1]], [[0,2],[0,0]]]",
        "1 0\n0 1\n\n0 2\n0 0\n",
        "[ [ [ Z(3)^0, 0*Z(3) ], [ 0*Z(3), Z(3)^0 ] ], \n  [ [ 0*Z(3), Z(3) ], [ 0*Z(3), 0*Z(3) ] ] ]",
        ", , 1\n\n     [,1] [,2]\n[1,]    1    0\n[2,]    0    1\n\n"
        ", , 2\n\n     [,1] [,2]\n[1,]    0    2\n[2,]    0    0\n",
    ],
)
def test_within_takes_a_list_of_matrices(text, tmp_path):
    (tmp_path / "basis").write_text(text)
    assert read_subspace(str(tmp_path / "basis"), parse_field(3)) == "t1 2*t2\n0 t1"


def test_matrices_of_different_sizes_are_refused():
    with pytest.raises(InputError, match="one size"):
        Census(field=2, span=[[[1]], [[1, 0], [0, 1]]])


def test_the_basis_of_an_analysis_is_read_back(cli, tmp_path):
    for output in ("json", "latex", "gap"):
        printed = cli(f"analyze - -q 3 --basis --format {output}", stdin="[1 1 0; 0 1 0; 0 0 1]")
        (tmp_path / output).write_text(printed.out)
    assert cli("census -q 3 --span json --dry-run --json").json["total"] == 3**5
    assert read_subspace("json", parse_field(3)).count("t5")
    reordered = json.dumps(json.loads((tmp_path / "json").read_text()), sort_keys=True)
    (tmp_path / "pasted").write_text(f"```json\n{reordered}\n```\n")
    assert read_subspace("pasted", parse_field(3)) == read_subspace("json", parse_field(3))
    assert "over 'GF(3)'" in cli("census -q 5 --span json", status=2).err
    for output in ("latex", "gap"):
        assert "--basis --json" in cli(f"census -q 3 --span {output}", status=2).err
