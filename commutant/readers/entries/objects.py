"""What lists and objects mean: a matrix, a named record, a pair of tuples, or a collection of those."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import parse_order
from commutant.core.values import Rows
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.rings import Ring
from commutant.readers.entries.shapes import depth
from commutant.readers.items import Item, Unreadable, located, quoted
from commutant.readers.lines.comments import layout_key

LIST_KEYS = ("matrices", "pairs", "records")
_MATRIX_KEYS = ("matrix", "rows", "entries", "data")
_NAME_KEYS = ("name", "id", "label", "title")
_RING_KEYS = ("field", "ring", "base_ring", "q", "mod", "modulus")
_PLAIN_KEYS = {"name", "matrix", "left", "right"}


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


def records(items: Iterable[Item], entries: Entries) -> Iterator[Item]:
    """Yield an item for each matrix and each `Pair`.

    A list of two is `[left, right]` within a collection or on one of several lines, and a collection if it is alone.
    """
    held = None
    alone = True
    for item in items:
        if item.echo is not None and _repeats(item, entries):
            continue
        if held:
            yield from _record(held, entries)
        held = None
        if not _is_two(item.value):
            yield from _collection(item, entries)
        elif alone:
            held = item
        else:
            yield from _record(item, entries)
        alone = False
    if held and depth(held.value) == 4 and all(isinstance(side, list) and len(side) == 2 for side in held.value):
        reason = 'this is ambiguous: two pairs, or one pair of 2-tuples; write each pair as {"left": …, "right": …}'
        yield replace(held, value=Unreadable(reason))
    elif held:
        yield from _record(held, entries) if depth(held.value) == 4 else _collection(held, entries)


def _is_two(value: Any) -> bool:
    return type(value) is list and len(value) == 2 and depth(value) in (3, 4)


def _matrix_key(members: dict[str, Any]) -> str | None:
    return "matrix" if "matrix" in members else next((k for k in _MATRIX_KEYS if depth(members.get(k)) > 1), None)


def _collection(item: Item, entries: Entries) -> Iterator[Item]:
    value = item.value
    if isinstance(value, Iterator):
        for element in value:
            yield from _record(element, entries)
    elif isinstance(value, list) and value and (depth(value) > 2 or isinstance(value[0], dict)):
        for element in value:
            yield from _record(Item(item.where, element), entries)
    else:
        yield from _record(item, entries, outermost=True)


def _record(item: Item, entries: Entries, *, outermost: bool = False) -> Iterator[Item]:
    value = item.value
    if not isinstance(value, dict):
        yield replace(item, value=Pair(*value)) if _is_two(value) else item
        return
    name = next((value[key] for key in _NAME_KEYS if type(value.get(key)) in (str, int)), item.name)
    listed = next((value[key] for key in LIST_KEYS if isinstance(value.get(key), list | Iterator)), None)
    try:
        over = _stated(value, entries)
    except InputError as error:
        yield Item(item.where, Unreadable(str(error)), None if name is None else str(name))
        return
    if listed is not None and outermost:
        elements = (each if isinstance(each, Item) else Item(item.where, each) for each in listed)
    elif outermost and value and not is_record(value) and any(depth(v) or type(v) is dict for v in value.values()):
        elements = (Item(item.where, member, key) for key, member in value.items() if key != "field")
    else:
        yield Item(item.where, over(_content(value)), None if name is None else str(name))
        return
    for element in elements:
        for record in _record(element, entries):
            yield replace(record, value=over(record.value))


def _content(members: dict[str, Any]) -> Any:
    if "left" in members and "right" in members:
        return Pair(members["left"], members["right"])
    key = _matrix_key(members)
    return members[key] if key else Unreadable('the object needs the key "matrix", or the keys "left" and "right"')


def _stated(members: dict[str, Any], entries: Entries) -> Callable[[Any], Any]:
    """Return what puts a record into the field, from the ring that its object states."""
    if members.keys() <= _PLAIN_KEYS:
        return lambda value: value
    if key := layout_key(members):
        raise InputError(
            f"its key {quoted(key)} states a layout or a factor that is not read; give the rows themselves"
        )
    rings = [ring for key in _RING_KEYS if (ring := _ring(key, members.get(key), entries))]
    if (
        rings
        and any(members.get(key) == [] for key in LIST_KEYS)
        and entries.over(probe := ["2"], rings[0]) is not probe
    ):
        raise InputError("over GF(p^k), another ring must be stated before the list of matrices, and not after it")

    def over(value: Any) -> Any:
        if isinstance(value, Pair):
            return Pair(over(value.left), over(value.right))
        return entries.over(value, rings[0]) if rings and isinstance(value, list) else value

    return over


def _ring(key: str, declared: Any, entries: Entries) -> Ring | None:
    if key == "modulus" and entries.field.degree > 1 and re.search("[a-z[]", str(declared or "")):
        entries.require(Ring(modulus=str(declared)))
        return None
    if not isinstance(declared, int | str):
        return None
    try:
        order = None if declared in ("Z", "ZZ") else parse_order(declared)
    except InputError:
        if key != "field":
            return None
        raise InputError(f'its "field", {quoted(declared)}, is not a field') from None
    # The elements of a finite field are encodings, as in the JSON that the commands print.
    ring = Ring(order, encoded=order is not None, modulus="")
    with located(f"its {quoted(key)}"):
        entries.require(ring)
    return ring


def _repeats(item: Item, entries: Entries) -> bool:
    """Say whether an item is only the print of the value that the command above it gave."""

    def matrices(value: Any) -> list[Rows]:
        return [entries.rows_as_shown(matrix) for matrix in (value if depth(value) > 2 else [value])]

    try:
        typed = matrices(item.echo)
        return typed == matrices(entries.over(item.value, Ring())) or typed == matrices(item.value)
    except InputError:
        return False
