"""From a stream of records to the job that works on them."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from commutant.core.errors import InputError
from commutant.core.fields import Field
from commutant.core.jobs.batch import Batch
from commutant.core.jobs.pairs import Pairs
from commutant.core.jobs.records import Record, RecordJob


@contextmanager
def batch_job(field: Field, records: Iterable[Record]) -> Iterator[tuple[RecordJob, Iterator[bytes]]]:
    """Read all of the records, holding one at a time, and give their job with its inputs."""
    with tempfile.TemporaryFile() as spool:
        kinds: set[type[RecordJob]] = set()
        for record in records:
            kinds.add(Pairs if record.right else Batch)
            spool.write(record.encode() + b"\n")
        if len(kinds) != 1:
            raise InputError("a batch needs at least one record, and holds either matrices or pairs of tuples")

        def inputs() -> Iterator[bytes]:
            spool.seek(0)
            yield from (line[:-1] for line in spool)

        yield kinds.pop().of(field.name, inputs()), inputs()
