"""`--within` on the command line, and `analyze(..., within=...)`."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import commutant

BLOCK = "0 1 0\n0 0 1\n0 0 0"
SHIFTS = [np.eye(3, k=k, dtype=int).tolist() for k in (1, 2)]


@pytest.mark.parametrize("field", ["2", "9", "Q", str(2**89 - 1)])
def test_a_jordan_block_commutes_with_its_powers_alone(cli, field):
    found = cli(f"analyze - -q {field} --within strictly-upper-triangular --basis --json", stdin=BLOCK).json
    assert (found["subspace_dimension"], found["dimension"], sorted(found["basis"])) == (3, 2, sorted(SHIFTS))
    assert [check["passed"] for check in found["checks"]] == [True] * 4


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("text", "centralizer dimension in W: 1"),
        ("latex", r"in W:} \quad 1"),
        ("gap", "centralizer_dimension := 1;;"),
        ("sage", "centralizer_dimension = 1"),
        ("pari", "basis = [ \\\n  [0, 0, 1; 0, 0, 0; 0, 0, 0] * Mod(1, 5)];"),
    ],
)
def test_a_templates_span_is_answered_in_every_format(cli, name, words):
    Path("w.txt").write_text("1 a b\n0 0 0\n0 0 0")
    assert words in cli(f"analyze - -q 5 --within w.txt --basis --format {name}", stdin=BLOCK).out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("analyze - -q 5 --within same", "one matrix has no family"),
        ("analyze - -q 5 --within symmetric --units", "without --within"),
        ("analyze - -q 5 --within -", "not both"),
        ("analyze - -q 5 --within small.txt", "2×2, but the matrices are 3×3"),
        ("census -n 3 -q 5 --within small.txt", "2×2, but the matrices are 3×3"),
        ("census -n 3 -q 5 --within nothing", "not same, a file or one of the families"),
        ("census -n 3 -q 5 --within same --tally class", "tally by dimension"),
        ("census --from - -q 5 --within same", "a file has no parameters"),
    ],
)
def test_what_makes_no_sense_is_refused(cli, line, words):
    Path("small.txt").write_text("a b\nb a")
    assert words in cli(line, stdin=BLOCK, status=2).err


def test_python_takes_matrices_that_span_the_subspace():
    half = [[Fraction(1, 2), 0], [0, 0]]
    found = commutant.analyze(half, "Q", within=[half, [[0, 1], [0, 0]], [[1, 1], [0, 0]]])
    assert (found.subspace_dimension, found.basis) == (2, [[[1, 0], [0, 0]]])
    assert r"centralizer dimension in W: }\text{1}" in found._repr_latex_()
    assert commutant.analyze(half, "Q", within=[]).dimension == 0
    with pytest.raises(commutant.InputError, match="3×3 matrix, but the matrix is 2×2"):
        commutant.analyze(half, "Q", within=SHIFTS)


@pytest.mark.parametrize(
    ("source", "dimensions"),
    [
        ("-n 4 --family strictly-upper-triangular --visit orbits", {"3": 432, "4": 270, "5": 24, "6": 3}),
        ("--from blocks.txt", {"2": 1, "3": 1}),
    ],
)
def test_a_job_is_priced_verified_recounted_and_bundled(cli, source, dimensions):
    Path("blocks.txt").write_text(f"{BLOCK}\n\n0 0 1\n0 0 0\n0 0 0")
    line = f"census {source} -q 3 --within strictly-upper-triangular"
    assert "Estimated time" in cli(f"{line} --dry-run").out
    assert cli(f"{line} --workers 1 --json").json["dimensions"] == dimensions
    assert {"recount", "nullity"} <= {c["name"] for c in cli("verify 1 --recompute 1 --recount --json").json["checks"]}
    cli("export 1 --format bundle -o bundle.json")
    assert ("nullity", True) in {(c["name"], c["passed"]) for c in cli("verify bundle.json --json").json["checks"]}


def test_commuting_pairs_say_where_each_matrix_lies(cli):
    symmetric = [np.array([[a, b, c], [b, d, e], [c, e, f]]) for a, b, c, d, e, f in np.ndindex((2,) * 6)]
    both_symmetric = sum(not ((a @ x - x @ a) % 2).any() for a in symmetric for x in symmetric)
    line = "census -n 3 -q 2 --family symmetric --engine smith --workers 1"
    # There are 48, 14 and 2 symmetric matrices with the dimensions 3, 5 and 9.
    assert f"commuting pairs (A in the family, X any matrix): {48 * 2**3 + 14 * 2**5 + 2 * 2**9:,}\n" in cli(line).out
    within = cli(f"{line} --within same").out
    assert f"commuting pairs (A in the family, X in W, the symmetric matrices): {both_symmetric}\n" in within
