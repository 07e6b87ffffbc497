"""Templates: square grids whose cells are `*`, a parameter of its own, or affine expressions such as `2*a+c`.

A cell is parsed, never evaluated:

    sum     = product {("+" | "-") product}
    product = factor {["*" | "/"] factor}      at most one factor holds parameters, and no divisor does
    factor  = {"+" | "-"} (integer | name | "(" sum ")")
"""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from commutant.core.errors import InputError
from commutant.core.fields import Element, Field

MAX_CELL_LENGTH = 2000
MAX_NESTING = 20
# Enough for 8×8 cells of one character.
_LONGEST_IN_TITLE = 140

_TOKEN = re.compile(r"[0-9]+|[^\W\d]\w*|\S")
_CONSTANT = ""

# The coefficient of each parameter, and of `_CONSTANT`.
_Expression = dict[str, Element]


@dataclass(frozen=True)
class AffineEntry:
    """constant + Σ coefficient·parameter, where `terms` holds pairs of a parameter's number and its coefficient."""

    constant: Element
    terms: tuple[tuple[int, Element], ...]


def template_text(grid: Sequence[Sequence[str]]) -> str:
    """Return a grid as a line for each row, with spaces between the cells and none inside them."""
    for i, row in enumerate(grid, 1):
        for j, cell in enumerate(row, 1):
            if not cell.strip():
                raise InputError(f"the template's cell in row {i}, column {j} is empty; write 0 or *")
            if re.search(r"\w\s+\w", cell):
                raise InputError(f"the template's cell {cell!r} in row {i}, column {j} lacks a sign between its terms")
    return "\n".join(" ".join("".join(cell.split()) for cell in row) for row in grid)


def template_label(template: str) -> str:
    """Return a template as a title shows it. A long one is cut, and ends with a digest that tells it from others.

    >>> template_label("a b\\n0 a")
    '[a b; 0 a]'
    >>> template_label("* " * 99 + "0") == template_label("* " * 99 + "1")
    False
    """
    line = template.replace("\n", "; ")
    if len(line) <= _LONGEST_IN_TITLE:
        return f"[{line}]"
    digest = hashlib.sha256(template.encode()).hexdigest()
    return f"[{line[:40].rpartition(' ')[0]} …] #{digest[:6]}"


def template_grid(text: str) -> list[list[str]]:
    """Return the cells of a template. A row with commas is split at those, and any other at its spaces."""
    lines = [line for line in text.splitlines() if line.strip()]
    grid = [line.split(",") if "," in line else line.split() for line in lines]
    if not grid:
        raise InputError("the template is empty")
    for i, row in enumerate(grid, 1):
        if len(row) != len(grid):
            raise InputError(
                f"the template is not square: it has {len(grid)} rows, but row {i} has {len(row)} cells; "
                "write each cell without spaces, or put commas between the cells"
            )
    return grid


def parse_template(field: Field, text: str) -> tuple[tuple[AffineEntry, ...], int]:
    """Return the cells row by row, and the number of parameters, which are numbered as they first appear.

    >>> from commutant.core.fields import parse_field
    >>> parse_template(parse_field(5), "* 1-a\\n0 2*(a+1)")[0][1::2]
    (AffineEntry(constant=1, terms=((1, 4),)), AffineEntry(constant=2, terms=((1, 2),)))
    """
    numbers: dict[str, int] = {}
    cells = []
    zero = field.element(0)
    one = field.element(1)
    for i, row in enumerate(template_grid(text), 1):
        for j, source in enumerate(row, 1):
            try:
                if source == "*" or source.isidentifier():
                    expression = {f"*{i},{j}" if source == "*" else source: one}
                else:
                    expression = _Parser(field, source).parse()
            except InputError as error:
                shown = source if len(source) <= 40 else source[:40] + "…"
                raise InputError(f"the template's cell {shown!r} in row {i}, column {j}: {error}") from None
            constant = expression.pop(_CONSTANT, zero)
            terms = [(numbers.setdefault(name, len(numbers)), factor) for name, factor in expression.items()]
            cells.append(AffineEntry(constant, tuple(term for term in terms if term[1] != 0)))
    return tuple(cells), len(numbers)


class _Parser:
    def __init__(self, field: Field, source: str) -> None:
        if len(source) > MAX_CELL_LENGTH:
            raise InputError(f"a cell may have at most {MAX_CELL_LENGTH:,} characters")
        self.field = field
        self.tokens = ["", *reversed(_TOKEN.findall(source))]

    def parse(self) -> _Expression:
        expression = self._sum(0)
        if self.tokens[-1]:
            raise self._unexpected(self.tokens[-1])
        return expression

    def _sum(self, depth: int) -> _Expression:
        field = self.field
        total = self._product(depth)
        while self.tokens[-1] in ("+", "-"):
            for name, factor in self._product(depth).items():
                total[name] = field.add(field.array([total.get(name, 0)]), field.array([factor])).item()
        return total

    def _product(self, depth: int) -> _Expression:
        product = self._factor(depth)
        while (token := self.tokens[-1]) in ("*", "/", "(") or token.isidentifier():
            if token in ("*", "/"):
                self.tokens.pop()
            factor = self._factor(depth)
            if factor.keys() == {_CONSTANT}:
                number = factor[_CONSTANT]
                if token == "/" and number == 0:
                    raise InputError(f"it divides by zero in {self.field}")
                product = self._scaled(product, self.field.reciprocal(number) if token == "/" else number)
            elif product.keys() == {_CONSTANT} and token != "/":
                product = self._scaled(factor, product[_CONSTANT])
            else:
                raise InputError("it is not affine; a parameter may only be multiplied or divided by a number")
        return product

    def _factor(self, depth: int) -> _Expression:
        sign = 1
        while (token := self.tokens.pop()) in ("+", "-"):
            sign = -sign if token == "-" else sign
        if token == "(":
            if depth == MAX_NESTING:
                raise InputError(f"brackets may nest at most {MAX_NESTING} deep")
            inner = self._sum(depth + 1)
            token = self.tokens.pop()
            if token == ")":
                return self._scaled(inner, self.field.element(sign))
        elif token.isascii() and token.isdigit():
            return {_CONSTANT: self.field.element(sign * int(token))}
        elif token.isidentifier():
            return {token: self.field.element(sign)}
        raise self._unexpected(token)

    def _scaled(self, expression: _Expression, number: Element) -> _Expression:
        factors = self.field.multiply(self.field.array(list(expression.values())), self.field.array([number]))
        return dict(zip(expression, factors.tolist(), strict=True))

    @staticmethod
    def _unexpected(token: str) -> InputError:
        found = f"{token!r} is not allowed there" if token else "it ends too soon"
        return InputError(f"{found}; write * or an affine expression such as 2*a+c")
