"""`batch`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from commutant.cli.direct_progress import entered_with_activity
from commutant.cli.options import AsJson, Checks, Detach, FieldName, Fresh, JobName, Priority, Workers
from commutant.cli.running import run_job
from commutant.cli.tables import table

if TYPE_CHECKING:
    from commutant.core.fields import Field
    from commutant.core.jobs.records import Record
    from commutant.readers import Stack

commands = typer.Typer()

# A batch with more records than this, or a record with more entries, is not printed back.
_SHOWN_RECORDS = 20
_SHOWN_ENTRIES = 36


@commands.command()
def batch(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="Many matrices, or many pairs of tuples. - is standard input.")
    ],
    field: FieldName,
    workers: Workers = None,
    detach: Detach = False,
    fresh: Fresh = False,
    priority: Priority = 0,
    name: JobName = None,
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Send a file of matrices, or of pairs of tuples, through the workers."""
    from commutant.core.fields import parse_field
    from commutant.readers import read_batch
    from commutant.service.job_inputs import batch_job

    over = parse_field(field)
    shown: list[str] = []
    with entered_with_activity(batch_job(over, _noting(read_batch(file, over), over, shown))) as (job, inputs):
        run_job(
            job,
            inputs=inputs,
            workers=workers,
            detach=detach,
            fresh=fresh,
            priority=priority,
            name=name,
            as_json=as_json,
            checks=checks,
        )
    if not as_json and not detach and len(shown) <= _SHOWN_RECORDS:
        print("", table([("#", f"as read over {over}"), *enumerate(shown, 1)], right=(0,)), sep="\n")


def _noting(parts: Iterator[Stack | Record], field: Field, shown: list[str]) -> Iterator[Stack | Record]:
    """Pass the parts on, and put a line for each of the first records in `shown`."""
    from commutant.readers import Stack

    for part in parts:
        room = _SHOWN_RECORDS + 1 - len(shown)
        if room > 0:
            if isinstance(part, Stack):
                shown += (_written([matrix], field) for matrix in part.matrices[:room])
            else:
                shown.append(f"left {_written(part.left, field)}, right {_written(part.right, field)}")
        yield part


def _written(matrices: Sequence[Any], field: Field) -> str:
    from commutant.exports.tables import cell_text

    if len(matrices) * (n := len(matrices[0])) ** 2 > _SHOWN_ENTRIES:
        return f"{n}×{n}" if len(matrices) == 1 else f"{len(matrices):,} of {n}×{n}"
    return " ".join(cell_text("witness", matrix, field.name) for matrix in matrices)
