"""A sample of what real Octave, R and Maxima printed comes back exactly, or is refused with its cause."""

import json

import pytest
from readers.displays import SAMPLE, must_be_read, outcome

CASES = [json.loads(line) for line in SAMPLE.read_text().splitlines()]


@pytest.mark.parametrize("program", ["octave", "Rscript", "maxima"])
def test_a_display_is_never_misread(tmp_path, program):
    cases = [case for case in CASES if case["program"] == program]
    assert cases
    for case in cases:
        allowed = ["exact"] if must_be_read(case) else ["exact", "refused"]
        assert outcome(tmp_path / "printed", case) in allowed, case["text"]
