"""Options that several commands share."""

from typing import Annotated

import typer

FieldName = Annotated[
    str, typer.Option("-q", "--field", metavar="FIELD", help="The field: 5, 9, 3^2, GF(9) or Q.", show_default=False)
]
Modulus = Annotated[
    str | None,
    typer.Option("--modulus", metavar="F", help="Encode GF(p^k) over this polynomial, and not over Conway's."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
Checks = Annotated[bool, typer.Option("--checks", help="List every check, and not only those that failed.")]
Workers = Annotated[
    int | None,
    typer.Option("--workers", metavar="N", help="Workers to start when no broker is set. One per core if not given."),
]
Detach = Annotated[bool, typer.Option("--detach", help="Submit the job and print its status without waiting.")]
Fresh = Annotated[bool, typer.Option("--fresh", help="Compute anew, even if this job is stored.")]
Priority = Annotated[int, typer.Option("--priority", metavar="P", help="Jobs of higher priority go first.")]
JobName = Annotated[str | None, typer.Option("--name", metavar="TEXT", help="A name to know the job by.")]
Format = Annotated[str, typer.Option("--format", metavar="NAME", help="text, json, latex, gap, sage or pari.")]
Host = Annotated[
    str, typer.Option("--host", metavar="ADDRESS", help="Where to serve. Beyond loopback, set COMMUTANT_TOKEN.")
]
Port = Annotated[int, typer.Option("--port", metavar="N", min=0, max=65535, help="The web server's port.")]
JobReference = Annotated[str, typer.Argument(metavar="JOB", help="A job's number or name.", show_default=False)]
Listed = Annotated[
    str | None, typer.Option("--from", metavar="FILE", help="Count the matrices of a file. - is standard input.")
]
GraphMatrix = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="For graphs: adjacency (the default), laplacian, signless-laplacian or seidel."),
]
