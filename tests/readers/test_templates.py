"""Templates have a grammar of their own."""

import itertools

import numpy as np
import pytest
import sympy

from commutant.core.errors import InputError
from commutant.core.families.template import MAX_NESTING, parse_template
from commutant.core.fields import parse_field
from commutant.readers import as_template, read_template
from commutant.readers.subspaces import subspace_text

LAYOUTS = [
    lambda rows: "\n".join(map(" ".join, rows)),
    lambda rows: "\n".join(map(",".join, rows)) + "\n",
    lambda rows: "\n".join(f"[{' '.join(row)}]" for row in rows),
    lambda rows: "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]",
    lambda rows: "[" + "; ".join(map(" ".join, rows)) + "]",
]


@pytest.fixture
def read(pipe):
    return lambda text, field=None: read_template(pipe(text), field)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_patterns_of_stars_zeros_and_ones_are_read(read, n):
    """Of the largest, every 23rd is read, and the layouts take turns."""
    patterns = list(itertools.product("*01", repeat=n * n))
    for number, cells in enumerate(patterns if n < 3 else patterns[::23]):
        rows = [cells[i : i + n] for i in range(0, n * n, n)]
        for layout in LAYOUTS if n < 3 else [LAYOUTS[number % len(LAYOUTS)]]:
            assert read(layout(rows)) == LAYOUTS[0](rows)


@pytest.mark.parametrize(
    "text",
    [
        "a + b, 2 * a\n0, *",
        "a + b  2*a\n0  *",
        "a + b  2 * a\n0  *",
        "A small family\n\n# two parameters and a star\na+b;2*a\n0;*",
        "A\n[[a + b, 2*a],\n [0, *]]\n\nSource: my notes",
        "T =\na+b 2*a\n0 *",
        "matrix(GF(7), [[a + b, 2*a], [0, *]])",
        "T = matrix([[a + b, 2*a], [0, *]])",
        r"\begin{pmatrix} a + b & 2*a \\ 0 & \ast \end{pmatrix}",
        '{"template": [["a+b", "2*a"], [0, "*"]]}',
        "| a+b | 2*a |\n|---|---|\n| 0 | * |",
    ],
)
def test_cells_are_affine_expressions_in_any_layout(read, text):
    assert read(text) == "a+b 2*a\n0 *"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_brackets_nest_to_the_stated_depth(read, layout):
    def parsed(depth):
        return parse_template(parse_field(5), read(layout([["(" * depth + "a + 1" + ")" * depth, "0"], ["0", "1"]])))

    assert parsed(MAX_NESTING) == parse_template(parse_field(5), "a+1 0\n0 1")
    with pytest.raises(InputError, match=f"at most {MAX_NESTING} deep"):
        parsed(MAX_NESTING + 1)


@pytest.mark.parametrize(("field", "noted"), [(4, True), (8, False), (5, False)])
def test_z2_stays_a_parameter_with_a_note_where_it_names_the_generator(read, caplog, field, noted):
    assert parse_template(parse_field(field), read("z2 1\n0 z2", field))[1] == 1
    assert ("z2 is a parameter" in caplog.text) == noted


@pytest.mark.parametrize(
    "given", [[["a + 1", 0], (-1, "b")], np.array([["a+1", "0"], ["-1", "b"]]), sympy.Matrix([["a + 1", 0], [-1, "b"]])]
)
def test_a_python_caller_gives_rows(given):
    assert as_template(given) == subspace_text(given) == "a+1 0\n-1 b"


@pytest.mark.parametrize("given", [5, ["a", "b"], [["a", True], [0, 1]], [["a", None], [0, 1]], [[["a"]]]])
def test_other_values_are_no_template(given):
    with pytest.raises(InputError, match="template"):
        as_template(given)


def test_a_spreadsheets_numbers_are_no_parameters(read):
    assert read("1.0,2E+01\n1e0,2e+1") == "1 20\n1 2e+1"
    with pytest.raises(InputError, match="row 1, column 2: NaN"):
        read("a,NaN\n0,1")


def test_a_subscript_in_latex_is_part_of_a_name(read):
    assert read(r"\begin{pmatrix} a_{11} & * \\ 0 & 2*a_{2,2} \end{pmatrix}") == "a_11 *\n0 2*a_2_2"


def test_a_single_cell_may_have_a_title(read):
    assert read("My family\n2*a+1") == "2*a+1"
