"""Titles, comments and keys are passed over, unless they say that the numbers below them mean something else."""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.elements import require_root
from commutant.readers.entries.rings import Ring, order_of
from commutant.readers.entries.symbols import Symbols
from commutant.readers.files.source import with_carets
from commutant.readers.items import quoted
from commutant.readers.limits import LOOKAHEAD

_ORDER = r"([0-9]{1,2000}(?:(?:\^|, ?)[0-9]{1,4})?(?:-1)?)"
_LAYOUT = re.compile(
    r"matrix ?market\b.*\b(?:general|symmetric)|\b(?:coordinate|array) +(?:integer|real|pattern)|^(?:nnz|ndims) *:"
    r"|\b(?:type|format|layout|storage|order|scan|shape)\W{0,2} *[:=] *\W?"
    r"(?:sparse|coo|cs[rc]\b|triplet|edge|col(?:umn)?s?\b|column.major|fortran"
    r"|F\b(?!\w|\()|diagonal matrix|permutation m)"
    r"|\b(?:transposed?|by_?col\w*)\W? *[:=] *(?:true|yes|1)|\bby_?row\W? *[:=] *f|\bfield=\S+ +(?:rows|nor)="
    r"|\b(?:scale|factor|denominator|multiplier)\W? *[:=] *(?!1\b(?![./]))[-0-9]",
    re.IGNORECASE,
)
_RING = r"(?:(?:GF|FF?|ZZ?|[𝔽ℤ]|Zmod|[iI]ntegers|(?:Finite|Galois)Field|\\mathbb\{[FZ]\})(?: mod(?:ulo)?)?[ (/_{]*)"
# What programs print, and a key with its value.
_STATED = re.compile(
    rf"(?:^\W*(?:field|ring)\W? *[:=] *{_RING}?|Finite Field (?:in \w+ )?of size |-matrix over GF\("
    rf"|^\s*MatrixGroup\(\d+, GF\(|^\W*(?:modulo|mod|modulus)\W? *[:= ] *(?=\d+\W*$)){_ORDER}",
    re.IGNORECASE,
)
_MENTIONED = re.compile(rf"(?:\bGF\(|\bZZ?/|\bmod(?:ulo)? |\bF_\{{?|^q *= *){_ORDER}")
_MODULUS = re.compile(
    r"(?:(?:modulus|modulo|irreducible.poly\w*|defining polynomial)\W{0,4}|RootOf\(|\] ?/ ?(?:ideal)?\("
    r"|GF\}?\(\d+\)(?:, where|: \\quad) )"
    r"(?P<polynomial>(?P<letter>\\?_?[^\W\d]+)(?:\^|\*\*)\{?[0-9](?:[-+*^{} 0-9]|(?P=letter))*)"
)
# A polynomial in one letter that is set equal to another, or whose root is spoken of.
_RELATION = re.compile(
    r"(?P<root>(?:root|zero) of\W{1,3}|(?<!characteristic )(?<!char)poly\w*\W(?:.{0,12}?\W)?)?(?<![\w\\])"
    r"(?P<left>(?P<letter>z[0-9]+|\\[a-z]+|alpha|omega|[a-zα-ω])(?:\^|\*\*)\{?[0-9](?:[-+*^{} 0-9]|(?P=letter))*+)"
    r"(?:=+(?P<right>(?:[-+*^{} 0-9]|(?P=letter))++)|(?(root)|(?!)))"
)
_HINT = re.compile(r"column.major|by columns|\btransposed\b|edge.list", re.IGNORECASE)


def check_comment(text: str, where: str, symbols: Symbols) -> bool:
    """Refuse a comment that states another field, modulus or layout. Where it only may, say that it is not followed.

    Return whether it spells out the modulus that the field has.
    """
    text = text[:LOOKAHEAD].strip()
    if _LAYOUT.search(text):
        raise InputError(f"{quoted(text)} describes a layout that is not read here; give the rows themselves")
    agrees = symbols.field.degree > 1 and _check_modulus(with_carets(text), symbols)
    if stated := _STATED.search(text):
        symbols.require(ring := Ring(order_of(stated[1], {}), modulus=""))
        symbols.stated = ring
    elif _HINT.search(text) or any(_is_foreign(order, symbols) for order in _MENTIONED.findall(text)):
        reading = f"the lines are read as rows over {symbols.field}"
        symbols.note_once("comments", f"{where}: {quoted(text)} is only a remark: {reading}")
    return agrees


def _check_modulus(text: str, symbols: Symbols) -> bool:
    if modulus := _MODULUS.search(text):
        require_root(modulus["polynomial"], symbols)
        return True
    relation = _RELATION.search(text)
    if not relation:
        return False
    left = relation["left"].strip()
    right = (relation["right"] or "0").strip()
    try:
        require_root(left if right in ("0", "") else f"{left} - ({right})", symbols)
    except InputError:
        if relation["right"] and re.search(r"\bGF|\bF_|[fF]ield|\bz[0-9]", text):
            raise
        # It may as well be said of the matrix, so it matters only if a letter has to be guessed.
        symbols.doubt("", text)
        if symbols.letter:
            symbols.require_undoubted(symbols.letter)
        return False
    return True


def layout_key(members: dict[str, Any]) -> str | None:
    """Return the key of an object that states another layout of its matrix, if one does."""
    plain = (key for key, value in members.items() if isinstance(value, str | int))
    return next((key for key in plain if _LAYOUT.match(f"{key}: {members[key]}"[:100])), None)


def _is_foreign(order: str, symbols: Symbols) -> bool:
    try:
        return order_of(order, {}) not in (symbols.field.order, symbols.field.characteristic)
    except InputError:
        return True
