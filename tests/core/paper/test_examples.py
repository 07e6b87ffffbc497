"""The paper's two examples, and the checks that catch its wrong basis."""

from dataclasses import replace

import numpy as np
import pytest

from commutant.core.fields import parse_field
from commutant.core.matrix.certificates import certify, check_basis, check_form, check_smith
from commutant.core.paper.centralizer import block_basis, centralizer_basis
from commutant.core.paper.forms import canonical_matrix
from commutant.core.paper.smith import smith_form
from commutant.core.paper.transformation import rational_form

TWO, FIVE = parse_field(2), parse_field(5)
SECOND = np.array([[0, 1, 3], [3, 2, 4], [0, 0, 4]])
PRINTED_BASIS = np.array(
    [
        [[1, 3, 0], [0, 0, 0], [0, 0, 0]],
        [[0, 0, 2], [0, 0, 0], [0, 0, 0]],
        [[4, 2, 0], [2, 1, 0], [3, 4, 0]],
        [[0, 2, 0], [0, 1, 0], [0, 0, 1]],
        [[0, 1, 3], [0, 3, 4], [0, 0, 4]],
    ]
)


def failed(checks):
    return {check.name for check in checks if not check.passed}


def test_the_first_example_is_reproduced():
    f1, f2 = (1, 0, 1), (1, 1, 1, 1)
    a = canonical_matrix(TWO, [f1, f2])
    assert a.tolist() == [[0, 1, 0, 0, 0], [1, 0, 0, 0, 0], [0, 0, 0, 0, 1], [0, 0, 1, 0, 1], [0, 0, 0, 1, 1]]
    assert block_basis(TWO, f1, f2).tolist() == [[[1, 0, 1], [0, 1, 0]], [[0, 1, 0], [1, 0, 1]]]
    assert block_basis(TWO, f2, f1)[0].tolist() == [[1, 0], [1, 1], [0, 1]]
    assert block_basis(TWO, f2, f2)[:2].tolist() == [np.eye(3).tolist(), a[2:, 2:].tolist()]
    form = rational_form(TWO, a)
    assert (form.invariant_factors, len(centralizer_basis(form)), failed(certify(form))) == ((f1, f2), 9, set())


def test_the_second_example_gets_a_basis_that_commutes():
    basis = centralizer_basis(rational_form(FIVE, SECOND))
    assert len(basis) == 5
    assert not ((SECOND @ basis - basis @ SECOND) % 5).any()


def test_the_printed_basis_is_caught():
    assert [not ((SECOND @ x - x @ SECOND) % 5).any() for x in PRINTED_BASIS] == [False, False, True, False, False]
    assert failed(check_basis(rational_form(FIVE, SECOND), PRINTED_BASIS)) == {"commutation"}


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"invariant_factors": ((3, 1), (2, 3, 1))}, "divisibility"),
        ({"invariant_factors": ((2, 1), (2, 3, 1))}, "similarity"),
        ({"transformation": np.zeros((3, 3), dtype=int)}, "invertibility"),
    ],
)
def test_each_check_of_a_form_can_fail(change, name):
    assert failed(check_form(replace(rational_form(FIVE, SECOND), **change))) == {name}


def test_each_check_of_a_basis_can_fail():
    form = rational_form(FIVE, SECOND)
    basis = centralizer_basis(form)
    assert failed(check_basis(form, basis[[0, 1, 2, 3, 3]])) == {"independence"}
    assert failed(check_basis(form, basis[:4])) == {"dimension"}
    assert "nullity" in failed(check_basis(replace(form, invariant_factors=((2, 0, 4, 1),)), basis[:3]))


def test_each_check_of_a_smith_form_can_fail():
    form, smith = rational_form(FIVE, SECOND), smith_form(FIVE, SECOND)
    assert failed(check_smith(form, smith)) == set()
    assert failed(check_smith(form, replace(smith, left=smith.left[::-1]))) == {"smith-product"}
    assert "smith-diagonal" in failed(check_smith(form, replace(smith, diagonal=smith.diagonal[::-1])))
