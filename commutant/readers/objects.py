"""What lists and objects mean: a matrix, a named record, a pair of tuples, or a collection of those."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Field, parse_field
from commutant.readers.entries import depth
from commutant.readers.items import Item, Unreadable, quoted

LIST_KEYS = ("matrices", "pairs", "records")
_MATRIX_KEYS = ("matrix", "rows", "entries", "data")
_NAME_KEYS = ("name", "id", "label", "title")


@dataclass(frozen=True)
class Pair:
    """Two values, each of which should be a matrix or a list of matrices."""

    left: Any
    right: Any


def is_record(members: dict[str, Any]) -> bool:
    """Say whether an object is one record, rather than matrices under their names."""
    if "matrix" in members or "left" in members or "right" in members or isinstance(members.get("name"), str):
        return True
    return sum(depth(value) > 1 for value in members.values()) == 1 and _matrix_key(members) is not None


def records(items: Iterable[Item], field: Field) -> Iterator[Item]:
    """Yield an item for each matrix and each `Pair`.

    A list of two is `[left, right]` within a collection or on one of several lines, and a collection if it is alone.
    """
    held, alone = None, True
    for item in items:
        if held:
            yield from _record(held, field)
        held = None
        if not _is_two(item.value):
            yield from _collection(item, field)
        elif alone:
            held = item
        else:
            yield from _record(item, field)
        alone = False
    if held and depth(held.value) == 4 and all(isinstance(side, list) and len(side) == 2 for side in held.value):
        reason = 'this is ambiguous: two pairs, or one pair of 2-tuples; write each pair as {"left": …, "right": …}'
        yield replace(held, value=Unreadable(reason))
    elif held:
        yield from _record(held, field) if depth(held.value) == 4 else _collection(held, field)


def _is_two(value: Any) -> bool:
    return isinstance(value, list) and len(value) == 2 and depth(value) in (3, 4)


def _matrix_key(members: dict[str, Any]) -> str | None:
    return "matrix" if "matrix" in members else next((k for k in _MATRIX_KEYS if depth(members.get(k)) > 1), None)


def _collection(item: Item, field: Field) -> Iterator[Item]:
    value = item.value
    if isinstance(value, Iterator):
        for element in value:
            yield from _record(element, field)
    elif isinstance(value, list) and value and (depth(value) > 2 or isinstance(value[0], dict)):
        for element in value:
            yield from _record(Item(item.where, element), field)
    else:
        yield from _record(item, field, outermost=True)


def _record(item: Item, field: Field, *, outermost: bool = False) -> Iterator[Item]:
    value = item.value
    if not isinstance(value, dict):
        yield replace(item, value=Pair(*value)) if _is_two(value) else item
        return
    name = next((value[key] for key in _NAME_KEYS if type(value.get(key)) in (str, int)), item.name)
    listed = next((value[key] for key in LIST_KEYS if isinstance(value.get(key), list | Iterator)), None)
    if fault := _field_fault(value.get("field"), field):
        value = Unreadable(fault)
    elif listed is not None and outermost:
        for element in listed:
            yield from _record(element if isinstance(element, Item) else Item(item.where, element), field)
        return
    elif outermost and value and not is_record(value) and any(depth(v) or type(v) is dict for v in value.values()):
        for key, member in value.items():
            if key != "field":
                yield from _record(Item(item.where, member, key), field)
        return
    elif "left" in value and "right" in value:
        value = Pair(value["left"], value["right"])
    elif key := _matrix_key(value):
        value = value[key]
    else:
        value = Unreadable('the object needs the key "matrix", or the keys "left" and "right"')
    yield Item(item.where, value, None if name is None else str(name))


def _field_fault(declared: Any, field: Field) -> str | None:
    if not isinstance(declared, int | str):
        return None
    try:
        other = parse_field(declared)
    except InputError:
        return f'its "field", {quoted(declared)}, is not a field'
    # A rational matrix can be reduced to any field.
    return None if other is field or other.order is None else f'its "field" is {other}, but {field} was given'
