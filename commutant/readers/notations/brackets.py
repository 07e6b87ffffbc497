"""Lists and objects in brackets, in the one grammar that JSON, Python, GAP, PARI, MATLAB, Julia and Mathematica share.

Every entry is left as text. What may stand around a list, such as a constructor or a factor, is `expressions`'s.
"""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import ELIDED
from commutant.readers.entries.shapes import depth, is_square
from commutant.readers.entries.symbols import Symbols
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import plain
from commutant.readers.items import Generators, quoted
from commutant.readers.limits import MAX_NESTING, MAX_SIZE, require_size
from commutant.readers.lines.cells import MAX_CELLS, split_entries
from commutant.readers.lines.prompts import CONTINUATION

COMMENT = r"(?:#|%|//|\\\\|-- )[^\n]*|/\*(?s:.*?)\*/|\(\*(?s:.*?)\*\)"
# Round brackets that hold no list.
ROUND = r"\((?:[^()\[\]]|\((?:[^()\[\]]|\([^()\[\]]*+\))*+\))*+\)"
_STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""

_SPACE = re.compile(rf"(?:{CONTINUATION}|[^\S\n]+|\n|{COMMENT})+")
_KEY = re.compile(rf"({_STRING}|\w+)\s*:")
_PLACE = re.compile(r"\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*([:=])")
_WORD = re.compile(
    rf"{_STRING}|(?:integer|float)\[[1248]\]"
    r"|(?:[^\s,;()\[\]{}|<>]| +(?=[-+*/^\w])|\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\))++"
)
# What lies between the brackets of a list of entries, a piece at a time. Julia's `1//2` is no comment.
_INNER_COMMENT = rf"(?<![0-9])(?!(?<=[0-9] )// [0-9]+\b(?! *[A-Za-z]))(?:{COMMENT})|\.\.\.[ \t]*\n"
_ENTRIES = re.compile(
    rf"[^\[\]{{}}()#%/\\.]++|(?:(?<=[0-9])|(?<=[0-9] )(?=// [0-9]+\b(?! *[A-Za-z])))//"
    rf"|{_INNER_COMMENT}|{ROUND}|[#%/\\.]"
)
_INNER_COMMENTS = re.compile(_INNER_COMMENT)
_CONTINUATIONS = re.compile(CONTINUATION)
_RANGE = re.compile(r"(-?[0-9]{1,9}) ?\.\. ?(-?[0-9]{1,9})")
CLOSERS = {"[": "]", "{": "}", "(": ")", "<": ">"}


@dataclass(frozen=True)
class Sparse:
    """Entries after their rows and columns: Sage's `{(0, 1): 3}`, from 0, or Maple's `{(1, 2) = 3}`, from 1."""

    entries: list[tuple[int, int, Any]]
    origin: int


def _unique(members: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(members)
    if len(found) < len(members):
        raise ValueError  # the general parser says where
    return found


_JSON = json.JSONDecoder(parse_float=str, parse_constant=str, object_pairs_hook=_unique)


class Brackets(ABC):
    """Parses lists and objects at a cursor."""

    def __init__(self, cursor: Cursor, symbols: Symbols) -> None:
        self.cursor = cursor
        self.symbols = symbols

    @abstractmethod
    def value(self, level: int) -> Any:
        """Return the list, object or word that comes next."""

    @abstractmethod
    def at_element(self) -> bool:
        """Say whether a list or an object comes next, rather than an entry."""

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
        closer = CLOSERS[self.cursor.peek()]
        self.cursor.at += 1
        self.skip()
        return closer

    def at_member(self) -> bool:
        """Say whether the key of an object comes next."""
        return self.cursor.sees(_KEY) is not None

    def rest(self, closer: str, level: int) -> Any:
        """Return the list or object that has just been opened."""
        if closer == "}" and self.cursor.sees(_PLACE):
            return self._sparse(level)
        if closer == "}" and self.at_member():
            members: dict[str, Any] = {}
            for key in self.member_keys():
                if key in members:
                    raise self.cursor.error(f"the key {quoted(key)} occurs twice, so it is ambiguous")
                members[key] = self.value(level + 1)
            return members
        if not self.at_element():
            return self.entries_up_to(closer, level)
        parts = []
        for separator in self.elements(closer):
            parts.append((separator, self.value(level + 1)))
            require_size(len(parts), "rows")
        return joined(parts)

    def elements(self, closer: str) -> Iterator[str]:
        """Stop before each element of an open list, with what parts it from the last: a comma, a semicolon, a line
        end, or a space, which is `hcat` where that element is written with commas."""
        cursor = self.cursor
        separator = ","
        while self.skip() != closer:
            if cursor.text.startswith("...", cursor.at):
                raise cursor.error(ELIDED)
            start = cursor.offset
            yield separator
            line = cursor.line
            commas = "," in cursor.text[max(0, cursor.at - cursor.offset + start) : cursor.at]
            separator = self.skip()
            if separator in (",", ";"):
                cursor.at += 1
            elif separator in (closer, ".") or self.at_element():
                separator = "\n" if cursor.line > line else "hcat" if commas else " "
            else:
                raise self.expected(f"a comma or {closer!r}")
        cursor.at += 1

    def member_keys(self) -> Iterator[str]:
        """Yield each key of an open object, for the caller to read its value."""
        while self.skip() != "}":
            key = self.cursor.take(_KEY)
            if not key:
                raise self.expected("a key or '}'")
            yield self._string(key[1])
            if self.skip() == ",":
                self.cursor.at += 1
        self.cursor.at += 1

    def entries_up_to(self, closer: str, level: int) -> list[Any]:
        """Return a list of cells or, where semicolons or line ends part rows, a list of such lists."""
        text = plain(self.cursor.run(_ENTRIES))
        if self.cursor.peek() != closer:
            raise self.expected(f"an entry or {closer!r}")
        self.cursor.at += 1
        text = _CONTINUATIONS.sub(lambda found: found[0][0].strip("\\"), text) if "\n" in text else text
        text = _INNER_COMMENTS.sub(self._blank, text).replace("|", " ").strip()  # Sage draws a bar between blocks
        if bounds := _RANGE.fullmatch(text):
            return counted(int(bounds[1]), int(bounds[2]) + 1)
        if ";" in text or (level == 0 and closer == "]"):
            # Only outermost brackets take a line end for a row's end: within others, NumPy wraps long rows.
            rows = re.split(r"[;\n]", re.sub(r",\s*\n", ",", text), maxsplit=3 * MAX_SIZE)
            rows = [row for row in rows if row.strip()]
            if len(rows) > 1 or ";" in text:
                return [split_entries(row.rstrip().removesuffix(",")) for row in rows]
        text = re.sub(r"-\s*\n\s*", "-", text)  # Macaulay2 wraps a line even after a sign
        return split_entries(text.removesuffix(","), MAX_SIZE**2 if level or "," in text else MAX_CELLS)

    def word(self) -> str | None:
        """Return the number, name or string that comes next."""
        found = self.cursor.take(_WORD)
        if not found:
            raise self.expected("a value")
        return None if found[0] in ("null", "None") else self._string(found[0])

    def skip(self) -> str:
        """Move past spaces, comments and the prompts of continued lines, and return the next character."""
        while self.cursor.take(_SPACE):
            pass
        return self.cursor.peek()

    def expected(self, wanted: str) -> InputError:
        """Return the error that something else comes next."""
        ahead = self.cursor.ahead()
        return self.cursor.error(f"expected {wanted}, but {f'found {quoted(ahead)}' if ahead else 'the text ends'}")

    def _blank(self, comment: re.Match[str]) -> str:
        self.symbols.require_no_floor(comment[0], comment=True)
        return " "

    def _sparse(self, level: int) -> Sparse:
        entries = []
        marks = set[str]()
        for _ in self.elements("}"):
            place = self.cursor.take(_PLACE)
            if not place or len(marks := marks | {place[3]}) > 1:
                raise self.expected("a row and a column, as in (0, 1): 3")
            entries.append((int(place[1]), int(place[2]), self.value(level + 1)))
        return Sparse(entries, int(marks == {"="}))

    def _string(self, text: str) -> str:
        if text[0] != '"':
            return text[1:-1] if text[0] == text[-1] == "'" else text
        try:
            return str(json.loads(text, strict=False))
        except ValueError:
            raise self.cursor.error(f"{quoted(text)} is not a well-formed string") from None


def joined(parts: list[tuple[str, Any]]) -> list[Any]:
    """Return the elements of a list, each of which comes with its separator."""
    separators = {separator for separator, _ in parts[1:]}
    values = [value for _, value in parts]
    if "hcat" in separators and separators <= {"hcat", " "}:
        raise InputError("lists side by side without a comma are columns in Julia, and rows elsewhere; put in commas")
    if depth(values) > 2 and separators & {";", " ", "hcat"}:
        raise InputError("a matrix of blocks is not read; write out its entries, or put commas between matrices")
    if depth(values) != 2 or not separators >= {",", "\n"}:
        return values
    # Magma prints a list of matrices with a line for each row, and a comma only after each matrix.
    matrices = Generators()
    for separator, row in parts:
        if separator == ",":
            matrices.append([])
        matrices[-1].append(row)
    return matrices if all(depth(row) == 1 for row in values) and all(map(is_square, matrices)) else values


def counted(start: int, stop: int) -> list[Any]:
    """Return a range of integers as a list."""
    require_size(int(max(stop - start, 0) ** 0.5), "rows")
    return list(range(start, stop))
