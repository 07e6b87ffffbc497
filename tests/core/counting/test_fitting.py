"""Fits are shown when two further fields agree with them, and never otherwise."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from commutant.core.counting.fitting import Fit, fit
from commutant.core.counting.residues import lies_in

FIELDS = (2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27, 29)


def value(polynomial, q):
    return sum(Fraction(c) * q**i for i, c in enumerate(polynomial))


def polynomials(count, fields, degree=9):
    return {found.fields: found.polynomial for found in fit({q: count(q) for q in fields}, degree)}


@given(st.lists(st.integers(0, 50), max_size=8), st.integers(1, 50), st.integers(0, 4))
def test_a_polynomial_shows_from_the_second_further_field(lower, leading, further):
    polynomial = [*lower, leading]
    found = fit({q: int(value(polynomial, q)) for q in FIELDS[: len(polynomial) + further]}, degree=8)
    if further >= 2:
        # 2, 3 and 4 leave out q ≡ 1 mod 4.
        fields = "all" if len(polynomial) + further > 3 else "q ≢ 1 mod 4"
        assert found == [Fit(fields, polynomial, further, 0)]
    else:
        assert [(each.fields, each.polynomial, each.confirmed_by) for each in found] == [("all", None, 0)]
        assert found[0].more_fields == 1 if further else found[0].more_fields >= 2


@given(st.dictionaries(st.sampled_from(FIELDS), st.integers(0, 2), min_size=1))
def test_every_field_is_in_one_class_and_agrees_with_its_fit(counts):
    fits = fit(counts, degree=3)
    assert all(sum(lies_in(q, found.fields) for found in fits) == 1 for q in counts)
    for found in (found for found in fits if found.polynomial):
        own = [q for q in counts if lies_in(q, found.fields)]
        assert [value(found.polynomial, q) for q in own] == [counts[q] for q in own]
        assert found.confirmed_by == len(own) - len(found.polynomial) >= 2


def test_three_fields_ask_for_six_more_to_fit_degree_6():
    assert fit({q: q**6 - q**4 for q in (2, 3, 4)}, degree=6) == [Fit("all", None, 0, 6)]


def test_coefficients_may_be_fractions():
    assert polynomials(lambda q: q * (q - 1) // 2, FIELDS[:5]) == {"all": [0, "-1/2", "1/2"]}


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (lambda q: (q + 1) // 2 if q % 2 else q, {"even q": [0, 1], "odd q": ["1/2", "1/2"]}),
        (lambda q: 3 if q % 3 == 1 else 1, {"q ≡ 0 mod 3": [1], "q ≡ 1 mod 3": [3], "q ≡ 2 mod 3": [1]}),
        (lambda q: (1, 2, 1, 0)[q % 4], {"even q": [1], "q ≡ 1 mod 4": [2], "q ≡ 3 mod 4": [0]}),
    ],
    ids=["squares", "cube roots of 1", "square roots of -1"],
)
def test_the_coarsest_split_that_fits_is_taken(count, expected):
    assert polynomials(count, FIELDS) == expected


def test_a_class_with_too_few_fields_says_so_beside_those_that_fit():
    counts = {q: (q, 2 * q - 1, q, 1)[q % 4] for q in FIELDS[:9]}
    expected = [Fit("even q", None, 0, 1), Fit("q ≡ 1 mod 4", None, 0, 1), Fit("q ≡ 3 mod 4", [1], 2, 0)]
    assert fit(counts, degree=3) == expected


def test_no_more_fields_are_asked_for_where_none_can_help():
    fifth_roots_of_one = {q: 5 if q % 5 == 1 else 1 for q in (*FIELDS, 31, 41, 81)}
    assert fit(fifth_roots_of_one, degree=1) == [Fit("all", None, 0, None)]


@given(st.sets(st.sampled_from(FIELDS), min_size=3))
def test_a_fit_speaks_of_no_residue_that_its_fields_lack(orders):
    def residues(q):
        return {("mod 3", q % 3), ("mod 4", q % 4 if q % 2 else "even")}

    (found,) = fit(dict.fromkeys(orders, 1), degree=1)
    tried = set().union(*map(residues, orders))
    assert all(lies_in(q, found.fields) for q in orders)
    assert all(residues(q) <= tried for q in FIELDS if lies_in(q, found.fields))


@given(st.dictionaries(st.sampled_from(FIELDS), st.sampled_from([0, 1, None]), min_size=1))
def test_no_fit_speaks_of_a_field_where_the_quantity_does_not_exist(values):
    counts = {q: count for q, count in values.items() if count is not None}
    undefined = values.keys() - counts.keys()
    fits = fit(counts, 1, undefined)
    assert {q: sum(lies_in(q, found.fields) for found in fits) for q in values} == {q: q in counts for q in values}


@pytest.mark.parametrize(
    ("orders", "fields"),
    [
        ((3, 7, 11), "q ≡ 3 mod 4"),
        ((2, 4, 8), "even q"),
        ((4, 16, 64), "even q and q ≡ 1 mod 3"),
        ((3, 9, 27), "q ≡ 0 mod 3"),
        ((5, 7, 11, 13), "odd q and q ≢ 0 mod 3"),
        ((2, 3, 4, 5), "all"),
    ],
)
def test_a_fit_is_named_for_the_residues_of_its_fields(orders, fields):
    assert polynomials(lambda q: 1, orders) == {fields: [1]}
