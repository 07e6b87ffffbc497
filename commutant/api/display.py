"""How values show in IPython and Jupyter: as tables, and briefly, in plain text too. Their `repr` is not changed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Self, TypeVar

from commutant.writers import columns

ROWS_SHOWN = 30
COLUMNS_SHOWN = 16
CELL_LENGTH = 120
GAP = "…"

Item = TypeVar("Item")


@dataclass(frozen=True)
class Table:
    """Text under a header. `cells` makes the text of a row, and is asked only about those that are shown.

    >>> print(Table(["n", "square"], range(100), lambda n: [str(n), str(n * n)], most=4).text())
     n  square
     0       0
     1       1
     2       4
     …       …
    99    9801
    100 rows
    """

    header: Sequence[str]
    rows: Sequence[Any]
    cells: Callable[[Any], Sequence[str]] = list
    most: int = ROWS_SHOWN

    def text(self) -> str:
        """Return the table as plain text. Columns of numbers are aligned to the right."""
        header, lines = self._shown()
        numeric = [i for i, column in enumerate(zip(*lines, strict=True)) if all(map(_is_number, column))]
        return "\n".join(filter(None, (columns.table(filter(None, (header, *lines)), right=numeric), self._size())))

    def html(self) -> str:
        """Return the table as HTML."""
        header, lines = self._shown()
        head = f"<thead>{_html_row('th', header)}</thead>" if header else ""
        body = "".join(_html_row("td", line) for line in lines)
        return f"<table>{head}<tbody>{body}</tbody></table>" + _paragraph(self._size())

    def _shown(self) -> tuple[list[str], list[list[str]]]:
        def fitted(cells: Sequence[str]) -> list[str]:
            return [GAP if cell is None else clipped(cell) for cell in ends(cells, COLUMNS_SHOWN)]

        lines = [None if row is None else fitted(self.cells(row)) for row in ends(self.rows, self.most)]
        return fitted(self.header), [line or [GAP] * len(lines[0] or ()) for line in lines]

    def _size(self) -> str:
        return f"{len(self.rows):,} rows" if len(self.rows) > self.most else "" if self.rows else "no rows"


class Displayed:
    """A value that shows as its `_blocks`: paragraphs and tables."""

    __slots__ = ()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # IPython prefers a class's own __repr__, which every dataclass has, to a _repr_pretty_ that it inherits.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    def _blocks(self) -> Iterable[str | Table]:
        raise NotImplementedError

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        blocks = (columns.printable(block) if isinstance(block, str) else block.text() for block in self._blocks())
        printer.text("\n".join(blocks))

    def _repr_html_(self) -> str | None:
        blocks = (_paragraph(block) if isinstance(block, str) else block.html() for block in self._blocks())
        # The classes keep a notebook from typesetting a name that has dollar signs.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(blocks)}</div>'


class Described(Displayed):
    """A dataclass whose display needs more than its attributes, such as its field.

    That is kept out of `vars`, and so out of JSON. A copy shows only the names of the attributes.
    """

    __slots__ = ("_description",)
    _description: Callable[[], Iterable[str | Table]]

    def _described(self, description: Callable[[], Iterable[str | Table]]) -> Self:
        object.__setattr__(self, "_description", description)
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)

    def _blocks(self) -> Iterable[str | Table]:
        if hasattr(self, "_description"):
            return self._description()
        return [f"{type(self).__name__}, with {', '.join(vars(self))}"]


def ends(items: Sequence[Item], most: int) -> list[Item | None]:
    """Return at most so many items from the start and the end, with None for those between."""
    if len(items) <= most:
        return list(items)
    last = most // 3
    return [*items[: most - last], None, *items[len(items) - last :]]


def clipped(text: str) -> str:
    """Return text without its middle if it is long, cut between words where it has any."""
    if len(text) <= CELL_LENGTH:
        return text
    start = text[: 2 * CELL_LENGTH // 3]
    end = text[-CELL_LENGTH // 4 :]
    return f"{start.rsplit(' ', 1)[0]} {GAP} {end.split(' ', 1)[-1]}"


def _is_number(cell: str) -> bool:
    return not cell.removeprefix("about ").strip(f"0123456789,.%e-/{GAP}")


def _paragraph(text: str) -> str:
    return text and f"<p>{escape(text)}</p>"


def _html_row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"
