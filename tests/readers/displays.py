"""The property that every print of a matrix must have: it is read back exactly, or refused with its cause."""

import re
from fractions import Fraction
from pathlib import Path

from commutant.core.errors import InputError
from commutant.core.fields import parse_field
from commutant.readers import read_matrix

# Real output of Octave 7.3, R 4.2 and Maxima 5.46, which `make displays KEEP=1` writes.
SAMPLE = Path(__file__).parents[1] / "data" / "displays.jsonl"
PRIME = 1_000_003
CAUSES = "rounded|left out|leave out|list of entries"
INTEGERS = ("small", "negative", "wide", "sparse")
# These print a matrix of small integers with a point, as they would print a rounded one.
ALWAYS_PADDED = {"short e"}


def must_be_read(case):
    """Say whether a print shows all of its matrix, so that a refusal would be wrong."""
    return case["kind"] in INTEGERS and case["printer"] not in ALWAYS_PADDED


def outcome(path, case):
    """Return "exact" or "refused", or else what went wrong. A `case` has a `text` and the `matrix` that was printed."""
    path.write_text(case["text"])
    matrix = [list(map(Fraction, row)) for row in case["matrix"]]
    over_q = _outcome(path, "Q", matrix, CAUSES)
    residues = [[x.numerator * pow(x.denominator, -1, PRIME) % PRIME for x in row] for row in matrix]
    modulo_p = _outcome(path, PRIME, residues, f"{CAUSES}|not an exact integer")
    return over_q if modulo_p in ("exact", "refused") else modulo_p


def _outcome(path, name, matrix, causes):
    field = parse_field(name)
    try:
        rows = field.rows(read_matrix(str(path), field))
    except InputError as error:
        return "refused" if re.search(causes, str(error)) else f"refused over {field} for another cause: {error}"
    return "exact" if [list(map(Fraction, row)) for row in rows] == matrix else f"misread over {field} as {rows}"
