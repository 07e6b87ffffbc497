"""`count`."""

import warnings
from typing import Annotated

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson, Checks
from commutant.cli.output import print_json
from commutant.cli.table_options import Typed, with_tables
from commutant.cli.tables import check_summary, dimension_table, printable
from commutant.core.options.conditions import Conditions
from commutant.core.values import polynomial_text
from commutant.service.logs import say
from commutant.writers.numbers import integer_text

commands = typer.Typer()


@commands.command()
@with_tables
def count(
    *,
    n: Annotated[int, typer.Option("-n", metavar="N", help="The size of the matrices.", show_default=False)],
    field: Annotated[
        str | None,
        typer.Option("-q", "--field", metavar="FIELD", help="A finite field. Without it, counts are polynomials in q."),
    ] = None,
    conditions: Annotated[Typed, Conditions],
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Count all n×n matrices, or those that meet conditions, by formula."""
    from commutant.api import counting

    with showing_activity(), warnings.catch_warnings(record=True) as notices:
        counted = counting.count(n, field, **conditions.read(field))
    for notice in notices:
        say(str(notice.message))
    if as_json:
        print_json(counted.document())
        return

    def shown(number: int | list[int]) -> str:
        return integer_text(number) if isinstance(number, int) else polynomial_text(tuple(number), "q")

    print(f"all {n}×{n} matrices over GF({counted.q or 'q'}): {shown(counted.total)}\n")
    if counted.matches is not None and counted.matching_classes is not None:
        print(f"matrices that match ({printable(str(counted.conditions))}): {shown(counted.matches)}")
        print(f"similarity classes that match: {shown(counted.matching_classes)}\n")
    if isinstance(counted.total, int) and counted.total < 10**60 and counted.dimensions:
        print(dimension_table(counted.dimensions))
    else:
        for dimension, number in counted.dimensions.items():
            print(f"dimension {dimension:>{len(str(n * n))}}: {shown(number)}")
    if counted.conditions is None:
        print(f"\nsimilarity classes: {shown(counted.classes)}")
        print(f"cyclic matrices: {shown(counted.cyclic)}")
        print(f"commuting pairs (A and X any matrices): {shown(counted.commuting_pairs)}")
    print("", check_summary(counted.checks, listed=checks), sep="\n")
