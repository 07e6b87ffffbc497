"""The tables of what users can ask for: the options of a census, the measures, and the conditions on rows.

Each table is a dataclass whose fields are made by `option`. The command line, `Client`, HTTP and the dashboard's forms
are all built from these tables. Nothing here loads the mathematics, so `--help` stays quick.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import Enum, auto
from functools import cache
from typing import Any


class ValueKind(Enum):
    """What an option holds. Each front end has one way to read each kind."""

    FLAG = auto()
    INTEGER = auto()
    RANGE = auto()  # A whole number, or a text such as "5..9".
    CHOICE = auto()
    FAMILY = auto()  # The name of one.
    ELEMENT = auto()  # Of the field.
    ELEMENTS = auto()
    POLYNOMIAL = auto()
    MATRIX = auto()
    MATRICES = auto()
    TEMPLATE = auto()
    SUBSPACE = auto()  # "same", a family's name, a template, or matrices that span it.


@dataclass(frozen=True)
class Option:
    """How an option is shown to people.

    `metavar` stands for its value in `--help`, and `example` in a form. A `spelling` is its name on the command line,
    where that differs from its name in Python. One that is `hidden` is neither on the command line nor in a form.
    """

    kind: ValueKind
    help: str
    metavar: str = ""
    example: str = ""
    label: str = ""
    choices: tuple[str, ...] = ()
    spelling: str = ""
    hidden: bool = False

    def as_field(self, default: Any = None) -> Any:
        """Return the field of a table that holds this option's value."""
        return field(default=default, metadata={"option": self})


def option(kind: ValueKind, help: str, *, default: Any = None, **details: Any) -> Any:
    """Return a field of a table. The details are those of an `Option`."""
    return Option(kind, help, **details).as_field(default)


@cache
def options_of(table: type) -> Mapping[str, Any]:
    """Return the options of a table by name."""
    return {each.name: each.metadata["option"] for each in fields(table) if "option" in each.metadata}


def given_options(values: Any, table: type) -> dict[str, Any]:
    """Return those of a table's options that an object has a value for."""
    return {name: getattr(values, name) for name in options_of(table) if getattr(values, name) is not None}


def split_list(text: str) -> list[str]:
    """Return the items of a list as people type it.

    >>> split_list("{-1, 0 1}")
    ['-1', '0', '1']
    """
    return text.replace(",", " ").strip("{}[]() ").split()
