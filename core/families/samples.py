"""A seeded uniform sample of an affine family."""

import numpy as np

from commutant.core.families.affine import AffineFamily
from commutant.core.families.sources import Source
from commutant.core.fields import Array
from commutant.core.stored.samples import block_digits, block_size


class Sample(Source):
    """Independent, exactly uniform assignments, whose digits `stored.samples` defines."""

    def __init__(self, family: AffineFamily, seed: int) -> None:
        super().__init__(family.field, family.n)
        self.family = family
        self.seed = seed
        self.block = block_size(family.n, family.parameters, family.radix)

    @property
    def denominator(self) -> int:
        return self.family.denominator

    def numerators(self, indices: Array) -> Array:
        order = np.argsort(indices)
        numbers, offsets = np.divmod(indices[order], self.block)
        starts = np.flatnonzero(np.diff(numbers, prepend=-1))
        runs = zip(numbers[starts].tolist(), np.split(offsets, starts[1:]), strict=False)
        none = np.empty((self.family.parameters, 0), np.uint8)
        digits = np.hstack([none, *(self.digits(number).take(columns, axis=1) for number, columns in runs)])
        return self.family.assemble(digits.take(np.argsort(order), axis=1))

    def run(self, start: int, stop: int) -> Array:
        first, skipped = divmod(start, self.block)
        blocks = [self.digits(number) for number in range(first, -(-stop // self.block))]
        digits = np.hstack(blocks) if len(blocks) > 1 else blocks[0]
        return self.family.assemble(digits[:, skipped : skipped + stop - start])

    def digits(self, number: int) -> Array:
        """Return the digits of a block, with a row for each parameter."""
        return block_digits(self.seed, number, self.block, self.family.parameters, self.family.radix)
