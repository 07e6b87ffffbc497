"""From cells to a square matrix over a field. Files and Python callers all come through here."""

import numbers
import re
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any

import flint
import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import Array, Field
from commutant.core.values import Entry, Rows
from commutant.readers.entries.elements import evaluated, require_root
from commutant.readers.entries.exactness import Evidence
from commutant.readers.entries.numerals import SHORT_DIGITS, TOO_LONG, from_float, rational
from commutant.readers.entries.rings import Ring
from commutant.readers.entries.shapes import Scattered, depth, mapped, require_shape, require_square
from commutant.readers.entries.symbols import Number, Symbols
from commutant.readers.files.source import plain
from commutant.readers.items import Known, Unreadable, located, quoted
from commutant.readers.limits import MAX_DIGITS, MAX_SIZE

ELIDED = "the matrix was printed with '...' in place of entries; save it, or print all of it"
_DIGITS_BOUND = 10**MAX_DIGITS
_REMEMBERED = 2**16
# A decimal with a larger denominator is too long to have been typed, so a note says that it is taken as exact.
_NOTED_DENOMINATOR = 2000
_BRACKETED = re.compile(r"\([0-9.,]+\)")
_NAMED = re.compile(r"(?<![0-9])[^\W\d]|\$")
_FROM_GAP = re.compile(r"(?:[-+*^,() 0-9]|Z\()+")
_PLAIN_NUMBER = re.compile(r"[-+]?([0-9]{1,600})(?:\.0*|L|//?([0-9]{1,600}))?")


def whole_numbers(array: Array) -> Array | None:
    """Return an array as native integers that int64 holds, if its entries are exactly such."""
    kind = array.dtype.kind
    if kind == "f":
        bound = 2.0 ** min(np.finfo(array.dtype).nmant, 62)
        return array.astype(np.int64) if (abs(array) < bound).all() and (array == np.trunc(array)).all() else None
    if kind == "u" and array.itemsize == 8:
        return array.astype(np.int64) if int(array.max()) < 2**63 else None
    if kind not in "biu":
        return None
    return np.ascontiguousarray(array, np.uint8 if kind == "b" else array.dtype.newbyteorder("="))


class Entries(dict[int | str, Entry]):
    """Reads cells as entries of one field, and remembers the spellings that it has met, for most of them recur.

    Over GF(p^k) an integer is an element's encoding, unless a `ring` was stated. A caller that takes only small
    matrices lowers `largest`, so that a far larger one is refused before all of it is read.
    """

    def __init__(self, field: Field, ring: Ring | None = None, symbols: Symbols | None = None) -> None:
        self.field = field
        self.symbols = symbols or Symbols(field)
        self._ring = ring
        self._prime = field.order if field.degree == 1 else None
        self._under: dict[Ring, Entries] = {}
        self._met_element = False
        self.largest = MAX_SIZE

    def __missing__(self, cell: int | str) -> Entry:
        if self._prime and isinstance(cell, str) and len(cell) < SHORT_DIGITS and cell.isascii() and cell.isdigit():
            entry: Entry = int(cell) % self._prime
        else:
            entry = self.entry(cell)
        if len(self) < _REMEMBERED:
            self[cell] = entry
        return entry

    def entry(self, cell: Any) -> Entry:
        """Return the reduced entry that one cell stands for."""
        if type(cell) is Known:
            return cell.entry
        if isinstance(cell, str):
            cell = plain(cell).strip()
            if len(cell) > 2 * MAX_DIGITS + 100:
                raise InputError(TOO_LONG)
            self.symbols.require_no_floor(cell)
            number = rational(cell, decimals=self.field.order is None)
            if number is None:
                if _BRACKETED.fullmatch(cell):
                    raise InputError(f"{quoted(cell)} is ambiguous, for spreadsheets write a negative number so")
                element = evaluated(cell, self.symbols, self._ring)
                if element is None:
                    raise InputError(self._why_not(cell))
                self._met_element = self.field.degree > 1
                return self.symbols.entry(element)
            if number.denominator > _NOTED_DENOMINATOR and "." in cell:
                self.symbols.note_once(
                    "decimals", f"decimals are taken as exact, so {quoted(cell)} is {quoted(number)}"
                )
        else:
            number = self._number(cell)
        if not self.field.order:
            return number.numerator if number.denominator == 1 else str(self.field.element(number))
        if self._ring is None or self._prime:
            return int(self.field.element(number))
        if not self._ring.encoded:
            return self.symbols.entry(self.symbols.scalar(number))
        element = self.symbols.decoded(abs(number.numerator), self._ring)
        return self.symbols.entry(element * self.symbols.scalar(Fraction(-1 if number < 0 else 1, number.denominator)))

    def define(self, name: str, value: Ring | Number | None) -> None:
        """Set a variable. Cells are read some time after their lines, so a number that changes is no longer used."""
        names = self.symbols.names
        if len(names) >= _REMEMBERED:
            raise InputError(f"more than {_REMEMBERED:,} variables are set, which is the limit")
        names[name] = value if isinstance(value, Ring) or names.get(name, value) == value else None
        self.clear()
        self._under.clear()

    def require(self, ring: Ring) -> None:
        """Refuse a stated ring that is not the field, a subfield of it, or the integers or rationals."""
        self.symbols.require(ring)
        if ring.modulus and self.field.degree > 1:
            require_root(ring.modulus, self.symbols)

    def over(self, value: Any, ring: Ring) -> Any:
        """Return nested lists of cells as they are meant over a stated ring."""
        self.require(ring)
        own = ring.encoded and ring.modulus is not None and ring.order in (None, self.field.order)
        if self.field.degree == 1 or (own and not ring.letter):
            return value
        if ring not in self._under:
            self._under[ring] = Entries(self.field, ring, self.symbols)
        self._require_all_exact(value)
        return mapped(value, self._under[ring]._known)

    def scaled(self, value: Any, factor: str) -> Any:
        """Return nested lists of cells times a product such as `1/2*1` or `1*Z(5)^0`."""
        symbols = self.symbols
        scalar = evaluated(f"({factor})", symbols, Ring())
        if scalar is None:
            raise InputError(f"the factor {quoted(factor.removeprefix('1*').removesuffix('*1'))} is not a number")
        if self.field.degree > 1 and not _NAMED.search(factor):
            mapped(value, self._require_unambiguous)
        value = self.over(value, Ring())
        if scalar == 1:
            return value
        self._require_all_exact(value)

        def times(cell: Any) -> Any:
            known = self._known(cell)
            if not isinstance(known, Known):
                return known
            entry = known.entry
            element = symbols.decoded(int(entry), Ring()) if self.field.order else flint.fmpq(entry)
            return Known(symbols.entry(scalar * element))

        return mapped(value, times)

    def rows(self, value: Any) -> Rows:
        """Return a square matrix as plain entries, or say at which row and column it is none."""
        self._require_all_exact(value)
        return self.rows_as_shown(value)

    def rows_as_shown(self, value: Any) -> Rows:
        """Return the same as `rows`, even if the text is a display that may have rounded the entries."""
        if isinstance(value, np.ndarray):
            value = _cells(value)
        require_square(value)
        if self.field.degree > 1 and "Mod(" in self.symbols.opening and _holds_residue(value):
            value = self.over(value, Ring())
        # True and 1.0 are equal to 1 as keys, so only integers and text are looked up.
        read = self.__getitem__ if {*map(type, chain.from_iterable(value))} <= {int, str} else self.entry
        try:
            rows = tuple([tuple(map(read, row)) for row in value])
        except InputError:
            for i, row in enumerate(value, 1):
                try:
                    list(map(read, row))
                except InputError:
                    for j, cell in enumerate(row, 1):
                        with located(f"row {i}, column {j}"):
                            read(cell)
            raise
        self._require_one_spelling(value)
        return rows

    def array(self, value: Any) -> Array:
        """Return a square matrix as a new array of the field."""
        if type(value) is np.ndarray and value.dtype == np.int64 and self.field.order:
            require_shape(value.shape)
            if value.min() >= 0 and value.max() < self.field.order:
                return np.array(value, self.field.dtype, order="C")
            if self._prime:
                return np.ascontiguousarray(value.astype(self.field.dtype, copy=False) % self._prime)
        if isinstance(value, Scattered) and value.places is not None:
            with suppress(InputError):  # `rows` says where
                return self._sparse_array(value, value.places)
        return self.field.array(self.rows(value))

    def _sparse_array(self, rows: Scattered, places: list[tuple[int, int]]) -> Array:
        array = self.field.zeros(len(rows), len(rows))
        cells = [rows[i][j] for i, j in places]
        self._evidence.require_exact(cells)
        array[[i for i, _ in places], [j for _, j in places]] = self.field.array(list(map(self.entry, cells)))
        self._require_one_spelling([cells])
        return array

    @cached_property
    def _evidence(self) -> Evidence:
        return Evidence(self.symbols.opening)

    def _require_all_exact(self, value: Any) -> None:
        """Refuse rounded cells in a row, a matrix or a list of matrices, before their spellings are lost."""
        if not self.symbols.opening or not isinstance(value, list):
            return
        if depth(value) > 2:
            for matrix in value:
                self._require_all_exact(matrix)
        else:
            self._evidence.require_exact(chain.from_iterable(row if isinstance(row, list) else [row] for row in value))

    def _require_one_spelling(self, rows: Any) -> None:
        """Refuse what may be encodings beside an element such as a or z2. Beside Z(4) they are read, with a note."""
        cells = set(filter(lambda cell: isinstance(cell, int | str), chain(*rows))) if self._met_element else ()
        elements = [cell for cell in cells if isinstance(cell, str) and _is_element(cell)]
        if not elements:
            return
        if not all(map(_FROM_GAP.fullmatch, elements)):
            for cell in chain(*rows):
                self._require_unambiguous(cell)
        elif any(map(self._is_ambiguous, cells)):
            advice = f"for multiples of 1, as in GAP, put * One({self.field}) after the matrix"
            self.symbols.note_once("encodings", f"the integers beside Z(…) are read as encodings; {advice}")

    def _known(self, cell: Any) -> Known | Unreadable:
        try:
            return Known(self[cell] if type(cell) in (int, str) else self.entry(cell))
        except InputError as error:
            return Unreadable(str(error))

    def _is_ambiguous(self, cell: Any) -> bool:
        """Amid arithmetic, an integer from p on could be an encoding or a multiple of 1."""
        number = _PLAIN_NUMBER.fullmatch(str(cell).strip()) if isinstance(cell, int | float | str) else None
        return number is not None and max(map(int, number.groups("0"))) >= self.field.characteristic

    def _require_unambiguous(self, cell: Any) -> None:
        if self._is_ambiguous(cell):
            raise InputError(
                f"{quoted(cell)} is ambiguous beside an element or a factor: an encoding, or a multiple "
                f"of 1; state the ring, as in matrix({self.field}, …), or write encodings alone"
            )

    def _number(self, cell: Any) -> int | Fraction:
        if isinstance(cell, Unreadable):
            raise InputError(cell.reason)
        if isinstance(cell, float | np.floating):
            return from_float(cell, decimals=self.field.order is None)
        if isinstance(cell, Decimal) and (decimal := rational(str(cell), decimals=not self.field.order)) is not None:
            return decimal
        number: int | Fraction
        if isinstance(cell, numbers.Integral | flint.fmpz | np.bool_) and not isinstance(cell, bool):
            number = int(cell)
        elif isinstance(cell, numbers.Rational | flint.fmpq) and not isinstance(cell, bool):
            number = Fraction(int(cell.numerator), int(cell.denominator))
        elif isinstance(cell, flint.nmod):
            self.require(Ring(cell.modulus(), residues=True))
            number = int(cell)
        elif isinstance(cell, np.ndarray) and cell.ndim == 0 and cell.dtype.kind in "iuO":
            return self._number(cell.item())
        elif isinstance(cell, list | tuple | range | np.ndarray | dict):
            raise InputError("a list stands where a number should be")
        else:
            raise InputError(self._why_not("" if cell is None else str(cell)))
        if max(abs(number.numerator), number.denominator) >= _DIGITS_BOUND:
            raise InputError(TOO_LONG)
        return number

    def _why_not(self, text: str) -> str:
        if not text:
            return "the cell is empty; write 0 for zero"
        if text in ("...", "…", "⋯", "⋮", r"\cdots", r"\dots", r"\ldots", r"\vdots"):
            return ELIDED
        if text == "*":
            return "'*' is not a number; if a program has left out an entry that did not fit, print the matrix in full"
        if re.fullmatch(r"[-+]?[0-9]{1,3}([, '’][0-9]{3})+(\.[0-9]*)?", text):
            return f"{quoted(text)} is ambiguous, as one number or several; write numbers without digit grouping"
        return f"{quoted(text)} is not a number; write an integer or a fraction, such as -3 or 1/2"


@lru_cache(_REMEMBERED // 16)
def _is_element(cell: str) -> bool:
    return re.search(r"[^\W\d]|\$", cell) is not None and rational(plain(cell).strip(), decimals=True) is None


def _holds_residue(rows: Any) -> bool:
    """Beside one of PARI's residues, an integer is a multiple of 1."""
    return any(isinstance(cell, str) and "Mod(" in cell for cell in chain(*rows))


def _cells(array: Array) -> list[Any]:
    require_shape(array.shape)
    if np.ma.is_masked(array):
        return list(np.ma.asarray(array).tolist())
    array = np.asarray(array)
    integers = whole_numbers(array)
    if integers is not None:
        return list(integers.tolist())
    if array.dtype.kind not in "fuUO":
        raise InputError(f"the array holds {quoted(array.dtype)}; it should hold integers")
    return [list(row) for row in array] if array.dtype.kind == "f" else list(array.tolist())
