"""Statements written for people, as text or LaTeX, and the choice among all the notations."""

from collections.abc import Iterator
from itertools import groupby

from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.values import Entry, digits
from commutant.writers.matrix_text import enclosed
from commutant.writers.numbers import brief_integer, integer_text
from commutant.writers.programs import Gap, Pari, Sage
from commutant.writers.statements import Matrices, Matrix, Notation, Polynomial, Statement
from commutant.writers.wording import Wording

__all__ = ["Matrices", "Matrix", "Notation", "Statement", "notation"]

# More equal polynomials than this are written once, with their number.
_REPEATS = 4
# Nobody reads a longer number, and its digits can take longer to find than all else.
_LONG_BITS = 330_000


class Text(Notation):
    """Plain text. LaTeX overrides its parts."""

    for_people = True
    comma = ", "
    words = "{}"

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.wording = Wording(field, latex=not self.for_people)

    def preamble(self) -> Iterator[str]:
        yield f"field: {self.wording.field_name()}"

    def statement(self, statement: Statement) -> Iterator[str]:
        if label := statement.label:
            match statement.value:
                case Matrices(members):
                    for number, matrix in enumerate(members, 1):
                        yield from self.labelled(f"{label} {number}", matrix)
                case Matrix() as matrix:
                    yield from self.labelled(label, matrix)
                case int(number):
                    yield self.line(label, self.number(number))
                case str(text):
                    yield self.line(label, text)
                case Polynomial() as f:
                    yield self.line(label, self.polynomial(f))
                case list(several):
                    yield self.line(label, self.comma.join(self.polynomials(several)))

    def line(self, label: str, text: str) -> str:
        return f"{label}: {text}\n"

    def number(self, number: int) -> str:
        if isinstance(number, bool):
            return self.words.format("yes" if number else "no")
        if number.bit_length() > _LONG_BITS:
            return self.words.format(f"{brief_integer(number)}; --json gives every digit")
        return integer_text(number) if self.for_people else digits(number)

    def polynomials(self, several: list[Polynomial]) -> Iterator[str]:
        for f, equal in groupby(several):
            text = self.polynomial(f)
            count = len(list(equal))
            yield from [text] * count if count <= _REPEATS else [text + self.words.format(f" ({count:,} times)")]

    def polynomial(self, f: Polynomial) -> str:
        return self.wording.factored(f.factors) if f.factors else self.wording.polynomial(f.coefficients)

    def element(self, entry: Entry) -> str:
        return self.wording.element(entry).replace(" ", "")

    def labelled(self, label: str, matrix: Matrix) -> Iterator[str]:
        return enclosed(f"\n{label}:\n", "", "\n", self.pieces(matrix))

    def pieces(self, matrix: Matrix) -> Iterator[str]:
        gap = "   " if matrix.of_polynomials else "  " if self.field.degree > 1 else " "
        return enclosed("  [", "]\n  [", "]", self.grid(matrix).aligned_rows(gap))


class Latex(Text):
    for_people = False
    comma = r",\; "
    words = r"\mbox{{{}}}"

    def preamble(self) -> Iterator[str]:
        yield rf"\[ {self.wording.field_name()} \]" if self.field.degree > 1 else f"% over {self.field}"

    def line(self, label: str, text: str) -> str:
        return self._opening(label) + text.replace("×", r" \times ") + " \\]\n"

    def element(self, entry: Entry) -> str:
        return self.wording.element(entry)

    def labelled(self, label: str, matrix: Matrix) -> Iterator[str]:
        return enclosed(self._opening(label), "", " \\]\n", self.pieces(matrix))

    def pieces(self, matrix: Matrix) -> Iterator[str]:
        # amsmath's matrices stop at ten columns.
        opening = f"\\left(\\begin{{array}}{{{'r' * len(matrix.rows[0])}}}\n"
        return enclosed(opening, " \\\\\n", "\n\\end{array}\\right)", self.grid(matrix).rows(" & "))

    def _opening(self, label: str) -> str:
        return rf"\[ \mbox{{{label.replace('·', '').replace('−', '-')}:}} \quad "


_NOTATIONS: dict[str, type[Notation]] = {"text": Text, "latex": Latex, "gap": Gap, "sage": Sage, "pari": Pari}


def notation(name: str, field: Field) -> Notation:
    """Return the notation of this name."""
    if name not in _NOTATIONS:
        raise InputError(f"{name!r} is not a format; the formats are json, {', '.join(_NOTATIONS)}")
    return _NOTATIONS[name](field)
