"""Statements as assignments to paste into GAP, Sage or PARI."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from commutant.core.errors import InputError
from commutant.core.fields import Field, finite_field
from commutant.core.fields.extension import ExtensionField
from commutant.core.values import Entry, digits
from commutant.writers.matrix_text import enclosed
from commutant.writers.statements import GeneratedGroup, Matrices, Matrix, Notation, Polynomial, Statement, Value
from commutant.writers.wording import coordinates, sum_of_terms


def _sum(coefficients: Iterable[str], variable: str) -> str:
    return sum_of_terms(coefficients, lambda i: variable if i == 1 else f"{variable}^{i}", "*")


class _Program(Notation):
    """Assignments in a computer algebra system."""

    assign = " = "
    end = ""
    truths = ("False", "True")
    line_break = "\n"

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.modulus = field.modulus if isinstance(field, ExtensionField) else None

    @cached_property
    def generator(self) -> str:
        return f"z{self.field.degree}"

    def statement(self, statement: Statement) -> Iterator[str]:
        if statement.name and isinstance(statement.value, GeneratedGroup):
            yield from self.group(statement.name, statement.value)
        elif statement.name:
            yield statement.name + self.assign
            yield from self.value(statement.value)
            yield self.end + "\n"

    def value(self, value: Value) -> Iterator[str]:
        match value:
            case Matrices(members):
                yield "["
                for index, matrix in enumerate(members):
                    yield f"{',' if index else ''}{self.line_break}  "
                    yield from self.pieces(matrix)
                yield "]"
            case Matrix():
                yield from self.pieces(value)
            case bool():
                yield self.truths[value]
            case int():
                yield digits(value)
            case list():
                yield from enclosed("[", ", ", "]", map(self.polynomial, value))
            case Polynomial():
                yield self.polynomial(value)

    def group(self, name: str, group: GeneratedGroup) -> Iterator[str]:
        yield from ()

    def element(self, entry: Entry) -> str:
        return _sum(coordinates(self.field, entry), self.generator) if self.modulus else str(entry)

    def listed(self, f: Polynomial) -> str:
        return f"[{', '.join(map(self.element, f.coefficients or [0]))}]"


class Gap(_Program):
    assign = " := "
    end = ";;"
    truths = ("false", "true")

    @cached_property
    def generator(self) -> str:
        """GAP's own generator is a root of the Conway polynomial, so another modulus needs another."""
        p = self.field.characteristic
        k = self.field.degree
        with suppress(InputError):
            if self.field is finite_field(p**k):
                return f"Z({p}^{k})"
        return f"z{k}"

    def preamble(self) -> Iterator[str]:
        yield f"F := {'Rationals' if self.field.order is None else self.field.name};;"
        yield 'x := Indeterminate(F, "x");;'
        if self.modulus and self.generator.startswith("z"):
            modulus = f"UnivariatePolynomial(F, {list(self.modulus)} * One(F), x)"
            yield f"{self.generator} := RootsOfUPol(F, {modulus})[1];;"

    def polynomial(self, f: Polynomial) -> str:
        return f"UnivariatePolynomial(F, {self.listed(f)}{self._times_one}, x)"

    def pieces(self, matrix: Matrix) -> Iterator[str]:
        yield from self.grid(matrix).nested()
        yield "" if matrix.of_polynomials else self._times_one

    def group(self, name: str, group: GeneratedGroup) -> Iterator[str]:
        # An order that was set here would be given back by Size, and so would confirm nothing.
        yield f"{name} := Group({group.generators});;\n"
        yield f"# Size({name}) = {group.order} shows that these generate all units. Only a theorem says so here.\n"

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

    def pieces(self, matrix: Matrix) -> Iterator[str]:
        yield f"matrix({'Fx' if matrix.of_polynomials else 'F'}, "
        yield from self.grid(matrix).nested()
        yield ")"

    def group(self, name: str, group: GeneratedGroup) -> Iterator[str]:
        yield f"{name} = MatrixGroup({group.generators})\n"


class Pari(_Program):
    end = ";"
    truths = ("0", "1")
    line_break = " \\\n"

    def preamble(self) -> Iterator[str]:
        if self.modulus:
            modulus = _sum(map(str, self.modulus), "'t")
            yield f"{self.generator} = ffgen(Mod(1, {self.field.characteristic}) * ({modulus}), '{self.generator});"

    def polynomial(self, f: Polynomial) -> str:
        return f"Polrev({self.listed(f)}{self._times_one})"

    def pieces(self, matrix: Matrix) -> Iterator[str]:
        opening, closing = ("[", "]") if len(matrix.rows) > 1 else ("Mat([", "])")
        yield from enclosed(opening, "; ", closing, self.grid(matrix).rows(", "))
        yield "" if matrix.of_polynomials else self._times_one

    @property
    def _times_one(self) -> str:
        if self.modulus:
            return f" * {self.generator}^0"
        return f" * Mod(1, {self.field.order})" if self.field.order else ""
