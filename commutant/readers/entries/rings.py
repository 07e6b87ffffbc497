"""The ring that a text says its matrix lies over, as Sage, GAP, Magma, OSCAR, Macaulay2 and galois name it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import parse_order
from commutant.readers.items import quoted
from commutant.readers.lines.cells import split_outside_brackets

_FINITE = r"GF|FF|FiniteField|finite_field|GaloisField|galois_field"
_RESIDUES = r"Zmod|Integers|IntegerRing|IntegerModRing|ZmodnZ|ZmodpZ|ResidueClassRing|residue_ring|ResidueRing"
_SPACES = (
    r"[GS]L|Sp|GeneralLinearGroup|SpecialLinearGroup|[KR]?MatrixSpace|matrix_space|Matrix(?:Algebra|Ring)|matrix_ring"
)
_CALL = re.compile(rf"(?:\w+\.)?(?:({_FINITE})|({_RESIDUES})|({_SPACES})) ?\((.*)\)(?:\[1\])?", re.DOTALL)
_NUMBERS = re.compile(
    r"(?:ZZ|QQ|RR|RDF|CC|CDF|AA|QQbar|SR|Flint(?:ZZ|QQ)|Integers|Rationals|IntegerRing|RationalField)(?:\(\s*\))?"
    r"|ZZRingElem|QQFieldElem|fmp[zq]"
)
_QUOTIENT = re.compile(r"ZZ ?/ ?\(?([^()\[\]]+)\)?|Integers mod (.+)")
_EXTENSION = re.compile(r"ext ?< *([^|<>]+?) *\| *(\w+\^([0-9]{1,4})\b[^<>]*)>")
_KEYWORD = re.compile(r"(\w+)\s*:?=>?\s*(.*)", re.DOTALL)
_IDLE_KEYWORDS = {"impl", "implementation", "repr", "proof", "cached", "check", "sparse", "compile", "verify"}
NAME = r"[^\W\d]\w*+"


@dataclass(frozen=True)
class Ring:
    """`order` is None for Z, Q and a ring that is only named. Integers are multiples of 1, unless they are `encoded`.

    `modulus` is a polynomial's text, or "" if the text is silent on it, or None for Conway's. `letter` names its root.
    `size` is that of a space of matrices over the ring, and 0 for a space of unknown size.
    """

    order: int | None = None
    encoded: bool = False
    modulus: str | None = None
    letter: str | None = None
    residues: bool = False
    size: int | None = None


def ring_named(text: str, names: Mapping[str, Any]) -> Ring | None:
    """Return the ring or the space of matrices that a text names, or None. `names` holds the text's variables.

    >>> ring_named("GL(2, GF(3^2))", {})
    Ring(order=9, encoded=False, modulus=None, letter=None, residues=False, size=2)
    """
    if text in names:
        return names[text] if isinstance(names[text], Ring) else None
    if _NUMBERS.fullmatch(text):
        return Ring()
    if extension := _EXTENSION.fullmatch(text):
        prime = ring_meant(extension[1], names).order
        return Ring(prime and prime ** int(extension[3]), modulus=extension[2])
    if quotient := _QUOTIENT.fullmatch(text):
        return Ring(order_of(quotient[1] or quotient[2], names), residues=True)
    if len(text) > 2000 or text.count("(") > 20 or not (call := _CALL.fullmatch(text)):
        return None
    arguments = [argument.strip() for argument in split_outside_brackets(call[4], ",;")]
    keywords = {found[1]: found[2] for found in map(_KEYWORD.fullmatch, arguments) if found}
    words = [argument for argument in arguments if not _KEYWORD.fullmatch(argument)]
    if call[1]:
        ring = _finite_field(words, keywords, names)
    else:
        ring = Ring(order_of(words[-1], names), residues=True) if call[2] and words else _space(words, names)
    if unread := keywords.keys() - _IDLE_KEYWORDS:
        raise InputError(f"the keyword {quoted(min(unread))} of {quoted(text)} is not read")
    return ring


def ring_meant(text: str, names: Mapping[str, Any]) -> Ring:
    """Return the ring of a text that can only be one. A variable that was never set stands for the field given."""
    if ring := ring_named(text, names):
        return ring
    if text in names or not re.fullmatch(rf"{NAME}|\w+\.base_ring\(\)|(?:base_ring|BaseRing)\(\w+\)", text):
        raise InputError(f"the ring {quoted(text)} is not read; write GF(q), QQ or ZZ, or leave it out")
    numbered = re.fullmatch("(?:GF|FF?)_?([0-9]{1,9})", text)
    return Ring(int(numbered[1]) if numbered and int(numbered[1]) > 1 else None, modulus="")


def order_of(text: str, names: Mapping[str, Any]) -> int | None:
    """Return the number written as 9, 3^2, GAP's "3,2" or 2^61-1, or None if it holds a variable that was never set."""
    spelt = re.sub(r"(?:ZZ|BigInt|big|Integer)\((\d+)\)", r"\1", text).replace(",", "^")
    for name in set(re.findall(NAME, spelt)):
        if name not in names and not re.search("[(.]", spelt):
            return None
        spelt = re.sub(rf"\b{name}\b", str(getattr(names.get(name), "integer", None)), spelt)
    try:
        return parse_order(spelt)
    except InputError:
        raise InputError(f"the order {quoted(text)} is not read; write it as a number, such as 9 or 3^2") from None


def _finite_field(words: list[str], keywords: dict[str, str], names: Mapping[str, Any]) -> Ring:
    letters = [keywords.pop(key) for key in ("name", "names", "Variable") if key in keywords]
    letters += [word for word in words if re.match("['\":]", word)]
    numbers = [word for word in words if word not in letters] or [keywords.pop("order", "")]
    modulus = next((keywords.pop(key) for key in ("modulus", "irreducible_poly") if key in keywords), None)
    modulus = None if modulus in ("'conway'", '"conway"') else modulus
    letter = re.findall(NAME, letters[0])[-1:] if letters else []
    order = order_of(",".join(numbers).strip("()") if len(numbers) > 1 or "," in numbers[0] else numbers[0], names)
    return Ring(order, modulus=modulus, letter=letter[0] if letter else None)


def _space(words: list[str], names: Mapping[str, Any]) -> Ring:
    """Read GL(size, order or ring), or MatrixSpace(ring, size[, size])."""

    def is_number(word: str) -> bool:
        return word[:1].isdigit() or word in ("n", "d", "p", "q") or hasattr(names.get(word), "integer")

    if len(words) < 2:
        raise InputError("a space of matrices needs its ring and its size")
    over, sizes = (words[1], words[:1] + words[2:]) if is_number(words[0]) else (words[0], words[1:])
    found = {order_of(size, names) for size in sizes}
    if len(found) > 1:
        raise InputError(f"the matrices of this space are {'×'.join(sizes)}, not square")
    return replace(Ring(order_of(over, names)) if is_number(over) else ring_meant(over, names), size=found.pop() or 0)
