"""Exact arithmetic on lanes of field elements."""

from commutant.core.fields import Field
from commutant.core.fields.lanes.base import LaneArithmetic
from commutant.core.fields.lanes.extension import extension_arithmetic
from commutant.core.fields.lanes.prime import prime_arithmetic
from commutant.core.fields.lanes.rational import RationalArithmetic
from commutant.core.values import CancellationCheck

__all__ = ["LaneArithmetic", "arithmetic"]


def arithmetic(field: Field, check_cancelled: CancellationCheck) -> LaneArithmetic:
    """Return the quickest arithmetic for a field. It calls `check_cancelled` between slices and in slow operations.

    >>> import numpy as np
    >>> from commutant.core.fields import parse_field
    >>> gf5 = arithmetic(parse_field(5), lambda: None)
    >>> gf5.inverse(gf5.array(np.arange(1, 5))).tolist()
    [1, 3, 2, 4]
    """
    if field.order is None:
        return RationalArithmetic(field, check_cancelled)
    return (prime_arithmetic if field.degree == 1 else extension_arithmetic)(field, check_cancelled)
