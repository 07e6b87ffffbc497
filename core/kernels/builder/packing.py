"""Emits code that packs the chosen lanes of vectors together, so that later work is done on full vectors."""

from collections.abc import Callable
from functools import partial, reduce

from commutant.core.kernels.builder.compiler import Target
from commutant.core.kernels.builder.ir import INDEX, Memory, Operand, Type, Value

_STEPS = (1, 2, 4, 8, 16, 32)


def first_lanes(count: Value, lanes: int) -> Value:
    """Return the mask of the first `count` lanes of a vector, or of all of them."""
    return (count < lanes).choose((count.code.value(INDEX, 1) << (count & 63)) - 1, 2**lanes - 1)


def append_lanes(target: Target, mask: Value, vectors: Memory, rows: int, to: Memory, stride: Operand = 0) -> None:
    """Copy the lanes in `mask` of each of `rows` vectors to the start of a row of `to`, which may be overwritten for
    the length of a vector. Those rows are `stride` items apart."""
    code = mask.code
    kind = vectors.type
    compresses = target.has("avx512vbmi2", "avx512vl")
    if not compresses and not (target.has("ssse3") and kind.bits > 8 and kind.bits * kind.lanes >= 128):
        slot = code.variable(INDEX, 0)
        for lane in code.set_bits(mask):
            for row in code.range(rows, unroll=rows <= 36):
                to[row * stride + slot.get()] = vectors.at(row).items[lane]
            slot.set(slot.get() + 1)
        return
    # LLVM miscompiles the compression of a vector that is wider than a register, so such a one goes in parts.
    part = Type(kind.bits, min(kind.lanes, (target.vector_bits if compresses else 128) // kind.bits))
    for first in range(0, kind.lanes, part.lanes):
        chosen = mask >> first
        before = (mask & 2**first - 1).bit_count()
        pack = partial(Value.compressed, mask=chosen) if compresses else _shuffler(chosen, part)
        for row in code.range(rows, unroll=rows <= 16):
            to.at(row * stride + before).viewed(part).set(pack(vectors.at(row).items.at(first).viewed(part).get()))


def bit_packer(target: Target, mask: Value) -> Callable[[Value], Value]:
    """Return the function that moves the bits in `mask` to the low end of each 64-bit lane, and clears the rest.

    A bit moves down by the number of gaps below it, in one step for each binary digit of that number.
    """
    if target.has("bmi2") and not mask.type.lanes:
        return lambda bits: mask.code.intrinsic(INDEX, "llvm.x86.bmi.pext.64", bits, mask)
    gaps = ~mask << 1
    rest = mask
    moves = []
    for step in _STEPS:
        odd = reduce(lambda parity, shift: parity ^ parity << shift, _STEPS, gaps)
        moves.append(moving := odd & rest)
        rest = rest ^ moving | moving >> step
        gaps = gaps & ~odd

    def pack(bits: Value) -> Value:
        bits &= mask
        for step, moving in zip(_STEPS, moves, strict=True):
            bits = bits & ~moving | (bits & moving) >> step
        return bits

    return pack


def _shuffler(mask: Value, part: Type) -> Callable[[Value], Value]:
    code = mask.code
    size = part.bits // 8
    as_bytes = Type(8, 16)
    orders = (bytes(i for i in range(16) if m >> i // size & 1).ljust(16, b"\0") for m in range(2**part.lanes))
    order = code.table(f"orders{size}", b"".join(orders), as_bytes)[mask & 2**part.lanes - 1]
    return lambda lanes: code.intrinsic(as_bytes, "llvm.x86.ssse3.pshuf.b.128", lanes.cast(as_bytes), order).cast(part)
