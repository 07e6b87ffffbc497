"""Plain-text tables. Nothing in a cell is read as markup, wrapped or rounded."""

import shutil
from collections.abc import Iterable, Mapping

from commutant.core.checks import Check, shown_to_people
from commutant.writers.columns import printable as printable
from commutant.writers.columns import table as table
from commutant.writers.numbers import integer_text, share_cells

_BAR_WIDTH = 30


def dimension_table(
    dimensions: Mapping[int, int], intervals: Mapping[int, tuple[float, float]] | None = None, *, unit: str = "matrices"
) -> str:
    """Return a distribution with counts, shares and bars, and for a sample the shares' confidence intervals.

    >>> print(dimension_table({2: 14, 4: 2}))
    dimension  matrices   share
            2        14  87.50%  ██████████████████████████████
            4         2  12.50%  ████▎
        total        16
    """
    total = sum(dimensions.values())
    largest = max(dimensions.values(), default=1)
    rows = [["dimension", unit, "share", "95% interval"]]
    for dimension, count in sorted(dimensions.items()):
        ends = intervals[dimension] if intervals else None
        rows.append([str(dimension), integer_text(count), *share_cells(count, total, ends)])
    rows.append(["total", integer_text(total), "", ""])
    head, *lines, foot = table([row if intervals else row[:3] for row in rows], right=range(4)).splitlines()
    # Numbers are never cut, so the bars take what they leave of a line.
    width = min(shutil.get_terminal_size((1000, 1)).columns - len(head) - 2, _BAR_WIDTH)
    if width >= 3:
        bars = (_bar(count, largest, width) for _, count in sorted(dimensions.items()))
        lines = [f"{line}  {bar}" for line, bar in zip(lines, bars, strict=True)]
    return "\n".join([head, *lines, foot])


def check_table(checks: Iterable[Check]) -> str:
    """Return a line for each check."""
    return table(
        ("passed" if check.passed else "FAILED", check.name, check.detail) for check in shown_to_people(checks)
    )


def check_summary(checks: Iterable[Check], *, listed: bool = False, strength: str | None = None) -> str:
    """Return the lines that end a result, after each check that failed, or if `listed` after every check."""
    made = shown_to_people(checks)
    failed = [check for check in made if not check.passed]
    verdict = "the check passed" if len(made) == 1 else f"all {len(made)} checks passed"
    if failed:
        verdict = f"{len(failed)} of {len(made)} checks FAILED"
    lines = check_table(made if listed else failed), verdict if made else "", strength and f"strength: {strength}"
    return "\n".join(filter(None, lines))


def _bar(count: int, largest: int, width: int) -> str:
    full, eighths = divmod(max(8 * width * count // largest, 1), 8)
    return "█" * full + " ▏▎▍▌▋▊▉"[eighths].strip()
