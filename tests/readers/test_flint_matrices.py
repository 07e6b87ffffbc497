"""FLINT's matrices, which a Python caller gives."""

import flint
import pytest

import commutant
from commutant.core.errors import InputError

ROWS = [[2, 1], [0, 4]]


@pytest.mark.parametrize(
    "matrix",
    [
        flint.fmpz_mat(ROWS),
        flint.fmpq_mat(ROWS),
        flint.nmod_mat(ROWS, 3),
        flint.fmpz_mod_mat(ROWS, flint.fmpz_mod_ctx(3)),
    ],
)
def test_flints_integers_are_multiples_of_one(matrix):
    assert commutant.analyze(matrix, 9).matrix == [[2, 1], [0, 1]]
    assert commutant.similar([matrix], [[[2, 0], [0, 1]]], 9).similar
    assert commutant.similar(matrix, [[2, 0], [0, 1]], 9).similar


@pytest.mark.parametrize("field", [5, 4, "Q"])
@pytest.mark.parametrize("matrix", [flint.nmod_mat(ROWS, 7), flint.nmod_mat(ROWS, 7).tolist()])
def test_flints_residues_are_refused_over_another_field(matrix, field):
    with pytest.raises(InputError, match="modulo 7"):
        commutant.analyze(matrix, field)
