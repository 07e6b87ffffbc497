"""What users paste from other systems. The cases are in pastes.txt."""

import json
import re
from pathlib import Path

import pytest

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_matrices

PASTES = re.findall(
    r"^=== (\S+) (.*) -> (.*)\n((?:(?!=== ).*\n)*)", Path(__file__).with_name("pastes.txt").read_text(), re.M
)
NAMED = {"A": [[3, 1], [4, 2]], "B": [[1, 5], [0, 1]]}


@pytest.mark.parametrize(("name", "title", "expected", "text"), PASTES, ids=[paste[1] for paste in PASTES])
def test_a_paste_gives_its_matrices_or_is_refused_by_name(pipe, name, title, expected, text):
    field = parse_field(name)
    for saved in (text.rstrip(), text.replace("\n", "\r\n")):
        if expected.startswith("!"):
            with pytest.raises(InputError, match="standard input: .*" + expected[1:]):
                read_matrices(pipe(saved), field)
            continue
        matrices = json.loads(expected) if expected.startswith("[") else [NAMED[letter] for letter in expected.split()]
        assert json.loads(json.dumps(list(map(field.rows, read_matrices(pipe(saved), field))))) == matrices
