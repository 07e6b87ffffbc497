"""A position in a stream of text, of which only a window is held."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from commutant.core.errors import InputError
from commutant.readers.files.source import CHUNK
from commutant.readers.limits import require_bytes

_LINE = re.compile(r"[^\n]*")


class Placed(InputError):
    """An error that already names its line."""


class Cursor:
    """`text[at:]` is what comes next: after `fill`, at least `CHUNK` characters of it, or all that is left."""

    def __init__(self, pieces: Iterator[str]) -> None:
        self.text = ""
        self.at = 0
        self._pieces: Iterator[str] | None = pieces
        self._line = 1
        self._counted = 0
        self._line_start = 0
        self._dropped = 0

    def fill(self) -> None:
        """Move the window on, if it is running out."""
        while self._pieces is not None and len(self.text) - self.at < CHUNK:
            piece = next(self._pieces, None)
            if piece is None:
                self._pieces = None
                return
            self._count_lines()
            self._line_start = self._line_start - self.at
            self._dropped = self._dropped + self.at
            self.text = self.text[self.at :] + piece
            self.at = 0
            self._counted = 0

    def peek(self) -> str:
        """Return the next character, or "" at the end."""
        self.fill()
        return self.text[self.at : self.at + 1]

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match what comes next, and stay."""
        if len(self.text) - self.at < CHUNK:
            self.fill()
        return pattern.match(self.text, self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match what comes next, and move past it."""
        if found := self.sees(pattern):
            self.at = found.end()
        return found

    def run(self, pattern: re.Pattern[str]) -> str:
        """Take matches for as long as there are any, so that they may run on beyond the window."""
        pieces = []
        size = 0
        while (found := self.take(pattern)) and found[0]:
            pieces.append(found[0])
            size += len(found[0])
            require_bytes(size, f"the text at line {self.line}")
        return "".join(pieces)

    def take_line(self) -> str:
        """Return the rest of the line, and move to the next."""
        line = self.take_to_line_end()
        self.at = min(self.at + 1, len(self.text))
        return line

    def take_to_line_end(self) -> str:
        """Return the rest of the line, and stop at its end."""
        self.fill()
        end = self.text.find("\n", self.at)
        if end < 0:
            return self.run(_LINE)
        line = self.text[self.at : end]
        self.at = end
        return line

    @property
    def line(self) -> int:
        """The number of the current line."""
        self._count_lines()
        return self._line

    @property
    def where(self) -> str:
        """The current line, as a place."""
        return f"line {self.line}"

    @property
    def offset(self) -> int:
        """How many characters have been passed."""
        return self._dropped + self.at

    def ahead(self) -> str:
        """Return the rest of the line, as far as the window holds it, and stay."""
        return found[0] if (found := self.sees(_LINE)) else ""

    @contextmanager
    def placing(self) -> Iterator[None]:
        """Put the line on which any `InputError` arises in front of it."""
        try:
            yield
        except Placed:
            raise
        except InputError as error:
            raise Placed(f"{self.where}: {error}") from None

    def error(self, message: str) -> InputError:
        """Return an error that is placed here."""
        return Placed(f"line {self.line}, column {self.at - self._line_start + 1}: {message}")

    def _count_lines(self) -> None:
        if passed := self.text.count("\n", self._counted, self.at):
            self._line += passed
            self._line_start = self.text.rindex("\n", 0, self.at) + 1
        self._counted = self.at
