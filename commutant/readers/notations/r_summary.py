"""What R's `summary` prints for a sparse matrix: its sizes and class, and a numbered line `i j x` for each entry."""

import re

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.shapes import Grid, require_shape, scattered
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import quoted
from commutant.readers.notations.coordinates import require_count, triple
from commutant.readers.notations.matrix_market import mirrored

_SIZE = "([0-9]{1,9})"
# The second letter of the class says whether the matrix is general, symmetric or triangular.
_WORDS = rf'{_SIZE} x {_SIZE} sparse Matrix of class "\w([gst])\w++", with {_SIZE} entr(?:y|ies)'
_HEADER = re.compile(_WORDS.replace(" ", r"[ \xa0]"))  # a paste may have no-break spaces
_COLUMNS = re.compile(r"\s*+(?:i +j(?: +x)?|\[1\] i j(?: x)?\s*+<0 rows>.*)[ \t]*+(?=\n|\Z)")
_ENTRY = re.compile(rf"[ \t]*+\n[0-9]++ +{_SIZE} +{_SIZE}(?: +(\S+))?[ \t]*+(?=\n|\Z)")
_TRUTH = {None: "1", "TRUE": "1", "FALSE": "0"}
# The names that R, pandas and NetworkX give to the columns of such a list. It does not say how large the matrix is.
_BETWEEN = r"[ \t,;|\"]++"
_LIST_HEADER = (
    rf"[ \t,;|\"]*+(?i:(?:i{_BETWEEN}j|row{_BETWEEN}col(?:umn)?|from{_BETWEEN}to|source{_BETWEEN}target)"
    rf"{_BETWEEN}(?:x|v|val(?:ue)?|data|weight))[ \t,;|\"]*+\n"
)
OPENING = re.compile(rf"{_HEADER.pattern}|{_LIST_HEADER}")


def read(cursor: Cursor, entries: Entries) -> Grid:
    """Read one matrix, or refuse a list of entries that lacks the sizes."""
    header = cursor.take(_HEADER)
    if not header:
        raise InputError(
            f"{quoted(cursor.ahead().strip())} heads a list of entries, which does not give the size of the matrix; "
            "give the rows themselves, or a Matrix Market file"
        )
    height = int(header[1])
    width = int(header[2])
    structure = header[3]
    count = int(header[4])
    require_shape((height, width))
    cursor.take(_COLUMNS)
    triples = []
    while entry := cursor.take(_ENTRY):
        triples.append(triple([entry[1], entry[2], _TRUTH.get(entry[3], entry[3])]))
    require_count(len(triples), count)
    if structure == "t" and not any(i == j for i, j, _ in triples):
        raise InputError("the summary of a triangular matrix may leave out a diagonal of ones; save it with writeMM")
    return scattered(height, width, mirrored(triples, "symmetric" if structure == "s" else "general"))
