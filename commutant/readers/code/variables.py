"""The matrices that a text has given names to.

In `a := …; b := …; G := Group(a, b);` there are two matrices and not four. So what follows a named matrix is held back
for a while, and a matrix that goes into a later value is taken out.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from commutant.readers.items import Item
from commutant.readers.lines.kinds import Line

# A name is forgotten so many parts, or so many characters, after it was set.
_PARTS = 1000
_CHARACTERS = 2**22


@dataclass
class _Held:
    parts: list[Line | Item]
    name: str | None
    offset: int


class Variables(dict[str, Any]):
    """The value of each name that is still held."""

    def __init__(self) -> None:
        self._queue = deque[_Held]()
        self._latest: dict[str, _Held] = {}

    def hold(self, parts: list[Line | Item], offset: int, name: str | None = None, value: Any = None) -> None:
        """Queue parts that end at this offset in the text, perhaps as the value of a name."""
        self._queue.append(held := _Held(parts, name, offset))
        if name:
            self[name], self._latest[name] = value, held

    def take_out(self, names: Iterable[str]) -> None:
        """Drop the matrices of these names from the queue. They keep their values."""
        for name in names:
            self._latest[name].parts = []

    def released(self, offset: int | None) -> Iterator[Line | Item]:
        """Yield the parts that need not wait once the text is read up to `offset`, or all of them for None."""
        queue = self._queue
        while queue:
            if offset is not None and queue[0].name and len(queue) <= _PARTS and offset - queue[0].offset < _CHARACTERS:
                return
            held = queue.popleft()
            if held.name and self._latest[held.name] is held:
                del self[held.name], self._latest[held.name]
            yield from held.parts
