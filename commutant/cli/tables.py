"""Plain-text tables. Nothing in a cell is read as markup, wrapped or rounded."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from commutant.core.checks import Check
from commutant.writers.figures import integer_text, interval_text, share_text

_BAR_WIDTH = 30


def printable(text: str) -> str:
    r"""Return text with its control characters spelled out, so that it cannot steer a terminal.

    >>> print(printable("a\x1b[2J\n"))
    a\x1b[2J\n
    """
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def table(rows: Iterable[Sequence[object]], *, right: Collection[int] = ()) -> str:
    """Return rows in aligned columns. Those whose numbers are in `right` are aligned to the right."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(cell.rjust(widths[i]) if i in right else cell.ljust(widths[i]) for i, cell in enumerate(row)).rstrip()
        for row in cells
    )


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
    total, largest = sum(dimensions.values()), max(dimensions.values(), default=1)
    rows = [["dimension", unit, "share", "95% interval", ""]]
    for dimension, count in sorted(dimensions.items()):
        interval = interval_text(intervals[dimension]) if intervals else ""
        rows.append([str(dimension), integer_text(count), share_text(count, total), interval, _bar(count, largest)])
    rows.append(["total", integer_text(total), "", "", ""])
    return table(rows if intervals else [row[:3] + row[4:] for row in rows], right=range(4 if intervals else 3))


def check_table(checks: Iterable[Check]) -> str:
    """Return a line for each check."""
    return table(("passed" if check.passed else "FAILED", check.name, check.detail) for check in checks)


def _bar(count: int, largest: int) -> str:
    full, eighths = divmod(max(8 * _BAR_WIDTH * count // largest, 1), 8)
    return "█" * full + " ▏▎▍▌▋▊▉"[eighths].strip()
