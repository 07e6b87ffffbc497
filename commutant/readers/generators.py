"""Elements of finite fields as GAP, PARI and Sage print them: sums of products of powers of named elements.

GAP's Z(p^d) is a root of the Conway polynomial, and so is Sage's z2, z3, … The Conway polynomials are compatible:
in GF(q) with root α, Z(p^d) = α^((q−1)/(p^d−1)), and Z(p) is the least primitive root.
"""

import re
from functools import cache
from itertools import count
from typing import Any

import flint

from commutant.core.errors import InputError
from commutant.core.fields import Field, finite_field
from commutant.core.fields.extension import ExtensionField
from commutant.readers.items import quoted
from commutant.readers.numerals import integer

_ORDER = r"[0-9]+(?:(?:\^|\*\*|,)[0-9]+)?(?:[-+][0-9]+)?"
_FACTOR = re.compile(
    rf"(?P<operator>[-+*]?)(?:Z\((?P<generator>{_ORDER})\)|z(?P<degree>[0-9]{{1,5}})|(?P<plain>[0-9]+)"
    rf"|(?:Mod|Zmod[pn]ZObj)\((?P<residue>-?[0-9]+),(?P<modulus>{_ORDER})\))(?:\^(?P<exponent>-?[0-9]+))?"
)
_NAMED = re.compile(r"Z\(|Mod\(|ZObj\(|\bz[0-9]")
# The least primitive root needs the factors of p − 1.
_PRIMITIVE_ROOT_BITS = 160


def order_of(text: str) -> int | None:
    """Return the number written as 9, 3^2, GAP's "3,2" or 2^61-1, or None."""
    if not (found := re.fullmatch(r"([0-9]+)(?:(?:\^|\*\*|,)([0-9]{1,5}))?([-+][0-9]+)?", "".join(text.split()))):
        return None
    base, exponent = integer(found[1]), int(found[2] or 1)
    return int(base**exponent) + integer(found[3] or "0") if base.bit_length() * exponent < 2**16 else None


def subfield_degree(field: Field, order: int | None) -> int | None:
    """Return d if `field` has a subfield of this order, p^d."""
    degrees = (d for d in range(1, field.degree + 1) if field.degree % d == 0)
    return next((d for d in degrees if field.order and field.characteristic**d == order), None)


def named_element(field: Field, given: str) -> int | None:
    """Return the encoding of an element such as Z(9)^3, 0*Z(5), Mod(2, 5) or 2*z2 + 1, or None for other text."""
    if not _NAMED.search(given) or re.search(r"\w\s+\w", given):
        return None
    text, at, factors = "".join(given.split()), 0, []
    while at < len(text):
        found = _FACTOR.match(text, at)
        if not found or found["operator"] == ("" if at else "*") or (found["plain"] and found["exponent"]):
            return None
        factors.append(found)
        at = found.end()
    if field.order is None:
        raise InputError(f"{quoted(given)} is an element of a finite field, but the field is Q")
    scalars = _scalars(field)
    total = term = scalars(0)
    for found in factors:
        factor = _power(field, found, given)
        if found["operator"] == "*":
            term = term * factor
        else:
            total, term = total + term, -factor if found["operator"] == "-" else factor
    digits = (total + term).to_list() if field.degree > 1 else [total + term]
    return sum(int(digit) * int(field.characteristic**i) for i, digit in enumerate(digits))


def _power(field: Field, found: re.Match[str], given: str) -> Any:
    assert field.order is not None
    scalars, exponent = _scalars(field), integer(found["exponent"] or "1")
    if found["plain"]:
        return scalars(integer(found["plain"]) % field.characteristic)
    if found["degree"]:
        degree = field.degree if int(found["degree"]) == field.degree > 1 else None
    else:
        degree = subfield_degree(field, order_of(found["generator"] or found["modulus"]))
    if degree is None or (found["modulus"] and degree > 1):
        raise InputError(f"{quoted(given)} is no element of {field}; is the field the right one?")
    if found["modulus"]:
        residue = scalars(integer(found["residue"]) % field.characteristic)
        if residue == 0:
            if exponent <= 0:
                raise InputError(f"{quoted(given)} divides by zero in {field}")
            return residue
        return residue ** (exponent % (field.order - 1))
    return _generator(field, degree) ** (exponent % (field.order - 1)) if exponent else scalars(1)


@cache
def _scalars(field: Field) -> Any:
    if isinstance(field, ExtensionField):
        return flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(field.characteristic)(list(field.modulus)))
    return flint.fmpz_mod_ctx(field.characteristic)


@cache
def _generator(field: Field, degree: int) -> Any:
    p = field.characteristic
    if degree == 1:
        if p.bit_length() > _PRIMITIVE_ROOT_BITS:
            raise InputError(f"Z(p) is read only for primes of up to {_PRIMITIVE_ROOT_BITS} bits; write integers")
        primes = [int(prime) for prime, _ in flint.fmpz(p - 1).factor()]
        return _scalars(field)(next(g for g in count(1) if all(pow(g, (p - 1) // r, p) != 1 for r in primes)))
    if field is not finite_field(p**field.degree):
        raise InputError("Z(q) and z2 are roots of Conway polynomials, but this field has another modulus")
    return _scalars(field).gen() ** ((p**field.degree - 1) // (p**degree - 1))
