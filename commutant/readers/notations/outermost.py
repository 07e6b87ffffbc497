"""The outermost value of a statement. A long collection is given an element at a time, so that memory stays flat."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from commutant.core.errors import InputError
from commutant.readers.entries.objects import LIST_KEYS, is_record
from commutant.readers.entries.shapes import depth
from commutant.readers.items import Item, quoted
from commutant.readers.limits import require_near, require_size
from commutant.readers.notations.brackets import joined
from commutant.readers.notations.expressions import Expressions

# A list of matrices is held whole, for a factor may follow it, up to so many characters.
_HELD = 2**18
# An object with more keys than this is no record, but a collection of named matrices.
_RECORD_KEYS = 100


def outermost(parser: Expressions) -> Iterator[Any]:
    """Yield the value that comes next, or its parts. An iterator in a part must be used up before the next part."""
    if not parser.at_plain_list():
        yield parser.value(0)
    elif (value := parser.json()) is not None:
        yield parser.suffixed(value)
    elif (closer := parser.open()) == "}" and parser.at_member():
        yield from _members(parser)
    elif not parser.at_element():
        yield parser.suffixed(parser.rest(closer, 0))
    else:
        yield from _list(parser, closer)


def _list(parser: Expressions, closer: str) -> Iterator[Any]:
    start = parser.cursor.offset
    elements = _elements(parser, closer)
    head = list[tuple[str, Item]]()

    def is_collection() -> bool:
        return bool(head) and (depth(head[0][1].value) > 1 or isinstance(head[0][1].value, dict))

    try:
        for element in elements:
            head.append(element)
            if not is_collection():
                require_size(len(head), "rows")
                row = element[1].value
                if isinstance(row, list):
                    require_size(len(row), "columns")
                    require_near(len(row), parser.entries.largest)
            elif len(head) > 2 and parser.cursor.offset - start > _HELD:
                break
        else:
            whole = joined([(separator, item.value) for separator, item in head])
            if len(head) < 3 or not is_collection() or parser.at_suffix() or parser.used:
                yield parser.suffixed(whole)
                return
    except InputError:
        if is_collection():
            yield (item for _, item in head)  # so that the error has its record's number
        raise
    yield (item for _, item in chain(head, elements))
    if parser.at_suffix():
        raise parser.cursor.error("a factor after so long a list of matrices is not read; write it after each")


def _elements(parser: Expressions, closer: str) -> Iterator[tuple[str, Item]]:
    with parser.cursor.placing():
        for separator in parser.elements(closer):
            yield separator, Item(parser.cursor.where, parser.value(1))


def _members(parser: Expressions) -> Iterator[dict[str, Any]]:
    members: dict[str, Any] = {}
    listed = False
    for key in parser.member_keys():
        if key in members:
            raise parser.cursor.error(f"the key {quoted(key)} occurs twice, so it is ambiguous")
        if key in LIST_KEYS and parser.skip() == "[":
            yield members | {key: (item for _, item in _elements(parser, parser.open()))}
            members = {key: []}
            listed = True
            continue
        members[key] = parser.value(1)
        if len(members) > _RECORD_KEYS and not listed and not is_record(members):
            yield members
            members = {}
    if members:
        yield members
