"""Users' files, recognised by content. A reader returns what the file means, or raises `InputError` with the place.

A file takes four steps from bytes to a matrix:

    1. files      opens it and tells the formats apart (`formats`). Binary formats go straight to step 4
    2. lines      goes through a text line by line (`documents`), and gathers plain rows into `tables`
    3. notations  read one matrix each, as a system prints or saves it, into nested lists of cells;
       code       follows the statements around them in a script or a pasted session
    4. entries    makes each cell an exact element of the field (`conversion`), and the matrices into `stacks`

The steps pass `items` to each other and keep to the `limits`. `templates`, `subspaces` and `polynomials` are not
matrices, and have grammars of their own. A path of "-" is standard input.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from commutant.core.errors import InputError
from commutant.core.fields import Array, Field, finite_field, parse_field, parse_order, prime_power
from commutant.core.jobs.records import Record
from commutant.core.limits import MAX_N
from commutant.core.values import Rows
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.objects import Pair, records
from commutant.readers.entries.shapes import depth
from commutant.readers.entries.stacks import Stack, run_stack, stacked
from commutant.readers.entries.truths import as_bits
from commutant.readers.files.formats import items
from commutant.readers.files.source import opened
from commutant.readers.items import Item, Run, Unreadable, located, note, quoted
from commutant.readers.limits import require_name
from commutant.readers.notations.graphs import GRAPH_MATRICES, graph6
from commutant.readers.polynomials import read_modulus
from commutant.readers.templates import as_template, read_grid, read_template

__all__ = [
    "Stack",
    "as_template",
    "graph6",
    "read_batch",
    "read_field",
    "read_grid",
    "read_matrices",
    "read_matrix",
    "read_stacks",
    "read_template",
]

# A group, a module or an algebra that is given by generators, outside a comment.
_GENERATED = re.compile(
    r"^[^#%/\n]{0,200}?\b(?:(?:Group(?:(?:With|By)Generators)?|MatrixGroup|matrix_group|GModuleByMats) ?[(<]"
    r"|MatrixAlgebra ?<|sub ?<|Matrix group over)",
    re.MULTILINE,
)
_NOTHING = "there is no matrix in it; write a row on each line, or [[1, 2], [3, 4]]"


def read_matrix(path: str, field: Field) -> Array:
    """Return the one matrix of a file."""
    with opened(path) as source:
        entries = Entries(field)
        found = list(islice(_singly(records(items(source, entries), entries), field), 3))
        for item in found[1:2]:
            _note_footer(item)
        found = [item for item in found if not item.footer] or found
        if not found:
            raise InputError(_NOTHING)
        first, *others = (_array(entries, item, item.where and f"the matrix at {item.where}") for item in found[:2])
        if others:
            places = " and ".join(dict.fromkeys(quoted(item.name) if item.name else item.where for item in found[:2]))
            raise InputError(f"this is ambiguous: it holds more than one matrix ({places}); keep one, or use batch")
        return first


def read_matrices(path: str, field: Field) -> list[Array]:
    """Return the one or more matrices of a file. Their sizes may differ."""
    with opened(path) as source:
        entries = Entries(field)
        matrices = list[Array]()
        for number, item in enumerate(_singly(records(items(source, entries), entries), field), 1):
            if item.footer and number == 2:
                _note_footer(item)
            else:
                matrices.append(_array(entries, item, _place("matrix", number, item)))
        if not matrices:
            raise InputError(_NOTHING)
        return matrices


def read_batch(path: str, field: Field, *, graph_matrix: str | None = None) -> Iterator[Stack | Record]:
    """Yield the matrices of a batch in stacks, or its pairs of tuples one by one. Memory stays flat."""
    return _batch(path, Entries(field), graph_matrix)


def _batch(path: str, entries: Entries, graph_matrix: str | None) -> Iterator[Stack | Record]:
    if graph_matrix not in (None, *GRAPH_MATRICES):
        raise InputError(f"{quoted(graph_matrix)} is no matrix of a graph; there are {', '.join(GRAPH_MATRICES)}")
    with opened(path) as source:
        yield from stacked(_numbered(records(items(source, entries), entries), entries, graph_matrix), entries.field)


def read_stacks(path: str, field: Field, *, graph_matrix: str | None = None) -> Iterator[Stack]:
    """Yield a file's matrices for a census. Of a graph, `graph_matrix` is taken: the adjacency matrix if None."""
    entries = Entries(field)
    entries.largest = MAX_N
    for part in _batch(path, entries, graph_matrix):
        if isinstance(part, Record):
            raise InputError("the file holds pairs of tuples, where matrices should be; use batch for pairs")
        yield part
    if _GENERATED.search(entries.symbols.opening):
        note("the file gives generators: only these are counted, and not the other elements that they generate")


def read_field(name: int | str, modulus: Any = None) -> Field:
    """Return the field of this name, over `modulus` if one is given in place of the Conway polynomial."""
    if modulus is None:
        return parse_field(name)
    q = parse_order(name)
    p, k = prime_power(q) if q else (0, 1)
    if q is None or k == 1:
        raise InputError(f"a modulus is for GF(p^k) with k > 1, but the field is {parse_field(name)}")
    return finite_field(q, read_modulus(modulus, finite_field(p)))


def _singly(found: Iterable[Item], field: Field) -> Iterator[Item]:
    for item in found:
        run = item.value
        if isinstance(run, Run):
            stack = run_stack(run, None, field, None) if run.graphs else None
            yield from (replace(run, matrices=stack.matrices) if stack else run).singly(item)
        else:
            yield item


def _numbered(found: Iterator[Item], entries: Entries, graph_matrix: str | None) -> Iterator[Stack | Record]:
    """Yield runs as stacks and other items as records, with a record's number in any error."""
    field = entries.field
    number = 1
    pairs = None
    item: Item | None = None
    try:
        for whole in found:
            run = whole.value if isinstance(whole.value, Run) else None
            if graph_matrix and not (run and run.graphs):
                raise InputError(f"this is no graph, so it has no {graph_matrix} matrix; give graph6 or sparse6")
            if run and (stack := run_stack(run, whole.name, field, graph_matrix)):
                yield stack
                number += len(stack.matrices)
                continue
            for item in run.singly(whole) if run else [whole]:
                record = _record(entries, item)
                if pairs not in (None, bool(record.right)):
                    kinds = ("a matrix", "pairs") if pairs else ("a pair", "matrices")
                    raise InputError("this is {}, but the records before it are {}; use two files".format(*kinds))
                yield record
                number = number + 1
                pairs = bool(record.right)
            item = None
    except InputError as error:
        raise InputError(f"{_place('record', number, item)}: {error}") from None
    if number == 1:
        raise InputError(_NOTHING)


def _note_footer(item: Item) -> None:
    if item.footer:
        note(f"{item.where}: the words below the matrix are passed over")


def _place(noun: str, number: int, item: Item | None) -> str:
    details = ", ".join(filter(None, (item.name and quoted(item.name), item.where))) if item else ""
    return f"{noun} {number}" + (f" ({details})" if details else "")


def _array(entries: Entries, item: Item, place: str) -> Array:
    with located(item.where if isinstance(item.value, Unreadable) else place):
        if isinstance(item.value, Pair):
            raise InputError("this is a pair of tuples, where a matrix should be; use batch for pairs")
        return entries.array(as_bits(item.value))


def _record(entries: Entries, item: Item) -> Record:
    require_name(item.name or "")
    if not isinstance(item.value, Pair):
        return Record(item.name, (entries.rows(as_bits(item.value)),))
    left = _side(entries, item.value.left, "left")
    right = _side(entries, item.value.right, "right")
    if len(left) != len(right):
        raise InputError(f"the tuples have different lengths: {len(left)} on the left and {len(right)} on the right")
    return Record(item.name, left, right)


def _side(entries: Entries, value: Any, side: str) -> tuple[Rows, ...]:
    matrices: list[Rows] = []
    for number, matrix in enumerate(value if depth(value) > 2 else [value], 1):
        with located(f"{side} matrix {number}"):
            matrices.append(entries.rows(as_bits(matrix)))
            n = len(matrices[-1])
            first = len(matrices[0])
            if n != first:
                raise InputError(f"it is {n}×{n}, but the first is {first}×{first}; one side must have one size")
    return tuple(matrices)
