"""Tables that pdflatex compiles with no package, whatever their length and whatever characters their text has."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

# One tabular cannot break across pages, and thousands of rows in one exhaust TeX's memory.
_ROWS_A_PAGE = 36

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon"
_SYMBOLS = {
    **{chr(0x3B1 + i): name for i, name in enumerate(f"{_GREEK} phi chi psi omega".split()) if name != "-"},
    **dict(
        zip(
            "ΓΔΘΛΞΠΣΥΦΨΩ",
            ["Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"],
            strict=True,
        )
    ),
    "×": "times",
    "·": "cdot",
    "±": "pm",
    "≤": "leq",
    "≥": "geq",
    "≠": "neq",
    "≈": "approx",
    "≅": "cong",
    "∈": "in",
    "⊂": "subset",
    "⊆": "subseteq",
    "⊕": "oplus",
    "⊗": "otimes",
    "→": "to",
    "∞": "infty",
    "ℓ": "ell",
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_SPELLINGS = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: f"$\\{name}$" for c, name in _SYMBOLS.items()},
    **{
        c: f"\\{name}{{}}"
        for c, name in zip("ßøØæÆœŒłŁı", ["ss", "o", "O", "ae", "AE", "oe", "OE", "l", "L", "i"], strict=True)
    },
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    "…": r"\dots{}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
}


def latex_text(text: str) -> str:
    r"""Return any text as LaTeX that prints it. A character that has no spelling is shown by its code.

    >>> print(latex_text("α_2, Erdős, q² & 中"))
    $\alpha$\_2, Erd\H{o}s, q$^{2}$ \& {[}U+4E2D]
    """
    return "".join(map(_spelling, unicodedata.normalize("NFC", text)))


def latex_table(header: Sequence[str], rows: Iterable[Sequence[str]], caption: str) -> Iterator[str]:
    """Yield the lines of a table whose cells and caption are LaTeX: a float if it fits a page, or else pages."""
    rest = iter(rows)
    pages = iter(lambda: list(islice(rest, _ROWS_A_PAGE)), [])
    first = next(pages, [])
    following = next(pages, [])
    # A caption outside a float has to be told what it belongs to.
    opening = r"\expandafter\def\csname @captype\endcsname{table}" if following else r"\centering"
    environment = "center" if following else "table"
    yield f"\\begin{{{environment}}}\n{opening}\n\\caption{{{caption}}}\n"
    if following:
        yield "\\nopagebreak\n"
    yield from _tabular(header, first)
    while following:
        yield "\n"
        yield from _tabular(header, following)
        following = next(pages, [])
    yield f"\\end{{{environment}}}\n"


def _tabular(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield f"\\begin{{tabular}}{{{'r' * len(header)}}}\n\\hline\n{' & '.join(header)} \\\\\n\\hline\n"
    yield from (" & ".join(row) + " \\\\\n" for row in rows)
    yield "\\hline\n\\end{tabular}\n"


def _spelling(c: str) -> str:
    if c in _SPELLINGS or c.isascii() or not c.isprintable():
        return _SPELLINGS.get(c, c if c.isprintable() else " ")
    parts = unicodedata.normalize("NFKD", c)
    base = parts[0]
    marks = parts[1:]
    kind = unicodedata.decomposition(c).partition(" ")[0]
    if kind in ("<super>", "<sub>") and (plain := parts.replace("−", "-")).isascii():
        return f"${'^' if kind == '<super>' else '_'}{{{plain}}}$"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return latex_text(parts) if not marks and base != c else f"{{[}}U+{ord(c):04X}]"
