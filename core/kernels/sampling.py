"""Draws the digits of a `Sample` as `stored.samples` does, but with no call and no allocation for each block.

That code stays the definition: audits and witnesses use it. The constants are those of NumPy's SeedSequence and PCG64.

Layout: the digits have a row for each parameter, in which the blocks follow one another.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from commutant.core.errors import CheckError
from commutant.core.families.samples import Sample
from commutant.core.fields import Array
from commutant.core.kernels.builder.compiler import ENTRY, Function, Target, aligned, chosen_target
from commutant.core.kernels.builder.ir import INDEX, WORD, Memory, Routine, Type, Value, program

_MIXING = (0x43B0D7E5, 0x931E8875)
_EXPANDING = (0x8B51F9DD, 0x58F38DED)
_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645
_LANES = 32


class SampleKernel:
    """Draws up to `most` consecutive matrices of one sample at a time."""

    def __init__(self, sample: Sample, most: int) -> None:
        family = sample.family
        words = max(-(-sample.seed.bit_length() // 32), 4)
        # The seed has been mixed into four words, by four hashes for each of its own.
        constant = _MIXING[0] * pow(_MIXING[1], 4 * words, 2**32) % 2**32
        seeded = np.array([*np.random.SeedSequence(sample.seed).pool, constant], np.uint32)
        self._digits = aligned((family.parameters, most + sample.block + 64), f"u{_bits(family.radix) // 8}")
        again = np.empty(family.parameters * sample.block, np.int64)
        self._kernel = _kernel(family.radix, chosen_target()).bound(seeded, self._digits, again)
        self.sample = sample
        self._tested = False

    @staticmethod
    def accepts(sample: Sample, count: int) -> bool:
        """Say whether a sample's digits are bits or come from words of 16 bits, and so many are worth a kernel."""
        return 2 <= sample.family.radix <= 2**10 and 1024 <= sample.block < count

    def digits(self, start: int, stop: int) -> Array:
        """Return the digits of a range. The next call overwrites them."""
        block = self.sample.block
        digits = self._digits
        first, skipped = divmod(start, block)
        self._kernel(first, -(-stop // block), block, *digits.shape)
        if not self._tested and (digits[:, :block] != self.sample.digits(first)).any():
            raise CheckError(f"the kernel that draws samples disagrees with NumPy on block {first}")
        self._tested = True
        return digits[:, skipped : skipped + stop - start]


def _bits(radix: int) -> int:
    return 8 if radix <= 256 else 16


@lru_cache(maxsize=8)
def _kernel(radix: int, target: Target) -> Function:
    return Function(f"drawing {radix}", target, lambda: _write(radix), lambda: None)


def _write(radix: int) -> str:
    code = Routine(ENTRY)
    first, stop, block, parameters, stride = (code.number_parameter() for _ in range(5))
    seeded, digits, again = map(code.array_parameter, (WORD, Type(_bits(radix)), INDEX))
    for number in code.count(first, stop):
        stream = _Stream(seeded, number)
        rows = _Rows(digits.at((number - first) * block), parameters, block, stride)
        if radix == 2:
            _draw_bits(stream, rows)
        else:
            _draw_digits(stream, rows, radix, again)
    return program([code])


@dataclass(frozen=True)
class _Rows:
    """Where one block goes."""

    digits: Memory
    count: Value
    length: Value
    stride: Value


class _Stream:
    """PCG64, seeded with a block's number as the spawn key."""

    def __init__(self, seeded: Memory, number: Value) -> None:
        self.code = code = number.code
        pool = [seeded[i] for i in range(4)]
        constant = code.variable(WORD, seeded[4])

        def hashed(word: Value, multiplier: int) -> Value:
            word ^= constant.get()
            constant.set(constant.get() * multiplier)
            return _folded(word * constant.get())

        def mixed(word: Value) -> list[Value]:
            return [_folded(held * 0xCA01F9DD - hashed(word, _MIXING[1]) * 0x4973F715) for held in pool]

        pool = mixed(number.to(32))
        pool = [(number < 2**32).choose(*pair) for pair in zip(pool, mixed((number >> 32).to(32)), strict=True)]
        constant.set(_EXPANDING[0])
        words = [hashed(pool[i % 4], _EXPANDING[1]).to(128) for i in range(8)]
        start, sequence = (a << 64 | b << 96 | c | d << 32 for a, b, c, d in (words[:4], words[4:]))
        self._increment = sequence * 2 + 1
        self._state = code.variable(Type(128), (self._increment + start) * _MULTIPLIER + self._increment)

    def word(self) -> Value:
        """Return the next 64 bits."""
        self._state.set(state := self._state.get() * _MULTIPLIER + self._increment)
        return _output(state)

    def pair(self) -> tuple[Value, Value]:
        """Return the next two words. The second does not wait for the first."""
        state = self._state.get()
        self._state.set(second := state * _MULTIPLIER**2 + self._increment * (_MULTIPLIER + 1))
        return _output(state * _MULTIPLIER + self._increment), _output(second)


def _output(state: Value) -> Value:
    folded = (state >> 64).to(64) ^ state.to(64)
    return state.code.intrinsic(INDEX, "llvm.fshr.i64", folded, folded, (state >> 122).to(64))


def _folded(word: Value) -> Value:
    return word ^ word >> 16


def _draw_bits(stream: _Stream, rows: _Rows) -> None:
    """A byte gives its highest bit first."""
    code = stream.code
    for row in code.count(0, rows.count):
        for i in code.count(0, rows.length // 64):
            word = stream.word()
            for half in range(2):
                source = code.value(Type(32, 8), (word >> 32 * half).to(32)).cast(Type(8, 32))
                spread = source.shuffled([lane // 16 * 16 + lane // 8 for lane in range(32)])
                bits = spread & code.constants(Type(8, 32), [128 >> lane % 8 for lane in range(32)])
                rows.digits.at(row * rows.stride).viewed(bits.type)[2 * i + half] = bits.least(1)


def _draw_digits(stream: _Stream, rows: _Rows, radix: int, again: Memory) -> None:
    """The places whose words fell beyond the last bin wait in `again`. Each round of them starts with a fresh word."""
    code = stream.code
    digits = rows.digits
    width = 2**16 // radix
    waiting = code.variable(INDEX, 0)
    raw = code.array(INDEX, 256)
    for row in code.count(0, rows.count):
        for part in code.count(0, rows.length // 1024):
            for i in code.count(0, 128):
                raw[2 * i], raw[2 * i + 1] = stream.pair()
            for i in code.count(0, 1024 // _LANES):
                at = row * rows.stride + part * 1024 + i * _LANES
                drawn = raw.viewed(Type(16, _LANES))[i] // width
                digits.at(at).viewed(Type(digits.type.bits, _LANES)).set(drawn.to(digits.type.bits))
                for lane in code.set_bits((~(drawn < radix)).mask()):
                    again[waiting.get()] = at + lane
                    waiting.set(waiting.get() + 1)
    with code.loop() as stop_if:
        count = waiting.get()
        stop_if(count.equals(0))
        waiting.set(0)
        for i in code.count(0, count):
            with code.when((i % 4).equals(0)):
                raw[0] = stream.word()
            at = again[i]
            drawn = raw.viewed(Type(16))[i % 4] // width
            digits[at], again[waiting.get()] = drawn.to(digits.type.bits), at
            waiting.set(waiting.get() + (~(drawn < radix)).to(64))
