"""The command line's options that come from the tables in `core.options`."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

import typer

from commutant.core.errors import InputError
from commutant.core.families.catalogue import FAMILIES
from commutant.core.options import Option, ValueKind, options_of, split_list

if TYPE_CHECKING:
    from commutant.core.fields import Field

_TYPES: dict[ValueKind, type] = {ValueKind.FLAG: bool, ValueKind.INTEGER: int}
_FILES = (ValueKind.TEMPLATE, ValueKind.SUBSPACE, ValueKind.MATRIX, ValueKind.MATRICES)


@dataclass(frozen=True)
class Typed:
    """The options of a table as they were typed. A command takes them as `Annotated[Typed, table]`."""

    table: type
    values: dict[str, Any]

    def read(self, field: "str | Field | None" = None) -> dict[str, Any]:
        """Return those that were given, with their files read. A matrix is read over the `field`, or else over Q."""
        options = options_of(self.table)
        given = {name: value for name, value in self.values.items() if value is not None}
        piped = [name for name, value in given.items() if value == "-" and options[name].kind in _FILES]
        if len(piped) > 1:
            first, second = (name.replace("_", "-") for name in piped[:2])
            raise InputError(f"standard input cannot give both --{first} and --{second}; put one in a file")
        return {name: _read(options[name].kind, value, field) for name, value in given.items()}


def with_tables(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a table of options as one parameter. Typer sees each option by itself."""
    parameters: list[inspect.Parameter] = []
    tables = {}
    for parameter in inspect.signature(command).parameters.values():
        if getattr(parameter.annotation, "__origin__", None) is Typed:
            (table,) = parameter.annotation.__metadata__
            own = _parameters(table)
            tables[parameter.name] = table, [each.name for each in own]
            parameters += own
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    @wraps(command)
    def run(**values: Any) -> None:
        typed = {name: Typed(table, {key: values.pop(key) for key in keys}) for name, (table, keys) in tables.items()}
        command(**values, **typed)

    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run


def _parameters(table: type) -> list[inspect.Parameter]:
    defaults = {each.name: each.default for each in fields(table)}
    return [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=defaults[name], annotation=_typed(name, option))
        for name, option in options_of(table).items()
        if not option.hidden
    ]


def _typed(name: str, option: Option) -> Any:
    spelling = (option.spelling or name).replace("_", "-")
    if option.kind is ValueKind.FLAG:
        declared = typer.Option(f"--{spelling}/--not-{spelling}", help=option.help, show_default=False)
    else:
        choices = FAMILIES if option.kind is ValueKind.FAMILY else option.choices
        completion = (lambda: list(choices)) if choices else None
        declared = typer.Option(f"--{spelling}", metavar=option.metavar, help=option.help, autocompletion=completion)
    return Annotated[_TYPES.get(option.kind, str) | None, declared]


def _read(kind: ValueKind, value: Any, field: "str | Field | None") -> Any:
    if kind is ValueKind.ELEMENTS:
        return tuple(split_list(value))
    if kind not in _FILES:
        return value
    from commutant.core.fields import Field, parse_field
    from commutant.readers import read_matrix, read_template
    from commutant.readers.subspaces import read_basis, read_subspace

    over = field if isinstance(field, Field) else parse_field(field or "Q")
    if kind is ValueKind.TEMPLATE:
        return read_template(value, None if field is None else over.name)
    if kind is ValueKind.MATRIX:
        return over.rows(read_matrix(value, over))
    if kind is ValueKind.MATRICES:
        return tuple(read_basis(value, over))
    return read_subspace(value, over)
