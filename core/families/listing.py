"""A family that is a list of matrices, packed in blocks. Equal lists give equal blocks, however they were read.

A block is a line of JSON, then bytes. Where the entries are integers less than 2⁶² apart, the line is
[least, planes], and plane b holds bit b of every entry − least, eight to a byte. Otherwise the line lists the entries.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import lcm

import numpy as np

from commutant.core.checks import Check
from commutant.core.errors import InputError
from commutant.core.families.enumerations import Enumeration, WeightedRange
from commutant.core.families.family import Family
from commutant.core.families.numerators import join
from commutant.core.families.sources import Listed
from commutant.core.fields import Array, Field
from commutant.core.rows import to_json
from commutant.core.specification import InputBlock, StoredResult
from commutant.core.stored.digests import ListingDigest, listing_block_size
from commutant.core.values import counted, plural

FILE = "file"
_GRAPH_MATRICES = {
    "adjacency": "adjacency",
    "laplacian": "Laplacian",
    "signless-laplacian": "signless Laplacian",
    "seidel": "Seidel",
}
# A bound only chooses the kernels' widths, and all beyond this one choose alike.
_VAST = 2**4096


@dataclass(frozen=True)
class Listing:
    """What a census must know of its list. `graphs` names the matrix of a graph that each one is, if they are such.

    Over Q, the entries are at most `bound` in absolute value once their denominators are cleared.
    """

    count: int
    digest: str
    bound: int
    graphs: str | None = None

    def __post_init__(self) -> None:
        whole = all(type(number) is int for number in (self.count, self.bound))
        if not (whole and 1 <= self.count <= 2**62 and re.fullmatch("[0-9a-f]{64}", str(self.digest))):
            raise InputError("this is not the description of a list of matrices")

    def check(self, blocks: Iterable[InputBlock]) -> Check:
        """Check that some blocks are this list."""
        count = 0
        state = ListingDigest()
        for block in blocks:
            state.add(block.data if block.position == count else b"misplaced")
            count += block.size
        intact = (count, str(state)) == (self.count, self.digest)
        fault = None if intact else "the stored matrices do not match the job's digest"
        return Check.of("inputs", fault, "the stored matrices are those that were submitted")


class ListedFamily(Family):
    """The matrices that a job was submitted with."""

    name = FILE
    place = "the list"

    def __init__(self, field: Field, n: int, listing: Listing) -> None:
        self.field = field
        self.n = n
        self.listing = listing

    @property
    def size(self) -> int:
        return self.listing.count

    @property
    def bound(self) -> int:
        return self.listing.bound

    def words(self, shape: str) -> str:
        matrices = plural(self.size, "matrix", "matrices")
        if self.listing.graphs is None:
            return f"{self.size:,} listed {shape} {matrices}"
        graphs = f"{counted(self.size, 'graph')} on {counted(self.n, 'vertex', 'vertices')}"
        return f"the {_GRAPH_MATRICES[self.listing.graphs]} {matrices} of {graphs}"

    def walk(self, stored_result: StoredResult) -> Enumeration:
        return _StoredMatrices(self, stored_result)

    def check_inputs(self, stored_result: StoredResult) -> list[Check]:
        return [self.listing.check(stored_result.blocks())]


class _StoredMatrices(Enumeration):
    def __init__(self, family: ListedFamily, stored_result: StoredResult) -> None:
        super().__init__(family.field, family.size)
        self._n = family.n
        self._stored_result = stored_result

    def ranges(self, start: int, stop: int) -> Iterator[WeightedRange]:
        for block in self._stored_result.blocks(start, stop):
            yield WeightedRange(block.position, block.size, Listed(self.field, unpack(self.field, self._n, block)))


def pack(field: Field, stacks: Iterable[Array], keep: Callable[[InputBlock], object]) -> Listing:
    """Hand the blocks of some stacks of one size to `keep`, and return the description of them all."""
    count = 0
    state = ListingDigest()
    denominator = 1
    largest = field.element(0)
    for stack in _regrouped(field, stacks):
        block = InputBlock(count, len(stack), _packed(field, stack))
        keep(block)
        state.add(block.data)
        count += len(stack)
        if field.order is None:
            largest = max(largest, *map(abs, field.array([stack.min(), stack.max()])))
        if stack.dtype == object and field.order is None and denominator < _VAST:
            denominator = lcm(denominator, *{int(x.denominator) for x in stack.flat})
    return Listing(count, str(state), min(int(largest * denominator), _VAST))


def unpack(field: Field, n: int, block: InputBlock) -> Array:
    """Return a block's matrices, as the narrowest integers that hold them or as the field's objects."""
    line, _, data = block.data.partition(b"\n")
    head = json.loads(line)
    entries = block.size * n * n
    if isinstance(head[0], list):
        return field.array(head).reshape(block.size, n, n)
    least, planes = head
    kind = np.min_scalar_type(-(abs(least) + 2**planes))
    stack = np.zeros(entries, dtype=kind)
    for plane in np.frombuffer(data, np.uint8).reshape(planes, -(-entries // 8))[::-1]:
        stack += stack
        stack += np.unpackbits(plane, count=entries).view(np.int8)
    stack += least
    return stack.reshape(block.size, n, n)


def _regrouped(field: Field, stacks: Iterable[Array]) -> Iterator[Array]:
    held: list[Array] = []
    count = 0
    for stack in stacks:
        # Beyond 2⁶² a difference of entries, or a change of type, could overflow.
        wide = stack.dtype.itemsize == 8 and stack.dtype != object and max(-int(stack.min()), int(stack.max())) >= 2**61
        held.append(field.array(stack.astype(object)) if wide else stack)
        count = count + len(stack)
        size = listing_block_size(stack[0].size)
        if count >= size:
            whole = join(field, held)
            count = count % size
            yield from (whole[at : at + size] for at in range(0, len(whole) - count, size))
            held = [whole[len(whole) - count :]] if count else []
    if held:
        yield join(field, held)


def _packed(field: Field, stack: Array) -> bytes:
    if stack.dtype == object:
        rows = field.rows(stack.reshape(len(stack), -1))
        if not all(type(entry) is int and abs(entry) < 2**61 for row in rows for entry in row):
            return to_json(rows).encode()
        stack = np.array(rows)
    least = int(stack.min())
    planes = (int(stack.max()) - least).bit_length()
    # A difference that wraps round in a narrow type still has the right bits.
    rest = (stack.ravel() - stack.dtype.type(least)).view(f"u{stack.itemsize}")
    return b"".join([f"[{least},{planes}]\n".encode(), *(np.packbits(rest & 1 << b).tobytes() for b in range(planes))])
