"""Matrices that are handed back as a span or a subspace keep their meaning, or are refused."""

import json

import numpy as np
import pytest

import commutant
from commutant import Client, InputError

SHEAR = [[1, 1, 0], [0, 1, 0], [0, 0, 1]]
# Over GF(9) modulo x² + 1, which is not Conway's polynomial, this has two eigenvalues.
ROOT = [[0, 1], [3, 0]]


@pytest.fixture
def client(site):
    site.start_broker()
    with Client(database_url=site.url, broker_url=site.environment["COMMUTANT_BROKER_URL"]) as client:
        yield client


def test_one_matrix_as_a_subspace_is_its_span(client):
    job = client.census(3, 5, within=[SHEAR]).job
    for given in (SHEAR, np.array(SHEAR), "1 1 0\n0 1 0\n0 0 1"):
        assert client.census(3, 5, within=given).job == job
        assert commutant.analyze(SHEAR, 5, within=given).dimension == 1


@pytest.mark.parametrize("option", ["span", "commuting_with", "within", "matrices"])
def test_python_refuses_a_basis_over_another_field_or_modulus(client, option):
    for field, modulus, cause in ((7, None, r"over GF\(7\), and not over GF\(9\)"), (9, "x^2+1", "another modulus")):
        analysis = commutant.analyze(ROOT, field, modulus=modulus)
        others = (
            commutant.intertwiners(ROOT, ROOT, field, modulus=modulus),
            commutant.analyze(ROOT, field, modulus=modulus, within="all"),
        )
        for basis in (analysis.basis, analysis.units, *(answer.basis for answer in others)):
            with pytest.raises(InputError, match=cause):
                client.census(2, 9, **{option: basis})
            with pytest.raises(InputError, match=cause):
                commutant.analyze(ROOT, 9, within=basis)
            assert commutant.analyze(ROOT, field, modulus=modulus, within=basis).dimension


@pytest.mark.parametrize("command", ["analyze {0} --basis", "intertwiners {0} {0}"])
def test_the_command_refuses_a_basis_over_another_modulus(cli, tmp_path, command):
    (matrix := tmp_path / "matrix.json").write_text(json.dumps(ROOT))
    (basis := tmp_path / "basis.json").write_text(cli(f"{command.format(matrix)} -q 9 --modulus x^2+1 --json").out)
    assert "another modulus of GF(9)" in cli(f"census -q 9 --span {basis} --dry-run", status=2).err
    assert "not over GF(5)" in cli(f"census -q 5 --span {basis} --dry-run", status=2).err
    assert cli(f"analyze {matrix} -q 9 --modulus x^2+1 --within {basis} --json").json["dimension"] == 2
