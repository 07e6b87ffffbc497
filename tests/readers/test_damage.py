"""A valid file that is damaged by one token gives the same matrix, the matrix that it now means, or an input error.

Each token in turn is damaged in two of four ways: deleted, doubled, replaced or preceded by another. Python's own
arithmetic says what a damaged entry means, and no other entry may change.
"""

import random
import re
import warnings

import flint
import pytest

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_matrix

STRAYS = ["7", "-", "x", "word", ",", ";", "\n", " ", "]", "(", "*", "#", "."]
INTEGERS = ["11", "23", "-35", "0", "47", "59", "62", "1", "84"]
ELEMENTS = ["z2", "z2 + 1", "2*z2", "0", "1", "2*z2 + 2", "z2 + 2", "2", "z2"]

# `@` stands for the entries, row by row, or with ~ in front of the layout, column by column.
EVERYWHERE = {
    "spaces": "@ @ @\n@ @ @\n@ @ @\n",
    "csv": "@,@,@\n@,@,@\n@,@,@\n",
    "pandas": ",c0,c1,c2\n0,@,@,@\n1,@,@,@\n2,@,@,@\n",
    "titled": "My matrix\n@\t@\t@\n@\t@\t@\n@\t@\t@\n",
    "sage print": "[@ @ @]\n[@ @ @]\n[@ @ @]\n",
    "sage": "sage: K = GF(Q)\nsage: A = matrix(K, 3, [@, @, @,\n....: @, @, @, @, @, @]); A\n",
    "list": "[[@, @, @], [@, @, @], [@, @, @]]",
    "pari": "A = [@, @, @; @, @, @; @, @, @];",
    "latex": "\\begin{pmatrix} @ & @ & @ \\\\ @ & @ & @ \\\\ @ & @ & @ \\end{pmatrix}",
}
OVER_PRIMES = {
    "json": '{"name": "A", "matrix": [[@, @, @], [@, @, @], [@, @, @]]}',
    "gap": "gap> m := [[@, @, @],\n> [@, @, @], [@, @, @]] * One(GF(Q));;\n",
    "magma": "A := GL(3, Q) ! [@, @, @, @, @, @, @, @, @];",
    "oscar": "julia> GF(Q)[@ @ @; @ @ @; @ @ @]\n",
    "macaulay2": "o1 = | @ @ @ |\n     | @ @ @ |\n     | @ @ @ |\n",
    "sympy": "⎡@  @  @⎤\n⎢       ⎥\n⎢@  @  @⎥\n⎢       ⎥\n⎣@  @  @⎦\n",
    "maple": "~Matrix([[@, @, @], [@, @, @], [@, @, @]], scan=columns)",
    "maple angles": "~<<@, @, @> | <@, @, @> | <@, @, @>>",
    "r": "matrix(c(@, @, @, @, @, @, @, @, @), nrow=3, byrow=TRUE)",
    "r print": "     [,1] [,2] [,3]\n[1,] @ @ @\n[2,] @ @ @\n[3,] @ @ @\n",
    "octave": "~# name: A\n# type: int32 matrix\n# ndims: 2\n 3 3\n" + " @\n" * 9,
    "market": "~%%MatrixMarket matrix array integer general\n3 3\n" + "@\n" * 9,
    "meataxe": "integer matrix rows=3 cols=3\n@ @ @\n@ @ @\n@ @ @\n",
}
CASES = {f"{name} over GF(101)": (101, layout) for name, layout in (EVERYWHERE | OVER_PRIMES).items()}
CASES |= {f"{name} over GF(9)": (9, layout) for name, layout in EVERYWHERE.items()}
GF9 = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(3)([2, 2, 1]))


def meanings(entry, q):
    """Return the encodings that a damaged entry may stand for, by itself or without the punctuation around it."""
    found = set()
    for text in {entry.strip(), re.sub(r"#.*", "", entry).strip(" \n,;"), entry.strip(" \n,;(*.")}:
        text = re.sub(r"(?<![\w.])0+(?=\d)|(?<=\d)\.0*(?!\d)", "", " ".join(text.split()))
        text = re.sub(r"(?<!z)(\d)(?=z)", r"\1*", text)
        try:
            with warnings.catch_warnings(action="ignore"):
                value = 0 if text == "." else eval(text, {"z2": GF9.gen()} if q == 9 else {})
            found.add(
                sum(int(c) * 3**i for i, c in enumerate((GF9.zero() + value).to_list())) if q == 9 else int(value) % q
            )
        except (SyntaxError, NameError, TypeError, AttributeError):
            continue
        if q == 9 and type(value) is int:  # a bare integer may be an encoding, or the negative of one
            element = GF9([abs(value) % 3, abs(value) // 3]) * (-1 if value < 0 else 1)
            found.add(sum(int(c) * 3**i for i, c in enumerate(element.to_list())))
    return found


def damaged(text):
    """Yield where a token begins and ends, and what takes its place."""
    source = random.Random(text)
    for token in re.finditer(r"\w+| +|(?s:.)", text):
        start, end = token.span()
        stray = source.choice(STRAYS)
        yield from source.sample(
            [(start, end, ""), (start, end, token[0] * 2), (start, end, stray), (start, start, stray)], 2
        )


@pytest.mark.parametrize("case", CASES)
def test_one_damaged_token_never_gives_another_matrix(pipe, case):
    q, layout = CASES[case]
    field, cells = parse_field(q), ELEMENTS if q == 9 else INTEGERS
    text, *pieces = layout.removeprefix("~").replace("Q", str(q)).split("@")
    spans = []
    for cell, piece in zip(cells, pieces, strict=True):
        spans.append((len(text), len(text + cell)))
        text += cell + piece

    def read(content):
        matrix = read_matrix(pipe(content), field)
        return (matrix.T if layout[0] == "~" else matrix).ravel().tolist()

    right = [min(meanings(cell, q)) for cell in cells]
    assert read(text) == right
    wrong = []
    for start, end, new in damaged(text):
        try:
            found = read(content := text[:start] + new + text[end:])
        except InputError:
            continue
        allowed = [{value} for value in right]
        for options, (a, b) in zip(allowed, spans, strict=True):
            if start <= b + 1 and a - 1 <= end:
                options |= meanings(text[min(a, start) : start] + new + text[end : max(b, end)], q)
        # A sign or a number outside the entries is a factor.
        factor = field.element({"-": -1, "7": 7}.get(new, 1) if end <= spans[0][0] or start > spans[-1][1] else 1)
        scaled = field.multiply(field.array(right), field.array([factor])).tolist()
        if found != scaled and not (len(found) == 9 and all(map(set.__contains__, allowed, found))):
            wrong.append((content, found))
    assert not wrong
