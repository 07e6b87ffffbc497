"""Continuation lines. What is written across the end of a line is read as a whole, or refused."""

import re

from commutant.readers.lines.prompts import CONTINUATION
from commutant.readers.notations import latex

# Brackets with what they hold, three deep.
GROUP = r"[(\[{](?:[^()\[\]{}]|[(\[{](?:[^()\[\]{}]|[(\[{][^()\[\]{}]*+[)\]}])*+[)\]}])*+[)\]}]"

# A title in a list, after a blank line, is neither a factor nor a term.
BULLET = r"[ \t]*+\n[ \t]*+\n\s*+[-*] [^\W\d]{3}[\w ]*+\n"
# To the next line with something on it.
_DOWN = r"(?:[ \t]*+(?:(?:#|//|%|-- )[^\n]*+)?\n(?:>[ \t]*+(?=\n))?)++[ \t]*+"
# Signs that begin no statement and no row. A plus or a minus counts only with one term, for it may be a title's bullet.
_OPERATOR = (
    r"(?:\^|/(?![/*])|\*\*? ?-?[0-9(]|\.[*/^']|\.\w+\(|\.T\b|[@!] ?[\[(\w]+[\[(]|%[*>/ox]%|[~'][ \t;]*+(?:\n|\Z)"
    r"|mod \w++[ \t]*+;|[-+] ++[^\s\[]++[ \t]*+(?:\n|\Z)|[-+] ?[^\s\[,;]++ *+;[ \t;]*+(?:\n|\Z)|\+ \w*+[(\[])"
)
_AFTER_PROMPT = r"(?:>|\.{3,4}:?) ++(?:[-+*/^!.~'@%]|mod\b)(?<!//)(?![/*] )"
# What shows, below a value or a statement without a semicolon, that it has not ended.
GOES_ON = re.compile(rf"(?!{BULLET}){_DOWN}(?:{_AFTER_PROMPT}|{_OPERATOR})")

_ENDS_OPEN = re.compile(r"[-+*/^~@!(\\] *(?:\.\.\.)?\s*$|\.\.\.\s*$")
_ONLY_ARITHMETIC = re.compile(
    r"\s*(?:[-+*/^~@]|[*/^] ?[-({]*[0-9][-0-9/)};]*|\^\{?T\}?|(?:\S+ ?)?[*/] ?(?:\.\.\.|\\))\s*"
)
_ARGUMENTS = re.compile(rf"(?:{CONTINUATION}|\s)++\(")
_ONE_ARGUMENT = re.compile(rf"\s*+\(\s*+\w*+{GROUP}\s*+\)")
_SIGNED_MATRIX = re.compile(rf"(?:{CONTINUATION}|\s)++-\w*+[(\[]")
_LATEX_BELOW = re.compile(rf"[ \t]*+\n[ \t]*+(?:(?:{latex.BESIDE})\s*+)*+(?:{latex.OPENING})")
_LATEX_FACTOR = re.compile(
    r"(?:=[^=$]*[\w}]|^[\s$]*-?[0-9]+ ?\\?[a-z]*|\\(?:sqrt|[dt]?frac)\b.*\}|\\(?:cdot|times|lambda|alpha|omega))\s*$"
)


def is_unfinished(text: str, below: str, *, code: bool) -> bool:
    """Say whether a line that would be passed over may be a part of what stands next to it.

    `below` begins where `text` ends. Unless it is known to be `code`, the text may be any title.
    """
    if _ONLY_ARITHMETIC.fullmatch(text) or (_LATEX_BELOW.match(below) and _LATEX_FACTOR.search(text)):
        return True
    if not code:
        function = text.strip().isidentifier() and _ONE_ARGUMENT.match(below)
        return bool(function or re.search(r"=.*[-+*/^~@(]\s*$", text))
    if below.startswith(";"):
        return False
    called = re.search(r"(?<![\w.])[^\W\d][\w.]*$", text) and _ARGUMENTS.match(below)
    signed = ":=" in text and _SIGNED_MATRIX.match(below)
    return bool(called or signed or _ENDS_OPEN.search(text) or GOES_ON.match(below))
