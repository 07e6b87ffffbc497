"""A sweep as tables for people, as CSV, as LaTeX and as a chart."""

import math
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from commutant.core.errors import InputError
from commutant.core.values import polynomial_text
from commutant.exports.latex import latex_table, latex_text
from commutant.exports.tables import table_pieces
from commutant.service.sweeps import Cell, SweepResult
from commutant.writers.numbers import integer_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# About the characters of a line in LaTeX's article class.
_LATEX_WIDTH = 68
_RELATIONS = str.maketrans({"≡": r"\equiv", "≢": r"\not\equiv", "≠": r"\neq"})


@dataclass(frozen=True)
class TextTable:
    """Counts as text, with a row for each field. A cell that has none shows its status."""

    caption: str
    header: list[str]
    rows: list[list[str]]

    @property
    def plain(self) -> "TextTable":
        """The table without commas in its numbers."""
        return replace(self, rows=[[text.replace(",", "") for text in row] for row in self.rows])

    def parts(self, width: int) -> Iterator["TextTable"]:
        """Yield the columns in groups of at most so many characters, each after the first column."""
        widths = [max(map(len, column)) + 2 for column in zip(self.header, *self.rows, strict=True)]
        start = 1
        for stop in range(2, len(widths) + 1):
            if stop == len(widths) or widths[0] + sum(widths[start : stop + 1]) > width + 2:
                header, *rows = (row[:1] + row[start:stop] for row in (self.header, *self.rows))
                yield replace(self, header=header, rows=rows)
                start = stop


def count_tables(sweep: SweepResult) -> list[TextTable]:
    """Return q against n for the matches of conditions, or else q against dimension for each n."""
    unit = "matrices" if sweep.exact else "sampled matrices"
    if sweep.conditional:
        return [_by_size_and_field(sweep, name) for name in sweep.quantities()]
    tables = []
    for n in sweep.sizes:
        names = sweep.quantities(n)
        cells = [cell for cell in sweep.cells if cell.n == n]
        header = ["q", *([name.replace("dimension", "dim") for name in names] or ["status"])]
        lines = [[_order(cell), *([_text(cell, name) for name in names] or [cell.status])] for cell in cells]
        caption = f"n = {n}: {unit} by the dimension of {sweep.subject}"
        for name, figure in sweep.figures.items():
            if name in names and figure.counts_pairs:
                caption += f", and {figure.label}"
        tables.append(TextTable(caption, header, lines))
    return tables


def fit_table(sweep: SweepResult) -> TextTable:
    """Return the fits, and what the others lack."""
    rows = [[str(fit.n), fit.quantity, fit.where, fit.formula or "-", fit.verdict] for fit in sweep.fits]
    caption = "Polynomials in q. Every fit is a conjecture"
    for name, figure in sweep.figures.items():
        if figure.counts_pairs and any(fit.quantity == name for fit in sweep.fits):
            caption += f". {name.capitalize()} have {figure.places}"
    return TextTable(caption, ["n", "quantity", "for", "polynomial", "support"], rows)


def sequence_table(sweep: SweepResult) -> TextTable:
    """Return a line of terms for each field."""
    rows = [
        [each.field, sweep.label(each.quantity), f"from n = {each.sizes[0]}", each.line] for each in sweep.sequences
    ]
    return TextTable("Terms by n, to paste into a search of the OEIS", ["field", "quantity", "start", "terms"], rows)


def csv_pieces(sweep: SweepResult) -> Iterator[str]:
    """Yield one table, with a line for each cell. What is not known is empty."""
    records = sweep.records
    return table_pieces("csv", list(records[0]), records, "")


def latex_pieces(sweep: SweepResult) -> Iterator[str]:
    """Yield the tables of counts, in parts that fit a page, and then the conjectures and the notices as paragraphs."""
    for table in count_tables(sweep):
        for part in table.plain.parts(_LATEX_WIDTH):
            header = [re.sub(r"^[qn]\b.*", r"$\g<0>$", name) for name in part.header]
            rows = [
                [_as_mathematics(text) if re.search(r"q(?![a-z])", text) else text for text in row] for row in part.rows
            ]
            yield from latex_table(header, rows, latex_text(f"{sweep.title}; {part.caption}"))
    for fit in sweep.fits:
        formula = "" if fit.formula is None else _as_mathematics(fit.formula) + ", "
        quantity = latex_text(sweep.label(fit.quantity))
        yield _paragraph(f"$n = {fit.n}$, {quantity}, {_latex_words(fit.where)}: {formula}{fit.verdict}.")
    yield from (_paragraph(_latex_words(notice)) for notice in sweep.notices)
    if sweep.strength:
        yield _paragraph(latex_text(f"Strength: {sweep.strength}."))


def sweep_figure(sweep: SweepResult, quantity: str | None = None, n: int | None = None) -> "Figure":
    """Return counts against q on logarithmic axes, where a slope is a degree, with the conjectures as dashed lines.

    Unless a `quantity` is named, one size shows each of its dimensions and several show their last quantity.
    """
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    from commutant.exports.charts import Chart

    if sweep.is_in_q:
        raise InputError("polynomials in q have no points to plot; give some fields")
    if n is not None and n not in sweep.sizes:
        raise InputError(f"this sweep has no n = {n!r}; its sizes are {', '.join(map(str, sweep.sizes))}")
    sizes = sweep.sizes if n is None else [n]
    known = sweep.quantities(n)
    if quantity is not None and quantity not in known:
        raise InputError(f"{quantity!r} is not a quantity of this sweep; they are {', '.join(known)}")
    dimensions = [name for name in known if name.startswith("dimension")]
    chief = known[:1] if sweep.conditional else [name for name in known if name not in dimensions][-1:]
    names = [quantity] if quantity else (dimensions or chief) if len(sizes) == 1 else (chief or dimensions)
    figure = Chart(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    # Counts may be beyond floating point, so their logarithms are drawn. Q stands to the right of the finite fields.
    beyond = math.log10(max(cell.q or 1 for cell in sweep.cells)) + 0.2
    places = {_order(cell): math.log10(cell.q) if cell.q else beyond for cell in sweep.cells}
    for size, name in ((size, name) for size in sizes for name in names):
        points = [(cell, count) for cell in sweep.cells if cell.n == size and (count := cell.value(name))]
        if not points:
            continue
        label = name if len(sweep.sizes) == 1 else f"n = {size}"
        if len(sweep.sizes) > 1 and (len(names) > 1 or len(sizes) == 1):
            label += f", {name}"
        spots = {cell.q: (places[_order(cell)], math.log10(count)) for cell, count in points}
        (dots,) = axes.plot(*zip(*spots.values(), strict=True), "o", markersize=4, label=label)
        for fit in sweep.fits:
            own = (fit.n, fit.quantity) == (size, name) and fit.polynomial
            if own and (covered := [spot for q, spot in spots.items() if q and fit.covers(q)]):
                axes.plot(*zip(*covered, strict=True), "--", color=dots.get_color(), linewidth=1)
    shown: dict[str, float] = {}
    for label, place in places.items():
        if not shown or place - max(shown.values()) > (beyond - min(places.values())) / 25:
            shown[label] = place
    axes.set_xticks(list(shown.values()), list(shown))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda exponent, _: f"$10^{{{exponent:g}}}$"))
    axes.grid(color="#dddddd")
    axes.spines[["top", "right"]].set_visible(False)
    counted = textwrap.fill(sweep.label(names[0]), 40) if len(names) == 1 else "matrices"
    dashed = " (dashed: a conjectured polynomial)" if any(line.get_linestyle() == "--" for line in axes.lines) else ""
    axes.set(xlabel="q" + dashed, ylabel=counted if sweep.exact else f"{counted} in the sample")
    axes.set_title(textwrap.fill(sweep.title, 64), parse_math=False, usetex=False, fontsize=11)
    if axes.lines:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
    return figure


def _by_size_and_field(sweep: SweepResult, quantity: str) -> TextTable:
    if sweep.is_in_q:
        lines = [[str(cell.n), _text(cell, quantity)] for cell in sweep.cells]
        return TextTable(sweep.caption(quantity), ["n", "polynomial in q"], lines)
    rows: dict[str, list[str]] = {}
    for cell in sweep.cells:
        rows.setdefault(cell.field, [_order(cell)]).append(_text(cell, quantity))
    return TextTable(sweep.caption(quantity), ["q", *(f"n = {n}" for n in sweep.sizes)], list(rows.values()))


def _as_mathematics(polynomial: str) -> str:
    return "$" + re.sub(r"\^(\d+)", r"^{\1}", polynomial) + "$"


def _paragraph(latex: str) -> str:
    return f"\n\\begin{{flushleft}}{latex}\\end{{flushleft}}\n"


def _latex_words(text: str) -> str:
    """Return a sentence in LaTeX, with q and its congruences as mathematics."""
    pieces = re.split(r"(\bq\b(?: [≡≢] \d+ mod \d+| ≠ \d+)?)", text)
    pieces[0::2] = map(latex_text, pieces[0::2])
    pieces[1::2] = (f"${piece}$".translate(_RELATIONS).replace("mod", r"\bmod") for piece in pieces[1::2])
    return "".join(pieces)


def _order(cell: Cell) -> str:
    return str(cell.q or cell.field)


def _text(cell: Cell, quantity: str) -> str:
    value: Any = cell.value(quantity)
    if isinstance(value, list):
        return polynomial_text(tuple(value), "q")
    return ("-" if cell.done else cell.status) if value is None else integer_text(value)
