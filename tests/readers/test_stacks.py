"""Many matrices are read in stacks."""

import numpy as np
import pytest

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_batch, read_stacks

Q = parse_field("Q")


def matrices(path, field=Q, **options):
    return [matrix.tolist() for stack in read_stacks(str(path), field, **options) for matrix in stack.matrices]


@pytest.mark.parametrize("dtype", ["i1", ">i4", "i8", "f8"])
@pytest.mark.parametrize("p", [2, 127, 257, 2**61 - 1])
def test_a_long_array_is_reduced_in_parts(tmp_path, dtype, p):
    array = np.random.default_rng(0).integers(-128, 128, (70_000, 2, 2))
    np.save(tmp_path / "a.npy", array.astype(dtype))
    stacks = list(read_stacks(str(tmp_path / "a.npy"), parse_field(p)))
    assert len(stacks) == 2
    assert (np.concatenate([stack.matrices for stack in stacks]) == array % p).all()


def test_a_bad_entry_of_a_long_array_is_placed(tmp_path):
    array = np.zeros((70_000, 2, 2), int)
    array[66_000, 1, 0] = 4
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=r"record 66001 \(index 66000\): row 2, column 1: 4 is no element"):
        matrices(tmp_path / "a.npy", parse_field(4))


def test_a_stack_ends_where_the_size_changes(tmp_path):
    (tmp_path / "mixed").write_text("a = [[1]]\n[[2]]\n[[1/2, 0], [0, 1]]\n[[3]]\n")
    stacks = list(read_batch(str(tmp_path / "mixed"), Q))
    assert [(stack.matrices.shape, stack.names) for stack in stacks] == [
        ((2, 1, 1), ["a", None]),
        ((1, 2, 2), None),
        ((1, 1, 1), None),
    ]
    assert Q.rows(stacks[1].matrices[0]) == (("1/2", 0), (0, 1))
