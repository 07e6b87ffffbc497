"""Graphs as nauty writes them, one on a line: graph6, digraph6 (after `&`) and sparse6 (after `:`).
A line of incremental sparse6 (after `;`) lists the edges in which a graph differs from the one before it.

Each character holds six bits, plus 63. A line gives the number of vertices, and then the upper triangle by columns,
the whole matrix by rows, or a list of edges. Lines of one length and one order are decoded together.
"""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import Array
from commutant.readers.files.cursor import Cursor
from commutant.readers.files.source import CHUNK
from commutant.readers.items import Item, Run, located, quoted
from commutant.readers.limits import require_size, stack_length

GRAPH_MATRICES = ("adjacency", "laplacian", "signless-laplacian", "seidel")

_GAP = re.compile(r"(?:\s+|>>(?:graph|digraph|sparse)6<<|#.*)+")
_FIRST_LINES = re.compile(
    rf"(?:{_GAP.pattern})?+([:&]?[?-~]++)[ \t]*+(?:\n\s*+(?:(?:[:&;]?[?-~]++|;)[ \t]*+(?:\n|\Z)|\Z)|\Z)"
)
# A line that no word resembles, with no number below it: graphs, even if one of the first two is damaged.
_UNLIKE_A_WORD = re.compile(r"(?:[:&][A-Z]|[A-Z][A-Za-z_]*+[?@~`][?-~])[?-~]*+[ \t]*+(?:\Z|\n[^0-9]{0,1000}+(?![0-9]))")
_LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
_CHANGES = re.compile(r";[?-~]*")


def recognises(cursor: Cursor) -> bool:
    """Say whether a text begins with a graph. A word above a matrix may spell one too, so the next line counts."""
    if cursor.sees(_UNLIKE_A_WORD) or _has_one_damaged_line(cursor):
        return True
    found = cursor.sees(_FIRST_LINES)
    if not found or not (line := _LINE.fullmatch(found[1])):
        return False
    cut_short = found.end(1) == len(cursor.text) and len(found[1]) > 50_000
    return ">>" in found[0] or cut_short or line[1] == ":" or len(line[3]) == _width(line[1], _order(line[2]))


def graph_items(cursor: Cursor) -> Iterator[Item]:
    """Yield the adjacency matrices of all that is left of the text."""
    previous: Array | None = None
    while cursor.take(_GAP) or cursor.peek():
        if cursor.sees(_GAP) or not cursor.peek():
            continue
        first = cursor.line
        text = cursor.take_line().rstrip()
        with located(f"line {first}"):
            matrices = _changed(previous, text[1:])[None] if _CHANGES.fullmatch(text) else _graphs(cursor, text)
        directed = text[0] == "&"
        sparse = text[0] in ":;"
        simple = matrices.max() <= 1 and not matrices[0].trace() if sparse else not directed
        previous = None if directed else matrices[-1]
        yield Item("", Run(matrices, "line", first, "simple" if simple else "other"))


def graph_matrices(adjacency: Array, kind: str) -> Array:
    """Return A, D − A, D + A or J − I − 2A for a stack of adjacency matrices, over the integers."""
    if kind == "adjacency":
        return adjacency
    count, n, _ = adjacency.shape
    signed: Array = adjacency.astype(np.int8 if n <= 128 else np.int16)
    matrices = 1 - 2 * signed if kind == "seidel" else -signed if kind == "laplacian" else signed
    matrices.reshape(count, -1)[:, :: n + 1] = 0 if kind == "seidel" else np.einsum("mij->mi", signed)
    return matrices


def graph6(adjacency: Array) -> str:
    """Return the graph6 text of a symmetric matrix of zeros and ones.

    >>> graph6(np.array([[0, 1, 1], [1, 0, 1], [1, 1, 0]]))
    'Bw'
    """
    n = len(adjacency)
    bits = np.asarray(adjacency)[np.tril_indices(n, -1)] != 0
    sixes = np.pad(bits, (0, -len(bits) % 6)).reshape(-1, 6) @ (32, 16, 8, 4, 2, 1)
    order = [n] if n < 63 else [63, n >> 12, n >> 6 & 63, n & 63]
    return "".join(chr(63 + six) for six in (*order, *sixes.tolist()))


def _has_one_damaged_line(cursor: Cursor) -> bool:
    """Say whether the first lines are graphs but for one, which is then the line to be blamed."""
    gap = cursor.sees(_GAP)
    start = gap.end() if gap else cursor.at
    lines = [line.strip() for line in cursor.text[start : start + CHUNK].split("\n", 5)[:5] if line.strip()]
    damaged = [line for line in lines if not _is_sound(line)]
    if len(damaged) != 1 or len(lines) < 2:
        return False
    # Of only two lines, the first may be a title, and the second its matrix.
    return len(lines) > 2 or (damaged[0] == lines[1] and (lines[0][0] == lines[1][0] or not re.search(r"\d", lines[1])))


def _is_sound(text: str) -> bool:
    try:
        return bool(_CHANGES.fullmatch(text) or _parts(text))
    except InputError:
        return False


def _graphs(cursor: Cursor, text: str) -> Array:
    """Return the graph of a line, and those of the lines below it that can be decoded with it."""
    mark, order, body = _parts(text)
    n = _order(order)
    lead = len(mark + order)
    if mark == ":":
        return _sparse(n, body)[None]
    return _dense(n, _like(cursor, text, lead, stack_length(n))[:, lead:-1], directed=bool(mark))


def _changed(previous: Array | None, body: str) -> Array:
    if previous is None or previous.max() > 1:
        raise InputError("incremental sparse6 needs a graph above it, without directions or double edges")
    changed: Array = (previous + _sparse(len(previous), body)) % 2
    return changed


def _parts(text: str) -> tuple[str, str, str]:
    line = _LINE.fullmatch(text)
    if not line:
        raise InputError(f"{quoted(text)} is not graph6, digraph6 or sparse6, as the lines above it are")
    mark, order, body = line.groups()
    n = _order(order)
    require_size(n, "vertices")
    if not n:
        raise InputError("the graph has no vertices, and so no matrix")
    if mark != ":":
        if len(body) != (width := _width(mark, n)):
            raise InputError(f"a graph on {n} vertices takes {width} characters after its order, but has {len(body)}")
        if body and (ord(body[-1]) - 63) & _padding(mark, n):
            raise InputError(f"{quoted(text)} is damaged: it has edges beyond those of {n} vertices")
    return mark, order, body


def _order(text: str) -> int:
    return sum((ord(character) - 63) << 6 * i for i, character in enumerate(reversed(text[len(text) // 4 :])))


def _bit_count(mark: str, n: int) -> int:
    return n * n if mark else n * (n - 1) // 2


def _width(mark: str, n: int) -> int:
    return -(-_bit_count(mark, n) // 6)


def _padding(mark: str, n: int) -> int:
    return (1 << -_bit_count(mark, n) % 6) - 1


def _like(cursor: Cursor, text: str, lead: int, most: int) -> Array:
    """Return the bytes of a sound line, and of the sound lines with the same beginning that follow it."""
    mark, order, _ = _parts(text)
    model = np.frombuffer(f"{text}\n".encode(), np.uint8)
    low = model.copy()
    high = model.copy()
    low[lead:-1], high[lead:-1] = 63, 126
    padding = _padding(mark, _order(order))
    parts = [model[None]]
    count = 1
    while count < most and cursor.peek():
        # Looking further ahead only as the run grows keeps a file of mixed orders linear.
        ahead = cursor.text[cursor.at : cursor.at + min(most - count, 8 * count) * len(model)].encode(
            "ascii", "replace"
        )
        lines = np.frombuffer(ahead, np.uint8, len(ahead) - len(ahead) % len(model)).reshape(-1, len(model))
        faults = (lines < low) | (lines > high)
        faults[:, -2] |= ((lines[:, -2] - 63) & padding) != 0
        sound = int(faults.argmax()) // len(model) if faults.any() else len(lines)
        if not sound:
            break
        parts.append(lines[:sound])
        count = count + sound
        cursor.at = cursor.at + sound * len(model)
    return np.concatenate(parts)


def _dense(n: int, characters: Array, *, directed: bool) -> Array:
    # Unpacked, a character is two zeros and its six bits. One more is put in front, for the diagonal to take a zero.
    sixes = np.pad(characters - 63, ((0, 0), (1, 0)))
    bits = np.unpackbits(sixes.ravel()).reshape(len(sixes), -1)
    return bits.take(_places(n, directed), axis=1).reshape(-1, n, n)


@cache
def _places(n: int, directed: bool) -> Array:
    i, j = np.indices((n, n), dtype=np.int32).reshape(2, -1)
    low = np.minimum(i, j)
    high = np.maximum(i, j)
    bit = i * n + j if directed else high * (high - 1) // 2 + low
    return np.where(directed | (i != j), bit // 6 * 8 + bit % 6 + 10, 0)


def _sparse(n: int, body: str) -> Array:
    """Each step is a bit that moves the current vertex on, and a vertex: a later one to go to, or an edge's end."""
    bits = "".join(f"{ord(character) - 63:06b}" for character in body)
    k = (n - 1).bit_length()
    matrix = np.zeros((n, n), np.int32)
    current = 0
    for at in range(0, len(bits) - k, k + 1):
        current += bits[at] == "1"
        other = int("0" + bits[at + 1 : at + 1 + k], 2)
        if max(current, other) >= n:
            if len(bits) - at > 6 + k:
                raise InputError(f"the sparse6 text is damaged: it has edges beyond those of {n} vertices")
            break
        if other > current:
            current = other
        else:
            matrix[current, other] = matrix[other, current] = matrix[other, current] + 1
    return matrix
