"""Turns a kernel's LLVM code into a function, and keeps the machine code in the user's cache folder.

A cached file is named for everything that shaped it: the kernel's parameters, the source of this package, LLVM's
version and the target. It carries its own name and a checksum and is renamed into place whole, so workers that
compile at once cannot mix up or tear each other's files. An unwritable or damaged cache only costs a compilation.
"""

import ctypes
import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np
import platformdirs

from commutant.core.errors import InputError
from commutant.core.fields import Array

ENTRY = "kernel"


@dataclass(frozen=True)
class Target:
    """An architecture and system, and a CPU of it, in LLVM's terms."""

    triple: str
    cpu: str
    features: str

    @cached_property
    def vector_bits(self) -> int:
        """The width of its vector registers."""
        return 512 if self.has("avx512bw") else 256 if self.has("avx2") else 128

    def has(self, *features: str) -> bool:
        """Say whether the CPU has all of some features."""
        return {f"+{name}" for name in features} <= set(self.features.split(","))

    def machine(self) -> Any:
        """Return a new LLVM code generator."""
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        target = llvm.Target.from_triple(self.triple)
        return target.create_target_machine(cpu=self.cpu, features=self.features, opt=2, jit=True)


def chosen_target() -> Target:
    """Return the target that `COMMUTANT_CPU` names: `host`, which is the default, `no-avx512` or `generic`."""
    return _target(os.environ.get("COMMUTANT_CPU") or "host")


@cache
def _target(choice: str) -> Target:
    if choice == "generic":
        return Target(llvm.get_process_triple(), "", "")
    if choice not in ("host", "no-avx512"):
        raise InputError(f"COMMUTANT_CPU is {choice!r}; it may be host, no-avx512 or generic")
    features = llvm.get_host_cpu_features()
    if choice == "no-avx512":
        features.update({name: False for name in features if name.startswith(("avx512", "avx10", "evex512"))})
    return Target(llvm.get_process_triple(), llvm.get_host_cpu_name(), features.flatten())


def optimised(text: str, machine: Any) -> Any:
    """Return the LLVM module of a program. Kernels vectorise and unroll themselves, so LLVM is spared both."""
    module = llvm.parse_assembly(text)
    module.triple = machine.triple
    module.data_layout = str(machine.target_data)
    module.verify()
    options = llvm.create_pipeline_tuning_options(speed_level=1)
    options.loop_unrolling = options.loop_vectorization = options.slp_vectorization = False
    builder = llvm.create_pass_builder(machine, options)
    builder.getModulePassManager().run(module, builder)
    return module


class Function:
    """A compiled kernel. It takes integers and contiguous arrays, and runs without the GIL."""

    def __init__(self, name: str, target: Target, write: Callable[[], str], on_compile: Callable[[], None]) -> None:
        key = hashlib.sha256(repr((name, target, llvmlite.__version__, _source_digest())).encode()).digest()
        path = platformdirs.user_cache_path("commutant") / "kernels" / f"{key.hex()[:32]}.o"
        machine = target.machine()
        code = _read(path, key)
        if code is None:
            on_compile()
            code = machine.emit_object(optimised(write(), machine))
            _write(path, key, code)
        # The engine owns the executable memory.
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        self._address = self._engine.get_function_address(ENTRY)

    def __call__(self, *arguments: Array | int) -> None:
        _entry(self._address, len(arguments))(*[a if isinstance(a, int) else _word(a) for a in arguments])

    def bound(self, *last: Array) -> Callable[..., None]:
        """Return the kernel with its last arrays given. To find an array's address takes a microsecond."""
        words = list(map(_word, last))
        # The default keeps the arrays alive.
        return lambda *first, _arrays=last: self(*first, *words)


def _word(argument: Array | int) -> int:
    return argument.ctypes.data if isinstance(argument, np.ndarray) else argument


@lru_cache(maxsize=64)
def _entry(address: int, arguments: int) -> Any:
    return ctypes.CFUNCTYPE(None, *[ctypes.c_int64] * arguments)(address)


def aligned(shape: tuple[int, ...], dtype: Any) -> Array:
    """Return zeros that start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, dtype=np.uint8)
    start = -raw.ctypes.data % 64
    return np.asarray(raw[start : start + size].view(dtype).reshape(shape))


@cache
def _source_digest() -> bytes:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


def _read(path: Path, key: bytes) -> bytes | None:
    with suppress(OSError):
        stored = path.read_bytes()
        if stored[:32] == hashlib.sha256(key + stored[32:]).digest():
            return stored[32:]
    return None


def _write(path: Path, key: bytes, code: bytes) -> None:
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
            draft.write(hashlib.sha256(key + code).digest() + code)
        os.replace(draft.name, path)
