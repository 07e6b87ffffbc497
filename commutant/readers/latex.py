"""LaTeX's matrix environments, and the plain TeX `\\pmatrix{…}` that PARI prints."""

import re

from commutant.readers.cursor import Cursor
from commutant.readers.limits import MAX_SIZE

OPENING = r"\\begin\{(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)\}|\\p?matrix\s*\{"
# What surrounds a matrix without changing it.
DECORATION = (
    r"\$|\\[\[\]()]|\\(?:left|right|[bB]igg?[lr]?)\s*(?:[()\[\].]|\\[{}])|\\displaystyle|\\q?quad|\\[,;! ]"
    r"|\\label\{[^{}]*\}|\\(?:begin|end)\{(?:equation|align|gather|displaymath|math|center|document)\*?\}"
)

_OPENING = re.compile(rf"(?:{OPENING})(?:\[[lcrtb]\])?(?:(?<=array\}}|bular\}})\s*\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?")
_BODY = re.compile(r"[^\\{}%]++|%[^\n]*|\{(?:[^{}]|\{[^{}]*+\})*+\}|\\(?!end\b)(?s:.)")
_CLOSING = re.compile(r"\\end\{[A-Za-z*]+\}|\}")
_ROW_END = re.compile(r"\\\\(?:\[[^\]]*\])?|\\cr\b")
_SPACING = re.compile(r"\\(?:[,;:! ]|hline|(?:top|mid|bottom)rule|hfill|displaystyle|h?phantom\{[^{}]*\})|~")


def latex_rows(cursor: Cursor) -> list[list[str]] | None:
    """Return the cells of the environment that comes next, if one does."""
    if not cursor.take(_OPENING):
        return None
    text = re.sub(r"(?<!\\)%[^\n]*", "", cursor.run(_BODY))
    if not cursor.take(_CLOSING):
        raise cursor.error(r"the LaTeX matrix is not closed; its \end{…} or a brace is missing")
    rows = (_SPACING.sub(" ", row) for row in _ROW_END.split(text, maxsplit=2 * MAX_SIZE))
    return [[cell.strip() for cell in row.split("&", MAX_SIZE)] for row in rows if row.strip()]
