"""Cutting a row of text into cells, and telling cells that are meant as entries from words."""

import csv
import re
from collections.abc import Sequence
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.numerals import DECIMAL, HEXADECIMAL
from commutant.readers.files.source import plain
from commutant.readers.items import Unreadable, quoted
from commutant.readers.limits import MARGIN, MAX_SIZE

# A row may also hold a label and a margin. Whatever is cut off beyond that leaves it too long anyway.
MAX_CELLS = MAX_SIZE + MARGIN
# What may name the generator of GF(p^k) without having been set.
LETTER = r"\\?(?:alpha|beta|gamma|omega|theta|zeta|xi)|_?[a-zα-ω]"
# What GAP, Julia and LaTeX print for zero.
DOTS = (".", "⋅", "·", r"\cdot")

_COMMENT = re.compile(r"\s(?:#(?![A-Z/0]{3})|%\s|%%|//).*")
_BRACKET = re.compile(r"[\[\](){}]")
_GROUP = r"\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_OPERATOR = r"(?:[-+*/^]|//|\.\^)"
_SPACED = re.compile(rf"(?:\"[^\"]*+\"|{_GROUP}|\s++{_OPERATOR}\s++|\S)++")
_BETWEEN_COMMAS = re.compile(rf"((?:{_GROUP}|[^,])*+),")
_NEEDS_CARE = re.compile(rf"[(\"']|\s{_OPERATOR}\s")
_NUMBER = re.compile(
    rf"(?:{DECIMAL})(?:\s*//?\s*[-+]?[0-9]+)?|[-+]?[0-9][0-9.,^]*|{HEXADECIMAL}|[.⋅·]|z\^[0-9]+"
    r"|.{0,9}?(?:\b(?:Z|Mod|Zmod[pn]ZObj|np\.(?:u?int|float)[0-9]+)\(|\\.?frac).*"
)
_NAMES = re.compile(r"(?:\$|\b[A-Z]\w?)\.1|\\?[^\W\d²³⁰-⁹][^\W²³⁰-⁹]*")
_ARITHMETIC = re.compile(r"[-+*^/(){}⋅· 0-9²³¹⁰-⁹]*")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def meant_as_entries(cells: Sequence[Any], degree: int) -> list[bool]:
    """Say of each cell whether it is meant as an entry, right or wrong, of a field of this degree.

    One letter is the field's generator, but several different ones are labels.

    >>> meant_as_entries(["a", "a + 1", "2"], 2), meant_as_entries(["a", "b", "2"], 2)
    ([True, True, True], [False, False, True])
    """
    numbers = [not isinstance(cell, str) or _NUMBER.fullmatch(cell) is not None for cell in cells]
    if degree == 1 or all(numbers):
        return numbers
    letters = [None if number else _letter(cell, degree) for cell, number in zip(cells, numbers, strict=True)]
    several = len(set(letters) - {None}) > 1
    return [
        number or (letter is not None and not (several and cell == letter != f"z{degree}"))
        for cell, number, letter in zip(cells, numbers, letters, strict=True)
    ]


def split_entries(text: str, most: int = MAX_CELLS) -> list[str]:
    """Cut at the commas if there are any, and otherwise at the spaces. `Mod(1, 5)` and `a + b` stay whole."""
    if not _NEEDS_CARE.search(text):
        return list(map(str.strip, text.split(",", most))) if "," in text else text.split(None, most)
    cells = _BETWEEN_COMMAS.findall(text + ",")
    return [unquoted(cell.strip()) for cell in (cells if len(cells) > 1 else _SPACED.findall(text))]


def split_outside_brackets(text: str, marks: str) -> list[str]:
    """Cut at each of these characters that no brackets enclose."""
    mark_or_bracket = re.compile(rf"[\[\](){{}}{re.escape(marks)}]")
    parts = []
    start = 0
    at = 0
    level = 0
    while found := (_BRACKET if level > 0 else mark_or_bracket).search(text, at):
        at = found.end()
        if found[0] in marks:
            parts.append(text[start : found.start()])
            start = at
        else:
            level += 1 if found[0] in "[({" else -1
    return [*parts, text[start:]]


def split_line(line: str) -> tuple[list[Any], str]:
    """Return the cells of a table's line and their delimiter, which is "" for spaces."""
    text = plain(line)
    if '"' not in text:
        text = _COMMENT.sub("", text) if "#" in text or "%" in text or "//" in text else text
    bare = re.sub(r'"[^"]*"', "", text) if '"' in text else text
    if bare.rstrip().endswith(";") and bare.count(";") == 1 and len(split_entries(text)) > 1:
        return split_line(text.rstrip()[:-1])  # the semicolon ends the row, as in MATLAB
    if "&" in bare:
        text = text.rstrip().removesuffix("\\\\")
    delimiter = next((mark for mark in ";|&" if mark in bare), "")
    if not delimiter and "\t" in bare and not re.search(r",\s*\t|\t\s*,", bare):
        # Where spaces part the entries, a tab at either end is only a margin.
        delimiter = "\t" if "\t" in bare.strip() or len(split_entries(text)) < 2 else ""
    if not delimiter and not (bare != text and "," in bare):
        cells = split_entries(text)
        return cells, "," if "," in text and len(cells) > 1 else ""
    delimiter = delimiter or ","
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True)) if bare != text else []
    except csv.Error as error:
        raise InputError(f"a quoted cell cannot be read: {error}") from None
    cells = list(map(str.strip, cells or text.split(delimiter, MAX_CELLS)))
    # Semicolons come from the locales in which a comma marks decimals, and a point may group thousands.
    if "," in text or (delimiter == ";" and "." in text):
        return [in_any_locale(cell, points=delimiter == ";") for cell in cells], delimiter
    return cells, delimiter


def unquoted(cell: str) -> str:
    """Return a cell without the quotation marks around it."""
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] in "\"'" else cell


def _letter(cell: str, degree: int) -> str | None:
    """Return the one name in a cell that is a polynomial in a generator."""
    names = set(_NAMES.findall(cell))
    if len(names) != 1 or not _ARITHMETIC.fullmatch(_NAMES.sub("", cell)):
        return None
    name: str = names.pop()
    return name if re.fullmatch(rf"{LETTER}|z{degree}|.*\.1", name) else None


def in_any_locale(cell: str, *, points: bool) -> str | Unreadable:
    """Return a cell with a decimal point, unless a comma may group its thousands, or one of the `points`."""
    if _GROUPED.fullmatch(cell) and ("," in cell or points):
        digits = re.sub("[.,]", "", cell)
        return Unreadable(f"{quoted(cell)} is ambiguous: {digits} or a decimal; write {digits}, or a fraction")
    return cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell
