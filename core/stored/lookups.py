"""The hashes in the table `lookups`, by which a query finds the rows that have a polynomial. Since 0.2.0."""

import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def polynomial_hashes(texts: Iterable[str | None]) -> NDArray[Any]:
    """Return the CRC-32 of each polynomial's JSON, and 0 for a row that has none."""
    return np.array([zlib.crc32(text.encode()) if text else 0 for text in texts], "<u4")
