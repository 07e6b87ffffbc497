"""`intertwiners` and `similar`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson, Checks, FieldName, Format, Modulus
from commutant.cli.output import print_answer, print_json
from commutant.core.errors import InputError
from commutant.service.logs import say

if TYPE_CHECKING:
    from commutant.core.fields import Field
    from commutant.writers.notations import Notation

commands = typer.Typer()

# A side with more rows than this, in all its matrices, is not printed back.
_SHOWN_ROWS = 24

Left = Annotated[str, typer.Argument(metavar="LEFT", help="A file of one matrix or several. - is standard input.")]
Right = Annotated[str, typer.Argument(metavar="RIGHT", help="A file of as many matrices.")]


@commands.command()
def intertwiners(
    left: Left,
    right: Right,
    field: FieldName,
    modulus: Modulus = None,
    output: Format = "text",
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Give a basis of all U with U·L = R·U, for every L and its R."""
    from commutant.api import similarity
    from commutant.readers import read_field
    from commutant.readers.subspaces import field_keys
    from commutant.writers.notations import Matrices, Matrix, Statement

    over = read_field(field, modulus)
    writer = _writer(over, output, as_json)
    sides = _tuples(left, right, over)
    found = similarity.intertwiners(*sides, field, modulus=modulus)
    if found.basis is None:
        say("the basis is left out: it has more than 2^25 entries")
    if writer is None:
        print_json(field_keys(over) | vars(found))
        return
    statements = [Statement("dimension", "dimension", found.dimension)]
    if found.basis is not None:
        statements.append(Statement("basis", "basis element", Matrices(map(Matrix, found.basis))))
    print_answer(writer, statements, found.checks, remark=_what_was_read(writer, sides), listed=checks)


@commands.command()
def similar(
    left: Left,
    right: Right,
    field: FieldName,
    modulus: Modulus = None,
    output: Format = "text",
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Decide whether two matrices, or two tuples, are simultaneously similar."""
    from commutant.api import similarity
    from commutant.readers import read_field
    from commutant.writers.notations import Matrix, Statement

    over = read_field(field, modulus)
    writer = _writer(over, output, as_json)
    sides = _tuples(left, right, over)
    verdict, reason = similarity.explained_similarity(*sides, field, modulus)
    if writer is None:
        print_json(verdict)
        return
    statements = [Statement("similar", "similar", verdict.similar)]
    if verdict.similar:
        statements.append(Statement("U", "conjugator U, with U·L = R·U", Matrix(verdict.conjugator)))
    remark = f"reason: {reason}\n\n{_what_was_read(writer, sides)}"
    print_answer(writer, statements, verdict.checks, remark=remark, listed=checks)


def _writer(field: Field, output: str, as_json: bool) -> Notation | None:
    from commutant.writers.notations import notation

    return None if as_json or output == "json" else notation(output, field)


def _tuples(left: str, right: str, field: Field) -> tuple[Any, Any]:
    from commutant.readers import read_matrices

    if left == right == "-":
        raise InputError("standard input can give only one side; put the other in a file")
    with showing_activity():
        first, second = ([field.rows(matrix) for matrix in read_matrices(path, field)] for path in (left, right))
    return first, second


def _what_was_read(writer: Notation, sides: tuple[Any, Any]) -> str:
    from commutant.writers.notations import Matrix

    parts = []
    for name, side in zip(("left", "right"), sides, strict=True):
        count = len(side)
        n = len(side[0])
        shown = [writer.matrix(Matrix(rows)) for rows in side] if writer.for_people and count * n <= _SHOWN_ROWS else []
        heading = f"{name}: {count} {'matrix' if count == 1 else 'matrices'}, {n}×{n} over {writer.field}"
        parts.append("\n".join([heading, "\n\n".join(shown)]).rstrip())
    return "\n\n".join(parts)
