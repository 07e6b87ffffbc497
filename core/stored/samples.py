"""The stream of a sample: which digits a seed gives to the parameters of each matrix. Since 0.1.0.

The matrices come in blocks. Block b takes its digits from the raw stream of PCG64 seeded with (seed, b), which NumPy
promises never to change. A digit is below the radix, which is the number of values that a parameter can take.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def block_size(n: int, parameters: int, radix: int) -> int:
    """Return how many n×n matrices make a block."""
    if radix >= 2**32 or n > 32:
        return 16
    return 4096 if parameters <= 256 else 1024


def block_digits(seed: int, number: int, size: int, parameters: int, radix: int) -> NDArray[Any]:
    """Return the digits of the block with this number, with a row for each parameter and `size` columns."""
    stream = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(number,)))
    count = parameters * size
    if radix < 2:
        digits = np.zeros(count, np.uint8)
    elif radix == 2:
        digits = np.unpackbits(_words(stream, count // 8, 1))
    else:
        digits = _uniform(stream, count, radix)
    return digits.reshape(parameters, size)


def _uniform(stream: np.random.PCG64, count: int, radix: int) -> NDArray[Any]:
    """Split the words into `radix` bins of equal width, and draw again for a word that falls beyond them."""
    size = _word_bytes(radix)
    width = 256**size // radix
    digits: NDArray[Any] = _words(stream, count, size) // width
    again = np.flatnonzero(digits >= radix)
    while len(again):
        digits[again] = _words(stream, len(again), size) // width
        again = again[digits[again] >= radix]
    return digits


def _word_bytes(radix: int) -> int:
    if radix <= 2**10:
        return 2
    if radix < 2**32:
        return 8
    return 8 * (radix.bit_length() // 64 + 2)


def _words(stream: np.random.PCG64, count: int, size: int) -> NDArray[Any]:
    """Return the stream's next `count` unsigned integers of `size` bytes."""
    raw = np.asarray(stream.random_raw(-(-count * size // 8))).astype("<u8", copy=False)
    if size <= 8:
        return raw.view(f"<u{size}")[:count]
    return np.array([int.from_bytes(word.tobytes(), "little") for word in raw.reshape(count, size // 8)], dtype=object)
