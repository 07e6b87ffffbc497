"""An affine family: the matrices C + Σ tⱼ·Bⱼ, as each parameter tⱼ ranges over a field or a set of its elements."""

from collections.abc import Sequence
from functools import cached_property
from math import isqrt

import numpy as np

from commutant.core.families.assembly import Assembler
from commutant.core.families.enumerations import Enumeration, WholeSource
from commutant.core.families.family import Family
from commutant.core.families.sources import Cells
from commutant.core.families.template import parse_template, template_label
from commutant.core.fields import Array, Element, Field
from commutant.core.specification import StoredResult

TEMPLATE = "template"


class AffineFamily(Family):
    """The family of a template. A parameter's *digit*, from 0 to `radix` − 1, picks one of its values."""

    def __init__(self, field: Field, template: str, values: Sequence[Element] | None, name: str = TEMPLATE) -> None:
        self.name = name
        self.template = template
        self.field = field
        self.cells, self.parameters = parse_template(field, template)
        self.n = isqrt(len(self.cells))
        self.values = None if values is None else field.array(values)
        self.radix = (field.order or 0) if values is None else len(values)

    @property
    def size(self) -> int:
        """The number of assignments of the parameters."""
        return int(self.radix**self.parameters)

    def words(self, shape: str) -> str:
        if self.name == TEMPLATE:
            return f"{shape} matrices from the template {template_label(self.template)}"
        return f"{self.name} {shape} matrices"

    @property
    def notices(self) -> list[str]:
        if self.rank == self.parameters:
            return []
        verb = "is" if self.values is None else "may be"
        return [
            f"The template's {self.parameters} parameters are dependent and span only {self.rank} dimensions, "
            f"so a matrix {verb} counted more than once."
        ]

    def walk(self, stored_result: StoredResult) -> Enumeration:
        return WholeSource(self.as_cell(), self.size)

    def as_cell(self) -> Cells:
        """Return the whole family as one cell: every assignment once, with the digits of its index."""
        return Cells(self.field, self.constant.reshape(1, -1), self.directions(range(self.parameters)), self.values)

    @property
    def is_whole_space(self) -> bool:
        """Whether every n×n matrix over the field is in it."""
        return self.values is None and self.rank == self.n**2

    @property
    def algebra_frame(self) -> Array | None:
        """If the family is known to be an algebra with 1, a basis of the column vectors in which it is sparse."""
        return None

    @cached_property
    def assemble(self) -> Assembler:
        """The function from columns of digits to the matrices D·A, as columns of n² integers."""
        return Assembler(self.field, self.cells, self.values)

    @property
    def denominator(self) -> int:
        """Over Q, a D that makes D·A integral for every matrix A of the family. Otherwise 1."""
        return self.assemble.denominator

    @cached_property
    def bound(self) -> int:
        """Over Q, the largest absolute value of an entry of D·A. Otherwise 0."""
        if self.field.order or self.values is None:
            return 0
        ends = min(self.values), max(self.values)
        extremes = (
            cell.constant + sum(pick(factor * end for end in ends) for _, factor in cell.terms)
            for cell in self.cells
            for pick in (min, max)
        )
        return int(max(map(abs, extremes)) * self.denominator)

    @cached_property
    def constant(self) -> Array:
        """C."""
        return self.field.array([cell.constant for cell in self.cells]).reshape(self.n, self.n)

    @cached_property
    def rank(self) -> int:
        """The dimension of the span of the Bⱼ. Below `parameters`, different assignments give the same matrix."""
        # A parameter that is alone in some cell is independent of the rest, which keeps the elimination small.
        alone = {cell.terms[0][0] for cell in self.cells if len(cell.terms) == 1}
        return len(alone) + self.field.rank(self.directions(sorted(set(range(self.parameters)) - alone)))

    def directions(self, parameters: Sequence[int]) -> Array:
        """Return the Bⱼ of these parameters, as rows of n² entries."""
        rows = {parameter: row for row, parameter in enumerate(parameters)}
        directions = self.field.zeros(len(rows), len(self.cells))
        for column, cell in enumerate(self.cells):
            for parameter, factor in cell.terms:
                if parameter in rows:
                    directions[rows[parameter], column] = factor
        return directions

    def spans(self, matrix: Array) -> bool:
        """Say whether a matrix is a linear combination of the Bⱼ."""
        return self.field.rank(np.vstack([self.directions(range(self.parameters)), matrix.ravel()])) == self.rank
