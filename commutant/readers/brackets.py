"""Matrices in brackets: JSON, Python and NumPy, Sage, PARI and MATLAB, Mathematica, GAP.

One grammar reads them all. It finds lists, objects and the few calls that only wrap a matrix, and leaves every entry
as text. Nothing is evaluated, and whatever would change the matrix, such as a factor or a transpose, is an error.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.readers.cells import MAX_CELLS, split_entries
from commutant.readers.cursor import Cursor
from commutant.readers.entries import ELIDED, depth
from commutant.readers.generators import order_of, subfield_degree
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_NESTING, MAX_SIZE, require_size
from commutant.readers.source import plain

_CALL = (
    r"(?:(?:np|numpy|sympy|sp|torch)\.)?(?:(?:as)?array|(?:Immutable(?:Dense)?)?[mM]atrix|Mat|tensor)\(|MatrixForm\["
)
_CALL += r"|(?:Mod|GF)\((?=\s*(?:\[|Mat\())"
_ONE = r"(?:Z\(([^()]+)\)\s*\^\s*0\b|One\(\s*GF\(([^()]+)\)\s*\)|Mod\(\s*1\s*,([^()]+)\))"
OPENING = rf"(?:{_ONE}\s*\*\s*)?(?:[\[{{]|\(\s*[(\[]|{_CALL})"
COMMENT = r"(?:#|%|//|\\\\)[^\n]*|/\*(?s:.*?)\*/"

_OPENING, _ELEMENT = re.compile(OPENING), re.compile(rf"{OPENING}|\((?=[^()]*,)")
_CALLED, _ONE_TIMES, _TIMES_ONE = re.compile(_CALL), re.compile(rf"{_ONE}\s*\*\s*"), re.compile(rf"\s*\*\s*{_ONE}")
_CURLY_COMMENT = r"\(\*(?s:.*?)\*\)"
_SPACE = re.compile(rf"(?:\s+|{COMMENT}|{_CURLY_COMMENT})+")
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
_KEY = re.compile(rf"({_STRING}|\w+)\s*:")
_KEYWORD = re.compile(r"(\w+)\s*=")
_PARENTHESES = r"\((?:[^()\[\]]|\([^()\[\]]*+\))*+\)"
_SCALAR = re.compile(rf"{_STRING}|(?:[^\s,;()\[\]{{}}]| +(?=[-+*^\w])|{_PARENTHESES})++")
# What lies between the brackets of a list of entries, a piece at a time. `1//2` is no comment.
_REMARK = rf"(?<![0-9]){COMMENT}|{_CURLY_COMMENT}|\.\.\.[ \t]*\n"
_ENTRIES = re.compile(rf"[^\[\]{{}}()#%/\\.]++|{_REMARK}|{_PARENTHESES}|[#%/\\.]")
_REMARKS = re.compile(_REMARK)
_RING = re.compile(r"(?:GF|FiniteField|Zmod|Integers|IntegerModRing)\(([^,()]+)(?:,\s*(?:names?\s*=\s*)?'?\"?\w+.)?\)")
_CLOSERS = {"[": "]", "{": "}", "(": ")"}


def _unique(members: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(members)
    if len(found) < len(members):
        raise ValueError  # the general parser says where
    return found


_JSON = json.JSONDecoder(parse_float=str, parse_constant=str, object_pairs_hook=_unique)


class Brackets:
    """Parses at a cursor. Where the text names its field, that must agree with `field`, if there is one."""

    def __init__(self, cursor: Cursor, field: Field | None) -> None:
        self.cursor, self.field = cursor, field

    def value(self, level: int = 0) -> Any:
        """Return the list, object or cell that comes next."""
        cursor = self.cursor
        if level > MAX_NESTING:
            raise cursor.error(f"brackets are nested more than {MAX_NESTING} deep, which is the limit")
        self.skip()
        one = cursor.take(_ONE_TIMES) if cursor.sees(_OPENING) else None
        if call := cursor.take(_CALLED):
            value = self._call(call[0], level + 1)
        elif not cursor.sees(_ELEMENT):
            return self._scalar()
        elif (value := self.json()) is None:
            value = self.rest(self.open(), level)
        return self.scaled(self._residues(value, one))

    def json(self) -> Any:
        """Return the list or object that comes next if it is JSON and lies within the window, for that is fast."""
        try:
            value, end = _JSON.raw_decode(self.cursor.text, self.cursor.at)
        except (ValueError, RecursionError):
            return None
        if depth(value) > MAX_NESTING:
            return None
        self.cursor.at = end
        return value

    def open(self) -> str:
        """Move past an opening bracket, and return the one that will close it."""
        closer = _CLOSERS[self.cursor.peek()]
        self.cursor.at += 1
        self.skip()
        return closer

    def at_member(self) -> bool:
        """Say whether the key of an object comes next."""
        return self.cursor.sees(_KEY) is not None

    def at_element(self) -> bool:
        """Say whether a list or an object comes next, rather than an entry."""
        return self.cursor.sees(_ELEMENT) is not None

    def rest(self, closer: str, level: int) -> Any:
        """Return the list or object that has just been opened."""
        if closer == "}" and self.at_member():
            members: dict[str, Any] = {}
            for key in self.member_keys():
                if key in members:
                    raise self.cursor.error(f"the key {quoted(key)} occurs twice, so it is ambiguous")
                members[key] = self.value(level + 1)
            return members
        if not self.at_element():
            return self._entries(closer, level)
        elements = []
        for _ in self.elements(closer):
            elements.append(self.value(level + 1))
            require_size(len(elements), "rows")
        return elements

    def elements(self, closer: str) -> Iterator[None]:
        """Stop before each element of an open list, for the caller to read it."""
        while self.skip() != closer:
            if self.cursor.text.startswith("...", self.cursor.at):
                raise self.cursor.error(ELIDED)
            yield
            if self.skip() in (",", ";"):
                self.cursor.at += 1
            elif self.cursor.peek() not in (closer, ".") and not self.at_element():
                raise self._expected(f"a comma or {closer!r}")
        self.cursor.at += 1

    def member_keys(self) -> Iterator[str]:
        """Yield each key of an open object, for the caller to read its value."""
        while self.skip() != "}":
            if not (key := self.cursor.take(_KEY)):
                raise self._expected("a key or '}'")
            yield self._string(key[1])
            if self.skip() == ",":
                self.cursor.at += 1
        self.cursor.at += 1

    def scaled(self, value: Any) -> Any:
        """Apply the factor `* Z(5)^0`, `* One(GF(5))` or `* Mod(1, 5)`, if one comes next."""
        return self._residues(value, self.cursor.take(_TIMES_ONE))

    def skip(self) -> str:
        """Move past spaces and comments, and return the next character."""
        while self.cursor.take(_SPACE):
            pass
        return self.cursor.peek()

    def _expected(self, wanted: str) -> InputError:
        ahead = self.cursor.text[self.cursor.at :].partition("\n")[0]
        return self.cursor.error(f"expected {wanted}, but {f'found {quoted(ahead)}' if ahead else 'the text ends'}")

    def _scalar(self) -> str | None:
        if not (found := self.cursor.take(_SCALAR)):
            raise self._expected("a value")
        return None if found[0] in ("null", "None") else self._string(found[0])

    def _string(self, text: str) -> str:
        if text[0] != '"':
            return text[1:-1] if text[0] == text[-1] == "'" else text
        try:
            return str(json.loads(text, strict=False))
        except ValueError:
            raise self.cursor.error(f"{quoted(text)} is not a well-formed string") from None

    def _entries(self, closer: str, level: int) -> list[Any]:
        """Return a list of cells or, where semicolons or line ends part rows, a list of such lists."""
        text = plain(self.cursor.run(_ENTRIES))
        if self.cursor.peek() != closer:
            raise self._expected(f"an entry or {closer!r}")
        self.cursor.at += 1
        # GAP and Mathematica break long numbers with a backslash, and Sage draws a bar between blocks.
        text = _REMARKS.sub(" ", text.replace("\\\n", "")).replace("|", " ").strip()
        if ";" in text or (level == 0 and closer == "]"):
            # Only outermost brackets take a line end for a row's end: within others, NumPy wraps long rows.
            rows = [
                row for row in re.split(r"[;\n]", re.sub(r",\s*\n", ",", text), maxsplit=3 * MAX_SIZE) if row.strip()
            ]
            if len(rows) > 1 or ";" in text:
                return [split_entries(row.rstrip().removesuffix(",")) for row in rows]
        return split_entries(text.removesuffix(","), MAX_SIZE**2 if level else MAX_CELLS)

    def _call(self, opening: str, level: int) -> Any:
        arguments, keywords = [], {}
        for _ in self.elements(_CLOSERS[opening[-1]]):
            if keyword := self.cursor.take(_KEYWORD):
                keywords[keyword[1]] = self.value(level)
            else:
                arguments.append(self.value(level))
            require_size(len(arguments), "arguments")
        match opening[:-1], arguments:
            case "Mat", [entries]:
                return [entries] if depth(entries) == 1 else entries if depth(entries) else [[entries]]
            case "Mod", [list(rows), str(modulus)]:
                return self._over(rows, modulus)
            case "GF", [list(rows)]:
                if "order" in keywords and self.field and order_of(str(keywords["order"])) != self.field.order:
                    raise self._other_field(str(keywords["order"]))
                return rows
            case name, [*before, list(entries)] if name != "Mod" and all(isinstance(word, str) for word in before):
                sizes = [keywords[key] for key in ("nrows", "ncols") if key in keywords]
                return self._constructed(entries, [*before, *sizes], keywords.get("ring", keywords.get("base_ring")))
        raise self.cursor.error(f"{opening}…) is read only with the rows written out, as in {opening}[[1, 2], [3, 4]])")

    def _constructed(self, entries: list[Any], words: list[Any], ring: Any) -> Any:
        """Return Sage's matrix(ring, height, width, entries), in which all but the entries may be missing."""
        sizes = [int(word) for word in map(str, words) if re.fullmatch("[0-9]{1,9}", word)]
        if sizes and depth(entries) == 1 and sizes[0] and len(entries) % sizes[0] == 0 and entries:
            width = len(entries) // sizes[0]
            entries = [entries[i : i + width] for i in range(0, len(entries), width)]
        if sizes and (depth(entries) < 2 or sizes != [len(entries), len(entries[0])][: len(sizes)]):
            raise self.cursor.error(f"the entries do not fill a matrix of the stated size, {quoted(sizes)}")
        for word in map(str, filter(None, (*words, ring))):
            if finite := _RING.fullmatch(word):
                entries = self._over(entries, finite[1])
            elif not re.fullmatch(r"[0-9]{1,9}|ZZ|QQ|RR|RDF|SR|Integers|Rationals", word):
                raise self.cursor.error(f"the ring {quoted(word)} is not read; write GF(q), QQ or ZZ, or leave it out")
        return entries

    def _residues(self, value: Any, one: re.Match[str] | None) -> Any:
        return self._over(value, one[one.lastindex or 0]) if one else value

    def _over(self, value: Any, order: str) -> Any:
        """Put integers into a field as Sage, GAP and PARI do: as multiples of 1, and not as encodings."""
        if self.field is None:
            return value
        if subfield_degree(self.field, order_of(order)) is None:
            raise self._other_field(order)
        return value if self.field.degree == 1 else _as_multiples(value, self.field.characteristic)

    def _other_field(self, order: str) -> InputError:
        return self.cursor.error(
            f"the text is over a field of order {quoted(order.strip())}, but {self.field} was given"
        )


def _as_multiples(value: Any, p: int, level: int = 0) -> Any:
    if isinstance(value, list) and level <= MAX_NESTING:
        return [_as_multiples(element, p, level + 1) for element in value]
    if isinstance(value, int | str) and (found := re.fullmatch(r"\+?(-?[0-9]+)(?:/([0-9]+))?", str(value))):
        return f"Mod({found[1]},{p})" + (f"*Mod({found[2]},{p})^-1" if found[2] else "")
    return value
