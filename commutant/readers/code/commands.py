"""The statements of a pasted session or a script that are not matrices.

A ring or a number is remembered under its name. A statement that is not understood is passed over, and whatever it
may have set is unknown from then on. If it names a matrix, it might change that, and is refused.
"""

import re
from collections.abc import Container
from dataclasses import replace
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.elements import evaluated, require_root
from commutant.readers.entries.rings import NAME, Ring, order_of, ring_named
from commutant.readers.entries.shapes import depth
from commutant.readers.entries.symbols import Number, is_conway
from commutant.readers.limits import LOOKAHEAD
from commutant.readers.lines.continuations import GROUP
from commutant.readers.lines.prompts import BREAK_AFTER_OPERATOR

_LONGEST_STATEMENT = 2000
# Up to a semicolon, a comment or the end of the line. `7 // 2` holds no comment.
_COMMENT = r"\s(?:#|//(?! ?[0-9]+\b(?! *[A-Za-z]))|-- |\\\\)"
STATEMENT = re.compile(rf"""(?:"[^"\n]*+"|(?=[^\n]{{0,2000}}+(?:\n|\Z)){GROUP}|(?!{_COMMENT})[^;\n])++""")
ASSIGNMENT = re.compile(
    rf"(?:(?:local|const) )?\(?(?P<name>{NAME})"
    rf"(?:\.?<(?P<letter>\w+)[\w, ]*>| *, *(?P<second>{NAME})\)?)?"  # K.<a> or K, a
    rf"[ \t]*(?::=\s*(?:>\s+)?|<-[ \t]*\n(?=\w+\()|(?:=(?!=)|<-)[ \t]*(?:(?!\n>)(?:{BREAK_AFTER_OPERATOR})\s*)?)"
)
_IDLE = re.compile(
    r"(?:from [\w.]+ )?import [\w.*, ()]+|using [\w., :]+|(?:LoadPackage|library|with|needsPackage|loadPackage|pkg load"
    r"|(?:sympy\.|sp\.)?init_printing) ?\(?[\w\"=, ]*\)?:?|restart:?|clear(?: all)?|clc|quit|local [\w, ]+|format \w+"
    r"""|LIB "[\w.]+["]"""
    r"""|(?:print|Print|printf)[ (]*(?:"[^"]*"|'[^']*')(?:, *\w+)*\)?"""
)
_SHOWN = re.compile(rf"(?:(?:print|Print|Display|View|PrintArray|pprint|show|disp|display|return)[ (]+)?({NAME})\)?")
_SUBJECT = re.compile(rf"({NAME})(?! *:(?!=)|[\t,])")
_MAKER = re.compile(r"(?:=|<-) *[\w.]*(?i:mat(?:rix)?|matid|diag|eye|identity|zeros|ones) ?[(\[]")
_FFGEN = re.compile(r"ffgen\((.*?)(?:, *['\"]?\w+\"?)?\)")
# Signs that a statement is more than an expression, and so may set whatever it names.
_CHANGE = r"\+\+|\w--|--\w|<-|->"
_BINDS = re.compile(
    rf"[=~]|{_CHANGE}|\bfor .* in |^\W*(?:del|delete|clear|syms|import|from \S+ import|global|read|readi|load) "
    r"|(?i:assign|unbind|swap|set|increment|decrement|(?:add|times)(?:to|by))\w*[(\[]"
)
# A field with its generator's name, a keyword among arguments, and the English article.
_HARMLESS = re.compile(r"\b(?:GF|FiniteField)\([^()]*\)|(?<=[(,]) *\w+=(?=[^()]*\))|\ba (?=[a-z]{3})")
# Where an expression declares a name: var("a"), ZZ/3[x], f(:x)
_DECLARED = re.compile(r"""(?<=[(,=]) *(?:["'][\w, ]*|:\w+)|(?<=[\w)])[\[<][\w, ]*""")


def is_idle(statement: str) -> bool:
    """Say whether a statement only loads a package or prints a text."""
    return _IDLE.fullmatch(statement) is not None


def shown_name(statement: str) -> str | None:
    """Return the variable that a statement only prints."""
    return found[1] if (found := _SHOWN.fullmatch(statement)) else None


def makes_matrix(statement: str) -> bool:
    """Say whether a statement seems to assign a matrix, by a function such as `IdentityMat`."""
    return _MAKER.search(statement[:LOOKAHEAD]) is not None


def mentions(statement: str, variables: Container[str]) -> bool:
    """Say whether a statement is code that names one of these variables."""
    code = re.search(rf"[=(\[*^~]|\w\.\w|{_CHANGE}", statement)
    return bool(code) and any(name in variables for name in re.findall(rf"(?<![.\w]){NAME}", statement))


def begins_with(text: str, at: int, variables: Container[str]) -> bool:
    """Say whether code at this place begins with one of these variables, as `A.rank()` and `A[0] = …` do."""
    found = _SUBJECT.match(text, at)
    return found is not None and found[1] in variables


def is_code(text: str) -> bool:
    """Say whether a text in front of a semicolon is a statement, rather than a cell."""
    return bool(ASSIGNMENT.match(text) or is_idle(text))


def absorbed(used: set[str], name: str | None, source: str, value: Any) -> set[str]:
    """Return the variables that a value replaces: its own name, and those that it only collects or converts."""
    converts = re.search(r"[(!\[]", source) and not re.search(r"[-*/~]|[\w)\]]'(?![),])|\.T|[tT]ranspose|\bt\(", source)
    return used if depth(value) > 2 or converts else used & {name}


def forget(statement: str, entries: Entries) -> None:
    """Make unknown every variable that a statement which is not understood may have set, and doubt every letter."""
    target = ASSIGNMENT.match(statement := statement[:_LONGEST_STATEMENT])
    code = _HARMLESS.sub("", statement[target.end() if target else 0 :])
    for name in re.findall(rf"(?<![.\w]){NAME}", code if _BINDS.search(code) else " ".join(_DECLARED.findall(code))):
        entries.symbols.doubt(name, statement)
        if name in entries.symbols.names:
            entries.define(name, None)
    if target and target["name"] in entries.symbols.names:
        entries.define(target["name"], None)


def define(statement: str, entries: Entries) -> bool:
    """Remember what an assignment sets, and say whether that is understood: a ring, a generator or a number."""
    target = ASSIGNMENT.match(statement)
    if not target or not (text := statement[target.end() :].rstrip(": ")):
        return False
    letter = target["letter"] or target["second"]
    symbols = entries.symbols
    if ring := ring_named(text, symbols.names):
        entries.require(ring := replace(ring, letter=target["letter"] or ring.letter))
        symbols.stated = ring if ring.order else symbols.stated
        entries.define(target["name"], ring)
        if letter and symbols.require(ring) > 1:
            entries.define(letter, Number(symbols.root(ring)))
        return True
    number = None if letter else _number(text, entries)
    for name in filter(None, (target["name"], letter)):
        entries.define(name, number)
    return number is not None


def _number(text: str, entries: Entries) -> Number | None:
    symbols = entries.symbols
    if ffgen := _FFGEN.fullmatch(text):
        if re.search(r"(?<!\w)(?!Mod|ffinit|[pq]\b)[^\W\d]", ffgen[1]):
            require_root(ffgen[1], symbols)
        elif symbols.field.order != 4 and is_conway(symbols.field):
            raise InputError("PARI's ffgen chooses a modulus that is not Conway's; give its .mod with --modulus")
        else:
            symbols.require(Ring(order_of(re.sub(r"ffinit\((\w+), ?(\w+).*", r"\1^\2", ffgen[1]), symbols.names)))
        return Number(symbols.root(Ring()))
    # A name that was never set is a word here, and not the field's generator.
    if len(text) > _LONGEST_STATEMENT or any(
        name not in symbols.names for name in re.findall(rf"(?<![.\w]){NAME}(?![(.!])", text)
    ):
        return None
    try:
        integer = order_of(text, symbols.names) if re.fullmatch(r"[-+*^\w ]+", text) else None
    except InputError:
        integer = None
    try:
        scalar = evaluated(f"({text})", symbols, Ring())
    except InputError:
        if re.search(r"\b(?:Z|Mod)\(", text):
            raise
        return None
    return None if scalar is None else Number(scalar, integer)
