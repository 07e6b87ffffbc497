"""The fields GF(p), GF(p^k) and Q behind one interface. There is one object for each field, so `is` compares them.

>>> field = parse_field("3^2")
>>> field, field.element(-1), field.coefficients(field.polynomial([3, 1]) ** 2)
(GF(9), 2, (4, 6, 1))
"""

import numbers
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import count

import flint

from commutant.core.errors import InputError
from commutant.core.fields.base import Array, Element, Field, Polynomial
from commutant.core.fields.extension import ExtensionField
from commutant.core.fields.prime import PrimeField
from commutant.core.fields.rational import RationalField
from commutant.core.values import polynomial_text

__all__ = [
    "RATIONALS",
    "Array",
    "Element",
    "Field",
    "FiniteField",
    "Polynomial",
    "finite_field",
    "finite_order",
    "parse_element",
    "parse_field",
    "parse_order",
    "prime_power",
]

FiniteField = PrimeField | ExtensionField
RATIONALS = RationalField()
MAX_ORDER_BITS = 14_000  # Python converts integers of up to 4,300 digits to and from text.

_TERM = r"([-+]?)([0-9]++)(?:(?:\^|\*\*)([0-9]{1,9}+))?"
_ORDER = re.compile(rf"{_TERM}(?:(?=[-+]){_TERM}){{0,15}}")
_NAME = re.compile(r"(?:GF|F)(?:\((.*)\)|_?([0-9]+))", re.IGNORECASE)


def parse_field(name: int | str) -> Field:
    """Return the field called 5, "9", "3^2", "2^127-1", "GF(9)" or "Q"."""
    order = parse_order(name)
    return RATIONALS if order is None else finite_field(order)


def finite_order(name: int | str) -> int:
    """Return the order of a field that must be finite."""
    order = parse_field(name).order
    if order is None:
        raise InputError("Q is infinite; give a finite field such as 5, 9 or 3^2")
    return order


def parse_element(field: Field, given: object, name: str) -> Element:
    """Return the element that an integer or a fraction stands for. An error calls it by its `name`."""
    text = str(given).strip().replace("−", "-")
    if not re.fullmatch(r"[-+]?[0-9]{1,4000}(/0*[1-9][0-9]{0,3999})?", text):
        advice = f"; give an element by its encoding, such as {field.characteristic} for α" if field.degree > 1 else ""
        raise InputError(f"{name} {text[:40]!r} is not an integer or a fraction{advice}")
    return field.element(Fraction(text))


def parse_order(name: int | str) -> int | None:
    """Return the number of elements that a field's name states, or None for Q."""
    if isinstance(name, numbers.Integral) and not isinstance(name, bool):
        return int(name)
    text = re.sub(r"\s", "", name).replace("−", "-") if isinstance(name, str) else ""
    if text.upper() in ("Q", "QQ"):
        return None
    if named := _NAME.fullmatch(text):
        text = named[1] or named[2] or ""
    if not _ORDER.fullmatch(text):
        raise InputError(f"{name!r} is not a field; write 5, 9, 3^2, GF(9) or Q")
    terms = re.findall(_TERM, text)
    if any(
        len(base) > 4300 or (int(base).bit_length() - 1) * int(power or 1) > MAX_ORDER_BITS for _, base, power in terms
    ):
        raise _too_large()
    return sum(int(f"{sign}1") * int(int(base) ** int(power or 1)) for sign, base, power in terms)


def finite_field(q: int, modulus: tuple[int, ...] | None = None) -> FiniteField:
    """Return GF(q), over the Conway polynomial unless another monic `modulus` is given, constant first."""
    p, k = prime_power(q)
    if k == 1:
        return _prime_field(p)
    if modulus is not None and len(modulus) != k + 1:
        raise InputError(f"the modulus of GF({p}^{k}) must have degree {k}, but it is {polynomial_text(modulus)}")
    return _extension_field(p, modulus or _conway_polynomial(p, k))


@cache
def prime_power(q: int) -> tuple[int, int]:
    """Return (p, k) with q = p^k, or raise `InputError` with the nearest prime powers."""
    if q.bit_length() > MAX_ORDER_BITS:
        raise _too_large()
    if q < 2:
        raise InputError(f"{q} is not a prime power; the smallest field has 2 elements")
    if found := _as_prime_power(q):
        return found
    if q.bit_length() > 256:
        raise InputError(f"the given number of {len(str(q))} digits is not a prime power")
    below, above = (_first_prime_power(count(q + step, step)) for step in (-1, 1))
    raise InputError(f"{q} is not a prime power; the nearest fields are {below} and {above}")


def _too_large() -> InputError:
    return InputError(f"this field is too large: its order may have at most {MAX_ORDER_BITS:,} bits")


def _first_prime_power(candidates: Iterable[int]) -> int:
    return next(q for q in candidates if _as_prime_power(q))


def _as_prime_power(q: int) -> tuple[int, int] | None:
    number = flint.fmpz(q)
    k = 1
    if number.is_perfect_power():
        k = max(k for k in range(2, q.bit_length() + 1) if number.root(k) ** k == number)
    p = number.root(k)
    # A proof of primality takes minutes beyond a few hundred digits; no composite is known to pass Baillie–PSW.
    return (int(p), k) if (p.is_prime() if p.bit_length() <= 256 else p.is_probable_prime()) else None


@cache
def _prime_field(p: int) -> PrimeField:
    return PrimeField(p)


@cache
def _extension_field(p: int, modulus: tuple[int, ...]) -> ExtensionField:
    if not flint.fmpz_mod_poly_ctx(p)(list(modulus)).is_irreducible():
        raise InputError(f"the modulus {polynomial_text(modulus)} has factors over GF({p}), so it gives no field")
    return ExtensionField(_prime_field(p), modulus)


@cache
def _conway_polynomial(p: int, k: int) -> tuple[int, ...]:
    # Where FLINT has no Conway polynomial it silently picks another, so larger fields ask galois, which is slower.
    if p**k <= 2**16:
        return tuple(map(int, flint.fq_default_ctx(p, k).modulus().coeffs()))
    import galois

    try:
        return tuple(int(c) for c in reversed(galois.conway_poly(p, k).coeffs))
    except (LookupError, OverflowError) as error:
        raise InputError(
            f"no Conway polynomial is known for GF({p}^{k}); a direct answer takes a modulus of your own"
        ) from error
