"""What Octave prints for a sparse matrix: its sizes, and a line such as `(1, 2) -> 5` for each entry."""

import re

from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid, require_shape, scattered
from commutant.readers.files.cursor import Cursor
from commutant.readers.notations.coordinates import require_count, triple

_SIZE = "([0-9]{1,9})"
OPENING = re.compile(
    rf"(?:(?P<name>\w+) = )?Compressed Column Sparse \(rows = {_SIZE}, cols = {_SIZE}, nnz = {_SIZE}(?: \[.*%\])?\)"
)
_ENTRY = re.compile(rf"\s*+\({_SIZE}, {_SIZE}\) -> +(\S+)[ \t]*+(?=\n|\Z)")


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read one matrix."""
    height, width, count = map(int, opening.groups()[1:]) if (opening := cursor.take(OPENING)) else (0, 0, 0)
    require_shape((height, width))
    triples = [triple(list(found.groups())) for found in iter(lambda: cursor.take(_ENTRY), None)]
    require_count(len(triples), count)
    return scattered(height, width, triples)
