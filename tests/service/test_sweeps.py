"""A sweep's grid and its fits, on jobs done in this process. Expected counts are theorems, or found one by one."""

import itertools
import json

import pytest
from stored import finish
from vectors import DATA

from commutant import InputError
from commutant.api.sweeps import Sweep
from commutant.exports.sweeps import count_tables, latex_pieces
from commutant.service.session import Session
from commutant.service.sweep_grid import Grid
from commutant.settings import Settings
from commutant.store.jobs import JobStatus, stop_job

SYMMETRIC = {"family": "symmetric"}
HIGMAN = next(row["by_n"] for row in json.loads((DATA / "published.json").read_text()) if "Vogel" in row["source"])


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    """One database for the tests that do not mind finding their cells stored."""
    with Session(Settings.from_environment(home=tmp_path_factory.mktemp("sweeps"))) as opened:
        yield opened


@pytest.fixture
def empty(tmp_path):
    with Session(Settings.from_environment(home=tmp_path)) as opened:
        yield opened


def swept(session, sizes, fields, options, **conditions):
    grid = Grid(sizes, fields, options, conditions)
    for job in grid.submit(session):
        finish(session.database, job.id)
    return Sweep.read(session.database, grid)


def formulas(sweep, quantity):
    return {fit.fields: fit.formula for fit in sweep.fits if fit.quantity == quantity}


def test_symmetric_3_by_3_matrices_have_three_polynomials(session):
    sweep = swept(session, 3, "2..13", SYMMETRIC | {"tally": "dimension", "visit": "orbits"})
    found = [(fit.quantity, fit.fields, fit.formula, fit.confirmed_by) for fit in sweep.fits]
    assert found == [
        ("dimension 3", "all", "q^6 - q^4", 2),
        ("dimension 5", "all", "q^4 - q", 4),
        ("dimension 9", "all", "q", 7),
        ("commuting pairs", "all", None, 0),
    ]


def test_three_fields_give_no_fit_of_degree_6(session):
    sweep = swept(session, 3, "2,3,4", SYMMETRIC)
    assert [fit.formula for fit in sweep.fits] == [None, None, None, None]
    assert sweep.fits[0].verdict == "no fit yet; needs about 6 more fields"


def test_symmetric_nilpotent_2_by_2_matrices_are_split_by_residue(session):
    sweep = swept(session, 2, "2..17", SYMMETRIC, nilpotent=True)
    assert formulas(sweep, "matches") == {"even q": "q", "q ≡ 1 mod 4": "2q - 1", "q ≡ 3 mod 4": "1"}
    assert all("conjecture" in fit.verdict for fit in sweep.fits)


def test_fields_of_one_residue_say_nothing_of_the_others(session):
    sweep = swept(session, 2, "5,9,13,17", SYMMETRIC, nilpotent=True)
    assert formulas(sweep, "matches") == {"q ≡ 1 mod 4": "2q - 1"}
    assert "q ≡ 1 mod 4" in sweep.notices[0]


def test_the_odd_fields_3_7_and_11_do_not_speak_for_5(session):
    sweep = swept(session, 2, "2,3,4,7,8,11,16", SYMMETRIC, nilpotent=True)
    assert formulas(sweep, "matches") == {"even q": "q", "q ≡ 3 mod 4": "1"}
    assert sweep.fits[1].verdict == "conjecture, agrees with 2 further fields"


def test_conjugacy_classes_of_even_q_alone_are_fitted_for_even_q(session):
    # The template's square has the one entry 2a², so its span is closed under products only where 2 = 0.
    options = {"template": "0 a a 0\n0 0 0 a\n0 0 0 a\n0 0 0 0", "within": "same", "engine": "smith"}
    assert formulas(swept(session, None, "2,3,4,5,8,16", options), "conjugacy classes") == {"even q": "q"}
    assert formulas(swept(session, None, "2,3,4", options), "conjugacy classes") == {"even q": None}


def test_a_residue_that_no_field_has_is_named(session):
    sweep = swept(session, 1, "2..9", {"engine": "smith"}, satisfies="x^5-1")
    assert formulas(sweep, "matches") == {"all": "1"}
    assert "no field here has q ≡ 1 mod 5" in sweep.notices[-1]


def test_commuting_pairs_are_shown_with_where_each_matrix_lies(session):
    sweep = swept(session, "2..3", "2,3", SYMMETRIC)
    label = "commuting pairs (A in the family, X any matrix)"
    assert all(label in table.caption for table in count_tables(sweep))
    assert f"$n = 2$, {label}, " in "".join(latex_pieces(sweep))
    assert f"<td>{label}</td>" in sweep._repr_html_()
    assert sweep.plot().axes[0].get_ylabel().replace("\n", " ") == label
    assert sweep.document()["sequences"][0]["quantity"] == "commuting pairs"


def test_a_field_given_twice_counts_once(session):
    sweep = swept(session, 2, ["2,3", 3, "GF(2)", "4", "2^2"], SYMMETRIC)
    assert [cell.q for cell in sweep.cells] == [2, 3, 4]
    assert formulas(sweep, "dimension 4") == {"all": None}


def test_a_dimension_that_a_field_lacks_counts_as_0(session):
    sweep = swept(session, None, "2..11", {"template": "0 a\n-a 0", "within": "symmetric"})
    # A symmetric X commutes with the rotation if it is scalar, or in characteristic 2 if its diagonal is constant.
    assert formulas(sweep, "dimension 1") == {"even q": "0", "odd q": "q - 1"}


def test_higmans_polynomials_come_out(session):
    options = {"family": "strictly-upper-triangular", "within": "same", "visit": "orbits"}
    sweep = swept(session, "1..3", "2..7", options)
    found = {str(fit.n): fit.formula for fit in sweep.fits if fit.quantity == "conjugacy classes"}
    assert found == {n: HIGMAN[n].replace("*", "") for n in "123"}
    assert (sweep.sequences[0].quantity, sweep.sequences[0].line) == ("conjugacy classes", "1, 2, 5")


def test_idempotents_are_counted_as_one_by_one(session):
    def idempotents(p):
        triples = itertools.product(range(p), repeat=3)
        return sum(
            (a * a + b * b - a) % p == b * (a + d - 1) % p == (b * b + d * d - d) % p == 0 for a, b, d in triples
        )

    sweep = swept(session, 2, "2,3,5,7", SYMMETRIC, satisfies="x^2-x")
    assert [cell.matches for cell in sweep.cells] == list(map(idempotents, (2, 3, 5, 7)))


def test_samples_are_never_fitted(session):
    sweep = swept(session, "1..2", "2..7", {"sample": 50, "engine": "smith"})
    assert [cell.dimensions for cell in sweep.cells[:5]] == [{1: 50}] * 5
    assert (sweep.fits, sweep.sequences, sweep.exact) == ([], [], False)
    assert "never fitted" in sweep.notices[0]


def test_q_is_shown_and_not_fitted(session):
    sweep = swept(session, "1..2", "Q,2,3,5", {"entries": (0, 1), "engine": "smith"}, nilpotent=True)
    assert [(fit.n, fit.formula) for fit in sweep.fits] == [(1, "1"), (2, None), (2, None), (1, "1"), (2, "2")]
    assert sweep.fits[0].confirmed_by == 2
    assert [terms.line for terms in sweep.sequences if terms.field == "Q"] == ["1, 3", "1, 2"]


def test_a_number_that_means_another_element_is_pointed_out(session):
    assert "Over GF(4), " in swept(session, 2, "3,4,9", SYMMETRIC, characteristic_polynomial="x^2-2").notices[0]
    assert swept(session, 2, "3,4,9", SYMMETRIC, characteristic_polynomial="x^2 + x**2 - x^2 + 1").notices == []


def test_a_template_that_repeats_its_matrices_is_pointed_out(empty):
    sweep = Sweep.read(empty.database, Grid(None, "2,3", {"template": "a+b 0\n0 0"}, {}))
    assert ["counted more than once" in notice for notice in sweep.notices] == [True]


def test_conditions_get_a_tally_that_can_answer_them():
    def tallies(**conditions):
        return [point.census.options.tally for point in Grid(5, "2,17", {"sample": 10}, conditions).points]

    assert (tallies(), tallies(factors=2), tallies(rank=2)) == (["class", "degrees"],) * 2 + (["class", "class"],)


def test_a_cell_that_is_not_done_is_in_no_fit(empty):
    grid = Grid(1, "2..7", {}, {})
    assert {cell.status for cell in Sweep.read(empty.database, grid).cells} == {"not submitted"}
    assert empty.jobs() == []
    *done, failed, waiting = grid.submit(empty)
    for job in (*done, failed):
        finish(empty.database, job.id)
    with empty.database.write() as connection:
        stop_job(connection, failed.id, JobStatus.FAILED, "a check failed", among=(JobStatus.DONE,))
    sweep = Sweep.read(empty.database, grid)
    assert (sweep.ended, formulas(sweep, "dimension 1")) == (False, {"all": None})
    assert [row[1] for row in count_tables(sweep)[0].rows] == ["2", "3", "4", "failed", "queued"]
    assert "a check failed" in sweep.notices[0]
    assert [job.id for job in grid.submit(empty)] == [job.id for job in (*done, failed, waiting)]
    assert formulas(swept(empty, 1, "2..7", {}), "dimension 1") == {"all": "q"}


@pytest.mark.parametrize(
    ("sizes", "fields", "options", "conditions", "words"),
    [
        ("2,8", "2", {"visit": "all"}, {}, r"n = 8 over GF\(2\): .* above the limit"),
        ("2,40", "3", {}, {}, r"n = 40 over GF\(3\): .* above the limit"),
        ("2", "2,4099", {}, {"nilpotent": True}, r"n = 2 over GF\(4099\): .* 16,805,900 rows"),
        ("2..x", "2", {}, {}, "not a size"),
        ("5..2", "2", {}, {}, "write 2..5"),
        ("1..999999999", "2", {}, {}, "at most 64"),
        (2.5, "2", {}, {}, "whole number"),
        (None, "2", {}, {}, "give the size"),
        ("2", "2,6", {}, {}, "6 is not a prime power"),
        ("2", "20..22", {}, {}, "no prime power"),
        ("2", "2..999999999", {}, {}, "at most 200 fields"),
        ("1..60", "2..61", {}, {}, "may have 1,000"),
        ("2", "", {}, {}, "at least one field"),
        ("2", "2,Q", {}, {}, "over Q: Q is infinite"),
        ("2", "2,3", {"entries": (-1, 0, 1)}, {}, r"over GF\(2\): .* the same element"),
        ("2", "2", {"tally": "degrees"}, {"rank": 1}, "too coarse"),
        ("2", "2", {"within": "same"}, {"cyclic": True}, "only dimensions"),
        ("2", "3,4", {}, {"minimal_polynomial": "x-7"}, r"over GF\(4\): .* no element"),
        ("2", "2,3", {}, {"characteristic_polynomial": "3x^2"}, r"over GF\(3\): .* zero"),
        ("2", "2", {}, {"matrix": [[1, 2]]}, "square"),
        ("2", "2", {}, {"limit": 1}, "no condition"),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_is_queued(session, sizes, fields, options, conditions, words):
    before = len(session.jobs())
    with pytest.raises(InputError, match=words):
        Grid(sizes, fields, options, conditions).submit(session, fresh=True)
    assert len(session.jobs()) == before
