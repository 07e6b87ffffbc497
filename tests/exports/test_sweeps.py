"""A sweep as CSV, text, LaTeX and a plot."""

import csv
import io
import subprocess

import programs
import pytest
from stored import finish

from commutant import InputError
from commutant.api.sweeps import Sweep
from commutant.exports.sweeps import count_tables, csv_pieces, latex_pieces
from commutant.service.session import Session
from commutant.service.sweep_grid import Grid
from commutant.settings import Settings

SYMMETRIC = {"family": "symmetric"}


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    """One database for the tests that do not mind finding their cells stored."""
    with Session(Settings.from_environment(home=tmp_path_factory.mktemp("sweeps"))) as opened:
        yield opened


def swept(session, sizes, fields, options, **conditions):
    grid = Grid(sizes, fields, options, conditions)
    for job in grid.submit(session):
        finish(session.database, job.id)
    return Sweep.read(session.database, grid)


def test_csv_has_a_line_for_each_cell(session):
    lines = list(csv.DictReader(io.StringIO("".join(csv_pieces(swept(session, "2..3", "2,3", SYMMETRIC))))))
    assert [(line["n"], line["q"], line["dimension 4"], line["dimension 5"]) for line in lines] == [
        ("2", "2", "2", "0"),
        ("2", "3", "3", "0"),
        ("3", "2", "0", "14"),
        ("3", "3", "0", "78"),
    ]


def test_a_wide_table_is_cut_into_parts_that_lose_nothing(session):
    (whole,) = count_tables(swept(session, 3, "2,3,4", SYMMETRIC))
    parts = list(whole.parts(18))
    assert [part.header for part in parts] == [["q", "dim 3", "dim 5"], ["q", "dim 9"], ["q", "commuting pairs"]]
    assert [cell for part in parts for cell in part.rows[2][1:]] == whole.rows[2][1:]


def test_latex_compiles(session, tmp_path):
    sweeps = [
        swept(session, "2..3", "2,3,4", SYMMETRIC),
        swept(session, 2, "2..17", SYMMETRIC, nilpotent=True),
        swept(session, 2, "5,9,13,17", SYMMETRIC, satisfies="x^2 + 3"),
        swept(session, 1, "2,3,4", SYMMETRIC, nilpotent=True),
    ]
    body = "".join(piece for sweep in sweeps for piece in latex_pieces(sweep))
    assert r"$q \equiv 1 \bmod 4$: $2q - 1$, conjecture" in body
    assert r"$q \not\equiv 1 \bmod 4$: $1$, conjecture" in body
    (tmp_path / "sweep.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    done = subprocess.run(
        [programs.require("pdflatex"), "-interaction=nonstopmode", "sweep"], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, b"Overfull" in done.stdout) == (0, False), done.stdout.decode()


def test_a_plot_has_the_counts_and_a_line_for_each_fit(session):
    sweep = swept(session, 2, "2..17", SYMMETRIC, nilpotent=True)
    dots, *lines = sweep.plot().axes[0].lines
    assert [round(10**y) for y in dots.get_ydata()] == [cell.matches for cell in sweep.cells]
    assert [[round(10**x) for x in line.get_xdata()] for line in lines] == [[2, 4, 8, 16], [5, 9, 13, 17], [3, 7, 11]]
    with pytest.raises(InputError, match="they are matches"):
        sweep.plot("dimension 2")
