"""A matrix as it is typed: a list, with the factors, rings and constructors around it.

    value   = {factor "*"} primary {suffix}
    primary = list | constructor "(" arguments ")" | ring ("!" value | list | "(" list ")") | variable | "<" … ">"
    suffix  = ("*" | "/") factor | a transposition | "mod" order | ".change_ring(" ring ")" | ".reshape(" size ")"

Nothing else is evaluated.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import NAME, Ring, order_of, ring_meant, ring_named
from commutant.readers.entries.shapes import depth, folded, transposed
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_NESTING, require_size
from commutant.readers.lines.continuations import BULLET
from commutant.readers.lines.prompts import BREAK, BREAK_AFTER_OPERATOR, on_one_line
from commutant.readers.notations import maple
from commutant.readers.notations.brackets import ROUND, Brackets, counted
from commutant.readers.notations.constructors import CONSTRUCTORS, Call, Vector, coerced

_BEFORE, _AFTER = (rf"(?:{mark}|\s)*+" for mark in (BREAK, BREAK_AFTER_OPERATOR))  # the space around an operator
_NAME = re.compile(NAME)

# Factors: 3, Z(7)^2, F!2, K.gen(), (1/2)
_ATOM = rf"(?:(?:{NAME}|\$)(?:\.\w++)*+(?:{ROUND})*+(?:![0-9]++)?|[0-9]++(?:\.[0-9]++)?(?:_\w++)?|{ROUND})"
_POWER = rf"{_ATOM}(?:{_BEFORE}(?:\^|\*\*){_AFTER}-?{_ATOM})?+"
_SIGN = r"-(?!\s)|(?<==)- |(?<== )- "
_JUXTAPOSED = r"[0-9]++(?:/[0-9]++)? (?=\{\s*+\{)"  # Mathematica's 2 {{…}}
_FACTOR = re.compile(rf"{_SIGN}|{_JUXTAPOSED}|{_POWER}(?:{BREAK}|[^\S\n])*+(?:\*|//?){_AFTER}")

# How a primary begins.
_LIST = re.compile(r"\\?\[|\{|\(\s*+[(\[]|\((?=[^();\n]*+;)")
_TUPLE = re.compile(r"\((?=[^(),]*+,)")
_ANGLE = re.compile(r"<(?=\s*+<|\s*+-?[0-9][^<>;\n]*+[;>])")
_MOD = re.compile(r"(?:[mM]od\(\s*+)++")
_MODULE = r"(?:(?:np|numpy|sympy|sp|sym|torch|flint|jnp|Oscar|Nemo|base)(?:\.|::)|LinearAlgebra:-)?"
# A space, the heading that Magma prints, one of NumPy's numbers, and a list that is not R's of matrices or columns.
_NO_CALL = (
    r"MatrixAlgebra ?\(|MatrixGroup\([0-9]|(?:np|numpy)\.int[0-9]+\(-?[0-9]"
    r"|list(?!\(\s*+(?:\w+ ?= ?(?:c\(|-?[0-9]+:)|(?:\w+ ?= ?)?(?:structure|matrix)\())"
)
_ARGUMENTS = r"(?=[(\[{<])| (?=\(.*[\[{]|\{\s*\{|<|matrix\b)"
_CALL = re.compile(rf"(?!{_NO_CALL}){_MODULE}({'|'.join(CONSTRUCTORS)})(?:{_ARGUMENTS})")

# A ring in front of its entries: GL(2, 7) ! […], MS([…]), K[1 2; 3 4], and within them: [F | …]
_PARAMETERS = r"(?!\(\s*+\[)\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\)){0,300}+\)"
_HEAD = rf"(?P<ring>{NAME}(?:\.{NAME})*+(?:\{{\w+\}})?(?:{_PARAMETERS})?)"
_COERCED = rf"(?P<coerced>{_BEFORE}!{_AFTER}(?=\\?\[|Matrix))"
_JULIA_ROWS = r"\[(?:[^\[\];\n]*+[;\n]|-?[0-9][^\[\] ,]*+[ ,])"
_RING = re.compile(rf"{_HEAD}(?:{_COERCED}|(?P<called>(?=\(\s*+\[))|(?={_JULIA_ROWS}))")
_UNIVERSE = re.compile(rf"\[\s*+(?={NAME}){_HEAD}\s*+\|(?=[^\],]*+,|\s*+\[)")
_RING_VARIABLE = re.compile(r"[FKRSGkM]|(?:GF|MS|F)\w{0,6}|[KM][0-9]+")
_JULIA_TYPE = re.compile(r"U?Int[0-9]*|BigInt|Float64|Any|Rational(?:\{\w+\})?")

# Among arguments.
_KEYWORD = re.compile(r"\.?(row\.names|\w+)\s*=(?!=)>?")
_R_CONTINUATION = re.compile(r"\+ \s*")
_RANGE = re.compile(r"(-?[0-9]{1,9}):(-?[0-9]{1,9})|range\((?:(-?[0-9]{1,9}), ?)?([0-9]{1,9})\)")

_REMAINDER = r"[ \t]*+%%? *+(?=\w++[ \t]*+(?:[;)\n]|\Z))(?![01]\b)"  # and no comment
_SUFFIXES = (
    rf"(?P<factor>(?:(?!{BULLET})(?:{_BEFORE}\.?\*|(?:{BREAK}|[ \t])*+/)(?![*/]){_AFTER}-?{_POWER})++)",
    r"(?P<transposed>\.?'|~|\.T\b|\.transpose\(\)|\^%?T\b)",
    rf"(?:\s*+modulo |[ \t]*+\(?mod |{_REMAINDER})(?P<order>[0-9][0-9^]*+|[pq]\b)(?:(?<=\(mod )\))?",
    rf"\.change_ring\((?P<ring>{_ATOM})\)",
    rf"[ \t]*+\*\*[ \t]*+(?P<tensor>{NAME}|\(ZZ/[0-9]+\))",
    r"\.reshape\(\(?(?P<height>[0-9]{1,9}), ?(?P<width>[0-9]{1,9})\)?\)",
)
_SUFFIX = re.compile("|".join(_SUFFIXES))


class Expressions(Brackets):
    """`variables` holds the text's matrices by name. Those that a value names are put in `used`."""

    def __init__(self, cursor: Cursor, entries: Entries, variables: Mapping[str, Any]) -> None:
        super().__init__(cursor, entries.symbols)
        self.entries = entries
        self.variables = variables
        self.used = set[str]()
        self._argument_at = -1

    def start(self, at: int) -> int | None:
        """Return where the primary begins, if a value begins at this place in the window."""
        text = self.cursor.text
        for _ in range(MAX_NESTING):
            # Mod(1, 5) is an entry, and Mod([1, 2; 3, 4], 5) a matrix.
            if self._is_primary(residues.end() if (residues := _MOD.match(text, at)) else at):
                return at
            factor = _FACTOR.match(text, at)
            if not factor:
                return None
            at = factor.end()
        return None

    def at_element(self) -> bool:
        return self.cursor.sees(_TUPLE) is not None or self.start(self.cursor.at) is not None

    def value(self, level: int) -> Any:
        cursor = self.cursor
        if level > MAX_NESTING:
            raise cursor.error(f"brackets are nested more than {MAX_NESTING} deep, which is the limit")
        self.skip()
        start = cursor.at if cursor.sees(_TUPLE) else self.start(cursor.at)
        if start is None:
            return self.word()
        factor = on_one_line(cursor.text[cursor.at : start])
        cursor.at = start
        if factor.endswith("/"):
            raise cursor.error("a division by a matrix is not evaluated; give the entries alone")
        value = self.suffixed(self._primary(level))
        return self._scaled(value, re.sub("(?<=[0-9])$", "*", factor) + "1") if factor else value

    def suffixed(self, value: Any) -> Any:
        """Apply whatever follows a value."""
        while found := self.cursor.take(_SUFFIX):
            names = self.symbols.names
            if found["factor"]:
                value = self._scaled(value, "1" + on_one_line(found["factor"]))
            elif found["transposed"]:
                value = transposed(value)
            elif found["height"]:
                value = folded(value, int(found["height"]), int(found["width"]))
            elif found["order"]:
                value = self.entries.over(value, Ring(order_of(found["order"], names), residues=True))
            else:
                value = self.entries.over(value, ring_meant(found["ring"] or found["tensor"].strip("()"), names))
        return value

    def at_suffix(self) -> bool:
        """Say whether a factor or the like comes next."""
        return self.cursor.sees(_SUFFIX) is not None

    def at_plain_list(self) -> bool:
        """Say whether a list comes next that names no ring."""
        return self.cursor.peek() in "[{(" and not self.cursor.sees(_FACTOR) and not self.cursor.sees(_UNIVERSE)

    def _is_primary(self, at: int) -> bool:
        text = self.cursor.text
        if _LIST.match(text, at) or _ANGLE.match(text, at):
            return True
        name = _NAME.match(text, at)
        return bool(name and (name[0] in self.variables or _CALL.match(text, at) or self._ring(_RING.match(text, at))))

    def _primary(self, level: int) -> Any:
        cursor = self.cursor
        if universe := cursor.take(_UNIVERSE):
            self.skip()
            return self._in(ring_meant(universe["ring"], self.symbols.names), self.rest("]", level + 1))
        if cursor.sees(_LIST) or cursor.sees(_TUPLE):
            cursor.at += cursor.peek() == "\\"  # Magma's list of integers
            value = self.json()
            if value is not None:
                return value
            outermost = cursor.offset == self._argument_at
            closer = self.open()
            plain_argument = outermost and closer == "]" and not self.at_element()
            return self.entries_up_to(closer, 0) if plain_argument else self.rest(closer, level)
        if cursor.peek() == "<":
            if level:
                raise cursor.error("angle brackets are read only around a whole matrix; write [[1, 2], [3, 4]]")
            return maple.angles(self)
        name = cursor.sees(_NAME)
        if name and name[0] in self.variables and cursor.text[name.end() :][:1] != "(":
            cursor.at = name.end()
            self.used.add(name[0])
            if cursor.peek() == "[":
                raise cursor.error("a part of a matrix is not taken, for nothing is evaluated; give the entries alone")
            return self.variables[name[0]]
        if call := cursor.take(_CALL):
            return self._call(call[1], level + 1)
        head = cursor.take(_RING)
        if head and (ring := self._ring(head)):
            return self._applied(ring, head, level)
        raise self.expected("a matrix")

    def _ring(self, head: re.Match[str] | None) -> Ring | None:
        """Return the ring that stands in front of a list, if it is one."""
        if not head or head["ring"] in self.variables:
            return None
        text = head["ring"]
        names = self.symbols.names
        if text == "GF" and text not in names:
            return None if head["called"] is None else Ring(modulus="")
        if head["coerced"] or _RING_VARIABLE.fullmatch(text):
            ring = ring_meant(text, names)
            unknown = text not in names and (head["coerced"] or text[0] in "MS" or text == "G")
            return replace(ring, size=0) if unknown and ring.size is None else ring
        return ring_named(text, names) or (Ring(encoded=True, modulus="") if _JULIA_TYPE.fullmatch(text) else None)

    def _applied(self, ring: Ring, head: re.Match[str], level: int) -> Any:
        if re.fullmatch("UInt[0-9]*|Int(?:8|16|32)", head["ring"]):
            self.symbols.narrow_type = head["ring"]
        if head["called"] is None:
            return self._in(ring, self._primary(level + bool(head["coerced"])))
        call = self._arguments(head["ring"], level + 1)
        if ring.size is None:  # only galois makes a matrix by calling a field
            order = order_of(str(call.keywords.pop("order")), {}) if "order" in call.keywords else ring.order
            ring = replace(ring, order=order, encoded=True, modulus=ring.modulus if head["ring"] != "GF" else "")
        return self._in(ring, call.only())

    def _in(self, ring: Ring, value: Any) -> Any:
        return coerced(value, ring, self.entries)

    def _call(self, name: str, level: int) -> Any:
        if name == "c":
            cells = self.entries_up_to(self.open(), level)
            return Vector(re.sub(r"^\+ \s*", "", cell) if isinstance(cell, str) else cell for cell in cells)
        if self.cursor.peek() in ("{", "m"):  # Macaulay2 needs no round brackets
            return Call(name, [self._primary(level)], {}, self.entries).result()
        return self._arguments(name, level).result()

    def _arguments(self, name: str, level: int) -> Call:
        cursor = self.cursor
        call = Call(name, [], {}, self.entries)
        closer = self.open()
        while self.skip() != closer:
            cursor.take(_R_CONTINUATION)
            keyword = cursor.take(_KEYWORD)
            self.skip()
            self._argument_at = cursor.offset
            value = self.value(level)
            if isinstance(value, str) and (bounds := _RANGE.fullmatch(value)):
                value = (
                    Vector(counted(int(bounds[1]), int(bounds[2]) + 1))
                    if bounds[1]
                    else counted(int(bounds[3] or 0), int(bounds[4]))
                )
            if keyword and call.keywords.setdefault(keyword[1], value) is not value:
                raise cursor.error(f"the keyword {quoted(keyword[1])} occurs twice, so it is ambiguous")
            call.arguments.extend([] if keyword else [value])
            require_size(len(call.arguments), "arguments")
            if self.skip() not in (",", "|" if closer == ">" else ",", closer):
                raise self.expected(f"a comma or {closer!r}")
            cursor.at += cursor.peek() != closer
        cursor.at += 1
        return call

    def _scaled(self, value: Any, factor: str) -> Any:
        if depth(value) < 2 and not re.search(r"Z\(|Mod\(|One\(", factor):
            raise self.cursor.error("a row times a number is a repetition in Python, and is not read; write it out")
        if kind := self.symbols.narrow_type:
            raise self.cursor.error(f"arithmetic in {kind} may round or wrap, and is not done; give the entries alone")
        return self.entries.scaled(value, plain(factor))
