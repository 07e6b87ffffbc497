"""Counts records in a hash table whose memory grows with the different ones that are met.

Layout: a slot is a record's words, its least index and its count. A count of 0 marks a free slot. Probing is linear,
and the table is never more than 5/8 full. Counts cannot overflow, since indices have 63 bits.
"""

from collections.abc import Callable
from functools import reduce
from operator import or_

import numpy as np

from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target
from commutant.core.kernels.builder.ir import INDEX, Routine, Value, program

# With more records than are cached, slots are asked for so many records ahead.
_AHEAD = 16
_CACHED = 2048
_ONE = np.ones(1, np.int64)


def table_kernel(words: int, target: Target, on_compile: Callable[[], None]) -> Function:
    """Return the compiled part of a `RecordTable`."""
    return Function(f"table {words}", target, lambda: _write(words), on_compile)


class RecordTable:
    """The count and the least index of each record of so many words."""

    def __init__(self, kernel: Function, words: int) -> None:
        self._kernel = kernel
        self._slots = np.zeros((2, words + 2), np.uint64)
        self._used = np.zeros(1, np.int64)

    def __len__(self) -> int:
        return int(self._used[0])

    def add(self, records: Array, indices: Array, counts: Array = _ONE) -> None:
        """Count each column of `records` once, or `counts` times."""
        needed = (len(self) + len(indices)) * 8 // 5
        if needed >= len(self._slots):
            held = self.entries()
            self._slots, self._used[0] = np.zeros((1 << needed.bit_length(), self._slots.shape[1]), np.uint64), 0
            self.add(*held)
        steps = (step // 8 for step in records.strides)
        shift = 65 - len(self._slots).bit_length()
        self._kernel(len(indices), *steps, len(counts) > 1, shift, records, indices, counts, self._slots, self._used)

    def entries(self) -> tuple[Array, Array, Array]:
        """Return the records, their least indices and their counts."""
        held = self._slots[self._slots[:, -1] != 0].T
        return held[:-2], held[-2].astype(np.int64), held[-1].astype(np.int64)


def _write(words: int) -> str:
    code = Routine(ENTRY)
    total, word_step, record_step, count_step, shift = (code.number_parameter() for _ in range(5))
    records, indices, counts, slots, used = (code.array_parameter(INDEX) for _ in range(5))

    def read(i: Value) -> list[Value]:
        return [records[i * record_step + word * word_step] for word in range(words)]

    def home(record: list[Value]) -> Value:
        return reduce(lambda h, word: _spread(h + word), record[1:], _spread(record[0])) >> shift

    def count(i: Value) -> None:
        record = read(i)
        index = indices[i]
        number = code.variable(INDEX, home(record))
        with code.loop() as found_if:
            slot = slots.at(number.get() * (words + 2))
            differs = reduce(or_, (slot[j] ^ word for j, word in enumerate(record))).differs(0)
            with code.when(slot[words + 1].equals(0), rarely=True):
                for j, word in enumerate([*record, index]):
                    slot[j] = word
                used.set(used.get() + 1)
                found_if(code.value(INDEX, 1).to(1))
            found_if(~differs)
            number.set(number.get() + 1 & code.value(INDEX, -1) >> shift)
        slot = slots.at(number.get() * (words + 2))
        with code.when(index < slot[words], rarely=True):
            slot[words] = index
        slot[words + 1] += counts[i * count_step]

    ahead = (used.get() < _CACHED).choose(code.value(INDEX, 0), total - total.least(_AHEAD))
    for i in code.count(0, ahead):
        slots.prefetch(home(read(i + _AHEAD)) * (words + 2))
        count(i)
    for i in code.count(ahead, total):
        count(i)
    return program([code])


def _spread(word: Value) -> Value:
    """The multiplier is 2^64 over the golden ratio."""
    return (word ^ word >> 29) * 0x9E3779B97F4A7C15
