"""Field elements, polynomials and matrices as they are stored and printed: plain values that JSON holds exactly.

An element of a finite field is its integer encoding. A rational is an integer or the text "a/b". A polynomial is
its coefficients, constant first.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

Entry = int | str
Coefficients = tuple[Entry, ...]
Rows = tuple[tuple[Entry, ...], ...]

# Called often during long work. It raises to abandon the work.
CancellationCheck = Callable[[], None]
# Like `map`, but it may call the function in other processes. Items and results must be fit to be pickled.
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


def never_cancelled() -> None:
    """Let the work go on."""


def plural(count: int, noun: str, several: str | None = None) -> str:
    """Return a noun in the form that goes with a count."""
    if count == 1:
        return noun
    return several or f"{noun}s"


def counted(count: int, noun: str, several: str | None = None) -> str:
    """Return a count with its noun.

    >>> counted(1, "row"), counted(1200, "matrix", "matrices")
    ('1 row', '1,200 matrices')
    """
    return f"{count:,} {plural(count, noun, several)}"


def digits(number: int) -> str:
    """Return an integer in decimal. Python's own conversion takes quadratic time, and refuses long ones."""
    if number.bit_length() < 2000:
        return str(number)
    import flint

    return str(flint.fmpz(number))


def polynomial_text(coefficients: Coefficients, variable: str = "x") -> str:
    """Return a polynomial as people write it.

    >>> polynomial_text((2, 3, 1)), polynomial_text(("-1/2", "2/3", -1))
    ('x^2 + 3x + 2', '-x^2 + (2/3)x - 1/2')
    """
    text = ""
    for degree in reversed(range(len(coefficients))):
        entry = coefficients[degree]
        coefficient = digits(entry) if isinstance(entry, int) else str(entry)
        if coefficient == "0":
            continue
        size = coefficient.removeprefix("-")
        if degree:
            factor = "" if size == "1" else f"({size})" if "/" in size else size
            size = factor + variable + (f"^{degree}" if degree > 1 else "")
        if text:
            text += " - " if coefficient.startswith("-") else " + "
        elif coefficient.startswith("-"):
            text = "-"
        text += size
    return text or "0"
