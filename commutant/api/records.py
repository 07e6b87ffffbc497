"""A Python caller's matrices, or pairs of tuples, as the records of a batch."""

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from itertools import chain
from typing import Any

from commutant.api.conversion import Convention, as_tuple
from commutant.core.errors import InputError
from commutant.core.fields import Field, parse_field
from commutant.core.jobs.records import Record, RecordJob
from commutant.core.tuples.pair import Pair
from commutant.readers.items import located
from commutant.readers.limits import require_name
from commutant.service.job_inputs import Inputs, batch_job


def record_job(given: Iterable[Any], field: Any) -> AbstractContextManager[tuple[RecordJob, Inputs]]:
    """Give the job, and its inputs, for a sequence of records or a mapping from their names to them.

    A record is a matrix, or a mapping with the key "matrix" or the keys "left" and "right", and perhaps "name".
    """
    named = iter(given.items() if isinstance(given, Mapping) else ((None, value) for value in given))
    first = next(named, None)
    if first is None:
        raise InputError("a batch needs at least one record")
    with located("record 1"):
        over = Convention.of(list(chain(*_sides(first[1]))), field).field
    if over is not parse_field(over.name):
        raise InputError(f"stored jobs are over the Conway polynomial of {over}, and this field has another modulus")
    return batch_job(over, (_record(number, *entry, over) for number, entry in enumerate(chain([first], named), 1)))


def _sides(value: Any) -> list[list[Any]]:
    if not isinstance(value, Mapping):
        return [[value]]
    if value.get("matrix") is not None:
        return [[value["matrix"]]]
    if value.get("left") is None or value.get("right") is None:
        raise InputError('it needs the key "matrix", or the keys "left" and "right"')
    return [as_tuple(value["left"]), as_tuple(value["right"])]


def _record(number: int, name: Any, value: Any, field: Field) -> Record:
    with located(f"record {number}"):
        name = value.get("name", name) if isinstance(value, Mapping) else name
        name = None if name is None else require_name(str(name))
        sides = _sides(value)
        convention = Convention.of(list(chain(*sides)), field.name)
        if convention.field is not field:
            raise InputError(f"its galois field is not {field} over the Conway polynomial")
        if len(sides) == 1:
            return Record(name, (field.rows(convention.read(sides[0][0])),))
        pair = Pair(field, convention.read_all(sides[0], "left"), convention.read_all(sides[1], "right"))
        return Record(name, tuple(map(field.rows, pair.left)), tuple(map(field.rows, pair.right)))
