"""NumPy's, SciPy's and MATLAB's binary files. A stack is read a part at a time, and nothing is ever unpickled."""

import re
import warnings
from collections.abc import Iterator
from math import prod
from typing import IO, Any
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy

from commutant.core.errors import InputError
from commutant.core.matrix.progress import report
from commutant.readers.entries.shapes import require_shape
from commutant.readers.items import Item, Run, Unreadable, quoted
from commutant.readers.limits import require_bytes, require_size, stack_length

MAGIC = npy.MAGIC_PREFIX


def npy_items(stream: IO[bytes], name: str | None = None) -> Iterator[Item]:
    """Yield the matrix of a 2-dimensional array, or the matrices along the first axis of a 3-dimensional one."""
    where = f"array {quoted(name)}" if name else ""
    shape, by_columns, dtype = _header(stream)
    if dtype.hasobject:
        reason = "the array holds pickled Python objects, which are never loaded; save it as integers, or as text"
        yield Item(where, Unreadable(reason))
        return
    if len(shape) not in (2, 3) or min(shape) < 1 or not dtype.itemsize:
        yield Item(where, Unreadable(f"the array has the shape {shape}; it should be (n, n) or (count, n, n)"))
        return
    require_size(max(shape[-2:]), "rows or columns")

    def read(*part: int) -> Any:
        size = prod(part) * dtype.itemsize
        require_bytes(size, "the array")
        data = stream.read(size)
        if len(data) < size:
            raise InputError(f"the file ends before its array of shape {shape} does")
        return np.frombuffer(data, dtype).reshape(part, order="F" if by_columns else "C")

    if len(shape) == 2:
        yield Item(where, read(*shape), name)
    else:
        whole = read(*shape) if by_columns else None
        step = stack_length(max(shape[1:]))
        for first in range(0, shape[0], step):
            if first:
                report("reading the array", first, shape[0])
            part = read(min(step, shape[0] - first), *shape[1:]) if whole is None else whole[first : first + step]
            yield Item(where, Run(part, "index", first), name)
    if stream.read(1):
        raise InputError("more data follows the array; save several arrays with numpy.savez, or as one stack")


def npz_items(archive: ZipFile) -> Iterator[Item]:
    """Yield the matrices of every array, under their keys, or the one sparse matrix that SciPy saved."""
    if {"format.npy", "shape.npy", "data.npy"} <= set(archive.namelist()):
        require_bytes(sum(member.file_size for member in archive.infolist()), "the sparse matrix")
        parts = {name.removesuffix(".npy"): npy.read_array(archive.open(name)) for name in archive.namelist()}
        yield Item("", _dense(parts))
        return
    members = archive.infolist()
    for done, member in enumerate(members):
        if done:
            report("reading the arrays", done, len(members))
        with archive.open(member) as stream:
            yield from npy_items(stream, member.filename.removesuffix(".npy"))


def is_mat(head: bytes) -> bool:
    """Say whether a file begins as a .mat file. Version 4 has only a type, two sizes, a flag and a name's length."""
    return (
        re.match(rb"MATLAB 5.0 MAT|[\0-\x34]\0{3}(?:..\0\0){2}[\0\1]\0{3}[\2-\x40]\0{3}[A-Za-z]", head, re.S)
        is not None
    )


def mat_items(stream: IO[bytes]) -> Iterator[Item]:
    """Yield the variables of a .mat file. Of a 3-dimensional one, the pages A(:, :, k) are the matrices."""
    try:
        from scipy import io, sparse
    except ImportError:
        raise InputError(
            "a .mat file is read with SciPy; install the extra `commutant[scipy]`, or save the matrix with writematrix"
        ) from None
    for name, shape, kind in io.whosmat(stream):
        where = f"variable {quoted(name)}"
        if kind in ("cell", "struct", "char", "object", "function", "opaque", "unknown") or len(shape) > 3:
            yield Item(where, Unreadable(f"it is a {'×'.join(map(str, shape))} {kind}; save numeric matrices alone"))
            continue
        require_size(max(shape[:2]), "rows or columns")
        require_bytes(8 * prod(shape), "the array")
        array = io.loadmat(stream, variable_names=[name])[name]
        array = array.toarray() if sparse.issparse(array) else array
        yield Item(where, Run(np.moveaxis(array, 2, 0), "page", 1) if array.ndim == 3 and array.size else array, name)


def _dense(parts: dict[str, Any]) -> Any:
    """Return the matrix of `scipy.sparse.save_npz`. As there, entries with one place add up."""
    shape = tuple(map(int, parts["shape"]))
    data = parts["data"]
    kind = parts["format"].astype(str).item()
    require_shape(shape)
    if kind == "coo":
        rows, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
    elif kind == "dia":
        columns = np.broadcast_to(np.arange(data.shape[1]), data.shape)
        rows = columns - parts["offsets"][:, None]
        inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])
        rows = rows[inside]
        columns = columns[inside]
        data = data[inside]
    elif kind in ("csr", "csc", "bsr"):
        data = data if kind == "bsr" else data[:, None, None]
        (_, height, width) = data.shape
        starts = parts["indptr"]
        if len(starts) != shape[0] // height + 1 or starts[0] or starts[-1] != len(data) or (np.diff(starts) < 0).any():
            raise InputError("the sparse matrix is damaged: its rows do not add up to its entries")
        rows = (
            np.repeat(np.arange(len(starts) - 1), np.diff(starts))[:, None, None] * height + np.arange(height)[:, None]
        )
        columns = parts["indices"].astype(np.int64)[:, None, None] * width + np.arange(width)
        rows, columns = (columns, rows) if kind == "csc" else (rows, columns)
    else:
        raise InputError(f"SciPy's sparse format {quoted(kind)} is not read; save it as csr")
    if not len(rows) == len(columns) == len(data) or min(rows.min(initial=0), columns.min(initial=0)) < 0:
        raise InputError("the sparse matrix is damaged: its entries and their places do not match")
    dense = np.zeros(shape, data.dtype)
    np.add.at(dense, (rows, columns), data)
    return dense


def _header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            version = npy.read_magic(stream)
            return npy.read_array_header_1_0(stream) if version == (1, 0) else npy.read_array_header_2_0(stream)
    except Exception:  # NumPy lets through whatever Python's own parser raises
        raise InputError("the header of the NumPy array is damaged") from None
