"""Lines in which a program says that it has left entries out. They are refused, not taken for titles or labels."""

import re
from typing import NoReturn

from commutant.core.errors import InputError
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.exactness import OCTAVE_IN_FULL
from commutant.readers.files.cursor import Cursor
from commutant.readers.items import quoted

_NUMBER = r"-?[0-9][-+0-9./eE]*+"
_BETWEEN = r"[ \t,;]++"
# Octave's `format rat` puts a star in a wide column, where a product has one space or none. Fortran fills the column.
_WIDE_STAR = rf"(?: *+{_NUMBER})*+ {{3,}}+\*(?=  |[ \t]*+(?:\n|\Z))"
_FIRST_STAR = rf"\*(?: {{3,}}+(?:{_NUMBER}|\*))++ *+(?:\n|\Z)"
_FILLED = r"(?=[-0-9. *]*+\n)(?=[^\n]*?\*{3})(?=[^\n]*?[0-9])(?! *+\*[^\n]*\* *+\n)"  # but no banner around a number
_NO_VALUE = r"(?:-?Inf|-?inf|NaN|nan|NA)"  # but NA in front of numbers may be a label
OPENING = re.compile(
    rf"(?P<stars>{_WIDE_STAR}|{_FIRST_STAR}|{_FILLED})"
    rf"|[ \t]*+(?!NA{_BETWEEN}{_NUMBER})(?P<missing>{_NO_VALUE})"
    rf"(?:{_BETWEEN}(?:{_NO_VALUE}|{_NUMBER}))++[ \t]*+(?:\n|\Z)"
    r"|\[[-0-9./ ]*?[0-9.] (?P<exponent>E-?[0-9])"  # PARI's real numbers
    r"|[ \t.]*+(?P<cut>\[ reached (?:getOption|'max')|suppressing [0-9]* ?(?:rows|columns))"
)


def read(cursor: Cursor, entries: Entries) -> NoReturn:
    """Refuse the line, and say how to get the entries."""
    found = cursor.sees(OPENING)
    if found and found["missing"]:
        raise InputError(f"{quoted(found['missing'])} is not a number; write an integer or a fraction in its place")
    if found and found["exponent"]:
        raise InputError("PARI's real numbers may have been rounded; give the matrix in integers or fractions")
    if found and found["cut"]:
        raise InputError("R has left out part of the matrix; print it with dput(A), or save it with write.csv")
    raise InputError(f"a '*' stands for an entry that did not fit its column and was left out; {OCTAVE_IN_FULL}")
