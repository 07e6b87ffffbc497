"""Asks the product everything that docs/interface.md promises, and describes each answer as `facts`.

A subject's name is its key in the recordings, and the order of the jobs decides their numbers. So add questions at
the end of `describe`, and leave the others as they are.
"""

import inspect
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np
from releases import facts
from releases.product import Product

import commutant

MATRIX = [[0, 1, 0], [0, 0, 0], [0, 0, 2]]
SHEAR = [[1, 1], [0, 1]]
TRANSPOSED_SHEAR = [[1, 0], [1, 1]]
IDENTITY = [[1, 0], [0, 1]]
PAIRS = [{"left": [SHEAR], "right": [TRANSPOSED_SHEAR]}, {"left": [SHEAR], "right": [IDENTITY]}]
FILES = {
    "matrix.json": json.dumps(MATRIX),
    "shear.json": json.dumps(SHEAR),
    "transposed.json": json.dumps(TRANSPOSED_SHEAR),
    "identity.json": json.dumps(IDENTITY),
    "matrices.json": json.dumps([{"name": "shear", "matrix": SHEAR}, {"name": "one", "matrix": IDENTITY}]),
    "pairs.json": json.dumps(PAIRS),
    "template.txt": "a 1\n0 a\n",
    "graphs.g6": "A?\nA_\n",
}

# These become jobs 1 to 8.
JOBS = [
    "census -n 2 -q 3 --family circulant --name circulant",
    "census -n 2 -q 3 --tally degrees --priority 2",
    "census -n 2 -q 3 --entries=0,1 --tally dimension --sample 50 --seed 1",
    "census -n 3 -q 3 --family strictly-upper-triangular --within same",
    "census -q 3 --from graphs.g6 --graph-matrix laplacian",
    "census -q 3 --template template.txt",
    "batch matrices.json -q 3",
    "batch pairs.json -q 3",
]
JSON_COMMANDS = [
    *("status circulant", "results 1", "resume 1", "cancel 1", "rename 2 whole", "jobs"),
    *("verify 1", "verify 6 --recompute 1 --recount", "verify 7", "verify 8", "verify bundle.json"),
    *("query --job 1 --not-invertible --sort -count --limit 2 --offset 1", "query --job 5", "query --job 7"),
    *("query --job 8", "query --within strictly-upper-triangular", "query --job 3 --samples --dimension 4.."),
    *("query --job 1 --charpoly x^2-x", "query --job 1 --minpoly x", "query --job 1 --satisfies x^2-1 --cyclic"),
    *("query --job 7 --matrix shear.json", "query -n 2 -q 3 --family circulant --rank 2 --factors 2 --semisimple"),
    *("query --job 1 --group-by n,dimension", "query --job 1 --distinct charpoly"),
    *("query --within strictly-upper-triangular --group-by q", "members 1 --matrix identity.json"),
    *("count -n 3 -q 2", "count -n 2", "families -n 2 -q 3"),
    *("analyze matrix.json -q 3", "analyze matrix.json -q 3 --basis --jordan --units --smith"),
    *("analyze matrix.json -q Q", "analyze shear.json -q 9 --modulus x^2+1"),
    "analyze matrix.json -q 3 --within upper-triangular --basis",
    *("similar shear.json transposed.json -q 3", "similar shear.json identity.json -q 3"),
    "intertwiners shear.json identity.json -q 3",
    "sweep -n 2 -q 2..7 --family circulant --engine smith",
    "sweep -n 2 -q 2..7 --family circulant --engine smith --nilpotent",
    "import bundle.json",
]
CSV_COMMANDS = [
    *(f"export {job} --format csv" for job in (1, 4, 5, 7, 8)),
    *(f"export {job} --format csv --table dimensions" for job in (1, 3)),
    *("query --job 1 --format csv", "query --job 1 --group-by dimension --format csv"),
    "sweep -n 2 -q 2..7 --family circulant --engine smith --format csv",
]
JSON_LINES_COMMANDS = [
    *("export 6 --format jsonl", "export 1 --format jsonl --table dimensions", "query --job 7 --format jsonl"),
]
FAILING_COMMANDS = ["census -n 2 -q 6", "status 999", "analyze missing.json -q 3", "census --no-such-option"]

SWEEP = {"n": "2", "field": "2..7", "family": "circulant", "engine": "smith"}
# Each is a method, a path and a body. The jobs that they submit are stored already, so their statuses are fixed.
REQUESTS = [
    ("POST", "/api/census", {"n": 2, "field": 3, "family": "circulant"}),
    ("POST", "/api/census", {"field": 3, "text": FILES["graphs.g6"], "graph_matrix": "laplacian"}),
    ("POST", "/api/census", {"n": 2, "field": 6}),
    ("POST", "/api/census", {"n": 2}),
    ("POST", "/api/batch", {"field": 3, "records": PAIRS}),
    ("POST", "/api/estimate", {"n": 2, "field": 3}),
    ("POST", "/api/sweep", SWEEP),
    ("GET", "/api/sweep?n=2&field=2..7&family=circulant&engine=smith", None),
    *(("GET", f"/api/jobs{path}", None) for path in ("?limit=2&offset=1", "/1", "/999", "/1/results", "/3/results")),
    ("GET", "/api/jobs/1/members?matrix=[[1,0],[0,2]]", None),
    *(("POST", f"/api/jobs/1/{action}", None) for action in ("cancel", "resume")),
    ("POST", "/api/jobs/2/rename", {"name": "all"}),
    *(("GET", f"/api/query?{query}", None) for query in ("job=1&limit=2&invertible=true", "job=1&distinct=rank")),
    *(("GET", f"/api/sums?{query}", None) for query in ("job=1&by=dimension", "job=1")),
    ("GET", "/health", None),
]

# What a program may read, as docs/tables.md lists it.
TABLES = {
    "jobs": "id, name, kind, title, specification, identity, field, n, family, subspace, imported, exact, status, "
    "error, total, completed, visited, version, submitted_at, finished_at",
    "dimensions": "job_id, dimension, count",
    "findings": "job_id, position, name, n, dimension, count, invariant_factors, degrees, factor_count, "
    "characteristic_polynomial, minimal_polynomial, rank, nilpotent, invertible, cyclic, semisimple, witness, "
    'transformation, "similar", reason',
    "checks": "job_id, position, name, passed, detail",
    "shards": "job_id, start, stop, worker, version, seconds, digest",
}

# The attributes that docs/python.md, docs/subspaces.md and docs/sweeps.md list.
ANALYSIS = (
    "field matrix invariant_factors elementary_divisors characteristic_polynomial minimal_polynomial form "
    "transformation dimension basis unit_group_order class_size checks"
)
STATUS = (
    "job status total completed visited phase imported name kind title field priority rate seconds_left submitted "
    "finished error"
)
RESULTS = "job name title total visited exact notices dimensions intervals commuting_pairs conjugacy_classes checks"
ROW = (
    "job position name field family n exact dimension count invariant_factors degrees characteristic_polynomial "
    "minimal_polynomial rank nilpotent invertible cyclic semisimple witness transformation similar reason checks "
    "graph6 within"
)
CELL = "n field q job status error total dimensions commuting_pairs conjugacy_classes matches"
FIT = "n quantity fields polynomial confirmed_by more_fields"
CONDITIONS = {
    "n": 2,
    "field": 3,
    "family": "circulant",
    "dimension": 4,
    "min_dimension": 3,
    "max_dimension": 3,
    "characteristic_polynomial": [0, 2, 1],
    "minimal_polynomial": "x",
    "satisfies": "x^2-x",
    "rank": 1,
    "factors": 2,
    "nilpotent": True,
    "invertible": True,
    "cyclic": False,
    "semisimple": True,
    "matrix": IDENTITY,
    "samples": True,
    "sort": "-dimension",
    "limit": 2,
    "offset": 4,
}

COMMANDS_OF_0_3 = [
    *("census -n 2 -q 3 --twist -1 --name twisted", "census -q 3 --span matrices.json"),
    *("census -q 3 --commuting-with matrix.json --within same", "census -n 2 -q 3 --within matrices.json"),
    *("census -n 2 -q 3 --family symplectic --visit orbits --name planned", "verify planned --plan"),
    *("query --job planned --separable --not-irreducible --split --det 2 --trace 0", "query --twist -1"),
    *("query --job planned --not-unipotent --order 4 --count 2..", "query --job planned --group-by type,count"),
    *("count -n 3 -q 2 --invertible", "count -n 2 --irreducible", "analyze matrix.json -q 3 --twist -1"),
    *("tuples -n 2..3 -q 2 --commuting", "tuples -n 2 --length 3", "tuples -n 2 -q 2..13 --commuting --nilpotent"),
    "migrate --to sqlite:///copy.db",
]
TUPLES = {"n": "2..3", "field": "2", "commuting": True}


def describe(folder):
    """Return the facts about each subject."""
    with Product(folder, FILES) as product:
        product.start_service()
        product.start_server()
        subjects = [
            *_signatures(),
            *_direct_answers(),
            *_help_texts(product),
            *_openapi(product),
            *_commands(product),
            *_tables(product),
            *_client(product),
            *_routes(product),
            *_withdrawal(product),
            *_added_in_0_3(product),
        ]
    described = {subject: list(dict.fromkeys(found)) for subject, found in subjects}
    assert len(described) == len(subjects), "two subjects have the same name"
    return described


def _signatures():
    yield "python: __all__", commutant.__all__
    for name in commutant.__all__:
        value = getattr(commutant, name)
        if inspect.isclass(value) and issubclass(value, Exception):
            yield f"python: {name}", [f"is a {base.__name__}" for base in value.__mro__]
        else:
            yield f"python: {name}", facts.of_signature(value)
    for name, method in inspect.getmembers(commutant.Client, inspect.isfunction):
        if not name.startswith("_"):
            yield f"python: Client.{name}", facts.of_signature(method)


def _direct_answers():
    found = commutant.analyze(MATRIX, 3)
    yield "python: an analysis", _attributes(found, ANALYSIS)
    yield "python: its jordan", _attributes(found.jordan, "form transformation checks")
    yield "python: its smith", _attributes(found.smith, "left diagonal right checks")
    yield "python: its units", [f"has items of {type(found.units[0]).__name__}", *_attributes(found.units, "checks")]
    yield "python: its basis", [f"has {len(found.basis)} items", *facts.of_signature(found.basis.combination)]
    yield "python: an analysis of an array", _attributes(commutant.analyze(np.array(MATRIX), 3), ANALYSIS)
    for half in ("1/2", Fraction(1, 2)):
        yield f"python: an analysis of {half!r}", _attributes(commutant.analyze([[half]], "Q"), "invariant_factors")
    inside = commutant.analyze(MATRIX, 3, within="upper-triangular")
    yield "python: an analysis within", _attributes(inside, "field matrix subspace_dimension dimension basis checks")
    counted = commutant.count(3, 2)
    yield "python: a count", _attributes(counted, "n q total dimensions classes cyclic commuting_pairs checks")
    space = commutant.intertwiners(SHEAR, IDENTITY, 3)
    yield "python: an intertwiner space", _attributes(space, "dimension basis checks")
    for other in (TRANSPOSED_SHEAR, IDENTITY):
        verdict = commutant.similar(SHEAR, other, 3)
        attributes = _attributes(verdict, "similar conjugator reason checks")
        yield f"python: a verdict on {other}", [f"is {bool(verdict)}", *attributes]


def _help_texts(product):
    overview = product.command("--help")
    yield "help: commutant", facts.of_help(overview)
    for name in re.findall(r"^  ([a-z][a-z-]*)  ", overview, re.MULTILINE):
        yield f"help: {name}", facts.of_help(product.command(f"{name} --help"))


def _openapi(product):
    document = product.request("GET", "/openapi.json").json()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield f"openapi: {method.upper()} {path}", facts.of_operation(operation, document)


def _commands(product):
    def answer(line, **options):
        return f"command: {line}", facts.of_value(json.loads(product.command(f"{line} --json")), **options)

    yield from map(answer, JOBS)
    product.command("export 6 --format bundle -o bundle.json")
    for line in JSON_COMMANDS:
        if line.startswith("families"):
            families = json.loads(product.command(f"{line} --json"))
            yield f"command: {line}", facts.of_value({family["family"]: family for family in families})
        else:
            yield answer(line)
    yield answer(f"{JOBS[0]} --detach")
    yield answer("census -n 3 -q 3 --visit orbits --dry-run", type_only={"visited", "workers"})
    yield answer("workers", type_only={"name"})
    for line in CSV_COMMANDS:
        yield f"command: {line}", facts.of_csv(product.command(line))
    for line in JSON_LINES_COMMANDS:
        yield f"command: {line}", facts.of_value(list(map(json.loads, product.command(line).splitlines())))
    for line in FAILING_COMMANDS:
        yield f"command: {line}", [f"ends with status {product.attempt(line)[0]}"]
    spare = product.submit(f"{JOBS[0]} --fresh --name spare")
    yield "command: delete", answer(f"delete {spare} --yes")[1]


def _tables(product):
    for table, columns in TABLES.items():
        key = "id" if table == "jobs" else "job_id"
        order = "1" if table == "jobs" else "1, 2"
        # Checks may be added, so only one is taken.
        only = "AND name = 'totals'" if table == "checks" else ""
        rows = product.rows(f"SELECT {columns} FROM {table} WHERE {key} IN (4, 6, 8) {only} ORDER BY {order}")
        yield f"table: {table}", facts.of_value(rows, type_only={"position"} if table == "checks" else ())


def _client(product):
    with product.client() as client:
        submitted = {
            "census": client.census(2, 3, family="circulant"),
            "census of a template": client.census(field=3, template=[["a", 1], [0, "a"]]),
            "batch": client.batch({"shear": SHEAR, "one": IDENTITY}, 3),
            "status": client.status("circulant"),
            "cancel": client.cancel(1),
            "resume": client.resume(1),
            "rename": client.rename(2, "every"),
            "jobs": client.jobs()[0],
            "import_bundle": client.import_bundle(product.folder / "bundle.json"),
        }
        for name, status in submitted.items():
            yield f"client: {name}", _attributes(status, STATUS)
        for job in (3, 4, 5, 8):
            results = client.wait(job, progress=False)
            yield f"client: the results of job {job}", _attributes(results, RESULTS)
            yield f"client: a row of job {job}", _attributes(results.rows[0], ROW)
        yield "client: the plot of results", facts.of_signature(results.plot)
        yield "client: verify", facts.of_value({"checks": _plain(client.verify(1))})
        for name, value in CONDITIONS.items():
            positions = [row.position for row in client.query(1, **{name: value})]
            yield f"client: query by {name}", facts.of_value(positions)
        yield "client: query by within", _attributes(client.query(within="strictly-upper-triangular")[0], ROW)
        yield "client: sums", facts.of_value(_plain(client.sums("dimension", 1)))
        yield "client: distinct", facts.of_value(client.distinct("charpoly", 1))
        members = client.members(1, [[1, 0], [0, 2]])
        yield "client: members", [f"is an iterator: {isinstance(members, Iterator)}", *facts.of_value(list(members))]
        client.export(1, product.folder / "rows.csv")
        yield "client: export", facts.of_csv((product.folder / "rows.csv").read_text())
        sweep = client.sweep(**SWEEP, progress=False)
        yield "client: sweep", [*_attributes(sweep, "sequences notices"), *facts.of_signature(sweep.plot)]
        yield "client: a cell of a sweep", _attributes(sweep.cells[0], CELL)
        yield "client: a fit of a sweep", _attributes(sweep.fits[0], FIT)


def _routes(product):
    def answer(response, **options):
        return [f"answers {response.status_code}", *facts.of_value(response.json(), **options)]

    for method, path, body in REQUESTS:
        response = product.request(method, path, json=body)
        yield f"route: {method} {path} {json.dumps(body) if body else ''}".strip(), answer(response)
    yield "route: workers", answer(product.request("GET", "/api/workers"), type_only={"name"})
    bundle = json.loads((product.folder / "bundle.json").read_text())
    yield "route: import", answer(product.request("POST", "/api/import", json=bundle))
    yield "route: export", facts.of_csv(product.request("GET", "/api/jobs/1/export").text)
    yield "route: HEAD /health", [f"answers {product.request('HEAD', '/health').status_code}"]
    yield "route: metrics", re.findall(r"^# TYPE (.*)", product.request("GET", "/metrics").text, re.MULTILINE)
    product.request("POST", "/api/jobs/1/recount")
    product.wait_for_all_jobs()
    yield "route: recount", answer(product.request("POST", "/api/jobs/1/recount"), type_only={"visited"})
    yield "route: delete", facts.of_value(product.request("DELETE", "/api/jobs/2").json())


def _withdrawal(product):
    (worker,) = json.loads(product.command("workers --json"))
    withdrawn = json.loads(product.command(f"withdraw {worker['name']} --detach --json"))
    yield "command: withdraw", facts.of_value(withdrawn)


def _added_in_0_3(product):
    product.start_worker()
    product.wait_for_all_jobs()
    for line in COMMANDS_OF_0_3:
        answer = json.loads(product.command(f"{line} --json"))
        yield f"command: {line}", facts.of_value(answer, type_only={"visited"})
    yield "route: tuples", facts.of_value(product.request("POST", "/api/tuples", json=TUPLES).json())
    with product.client() as client:
        counted = client.tuples(**TUPLES, progress=False)
        yield "client: tuples", [*_attributes(counted, "checks notices"), *facts.of_signature(counted.plot)]
        yield "client: a cell of tuples", _attributes(counted.cells[1], "n field q tuples classes jobs status")
        yield "client: twisted results", _attributes(client.results("twisted"), "strength twisted_pairs")
    yield "python: a count of matches", _attributes(commutant.count(3, 2, split=True), "matches matching_classes")


def _attributes(value, names):
    return list(facts.of_value({name: _plain(getattr(value, name)) for name in names.split()}))


def _plain(value):
    """Return a Python value as JSON values. Whatever JSON would confuse with something else shows its type."""
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Mapping):
        return {key if isinstance(key, str) else f"<{key!r}>": _plain(part) for key, part in value.items()}
    if hasattr(value, "passed") and hasattr(value, "detail"):
        return {"name": value.name, "passed": value.passed, "detail": value.detail}
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    return " ".join(repr(value).split())
