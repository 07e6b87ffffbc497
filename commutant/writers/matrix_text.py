"""The text of a matrix, a row at a time. Each distinct entry is worded once, since a matrix can have millions."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.fields.linear import pattern
from commutant.core.values import Entry, digits

# Longer words are not worth padding in every column.
_PADDED_LENGTH = 100


@dataclass(frozen=True)
class MatrixText:
    """A matrix whose cell (i, j) reads `words[codes[i, j]]`."""

    words: list[str]
    codes: Array

    @classmethod
    def of(cls, field: Field, matrix: Array, word: Callable[[Entry], str]) -> "MatrixText":
        """Return the grid of one of the field's matrices."""
        if field.order and field.degree == 1:
            # Every notation writes these as Python does, which does it far faster.
            word = str
        if field.dtype is object:
            used = pattern(matrix)
            (entries,) = field.rows(matrix[used][None])
            codes = np.zeros(matrix.shape, dtype=np.min_scalar_type(len(entries)))
            codes[used] = np.arange(1, len(entries) + 1)
            return cls([word(0), *map(word, entries)], codes)
        largest = int(matrix.max())
        if largest < matrix.size:
            return cls(list(map(word, range(largest + 1))), matrix.astype(np.min_scalar_type(largest)))
        values, places = np.unique(matrix, return_inverse=True)
        return cls(list(map(word, values.tolist())), places.reshape(matrix.shape))

    def rows(self, gap: str) -> Iterator[str]:
        """Yield each row's words, with `gap` between them."""
        if len(set(map(len, self.words))) > 1:
            table = np.array(self.words, dtype=object)
            yield from (gap.join(table.take(row).tolist()) for row in self.codes)
            return
        table = np.array(self.words)
        line = np.empty(self.codes.shape[1], dtype=[("word", table.dtype), ("gap", f"U{len(gap)}")])
        line["gap"] = gap
        for row in self.codes:
            line["word"] = table.take(row)
            yield line.view(f"U{line.nbytes // 4}").item().removesuffix(gap)

    def aligned_rows(self, gap: str) -> Iterator[str]:
        """Yield the rows, with each column as wide as its longest word."""
        lengths = list(map(len, self.words))
        if min(lengths) == max(lengths):
            return self.rows(gap)
        widths = np.array(lengths, dtype=np.min_scalar_type(max(lengths)))[self.codes].max(axis=0).tolist()
        if len(self.words) > len(widths) or max(lengths) > _PADDED_LENGTH:
            table = np.array(self.words, dtype=object)
            return (gap.join(map(str.rjust, table.take(row).tolist(), widths)) for row in self.codes)
        # Every word is padded to the longest, and each column then keeps as many characters as it needs.
        cells = np.array([word.rjust(max(lengths)) + gap for word in self.words])
        letters = cells.view(np.uint32).reshape(len(cells), -1)
        spare = max(lengths) - np.array(widths)
        kept = np.flatnonzero(np.arange(letters.shape[1]) >= spare[:, None])[: -len(gap)]
        return (letters.take(row, axis=0).take(kept).view(f"U{len(kept)}").item() for row in self.codes)

    def nested(self) -> Iterator[str]:
        """Yield the pieces of a list of lists."""
        return enclosed("[[", "], [", "]]", self.rows(", "))


def enclosed(opening: str, between: str, closing: str, members: Iterable[str]) -> Iterator[str]:
    """Yield the pieces of a list."""
    yield opening
    for index, member in enumerate(members):
        yield between + member if index else member
    yield closing


def json_matrix(field: Field, matrix: Array) -> Iterator[str]:
    """Yield the pieces of a matrix in JSON.

    >>> from commutant.core.fields import RATIONALS
    >>> "".join(json_matrix(RATIONALS, RATIONALS.array([[0, "1/2"], [-3, 10]])))
    '[[0, "1/2"], [-3, 10]]'
    """
    yield from MatrixText.of(
        field, matrix, lambda entry: digits(entry) if isinstance(entry, int) else json.dumps(entry)
    ).nested()
