"""What a direct answer says, and what every notation needs to write it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.values import Coefficients, Entry
from commutant.writers.matrix_text import MatrixText
from commutant.writers.wording import Factors


@dataclass(frozen=True)
class Polynomial:
    """Coefficients, constant first. People are shown the `factors` instead, if there are any."""

    coefficients: Sequence[Entry]
    factors: Factors = ()


def factored_chain(chain: Sequence[Sequence[Entry]], parts: Mapping[Coefficients, Sequence[int]]) -> list[Polynomial]:
    """Return invariant factors with their factors, given each irreducible's exponents from the largest."""
    return [
        Polynomial(f, [(g, sizes[back]) for g, sizes in parts.items() if back < len(sizes)])
        for back, f in enumerate(reversed(chain))
    ][::-1]


@dataclass(frozen=True)
class Matrix:
    """One of the field's arrays, or rows of plain entries or of `Polynomial`s."""

    rows: Array | Sequence[Sequence[Any]]

    @property
    def of_polynomials(self) -> bool:
        return isinstance(self.rows[0][0], Polynomial)


@dataclass(frozen=True)
class Matrices:
    """Matrices that are made as they are written."""

    members: Iterable[Matrix]


@dataclass(frozen=True)
class GeneratedGroup:
    """The group of the matrices named `generators`, whose order is named `order`. Only some programs can state it."""

    generators: str
    order: str


Value: TypeAlias = bool | int | str | Polynomial | list[Polynomial] | Matrix | Matrices | GeneratedGroup


@dataclass(frozen=True)
class Statement:
    """A value, with its `name` in a program and its `label` for people. Whoever has no word for it is not told it."""

    name: str | None
    label: str | None
    value: Value


class Notation(ABC):
    """A way to write statements about one field."""

    for_people = False

    def __init__(self, field: Field) -> None:
        self.field = field

    def write(self, statements: Iterable[Statement]) -> Iterator[str]:
        """Yield pieces of text, which make whole lines."""
        for line in self.preamble():
            yield line + "\n"
        for statement in statements:
            yield from self.statement(statement)

    @abstractmethod
    def preamble(self) -> Iterator[str]:
        """Yield the lines that set up the field."""

    @abstractmethod
    def statement(self, statement: Statement) -> Iterator[str]:
        """Yield the pieces of a statement's lines."""

    @abstractmethod
    def element(self, entry: Entry) -> str:
        """Return an entry of a matrix."""

    @abstractmethod
    def polynomial(self, f: Polynomial) -> str:
        """Return a polynomial."""

    @abstractmethod
    def pieces(self, matrix: Matrix) -> Iterator[str]:
        """Yield the text of a matrix, a row at a time."""

    def matrix(self, matrix: Matrix) -> str:
        """Return a small matrix."""
        return "".join(self.pieces(matrix))

    def grid(self, matrix: Matrix) -> MatrixText:
        """Return the words of a matrix's cells."""
        rows = matrix.rows
        if matrix.of_polynomials:
            words = [self.polynomial(f) for row in rows for f in row]
            return MatrixText(words, np.arange(len(words)).reshape(len(rows), -1))
        return MatrixText.of(self.field, rows if isinstance(rows, np.ndarray) else self.field.array(rows), self.element)
