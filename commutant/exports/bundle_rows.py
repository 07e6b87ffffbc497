"""The rows of a bundle, kept in a temporary file and read back as row sets.

A row that is spelled exactly as `export` spells it matches `EXPORTED_ROW`. Its columns are then cut out of its text,
which is several times quicker than parsing it and writing each column again. Any other row is parsed.
"""

import json
import re
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import IO, Any

from commutant.core.checks import Check
from commutant.core.rows import RowSet, StoredRow, Traits, encode_checks
from commutant.core.specification import END, InputBlock
from commutant.temporary import read_at

_INTEGER = r"(?:[1-9][0-9]{0,99}+|0|-[1-9][0-9]{0,99}+)"
_ENTRY = rf'(?:{_INTEGER}|"[-0-9/]++")'
_LIST = rf"\[{_ENTRY}(?:, {_ENTRY})*\]"
_MATRIX = rf"\[{_LIST}(?:, {_LIST})*\]"
_TEXT = r'"(?:[ !#-\[\]-~]++|\\u(?!00[0-7])[0-9a-f]{4})*"'
_FLAG = "true|false"
_CHECK = rf'\{{"detail": {_TEXT}, "name": {_TEXT}, "passed": (?:{_FLAG})\}}'
EXPORTED_ROW = re.compile(
    rf'\{{(?:"checks": (\[{_CHECK}(?:, {_CHECK})*\]), )?"count": ({_INTEGER})(?:, "degrees": ({_LIST}))?'
    rf', "dimension": ({_INTEGER})(?:, "invariant_factors": ({_MATRIX}))?, "n": ({_INTEGER})'
    rf'(?:, "name": ({_TEXT}))?, "position": ({_INTEGER})'
    rf'(?:, "traits": \{{"characteristic_polynomial": ({_LIST}), "invertible": ({_FLAG})'
    rf', "minimal_polynomial": ({_LIST}), "nilpotent": ({_FLAG}), "rank": ({_INTEGER}), "semisimple": ({_FLAG})\}})?'
    rf'(?:, "transformation": ({_MATRIX}))?, "witness": ({_MATRIX})\}}'
)


class BundleRows:
    """The texts of rows, in the order in which they were added."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._offsets = array("q", [0])

    def add(self, text: str) -> None:
        """Keep a row's JSON, which is one line of ASCII."""
        self._offsets.append(self._offsets[-1] + self._file.write(text.encode() + b"\n"))

    def pages(self, rows: int) -> list[Callable[[], RowSet]]:
        """Return a function for each set of so many rows, which reads that set alone."""
        # Nothing may wait in the buffer when the process is forked.
        self._file.flush()
        count = len(self._offsets) - 1
        return [partial(self._read, first, min(first + rows, count)) for first in range(0, count, rows)]

    def _read(self, first: int, stop: int) -> RowSet:
        data = read_at(self._file, self._offsets[first], self._offsets[stop] - self._offsets[first])
        return RowSet.of_lines(map(line_of, data.decode().splitlines()))


@dataclass(frozen=True)
class Bundled:
    """The `StoredResult` that a bundle publishes. Its rows are read from first to last, whatever their positions."""

    inputs: Callable[[int, int], Iterator[InputBlock]]
    rows: BundleRows

    def blocks(self, start: int = 0, stop: int = END) -> Iterator[InputBlock]:
        return self.inputs(start, stop)

    def pages(self, rows: int) -> list[Callable[[], RowSet]]:
        return self.rows.pages(rows)

    def row_sets(self, rows: int, start: int = 0, stop: int = END) -> Iterator[RowSet]:
        return (read() for read in self.pages(rows))


def line_of(text: str) -> tuple[Any, ...]:
    """Return the columns of one row."""
    found = EXPORTED_ROW.fullmatch(text)
    if found is None:
        return parsed_line(text)
    checks, count, degrees, dimension, factors, n, name, position, *traits, transformation, witness = found.groups()
    characteristic, invertible, minimal, nilpotent, rank, semisimple = traits
    return (
        int(position),
        int(n),
        int(dimension),
        int(count),
        name and json.loads(name),
        degrees and degrees.replace(" ", ""),
        factors and factors.replace(" ", ""),
        characteristic and characteristic.replace(" ", ""),
        minimal and minimal.replace(" ", ""),
        rank and int(rank),
        nilpotent and nilpotent == "true",
        invertible and invertible == "true",
        semisimple and semisimple == "true",
        witness.replace(" ", ""),
        transformation and transformation.replace(" ", ""),
        None,
        None,
        _checks_column(checks or "[]"),
    )


def parsed_line(text: str) -> tuple[Any, ...]:
    """Return the same for a row in any spelling."""
    return next(RowSet.of([_stored_row(json.loads(text))]).lines())


@lru_cache(maxsize=64)
def _checks_column(text: str) -> str:
    return encode_checks(tuple(Check(**check) for check in json.loads(text)))


def _stored_row(row: dict[str, Any]) -> StoredRow:
    values = {key: _tuples(value) for key, value in row.items()}
    if "traits" in row:
        values["traits"] = Traits(**{key: _tuples(value) for key, value in row["traits"].items()})
    values["checks"] = tuple(Check(**check) for check in row.get("checks", ()))
    return StoredRow(**values)


def _tuples(value: Any) -> Any:
    if isinstance(value, float):
        raise TypeError(f"{value} is not an exact number")
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
