"""Matrices survive being printed by real GAP, PARI and SymPy, and in every notation that is written here.

Each system is given encodings, and builds the elements by its own arithmetic from the Conway polynomial.
"""

import functools
import itertools
import json
import random
import subprocess

import programs
import pytest
import sympy

from commutant.core.fields import parse_field
from commutant.readers import read_matrices, read_matrix
from commutant.writers.notations import Matrix, Statement, notation

CONWAY = {4: (2, 2, "a^2+a+1"), 9: (3, 2, "a^2+2*a+2"), 256: (2, 8, "a^8+a^4+a^3+a^2+1"), 125: (5, 3, "a^3+3*a+3")}
CUT = "@@@\n"


@functools.cache
def matrices(q):
    """Each pair of elements of GF(4) and GF(9) side by side, and random matrices that are wide enough to wrap."""
    source = random.Random(q)
    every = [[[a, b], [b, a]] for a, b in itertools.product(range(q if q < 10 else 0), repeat=2)]
    every += [[[a, a], [b, b]] for a, b in itertools.permutations(range(q if q < 5 else 0), 2)]
    return every + [[[source.randrange(q) for _ in range(n)] for _ in range(n)] for n in (1, 3, 4, 5, 8, 21)]


def check(tmp_path, q, texts):
    """Read the texts as one file, and a sample of them as files of their own."""
    path, field = tmp_path / "printed", parse_field(q)
    path.write_text("\n\n".join(texts))
    assert [matrix.tolist() for matrix in read_matrices(str(path), field)] == matrices(q)
    for text, matrix in list(zip(texts, matrices(q), strict=True))[:: -1 - len(texts) // 5]:
        path.write_text(text)
        assert read_matrix(str(path), field).tolist() == matrix, text


def printed(command, script):
    programs.require(command.split()[0])
    return subprocess.run(command.split(), input=script, capture_output=True, text=True, check=True).stdout


GAP = ["Display(m)", "Print(m)", "PrintArray(m)"]


GAP_ORDERS = [4, 9, 256]


@functools.cache
def from_gap():
    """Return the prints for each order and printer. GAP is slow to start, so it starts once."""
    script = ""
    for q in GAP_ORDERS:
        p, k, _ = CONWAY[q]
        element = f"c -> Sum([0..{k - 1}], i -> (QuoInt(c, {p}^i) mod {p}) * Z({q})^i)"
        script += f"all := List({matrices(q)}, m -> List(m, row -> List(row, {element})));;\n"
        script += "".join(f'for m in all do {printer}; Print("\\n@@@\\n"); od;\n' for printer in GAP)
    texts = iter(printed("gap -q -b -A", script).split(CUT))
    return {(q, printer): [next(texts) for _ in matrices(q)] for q in GAP_ORDERS for printer in GAP}


@pytest.mark.parametrize("printer", GAP)
@pytest.mark.parametrize("q", GAP_ORDERS)
def test_what_gap_prints_is_read_back(tmp_path, q, printer):
    check(tmp_path, q, from_gap()[q, printer])


@pytest.mark.parametrize(
    ("q", "root", "printer"),
    [
        *itertools.product([4, 9, 125], ["ffgen"], ["print", "printp", "printtex"]),
        (4, "Mod", "printp"),
        (125, "Mod", "print"),
    ],
)
def test_what_pari_prints_is_read_back(tmp_path, q, root, printer):
    p, _, modulus = CONWAY[q]
    root = (
        f"ffgen(Mod(1, {p}) * ({modulus}), 'a)"
        if root == "ffgen"
        else f"Mod(Mod(1, {p}) * a, Mod(1, {p}) * ({modulus}))"
    )
    element = f"subst(Pol(digits(m[i][j], {p})), x, r) * r^0"
    script = f'r = {root};\nforeach({matrices(q)}, m, {printer}(matrix(#m, #m, i, j, {element})); print("@@@"))\n'
    check(tmp_path, q, printed("gp -q -f -s 100M -D lines=0", script).split(CUT)[:-1])


SYMPY = {
    "str": str,
    "repr": repr,
    "unicode": functools.partial(sympy.pretty, use_unicode=True, wrap_line=False),
    "ascii": functools.partial(sympy.pretty, use_unicode=False, wrap_line=False),
    "latex": sympy.latex,
    "mathematica": sympy.mathematica_code,
    "maple": sympy.maple_code,
    "octave": sympy.octave_code,
    "julia": sympy.julia_code,
}


@functools.cache
def polynomials(q):
    p, k, _ = CONWAY[q]
    return [sum(c // p**i % p * sympy.Symbol("a") ** i for i in range(k)) for c in range(q)]


@pytest.mark.parametrize("printer", SYMPY)
@pytest.mark.parametrize("q", [4, 9, 125])
def test_what_sympy_prints_is_read_back(tmp_path, q, printer):
    elements, path, field = polynomials(q), tmp_path / "printed", parse_field(q)
    # SymPy is slow, so it prints a sample.
    for rows in [rows for rows in matrices(q)[:: {4: -3, 9: -11, 125: -2}[q]] if 1 < len(rows) < 9]:
        path.write_text(text := SYMPY[printer](sympy.Matrix([[elements[c] for c in row] for row in rows])))
        assert read_matrix(str(path), field).tolist() == rows, text


@pytest.mark.parametrize("printer", SYMPY)
def test_sympys_fractions_are_read_back(tmp_path, printer):
    source, field = random.Random(1), parse_field("Q")
    for n in (2, 3, 6):
        matrix = sympy.Matrix(n, n, lambda *_: sympy.Rational(source.randint(-30, 30), source.randint(1, 12)))
        (tmp_path / "printed").write_text(SYMPY[printer](matrix))
        assert list(map(str, read_matrix(str(tmp_path / "printed"), field).flat)) == list(map(str, matrix))


def lines(rows, between, form="{}"):
    return "\n".join(form.format(between.join(row)) for row in rows)


def nested(rows, brackets="[]"):
    return brackets[0] + ", ".join(brackets[0] + ", ".join(row) + brackets[1] for row in rows) + brackets[1]


def flat(rows):
    return ", ".join(itertools.chain(*rows))


# The generator's name, and the layout. Without a name, elements are written as their encodings.
LAYOUTS = {
    "sage print": ("z2", lambda q, rows: lines(rows, " ", "[{}]")),
    "sage input": ("a", lambda q, rows: f"matrix(GF({q}, 'a'), {len(rows)}, [{flat(rows)}])"),
    "spaces": ("z2", lambda q, rows: lines(rows, " ")),
    "csv": ("w", lambda q, rows: lines(rows, ",") if len(rows) > 1 else nested(rows)),
    "json": ("z2", lambda q, rows: json.dumps(rows)),
    "magma": ("F.1", lambda q, rows: f"MatrixAlgebra(GF({q}), {len(rows)}) ! [{flat(rows)}];"),
    "oscar": ("o", lambda q, rows: f"GF({q})[{lines(rows, ' ', '{};')}]"),
    "macaulay2": (
        "a",
        lambda q, rows: "o1 = " + lines(rows, " ", "     | {} |").replace(" + ", "+").replace("*", "").lstrip(),
    ),
    "maple": ("alpha", lambda q, rows: "<" + ",".join(f"<{' | '.join(row)}>" for row in rows) + ">:"),
    "drawn": ("α", lambda q, rows: lines(rows, "  ", "⎡{}⎤").replace("\n⎡", "\n⎢ ⎥\n⎢")),
    "meataxe": ("", lambda q, rows: f"1 {q} {len(rows)} {len(rows)}\n" + lines(rows, "")),
    "r": ("", lambda q, rows: f"matrix(c({flat(rows)}), {len(rows)}, byrow = TRUE)"),
    "hexadecimal": ("", lambda q, rows: lines([[hex(int(cell)) for cell in row] for row in rows], "\t")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("q", [4, 9])
def test_every_layout_is_read_back(tmp_path, q, layout):
    name, write = LAYOUTS[layout]
    elements = [str(element).replace("a", name) for element in polynomials(q)] if name else list(map(str, range(q)))
    check(tmp_path, q, [write(q, [[elements[c] for c in row] for row in rows]) for rows in matrices(q)])


@pytest.mark.parametrize("name", ["text", "latex", "gap", "sage", "pari"])
@pytest.mark.parametrize("q", [4, 125, 7, "Q"])
def test_a_matrix_that_commutant_writes_is_read_back(tmp_path, q, name):
    rows, field = [[3, 1], [0, "-2/3" if q == "Q" else 2]], parse_field(q)
    (tmp_path / "written").write_text("".join(notation(name, field).write([Statement("A", "A", Matrix(rows))])))
    assert field.rows(read_matrix(str(tmp_path / "written"), field)) == tuple(map(tuple, rows))
