"""What a notebook shows, in a real kernel."""

import base64
import copy
import dataclasses
import pickle
import re
import subprocess

import nbformat
import programs
import pytest
from nbclient import NotebookClient

import commutant

SETUP = """
import commutant, numpy as np, time
client = commutant.Client(home="home", workers=1)
random = np.random.default_rng(0)
results = client.wait(client.census(2, 4, name="<i>$a$"))
big = random.integers(0, 256, (120, 120))
"""
BRIEF = 16_000


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Run a cell, and give its outputs. It is interrupted after `seconds`, as the notebook's button does it."""
    book = nbformat.v4.new_notebook()
    folder = {"metadata": {"path": str(tmp_path_factory.mktemp("notebook"))}}
    kernel = NotebookClient(book, allow_errors=True, interrupt_on_timeout=True, resources=folder, startup_timeout=120)

    def run(source, seconds=None):
        kernel.timeout = seconds or 200
        book.cells.append(nbformat.v4.new_code_cell(source))
        outputs = kernel.execute_cell(book.cells[-1], len(book.cells) - 1).outputs
        assert seconds or not [output for output in outputs if output.output_type == "error"]
        return outputs

    with kernel.setup_kernel():
        run(SETUP)
        yield run
        run("client.close()")


def cells(html):
    return [re.findall("<t[hd]>(.*?)</t[hd]>", row) for row in re.findall("<tr>(.*?)</tr>", html)]


@pytest.mark.parametrize(
    ("source", "row"),
    [
        ("results", ["4", "4", "1.56%"]),
        ("client.status(results)", ["done", "256", "256"]),
        ("client.jobs()[:1]", ["done", "256", "256"]),
        ("client.query(results, characteristic_polynomial=[0, 2, 1])", ["2", "20", "x^2 + αx"]),
        ("client.query(results, characteristic_polynomial=[0, 2, 1])[0]", ["minimal_polynomial", "x^2 + αx"]),
        ("client.sums('invertible', results)", ["yes", "yes", "15", "180", "1"]),
        ("commutant.count(3, 2)", ["5", "98", "19.14%"]),
        ("commutant.count(2)", ["2", "q^4 - q"]),
        ("commutant.count(2, 2).checks", ["totals", "passed", "the counts add up to q^(n²)"]),
        ("commutant.count(2, 2).checks[0]", ["totals", "passed", "the counts add up to q^(n²)"]),
        ("commutant.analyze([[1]], 2).checks", ["similarity", "passed", "A·P = P·R"]),
        ("commutant.similar([[0, 2], [0, 0]], [[0, 0], [1, 0]], 4)", ["similar", "reason"]),
        ("commutant.intertwiners([[1]], [[1, 1], [0, 1]], 2)", ["1", "1 in .basis"]),
        ("results.checks", ["check", "result", "detail"]),
        ("client.verify(results)", ["check", "result", "detail"]),
    ],
)
def test_values_show_as_tables(run, source, row):
    shown = run(source)[-1].data
    assert row in [line[-len(row) :] for line in cells(shown["text/html"])]
    assert re.search(" +".join(map(re.escape, row)), shown["text/plain"])
    assert "<i>" not in shown["text/html"]


def test_alpha_is_explained_wherever_it_shows(run):
    for source in "results.rows", "client.sums('charpoly')", "commutant.similar([[2]], [[2]], 4)":
        assert all("α^2 + α + 1 = 0" in text for text in run(source)[-1].data.values())
    own = run("commutant.analyze([[2]], 8, modulus='x^3+x^2+1')")[-1].data
    assert r"\alpha^{3} + \alpha^{2} + 1 = 0" in own["text/latex"]


def test_an_analysis_is_typeset(run):
    shown = run("found = commutant.analyze([['9/2', '1/2'], ['-1/2', '7/2']], 'Q'); found")[-1].data
    assert (set(shown), "(x - 4)^2" in shown["text/plain"]) == ({"text/latex", "text/plain"}, True)
    assert all(
        part in shown["text/latex"] for part in ("(x - 4)^{2}", r"\frac{9}{2} & \frac{1}{2}", r"0 & -16 \\ 1 & 8")
    )
    assert r"4 & 1 \\ 0 & 4" in run("found.jordan")[-1].data["text/latex"]


def test_what_is_typeset_compiles(run, tmp_path):
    source = "for a, q in (big, 256), (big[:3, :3], 'Q'), (np.eye(12, dtype=int), 9): display(commutant.analyze(a, q))"
    outputs = run(source + "\nfound = commutant.analyze([[2, 1], [0, 3]], 4); display(found.jordan, found.smith)")
    body = "\n".join(output.data["text/latex"] for output in outputs)
    page = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "page.tex").write_text(page)
    done = subprocess.run(
        [programs.require("pdflatex"), "-halt-on-error", "page.tex"], cwd=tmp_path, input=b"", capture_output=True
    )
    assert (len(outputs), done.returncode) == (5, 0), done.stdout[-1000:]


def test_long_results_show_briefly_and_keep_everything(run):
    outputs = run("""
many = client.wait(client.batch([big, *random.integers(0, 256, (300, 4, 4))], 256), progress=False)
found, huge = commutant.analyze(big, 256), commutant.analyze([[10**5000, 1], [0, 1]], "Q")
display(many, many.rows, many.rows[:200], many.rows[0], (many.rows, 1), client.sums("charpoly", many))
display(found, found.jordan, found.basis, huge, commutant.analyze(np.eye(500, dtype=int), 2))
display(commutant.count(12), commutant.count(25, 2**61 - 1), commutant.similar(big, big.T, 256))
display(commutant.intertwiners(*[np.eye(12, dtype=int)] * 2, 5))
len(many.rows), isinstance(many.rows, list), repr(many.rows).count("Row(")
""")
    assert max(len("".join(output.data.values())) for output in outputs) < BRIEF
    assert "301 rows" in outputs[1].data["text/html"]
    assert outputs[-1].data["text/plain"] == "(301, True, 301)"


def test_results_plot_without_pyplot(run):
    shown = run("figure = results.plot(); figure")[-1].data
    assert base64.b64decode(shown["image/png"]).startswith(b"\x89PNG")
    bars = run("{round(bar.get_center()[0]): round(bar.get_height()) for bar in figure.axes[0].patches}")
    assert bars[-1].data["text/plain"] == "{2: 252, 4: 4}"


def test_a_template_may_be_a_list_of_rows(run):
    shown = run("client.wait(client.census(field=3, template=[['a', 'b'], [0, 'a']])).dimensions")
    assert shown[-1].data["text/plain"] == "{2: 6, 4: 3}"


def test_an_interrupt_says_that_the_job_goes_on_and_it_does(run):
    run("job = client.census(5, 3, engine='smith', visit='all')")
    error = run("client.wait(job)", seconds=2)[-1]
    assert (error.ename, bool(re.match(r"job \d+ goes on", error.evalue))) == ("KeyboardInterrupt", True)
    outputs = run("""
before = client.status(job).completed
while client.status(job).completed == before:
    time.sleep(0.1)
client.cancel(job).status
""")
    assert outputs[-1].data["text/plain"] == "'cancelled'"


def test_displayed_values_are_still_plain_data():
    verdict = commutant.similar([[1, 1], [0, 1]], [[1, 0], [1, 1]], 2)
    assert list(vars(verdict)) == list(dataclasses.asdict(verdict)) == ["similar", "conjugator", "reason", "checks"]
    assert pickle.loads(pickle.dumps(verdict)) == copy.deepcopy(verdict) == verdict
    assert (isinstance(verdict.checks, tuple), repr(verdict.checks)[:12]) == (True, "(Check(name=")
    assert "conjugator" in copy.copy(verdict)._repr_html_()


def test_a_sweep_shows_as_tables_and_plots(run):
    shown = run("sweep = client.sweep(1, '2..5', progress=False); sweep")[-1].data
    assert ["1", "dimension 1", "all q", "q", "conjecture, agrees with 2 further fields"] in cells(shown["text/html"])
    assert base64.b64decode(run("sweep.plot()")[-1].data["image/png"]).startswith(b"\x89PNG")
