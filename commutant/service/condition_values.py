"""What a condition asks for over one field. Its polynomials, elements and matrices are read in that field."""

import re
from collections.abc import Callable
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.matrix.analysis import checked_form
from commutant.core.options import ValueKind
from commutant.core.options.conditions import CONDITIONS, Comparison
from commutant.core.values import Coefficients
from commutant.readers.entries.conversion import Entries
from commutant.readers.polynomials import read_polynomial
from commutant.writers.wording import Wording

_NUMBER = re.compile(r"(?<![\w^])(?<!\*\*)(?<!\^ )[0-9]{1,9}")


def value_in_field(name: str, given: Any, field: Field, notify: Callable[[str], None]) -> Any:
    """Return what a condition asks for over one field, in plain values. Of a matrix, that is its invariant factors."""
    condition = CONDITIONS[name]
    if condition.only_over_rationals and field.order is not None:
        raise InputError(f"--{name} has a meaning only over Q, and not over {field.name}")
    match condition.kind:
        case ValueKind.MATRIX:
            return checked_form(field, Entries(field).array(given))[0].invariant_factors
        case ValueKind.POLYNOMIAL:
            f = _polynomial(given, field, notify)
            return f if condition.comparison is Comparison.DIVIDES else _monic(f, field, notify)
        case ValueKind.ELEMENT:
            try:
                f = _polynomial(given if isinstance(given, str) else [given], field, notify)
            except InputError as error:
                raise InputError(str(error).replace("the polynomial", f"the {condition.label or name}", 1)) from None
            if len(f) > 1:
                raise InputError(f"the {condition.label or name} must be an element of {field.name}")
            return f[0] if f else 0
    return given


def largest_number(text: str) -> int:
    """Return the largest integer in a polynomial or a template that is no exponent and no part of a name."""
    return max(map(int, _NUMBER.findall(text)), default=0)


def _polynomial(given: Any, field: Field, notify: Callable[[str], None]) -> Coefficients:
    f = read_polynomial(given, field)
    code = largest_number(given) if isinstance(given, str) else 0
    if field.degree > 1 and code >= field.characteristic:
        words = Wording(field)
        notify(f"over {field.name}, {code} is the code of {words.element(code)}, so this is {words.polynomial(f)}")
    return f


def _monic(f: Coefficients, field: Field, notify: Callable[[str], None]) -> Coefficients:
    if not f:
        raise InputError(f"the polynomial is zero over {field.name}, and no matrix has it")
    if f[-1] != 1:
        g = field.polynomial(f)
        f = field.coefficients(g * (1 / g.leading_coefficient()))
        notify(f"over {field.name} the polynomial is made monic: {Wording(field).polynomial(f)}")
    return f
