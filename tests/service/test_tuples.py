"""`tuples`, against published numbers and brute force."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from commutant import CheckError, Client, similar
from commutant.core.counting.tuple_counts import TupleCounter, TupleKind
from commutant.core.values import polynomial_text
from commutant.service import tuple_counts
from commutant.service.sweeps import Cell

DATA = Path(__file__).parents[1] / "data"
VECTORS = [each for each in json.loads((DATA / "commuting.json").read_text()) if "n" in each]
PUBLISHED = {
    each.get("meaning", "").split(";")[0]: each.get("by_n")
    for each in json.loads((DATA / "published.json").read_text())
}


def by_place(document):
    return {(cell["n"], cell["q"]): (cell["tuples"], cell["classes"]) for cell in document["cells"]}


def brute_force(n, kind):
    """Return all tuples over GF(2), and one of each class."""
    matrices = np.array(list(product(range(2), repeat=n * n))).reshape(-1, n, n)
    if kind.nilpotent:
        matrices = matrices[~(np.linalg.matrix_power(matrices, n) % 2).any(axis=(1, 2))]
    products = matrices[:, None] @ matrices[None, :] % 2
    commute = (products == products.swapaxes(0, 1)).all(axis=(2, 3)) | (not kind.commuting)
    found = [(i,) for i in range(len(matrices))]
    for _ in range(kind.length - 1):
        found = [(*some, j) for some in found for j in np.flatnonzero(commute[list(some)].all(axis=0))]
    return matrices[np.array(found)]


def class_count(tuples):
    """Tuples whose members and sums are not similar one by one need no test."""
    known = {}
    for each in tuples:
        words = [*each, each.sum(axis=0)]
        shifted = [word + c * np.eye(len(word), dtype=int) for word in words for c in (0, 1)]
        key = tuple(int((np.linalg.matrix_power(word, k) % 2).any()) for word in shifted for k in (1, 2, 3))
        alike = known.setdefault(key, [])
        if not any(similar(list(each), list(other), 2).similar for other in alike):
            alike.append(each)
    return sum(map(len, known.values()))


@pytest.mark.parametrize(
    ("n", "kind"),
    [
        (2, TupleKind(2)),
        (2, TupleKind(2, True)),
        (2, TupleKind(3, True)),
        (2, TupleKind(2, True, True)),
        (3, TupleKind(2, True, True)),
        (3, TupleKind(3, True, True)),
        (3, TupleKind(3, True)),
    ],
)
def test_brute_force_over_gf2(n, kind):
    # The centralizer of the type (2, 1) has 32 elements: 4 commute with all, and the others with 8.
    counter = TupleCounter(kind, {((2, 1), 2): 4 * 32 + 28 * 8})
    tuples = brute_force(n, kind)
    assert counter.tuples(n, 2) == len(tuples)
    if kind.has_classes:
        assert counter.classes(n, 2) == class_count(tuples)


def test_the_known_values_and_that_jobs_are_shared(cli):
    runs = ["", "--length 3", "--commuting", "--commuting --length 3"]
    printed = [cli(f"tuples -n 2..5 -q 2,3 {options} --json") for options in runs]
    pairs, triples, commuting_pairs, commuting_triples = (by_place(each.json) for each in printed)
    assert "18 of 18 censuses are stored" in printed[3].err
    for vector in VECTORS:
        n, q = place = vector["n"], vector["q"]
        assert pairs[place] == (q ** (2 * n * n), vector["classes_of_pairs"])
        assert triples[place] == (q ** (3 * n * n), vector["classes_of_triples"])
        assert commuting_pairs[place] == (vector["commuting_pairs"], vector["classes_of_commuting_pairs"])
        assert commuting_triples[place] == (vector["commuting_triples"], None)
    assert "5,GF(2),2,3262173184,3816," in cli("tuples -n 5 -q 2 --commuting --format csv").out
    assert "3816" in cli("tuples -n 5 -q 2 --commuting --format latex").out


def test_the_published_polynomials(tmp_path):
    def text(polynomial):
        return polynomial_text(tuple(polynomial), "q")

    with Client(home=tmp_path, workers=2) as client:
        (cell,) = client.tuples(3).cells
        found = client.tuples("2..3", "2..13", commuting=True, progress=False)
    assert text(cell.classes) == PUBLISHED["classes of pairs of matrices under simultaneous similarity"]["3"].replace(
        "*", ""
    )
    right = PUBLISHED["similarity classes over a local ring of length two"]
    fits = {str(fit.n): text(fit.polynomial) for fit in found.fits if fit.quantity == "classes"}
    assert fits == {n: formula.replace("*", "") for n, formula in right.items()}
    assert "1,179" in found._repr_html_()
    assert len(found.plot("classes").axes[0].lines) == 4


def test_a_detached_count_has_only_what_a_formula_gives(cli):
    assert by_place(cli("tuples -n 2,3 -q 2 --commuting --detach --json").json) == {
        (2, 2): (88, 28),
        (3, 2): (7456, None),
    }
    assert "0 of 1 censuses are done" in cli("tuples -n 2,3 -q 2 --commuting --detach").out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-q 2 --commuting --length 4", "out of reach"),
        ("-q 2 --nilpotent", "add --commuting"),
        ("-q Q", "infinitely many"),
        ("-q 2 --length 0", "length"),
    ],
)
def test_refusals(options, cause, cli):
    assert cause in cli(f"tuples -n 3 {options}", status=2).err


def test_a_wrong_census_gives_no_whole_number_of_classes():
    wrong = Cell(3, "GF(2)", 2, 1, "done", None, 32, {}, commuting_pairs=4 * 32 + 28 * 8 + 4)
    checks = []
    tuple_counts._cell(TupleKind(2, True), 3, 2, {((2, 1), 2): wrong}, checks)
    with pytest.raises(CheckError, match="whole"):
        tuple_counts.require(checks)
