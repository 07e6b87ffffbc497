"""Which matrices belong to a family. This proves the witnesses of a census by orbits, and needs no plan."""

from collections.abc import Callable, Iterator
from math import prod

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array, Field
from commutant.core.orbits.problem import AffineSpace

_MOST_CODES = 2**22


def contains(family: AffineFamily, matrices: Array) -> Array:
    """Say for each matrix of a stack whether some assignment of the parameters gives it.

    >>> from commutant.core.fields import RATIONALS
    >>> family = AffineFamily(RATIONALS, "a a+b\\n0 1", [0, 1])
    >>> contains(family, np.array([[[1, 2], [0, 1]], [[0, 2], [0, 1]], [[1, 2], [0, 0]]])).tolist()
    [True, False, False]
    """
    field = family.field
    rows = matrices.reshape(len(matrices), family.n**2)
    members = np.ones(len(rows), bool)
    if field.order and rows.size and not 0 <= rows.min() <= rows.max() < field.order:
        members = np.all((rows >= 0) & (rows < field.order), axis=1)
        rows = np.where(members[:, None], rows, 0)
    columns = np.ascontiguousarray(rows.T)
    for positions, parameters in _independent_parts(family) if len(rows) else ():
        members &= _once_each(_membership(family, positions, parameters), columns[positions])
    return members


def _independent_parts(family: AffineFamily) -> Iterator[tuple[list[int], list[int]]]:
    """Yield the smallest sets of positions, with their parameters, that share no parameter with the other positions."""
    uses: list[list[int]] = [[] for _ in range(family.parameters)]
    for position, cell in enumerate(family.cells):
        for parameter, _ in cell.terms:
            uses[parameter].append(position)
    waiting = set(range(len(family.cells)))
    while waiting:
        positions = [waiting.pop()]
        parameters = set[int]()
        for position in positions:
            for parameter in {parameter for parameter, _ in family.cells[position].terms} - parameters:
                parameters.add(parameter)
                positions += waiting.intersection(uses[parameter])
                waiting.difference_update(uses[parameter])
        yield positions, sorted(parameters)


def _once_each(test: Callable[[Array], Array], columns: Array) -> Array:
    """Return the test of each column. Small integers repeat, so it is made once for each column that occurs."""
    if columns.dtype != object:
        lows = columns.min(axis=1)
        spans = [int(high) - int(low) + 1 for low, high in zip(lows, columns.max(axis=1), strict=True)]
        if len(spans) < 64 and prod(spans) <= _MOST_CODES:
            codes = np.ravel_multi_index(tuple(columns.astype(np.int64) - lows.astype(np.int64)[:, None]), spans)
            example = np.full(prod(spans), -1)
            example[codes] = np.arange(len(codes))
            verdicts = example >= 0
            verdicts[verdicts] = test(columns[:, example[verdicts]].T)
            return np.asarray(verdicts[codes])
    return np.concatenate([test(columns[:, at : at + 2**14].T) for at in range(0, columns.shape[1], 2**14)])


def _membership(family: AffineFamily, positions: list[int], parameters: list[int]) -> Callable[[Array], Array]:
    """Return the test of rows of the entries at these positions."""
    field = family.field
    values = family.values
    constant = family.constant.ravel()[positions]
    directions = family.directions(parameters)[:, positions]
    span = AffineSpace.spanned(field, constant, directions)

    def test(given: Array) -> Array:
        rows = field.subtract(field.array(given), constant)
        spanned = np.asarray(np.all(span.span.reduced(rows) == 0, axis=1))
        if values is None or not span.pivots:
            return spanned
        return np.asarray(spanned & _sums_of(field, values, directions[:, span.pivots], rows[:, span.pivots]))

    return test


def _sums_of(field: Field, values: Array, directions: Array, rows: Array) -> Array:
    """Say which rows are Σ tⱼ·directions[j] with each tⱼ among the values. The directions span all rows."""
    _, basis = field.rref(directions.T)
    inverse = field.inverse(directions[basis])
    assert inverse is not None
    # In the coordinates of a basis among the directions, only the others need trying.
    offsets = field.zeros(1, len(basis))
    for direction in field.matmul(directions, inverse)[np.delete(np.arange(len(directions)), basis)]:
        sums = field.add(offsets[:, None], field.multiply(values[:, None], direction)).reshape(-1, len(basis))
        offsets = field.array(list(set(map(tuple, sums.tolist()))))
    coordinates = field.matmul(rows, inverse)
    allowed = set(values.tolist())
    found = np.zeros(len(rows), bool)
    for offset in offsets:
        found[~found] = [allowed.issuperset(row) for row in field.subtract(coordinates[~found], offset).tolist()]
    return found
