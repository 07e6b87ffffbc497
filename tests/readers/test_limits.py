"""What is too large is refused before its cells are read. A damaged cell that is never reached shows that."""

import pytest

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_matrix, read_stacks, read_template
from commutant.readers.subspaces import read_subspace

FIELD = parse_field(2)


@pytest.mark.parametrize("text", ["* nan\n" * 2000, "[" + "[*, nan],\n" * 2000 + "]", "*, nan;" * 2000], ids=range(3))
def test_a_vast_template_is_refused(pipe, text):
    with pytest.raises(InputError, match="size must be at most 64"):
        read_template(pipe(text))


def test_a_subspace_with_too_many_parameters_is_refused(pipe):
    with pytest.raises(InputError, match="10,000 parameters"):
        read_subspace(pipe(("* " * 100 + "\n") * 100), FIELD)


def test_a_subspace_may_be_larger_than_a_census(pipe):
    text = "\n".join([" ".join(["a"] * 100)] * 100)
    assert read_subspace(pipe(text), FIELD) == text


@pytest.mark.parametrize(
    ("opening", "row"), [("", "1 " * 5001), ("", "1" * 5001), ("[", f"{[1] * 5001},")], ids=range(3)
)
def test_the_first_rows_show_that_a_matrix_is_too_wide(pipe, opening, row):
    with pytest.raises(InputError, match="more than 5,000"):
        read_matrix(pipe(opening + f"{row}\n" * 3 + "[[?"), FIELD)


def test_the_first_rows_show_that_a_matrix_is_too_wide_for_a_census(pipe):
    with pytest.raises(InputError, match=r"line 3: .*n up to 64"):
        list(read_stacks(pipe(("1 " * 2000 + "\n") * 3 + "[[?"), FIELD))
