"""The stored form of plans: a line of JSON, and then the bits of the arrays that it holds.

An array of integers, of any type, is stored a bit plane at a time, from its least. An array of Python objects, which
are field elements, is stored as the texts of its distinct entries and an array of indices into those. Nothing is
compressed, so equal plans give equal bytes whatever the versions of the libraries.
"""

import json
from io import BytesIO
from math import prod
from typing import Any

import numpy as np

from commutant.core.families.numerators import narrowed
from commutant.core.fields import Array, Field

_FORMAT = b"orbits 1\n"


def pack(content: Any) -> bytes:
    """Return nested lists of JSON's plain values and arrays as bytes."""
    planes: list[bytes] = []

    def described(array: Array) -> dict[str, Any]:
        texts: dict[str, int] = {}
        least = 0 if array.dtype == object else int(array.min(initial=0))
        if array.dtype == object:
            numbers = np.array([texts.setdefault(str(entry), len(texts)) for entry in array.flat], dtype=np.int64)
        else:
            numbers = array if array.dtype.kind == "u" else narrowed(array.astype(np.int64) - least)
        bits = int(numbers.max(initial=0)).bit_length()
        planes.extend(np.packbits((numbers >> bit & 1).astype(np.uint8)).tobytes() for bit in range(bits))
        return {"shape": array.shape, "least": least, "bits": bits, "type": array.dtype.name, "texts": list(texts)}

    line = json.dumps(content, default=described, separators=(",", ":"))
    return b"".join([_FORMAT, line.encode(), b"\n", *planes])


def unpack(field: Field, data: bytes) -> Any:
    """Return what `pack` was given. Damaged bytes raise `ValueError`."""
    stream = BytesIO(data)

    def restored(description: dict[str, Any]) -> Array:
        size = prod(description["shape"])
        texts = description["texts"]
        numbers = np.zeros(size, np.min_scalar_type(2 ** description["bits"] - 1))
        length = -(-size // 8)
        for bit in range(description["bits"]):
            plane = stream.read(length)
            if len(plane) < length:
                raise ValueError("the stored plan is cut short")
            numbers |= np.unpackbits(np.frombuffer(plane, np.uint8), count=size).astype(numbers.dtype) << bit
        if description["type"] == "object":
            numbers = field.array([int(text) if field.order else text for text in texts])[numbers]
        else:
            least = np.int64(description["least"])
            numbers = (numbers + least if least else numbers).astype(description["type"], copy=False)
        return numbers.reshape(description["shape"])

    if stream.readline() != _FORMAT:
        raise ValueError("the stored plan is in an unknown format")
    content = json.loads(stream.readline(), object_hook=restored)
    if stream.read(1):
        raise ValueError("the stored plan has bytes left over")
    return content
