"""A census of a group's generators says that it is no census of the group."""

import pytest

from commutant.core.fields import parse_field
from commutant.readers import read_stacks

TWO = "[[1, 1], [0, 1]], [[0, 1], [1, 0]]"


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        (f"Group([{TWO}] * Z(2))", True),
        (f"gap> G := Group({TWO});;", True),
        (f"MatrixGroup<2, GF(2) | {TWO}>;", True),
        (f"# from Group(a, b)\n[{TWO}]", False),
    ],
)
def test_only_generators_get_the_note(pipe, caplog, text, noted):
    assert sum(len(stack.matrices) for stack in read_stacks(pipe(text), parse_field(2))) == 2
    assert ("only these are counted" in caplog.text) == noted
