"""Arrays of rationals as integers over one denominator, in NumPy's own types wherever those hold them."""

from math import lcm
from typing import Any

import flint
import numpy as np

from commutant.core.fields import Array, Field


def integer_type(bound: int) -> np.dtype[Any]:
    """Return the narrowest type that holds −bound to bound. Beyond 64 bits it is Python's own."""
    return np.min_scalar_type(-bound - 1)


def magnitude(integers: Array) -> int:
    """Return the largest absolute value."""
    return max(-int(integers.min(initial=0)), int(integers.max(initial=0)))


def narrowed(integers: Array) -> Array:
    """Return integers in the narrowest type that holds them."""
    return integers.astype(integer_type(magnitude(integers)), copy=False)


def cleared(rationals: Array) -> tuple[Array, int]:
    """Return the numerators over the least common denominator, and that denominator.

    >>> cleared(np.array([flint.fmpq(1, 2), flint.fmpq(-2, 3), 5]))
    (array([ 3, -4, 30], dtype=int8), 6)
    """
    if rationals.dtype != object:
        return narrowed(rationals), 1
    denominator = lcm(*{int(x.denominator) for x in rationals.flat})
    numerators = np.array([int(x * denominator) for x in rationals.flat], dtype=object)
    return narrowed(numerators.reshape(rationals.shape)), denominator


def quotients(numerators: Array, denominator: int | Array) -> Array:
    """Undo `cleared`. The result has a type of NumPy's if it is all integers that fit one, and is FLINT's otherwise."""
    if isinstance(denominator, int) and denominator == 1 and numerators.dtype != object:
        return numerators
    below = narrowed(np.array(denominator, dtype=object))
    if not (numerators % below).any() and (whole := narrowed(numerators // below)).dtype != object:
        return whole
    return np.asarray(np.frompyfunc(flint.fmpq, 2, 1)(numerators, below))


def join(field: Field, stacks: list[Array]) -> Array:
    """Return stacks of any integer types, or of the field's objects, as one."""
    if any(stack.dtype == object for stack in stacks):
        return np.concatenate([field.array(stack) for stack in stacks])
    alike = len({stack.dtype for stack in stacks}) == 1
    return np.concatenate(stacks if alike else [stack.astype(np.int64) for stack in stacks])
