"""Counts a screen's codes, which are small numbers, in a plain array.

The array lasts from one use to the next. Each code is listed when it is first met, so that reading and clearing the
array cost only as much as there were codes. Counts run down from 0, so that the borrow shows a new code. They cannot
overflow, since indices have 63 bits. Codes that are not in the order of their indices are read a second time if one
was new, to find where it really comes first.
"""

from collections.abc import Callable

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target
from commutant.core.kernels.builder.ir import INDEX, Routine, Type, Value, program
from commutant.core.kernels.tiles import position

_UNROLL = 8


class Histogram:
    """The count and the first index of each code up to `largest`, for codes of so many `bits`."""

    def __init__(self, largest: int, bits: int, target: Target, on_compile: Callable[[], None]) -> None:
        function = Function(f"histogram {bits}", target, lambda: _write(bits), on_compile)
        # Pages that are never touched take no memory.
        self._counts, self._firsts, self._met = (np.zeros(largest + 1, np.int64) for _ in range(3))
        self._used = np.zeros(1, np.int64)
        self._kernel = function.bound(self._counts, self._firsts, self._met, self._used)

    def add(self, codes: Array, origin: int, run: int = 1) -> None:
        """Count codes, or a row of them for each base of a batch. Their indices lie beyond all counted before."""
        codes = np.atleast_2d(codes)
        self._kernel(*codes.shape, codes.strides[0] // codes.itemsize, origin, run, codes)

    def take(self) -> tuple[Array, Array, Array]:
        """Return the codes that were met, their first indices and their counts, and forget them."""
        codes = self._met[: self._used[0]].copy()
        counts = -self._counts[codes]
        self._counts[codes], self._used[0] = 0, 0
        return codes, self._firsts[codes], counts


def _write(bits: int) -> str:
    code = Routine(ENTRY)
    rows, width, stride, origin, run = (code.number_parameter() for _ in range(5))
    codes, counts, firsts, met, used = map(code.array_parameter, (Type(bits), *[INDEX] * 4))
    known = used.get()

    def count(row: Value, i: Value) -> None:
        key = codes.at(row * stride)[i].to(64)
        before = counts[key]
        counts[key] = before - 1
        with code.when(before.equals(0), rarely=True):
            met[used.get()], firsts[key] = key, origin + position(row, i, width, run)
            used.set(used.get() + 1)

    for row in code.count(0, rows):
        for part in code.count(0, width // _UNROLL):
            for step in range(_UNROLL):
                count(row, part * _UNROLL + step)
        for i in code.count(width - width % _UNROLL, width):
            count(row, i)
    for row in code.count(0, (run.differs(1) & used.get().differs(known)).choose(rows, 0)):
        start = origin + position(row, 0, width, run)
        for i in code.count(0, width):
            key = codes.at(row * stride)[i].to(64)
            with code.when(start + i * run < firsts[key], rarely=True):
                firsts[key] = start + i * run
    return program([code])
