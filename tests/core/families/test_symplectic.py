"""The Lie algebra sp(n)."""

import numpy as np
import pytest
from censuses import run

from commutant.core.errors import InputError
from commutant.core.jobs.census import Census


@pytest.mark.parametrize("n", [2, 4, 6])
def test_it_is_all_matrices_that_keep_the_symplectic_form(n):
    family = Census(n=n, field=7, family="symplectic", sample=1).family
    form = np.kron([[0, 1], [-1, 0]], np.identity(n // 2, int))
    basis = family.directions(range(family.parameters)).reshape(-1, n, n)
    assert family.rank == family.parameters == n * (n + 1) // 2
    assert not any(((x.T @ form + form @ x) % 7).any() for x in basis)


@pytest.mark.parametrize("visit", ["all", "orbits"])
def test_sp4_over_gf3_has_933201_commuting_pairs(visit):
    done = run(Census(n=4, field=3, family="symplectic", within="same", visit=visit))
    assert not done.failures()
    assert [figure.value for figure in done.census.figures(done.dimensions)] == [933_201]


@pytest.mark.parametrize("option", ["family", "within"])
def test_an_odd_size_is_refused(option):
    with pytest.raises(InputError, match="symplectic matrices"):
        Census(n=3, field=3, **{option: "symplectic"})
