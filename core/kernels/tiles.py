"""Cuts a range of a source into batches, each a *tile* of matrices that is added to every one of some *bases*.

Cells are affine, so a tile of their last few parameters is made once and the other parameters only give bases. Where
the cells are too small to fill a vector, the roles are swapped: the tile holds the points of many cells, and the
bases run through one cell. If the last few parameters stand only in the last row, they may go to the bases too, so
that a screen can share the work on the rows above. Any other source is all tiles, with the one base 0.

A matrix is a column of *planes*: the coordinates over GF(p) of each entry, row by row. Over Q they are the entries
of D·A, for the source's denominator D.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any, TypeVar

import numpy as np

from commutant.core.families.samples import Sample
from commutant.core.families.sources import Cells, Source
from commutant.core.fields import Array, Field
from commutant.core.kernels.builder.ir import Value
from commutant.core.kernels.sampling import SampleKernel

# The most lanes that a vector has.
_WIDEST = 512
# A sample is drawn in blocks of this many matrices, or of a divisor of it.
_LEAST_RUN = 4096
_Number = TypeVar("_Number", Array, Value)


def position(b: _Number, s: _Number | int, width: _Number | int, run: _Number | int) -> _Number:
    """Return how far base b plus column s is from the start of a batch."""
    return (b // run * width + s) * run + b % run


@dataclass(frozen=True, eq=False)
class TileBatch:
    """The matrices bases[b] + tile[:, s], which are those from the index `origin` on.

    The bases come in runs of `run`. The place within a run changes fastest, then s, and then the run. Each `rows` bases
    in turn differ only in their last rows. Batches that follow one another often have the very same tile.
    """

    origin: int
    tile: Array
    bases: Array
    run: int = 1
    rows: int = 1

    @property
    def width(self) -> int:
        """The number of matrices in the tile."""
        return int(self.tile.shape[1])

    @property
    def size(self) -> int:
        """The number of matrices."""
        return len(self.bases) * self.width

    def places(self, indices: Array) -> tuple[Array, Array]:
        """Return b and s for some indices."""
        rest, within = np.divmod(indices - self.origin, self.run)
        return rest // self.width * self.run + within, rest % self.width

    def in_order(self, results: Array) -> Array:
        """Return results[b, s] in the order of the indices. The rows may be longer than the tile is wide."""
        return results[: len(self.bases), : self.width].reshape(-1, self.run, self.width).swapaxes(1, 2).ravel()

    def parts(self, most: int) -> Iterator[tuple[Array, Array]]:
        """Yield the sums as integers, unreduced, with their indices: whole tiles, of at most `most` matrices in all."""
        count = most // self.width
        for b in range(0, len(self.bases), count):
            bases = self.bases[b : b + count].T
            sums = self.tile
            if bases.shape[1] > 1 or bases.any():
                sums = np.add(bases[:, :, None], self.tile[:, None], order="C").reshape(len(bases), -1)
            firsts = self.origin + position(np.arange(b, b + bases.shape[1]), 0, self.width, self.run)
            yield sums, np.add.outer(firsts, np.arange(0, self.width * self.run, self.run)).ravel()


@dataclass(frozen=True)
class BatchCutter:
    """Makes batches of about `most` matrices, with tiles of at most `room`, a power of two.

    Planes have an unsigned `dtype` that holds the sum of two coordinates, or over Q the source's own type. A tile
    that serves only one batch may be written into `scratch`. A tile `by_rows` holds only last rows where it can.
    The bases take the last rows instead if their number is one of `shared_rows`.
    """

    field: Field
    room: int
    most: int
    dtype: Any = None
    scratch: Array | None = None
    by_rows: bool = False
    shared_rows: range = range(0)

    def batches(self, source: Source, start: int, stop: int) -> Iterator[TileBatch]:
        """Yield batches that hold exactly the matrices of [start, stop), in order."""
        if isinstance(source, Cells) and source.directions.size and source.radix <= self.room:
            above = len(source.directions)
            while self.shared_rows and above and _in_last_row(source, above - 1):
                above -= 1
            rows = source.radix ** (len(source.directions) - above)
            if rows in self.shared_rows and stop - start > _WIDEST * rows:
                return self._of_tops(source, above, start, stop)
            return self._of_cells(source, start, stop)
        return self._of_runs(source, start, stop)

    def planes(self, entries: Array, planes: Array | None = None) -> Array:
        """Return columns of entries as columns of planes. The result may be a view, or the `planes` that are given."""
        p = self.field.characteristic
        k = self.field.degree
        if k == 1:
            return entries if self.dtype is None else entries.astype(self.dtype, copy=False)
        planes = np.empty((len(entries) * k, entries.shape[1]), self.dtype) if planes is None else planes
        for plane in range(k - 1):
            rest = entries // p
            np.subtract(entries, rest * p, out=planes[plane::k], casting="unsafe")
            entries = rest
        planes[k - 1 :: k] = entries
        return planes

    def _of_runs(self, source: Source, start: int, stop: int) -> Iterator[TileBatch]:
        size = max(self.room, _LEAST_RUN)
        sample_kernel = (
            SampleKernel(source, size)
            if isinstance(source, Sample) and SampleKernel.accepts(source, stop - start)
            else None
        )
        for low, high in _pieces(start, stop, size):
            run = sample_kernel.digits(low, high) if sample_kernel else source.run(low, high)
            for at in range(0, high - low, self.room):
                part = run[:, at : at + self.room]
                into = None if self.scratch is None else self.scratch[:, : part.shape[1]]
                if sample_kernel:
                    part = sample_kernel.sample.family.assemble(part, into if self.field.degree == 1 else None)
                tile = self.planes(part, into)
                yield TileBatch(low + at, tile, np.zeros((1, len(tile)), tile.dtype))

    def _of_tops(self, cells: Cells, above: int, start: int, stop: int) -> Iterator[TileBatch]:
        """Cut the cells that have only the directions `above` the last row, and give each base every last row."""
        rows = self._all_sums(cells.multiples(above))
        count = rows.shape[1]
        tops = Cells(self.field, cells.points, cells.directions[:above], cells.values)
        first = -(-start // count)
        last = stop // count
        most = self.most // count
        if start % count:
            yield from self._of_cells(cells, start, first * count)
        cutter = replace(self, room=min(self.room, 1 << most.bit_length() - 1), most=most, shared_rows=range(0))
        for batch in cutter.batches(tops, first, last):
            bases = _rows(self._sum(batch.bases.T[:, :, None], rows[:, None]))
            yield TileBatch(batch.origin * count, batch.tile, bases, batch.run * count, count)
        if stop % count:
            yield from self._of_cells(cells, last * count, stop)

    def _of_cells(self, cells: Cells, start: int, stop: int) -> Iterator[TileBatch]:
        # A tile costs more to make than to classify, so a short range gets a small one.
        room = min(self.room, max((stop - start) // 16, 1024, cells.radix))
        outer = len(cells.directions)
        width = 1
        least = _WIDEST // 2 if self.by_rows else _WIDEST
        while outer and width * cells.radix <= room:
            if self.by_rows and width >= least and _in_last_row(cells, outer) > _in_last_row(cells, outer - 1):
                break
            outer = outer - 1
            width = width * cells.radix
        tile = self._all_sums(cells.multiples(outer))
        first = -(-start // width)
        last = stop // width
        corners = partial(self._corners, cells, outer)

        def part(low: int, high: int) -> Iterator[TileBatch]:
            number, skipped = divmod(low, width)
            if low < high:
                yield TileBatch(low, tile[:, skipped : skipped + high - low], _rows(corners(number, number + 1)))

        yield from part(start, min(first * width, stop))
        if width < min(least, last - first):
            count = min(self.room, max(self.most // width // _WIDEST, 1) * _WIDEST)
            for at in range(first, last, count):
                yield TileBatch(at * width, corners(at, min(at + count, last)), _rows(tile), run=width)
        else:
            count = max(self.most // width, 1)
            for at in range(first, last, 64 * count):
                bases = _rows(corners(at, min(at + 64 * count, last)))
                for b in range(0, len(bases), count):
                    yield TileBatch((at + b) * width, tile, bases[b : b + count])
        yield from part(max(first, last) * width, stop)

    def _corners(self, cells: Cells, terms: int, low: int, high: int) -> Array:
        """Return the planes of a range of the cells that have only their first `terms` directions."""
        if not terms or high - low < max(16 * cells.radix, 256):
            return self.planes(cells.partial_sums(np.arange(low, high), terms))
        first, skipped = divmod(low, cells.radix)
        coarser = self._corners(cells, terms - 1, first, -(-high // cells.radix))
        sums = self._sum(coarser[:, :, None], self.planes(cells.multiples(terms - 1)[0])[:, None])
        return sums[:, skipped : skipped + high - low]

    def _all_sums(self, multiples: Array) -> Array:
        """Return the planes of every sum of one multiple of each direction, the last changing fastest."""
        count, entries, radix = multiples.shape
        terms = self.planes(multiples.reshape(-1, radix)).reshape(count, entries * self.field.degree, radix)
        return np.asarray(reduce(lambda sums, term: self._sum(term[:, :, None], sums[:, None]), terms[::-1]))

    def _sum(self, slow: Array, fast: Array) -> Array:
        sums = np.add(slow, fast, order="C")
        if p := self.field.characteristic:
            # Below p the difference wraps round to a large number.
            np.minimum(sums, sums - p, out=sums)
        return np.asarray(sums.reshape(len(sums), slow.shape[1] * fast.shape[2]))


def _in_last_row(cells: Cells, first: int) -> bool:
    return not cells.directions[first:, : -cells.n].any()


def _rows(columns: Array) -> Array:
    return np.ascontiguousarray(columns.T)


def _pieces(start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
    """Yield a range, cut at the multiples of `size`."""
    for at in range(start - start % size, stop, size):
        yield max(at, start), min(at + size, stop)
