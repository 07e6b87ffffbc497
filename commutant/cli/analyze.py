"""`analyze`."""

from typing import Annotated

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson, Checks, FieldName, Format, Modulus
from commutant.cli.output import print_answer, print_json
from commutant.cli.table_options import Typed, with_tables
from commutant.core.errors import InputError
from commutant.core.matrix.progress import report
from commutant.core.options.measures import MeasureChoice, MeasureOptions

commands = typer.Typer()


@commands.command()
@with_tables
def analyze(
    *,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A square matrix. - is standard input.")],
    field: FieldName,
    modulus: Modulus = None,
    basis: Annotated[bool, typer.Option("--basis", help="Print a basis of the centralizer.")] = False,
    jordan: Annotated[bool, typer.Option("--jordan", help="Add the Jordan form with its transformation.")] = False,
    units: Annotated[bool, typer.Option("--units", help="Add generators of the centralizer in GL(n, q).")] = False,
    smith: Annotated[bool, typer.Option("--smith", help="Add the Smith form of xI − A with both transforms.")] = False,
    measure: Annotated[Typed, MeasureOptions],
    output: Format = "text",
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Give one matrix's invariant factors, canonical forms and centralizer."""
    from commutant.cli.answer import Answer
    from commutant.cli.solutions_answer import SolutionsAnswer
    from commutant.readers import read_field, read_matrix
    from commutant.readers.subspaces import field_keys
    from commutant.writers.notations import notation

    choice = MeasureChoice.of(measure.values)
    if not choice.is_ordinary and (jordan or units or smith):
        raise InputError(
            f"--jordan, --units and --smith are of the matrix alone; ask for them without --{choice.option}"
        )
    if choice.value == file == "-":
        raise InputError(f"standard input can give the matrix or --{choice.option}, but not both")
    over = read_field(field, modulus)
    choice = MeasureChoice.of(measure.read(over))
    writer = None if as_json or output == "json" else notation(output, over)
    with showing_activity() as activity:
        # Someone may be typing the matrix.
        if file != "-":
            report("reading the matrix")
        matrix = read_matrix(file, over)
        answer = (
            Answer(over, matrix, basis=basis, jordan=jordan, units=units, smith=smith)
            if choice.is_ordinary
            else SolutionsAnswer(over, matrix, choice, basis=basis)
        )
        activity.before_output()
        if writer is None:
            print_json(answer.document() | field_keys(over))
        else:
            print_answer(writer, answer.statements(), answer.checks, after_statements=activity.stop, listed=checks)
