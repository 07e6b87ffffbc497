"""The paper's basis of the centralizer C(A), as a sequence whose elements are built when they are asked for.

An element is P·X·P⁻¹, where X is zero outside one block (i, j). That block has the columns xᵗ·q, xᵗ⁺¹·q, … mod fᵢ, for
the generating polynomial q = fᵢ / gcd(fᵢ, fⱼ) and one t < min(deg fᵢ, deg fⱼ). Elements are ordered by i, j and t.
"""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product
from typing import overload

import numpy as np

from commutant.core.checks import Check, require
from commutant.core.errors import InputError
from commutant.core.fields import Array, Element
from commutant.core.fields.linear import left_products, right_products
from commutant.core.matrix.certificates import check_basis
from commutant.core.matrix.residues import shifts
from commutant.core.paper.centralizer import centralizer_dimension, generating_polynomial
from commutant.core.paper.forms import RationalForm
from commutant.core.values import Coefficients

# A basis with at most this many entries in all is checked element by element, and iteration builds this many at once.
# Entries that are Python objects count twenty times.
ENTRY_LIMIT = 400_000

_COMMUTATION_CLAIM = (
    "not element by element: fᵢ divides qᵢⱼ·fⱼ, so every block commutes with R; each is tested when built"
)
_INDEPENDENCE_CLAIM = "not element by element: in each block the xᵗ·qᵢⱼ have distinct degrees below deg fᵢ"
_DIMENSION_CLAIM = "the blocks hold Frobenius's number of elements"
# What is claimed of a large basis. It is less than the checks of the same names claim of a small one.
STRUCTURAL_CLAIMS = (_COMMUTATION_CLAIM, _INDEPENDENCE_CLAIM, _DIMENSION_CLAIM)


@dataclass(frozen=True, eq=False)
class _Run:
    """The `count` equal invariant factors `f` from number `first` on. Their blocks fill `span` of the rows of R."""

    f: Coefficients
    first: int
    count: int
    span: slice

    @property
    def degree(self) -> int:
        return len(self.f) - 1


class CentralizerBasis(Sequence[Array]):
    """A basis of C(A), given a checked form of A. Every matrix that it hands out has been seen to commute with A.

    >>> from commutant.core.matrix.analysis import checked_form
    >>> from commutant.core.fields import parse_field
    >>> field = parse_field(5)
    >>> basis = CentralizerBasis(checked_form(field, field.array([[0, 0], [1, 0]]))[0])
    >>> len(basis), basis[-1].tolist(), basis.combination({0: 2, 1: 3}).tolist()
    (2, [[0, 0], [1, 0]], [[2, 0], [3, 2]])
    """

    def __init__(self, form: RationalForm, positions: range | None = None) -> None:
        self.form = form
        self._dimension = centralizer_dimension(form.degrees)
        self._positions = range(self._dimension) if positions is None else positions
        weight = 20 if form.field.dtype is object else 1
        self._batch = ENTRY_LIMIT // (weight * form.matrix.size)

    def __len__(self) -> int:
        return len(self._positions)

    @overload
    def __getitem__(self, index: int) -> Array: ...
    @overload
    def __getitem__(self, index: slice) -> "CentralizerBasis": ...
    def __getitem__(self, index: int | slice) -> "Array | CentralizerBasis":
        """Return one element, or a slice that is as lazy as the whole."""
        if isinstance(index, slice):
            return CentralizerBasis(self.form, self._positions[index])
        return np.asarray(self._checked(self._elements([self._position(index)]))[0])

    def __iter__(self) -> Iterator[Array]:
        step = max(1, self._batch)
        for at in range(0, len(self), step):
            yield from self._checked(self._elements(self._positions[at : at + step]))

    def combination(self, coefficients: Sequence[Element] | Array | Mapping[int, Element]) -> Array:
        """Return Σ cᵢ·self[i], for one reduced coefficient per element or for a mapping from some indices to theirs."""
        field = self.form.field
        weights = field.zeros(1, self._dimension)
        if isinstance(coefficients, Mapping):
            # The indices −1 and len − 1 name one element, so terms are added, not assigned.
            for index, value in coefficients.items():
                at = self._position(index)
                weights[0, at : at + 1] = field.add(weights[0, at : at + 1], field.array([value]))
        elif len(coefficients) == len(self):
            span = self._positions
            weights[0, np.arange(span.start, span.stop, span.step)] = field.array(coefficients)
        else:
            raise InputError(f"{len(coefficients)} coefficients were given for {len(self)} basis elements")
        return np.asarray(self._checked(self._combinations(weights))[0])

    def checks(self) -> tuple[Check, ...]:
        """Return the checks of the whole basis, or raise `CheckError`. Each one's detail says what was checked."""
        if self._dimension <= self._batch:
            return require(check_basis(self.form, self._elements(range(self._dimension))))
        return require(self._structure_checks())

    def _position(self, index: int) -> int:
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no element {index} among {len(self)} basis elements")
        return self._positions[index]

    def _commute(self, stack: Array) -> bool:
        field = self.form.field
        a = self.form.matrix
        return np.array_equal(left_products(field, a, stack), right_products(field, stack, a))

    def _checked(self, stack: Array) -> Array:
        require([Check.of("commutation", None if self._commute(stack) else "a matrix does not commute with A", "")])
        return stack

    def _elements(self, positions: Sequence[int]) -> Array:
        field = self.form.field
        weights = field.zeros(len(positions), self._dimension)
        weights[range(len(positions)), positions] = field.element(1)
        return self._combinations(weights)

    def _combinations(self, weights: Array) -> Array:
        """Return the stack of the combinations that the rows of `weights` give."""
        form = self.form
        field = self.form.field
        canonical = field.zeros(len(weights), *form.matrix.shape)
        rows, columns = np.zeros((2, len(form.matrix)), dtype=bool)
        for target, source in product(self._runs, repeat=2):
            starts = self._starts[target.first :, source.first :][: target.count, : source.count]
            chosen = weights[:, starts[:, :, None] + np.arange(min(target.degree, source.degree))]
            used = chosen.astype(bool)
            if used.any():
                canonical[:, target.span, source.span] = self._blocks(target, source, chosen)
                rows[target.span] |= used.any(axis=(0, 2, 3)).repeat(target.degree)
                columns[source.span] |= used.any(axis=(0, 1, 3)).repeat(source.degree)
        inner = left_products(field, form.transformation[:, rows], canonical[:, rows][:, :, columns])
        return right_products(field, inner, form.require_inverse()[columns])

    def _blocks(self, target: _Run, source: _Run, weights: Array) -> Array:
        """Return the part of C(R) between two runs, from weights indexed by combination, i, j and t."""
        field = self.form.field
        q = field.array(field.coefficients(generating_polynomial(field, target.f, source.f)))
        count = weights.shape[-1]
        multiples = field.zeros(count, target.degree)
        multiples[np.arange(count)[:, None], np.arange(count)[:, None] + np.arange(len(q))] = q
        columns = shifts(field, field.matmul(weights.reshape(-1, count), multiples), target.f, source.degree)
        blocks = columns.reshape(source.degree, *weights.shape[:3], target.degree).transpose(1, 2, 4, 3, 0)
        return blocks.reshape(len(weights), target.count * target.degree, source.count * source.degree)

    @cached_property
    def _runs(self) -> list[_Run]:
        runs = []
        first = 0
        row = 0
        for f, equal in groupby(self.form.invariant_factors):
            count = len(list(equal))
            runs.append(_Run(f, first, count, slice(row, row + count * (len(f) - 1))))
            first = first + count
            row = runs[-1].span.stop
        return runs

    @cached_property
    def _starts(self) -> Array:
        """The position of the first element of each block (i, j)."""
        sizes = np.minimum.outer(self.form.degrees, self.form.degrees)
        return np.asarray(sizes.cumsum().reshape(sizes.shape) - sizes)

    def _structure_checks(self) -> Iterator[Check]:
        """Prove the basis from its polynomials. As the form is proved, neither P⁻¹ nor any element is needed."""
        field = self.form.field
        moduli = {run: field.polynomial(run.f) for run in self._runs}
        pairs = [(i, j, generating_polynomial(field, i.f, j.f)) for i, j in product(self._runs, repeat=2)]
        yield Check(
            "generators",
            all(q == (moduli[i] // moduli[j] if i.degree > j.degree else 1) for i, j, q in pairs),
            "each generating polynomial qᵢⱼ is the paper's: fᵢ/fⱼ below the diagonal, and 1 elsewhere",
        )
        yield Check(
            "commutation",
            not any(q * moduli[j] % moduli[i] for i, j, q in pairs),
            _COMMUTATION_CLAIM,
        )
        yield Check(
            "independence",
            all(q and q.degree() + min(i.degree, j.degree) <= i.degree for i, j, q in pairs),
            _INDEPENDENCE_CLAIM,
        )
        yield Check(
            "dimension",
            sum(i.count * j.count * (i.degree - q.degree()) for i, j, q in pairs) == self._dimension,
            _DIMENSION_CLAIM,
        )
