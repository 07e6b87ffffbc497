"""Files as people have them."""

import io
import json
import pickle

import numpy as np
import openpyxl
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_grid, read_matrix, read_stacks

A = [[0, 1, -2], [3, 2, 4], [0, 0, -1]]
REDUCED = ((0, 1, 3), (3, 2, 4), (0, 0, 4))
PLAIN = "0 1 -2\n3 2 4\n0 0 -1\n"


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book.save)


TEXTS = {
    "plain": PLAIN,
    "csv": PLAIN.replace(" ", ","),
    "tsv": PLAIN.replace(" ", "\t"),
    "semicolons and decimal commas": "0,0;1,0;-2,0\n3;2;4\n0;0;-1",
    "comments and a title": "My matrix\n\n# from Tuesday\n0 1 -2  # first\n\n3 2 4\n0 0 -1\n\n",
    "typography": PLAIN.replace("-", "−").replace(" ", "\u00a0"),
    "fractions": "0 2/2 1/2\n3 2 4\n0 0 -3/3",
    "json": json.dumps(A),
    "json object": json.dumps({"name": "A", "matrix": A}, indent=2),
    "pandas csv": pd.DataFrame(A).to_csv(),
    "pandas header": pd.DataFrame(A, columns=list("abc")).to_csv(index=False),
    "pandas print": str(pd.DataFrame(A)),
    "numpy print": str(np.array(A, dtype=float)),
    "numpy repr": repr(np.array(A, dtype=np.int8)),
    "savetxt": saved(np.savetxt, np.array(A)).decode(),
    "sage print": "[ 0  1 -2]\n[ 3  2  4]\n[ 0  0 -1]",
    "sage input": f"sage: A = matrix(GF(5), {A})",
    "matlab": "A = [0 1 -2; 3 2 4; 0 0 -1];",
    "pari": "[0,1,-2;3,2,4;0,0,-1]*Mod(1,5)",
    "pari print": "[Mod(0, 5) Mod(1, 5) Mod(3, 5)]\n\n[Mod(3, 5) Mod(2, 5) Mod(4, 5)]\n\n"
    "[Mod(0, 5) Mod(0, 5) Mod(4, 5)]",
    "mathematica": "{{0, 1, -2}, {3, 2, 4}, {0, 0, -1}}",
    "gap": "[ [ 0*Z(5), Z(5)^0, Z(5)^3 ], [ Z(5)^3, Z(5), Z(5)^2 ],\n  [ 0*Z(5), 0*Z(5), Z(5)^2 ] ]",
    "latex": r"$A = \begin{pmatrix} 0 & 1 & \frac{1}{2} \\ 3 & 2 & 4 \\ 0 & 0 & -1 \end{pmatrix}$",
    "market array": "%%MatrixMarket matrix array integer general\n3 3\n" + "\n".join(map(str, np.array(A).T.flat)),
    "market coordinates": "%%MatrixMarket matrix coordinate real general\n%\n3 3 6\n"
    "1 2 1\n1 3 -2.0\n2 1 3\n2 2 2\n2 3 4\n3 3 -1\n",
}
BINARY = {
    "npy": saved(np.save, np.array(A)),
    "npy by columns": saved(np.save, np.asfortranarray(A, dtype=">f4")),
    "npz": saved(np.savez_compressed, a=np.array(A)),
    "xlsx": workbook([["A title"], [], *A]),
}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("readers") / "file"

    def write(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return write


def read(path, name=5):
    field = parse_field(name)
    return field.rows(read_matrix(path, field))


def named(path):
    stacks = read_stacks(path, parse_field(5))
    return [pair for stack in stacks for pair in zip(stack.names, stack.matrices.tolist(), strict=True)]


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_every_notation_reads_alike_however_it_was_saved(file, name, encoding, ending):
    assert read(file(TEXTS[name].replace("\n", ending).encode(encoding))) == REDUCED


@pytest.mark.parametrize("name", BINARY)
def test_binary_files_are_recognised_by_content(file, name):
    assert read(file(BINARY[name])) == REDUCED


def test_a_legacy_code_page_is_read_with_a_note(file, caplog):
    assert named(file("Zoë\n1\u00a0–2\n3 4".encode("cp1252"))) == [("Zoë", [[1, 3], [3, 4]])]
    assert "Windows-1252" in caplog.text


def test_gaps_generator_is_the_root_of_the_conway_polynomial(file, caplog):
    assert read(file("[[Z(9), Z(3^2)^2], [Z(3), -3]]"), 9) == ((3, 4), (2, 6))
    assert "integers beside Z(…) are read as encodings" in caplog.text


def test_a_point_in_a_text_cell_is_a_decimal_point_with_a_note(file, caplog):
    assert read(file(workbook([["1.234", 1], [0, 1]])), "Q") == (("617/500", 1), (0, 1))
    assert "decimal point" in caplog.text


@pytest.mark.parametrize("version", ["4", "5"])
def test_a_mat_file_is_read(file, version):
    assert read(file(saved(savemat, {"A": np.array(A, float)}, format=version)), 5) == REDUCED


@pytest.mark.parametrize("unicode", [True, False])
def test_a_drawing_that_sympy_wrapped_is_joined(file, unicode):
    rows = tuple(tuple((7 * i + j) ** 3 % 101 for j in range(24)) for i in range(24))
    text = sympy.pretty(sympy.Matrix(rows), use_unicode=unicode, num_columns=40)
    assert read(file(text), 101) == rows
    with pytest.raises(InputError, match="missing"):
        read(file(text.rpartition("\n\n")[0]), 101)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1 2\n3\n", "row 2, column 2: the matrix is ragged"),
        ("1 2 3\n4 5 6\n", "row 1, column 3: .*not square"),
        ("1,2,3\n4,,6\n7,8,9", "row 2, column 2: the cell is empty"),
        ("0,1,\n3,2,\n0,0,", "row 1, column 3: the cell is empty"),
        ("#DIV/0!,1,2\n3,4,5\n6,7,8", "row 1, column 1: .*not a number"),
        ("1 2\n1/5 4", "row 2, column 1: .*zero in GF"),
        ("1 2.5\n3 4", "row 1, column 2: .*not an exact integer"),
        ("1 2\n3 4\n\n1 0\n0 1", "ambiguous: it holds more than one matrix"),
        ("1;1.234\n3;4", "ambiguous"),
        (workbook([["1,234", 1], [0, 1]]), "ambiguous"),
        ("[[__import__('os').getcwd()]]", "not a number"),
        ("inv([[1,0],[0,1]])", "nothing is evaluated"),
        ("[[Z(7)]]", "no element of GF"),
        ("", "no matrix"),
        (pickle.dumps(A), "never loaded"),
        (saved(np.save, np.array(A, dtype=object)), "never loaded"),
        ("[" * 10_000, "nested"),
        ("9" * 30_000, "digits"),
        ("1e999999999", "digits"),
        ("1 " * 6000, "5,000"),
        ("%%MatrixMarket matrix coordinate integer general\n1000000 1000000 0", "5,000"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_bad_files_are_refused_with_the_place(file, content, words):
    with pytest.raises(InputError, match=words):
        read(file(content))


@pytest.mark.parametrize(
    "content",
    [
        "first\n1 2\n3 4\n\nsecond\n7\n",
        '{"name": "first", "matrix": [[1, 2], [3, 4]]}\n{"name": "second", "matrix": [[7]]}',
        '{"first": [[1, 2], [3, 4]], "second": [[7]]}',
        "first = [1 2; 3 4]\nsecond = [[7]]",
        saved(np.savez, first=[[1, 2], [3, 4]], second=[[7]]),
    ],
    ids=range(5),
)
def test_a_batch_has_names_and_mixed_sizes(file, content):
    assert named(file(content)) == [("first", [[1, 2], [3, 4]]), ("second", [[2]])]


@pytest.mark.parametrize("content", ["a b\n-b *\n", "Template\na, b\n-b, *", '[["a", "b"], ["-b", "*"]]'])
def test_a_template_is_read_as_text(file, content):
    assert read_grid(file(content)) == [["a", "b"], ["-b", "*"]]


@settings(max_examples=30)
@given(
    st.integers(1, 5).flatmap(
        lambda n: st.lists(st.lists(st.integers(), min_size=n, max_size=n), min_size=n, max_size=n)
    ),
    st.sampled_from([" ", ",", ", ", "\t", ";"]),
)
def test_a_square_of_integers_is_always_read_as_it_stands(file, rows, delimiter):
    assert read(file("\n".join(delimiter.join(map(str, row)) for row in rows)), "Q") == tuple(map(tuple, rows))


@settings(max_examples=60)
@given(
    st.sampled_from([*map(str.encode, TEXTS.values()), *BINARY.values()]),
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.integers(0, 6),
            st.binary(max_size=3) | st.text("[](){},;:\n\"'/\\^*-.e09Z&#= ", max_size=4).map(str.encode),
        ),
        max_size=3,
    ),
    st.sampled_from([5, 9, "Q"]),
)
def test_a_damaged_file_gives_a_matrix_or_an_input_error(file, content, edits, name):
    for place, length, text in edits:
        at = int(place * len(content))
        content = content[:at] + text + content[at + length :]
    for reader in (
        lambda path: [read(path, name)],
        lambda path: [m for stack in read_stacks(path, parse_field(name)) for m in stack.matrices],
    ):
        try:
            matrices = reader(file(content))
        except InputError:
            continue
        assert all(len(row) == len(matrix) for matrix in matrices for row in matrix)
