"""Maple's `<<1, 3> | <2, 4>>`, in which commas stack and bars join, and its `<1, 2; 3, 4>`."""

from typing import Any

from commutant.core.errors import InputError
from commutant.readers.notations.brackets import Brackets


def angles(parser: Brackets, level: int = 0) -> list[list[Any]]:
    """Read the angle brackets that come next."""
    cursor = parser.cursor
    blocks = []
    marks = list[str]()
    parser.open()
    while marks[-1:] != [">"]:
        blocks.append(angles(parser, level + 1) if parser.skip() == "<" and level < 2 else [[parser.word()]])
        if parser.skip() not in (",", "|", ";", ">"):
            raise parser.expected("a comma, a bar or '>'")
        marks.append(cursor.peek())
        cursor.at += 1
    return _assembled(blocks, marks[:-1])


def _assembled(blocks: list[list[list[Any]]], marks: list[str]) -> list[list[Any]]:
    if ";" in marks and "|" not in marks:
        marks = ["|" if mark == "," else "," for mark in marks]
    elif len(set(marks)) > 1:
        raise InputError("commas and bars in one pair of angle brackets are not read; write [[1, 2], [3, 4]]")
    rows = list[list[Any]]()
    band = blocks[0]
    for mark, block in zip(marks, blocks[1:], strict=True):
        if mark == ",":
            rows = rows + band
            band = block
        elif len(band) == len(block):
            band = [left + right for left, right in zip(band, block, strict=True)]
        else:
            raise InputError("the columns between these angle brackets differ in length")
    return rows + band
