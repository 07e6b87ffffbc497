"""Named matrices, polynomials and numbers, written for people or to paste into LaTeX, GAP, Sage or PARI."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.fields.extension import ExtensionField
from commutant.core.values import Entry, digits, polynomial_text
from commutant.writers.figures import integer_text


@dataclass(frozen=True)
class Polynomial:
    """Coefficients, constant first."""

    coefficients: Sequence[Entry]


@dataclass(frozen=True)
class Matrix:
    """Rows of entries, or of `Polynomial`s."""

    rows: Sequence[Sequence[Any]]

    @property
    def of_polynomials(self) -> bool:
        return isinstance(self.rows[0][0], Polynomial)


@dataclass(frozen=True)
class Matrices:
    """Matrices that are made as they are written."""

    members: Iterable[Matrix]


Value: TypeAlias = bool | int | Polynomial | list[Polynomial] | Matrix | Matrices


@dataclass(frozen=True)
class Statement:
    """A value, with its `name` in a program and its `label` for people."""

    name: str
    label: str
    value: Value


class Notation:
    """Plain text, in which an element of GF(p^k) is its integer encoding. The other notations override its parts."""

    for_people = True

    def __init__(self, field: Field) -> None:
        self.field = field
        self.modulus = field.modulus if isinstance(field, ExtensionField) else None

    def write(self, statements: Iterable[Statement]) -> Iterator[str]:
        """Yield lines."""
        yield from self.preamble()
        for statement in statements:
            yield from self.statement(statement)

    def preamble(self) -> Iterator[str]:
        if self.modulus:
            p, modulus = self.field.characteristic, polynomial_text(self.modulus, "a")
            yield f"field: {self.field}, where c0 + c1·{p} + … stands for c0 + c1·a + …, and {modulus} = 0"
        else:
            yield f"field: {self.field}"

    def statement(self, statement: Statement) -> Iterator[str]:
        match statement.value:
            case Matrices(members):
                for number, matrix in enumerate(members, 1):
                    yield f"\n{statement.label} {number}:\n{self.matrix(matrix)}"
            case Matrix() as matrix:
                yield f"\n{statement.label}:\n{self.matrix(matrix)}"
            case bool(truth):
                yield f"{statement.label}: {'yes' if truth else 'no'}"
            case int(number):
                yield f"{statement.label}: {integer_text(number)}"
            case value:
                yield f"{statement.label}: {self.polynomials(value)}"

    def polynomials(self, value: Polynomial | list[Polynomial]) -> str:
        return ", ".join(map(self.polynomial, value if isinstance(value, list) else [value]))

    def polynomial(self, f: Polynomial) -> str:
        return polynomial_text(tuple(f.coefficients))

    def element(self, entry: Entry) -> str:
        return str(entry)

    def cells(self, matrix: Matrix) -> list[list[str]]:
        cell: Any = self.polynomial if matrix.of_polynomials else self.element
        return [list(map(cell, row)) for row in matrix.rows]

    def matrix(self, matrix: Matrix) -> str:
        cells = self.cells(matrix)
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        gap = "   " if matrix.of_polynomials else " "
        return "\n".join(f"  [{gap.join(map(str.rjust, row, widths))}]" for row in cells)

    def coordinates(self, entry: Entry) -> tuple[int, ...]:
        """Return an element of GF(p^k) as a polynomial in the generator."""
        p = self.field.characteristic
        return tuple(int(entry) // p**i % p for i in range(self.field.degree))


def _terms(coefficients: Iterable[str], powers: Iterable[str], times: str) -> str:
    """Return Σ coefficient·power, highest first, from lists that start with the constant."""
    terms = []
    for coefficient, power in zip(coefficients, powers, strict=False):
        if coefficient != "0":
            factor = f"({coefficient}){times}" if " + " in coefficient else coefficient + times
            terms.append(coefficient if not power else {"1": "", "-1": "-"}.get(coefficient, factor) + power)
    return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


def _powers(variable: str, count: int, form: str = "{}^{}") -> list[str]:
    return ["", variable, *(form.format(variable, i) for i in range(2, count))]


class Latex(Notation):
    for_people = False

    def preamble(self) -> Iterator[str]:
        if self.modulus:
            yield rf"\[ \mathrm{{GF}}({self.field.order}): \quad {self._in_alpha(self.modulus)} = 0 \]"
        else:
            yield f"% over {self.field}"

    def statement(self, statement: Statement) -> Iterator[str]:
        label = statement.label.replace("·", "").replace("−", "-")
        match statement.value:
            case Matrices(members):
                for number, matrix in enumerate(members, 1):
                    yield rf"\[ \mbox{{{label} {number}:}} \quad {self.matrix(matrix)} \]"
                return
            case Matrix() as matrix:
                text = self.matrix(matrix)
            case bool(truth):
                text = rf"\mbox{{{'yes' if truth else 'no'}}}"
            case int(number):
                text = digits(number)
            case value:
                text = self.polynomials(value).replace(", ", r",\; ")
        yield rf"\[ \mbox{{{label}:}} \quad {text} \]"

    def element(self, entry: Entry) -> str:
        if self.modulus:
            return self._in_alpha(self.coordinates(entry))
        numerator, _, denominator = str(entry).removeprefix("-").partition("/")
        sign = "-" if str(entry).startswith("-") else ""
        return rf"{sign}\frac{{{numerator}}}{{{denominator}}}" if denominator else str(entry)

    def polynomial(self, f: Polynomial) -> str:
        return _terms(map(self.element, f.coefficients), _powers("x", len(f.coefficients), "{}^{{{}}}"), " ")

    def matrix(self, matrix: Matrix) -> str:
        # amsmath's matrices stop at ten columns.
        rows = " \\\\\n".join(" & ".join(row) for row in self.cells(matrix))
        return f"\\left(\\begin{{array}}{{{'r' * len(matrix.rows[0])}}}\n{rows}\n\\end{{array}}\\right)"

    def _in_alpha(self, coordinates: Sequence[int]) -> str:
        return _terms(map(str, coordinates), _powers(r"\alpha", len(coordinates), "{}^{{{}}}"), "")


class _Program(Notation):
    """Assignments in a computer algebra system."""

    for_people = False
    assignment = "{} = {}"
    truths = ("False", "True")
    line_break = ""

    @property
    def generator(self) -> str:
        return f"z{self.field.degree}"

    def statement(self, statement: Statement) -> Iterator[str]:
        match statement.value:
            case Matrices(members):
                opening, closing = self.assignment.format(statement.name, "[\0]").split("\0")
                for matrix in members:
                    yield opening + self.line_break
                    opening = f"  {self.matrix(matrix)},"
                yield opening.removesuffix(",") + closing
                return
            case Matrix() as matrix:
                text = self.matrix(matrix)
            case bool(truth):
                text = self.truths[truth]
            case int(number):
                text = digits(number)
            case list() as several:
                text = f"[{self.polynomials(several)}]"
            case Polynomial() as f:
                text = self.polynomial(f)
        yield self.assignment.format(statement.name, text)

    def element(self, entry: Entry) -> str:
        return self.sum(self.coordinates(entry), self.generator) if self.modulus else str(entry)

    def sum(self, coefficients: Sequence[int], variable: str) -> str:
        return _terms(map(str, coefficients), _powers(variable, len(coefficients)), "*")

    def nested(self, matrix: Matrix) -> str:
        return f"[{', '.join('[' + ', '.join(row) + ']' for row in self.cells(matrix))}]"

    def listed(self, f: Polynomial) -> str:
        return f"[{', '.join(map(self.element, f.coefficients or [0]))}]"


class Gap(_Program):
    assignment = "{} := {};;"
    truths = ("false", "true")

    @property
    def generator(self) -> str:
        return f"Z({self.field.characteristic}^{self.field.degree})"

    def preamble(self) -> Iterator[str]:
        yield f"F := {'Rationals' if self.field.order is None else self.field.name};;"
        yield 'x := Indeterminate(F, "x");;'

    def polynomial(self, f: Polynomial) -> str:
        return f"UnivariatePolynomial(F, {self.listed(f)}{self._times_one}, x)"

    def matrix(self, matrix: Matrix) -> str:
        return self.nested(matrix) + ("" if matrix.of_polynomials else self._times_one)

    @property
    def _times_one(self) -> str:
        return f" * One({self.field})" if self.field.order else ""


class Sage(_Program):
    def preamble(self) -> Iterator[str]:
        if self.modulus:
            yield f"F = GF({self.field.order}, '{self.generator}', modulus={list(self.modulus)})"
            yield f"{self.generator} = F.gen()"
        else:
            yield f"F = {'QQ' if self.field.order is None else self.field.name}"
        yield "Fx = PolynomialRing(F, 'x')"

    def polynomial(self, f: Polynomial) -> str:
        return f"Fx({self.listed(f)})"

    def matrix(self, matrix: Matrix) -> str:
        return f"matrix({'Fx' if matrix.of_polynomials else 'F'}, {self.nested(matrix)})"


class Pari(_Program):
    assignment = "{} = {};"
    truths = ("0", "1")
    line_break = " \\"

    def preamble(self) -> Iterator[str]:
        if self.modulus:
            modulus = self.sum(self.modulus, "'t")
            yield f"{self.generator} = ffgen(Mod(1, {self.field.characteristic}) * ({modulus}), '{self.generator});"

    def polynomial(self, f: Polynomial) -> str:
        return f"Polrev({self.listed(f)}{self._times_one})"

    def matrix(self, matrix: Matrix) -> str:
        text = f"[{'; '.join(', '.join(row) for row in self.cells(matrix))}]"
        return (text if len(matrix.rows) > 1 else f"Mat({text})") + ("" if matrix.of_polynomials else self._times_one)

    @property
    def _times_one(self) -> str:
        if self.modulus:
            return f" * {self.generator}^0"
        return f" * Mod(1, {self.field.order})" if self.field.order else ""


_NOTATIONS = {"text": Notation, "latex": Latex, "gap": Gap, "sage": Sage, "pari": Pari}


def notation(name: str, field: Field) -> Notation:
    """Return the notation of this name."""
    if name not in _NOTATIONS:
        raise InputError(f"{name!r} is not a format; the formats are json, {', '.join(_NOTATIONS)}")
    return _NOTATIONS[name](field)
