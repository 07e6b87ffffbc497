"""From a user's matrices to the job that works on them. They wait in a temporary file, so memory stays flat."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from typing import Any

from commutant.core.errors import InputError
from commutant.core.families.listing import pack
from commutant.core.fields import Array, Field
from commutant.core.jobs.batch import Batch
from commutant.core.jobs.batch_rows import encode_records
from commutant.core.jobs.census import Census
from commutant.core.jobs.pairs import Pairs
from commutant.core.jobs.records import Record, RecordJob, record_blocks
from commutant.core.limits import MAX_N
from commutant.core.specification import END, InputBlock
from commutant.readers import Stack
from commutant.temporary import read_at, temporary_file

# Starts a fresh stream of a job's blocks, or of those that reach into a range.
Inputs = Callable[..., Iterator[InputBlock]]


@contextmanager
def spooled() -> Iterator[tuple[Callable[[InputBlock], None], Inputs]]:
    """Give a function that keeps a block, and one that streams the blocks kept."""
    with temporary_file() as spool:
        places: list[tuple[int, int, int, int]] = []

        def keep(block: InputBlock) -> None:
            places.append((block.position, block.size, spool.tell(), spool.write(block.data)))

        def replay(start: int = 0, stop: int = END) -> Iterator[InputBlock]:
            for position, size, offset, length in places:
                if position < stop and start < position + size:
                    yield InputBlock(position, size, read_at(spool, offset, length))

        yield keep, replay


@contextmanager
def batch_job(field: Field, records: Iterable[Record | Stack]) -> Iterator[tuple[RecordJob, Inputs]]:
    """Read all of the records, and give their job with its inputs."""
    kinds: set[type[RecordJob]] = set()

    def encoded(record: Record | Stack) -> list[bytes]:
        kinds.add(Pairs if isinstance(record, Record) and record.right else Batch)
        return [record.encode()] if isinstance(record, Record) else encode_records(field, record.matrices, record.names)

    with spooled() as (keep, inputs):
        for block in record_blocks(chain.from_iterable(map(encoded, records))):
            keep(block)
        if len(kinds) != 1:
            raise InputError("a batch needs at least one record, and holds either matrices or pairs of tuples")
        yield kinds.pop().of(field.name, inputs()), inputs


@contextmanager
def listed_census(
    field: Field, stacks: Iterable[Stack], graph_matrix: str | None, n: int | None = None, **options: Any
) -> Iterator[tuple[Census, Inputs]]:
    """Read all of the matrices, and give their census with its inputs. The options are those of a `Census`."""
    stream = iter(stacks)
    first = next(stream, None)
    if first is None:
        raise InputError("a census of listed matrices needs at least one")
    size = n or first.matrices.shape[1]
    graphs = True
    if size > MAX_N:
        raise InputError(f"record 1 is {size}×{size}, but a census takes n up to {MAX_N}; use batch")
    # Bad options are refused before a long file is read.
    Census(field=field.name, n=size, listing=pack(field, [first.matrices[:1]], lambda block: None), **options)

    def of_one_size() -> Iterator[Array]:
        nonlocal graphs
        count = 0
        for stack in chain([first], stream):
            other = stack.matrices.shape[1]
            if other != size:
                wanted = f"n is {size}" if n else f"those before it are {size}×{size}"
                raise InputError(f"record {count + 1:,} is {other}×{other}, but {wanted}; a census takes one size")
            count = count + len(stack.matrices)
            graphs = graphs and stack.graphs
            yield stack.matrices

    with spooled() as (keep, inputs):
        listing = pack(field, of_one_size(), keep)
        listing = replace(listing, graphs=graph_matrix or "adjacency") if graphs else listing
        yield Census(field=field.name, n=size, listing=listing, **options), inputs
