"""`commutant.analyze`: all about one matrix and its centralizer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

from commutant.api.checks import Checks, shown
from commutant.api.conversion import Convention, OverField
from commutant.api.display import Table
from commutant.api.formulas import Formulas, Typeset
from commutant.api.solutions import SolutionSpace
from commutant.core.checks import Check, require
from commutant.core.counting.class_sizes import class_size, unit_group_order
from commutant.core.errors import InputError
from commutant.core.fields import Array
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.basis import CentralizerBasis
from commutant.core.matrix.certificates import check_smith
from commutant.core.matrix.invariants import elementary_divisors, primary_parts, traits
from commutant.core.matrix.jordan import jordan_form
from commutant.core.matrix.progress import report
from commutant.core.matrix.units import UnitGenerators
from commutant.core.options.measures import MeasureChoice
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.paper.smith import smith_form
from commutant.core.values import Coefficients, counted
from commutant.readers.entries.conversion import Entries
from commutant.readers.subspaces import field_keys
from commutant.writers.statements import Polynomial, factored_chain

# The transforms of the Smith form grow quickly, and over Q so do their coefficients.
MAX_SMITH_N = 100
MAX_RATIONAL_SMITH_N = 20
# A display must be quick, so it factors nothing where n times the bits of an entry is above this.
_FACTORED_BITS = 1000


class Basis(OverField, Sequence[Any]):
    """A basis of the centralizer. An element is built, and seen to commute with the matrix, when it is asked for."""

    def __init__(self, basis: CentralizerBasis, convention: Convention) -> None:
        self.over = field_keys(convention.field)
        self._basis = basis
        self._convention = convention

    def __len__(self) -> int:
        return len(self._basis)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> "Basis": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return Basis(self._basis[index], self._convention)
        return self._convention.matrix(self._basis[index])

    def __iter__(self) -> Iterator[Any]:
        return map(self._convention.matrix, self._basis)

    def __repr__(self) -> str:
        return f"<basis of {len(self):,} matrices over {self._convention.field}>"

    def combination(self, coefficients: Sequence[Any] | Mapping[int, Any]) -> Any:
        """Return Σ cᵢ·basis[i], for a coefficient for each element, or a mapping from some indices to theirs."""
        entry = Entries(self._convention.field).entry
        if isinstance(coefficients, Mapping):
            return self._convention.matrix(self._basis.combination({i: entry(c) for i, c in coefficients.items()}))
        values = coefficients.tolist() if hasattr(coefficients, "tolist") else coefficients
        return self._convention.matrix(self._basis.combination(list(map(entry, values))))


class Units(OverField, Sequence[Any]):
    """Generators of the centralizer in GL(n, q). One is built, and checked, when it is asked for."""

    def __init__(self, units: UnitGenerators, convention: Convention) -> None:
        self.over = field_keys(convention.field)
        self._units = units
        self._convention = convention

    def __len__(self) -> int:
        return len(self._units)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        return self._convention.matrix(self._units.matrix(index))

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'generator')} of a group over {self._convention.field}>"

    @property
    def checks(self) -> tuple[Check, ...]:
        """The checks of all the generators, which are built for it."""
        return Checks(shown(self._units.checks))


@dataclass(frozen=True)
class Jordan(Typeset):
    """A · transformation = transformation · form."""

    form: Any
    transformation: Any
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class Smith(Typeset):
    """xI − A = left · diag(diagonal) · right. The transforms are lists of rows of polynomials."""

    left: list[list[Any]]
    diagonal: list[Any]
    right: list[list[Any]]
    checks: tuple[Check, ...]


class Analysis(Typeset):
    """A matrix's proved canonical form, and all that follows from it, worked out when it is first asked for."""

    def __init__(self, matrix: Array, convention: Convention) -> None:
        self._convention = convention
        self._field = convention.field
        self._form, self._form_checks = checked_form(self._field, matrix)

    def __repr__(self) -> str:
        n = len(self._form.matrix)
        return f"<analysis of a {n}×{n} matrix over {self.field}: dimension {self.dimension:,}>"

    def _blocks(self) -> Iterator[str | Table]:
        form = self._form
        formulas = Formulas(self._field)
        n = len(self._form.matrix)
        yield formulas.over(f"a {n}×{n} matrix A")
        if factored := "parts" in vars(self) or n * (self._field.order or 256).bit_length() <= _FACTORED_BITS:
            yield formulas.polynomials("invariant factors", factored_chain(form.invariant_factors, self.parts))
        else:
            yield formulas.polynomials("invariant factors", map(Polynomial, form.invariant_factors))
        yield formulas.number("centralizer dimension", self.dimension)
        if factored and n <= _FACTORED_BITS and self.unit_group_order and self.class_size:
            yield formulas.number("order of its unit group", self.unit_group_order)
            yield formulas.number("size of the class", self.class_size)
        yield "AP = PR, where R is the rational canonical form"
        for name, matrix in ("A", form.matrix), ("R", form.form), ("P", form.transformation):
            yield from formulas.matrix(name, matrix)

    @property
    def field(self) -> str:
        """The field's name."""
        return self._field.name

    @cached_property
    def matrix(self) -> Any:
        """A, with its entries reduced."""
        return self._convention.matrix(self._form.matrix)

    @cached_property
    def invariant_factors(self) -> list[Any]:
        """The monic f₁ | f₂ | … of positive degree."""
        return list(map(self._convention.polynomial, self._form.invariant_factors))

    @cached_property
    def elementary_divisors(self) -> list[Any]:
        """The powers of irreducibles that divide the invariant factors exactly, with repetitions."""
        return list(map(self._convention.polynomial, elementary_divisors(self._field, self.parts)))

    @cached_property
    def characteristic_polynomial(self) -> Any:
        """det(xI − A), the product of the invariant factors."""
        return self._convention.polynomial(traits(self._field, self._form.invariant_factors).characteristic_polynomial)

    @property
    def minimal_polynomial(self) -> Any:
        """The last invariant factor."""
        return self._convention.polynomial(self._form.invariant_factors[-1])

    @cached_property
    def form(self) -> Any:
        """R, the direct sum of the companion matrices of the invariant factors."""
        return self._convention.matrix(self._form.form)

    @cached_property
    def transformation(self) -> Any:
        """An invertible P with A·P = P·R."""
        return self._convention.matrix(self._form.transformation)

    @property
    def dimension(self) -> int:
        """The dimension of the centralizer."""
        return centralizer_dimension(self._form.degrees)

    @property
    def basis(self) -> Basis:
        """The paper's basis of the centralizer, as a lazy sequence."""
        return Basis(self._checked_basis[0], self._convention)

    @cached_property
    def jordan(self) -> Jordan:
        """The Jordan form J with an invertible T: A·T = T·J. Where a factor has no root, J is the generalised form.

        >>> analyze([[5, 1], [-1, 3]], "Q").jordan.form
        [[4, 1], [0, 4]]
        """
        found = jordan_form(self._form, self.parts)
        matrix = self._convention.matrix
        formulas = Formulas(self._field)
        kind = "Jordan" if self.splits else "generalised Jordan"

        def description() -> Iterator[str | Table]:
            yield formulas.over(f"AT = TJ, where J is the {kind} form")
            yield from formulas.matrix("J", found.form)
            yield from formulas.matrix("T", found.transformation)

        checks = Checks(shown(found.checks))
        return Jordan(matrix(found.form), matrix(found.transformation), checks)._described(description)

    @cached_property
    def units(self) -> Units:
        """Matrices that generate the centralizer of A in GL(n, q), as a lazy sequence.

        Raises `InputError` over Q, and where the factors of some q^d − 1 are needed and out of reach.
        """
        return Units(UnitGenerators(self._form, self.parts), self._convention)

    @cached_property
    def unit_group_order(self) -> int | None:
        """How many invertible matrices commute with A. None over Q."""
        return self._field.order and unit_group_order(self.parts, self._field.order)

    @cached_property
    def class_size(self) -> int | None:
        """How many matrices are similar to A. None over Q."""
        return self._field.order and class_size(self.parts, self._field.order)

    @cached_property
    def smith(self) -> Smith:
        """The Smith form of xI − A with both transforms, by the paper's route."""
        field = self._field
        n = len(self._form.matrix)
        most = MAX_SMITH_N if field.order else MAX_RATIONAL_SMITH_N
        if n > most:
            raise InputError(f"the Smith transforms over {field} are given up to n = {most}, and this n is {n}")
        report("Smith form")
        found = smith_form(field, self._form.matrix)
        checks = Checks(shown(require(check_smith(self._form, found))))
        left, (diagonal,), right = (
            [[self._convention.polynomial(field.coefficients(f)) for f in row] for row in rows]
            for rows in (found.left, [found.diagonal], found.right)
        )

        def description() -> Iterator[str | Table]:
            formulas = Formulas(field)
            yield formulas.over("xI - A = UDV, where D is the Smith form")
            yield formulas.polynomials("diagonal of D", (Polynomial(field.coefficients(f)) for f in found.diagonal))
            yield from formulas.polynomial_matrix("U", found.left)
            yield from formulas.polynomial_matrix("V", found.right)

        return Smith(left, diagonal, right, checks)._described(description)

    @property
    def checks(self) -> tuple[Check, ...]:
        """The checks of the form and of the basis. All have passed, for a failure raises `CheckError`."""
        return Checks(shown(self._form_checks + self._checked_basis[1]))

    @cached_property
    def _checked_basis(self) -> tuple[CentralizerBasis, tuple[Check, ...]]:
        basis = CentralizerBasis(self._form)
        return basis, basis.checks()

    @cached_property
    def parts(self) -> dict[Coefficients, tuple[int, ...]]:
        """For the front ends: the sizes of the Jordan blocks of each irreducible, which is given as plain entries."""
        report("factoring the invariant factors")
        return primary_parts(self._field, self._form.invariant_factors)

    @property
    def splits(self) -> bool:
        """For the front ends: whether every irreducible is linear."""
        return all(len(f) == 2 for f in self.parts)


@overload
def analyze(matrix: Any, field: Any = None, *, modulus: Any = None) -> Analysis: ...
@overload
def analyze(matrix: Any, field: Any = None, *, modulus: Any = None, within: Any = None, twist: Any = None) -> Any: ...
def analyze(
    matrix: Any, field: Any = None, *, modulus: Any = None, within: Any = None, twist: Any = None
) -> Analysis | SolutionSpace:
    """Return the invariant factors, the rational canonical form and the centralizer of a square matrix.

    With `within`, a family's name, a template's text or some matrices, return only the centralizer inside their span.
    With a `twist` T, return only the X with AX = T·XA.

    >>> import numpy as np
    >>> a = np.array([[0, 1, 3], [3, 2, 4], [0, 0, 4]])
    >>> found = analyze(a, 5)
    >>> found.invariant_factors, found.dimension
    ([[1, 1], [2, 3, 1]], 5)
    >>> any(((a @ x - x @ a) % 5).any() for x in found.basis)
    False
    """
    choice = MeasureChoice.of(locals())
    convention = Convention.of([matrix], field, modulus)
    array = convention.read(matrix)
    return Analysis(array, convention) if choice.is_ordinary else SolutionSpace(array, choice, convention)
