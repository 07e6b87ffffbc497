"""What a terminal adds to a paste: prompts, the tags of results, and the backslashes of wrapped lines."""

import re

from commutant.readers.files.cursor import Cursor

_PROMPTS = (
    r"(?:>>>?|sage:|(?:gap|brk|julia|oscar|magma|Magma|R)>|(?:\(\d\d:\d\d\) )?gp ?>|octave(?::\d+)?>|i\d+ :|\(%i\d+\)"
    r"|In ?\[\d+\]:=?|[>?](?=\s))"
)
PROMPT = re.compile(rf"[^\S\n]*+{_PROMPTS}[^\S\n]*+")
RESULT = re.compile(
    r"[^\S\n]*+(?:%\d+ =|Out ?\[\d+\](?://\w+Form)?[:=]|ans =|\(%o\d+\)|o\d+ =(?! *\{?(?:\{[-0-9, ]+\} *)?\|))[^\S\n]*+"
)
# What may stand at the start of a line on which a command goes on, and the dashes at which Macaulay2 wraps a list.
CONTINUATION = r"\\\n(?:[ \t]*+\.{3,4}:)?|\n(?:[ \t]*+(?:\.{3,4}:|>(?=\s))|\.\.\.(?= ++[^\s.])| {5,}+-{20,}+(?=\n))"
# The same with Octave's dots, and behind an operator with R's prompt too, which would else be a sum.
BREAK = rf"\.\.\.[ \t]*+\n|{CONTINUATION}"
BREAK_AFTER_OPERATOR = rf"\n\+ |{BREAK}"
# The lines from the end of a command up to the next prompt, or to the end of the text.
OUTPUT = re.compile(rf"(?:[;: ]*+\n(?![^\S\n]*+{_PROMPTS}).*+)*+")

_WRAPPED = re.compile(r"[-+0-9 .z^/]*+\\\n")


def on_one_line(code: str) -> str:
    """Return a piece of a command without its line ends and their prompts."""
    if "\n" not in code:
        return code.strip()
    return " ".join(re.sub(rf"(?<=[-+*/^=]) *\n\+ |{BREAK}", " ", code).split())


def unwrapped_line(cursor: Cursor) -> str:
    """Take a row of numbers together with the lines to which GAP has wrapped it, even within a number."""
    return cursor.run(_WRAPPED).replace("\\\n", "") + cursor.take_line()
