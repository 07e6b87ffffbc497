"""The two ways to number a census's matrices: a walk through a whole family, or a seeded sample of it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array


class Source(ABC):
    """A sequence of a family's matrices. It is made in blocks of `block` matrices, and an index fixes its matrix."""

    def __init__(self, family: AffineFamily, block: int) -> None:
        self.family = family
        self.block = block

    @abstractmethod
    def digits(self, indices: Array) -> Array:
        """Return the digits of the parameters, a column for each index."""

    def block_digits(self, number: int) -> Array:
        """Return the digits of one whole block."""
        return self.digits(np.arange(number * self.block, (number + 1) * self.block))

    def matrices(self, indices: Array) -> Iterator[Array]:
        """Yield the matrices at these indices."""
        family = self.family
        for at in range(0, len(indices), 256):
            entries = family.field.array(family.assemble(self.digits(indices[at : at + 256])))
            yield from entries.T.reshape(-1, family.n, family.n)


class Walk(Source):
    """Every assignment once. The digits are those of the index, so the last parameter changes fastest."""

    def __init__(self, family: AffineFamily) -> None:
        super().__init__(family, min(family.size, 2048))

    def digits(self, indices: Array) -> Array:
        digits = np.empty((self.family.parameters, len(indices)), dtype=np.int64)
        for row in digits[::-1]:
            rest = indices // self.family.radix
            row[:], indices = indices - rest * self.family.radix, rest
        return digits


class Sample(Source):
    """Independent, exactly uniform assignments.

    Block b takes its digits from the raw stream of PCG64 seeded with (seed, b), which NumPy promises never to
    change. Stored samples rely on every detail here, the size of a block included.
    """

    def __init__(self, family: AffineFamily, seed: int) -> None:
        block = 16 if family.radix >= 2**32 or family.n > 32 else 4096 if family.parameters <= 256 else 1024
        super().__init__(family, block)
        self.seed = seed

    def digits(self, indices: Array) -> Array:
        numbers, offsets = np.divmod(indices, self.block)
        starts = np.flatnonzero(np.diff(numbers, prepend=-1))
        runs = zip(numbers[starts].tolist(), np.split(offsets, starts[1:]), strict=True)
        return np.hstack([self.block_digits(number)[:, columns] for number, columns in runs])

    def block_digits(self, number: int) -> Array:
        stream = np.random.PCG64(np.random.SeedSequence(self.seed, spawn_key=(number,)))
        count, radix = self.family.parameters * self.block, self.family.radix
        if radix <= 2:
            digits = np.unpackbits(_words(stream, count // 8, 1)) & (radix - 1)
        else:
            digits = _uniform(stream, count, radix)
        return digits.reshape(self.family.parameters, self.block)


def _words(stream: np.random.PCG64, count: int, size: int) -> Array:
    """Return the stream's next `count` unsigned integers of `size` bytes."""
    raw = np.asarray(stream.random_raw(-(-count * size // 8))).astype("<u8", copy=False)
    if size <= 8:
        return raw.view(f"<u{size}")[:count]
    return np.array([int.from_bytes(word.tobytes(), "little") for word in raw.reshape(count, size // 8)], dtype=object)


def _uniform(stream: np.random.PCG64, count: int, radix: int) -> Array:
    """Split the words into `radix` bins of equal width, and draw again for a word that falls beyond them."""
    size = 2 if radix <= 2**10 else 8 if radix < 2**32 else 8 * (radix.bit_length() // 64 + 2)
    width = 256**size // radix
    digits: Array = _words(stream, count, size) // width
    again = np.flatnonzero(digits >= radix)
    while len(again):
        digits[again] = _words(stream, len(again), size) // width
        again = again[digits[again] >= radix]
    return digits
