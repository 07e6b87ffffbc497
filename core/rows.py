"""The rows of a job's result: one as a value, and thousands as the text in which they are stored."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, fields
from functools import lru_cache
from typing import Any

from commutant.core.checks import Check
from commutant.core.values import Coefficients, Entry, Rows


@dataclass(frozen=True)
class Traits:
    """What the invariant factors say about a matrix, worked out once so that queries can filter on it."""

    characteristic_polynomial: Coefficients
    minimal_polynomial: Coefficients
    rank: int
    nilpotent: bool
    invertible: bool
    semisimple: bool


@dataclass(frozen=True)
class StoredRow:
    """One row of a result: a class that a census met, a matrix of a batch, or a pair of tuples.

    `position` is the index of the row's witness in the job's range, so it is unique within a job and orders the
    rows. A census tallied by degrees has no `invariant_factors` or `traits`, and one tallied by dimension has no
    `degrees` either: those would describe the witness alone, not all `count` matrices. For a pair of tuples,
    `dimension` is that of the intertwiners, `transformation` is the conjugator, and there is no witness.
    """

    position: int
    n: int
    dimension: int
    count: int = 1
    name: str | None = None
    degrees: tuple[int, ...] | None = None
    invariant_factors: tuple[Coefficients, ...] | None = None
    traits: Traits | None = None
    witness: Rows | None = None
    transformation: Rows | None = None
    similar: bool | None = None
    reason: str | None = None
    checks: tuple[Check, ...] = ()


to_json = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@lru_cache(maxsize=64)
def encode_checks(checks: tuple[Check, ...]) -> str:
    """Return checks as they are stored with a shard or a row."""
    # Seals depend on this text, so a check has a fourth value only where that is not the default.
    return to_json([astuple(check)[:3] if check.informative else astuple(check) for check in checks])


@lru_cache(maxsize=64)
def decode_checks(text: str) -> tuple[Check, ...]:
    """Undo `encode_checks`."""
    return tuple(Check(*check) for check in json.loads(text))


@dataclass(frozen=True)
class RowSet:
    """Rows as columns of equal length, with the values that the database holds.

    Degrees, polynomials, matrices and checks are JSON without spaces, so equal values have equal texts. A flag may be
    a bool, or 0 or 1.
    """

    position: Sequence[int]
    n: Sequence[int]
    dimension: Sequence[int]
    count: Sequence[int]
    name: Sequence[str | None]
    degrees: Sequence[str | None]
    invariant_factors: Sequence[str | None]
    characteristic_polynomial: Sequence[str | None]
    minimal_polynomial: Sequence[str | None]
    rank: Sequence[int | None]
    nilpotent: Sequence[bool | None]
    invertible: Sequence[bool | None]
    semisimple: Sequence[bool | None]
    witness: Sequence[str | None]
    transformation: Sequence[str | None]
    similar: Sequence[bool | None]
    reason: Sequence[str | None]
    checks: Sequence[str]

    @classmethod
    def of(cls, findings: Iterable[StoredRow]) -> "RowSet":
        """Return the row set of some stored rows."""
        return cls.of_lines(map(_line, findings))

    @classmethod
    def of_lines(cls, lines: Iterable[Sequence[Any]]) -> "RowSet":
        """Return the row set of some rows, each with a value for every one of `COLUMNS`."""
        return cls(*(list(zip(*lines, strict=True)) or [()] * len(COLUMNS)))

    def __len__(self) -> int:
        return len(self.position)

    def lines(self) -> Iterator[tuple[Any, ...]]:
        """Undo `of_lines`."""
        return zip(*(getattr(self, name) for name in COLUMNS), strict=True)

    def stored_rows(self) -> Iterator[StoredRow]:
        """Undo `of`."""
        return map(row_of_line, self.lines())


COLUMNS = tuple(column.name for column in fields(RowSet))


def row_of_line(line: Sequence[Any]) -> StoredRow:
    """Return the stored row in one line of a row set."""
    position, n, dimension, count, name, *polynomials, rank, nilpotent, invertible, semisimple = line[:-5]
    *matrices, similar, reason, checks = line[-5:]
    # One call for all of a row's JSON takes a third of the time of six.
    texts = ",".join([text or "null" for text in (*polynomials, *matrices)])
    degrees, factors, characteristic, minimal, witness, transformation = json.loads(f"[{texts}]")
    flags = bool(nilpotent), bool(invertible), bool(semisimple)
    return StoredRow(
        position=position,
        n=n,
        dimension=dimension,
        count=count,
        name=name,
        degrees=degrees and tuple(degrees),
        invariant_factors=_rows(factors),
        traits=characteristic and Traits(tuple(characteristic), tuple(minimal), rank, *flags),
        witness=_rows(witness),
        transformation=_rows(transformation),
        similar=None if similar is None else bool(similar),
        reason=reason,
        checks=decode_checks(checks),
    )


def _line(row: StoredRow) -> tuple[Any, ...]:
    characteristic, minimal, *traits = vars(row.traits).values() if row.traits else [None] * 6
    polynomials = map(_text, (row.degrees, row.invariant_factors, characteristic, minimal))
    answer = _text(row.witness), _text(row.transformation), row.similar, row.reason, encode_checks(row.checks)
    return row.position, row.n, row.dimension, row.count, row.name, *polynomials, *traits, *answer


def _text(value: object) -> str | None:
    return None if value is None else to_json(value)


def _rows(rows: list[list[Entry]] | None) -> Rows | None:
    return None if rows is None else tuple(map(tuple, rows))
