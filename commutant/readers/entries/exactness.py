"""The one place that decides whether a number is exact, or was rounded before it came here.

A program that displays a matrix prints a limited number of digits. So a number is refused if the text shows such a
limit, and the number may have been cut by it. There are three kinds of evidence:

    the number    its mantissa stops before the units, as in 1.23457e6; or it fills a binary float
    the matrix    its decimals are padded with zeros to a fixed length, as in 0.3333 and 2.0000
    the text      it has the layout of a `Display` whose limit is known, such as R's seven digits

Without evidence a number is exact, as a typed 0.25 or 1e6 is. Rounding that leaves no trace cannot be found: R prints
both 1 and 0.99999999 as 1. Python callers give no text, so only `exact_float` and `require_exact_decimal` judge theirs.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from commutant.core.errors import InputError
from commutant.readers.files.source import plain
from commutant.readers.items import note, quoted

# A decimal of so many digits may be a double that was printed in full.
DOUBLE_DIGITS = 15
# A spreadsheet writes a number with an exponent from this size on, and keeps six digits of it.
_SPREADSHEET_BOUND = 10**11
_REMEMBERED = 2**16
# A double holds every integer below this.
_EXACT_DOUBLES = 2**53
_IN_FULL = "write integers or fractions, or save the matrix with all of its digits"
OCTAVE_IN_FULL = "print it with mat2str(A, 17), and fractions as mat2str(d * A) / d"


@dataclass(frozen=True)
class Display:
    """How a `program` shows a matrix, which its `layout` gives away, and how to get the matrix `in_full`.

    It prints at most `digits` significant digits. A decimal with `many_digits` of them, or with `many_places` after
    the point, is at that limit, or one short of it where a last zero would be left off.
    """

    program: str
    layout: str
    in_full: str
    digits: int
    many_digits: int
    many_places: int | None = None


_FOUR_PLACES = r"-?[0-9]++\.[0-9]{4}(?:e[-+][0-9]++)?"
_OCTAVE = Display(
    "Octave or MATLAB",
    rf"^\w++ =\n\n(?:  ++[-0-9*]| *+Columns? [0-9]|Diagonal Matrix)|Compressed Column Sparse|^\w++ = {_FOUR_PLACES}$"
    rf"|^ *+(?:0  ++)*+{_FOUR_PLACES}(?:  ++(?:{_FOUR_PLACES}|0))*+ *+$",
    OCTAVE_IN_FULL,
    digits=5,
    many_digits=5,
    many_places=4,
)
_TORCH = Display("PyTorch", r"(?<![.\w])tensor\(\[", "print A.tolist()", digits=5, many_digits=5, many_places=4)
_JULIA = Display("Julia", r"[0-9]×[0-9]++ .{0,80}Float[0-9]", "print it with show(rationalize.(A))", 6, 5)
_MACAULAY2 = Display("Macaulay2", r": Matrix RR", "give the matrix over ZZ or QQ", 6, 5)
# The first whose layout is found counts.
_DISPLAYS = (
    Display("R", r'\[,1\]|^\[1,\]|Matrix of class "', "print it with dput(A), or save it with write.csv", 7, 6),
    _JULIA,
    _MACAULAY2,
    _TORCH,
    Display(
        "NumPy",
        r"(?<![.\w])array\(\[|^\[\[++ *+-?[0-9]++\.[-+0-9e]*+[ \]]",
        "print A.tolist(), or save it with numpy.savetxt",
        digits=9,
        many_digits=8,
        many_places=7,
    ),
    Display("Mathematica", r"\{\s*+\{\s*+-?[0-9]", "print it with InputForm[Rationalize[A, 0]]", 6, 6),
    _OCTAVE,
    # pandas, and R's matrices with names: columns that spaces align, with no brackets or commas.
    Display(
        "a printed table",
        r"^(?=[^\n]*?  )[^\n,;\[\]|&#%⎡⎢⎣]*[0-9](?:\.[0-9]|e[-+])[^\n,;\[\]|&]*+$|^  ++\w[\w. ]*+\n\w[\w.]*+ ++-?[0-9]",
        "save it with pandas's to_csv or R's write.csv",
        digits=6,
        many_digits=6,
        many_places=6,
    ),
)
# These files hold each number in its shortest exact form, unless it is padded.
_SAVED = re.compile(r"%%? ?MatrixMarket|^# type: ", re.IGNORECASE | re.MULTILINE)
_DECIMAL = re.compile(
    r"[-+]? ?(?=\.?[0-9])(?P<whole>[0-9]{0,60}+)(?P<point>\.(?P<places>[0-9]{0,200}+))?"
    r"(?:(?P<mark>[eE]| ?[*×] ?10\^)(?P<exponent>[-+]?[0-9]{1,3}))?"
)
# Octave's `format rat` prints the best fraction that fits a column. So short a one is close to few other numbers.
_SHORT_FRACTION_DIGITS = 4
_RAT_ROW = re.compile(r"^(?: {2,}+-?[0-9]++)*? {2,}+-?[0-9]++/[0-9]", re.MULTILINE)
_FRACTION = re.compile(r"-?([0-9]+)/([0-9]+)")


@dataclass(frozen=True)
class _Numeral:
    """A spelling. In 1.50e+03 the `digits` are 150, the `places` 50, the `mark` e and the `exponent` +03."""

    value: Fraction
    digits: str
    places: str
    has_point: bool
    mark: str
    exponent: str

    @property
    def significant(self) -> int:
        return len(self.digits.strip("0"))

    @property
    def is_padded(self) -> bool:
        """The single zero of 2.0 only says that it is a float."""
        return len(self.places) > 1 and self.places.endswith("0")

    @property
    def is_full(self) -> bool:
        return len(self.digits) >= DOUBLE_DIGITS

    @property
    def lacks_units(self) -> bool:
        return self.value != 0 and int(self.exponent or 0) > len(self.places)

    @property
    def is_binary_fraction(self) -> bool:
        """Say whether it is a fraction such as 0.015625, which rounding gives by a chance of at most 1 in 625."""
        denominator = self.value.denominator
        return denominator >= 16 and denominator.bit_count() == 1


@lru_cache(4096)
def _numeral(cell: str) -> _Numeral | None:
    found = _DECIMAL.fullmatch(plain(cell).strip())
    if not found:
        return None
    whole, point, places, mark, exponent = found.groups("")
    value = int(whole + places) * Fraction(10) ** (int(exponent or 0) - len(places))
    return _Numeral(value, whole + places, places, bool(point), mark, exponent)


class Evidence:
    """What the `opening` of a text shows about the numbers in it."""

    def __init__(self, opening: str) -> None:
        self._saved = _SAVED.search(opening) is not None
        displays = (display for display in _DISPLAYS if re.search(display.layout, opening, re.MULTILINE))
        self._display = None if self._saved else next(displays, None)
        self._format_rat = self._display is _OCTAVE and _RAT_ROW.search(opening) is not None
        # Cells that are exact in any matrix.
        self._exact: set[str] = set()
        self._noted = False

    def require_exact(self, cells: Iterable[Any]) -> None:
        """Refuse the cells of one matrix if any of them may have been rounded.

        >>> Evidence("1e6 0.25").require_exact(["1e6", "0.25"])
        """
        written = [cell for cell in cells if type(cell) is str]
        whole_text = "".join(written)
        has_decimals = "." in whole_text or "e" in whole_text or "E" in whole_text
        if not (has_decimals or self._format_rat or self._display is _MACAULAY2) or self._exact.issuperset(written):
            return
        texts = dict.fromkeys(written)
        numerals = {text: numeral for text in texts if (numeral := _numeral(text))}
        for text in texts:
            numeral = numerals.get(text)
            if reason := self._doubt(numeral) if numeral else self._doubt_fraction(text):
                raise self._refusal(text, reason)
        self._require_no_fixed_length(numerals)
        self._note_decimals(numerals)
        if len(self._exact) < _REMEMBERED:
            self._exact.update(text for text in texts if self._is_exact_anywhere(numerals.get(text)))

    def _is_exact_anywhere(self, numeral: _Numeral | None) -> bool:
        return numeral is None or not numeral.is_padded or (numeral.is_full and self._display is not _OCTAVE)

    def _doubt(self, numeral: _Numeral) -> str | None:
        """Return why a number may have been rounded, whatever stands beside it."""
        if numeral.lacks_units and not numeral.is_full and self._may_have_lost_units(numeral):
            return "it lacks its last digits"
        display = self._display
        if not display:
            return None
        if display in (_OCTAVE, _TORCH) and numeral.is_padded and not numeral.is_full:
            return f"{display.program} pads and cuts every entry to one length"
        if display is _MACAULAY2 and numeral.value >= 10**display.digits:
            return f"{display.program} prints {display.digits} digits of a real number, and then zeros"
        if numeral.value.denominator == 1 or numeral.is_binary_fraction:
            return None
        places = 0 if numeral.exponent else len(numeral.places.rstrip("0"))
        many_places = display.many_places is not None and places >= display.many_places and not numeral.is_full
        if numeral.significant >= display.many_digits or many_places:
            return f"{display.program} shows few more digits, if any"
        return None

    def _may_have_lost_units(self, numeral: _Numeral) -> bool:
        signed = numeral.exponent.startswith("+")  # as C's printf writes it, and people do not
        printed = signed or (numeral.has_point and (self._display is _JULIA or "^" in numeral.mark))
        if self._display and printed:
            return numeral.value >= 10**self._display.digits or (numeral.is_padded and self._display is _OCTAVE)
        if numeral.is_padded:
            return True
        if self._saved:
            return False
        if signed:
            return numeral.value >= (_SPREADSHEET_BOUND if numeral.mark == "E" else 10**DOUBLE_DIGITS)
        # SciPy and Java write the shortest exact form, with a capital E.
        return numeral.mark != "E" and numeral.significant >= 5

    def _doubt_fraction(self, text: str) -> str | None:
        fraction = _FRACTION.fullmatch(text) if self._format_rat else None
        if fraction and len(fraction[1] + fraction[2]) > _SHORT_FRACTION_DIGITS:
            return "format rat prints a fraction that is only near the entry"
        return None

    def _require_no_fixed_length(self, numerals: dict[str, _Numeral]) -> None:
        """Refuse decimals in a format such as %.4f, unless all are integers."""
        padded = {text: numeral for text, numeral in numerals.items() if numeral.is_padded}
        integral = all(numeral.value.denominator == 1 for numeral in numerals.values())
        one_length = len({len(numeral.places) for numeral in numerals.values()}) == 1
        # R and NumPy pad to the longest entry, which is judged by itself.
        pads_to_longest = self._display is not None and self._display.digits >= 7
        for text, numeral in padded.items():
            if self._display is _OCTAVE and not numeral.exponent and (integral or not numeral.value):
                raise self._refusal(text, f"{_OCTAVE.program} prints zero, and a matrix of integers, without a point")
            fixed = len(numeral.places) >= (3 if one_length else 4) and not numeral.is_full
            if fixed and not integral and not pads_to_longest:
                raise self._refusal(text, "the entries are padded or cut to a fixed number of digits")

    def _note_decimals(self, numerals: dict[str, _Numeral]) -> None:
        """Say once that short decimals from a display, and padded ones, are taken as they stand."""
        if self._noted:
            return
        for text, numeral in numerals.items():
            displayed = self._display is not None and numeral.value.denominator > 1
            if not numeral.is_full and (displayed or numeral.is_padded):
                self._noted = True
                note(f"decimals such as {quoted(text)} are taken as exact; if they were rounded, {self._in_full}")
                return

    @property
    def _in_full(self) -> str:
        return self._display.in_full if self._display else _IN_FULL

    def _refusal(self, text: str, reason: str) -> InputError:
        return InputError(f"{quoted(text)} may have been rounded: {reason}; {self._in_full}")


def require_exact_decimal(text: str, number: int | Fraction, digits: str, shift: int) -> None:
    """Refuse a decimal whose spelling alone shows that it was rounded. It is `number`, or `digits` times 10^`shift`."""
    # 1e6 is a million, and SciPy writes 12340 as 1.234E4. But a spreadsheet cuts a longer number to 1.23457E+11.
    signed = "e+" in text.lower()
    if shift > 0 and len(digits.strip("0")) > 3 and (signed or not -_EXACT_DOUBLES < number < _EXACT_DOUBLES):
        raise InputError(f"{quoted(text)} lacks its last digits, and may have been rounded; write them all")
    # NumPy and pandas show a third or a seventh to six places or more.
    if shift <= -6:
        near = Fraction(number).limit_denominator(13)
        if 1000 % near.denominator and abs(near - number) * 10 ** min(-shift, 7) < 1:
            raise InputError(f"{quoted(text)} looks like {near} after it was rounded; write it as a fraction")


def exact_float(value: Any, *, decimals: bool) -> Fraction:
    """Return what a binary float stands for. With `decimals`, 0.1 stands for 1/10."""
    text = str(value)
    precision = np.finfo(type(value))
    if not np.isfinite(value):
        raise InputError(f"{text} is not a number")
    exact = Fraction(*value.as_integer_ratio())
    if abs(exact) >= 2 ** (precision.nmant + 1):
        raise InputError(f"the float {text} is too large to be exact, and may have been rounded; give it as an integer")
    # A rounded float fills its mantissa, so one that leaves much of it empty, in base 2 or 10, is meant as it stands.
    if exact.denominator == 1 or not decimals or exact.numerator.bit_length() <= precision.nmant * 3 // 5:
        return exact
    if len(re.sub(r"e.*|\D", "", text).strip("0")) > precision.precision * 4 // 5:
        raise InputError(f"the float {text} has been rounded; write it as a fraction, such as 1/3")
    return Fraction(text)
