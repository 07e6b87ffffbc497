"""Censuses over Q, every matrix classified, beside PARI's matfrobenius(A, 1). They run as in `census`.

The graphs are written to a file first. Reading it is part of the command's time, and PARI gets a random few of them.
"""

import random
import tempfile
from pathlib import Path

import numpy as np
from census import compared, on_one_core
from engines import family_of
from peers import geng

from commutant.core.families.samples import Sample
from commutant.core.families.sources import Listed
from commutant.core.fields import parse_field
from commutant.readers import read_stacks


def matrices():
    sample = Sample(family_of("all", 5, "Q", [0, 1]), 0)
    result, figures = compared(sample, "-n5", "-qQ", "--entries=0,1", "--visit=all", "--tally=degrees")
    assert result["total"] == 2**25
    return f"{result['title']}, by degrees", *figures


def graphs():
    field, lines = parse_field("Q"), geng("-c", "10")
    with tempfile.TemporaryDirectory() as folder:
        whole, few = Path(folder, "all.g6"), Path(folder, "few.g6")
        whole.write_text(lines)
        width = lines.index("\n") + 1
        few.write_text(
            "".join(lines[at : at + width] for at in random.Random(0).sample(range(0, len(lines), width), 1000))
        )
        sample = Listed(field, np.concatenate([stack.matrices for stack in read_stacks(str(few), field)]))
        result, figures = compared(sample, f"--from={whole}", "-qQ", "--tally=dimension")
    assert result["total"] == 11_716_571
    return "the 11,716,571 connected graphs on 10 vertices, by dimension", *figures


if __name__ == "__main__":
    on_one_core(work() for work in (matrices, graphs))
