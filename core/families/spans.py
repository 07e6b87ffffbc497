"""Families that are given by matrices: their span, or those members of a family that commute with them.

Either becomes a template whose parameters t1, t2, … are the coordinates on a basis, so each matrix occurs once.
"""

from collections.abc import Sequence

import numpy as np

from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.template import MAX_CELL_LENGTH, template_label, template_text
from commutant.core.fields import Array, Element, Field, parse_element
from commutant.core.fields.linear import left_products, right_products
from commutant.core.matrix.analysis import checked_form
from commutant.core.matrix.invariants import primary_parts
from commutant.core.matrix.jordan import jordan_form
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import Rows

SPAN = "span"
# Follows the name of the family whose members commute with some matrices.
COMMUTING = "-commuting"

_MOST_ENTRIES = 2**22
_LONGEST_SHOWN = 4000


class _FamilyWithBasis(AffineFamily):
    @property
    def notices(self) -> list[str]:
        if self.values is None:
            return []
        member = f"[{self.template.replace(' ', ', ').replace(chr(10), '; ')}]"
        shown = f"The general member is {member}." if len(member) <= _LONGEST_SHOWN else ""
        return [f"The entries are the values of the coordinates t1, t2, … on {self._basis_words}. {shown}".strip()]

    @property
    def _basis_words(self) -> str:
        return "the basis in reduced echelon form, with each matrix read row by row"


class SpanFamily(_FamilyWithBasis):
    """The span of some independent matrices."""

    def __init__(self, field: Field, basis: tuple[Rows, ...], values: Sequence[Element] | None) -> None:
        super().__init__(field, span_template(field, field.array(basis)), values, SPAN)

    def words(self, shape: str) -> str:
        return f"{shape} matrices in the span {template_label(self.template)}"

    @property
    def notices(self) -> list[str]:
        return [f"The span has dimension {self.parameters}.", *super().notices]

    @property
    def _basis_words(self) -> str:
        return "the given matrices, less those that depend on earlier ones"


class CommutingFamily(_FamilyWithBasis):
    """Those matrices of the span of a `whole` family that commute with all of some matrices."""

    def __init__(self, whole: AffineFamily, matrices: tuple[Rows, ...], values: Sequence[Element] | None) -> None:
        self._whole = whole
        self._matrices = whole.field.array(matrices)
        constant, basis = _commuting_members(whole, self._matrices)
        super().__init__(whole.field, span_template(whole.field, basis, constant), values, whole.name + COMMUTING)

    def words(self, shape: str) -> str:
        texts = (template_text([list(map(str, row)) for row in self.field.rows(each)]) for each in self._matrices)
        given = template_label("], [".join(texts))
        return f"{self._whole.words(shape)} that commute with {given}"

    @property
    def algebra_frame(self) -> Array | None:
        """Jordan's basis for that given matrix which has the smallest centralizer."""
        if self.values is not None or not self._whole.is_whole_space:
            return None
        forms = (checked_form(self.field, matrix)[0] for matrix in self._matrices)
        form = min(forms, key=lambda form: centralizer_dimension(form.degrees))
        return jordan_form(form, primary_parts(self.field, form.invariant_factors)).transformation


def normal_matrices(field: Field, given: Sequence[Sequence[Sequence[object]]], option: str) -> Array:
    """Return one or more square matrices of one size as a stack."""
    sizes = {len(part) for matrix in given for part in (matrix, *matrix)}
    if len(sizes) != 1 or 0 in sizes:
        found = f"; they have rows or columns of {' and '.join(map(str, sorted(sizes)))} entries" if sizes else ""
        raise InputError(f"{option} needs one or more square matrices of one size{found}")
    n = sizes.pop()
    if len(given) * n * n > _MOST_ENTRIES:
        raise InputError(f"the matrices of {option} may have {_MOST_ENTRIES:,} entries in all")
    entries = [parse_element(field, entry, "the entry") for matrix in given for row in matrix for entry in row]
    return field.array(entries).reshape(-1, n, n)


def independent_matrices(field: Field, stack: Array, *, reduced: bool) -> Array:
    """Return a basis of a span: the `reduced` one, or the matrices that do not depend on earlier ones.

    The span of zero matrices is given by one of them.
    """
    rows = stack.reshape(len(stack), -1)
    basis = field.rref(rows)[0] if reduced else rows[field.rref(rows.T)[1]]
    return basis.reshape(-1, *stack.shape[1:]) if len(basis) else stack[:1]


def span_template(field: Field, basis: Array, constant: Array | None = None) -> str:
    """Return the template of constant + Σ tⱼ·basis[j].

    >>> from commutant.core.fields import RATIONALS
    >>> print(span_template(RATIONALS, RATIONALS.array([[[1, 0], [0, 1]], [[0, "1/2"], [0, -3]]])))
    t1 1/2*t2
    0 t1-3*t2
    """
    n = basis.shape[-1]
    constants = field.rows(field.zeros(1, n * n) if constant is None else constant.reshape(1, -1))[0]
    cells = []
    for own, factors in zip(constants, field.rows(basis.reshape(len(basis), n * n).T), strict=True):
        terms = [f"t{j}" if c == 1 else f"{c}*t{j}" for j, c in enumerate(factors, 1) if c != 0]
        cells.append("+".join([*terms, str(own)] if own != 0 or not terms else terms).replace("+-", "-"))
    if max(map(len, cells)) > MAX_CELL_LENGTH:
        raise InputError(f"this basis of {len(basis):,} matrices is too dense; give the matrices in a sparser basis")
    return "\n".join(" ".join(cells[at : at + n]) for at in range(0, n * n, n))


def _commuting_members(family: AffineFamily, matrices: Array) -> tuple[Array, Array]:
    """Return one member that commutes with the matrices, and a basis of the differences between such members.

    Each row of the system is a matrix X after its commutators and after its coefficient of the family's constant.
    """
    field = family.field
    n = family.n
    if (family.parameters + 1) * (len(matrices) + 1) * n * n > _MOST_ENTRIES:
        raise InputError(
            f"the system for the matrices that commute may have {_MOST_ENTRIES:,} entries; take a smaller n"
        )
    rows = np.vstack([family.constant.ravel(), family.directions(range(family.parameters))])
    stack = rows.reshape(-1, n, n)
    commutators = (field.subtract(left_products(field, m, stack), right_products(field, stack, m)) for m in matrices)
    system = np.hstack([*(each.reshape(rows.shape) for each in commutators), field.identity(len(rows))[:, :1], rows])
    reduced, pivots = field.rref(system)
    coefficient = len(matrices) * n * n
    if coefficient not in pivots:
        raise InputError("no member of the family commutes with these matrices")
    solutions = reduced[pivots.index(coefficient) :, coefficient + 1 :].reshape(-1, n, n)
    return solutions[0], solutions[1:]
