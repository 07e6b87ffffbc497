"""Many matrices at once: consecutive records of one size as one array."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, islice

import numpy as np

from commutant.core.errors import InputError
from commutant.core.fields import Array, Field
from commutant.core.jobs.records import Record
from commutant.readers.entries.conversion import whole_numbers
from commutant.readers.items import Run
from commutant.readers.limits import stack_length
from commutant.readers.notations.graphs import graph_matrices

# Records that were read one at a time are held as Python objects until they are stacked.
_HELD = 4096


@dataclass(frozen=True)
class Stack:
    """Matrices of shape (m, n, n), reduced into a field: of any integer dtype where they fit, or else of the field's.

    `names` is None if no matrix has one. `graphs` says that they are matrices of simple undirected graphs.
    """

    matrices: Array
    names: list[str | None] | None = None
    graphs: bool = False


def run_stack(run: Run, name: str | None, field: Field, graph_matrix: str | None) -> Stack | None:
    """Return a run as a stack, or None if its entries must be looked at one by one."""
    if run.graphs:
        if run.graphs != "simple" and graph_matrix not in (None, "adjacency"):
            raise InputError(f"the {graph_matrix} matrix is given for graphs without directions, loops or double edges")
        matrices = _residues(graph_matrices(run.matrices, graph_matrix or "adjacency"), field)
        return Stack(matrices, None, run.graphs == "simple")
    integers = whole_numbers(run.matrices)
    if integers is None or integers.shape[1] != integers.shape[2]:
        return None
    if field.degree > 1 and not 0 <= int(integers.min()) <= int(integers.max()) < (field.order or 0):
        return None
    names: list[str | None] | None = [f"{name}[{run.first + i}]" for i in range(len(integers))] if name else None
    return Stack(integers if field.degree > 1 else _residues(integers, field), names)


def stacked(parts: Iterable[Stack | Record], field: Field) -> Iterator[Stack | Record]:
    """Join consecutive matrices of one size. Pairs of tuples pass through."""
    for (kind, n, graphs), group in groupby(parts, _kind):
        if kind == "pairs":
            yield from group
        elif kind == "stacks":
            yield from _joined((part for part in group if isinstance(part, Stack)), stack_length(n) // 16, graphs)
        else:
            records = (part for part in group if isinstance(part, Record))
            while held := list(islice(records, min(_HELD, stack_length(n)))):
                yield _of_records(held, field)


def _kind(part: Stack | Record) -> tuple[str, int, bool]:
    if isinstance(part, Stack):
        return "stacks", part.matrices.shape[1], part.graphs
    return ("pairs", 0, False) if part.right else ("records", len(part.left[0]), False)


def _joined(stacks: Iterator[Stack], enough: int, graphs: bool) -> Iterator[Stack]:
    """Join short stacks, such as sparse6 gives. Only graphs come in short stacks without names."""
    held: list[Array] = []
    for stack in stacks:
        short = graphs and len(stack.matrices) == 1
        if short:
            held.append(stack.matrices)
        if held and (not short or len(held) >= enough):
            yield Stack(np.concatenate(held), None, graphs)
            held = []
        if not short:
            yield stack
    if held:
        yield Stack(np.concatenate(held), None, graphs)


def _of_records(records: list[Record], field: Field) -> Stack:
    rows = [record.left[0] for record in records]
    names = [record.name for record in records]
    try:
        matrices = np.array(rows, dtype=np.int64)
    except (ValueError, OverflowError):
        matrices = field.array(rows)
    return Stack(matrices, names if any(name is not None for name in names) else None)


def _residues(integers: Array, field: Field) -> Array:
    """Return integers as multiples of 1."""
    p = field.characteristic
    if not p or 0 <= int(integers.min()) <= int(integers.max()) < p:
        return integers
    # NumPy widens to the least type that holds p, which is `object` beyond 64 bits.
    return np.asarray(integers.astype(np.result_type(integers, np.min_scalar_type(-p - 1))) % p)
