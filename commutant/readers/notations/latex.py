"""LaTeX's matrix environments, and the plain TeX `\\pmatrix{…}` that PARI prints."""

import re
from typing import Any

from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import Ring, order_of
from commutant.readers.entries.shapes import mapped
from commutant.readers.files.cursor import Cursor
from commutant.readers.limits import MAX_SIZE
from commutant.readers.lines.cells import DOTS

OPENING = r"\\begin\{(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)\}|\\p?matrix\s*\{"
# What may stand between a matrix and its factor, and what else surrounds one without changing it.
BESIDE = r"\\(?:left|right|[bB]igg?[lr]?)\s*(?:[()\[\].]|\\[{}])|\\displaystyle|\\[,;! ]"
DECORATION = (
    BESIDE + r"|\$|\\[\[\]()]|\\q?quad|\\(?:mbox|text)\{[^{}]*:\s*\}"
    r"|\\label\{[^{}]*\}|\\(?:begin|end)\{(?:equation|align|gather|displaymath|math|center|document)\*?\}"
)
DECORATIONS = rf"[^\S\n]*+(?:(?:{DECORATION})[^\S\n]*+)*+"

_OPENING = re.compile(rf"(?:{OPENING})(?:\[[lcrtb]\])?(?:(?<=array\}}|bular\}})\s*\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?")
# A factor may stand in front of a matrix without a sign of multiplication.
_FACTOR = re.compile(
    r"(?P<sign>-\s*)?(?:\\[dt]?frac\s*\{?(?P<above>-?[0-9]+?)\}?\{?(?P<below>[0-9]+)\}?\s*+|(?P<whole>[0-9]+))?"
    rf"[ \t]*+(?:\\cdot\s*+)?(?:(?:{BESIDE})\s*+)*+(?={OPENING})"
)
_MODULUS = re.compile(rf"(?:\s|{DECORATION})*?\\[pb]?mod\s*\{{?([0-9]+)\}}?")
_RESIDUE = re.compile(r"^([0-9]+) mod ([0-9]+)$")
_GENERATOR = re.compile(r"(?<![A-Za-z])z_\{([1-9][0-9]{0,3})\}")
_BODY = re.compile(r"[^\\{}%]++|%[^\n]*|\{(?:[^{}]|\{[^{}]*+\})*+\}|\\(?!end\b)(?s:.)")
_CLOSING = re.compile(r"\\end\{[A-Za-z*]+\}|\}")
_ROW_END = re.compile(r"\\\\(?:\[[^\]]*\])?|\\cr\b")
_SPACING = re.compile(r"\\(?:[,;:! ]|hline|(?:top|mid|bottom)rule|hfill|displaystyle|h?phantom\{[^{}]*\})|~")


def begins(text: str, at: int) -> bool:
    """Say whether a matrix begins at this place, perhaps with a factor."""
    return _FACTOR.match(text, at) is not None


def read(cursor: Cursor, entries: Entries) -> Any:
    """Read a matrix with its factor, and with the modulus that follows it."""
    factor = cursor.take(_FACTOR)
    rows = mapped(latex_rows(cursor), lambda cell: _with_generators(cell, entries.field.degree))
    if modulus := cursor.take(_MODULUS):
        rows = entries.over(rows, Ring(order_of(modulus[1], {}), residues=True))
    if not factor or not any(factor.groups()):
        return rows
    number = f"{factor['above']}/{factor['below']}" if factor["above"] else factor["whole"] or "1"
    return entries.scaled(rows, f"-{number}" if factor["sign"] else number)


def latex_rows(cursor: Cursor) -> list[list[str]] | None:
    """Return the cells of the environment that comes next, if one does."""
    if not cursor.take(_OPENING):
        return None
    text = re.sub(r"(?<!\\)%[^\n]*", "", cursor.run(_BODY))
    if not cursor.take(_CLOSING):
        raise cursor.error(r"the LaTeX matrix is not closed; its \end{…} or a brace is missing")
    rows = (_SPACING.sub(" ", row) for row in _ROW_END.split(text, maxsplit=2 * MAX_SIZE))
    return [list(map(_cell, row.split("&", MAX_SIZE))) for row in rows if row.strip()]


def _with_generators(cell: str, degree: int) -> str:
    """Return a cell with Sage's `z_{2}` as `z2`, where the field has a subfield of that degree."""
    return _GENERATOR.sub(lambda found: found[0] if degree % int(found[1]) else f"z{found[1]}", cell)


def _cell(text: str) -> str:
    return "0" if text.strip() in DOTS else _RESIDUE.sub(r"Mod(\1, \2)", text.strip()).replace(r"\*", "*")
