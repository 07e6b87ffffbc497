"""`count`."""

from typing import Annotated

import typer

from commutant.cli.direct_progress import showing_activity
from commutant.cli.options import AsJson, Checks
from commutant.cli.output import print_json
from commutant.cli.tables import check_summary, dimension_table
from commutant.core.values import polynomial_text
from commutant.writers.numbers import integer_text

commands = typer.Typer()


@commands.command()
def count(
    n: Annotated[int, typer.Option("-n", metavar="N", help="The size of the matrices.", show_default=False)],
    field: Annotated[
        str | None,
        typer.Option("-q", "--field", metavar="FIELD", help="A finite field. Without it, counts are polynomials in q."),
    ] = None,
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Count all n×n matrices by centralizer dimension, by formula."""
    from commutant.api import counting

    with showing_activity():
        counted = counting.count(n, field)
    if as_json:
        print_json(vars(counted))
        return

    def shown(number: int | list[int]) -> str:
        return integer_text(number) if isinstance(number, int) else polynomial_text(tuple(number), "q")

    print(f"all {n}×{n} matrices over GF({counted.q or 'q'}): {shown(counted.total)}\n")
    if isinstance(counted.total, int) and counted.total < 10**60:
        print(dimension_table(counted.dimensions))
    else:
        for dimension, number in counted.dimensions.items():
            print(f"dimension {dimension:>{len(str(n * n))}}: {shown(number)}")
    print(f"\nsimilarity classes: {shown(counted.classes)}")
    print(f"cyclic matrices: {shown(counted.cyclic)}")
    print(f"commuting pairs (A and X any matrices): {shown(counted.commuting_pairs)}")
    print("", check_summary(counted.checks, listed=checks), sep="\n")
