"""Statements that only ask something about a matrix, such as its rank, and so leave it as it is."""

import re
from collections.abc import Container

from commutant.readers.entries.rings import NAME

# Functions that nobody would use to write another matrix.
_FUNCTION = (
    r"(?i:(?:mat)?(?:\w*poly(?:nomial)?|det(?:erminant)?|permanent|rank|nullity|trace|tr|size|(?:multiplicative_)?order"
    r"|parent|base_?ring|type(?:of)?|n_?rows|n_?cols|shape|dimensions?|eig\w*|is_?\w+|\w+form|jordan\w*|diagonalize"
    r"|frobenius|rref|elementary_?divisors\w*|invariant_?factors|\w*kernel\w*|ker|null_?space\w*|centrali[sz]er\w*"
    r"|ConvertToMatrixRep)(?:_?mat)?)"
)
_INNER_CALL = r"\w\((?:[\w\s,^]|\w\([\w\s,^]*\))*\)"
_QUESTION = re.compile(
    rf"""(?: (?P<targets> \[?\w+ (?:,[ ]*\w+)* \]? ) [ ]* (?::?=|<-) [ ]* )?    # J, P =
    (?: %?time[ ] | (?:print|factor|Factors)[ (] )*
    (?:[\w.]+\.)? {_FUNCTION}                                                  # A.rank or rank
    (?: \( (?:[\w\s,='"]|{_INNER_CALL})* \) | \[[\w\s,]*\] | (?:[ ]matrix)?[ ]\w+ )  # (A), [A], or no brackets
    (?:\.factor\(\))? \)* :?""",
    re.VERBOSE,
)
_LAST_VALUE = ("ans", "last", "oo", "_")
# Without prompts, only a number or a truth value right below a question is known to be its answer.
SHORT_ANSWER = re.compile(r"[;: ]*+\n[ \t]*+(?:ans = )?(?:-?[0-9]++(?:/[0-9]++)?|[tT]rue|[fF]alse)[ \t]*+(?=\n|\Z)")


def answer_names(statement: str, matrices: Container[str], others: Container[str]) -> list[str] | None:
    """Return the names that a question about any of these variables gives its answer, or None if it is no question."""
    if len(statement) > 1000 or not (found := _QUESTION.fullmatch(statement)):
        return None
    targets = re.findall(NAME, found["targets"] or "")
    names = re.findall(NAME, statement)
    asked = any(name in matrices or name in others or name in _LAST_VALUE for name in names)
    return targets if asked and not any(name in matrices for name in targets) else None
