"""Singular's declarations of rings and matrices, and the listing that it prints for a matrix.

    ring r = 7, (x, y), dp;              A[1,1]=3
    matrix A[2][2] = 3, 1, 4, 2;         A[1,2]=1   and so on, by rows

Integers are multiples of 1, and `a2` is a². A ring's variables are no elements of the field.
"""

import re
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.elements import require_root
from commutant.readers.entries.rings import NAME, Ring, order_of, ring_named
from commutant.readers.entries.shapes import folded
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_SIZE, require_size

_RING = re.compile(
    r"ring +\w+ *= *(?:\((?P<several>[^()\n]*)\)|(?P<one>[^,;()\[\n]+?)) *(?P<variables>[,\[][^;\n]*)(?=;)"
    r"(?:;\s*+(?:> *)?minpoly *= *(?P<modulus>[^;\n]+)(?=;))?"
)
DECLARATION = re.compile(
    rf"(?:matrix|(?:big)?intmat) +(?P<name>{NAME}) *\[ *(?P<height>\w+) *\] *\[ *(?P<width>\w+) *\] *="
)
_ENTRIES = re.compile(r"[^;]+")
# A comment, or the prompt of a line on which a statement goes on.
_BETWEEN = re.compile(r"//[^\n]*|\n\. ")
_LISTED = re.compile(rf"[ \t]*+({NAME})\[([0-9]{{1,9}}),([0-9]{{1,9}})\]=([^\s;=\[]++)[ \t]*+(?:\n|\Z)")
_LIST_MEMBER = re.compile(r"\[[0-9]+\]:[ \t]*\n")


def take_ring(cursor: Cursor, entries: Entries) -> bool:
    """Move past the declaration of a ring, if one comes next, and refuse it unless it fits the field."""
    found = cursor.take(_RING)
    if not found:
        return False
    symbols = entries.symbols
    entries.require(ring := _coefficients(found, entries))
    symbols.stated = ring if ring.order else None
    symbols.short_powers = True
    for variable in re.findall(NAME, found["variables"]):
        entries.define(variable, None)
    return True


def declared(cursor: Cursor, entries: Entries) -> Any:
    """Read the declaration of a matrix, up to its semicolon."""
    found = cursor.take(DECLARATION)
    assert found
    height, width = (order_of(found[size], entries.symbols.names) or 0 for size in ("height", "width"))
    text = _BETWEEN.sub(" ", plain(cursor.run(_ENTRIES)))
    if cursor.peek() != ";":
        raise InputError(f"the entries of {quoted(found['name'])} do not end with a semicolon, so some may be missing")
    cells = [cell.strip() for cell in text.split(",", MAX_SIZE**2)]
    return _in_ring(folded(cells, height, width), entries)


def at_listing(cursor: Cursor, entries: Entries) -> bool:
    """Say whether a listing comes next. Of a name that was set to something unknown, it may list only a part."""
    member = cursor.sees(_LIST_MEMBER)
    found = _LISTED.match(cursor.text, member.end() if member else cursor.at)
    return found is not None and found[2] == found[3] == "1" and found[1] not in entries.symbols.names


def listed(cursor: Cursor, entries: Entries) -> tuple[str, Any]:
    """Read a listing, and return the name in it with the rows."""
    cursor.take(_LIST_MEMBER)
    name = ""
    rows: list[list[str]] = []
    while found := cursor.sees(_LISTED):
        place = int(found[2]), int(found[3])
        if rows and place == (1, 1):
            break
        name = name or found[1]
        if place == (len(rows) + 1, 1):
            rows.append([])
        if found[1] != name or place != (len(rows), len(rows[-1]) + 1):
            raise InputError(f"{quoted(found[0].strip())} is out of order; list every entry of {name}, row by row")
        require_size(max(place), "rows or columns")
        rows[-1].append(found[4])
        cursor.at = found.end()
    return name, _in_ring(rows, entries)


def _in_ring(rows: list[list[str]], entries: Entries) -> Any:
    entries.symbols.short_powers = True
    return entries.over(rows, entries.symbols.stated or Ring())


def _coefficients(found: re.Match[str], entries: Entries) -> Ring:
    """Return the ring of `7`, `ZZ/7`, `0`, `(9, a)`, or `(3, a)` with a minimal polynomial."""
    text = found["several"] or found["one"] or ""
    base, *parameters = (word.strip() for word in text.split(","))
    names = entries.symbols.names
    field = entries.field
    ring = Ring() if base in ("0", "integer") else ring_named(base, names)
    if base.isdecimal() and base != "0":
        ring = Ring(order_of(base, names))
    if ring is None or len(parameters) > 1 or not all(map(str.isidentifier, parameters)):
        raise InputError(f"the coefficients {quoted(text)} are not read; write 0, a prime, or (q, a)")
    if not parameters:
        if entries.symbols.require(ring) > 1 and ring.order:
            raise InputError(f"Singular takes {base} for a prime below it; for GF({base}) write ({base}, a)")
        return ring
    if found["modulus"]:
        entries.require(ring)
        with_powers = re.sub(r"(?<=[a-z])(?=[0-9])", "^", found["modulus"])
        require_root(re.sub(r"(?<=[0-9])(?=[a-z])", "*", with_powers), entries.symbols)
        return Ring(field.order, modulus="", letter=parameters[0])
    if not ring.order or entries.symbols.require(ring) == 1:
        entries.define(parameters[0], None)  # without a minimal polynomial, it is an indeterminate
        return ring
    return Ring(ring.order, letter=parameters[0])
