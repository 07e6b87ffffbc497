"""Matrices and polynomials as a notebook shows them: typeset, with plain text beside that, and never at length."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from commutant.api.display import CELL_LENGTH, GAP, Described, Table, ends
from commutant.core.fields import Array, Field
from commutant.writers.numbers import brief_integer
from commutant.writers.statements import Polynomial
from commutant.writers.wording import Wording

_POLYNOMIALS_SHOWN = 9
_ENTRY_LENGTH = 48
# Fewer rows and columns are shown where the entries are wide.
_SIDES_SHOWN = (10, 6, 4)


class Formula(str):
    """Plain text that knows its LaTeX, in the part of that language which MathJax and KaTeX share."""

    latex: str

    @classmethod
    def of(cls, text: str, latex: str | None = None) -> "Formula":
        """Return a formula, which is only words if it has no `latex`."""
        formula = cls(text)
        formula.latex = rf"\text{{{text}}}" if latex is None else latex
        return formula


@dataclass(frozen=True)
class _MatrixTable(Table):
    """The corners of a matrix."""

    def latex(self) -> str:
        rows = r" \\ ".join(" & ".join(cell.latex for cell in row) for row in self.rows)
        return rf"\left(\begin{{array}}{{{'r' * len(self.rows[0])}}} {rows} \end{{array}}\right)"


class Typeset(Described):
    """A value whose blocks are made by `Formulas`, and are typeset where they can be."""

    __slots__ = ()

    def _repr_html_(self) -> None:
        """A notebook would prefer HTML."""

    def _repr_latex_(self) -> str:
        lines: list[str] = []
        for block in self._blocks():
            if isinstance(block, _MatrixTable):
                lines[-1] += block.latex()
            else:
                lines.append((block if isinstance(block, Formula) else Formula.of(str(block))).latex)
        return r"$$\begin{array}{l} " + r" \\[1ex] ".join(lines) + r" \end{array}$$"


class Formulas:
    """Makes the blocks of a display, over one field."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self._plain = Wording(field)
        self._latex = Wording(field, latex=True)

    def over(self, subject: str) -> Formula:
        """Return a heading that names the field, and says what α is."""
        opening = Formula.of(f"{subject} over ")
        name = self._both(Wording.field_name)
        return Formula.of(opening + name, opening.latex.replace("×", "}\\times\\text{") + name.latex)

    def number(self, label: str, number: int) -> Formula:
        """Return a labelled integer."""
        return _labelled(label, [Formula.of(brief_integer(number))])

    def polynomials(self, label: str, several: Iterable[Polynomial]) -> Formula:
        """Return labelled polynomials. Many equal ones are written once, with their number."""
        runs = [(f, len(list(equal))) for f, equal in groupby(several)]
        parts: list[Formula] = []
        for run in ends(runs, _POLYNOMIALS_SHOWN):
            if run is None:
                parts.append(_DOTS)
                continue
            f = self._polynomial(run[0])
            times = Formula.of(f" ({run[1]:,} times)")
            parts += [f] * run[1] if run[1] <= 3 else [Formula.of(f + times, f.latex + times.latex)]
        return _labelled(label, parts)

    def matrix(self, name: str, matrix: Array) -> Iterator[Formula | Table]:
        """Yield a matrix's name and its corners. An entry that is too long to read is a star."""

        def entry(i: int, j: int) -> Formula:
            ((value,),) = self._field.rows(matrix[i : i + 1, j : j + 1])
            return self._both(lambda words: words.element(value))

        return _corners(name, matrix.shape, entry)

    def polynomial_matrix(self, name: str, rows: Sequence[Sequence[Any]]) -> Iterator[Formula | Table]:
        """Yield the same for a square matrix of FLINT's polynomials."""
        coefficients = self._field.coefficients
        return _corners(name, (len(rows),) * 2, lambda i, j: self._polynomial(Polynomial(coefficients(rows[i][j]))))

    def _polynomial(self, f: Polynomial) -> Formula:
        if f.factors and len(factored := self._both(lambda words: words.factored(f.factors))) <= CELL_LENGTH:
            return factored
        expanded = self._both(lambda words: words.polynomial(f.coefficients))
        if len(expanded) <= CELL_LENGTH:
            return expanded
        return Formula.of(f"a polynomial of degree {len(f.coefficients) - 1:,}")

    def _both(self, write: Callable[[Wording], str]) -> Formula:
        return Formula.of(write(self._plain), write(self._latex))


_DOTS = Formula.of(GAP, r"\cdots")


def _labelled(label: str, parts: Sequence[Formula]) -> Formula:
    opening = Formula.of(f"{label}: ")
    return Formula.of(opening + ", ".join(parts), opening.latex + r",\; ".join(part.latex for part in parts))


def _corners(name: str, shape: tuple[int, ...], entry: Callable[[int, int], Formula]) -> Iterator[Formula | Table]:
    def cell(i: int | None, j: int | None) -> Formula:
        if i is None or j is None:
            return _DOTS if i is not None else Formula.of(GAP, r"\ddots" if j is None else r"\vdots")
        return found if len(found := entry(i, j)) <= _ENTRY_LENGTH else Formula.of("*", "*")

    for side in _SIDES_SHOWN:
        rows, columns = (ends(range(size), side) for size in shape)
        cells = [[cell(i, j) for j in columns] for i in rows]
        if max(len("  ".join(row)) for row in cells) <= CELL_LENGTH:
            break
    yield Formula.of(f"{name} =", f"{name} = ")
    yield _MatrixTable((), cells)
