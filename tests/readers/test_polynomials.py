"""Polynomials as people type them, and as they are printed."""

import itertools

import pytest

import commutant
from commutant.api.similarity import explained_similarity
from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers.polynomials import read_polynomial
from commutant.writers.wording import Wording


@pytest.mark.parametrize("q", [4, 9, 8])
def test_polynomials_read_back_as_they_are_printed(q):
    field = parse_field(q)
    wording = Wording(field, latex=False)
    for f, g in itertools.product(itertools.product(range(q), [1]), itertools.product(range(q), range(q), [1])):
        product = field.polynomial(f) ** 2 * field.polynomial(g)
        assert read_polynomial(wording.polynomial(g), field) == g
        assert read_polynomial(wording.factored([(f, 2), (g, 1)]), field) == field.coefficients(product)


@pytest.mark.parametrize("text", ["x^2 + (a+1)*x + a", "X² + (w + 1)X + w", "x^2 + z2^2*x + z2", "[α, α + 1, 1]"])
def test_the_generator_has_several_names(text):
    assert read_polynomial(text, parse_field(4)) == (2, 3, 1)


@pytest.mark.parametrize(
    ("text", "q", "words"),
    [("a^2 + 1", 4, "in x"), ("ax + w", 4, "one letter"), ("ax + 3", 4, "ambiguous"), ("x + a", 5, "not allowed")],
)
def test_a_letter_is_refused_where_it_is_unclear(text, q, words):
    with pytest.raises(InputError, match=words):
        read_polynomial(text, parse_field(q))


def test_a_reason_is_shown_in_the_generator_and_kept_in_encodings():
    verdict = commutant.similar([["z2", 0], [0, 1]], [["z2 + 1", 0], [0, 1]], 4)
    assert "x^2 + 3x + 2 on the left" in verdict.reason
    assert "x^2 + (α + 1)x + α on the left" in explained_similarity([[2, 0], [0, 1]], [[3, 0], [0, 1]], 4, None)[1]
