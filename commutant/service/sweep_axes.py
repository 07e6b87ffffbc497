"""The sizes and the fields of a sweep, from lists and ranges as people write them."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from commutant.core.errors import InputError
from commutant.core.fields import Field, parse_field, prime_power
from commutant.core.limits import MAX_N, whole_number
from commutant.core.values import CancellationCheck, never_cancelled

# One value, a text such as "2..5,7", or several of either.
Axis = int | str | Iterable[int | str]

MAX_FIELDS = 200
_MAX_ITEMS = 1000


def sizes_of(given: Axis) -> list[int]:
    """Return sizes in rising order, each once.

    >>> sizes_of("7, 2..4, 3")
    [2, 3, 4, 7]
    """
    sizes: set[int] = set()
    for item in _items(given, "size"):
        if isinstance(item, str) and not re.fullmatch(r"[0-9]{1,18}((\.\.|[-:])[0-9]{1,18})?", item):
            raise InputError(f"{item[:40]!r} is not a size or a range of sizes; write 3, 2..5 or 2,4,6")
        ends = list(map(int, re.findall("[0-9]+", item))) if isinstance(item, str) else [item]
        least, most = (whole_number("n", end, 1, MAX_N) for end in (ends[0], ends[-1]))
        if least > most:
            raise InputError(f"the range {item} holds no size; write {most}..{least}")
        sizes.update(range(least, most + 1))
    return sorted(sizes)


def fields_of(given: Axis, check_cancelled: CancellationCheck = never_cancelled) -> list[Field]:
    """Return fields by rising order, each once, and Q last. A range stands for the prime powers in it.

    >>> [field.name for field in fields_of("Q, 5..8, 2^3, GF(2)")]
    ['GF(2)', 'GF(5)', 'GF(7)', 'GF(8)', 'Q']
    """
    fields: dict[int | None, Field] = {}
    for item in _items(given, "field"):
        for field in map(parse_field, _prime_powers(item) if isinstance(item, str) and ".." in item else [item]):
            check_cancelled()
            fields[field.order] = field
            if len(fields) > MAX_FIELDS:
                raise InputError(f"a sweep takes at most {MAX_FIELDS} fields")
    return sorted(fields.values(), key=lambda field: (field.order is None, field.order))


def _items(given: Axis, what: str) -> list[int | str]:
    items: list[int | str] = []
    several = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for item in islice(several, _MAX_ITEMS + 1):
        if isinstance(item, str):
            joined = re.sub(r"\s*(\.\.|[-+^:])\s*", r"\1", " ".join(item.strip("[]{} ").split()))
            items += joined.replace(",", " ").split()
        else:
            items.append(item)
    if not 1 <= len(items) <= _MAX_ITEMS:
        raise InputError(f"give {f'at most {_MAX_ITEMS:,} {what}s' if items else f'at least one {what}'}, such as 2..5")
    return items


def _prime_powers(text: str) -> Iterator[int]:
    ends = re.fullmatch(r"([0-9]{1,9})\.\.([0-9]{1,9})", text)
    if not ends:
        raise InputError(f"{text[:40]!r} is not a range of fields; write both ends in at most nine digits, as in 2..13")
    found = False
    for q in range(int(ends[1]), int(ends[2]) + 1):
        with suppress(InputError):
            prime_power(q)
            found = True
            yield q
    if not found:
        raise InputError(f"the range {text} holds no prime power; write one such as 2..13")
