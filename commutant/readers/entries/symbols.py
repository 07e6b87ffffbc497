"""What the names in one text stand for in the field that it is read into.

GAP's Z(p^d) is a root of the Conway polynomial. Those polynomials are compatible: in GF(q) with root α,
Z(p^d) = α^((q−1)/(p^d−1)), and Z(p) is the least primitive root. So a subfield has one embedding.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import count
from typing import Any

import flint

from commutant.core.errors import InputError
from commutant.core.fields import Field, finite_field
from commutant.core.fields.extension import ExtensionField
from commutant.core.values import Entry, digits, polynomial_text
from commutant.readers.entries.rings import Ring, ring_meant
from commutant.readers.items import note, quoted
from commutant.readers.lines.cells import LETTER

# The least primitive root needs the factors of p − 1.
_PRIMITIVE_ROOT_BITS = 160
# GAP displays the elements of larger fields as polynomials, with z2 for z².
_GAP_SMALL_FIELDS = 2**16
# Signs of Python, Sage and Macaulay2, in which // rounds down. In Julia it makes a fraction.
_FLOORING = re.compile(
    r"^[ \t]*+(?:sage:|>>>|In ?\[\d+\]:|i\d+ :|from [\w.]+ import|import [a-z])|\b(?:np|numpy|sympy|sp|torch)\.\w"
    r"|\b(?:[mM]atrix|array)(?: ?\{\s*+\{|\(\s*+\[\s*+\[)|\w\.<\w|\(ZZ,[^()]{0,1000}//",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Number:
    """A variable's value in the field, and as an `integer` if it was written as one."""

    scalar: Any
    integer: int | None = None


class Symbols:
    """`names` maps a variable to a `Ring`, a `Number`, or None if it was set to something that is not evaluated.

    One `letter` that was never set is the root of the modulus: of the `stated` ring, or else of the field.
    `opening` is how the text begins, and `narrow_type` a type of numbers in it whose arithmetic is not exact.
    `short_powers` says that the text is Singular's, in which `a2` is a².
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self.names: dict[str, Any] = {}
        self.letter: str | None = None
        self.stated: Ring | None = None
        self._known_name: str | None = None
        self.opening = self.narrow_type = ""
        self.short_powers = False
        self._noted = set[str]()
        self._doubts: dict[str, str] = {}

    def doubt(self, letter: str, text: str) -> None:
        """Never guess that a letter is the root, since this text may give it another meaning. "" is every letter."""
        if not letter or re.fullmatch(LETTER, letter):
            self._doubts.setdefault(letter.lstrip("\\"), text)

    def require_undoubted(self, letter: str) -> None:
        """Refuse a letter that would be guessed to be the root, against what the text says."""
        if text := self._doubts.get(letter.lstrip("\\")) or self._doubts.get(""):
            raise InputError(
                f"after {quoted(text)}, {quoted(letter)} may not be the root of the modulus of {self.field}; "
                "if it is a generator, leave that line out and give its polynomial with --modulus"
            )

    def require_no_floor(self, text: str, *, comment: bool = False) -> None:
        """Refuse `7//2`, and what would elsewhere be a `comment`, in a language where these divide with remainder."""
        if (text.startswith(("//", "%")) if comment else "//" in text) and self._floors:
            raise InputError(f"{quoted(text)} divides with remainder here, and is not evaluated; write its value")

    @cached_property
    def _floors(self) -> bool:
        return _FLOORING.search(self.opening) is not None

    def note_once(self, topic: str, message: str) -> None:
        """Give a note, unless this text has had one on the topic."""
        if topic not in self._noted:
            self._noted.add(topic)
            note(message)

    def scalar(self, number: int | Fraction) -> Any:
        """Return a multiple of 1."""
        p = self.field.characteristic
        if not p:
            return self.field.element(number)
        return _scalars(self.field)(finite_field(p).element(number))

    def entry(self, scalar: Any) -> Entry:
        """Return a scalar as a plain entry."""
        p = self.field.characteristic
        if not p:
            return int(scalar.p) if scalar.q == 1 else str(scalar)
        coordinates = scalar.to_list() if self.field.degree > 1 else [scalar]
        return sum(int(c) * int(p**i) for i, c in enumerate(coordinates))

    def decoded(self, code: int, ring: Ring) -> Any:
        """Return the element of a ring whose coordinates are the digits of `code`."""
        p = self.field.characteristic
        order = ring.order or self.field.order
        if not order or not 0 <= code < order:
            raise InputError(f"{quoted(digits(code))} is no element of {f'GF({order})' if order else 'a finite field'}")
        value = self.scalar(code % p)
        return value + self.root(ring) * self.decoded(code // p, ring) if code >= p else value

    def require(self, ring: Ring) -> int:
        """Return the degree of a ring as a subfield of the field, or refuse it."""
        field = self.field
        if ring.order is None:
            return field.degree
        degrees = [1] if ring.residues else [d for d in range(1, field.degree + 1) if field.degree % d == 0]
        for degree in degrees:
            if field.order and field.characteristic**degree == ring.order:
                return degree
        order = digits(ring.order) if ring.order < 10**40 else f"a number of {len(digits(ring.order))} digits"
        stated = f"modulo {order}" if ring.residues else f"over a field of order {order}"
        raise InputError(f"the text is {stated}, but {field} was given")

    def root(self, ring: Ring) -> Any:
        """Return the root of a ring's modulus. A modulus that is spelt out has been seen to be the field's."""
        degree = self.require(ring)
        if degree == 1:
            raise InputError(f"{f'GF({ring.order})' if ring.order else self.field} has no generator to name")
        if degree == self.field.degree and (ring.order is None or ring.modulus is not None):
            return _scalars(self.field).gen()
        return _conway_root(self.field, degree)

    def root_of(self, name: str, ring: Ring | None) -> Any:
        """Return the generator of the ring of this name."""
        if name in self.names or "(" in name:
            return self.root(ring_meant(name, self.names))
        return self._guessed_root(f"{name}.1", ring)

    def conway_root(self, order: int) -> Any:
        """Return GAP's Z(order)."""
        try:
            degree = self.require(Ring(order))
        except InputError:
            raise InputError(f"Z({digits(order)[:40]}) is no element of {self.field}; is the field right?") from None
        return _conway_root(self.field, degree)

    def value(self, name: str, ring: Ring | None) -> Any:
        """Return what a name stands for, or None if it is only a word."""
        if name in self.names:
            if not isinstance(self.names[name], Number):
                raise InputError(f"{quoted(name)} was set to something that is not read as an element; write its value")
            return self.names[name].scalar
        if self.short_powers and (power := re.fullmatch("([a-z])([0-9]{1,9})", name)):
            base = self.value(power[1], ring)
            return None if base is None else base ** int(power[2])
        over = ring if ring and ring.order else self.stated or Ring()
        if name == over.letter or name == f"z{self.require(over)}" != "z1":
            self._require_one_name(self.letter, name)
            self._known_name = name
            return self.root(over)
        if re.fullmatch("z[0-9]{1,9}", name):
            return self._numbered(name, ring)
        return self._guessed_root(name, ring) if self.field.degree > 1 and re.fullmatch(LETTER, name) else None

    def with_root_as(self, name: str) -> "Symbols":
        """Return symbols in which this name alone is set, to the root of the field's modulus."""
        symbols = Symbols(self.field)
        symbols.names[name] = Number(self.root(Ring()))
        return symbols

    def _numbered(self, name: str, ring: Ring | None) -> Any:
        """Sage's z2 generates the subfield of degree 2. GAP's is z², and its z depends on the element's subfield."""
        field = self.field
        number = int(name[1:])
        if 1 < number < field.degree and (field.order or 0) > _GAP_SMALL_FIELDS:
            if not flint.fmpz(field.degree).is_prime():
                raise InputError(f"{quoted(name)} is ambiguous: Sage's generator, or GAP's power; in GAP, use Print")
            self.note_once("powers", f"{name} is read as z^{number}, as GAP displays it")
            return self._guessed_root("z", ring) ** number
        if number < 2 or field.degree % number:
            raise InputError(f"{quoted(name)} is no element of {field}; is the field the right one?")
        order = field.characteristic**number
        self.note_once(name, f"{name} is read as Sage's generator of the subfield GF({order})")
        return self.conway_root(order)

    @cached_property
    def _shows_powers(self) -> bool:
        """Say whether α stands in galois's print, or has an exponent that no reduced polynomial has."""
        exponents = map(int, re.findall(r"α\^([0-9]{1,600})", self.opening))
        return "], order=" in self.opening or any(exponent >= self.field.degree for exponent in exponents)

    @staticmethod
    def _require_one_name(first: str | None, name: str) -> None:
        """A second letter is more likely an indeterminate. Magma's `F.1` may stand beside a letter."""
        if first and first != name and first.endswith(".1") == name.endswith(".1"):
            raise InputError(f"{quoted(name)} is a second letter, after {quoted(first)}; one names the generator")

    def _guessed_root(self, name: str, ring: Ring | None) -> Any:
        over = ring if ring and ring.order else self.stated or Ring()
        root = self.root(over)
        self.require_undoubted(name)
        if name == "α" and self._shows_powers and not _has_primitive_root(self.field):
            raise InputError(
                "galois prints powers of a primitive element α, but the root of this modulus is not primitive; "
                'print the matrix after GF.repr("int")'
            )
        if name == "i" and root * root != -1:
            raise InputError("'i' is ambiguous, for the root of the modulus is no square root of −1; give --modulus")
        self._require_one_name(self.letter or over.letter or self._known_name, name)
        if self.letter is None and isinstance(self.field, ExtensionField):
            self.letter, whole = name, self.require(over) == self.field.degree
            modulus = polynomial_text(self.field.modulus) if whole else f"the Conway polynomial of GF({over.order})"
            kind = "the Conway polynomial " if whole and is_conway(self.field) else ""
            advice = "if it is a root of another, give --modulus, or for a job convert the matrix first"
            note(f"{name} is read as a root of {kind}{modulus}; {advice}")
        return root


@cache
def is_conway(field: Field) -> bool:
    """Say whether a finite field is built on its Conway polynomial."""
    try:
        return field is finite_field(field.order or 0)
    except InputError:
        return False


@cache
def _has_primitive_root(field: Field) -> bool:
    """Say whether the root of a field's modulus is known to generate its units."""
    if is_conway(field):
        return True
    units = (field.order or 0) - 1
    if units.bit_length() > _PRIMITIVE_ROOT_BITS:
        return False
    return all(_scalars(field).gen() ** (units // int(prime)) != 1 for prime, _ in flint.fmpz(units).factor())


@cache
def _scalars(field: Field) -> Any:
    if isinstance(field, ExtensionField):
        return flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(field.characteristic)(list(field.modulus)))
    return flint.fmpz_mod_ctx(field.characteristic)


@cache
def _conway_root(field: Field, degree: int) -> Any:
    p = field.characteristic
    if degree == 1:
        if p.bit_length() > _PRIMITIVE_ROOT_BITS:
            raise InputError(f"Z(p) is read only for primes of up to {_PRIMITIVE_ROOT_BITS} bits; write integers")
        primes = [int(prime) for prime, _ in flint.fmpz(p - 1).factor()]
        return _scalars(field)(next(g for g in count(1) if all(pow(g, (p - 1) // r, p) != 1 for r in primes)))
    if not is_conway(field):
        raise InputError("the text is written over the Conway polynomial, but the field has another modulus")
    return _scalars(field).gen() ** ((p**field.degree - 1) // (p**degree - 1))
