"""The screen for small matrices, one in each vector lane. It settles most of them by `lane_formulas`.

Up to three unit vectors are tried as cyclic vectors. Where a tile holds only last rows, the first test and the slopes
of χ come from the base alone. Where a few bases differ only in their last rows, they share those for each vector of
the tile, and λ and y take the place of the other tests. A lane that has no λ is cyclic if χ has no repeated factor.

A code is χ without its leading 1, as a number below qⁿ. For the factors χ/(x − λ) and x − λ it is larger by qⁿ, and
has λ in place of the constant term. A coarse shape has the lane's number in place of χ, so that counts do not wait for
one another.

Layout: a tile has a row for each plane and a column for each matrix, and a vector holds one plane of some columns. A
base's row of codes ends with a spare one, which is 0 only if all of them are settled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from math import isqrt
from operator import xor

import numpy as np

from commutant.core.fields import Array, Field
from commutant.core.kernels.builder.arithmetic import Number, Numbers
from commutant.core.kernels.builder.compiler import ENTRY, Target
from commutant.core.kernels.builder.ir import Memory, Routine, Type, Value, program
from commutant.core.kernels.frobenius import FrobeniusKernel
from commutant.core.kernels.lane_formulas import LaneFormulas, Matrix
from commutant.core.kernels.shape import Shape, code_bits

_MAX_CODES = 2**21
# With so many last rows or more, they fill vectors of their own.
_MANY_ROWS = 256


@dataclass(frozen=True)
class CyclicScreen:
    """The screen for one shape and one processor."""

    shape: Shape
    target: Target

    @staticmethod
    def accepts(shape: Shape) -> bool:
        """Say whether the code is short, a vector is cyclic often enough, and the codes fit a histogram."""
        fits = shape.bits <= 32 and (not shape.fine or shape.q**shape.n <= _MAX_CODES)
        return shape.q > 3 and shape.n >= 2 and shape.n**4 * shape.k**2 <= 1300 and fits

    @property
    def lanes(self) -> int:
        """The number of matrices in a vector."""
        return self.target.vector_bits // self.shape.bits

    @property
    def shared_rows(self) -> range:
        """The numbers of last rows for which it pays to share the work on the rows above."""
        return range(3, _MANY_ROWS if self.shape.q**self.shape.n <= _MAX_CODES else 0)

    @property
    def unsettled(self) -> int:
        """The first number that is no class's code."""
        return 2 * (int(self.shape.q**self.shape.n) if self.shape.fine else self.lanes)

    def scratch(self, field: Field) -> Array:
        """Return the table that says which χ have a repeated factor, if the kernel needs it."""
        return _repeated(field, self.shape.n) if self.shared_rows else np.empty(0)

    def records(self, codes: Array, field: Field) -> Array:
        """Return the records that codes stand for."""
        layout = FrobeniusKernel.of(self.shape, self.target).layout
        q = self.shape.q
        digits = codes // q ** np.arange(len(layout.places))[:, None] % q
        splits = codes >= self.unsettled // 2
        if self.shape.fine:
            root, *high = field.array(digits[:, splits])
            quotient = [field.array(np.ones(len(root), int))]
            for coefficient in high[::-1]:
                quotient.append(field.add(coefficient, field.multiply(root, quotient[-1])))
            digits[:, splits] = [*quotient[:0:-1], field.negative(root)]
        return layout.pack(layout.cyclic | splits * (layout.cyclic >> 1), digits)

    def write(self) -> str:
        """Return the program that gives a code to base + tile, for each base."""
        return program([_Writer(self).code])


def _repeated(field: Field, n: int) -> Array:
    """Mark the code of every f²·h."""
    q = field.order or 0

    def monic(degree: int) -> list[Array]:
        return [field.array((np.arange(q**degree) + q**degree) // q**i % q) for i in range(degree + 1)]

    def times(f: Sequence[Array], g: Sequence[Array]) -> list[Array]:
        terms = [(i + j, field.multiply(a, b)) for i, a in enumerate(f) for j, b in enumerate(g)]
        return [reduce(field.add, (x for place, x in terms if place == i)) for i in range(len(f) + len(g) - 1)]

    marks = np.zeros(q**n, np.uint8)
    for degree in range(1, n // 2 + 1):
        f = [column[:, None] for column in monic(degree)]
        chi = times(times(f, f), monic(n - 2 * degree))
        marks[sum(c.astype(np.int64) * q**i for i, c in enumerate(chi[:-1]))] = 1
    return marks


class _Writer:
    def __init__(self, screen: CyclicScreen) -> None:
        self.code = code = Routine(ENTRY)
        self.screen = screen
        self.shape = screen.shape
        self.n = screen.shape.n
        self.kind = Type(self.shape.bits, screen.lanes)
        self.code_type = Type(code_bits(screen.unsettled), screen.lanes)
        count, width, self.columns, _, last_rows, rows = (code.number_parameter() for _ in range(6))
        arrays = self.kind.scalar, self.code_type.scalar, self.kind, Type(8)
        self.bases, self.codes, self.tile, self.repeated = map(code.array_parameter, arrays)
        self.f = LaneFormulas(code, self.shape, self.kind)
        self.groups = (width + screen.lanes - 1) // screen.lanes
        for fixed in (0, self.n * self.n - self.n):
            for b in code.count(0, (rows.equals(1) & last_rows.equals(fixed > 0)).choose(count, 0)):
                self._one_base(b, fixed)
        if screen.shared_rows:
            for run in code.count(0, rows.differs(1).choose(count // rows, 0)):
                self._shared(run * rows, rows)

    def _one_base(self, b: Value, fixed: int) -> None:
        """Write the codes of a base, given that the tile is zero in its first `fixed` cells."""
        code = self.code
        f = self.f
        n = self.n
        bits = self.code_type.bits
        corner = [f.spread(self.kind, self._base(b)[cell]) for cell in range(n * n)]
        terms = f.affine_terms(_square(corner)) if fixed and self.shape.fine else []
        all_cyclic = code.variable(self.code_type, -1)
        for group in code.count(0, self.groups):
            entries = self._entries(group)
            a = _square([x if cell < fixed else f.add(entries[cell], x) for cell, x in enumerate(corner)])
            cyclic = code.variable(self.code_type, f.last_is_cyclic(a).filled(bits))
            result = code.lane_numbers(self.code_type)
            if self.shape.fine:
                last = [entries[cell] for cell in range(n * n - n, n * n)]
                chi = [f.dot(slopes, last, start) for *slopes, start in terms]
                result = f.encoding(chi or f.characteristic(a), bits)
            self._try_others(a, cyclic)
            self._row(b).viewed(self.code_type)[group] = cyclic.get().choose(result, self.screen.unsettled)
            all_cyclic.set(all_cyclic.get() & cyclic.get())
        self._row(b)[self.columns - 1] = (~all_cyclic.get()).any().to(bits)

    def _try_others(self, a: Matrix, cyclic: Memory) -> None:
        """Add to a mask the lanes where the first or the second unit vector is cyclic, unless it is full."""
        for turn in range(1, min(len(a), 3)):
            with self.code.when((~cyclic.get()).any()):
                turned = [[*row[turn:], *row[:turn]] for row in (*a[turn:], *a[:turn])]
                cyclic.set(cyclic.get() | self.f.last_is_cyclic(turned).filled(cyclic.type.bits))

    def _shared(self, first: Value, rows: Value) -> None:
        """Write the codes of so many bases, which differ only in their last rows."""
        code = self.code
        f = self.f
        n = self.n
        unsettled = self.screen.unsettled
        polynomials = code.array(self.kind.widened(code_bits(2 * self.shape.q**n)), _MANY_ROWS)
        for group in code.count(0, self.groups):
            a = _square([f.add(self._entries(group)[cell], self._base(first)[cell]) for cell in range(n * n)])
            cyclic = f.last_is_cyclic(a)
            (found, simple, root, y) = f.eigenpair(a)
            terms = [*f.affine_terms(a), [*y, f.zero, f.dot(y, a[-1])]]
            weights = f.derivatives(root, n)
            for t in code.count(0, rows):
                *chi, along_y = self._moved(terms, first, first + t)
                splits = found & ~cyclic & f.is_zero(along_y) & f.is_zero(f.dot(weights, chi[1:], weights[-1]))
                polynomials[t] = number = f.encoding([f.choose(splits, root, chi[0]), *chi[1:]], polynomials.type.bits)
                number = number if self.shape.fine else code.lane_numbers(self.code_type)
                result = splits.choose(simple.choose(number + unsettled // 2, unsettled), number)
                self._row(first + t).viewed(self.code_type)[group] = result
            for lane in code.set_bits((~found).mask()):
                for t in code.count(0, rows):
                    held = self._row(first + t).at(group * self.kind.lanes + lane)
                    repeated = 0 - self.repeated[polynomials.at(t).items[lane].to(64)].to(held.type.bits)
                    held.set(repeated.choose(code.value(held.type, unsettled), held.get()))
        for t in code.count(0, rows):
            self._row(first + t)[self.columns - 1] = 1

    def _moved(self, terms: Matrix, old: Value, new: Value) -> list[Number]:
        """Return some affine functions at a new base, from their slopes and their values at an old one."""
        f = self.f
        n = self.n
        late = self.f.array(self.kind, len(terms))
        for i, (*_, start) in enumerate(terms):
            late[i] = start
        for j in range(n):
            before, after = (self._base(b)[n * n - n + j] for b in (old, new))
            with self.code.when(~f.is_zero(tuple(map(xor, before, after)))):
                factor = f.multiplier(f.spread(self.kind, f.add(after, f.negative(before))))
                for i, slopes in enumerate(terms):
                    late[i] = f.add_product(late[i], factor, slopes[j])
        return [f.reduced(late[i]) for i in range(len(terms))]

    def _base(self, b: Value) -> Numbers:
        return Numbers(self.bases.at(b * self.shape.planes), self.shape.k)

    def _entries(self, group: Value) -> Numbers:
        return Numbers(self.tile.at(group), self.shape.k, self.shape.stride // self.kind.lanes)

    def _row(self, b: Value) -> Memory:
        return self.codes.at(b * self.columns)


def _square(cells: Sequence[Number]) -> Matrix:
    n = isqrt(len(cells))
    return [cells[i * n : i * n + n] for i in range(n)]
