"""`analyze`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from commutant.cli.options import AsJson, FieldName, Format
from commutant.cli.output import print_answer, print_json
from commutant.core.errors import InputError

if TYPE_CHECKING:
    from commutant.api.analysis import Analysis
    from commutant.writers.notations import Statement

commands = typer.Typer()

MAX_BASIS_ENTRIES = 10**8
_KEYS = (
    *("field", "matrix", "invariant_factors", "elementary_divisors", "characteristic_polynomial"),
    *("minimal_polynomial", "form", "transformation", "dimension", "unit_group_order", "class_size"),
)


@commands.command()
def analyze(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A square matrix. - is standard input.")],
    field: FieldName,
    basis: Annotated[bool, typer.Option("--basis", help="Print a basis of the centralizer.")] = False,
    smith: Annotated[bool, typer.Option("--smith", help="Add the Smith form of xI − A with both transforms.")] = False,
    output: Format = "text",
    as_json: AsJson = False,
) -> None:
    """Give one matrix's invariant factors, canonical form and centralizer."""
    from commutant.api.analysis import Analysis
    from commutant.api.conversion import Convention
    from commutant.core.fields import parse_field
    from commutant.readers import read_matrix
    from commutant.writers.notations import notation

    over = parse_field(field)
    writer = None if as_json or output == "json" else notation(output, over)
    matrix = read_matrix(file, over)
    found = Analysis(matrix, Convention(over))
    if basis and found.dimension * matrix.size > MAX_BASIS_ENTRIES:
        raise InputError(
            f"the basis has {found.dimension:,} matrices of {matrix.size:,} entries, and --basis prints up to "
            f"{MAX_BASIS_ENTRIES:,} entries in all; in Python, commutant.analyze(...).basis[i] gives any one element"
        )
    checks = (found.smith.checks if smith else ()) + found.checks
    if writer is not None:
        print_answer(writer, _statements(found, basis=basis, smith=smith), checks)
        return
    document: dict[str, Any] = {key: getattr(found, key) for key in _KEYS}
    if smith:
        document["smith"] = {key: getattr(found.smith, key) for key in ("left", "diagonal", "right")}
    print_json(document | {"basis": iter(found.basis) if basis else None, "checks": checks})


def _statements(found: Analysis, *, basis: bool, smith: bool) -> Iterator[Statement]:
    from commutant.writers.notations import Matrices, Matrix, Polynomial, Statement

    yield Statement("invariant_factors", "invariant factors", list(map(Polynomial, found.invariant_factors)))
    yield Statement("elementary_divisors", "elementary divisors", list(map(Polynomial, found.elementary_divisors)))
    for name in ("characteristic_polynomial", "minimal_polynomial"):
        yield Statement(name, name.replace("_", " "), Polynomial(getattr(found, name)))
    yield Statement("centralizer_dimension", "centralizer dimension", found.dimension)
    if found.unit_group_order and found.class_size:
        yield Statement("unit_group_order", "order of its unit group", found.unit_group_order)
        yield Statement("class_size", "size of the class", found.class_size)
    yield Statement("A", "matrix A", Matrix(found.matrix))
    yield Statement("R", "rational canonical form R", Matrix(found.form))
    yield Statement("P", "transformation P, with A·P = P·R", Matrix(found.transformation))
    if smith:
        entries = found.smith.diagonal
        diagonal: list[list[Any]] = [[f if i == j else [] for j in range(len(entries))] for i, f in enumerate(entries)]
        for name, label, rows in (
            ("D", "Smith form D, with xI − A = U·D·V", diagonal),
            ("U", "left transform U", found.smith.left),
            ("V", "right transform V", found.smith.right),
        ):
            yield Statement(name, label, Matrix([list(map(Polynomial, row)) for row in rows]))
    if basis:
        yield Statement("basis", "basis element", Matrices(map(Matrix, found.basis)))
