"""Stacks of matrices that may be too large to hold, or to multiply, all at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.linear import left_products, right_products

# The entries of a working array. Python objects take about eight times the memory of an int64.
WORKING_ENTRIES = 2**21
OBJECT_WEIGHT = 8


@dataclass(frozen=True)
class MatrixSpace:
    """A space of matrices. Each call of `stacks` builds the same basis anew, a few elements at a time."""

    dimension: int
    stacks: Callable[[], Iterator[Array]]


def weight(field: Field) -> int:
    """Return the memory of an entry, in units of an int64."""
    return OBJECT_WEIGHT if field.dtype is object else 1


def batches(field: Field, count: int, entries: int) -> Iterator[slice]:
    """Cut `count` things, of so many entries each, into runs that fit a working array."""
    step = max(1, WORKING_ENTRIES // (entries * weight(field)))
    return (slice(at, min(at + step, count)) for at in range(0, count, step))


def packed(field: Field, array: Array) -> Array:
    """Return an array in the narrowest type that holds it, for keeping. `field.array` unpacks it."""
    return array if field.dtype is object else array.astype(np.min_scalar_type(field.order or 0), order="C")


def sandwich(field: Field, before: Array, stack: Array, after: Array) -> Array:
    """Return before·X·after for each X of a stack, in the order that has the smaller intermediate."""
    if len(before) * stack.shape[2] <= stack.shape[1] * after.shape[1]:
        return right_products(field, left_products(field, before, stack), after)
    return left_products(field, before, right_products(field, stack, after))
