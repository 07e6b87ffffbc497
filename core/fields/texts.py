"""Arrays of elements as text and back, thousands of rows at a time. Numbers are spelled as in `Field.rows`."""

from collections.abc import Sequence
from operator import add
from typing import Any

import flint
import numpy as np

from commutant.core.fields.base import Array, Element

_WORD_DIGITS = 18


def marks(*texts: str) -> Array:
    """Return short texts as rows of bytes, padded with zeros, for `lines` to put after numbers."""
    return np.array(texts, dtype="S").view(np.uint8).reshape(len(texts), -1)


def lines(numbers: Array, after: Array, *, opening: str = "", quoted: bool = False) -> bytes:
    r"""Return a line for each row: `opening`, then every number followed by its mark. Fractions may be `quoted`.

    `after` has a mark for each column, or for each number.

    >>> lines(np.array([[1, -20], [0, 3]]), marks(",", "]"), opening="[")
    b'[1,-20]\n[0,3]\n'
    """
    count, columns = numbers.shape
    if numbers.dtype == object:
        return _spelled(numbers, np.broadcast_to(after, (count, columns, after.shape[-1])), opening, quoted)
    places = _digits(numbers)
    width = len(places) + after.shape[-1]
    # Every cell has the same width, and the zero bytes that pad it are deleted at the end.
    whole = np.zeros((count, len(opening) + columns * width + 1), np.uint8)
    whole[:, : len(opening)], whole[:, -1] = np.frombuffer(opening.encode(), np.uint8), ord("\n")
    for at, place in enumerate([*places, *np.moveaxis(after, -1, 0)], len(opening)):
        whole[:, at:-1:width] = place
    return whole.tobytes().translate(None, b"\0")


def numbers_in(texts: Sequence[Any], *, fractions: bool) -> tuple[Array, Array, Array]:
    """Return all numbers in some texts, the byte after each, and how many each text has. No text is refused.

    The numbers are int64 if none has over 18 digits or is one of the `fractions`, and otherwise objects.

    >>> [array.tolist() for array in numbers_in(["[1,-20]", None, "3"], fractions=False)]
    [[1, -20, 3], [44, 93, 10], [2, 0, 1]]
    """
    texts = [text if type(text) is str else "" for text in texts]
    whole = "\n".join(["", *texts, ""]).encode("ascii", "replace")
    data = np.frombuffer(whole, np.uint8)
    digits = data - np.uint8(ord("0"))
    slashes = data == ord("/") if fractions and b"/" in whole else None
    inside = digits < 10 if slashes is None else (digits < 10) | slashes
    before, last = np.flatnonzero(inside[1:] != inside[:-1]).reshape(-1, 2).T.copy()
    lengths = last - before
    numbers = digits.take(last).astype(np.int64)
    for place in range(1, min(lengths.max(initial=0), _WORD_DIGITS)):
        numbers += (digits.take(last - place, mode="clip") * (lengths > place)).astype(np.int64) * 10**place
    unusual = lengths > _WORD_DIGITS
    if slashes is not None:
        unusual[last.searchsorted(np.flatnonzero(slashes))] = True
    if unusual.any():
        numbers = numbers.astype(object)
        spans = zip(before[unusual].tolist(), last[unusual].tolist(), strict=True)
        numbers[unusual] = [_number(whole[start + 1 : stop + 1]) for start, stop in spans]
    if b"-" in whole:
        numbers *= 1 - 2 * (data.take(before) == ord("-"))
    stops = np.cumsum(np.fromiter(map(len, texts), np.intp, len(texts)) + 1)
    return numbers, data.take(last + 1), np.diff(last.searchsorted(stops), prepend=0)


def _number(text: bytes) -> Element:
    try:
        return flint.fmpq(*map(int, text.split(b"/", 1))) if b"/" in text else int(text)
    except (ValueError, ZeroDivisionError):
        return 0


def _digits(numbers: Array) -> list[Array]:
    """Return the integers' signs and digits, one array for each place, with zero bytes in front."""
    least = int(numbers.min(initial=0))
    largest = int(numbers.max(initial=0))
    largest = max(largest, -least)
    # The size of the least integer of a type wraps, and comes back right as an unsigned one.
    sizes = np.abs(numbers).view(f"u{numbers.itemsize}") if least else numbers
    rest = sizes.astype(np.min_scalar_type(largest))
    places = []
    for place in range(len(str(largest))):
        higher = rest // 10
        digit = (rest - higher * 10).astype(np.uint8) + ord("0")
        places.append(digit * (rest > 0) if place else digit)
        rest = higher
    if least:
        places.append((numbers < 0) * np.uint8(ord("-")))
    return places[::-1]


def _spelled(numbers: Array, after: Array, opening: str, quoted: bool) -> bytes:
    """Return `lines` of objects, which may differ too much in length to be padded."""
    # FLINT's own text of a fraction takes three times as long.
    quote = '"' * quoted
    pairs = [(int(x.numerator), int(x.denominator)) for x in numbers.flat]
    texts = [str(top) if bottom == 1 else f"{quote}{top}/{bottom}{quote}" for top, bottom in pairs]
    tails = np.ascontiguousarray(after).view(f"S{after.shape[-1]}").ravel().astype(str).tolist()
    cells = list(map(add, texts, tails))
    columns = numbers.shape[1]
    return "".join([f"{opening}{''.join(cells[at : at + columns])}\n" for at in range(0, len(cells), columns)]).encode()
