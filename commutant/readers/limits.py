"""How much the readers take. Each limit is far above real use, and is tested before the work that it bounds."""

import re

from commutant.core.errors import InputError

MAX_SIZE = 5_000  # rows or columns of a matrix
MARGIN = 100  # cells of a row that may be labels or empty
MAX_DIGITS = 20_000  # of an integer, a numerator or a denominator
MAX_NESTING = 16  # brackets within brackets
MAX_NAME = 1_000  # characters
LOOKAHEAD = 1_000  # characters of a title, a comment or a statement that are searched for its meaning
MAX_BYTES = 2**28  # of what must be held at once: a line, a bracketed row, a binary matrix, an unpacked workbook


def stack_length(n: int) -> int:
    """Return how many n×n matrices are held at once."""
    return max(1, min(2**16, 2**22 // n**2))


def require_size(size: int, what: str) -> None:
    """Refuse a count of rows or columns above the limit."""
    if size > MAX_SIZE:
        raise InputError(f"there are more than {MAX_SIZE:,} {what}, which is the limit")


def require_near(width: int, largest: int) -> None:
    """Refuse a row that is far wider than a caller takes. The caller checks the exact size, once labels are gone."""
    if width > largest + MARGIN:
        raise InputError(f"a row has {width:,} cells, but this command takes n up to {largest:,}")


def require_bytes(size: int, what: str) -> None:
    """Refuse to hold more than the limit at once."""
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES >> 20} MiB")


def require_name(name: str) -> str:
    """Return a record's name, if a database can hold it."""
    if len(name) > MAX_NAME or re.search("[\0\ud800-\udfff]", name):
        raise InputError(f"a name must be text of at most {MAX_NAME:,} characters, with no NUL")
    return name
