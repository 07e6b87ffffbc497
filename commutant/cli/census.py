"""`census` and `families`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from commutant.cli.direct_progress import entered_with_activity
from commutant.cli.options import (
    AsJson,
    Checks,
    Detach,
    FieldName,
    Fresh,
    GraphMatrix,
    JobName,
    Listed,
    Priority,
    Workers,
)
from commutant.cli.output import print_json
from commutant.cli.running import run_job
from commutant.cli.table_options import Typed, with_tables
from commutant.core.options.census import CensusOptions
from commutant.service.logs import say

if TYPE_CHECKING:
    from commutant.core.jobs.census import Census
    from commutant.service.job_inputs import Inputs

commands = typer.Typer()


@commands.command()
@with_tables
def census(
    *,
    field: FieldName,
    n: Annotated[int | None, typer.Option("-n", metavar="N", help="The size of the matrices.")] = None,
    options: Annotated[Typed, CensusOptions],
    listed: Listed = None,
    graph_matrix: GraphMatrix = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print the size and a measured estimate of the time.")
    ] = False,
    workers: Workers = None,
    detach: Detach = False,
    fresh: Fresh = False,
    priority: Priority = 0,
    name: JobName = None,
    checks: Checks = False,
    as_json: AsJson = False,
) -> None:
    """Classify every matrix of a family or a file, or a sample."""
    from commutant.api.censuses import census_job

    job = census_job(options.read(field) | {"n": n, "field": field}, listed, graph_matrix)
    with entered_with_activity(job) as (specification, inputs):
        if dry_run:
            _print_estimate(specification, inputs, workers, as_json)
            return
        specification.first_phase()
        labels: dict[str, Any] = {"fresh": fresh, "priority": priority, "name": name, "checks": checks}
        run_job(specification, inputs=inputs, workers=workers, detach=detach, as_json=as_json, **labels)


@commands.command()
def families(
    n: Annotated[int, typer.Option("-n", metavar="N", help="The size at which to show them.")] = 4,
    field: Annotated[
        str | None, typer.Option("-q", "--field", metavar="FIELD", help="Give their sizes over this finite field.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show each named family's pattern and size."""
    from commutant.core.families.catalogue import FAMILIES
    from commutant.core.fields import finite_order
    from commutant.core.limits import MAX_N, size_text, whole_number

    whole_number("n", n, 1, MAX_N)
    q = None if field is None else finite_order(field)
    listed = []
    for family in FAMILIES.values():
        if not family.exists(n):
            if not as_json:
                print(f"{family.name}: {family.meaning}\n  only for even n\n")
            continue
        parameters = family.parameters(n)
        template = family.template(n)
        if as_json:
            row = {"family": family.name, "meaning": family.meaning, "template": template, "parameters": parameters}
            listed.append(row | ({} if q is None else {"total": q**parameters}))
            continue
        size = f"q^{parameters}" if q is None else size_text(q, parameters)
        print(f"{family.name}: {family.meaning}\n  {family.formula} parameters, so {size} matrices at n = {n}")
        grid = [line.split() for line in template.splitlines()]
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        print(*("    " + "  ".join(map(str.rjust, row, widths)) for row in grid), "", sep="\n")
    if as_json:
        print_json(listed)


def _print_estimate(census: "Census", inputs: "Inputs | None", workers: int | None, as_json: bool) -> None:
    from commutant.core.limits import whole_number
    from commutant.service.embedded import worker_count
    from commutant.service.estimates import forecast

    workers = worker_count(None) if workers is None else whole_number("--workers", workers, 1)
    document, lines = forecast(census, inputs, workers, say)
    if as_json:
        print_json(document)
    else:
        print(*lines, sep="\n")
