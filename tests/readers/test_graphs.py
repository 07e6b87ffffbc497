"""Files of graphs. nauty's own `showg` gives the expected matrices."""

import subprocess

import numpy as np
import programs
import pytest

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import graph6, read_matrix, read_stacks

Q = parse_field("Q")


def nauty(command, given=""):
    programs.require(f"nauty-{command}".split()[0])
    return subprocess.run(f"nauty-{command}".split(), input=given, capture_output=True, text=True, check=True).stdout


def matrices(path, field=Q, **options):
    return [matrix.tolist() for stack in read_stacks(str(path), field, **options) for matrix in stack.matrices]


def shown(graphs):
    words, found = iter(nauty("listg -Aq", graphs).split()), []
    for n in words:
        found.append([[int(next(words)) for _ in range(int(n))] for _ in range(int(n))])
    return found


@pytest.mark.parametrize("options", ["-g", "-s", "-z", "-s -l1", "-z -l1"])
def test_graphs_are_read_as_nauty_reads_them(tmp_path, options):
    graphs = "".join(
        nauty(f"genrang -q -S{n} {options} {n} {20 if n < 20 else 2}") for n in (1, 2, 3, 4, 8, 16, 5, 62, 63, 70)
    )
    (tmp_path / "graphs").write_text(graphs)
    assert matrices(tmp_path / "graphs") == shown(graphs)


@pytest.mark.parametrize("n", [1, 2, 5, 63])
def test_graph6_is_written_as_nauty_writes_it(n):
    graphs = nauty(f"genrang -q -S1 -g {n} 5")
    assert [graph6(np.array(matrix)) for matrix in shown(graphs)] == graphs.split()


@pytest.mark.parametrize(
    ("kind", "path"),
    [
        ("adjacency", [[0, 1, 0], [1, 0, 1], [0, 1, 0]]),
        ("laplacian", [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]),
        ("signless-laplacian", [[1, 1, 0], [1, 2, 1], [0, 1, 1]]),
        ("seidel", [[0, -1, 1], [-1, 0, -1], [1, -1, 0]]),
    ],
)
@pytest.mark.parametrize(("name", "p"), [("Q", 0), (4, 2), (131, 131), ("2^127-1", 2**127 - 1)])
def test_a_graphs_matrix_holds_multiples_of_one(tmp_path, kind, path, name, p):
    (tmp_path / "path").write_text(">>graph6<<Bg\r\n")
    expected = [[entry % p if p else entry for entry in row] for row in path]
    assert matrices(tmp_path / "path", parse_field(name), graph_matrix=kind) == [expected]


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("Bg\n" * 70_000 + "Bgg\n", None, "record 70001: line 70001: .*takes 1 characters"),
        ("Bg\nBg\nBh\n", None, "record 3: line 3: .*damaged"),
        ("Bg\nBg\nB1\n", None, "record 3: line 3: .*not graph6"),
        ("E?Bw\nE? w\n", None, "record 2: line 2: .*not graph6"),
        (":Fa@x^\n:Fa x^\n", None, "record 2: line 2: .*not graph6"),
        ("E?B\n", None, "record 1: line 1: a graph on 6 vertices"),
        ("0 1\n1 0", "laplacian", "no graph"),
        ("&AG\n", "seidel", "without directions"),
        ("Bg", "normalised", "no matrix of a graph"),
        ('{"left": [[1]], "right": [[1]]}', None, "pairs of tuples"),
    ],
    ids=range(10),
)
def test_a_bad_record_is_named(tmp_path, text, kind, words):
    (tmp_path / "bad").write_text(text)
    with pytest.raises(InputError, match=words):
        matrices(tmp_path / "bad", graph_matrix=kind)


def test_a_title_that_spells_a_graph_stays_a_title(tmp_path):
    (tmp_path / "titled").write_text("Graphs\n1 2\n3 4\n")
    assert read_matrix(str(tmp_path / "titled"), parse_field(5)).tolist() == [[1, 2], [3, 4]]


def test_incremental_sparse6_is_read_as_nauty_reads_it(tmp_path):
    graphs = nauty("geng -q 5")
    (tmp_path / "graphs").write_text(nauty("copyg -qi", graphs))
    assert matrices(tmp_path / "graphs") == shown(graphs)


@pytest.mark.parametrize("options", ["", "-q", "-o1", "-a", "-A", "-d"])
def test_what_listg_prints_is_read(tmp_path, options):
    graphs = nauty("genrang -q -S1 -g 7 3")
    (tmp_path / "listed").write_text(nauty(f"listg {options}", graphs))
    assert matrices(tmp_path / "listed") == shown(graphs)
