"""One large JSON object, read a member at a time, and its long lists an element at a time."""

import json
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.numerals import integer
from commutant.readers.limits import require_bytes

_DECODER = json.JSONDecoder(parse_int=integer)


class Verbatim(str):
    """The text of a value that has not been parsed."""

    __slots__ = ()


def json_members(
    pieces: Iterator[str], streamed: Collection[str], verbatim: Mapping[str, re.Pattern[str]] | None = None
) -> Iterator[tuple[str, Any]]:
    """Yield each key with its value. A key in `streamed` is yielded once with each element of its list.

    A value that matches its key's `verbatim` pattern is not parsed. Such a pattern must match only whole objects.

    >>> list(json_members(iter(['{"a": 1', '2, "b": [3, [4]]}']), ["b"]))
    [('a', 12), ('b', 3), ('b', [4])]
    """
    window = _Window(pieces)
    for _ in window.listed("{", "}"):
        key = str(window.value())
        window.expect(":")
        pattern = (verbatim or {}).get(key)
        for _ in window.listed("[", "]") if key in streamed else [None]:
            yield key, (pattern and window.take(pattern)) or window.value()
    if window.peek():
        raise InputError("text follows the end of the JSON object")


class _Window:
    def __init__(self, pieces: Iterator[str]) -> None:
        self._pieces = pieces
        self._text = ""
        self._at = 0

    def peek(self) -> str:
        """Return the next character that is no space, or "" at the end."""
        while self._at < len(self._text) or self._grow():
            if not self._text[self._at].isspace():
                return self._text[self._at]
            self._at += 1
        return ""

    def expect(self, mark: str) -> None:
        found = self.peek()
        if found != mark:
            raise InputError(
                f"this is not whole JSON: expected {mark!r}, but found {repr(found) if found else 'its end'}"
            )
        self._at += 1

    def listed(self, opening: str, closing: str) -> Iterator[None]:
        """Stop before each item between two brackets."""
        self.expect(opening)
        while self.peek() != closing:
            yield
            if self.peek() != closing:
                self.expect(",")
        self._at += 1

    def take(self, pattern: re.Pattern[str]) -> Verbatim | None:
        found = pattern.match(self._text, self._at)
        if found is None:
            return None
        self._at = found.end()
        return Verbatim(found[0])

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except (json.JSONDecodeError, RecursionError):
                if not self._grow():
                    raise InputError("this is not whole JSON: a value is damaged or cut short") from None
            else:
                # A number at the edge of the window may go on.
                if end < len(self._text) or not self._grow():
                    self._at = end
                    return value

    def _grow(self) -> bool:
        """Double what is held, and say whether there was more."""
        held = self._text[self._at :]
        more = ""
        while len(more) <= len(held) and (piece := next(self._pieces, None)) is not None:
            more += piece
        if more:
            require_bytes(len(held), "one value")
            self._text = held + more
            self._at = 0
        return bool(more)
