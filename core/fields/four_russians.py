"""Products and elimination over GF(2^k), on rows of bits, by the method of the Four Russians.

An element takes a lane of 1, 2, 4, … bits, lowest coefficient first, and a row is its lanes in 64-bit words. Adding is
XOR. The multiples of a row by 1, α, α², … span its line over GF(2), so all the work is linear algebra over GF(2): the
bits of a row of a choose among the multiples of the rows of b. Tables hold the sums for four or eight bits at once.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from commutant.core.fields.base import Array
from commutant.core.fields.echelon import Reduced

_WORD = np.dtype("<u8")
# Fewer rows than this do not repay tables of 256 sums. They use tables of 16, which are kept for the next product.
_FEW_ROWS = 48
# So many words stay in the cache.
_CACHED_WORDS = 2**16
# An elimination takes this many pivot bits at a time.
_STRIP_BITS = 32


class FourRussians:
    """The linear algebra of GF(2)[α] / (modulus), for degrees up to 64. It takes and gives the field's own arrays."""

    def __init__(self, modulus: Sequence[int], dtype: type) -> None:
        self._degree = len(modulus) - 1
        self._dtype = dtype
        self._lane = lane = 1 << (self._degree - 1).bit_length()
        self._unit = np.dtype(f"<u{max(1, lane // 8)}")
        self._lowest_bits = np.uint64((2**64 - 1) // (2**lane - 1))
        self._overflow = np.uint64(sum(c << i for i, c in enumerate(modulus)) % 2**lane)
        self._lanes_of_byte = (np.arange(256)[:, None] >> np.arange(0, 8, lane)) % 2 ** min(lane, 8)

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return a → a·b."""
        multiples = self._multiples(self._pack(b))
        columns = b.shape[1]
        small_tables = cache(lambda: _sums(multiples, 4))

        def product(a: Array) -> Array:
            choices = self._pack(a).view(np.uint8)
            total = np.zeros((len(a), multiples.shape[1]), dtype=_WORD)
            if len(a) < _FEW_ROWS:
                _add_by_nibbles(total, choices, small_tables())
            else:
                _add_by_bytes(total, choices, multiples)
            return self._unpack(total, columns)

        return product

    def rref(self, a: Array) -> Reduced:
        """Return the non-zero rows of the reduced row echelon form, and their pivot columns."""
        rows, lanes = self._eliminate(a, upwards=True)
        order = np.argsort(lanes)[::-1]
        return self._unpack(rows[order], a.shape[1])[:, ::-1], sorted(a.shape[1] - 1 - lane for lane in lanes)

    def rank(self, a: Array) -> int:
        """Return the rank."""
        return len(self._eliminate(a, upwards=False)[1])

    def _eliminate(self, a: Array, *, upwards: bool) -> tuple[Array, list[int]]:
        """Return an echelon basis and its pivot lanes. Columns are reversed, so that a row leads with its top bit.

        A strip's multiples span a space over GF(2^k), so its pivots over GF(2) fill whole lanes, and the row that leads
        with a lane's lowest bit has a 1 there.
        """
        rows = self._pack(a[:, ::-1])
        k = self._degree
        height = max(1, _STRIP_BITS // self._lane)
        lanes: list[int] = []
        for at in range(0, len(rows), height):
            if len(lanes) == a.shape[1] or not rows[at : at + height].any():
                continue
            basis, bits = _reduce_bits(self._multiples(rows[at : at + height]))
            others = rows if upwards else rows[at + height :]
            chosen = others.view(np.uint8)[:, bits // 8] & (1 << bits % 8).astype(np.uint8)
            _add_by_bytes(others, np.packbits(chosen, axis=1, bitorder="little"), basis)
            rows[len(lanes) : len(lanes) + len(bits) // k] = basis[::k]
            lanes += (bits[::k] // self._lane).tolist()
        return rows[: len(lanes)], lanes

    def _pack(self, a: Array) -> Array:
        per_word = 64 // self._lane
        lanes = np.zeros((len(a), -(-a.shape[1] // per_word) * per_word), dtype=self._unit)
        lanes[:, : a.shape[1]] = a if len(a) == 1 else a.astype(self._unit)
        if self._lane == 1:
            return np.packbits(lanes, axis=1, bitorder="little").view(_WORD)
        for width in (2, 4):
            if self._lane <= width:
                pairs = lanes.view("<u2")
                lanes = (pairs | pairs >> 8 - width).astype(np.uint8)
        return lanes.view(_WORD)

    def _unpack(self, rows: Array, columns: int) -> Array:
        lanes = rows.view(self._unit)
        if self._lane < 8:
            lanes = self._lanes_of_byte.take(lanes, axis=0).reshape(len(rows), rows.shape[1] * 64 // self._lane)
        return lanes[:, :columns].astype(self._dtype, copy=False)

    def _multiples(self, rows: Array) -> Array:
        """Return a row for each bit of a lane: αⁱ times each row in turn, and zero where i is beyond the degree."""
        multiples = np.zeros((len(rows), self._lane, rows.shape[1]), dtype=_WORD)
        multiples[:, 0] = rows
        for i in range(1, self._degree):
            carries = rows >> self._degree - 1 & self._lowest_bits
            staying = rows ^ carries << self._lane - 1 if self._degree == self._lane else rows
            multiples[:, i] = rows = staying << 1 ^ carries * self._overflow
        return multiples.reshape(len(rows) * self._lane, rows.shape[1])


def _sums(rows: Array, bits: int) -> Array:
    """Return the tables whose entry [c, g] is the sum of the rows of group g that the bits of c choose."""
    tables = np.empty((2**bits, -(-len(rows) // bits), rows.shape[1]), dtype=_WORD)
    groups = np.zeros((tables.shape[1] * bits, rows.shape[1]), dtype=_WORD)
    groups[: len(rows)], tables[0] = rows, 0
    for bit in range(bits):
        np.bitwise_xor(tables[: 2**bit], groups[bit::bits].copy(), out=tables[2**bit : 2 ** (bit + 1)])
    return tables


def _slices(length: int, words_each: int) -> Iterator[slice]:
    step = max(1, _CACHED_WORDS // max(1, words_each))
    return (slice(at, at + step) for at in range(0, length, step))


def _add_by_bytes(total: Array, choices: Array, rows: Array) -> None:
    """Add to each row of `total` the rows that the bits of its choices name."""
    for groups in _slices(-(-len(rows) // 8), 256 * rows.shape[1]):
        tables = _sums(rows[8 * groups.start : 8 * groups.stop], 8)
        count = tables.shape[1]
        places = choices[:, groups][:, :count].T.astype(np.intp, order="C") * count + np.arange(count)[:, None]
        flat = tables.reshape(256 * count, rows.shape[1])
        for band in _slices(len(total), 4 * rows.shape[1]):
            part = total[band]
            for chosen in places[:, band]:
                part ^= flat.take(chosen, axis=0)


def _add_by_nibbles(total: Array, choices: Array, tables: Array) -> None:
    _, count, words = tables.shape
    nibbles = _NIBBLES.take(choices, axis=0).reshape(len(total), 2 * choices.shape[1])[:, :count]
    places = (nibbles * count + np.arange(count)).T
    flat = tables.reshape(16 * count, words)
    for groups in _slices(count, total.size):
        total ^= np.bitwise_xor.reduce(flat.take(places[groups], axis=0))


_NIBBLES = np.arange(256)[:, None] >> np.array([0, 4]) & 15


def _reduce_bits(strip: Array) -> tuple[Array, Array]:
    """Return a reduced basis over GF(2) of a few rows, and the rising places of their top bits. A row is an integer."""
    data = strip.tobytes()
    size = 8 * strip.shape[1]
    leaders: dict[int, int] = {}
    for at in range(0, len(data), size):
        row = int.from_bytes(data[at : at + size], "little")
        while leader := leaders.get(row.bit_length() - 1):
            row ^= leader
        if row:
            leaders[row.bit_length() - 1] = row
    reduced: dict[int, int] = {}
    lowest = min(leaders)
    for top, row in sorted(leaders.items()):
        # A reduced row changes no other pivot's bit, so the bits can all be read first.
        head = row >> lowest
        for bit, lower in reduced.items():
            if head >> bit - lowest & 1:
                row ^= lower
        reduced[top] = row
    basis = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in reduced.values()), dtype=_WORD)
    return basis.reshape(len(reduced), -1), np.array(list(reduced))
