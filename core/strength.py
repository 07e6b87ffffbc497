"""One line that says how strong a result is. `docs/checks.md` says what each phrase proves."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from commutant.core.checks import Check
from commutant.core.values import counted


def strength(specification: Mapping[str, Any], checks: Iterable[Check], *, counted_here: bool) -> str:
    """Return the strength of a result that has passed its checks, given its specification as it is stored.

    >>> strength({"kind": "census", "tally": "class", "visit": "orbits"}, [Check("plan", True)], counted_here=True)
    'plan certified'
    """
    if specification["kind"] != "census":
        return "every record proved"
    if specification.get("sample") is not None:
        return "an estimate from a random sample"
    passed = {check.name for check in checks if check.passed}
    # The check `formula` compares only sums by dimension.
    row_by_row = {"class": "class-sizes", "degrees": "degrees", "dimension": "formula"}[specification["tally"]]
    phrases = ["confirmed by formula"] if row_by_row in passed else []
    if "plan" in passed:
        phrases.append("plan certified")
    elif specification.get("visit") == "orbits":
        phrases.append("its plan has no certificate" if counted_here else "its plan has no certificate here")
    elif counted_here:
        phrases.append("every matrix visited")
    if not counted_here:
        phrases.append("counted elsewhere")
    if "recount" in passed:
        phrases.append("recounted")
    return ", ".join(phrases)


def strength_summary(strengths: Iterable[str | None]) -> str:
    """Return the strengths of several jobs in one line.

    >>> strength_summary(["plan certified", None, "every matrix visited", "plan certified"])
    'plan certified (2 jobs); every matrix visited (1 job)'
    """
    counts = Counter(filter(None, strengths))
    return "; ".join(f"{phrase} ({counted(count, 'job')})" for phrase, count in counts.items())
